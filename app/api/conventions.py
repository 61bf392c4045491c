"""What every route of the API shares: its prefix, and how its body is read."""

from flask import abort, request

from app.web import limits, offloading
from app.web.openapi import BODY_TYPES

PREFIX = "/api/v1"
BODY_ERRORS = {
    413: "The body is too large.",
    415: "The body is not declared as JSON or YAML.",
    422: "The body is not valid; `faults` names each field and its cause.",
}


def request_document() -> object:
    """The request's JSON or YAML body.

    Insisting on the media type is what keeps another site's page from posting here: a browser
    sends these types across sites only with the server's consent.
    """
    if request.mimetype not in (*BODY_TYPES, "application/x-yaml", "text/yaml"):
        abort(415, f"Send the body with Content-Type: {' or '.join(BODY_TYPES)}.")
    if (request.content_length or 0) > limits.accepted():
        abort(413)
    return offloading.document(request.get_data())
