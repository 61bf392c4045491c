"""Tells browsers what our pages may do, and turns away what other sites' pages send."""

from flask import Flask, Response, abort, request

from app.web.access import READING

# Plotly writes style sheets and attributes as it draws, and saves a plot by way of a blob.
_POLICY = (
    "default-src 'none'; script-src 'self'; style-src 'self' 'unsafe-inline';"
    " img-src 'self' data: blob:; connect-src 'self'; form-action 'self'; base-uri 'none';"
    " frame-ancestors 'none'"
)
_HEADERS = {
    "Content-Security-Policy": _POLICY,
    "X-Content-Type-Options": "nosniff",
    "X-Frame-Options": "DENY",
    "Referrer-Policy": "same-origin",
    "Cache-Control": "private, no-cache",
}


def attach(app: Flask, https: bool) -> None:
    headers = _HEADERS | ({"Strict-Transport-Security": "max-age=31536000"} if https else {})

    @app.before_request
    def refuse_other_sites() -> None:
        """The API has no CSRF token, and some of its routes take no body or a form's."""
        if request.path.startswith("/api/") and request.method not in READING and _is_foreign():
            abort(403, "Another site's page cannot use this API.")

    @app.after_request
    def add_headers(response: Response) -> Response:
        for name, value in headers.items():
            response.headers.setdefault(name, value)
        return response


def _is_foreign() -> bool:
    if site := request.headers.get("Sec-Fetch-Site"):
        return site not in ("same-origin", "none")
    return request.origin is not None and request.origin.partition("://")[2] != request.host
