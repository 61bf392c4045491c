"""`tcrit serve`"""

import ipaddress
import logging
import socket
import sys
from collections.abc import Callable
from typing import Any

import click

from app.cli.options import database_option
from app.cli.output import BadInput
from app.server.settings import Settings

_log = logging.getLogger(__name__)


def _setting(flag: str, *name: str, **more: Any) -> Callable[[Any], Any]:
    variable = "TCRIT_" + (name[0] if name else flag[2:]).upper().replace("-", "_")
    return click.option(flag, *name, envvar=variable, show_envvar=True, show_default=True, **more)


@click.command("serve")
@_setting("--host", default="127.0.0.1", help="The address to listen on.")
@_setting(
    "--port",
    default=8000,
    type=click.IntRange(0, 65535),
    help="The port to listen on; 0 picks a free one.",
)
@database_option
@_setting(
    "--trusted-host",
    "trusted_hosts",
    metavar="NAME",
    multiple=True,
    help="A further name by which the server may be reached. Repeat it for several.",
)
@_setting(
    "--proxy",
    metavar="IP",
    type=ipaddress.ip_address,
    help="The address of the TLS proxy through which users come.",
)
@_setting(
    "--threads",
    default=8,
    type=click.IntRange(1, 64),
    help="How many requests for pages and stored data are answered at the same time.",
)
@_setting(
    "--log-level",
    default="info",
    type=click.Choice(["debug", "info", "warning", "error"], case_sensitive=False),
    help="The lowest level of message that is logged.",
)
@_setting(
    "--log-format",
    type=click.Choice(["json", "text"], case_sensitive=False),
    help="The format of the log. Default: text on a terminal, otherwise JSON.",
)
def command(
    host: str,
    port: int,
    database: str | None,
    trusted_hosts: tuple[str, ...],
    proxy: object,
    threads: int,
    log_level: str,
    log_format: str | None,
) -> None:
    """Serve the pages and the API.

    With no users, nobody has to sign in, and only this machine can reach the server.
    """
    from app.server import logs
    from app.server.factory import create_app
    from app.server.serving import serve
    from app.storage.database.connection import StorageError, describe
    from scenarios import InputError

    logs.configure(log_level, log_format == "json" if log_format else not sys.stderr.isatty())
    name = f"[{host}]" if ":" in host else host
    family = socket.AF_INET6 if ":" in host else socket.AF_INET
    try:
        # Resolved once, so that the address that is judged is the one that is bound.
        address = socket.getaddrinfo(host or None, port, family, flags=socket.AI_PASSIVE)[0][4]
    except (OSError, UnicodeError) as error:
        raise BadInput(f"Cannot find the address {host}. Choose another --host.") from error
    loopback = ipaddress.ip_address(address[0]).is_loopback
    names = (name, *(part for given in trusted_hosts for part in given.split(",")))
    try:
        app = create_app(Settings(database, names, str(proxy) if proxy else None, not loopback))
    except (StorageError, InputError) as error:
        raise BadInput(str(error)) from error
    try:
        listener = socket.create_server(address, family=family)
    except OSError as error:
        raise BadInput(
            f"Cannot listen on {name}:{port}: {error.strerror}. Choose another --host or --port."
        ) from error

    url = f"http://{name}:{listener.getsockname()[1]}/"
    _log.info("starting", extra={"url": url, "database": describe(app.extensions["engine"].url)})
    if not loopback and not proxy:
        _log.warning("Passwords cross the network unencrypted. Put a TLS proxy in front: --proxy.")
    try:
        serve(app, listener, threads, lambda: click.echo(f"Tcrit is at {url} (Ctrl+C stops it)"))
    except InputError as error:
        raise BadInput(str(error)) from error
