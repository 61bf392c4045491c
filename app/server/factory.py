"""Builds the Flask application."""

from flask import Flask
from flask.json.provider import DefaultJSONProvider
from flask_wtf import CSRFProtect
from werkzeug.routing import IntegerConverter

from app import api, formatting, pages
from app.server import logs
from app.server.settings import Settings
from app.storage.database.connection import open_database
from app.storage.secrets import secret
from app.web import access, database_session, errors, headers, hosts, limits, turns
from app.web.jobs import compiling_notice
from scenarios import __version__


class _OrderedJSON(DefaultJSONProvider):
    sort_keys = False


class _Identifier(IntegerConverter):
    """A number in an address. One that no database could hold is not found."""

    regex = "[0-9]{1,18}"


def create_app(settings: Settings) -> Flask:
    """Open and migrate the database, and serve every area in `app.pages` and `app.api`."""
    engine = open_database(settings.database)
    app = Flask("app")
    app.extensions["settings"] = settings
    app.extensions["rebuild"] = (create_app, settings)  # for a worker process
    app.json = _OrderedJSON(app)
    app.config.update(
        SECRET_KEY=secret(engine, "session"),
        SESSION_COOKIE_NAME="tcrit_session",
        SESSION_COOKIE_SAMESITE="Lax",
        SESSION_COOKIE_SECURE=bool(settings.proxy),
        MAX_FORM_PARTS=5000,
        WTF_CSRF_TIME_LIMIT=None,
    )
    app.url_map.converters["int"] = _Identifier
    logs.attach(app)
    hosts.attach(app, settings.trusted_hosts, settings.networked)
    turns.attach(app)
    database_session.attach(app, engine)
    errors.attach(app)
    limits.attach(app)
    headers.attach(app, https=bool(settings.proxy))
    access.attach(app, shared=settings.networked or bool(settings.proxy))
    csrf = CSRFProtect(app)

    for area in pages.AREAS:
        app.register_blueprint(area.blueprint)
    for area in api.AREAS:
        # Programs have no CSRF token; `headers` turns other sites' pages away from the API.
        csrf.exempt(area.blueprint)
        app.register_blueprint(area.blueprint)

    app.jinja_env.trim_blocks = app.jinja_env.lstrip_blocks = True
    app.jinja_env.filters.update(quantity=formatting.quantity, words=formatting.words)
    app.jinja_env.globals.update(navigation=pages.NAVIGATION, version=__version__)
    app.jinja_env.globals.update(compiling_notice=compiling_notice)
    return app
