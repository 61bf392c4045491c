"""Makes a request that carries an `Idempotency-Key` header safe to send again.

The key and the answer are stored in the transaction of the view's own writes. So a crash leaves
both or neither, and of two retries that race, the loser's writes are rolled back. Within one server
a retry waits for the first request instead, so that the work is done once.
"""

import hashlib
import json
import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from datetime import UTC, datetime, timedelta
from functools import partial, wraps
from typing import Any

from flask import Response, make_response, request
from flask.typing import ResponseReturnValue
from sqlalchemy import delete, select
from sqlalchemy.orm import Session

from app.storage.models.idempotency import KeptAnswer
from app.web import turns
from app.web.access import current_actor
from app.web.database_session import database
from scenarios.inputs.errors import InputError

HEADER = "Idempotency-Key"
KEPT_FOR = timedelta(days=7)
_KEPT_HEADERS = ("Content-Type", "Location")
_KEY = re.compile(r"[ -~]{1,255}")


def idempotent(view: Callable[..., ResponseReturnValue]) -> Callable[..., Response]:
    """For a view that creates something through `database()`. It goes nearest to the view.

    The answer is stored as it is, so this does not suit one that holds a secret.
    """

    @wraps(view)
    def once(*arguments: Any, **keywords: Any) -> Response:
        key = request.headers.get(HEADER)
        if key is None:
            return make_response(view(*arguments, **keywords))
        if not _KEY.fullmatch(key):
            raise InputError("must be 1 to 255 printable ASCII characters", HEADER)
        session = database()
        answer = KeptAnswer(caller=current_actor(), key=key, fingerprint=_fingerprint())
        session.rollback()  # a request that waits holds no connection
        with turns.after_others_with((answer.caller, key)):
            return _answer_once(session, answer, partial(view, *arguments, **keywords))

    vars(once)["idempotent"] = True
    return once


def _answer_once(
    session: Session, answer: KeptAnswer, view: Callable[[], ResponseReturnValue]
) -> Response:
    if earlier := _replay(session, answer):
        return earlier
    try:
        with _commits_put_off(session):
            response = make_response(view())
        if response.status_code < 400:
            _keep(session, answer, response)
            return response
    except Exception:
        # Whatever went wrong, it may be because a twin of this request got there first.
        if earlier := _replay(session, answer):
            return earlier
        raise
    return _replay(session, answer) or response


@contextmanager
def _commits_put_off(session: Session) -> Iterator[None]:
    vars(session)["commit"] = session.flush
    try:
        yield
    finally:
        del vars(session)["commit"]


def _keep(session: Session, answer: KeptAnswer, response: Response) -> None:
    answer.created_at = datetime.now(UTC)
    answer.status, answer.body = response.status_code, response.get_data()
    answer.headers = {name: value for name, value in response.headers if name in _KEPT_HEADERS}
    session.execute(delete(KeptAnswer).where(KeptAnswer.created_at < answer.created_at - KEPT_FOR))
    session.add(answer)
    session.commit()


def _replay(session: Session, asked: KeptAnswer) -> Response | None:
    """The answer that this key has had, if any. What the session had not committed is dropped."""
    session.rollback()
    kept = session.execute(
        select(KeptAnswer.fingerprint, KeptAnswer.body, KeptAnswer.status, KeptAnswer.headers)
        .filter_by(caller=asked.caller, key=asked.key)
        .where(KeptAnswer.created_at >= datetime.now(UTC) - KEPT_FOR)
    ).first()
    session.rollback()
    if kept is None:
        return None
    if kept.fingerprint != asked.fingerprint:
        raise InputError("this key was used for a different request; choose a new one", HEADER)
    return Response(kept.body, kept.status, kept.headers | {"Idempotent-Replayed": "true"})


def _fingerprint() -> str:
    parts: list[object] = [request.method, request.full_path, request.mimetype]
    if request.mimetype == "multipart/form-data":
        # A client picks a new boundary each time, so the raw body would never match.
        parts += request.form.items(multi=True)
        for name, file in request.files.items(multi=True):
            parts.append((name, file.filename, hashlib.sha256(file.read()).hexdigest()))
            file.seek(0)
    else:
        parts.append(hashlib.sha256(request.get_data()).hexdigest())
    return hashlib.sha256(json.dumps(parts).encode()).hexdigest()
