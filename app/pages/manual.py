"""The manual and the reference of the API, and the link to them from every page."""

from flask import (
    Blueprint,
    Response,
    abort,
    current_app,
    render_template,
    request,
    send_from_directory,
    url_for,
)

from app.bundled import MANUAL
from app.presentation.manual import pages, search
from app.presentation.manual.api_reference import Reference, prose
from app.web import openapi

blueprint = Blueprint("manual", __name__, url_prefix="/help")

HELP = {
    "screening": "guide/web",
    "results": "guide/results",
    "limits": "guide/limits",
    "history": "guide/web#history",
    "studies": "guide/studies",
    "fitting": "guide/fitting",
    "cells": "reference/cells",
    "policies": "guide/team#policies",
    "rechecks": "guide/team#recheck",
    "validation": "reference/validation",
    "papers": "reference/electrochemistry#the-papers",
    "jobs": "reference/jobs",
    "account": "guide/operations#accounts",
    "users": "guide/operations#accounts",
    "sign_in": "guide/operations#accounts",
    "log": "guide/operations#who-did-what",
}
"""The part of the manual that explains each area of pages, by the name of its blueprint."""


@blueprint.app_template_global()
def help_url(topic: str | None = None) -> str:
    """The address of a topic such as `guide/web#history`; by default, that of this page's help."""
    name, _, anchor = (topic or HELP.get(request.blueprint or "", pages.INDEX)).partition("#")
    return url_for("manual.page", name=name, _anchor=anchor or None)


@blueprint.context_processor
def _contents() -> dict[str, object]:
    return {"contents": pages.contents(), "max_query_length": search.MAX_QUERY_LENGTH}


@blueprint.get("/", defaults={"name": pages.INDEX})
@blueprint.get("/<path:name>")
def page(name: str) -> str:
    if name not in pages.pages():
        abort(404, "The manual has no such page.")
    return render_template("manual/page.html", page=pages.pages()[name])


@blueprint.get("/images/<name>")
def image(name: str) -> Response:
    return send_from_directory(MANUAL / "images", name)


@blueprint.get("/search")
def find() -> str:
    query = request.args.get("q", "")[: search.MAX_QUERY_LENGTH].strip()
    return render_template("manual/search.html", query=query, hits=search.search(query))


@blueprint.get("/api")
def api_routes() -> str:
    return render_template("manual/api.html", reference=_reference())


@blueprint.get("/api/<name>")
def api_object(name: str) -> str:
    reference = _reference()
    if name not in reference.objects:
        abort(404, "The API has no such object.")
    return render_template("manual/api_object.html", reference=reference, name=name, prose=prose)


def _reference() -> Reference:
    # The routes do not change while the server runs, and describing them takes a while.
    if "openapi" not in current_app.extensions:
        current_app.extensions["openapi"] = openapi.document(current_app)
    return Reference(current_app.extensions["openapi"], url_for("manual.api_routes") + "/")
