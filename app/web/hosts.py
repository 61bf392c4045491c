"""Checks the Host header, so that another site cannot reach the server under a name of its own."""

import re
import socket
from collections.abc import Iterable

from flask import Flask, request
from werkzeug.exceptions import SecurityError

_LOOPBACK = ("localhost", "127.0.0.1", "[::1]")
_ADDRESS = re.compile(r"[0-9]+(\.[0-9]+){3}|\[[0-9a-f:.]+\]")


def attach(app: Flask, trusted: Iterable[str], networked: bool) -> None:
    """On a network the machine's own name and any IP address are trusted too: no site has those.

    Flask's own TRUSTED_HOSTS cannot hold an IPv6 address.
    """
    own = [socket.gethostname()] if networked else []
    names = {_without_port(host) for host in (*_LOOPBACK, *own, *trusted)} - {""}

    @app.before_request
    def check_host() -> None:
        host = _without_port(request.host)
        if host not in names and not (networked and _ADDRESS.fullmatch(host)):
            raise SecurityError


def _without_port(host: str) -> str:
    return re.sub(r":\d+$", "", host).lower()
