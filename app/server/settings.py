"""How a server is set up."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Settings:
    database: str | None = None
    """A SQLAlchemy URL or the path of a SQLite file; None is the file in the user's data folder."""

    trusted_hosts: tuple[str, ...] = ()
    """Names, besides loopback's, that a request's Host header may carry."""

    proxy: str | None = None
    """The IP address of a TLS proxy through which users come."""

    networked: bool = False
    """Whether it listens on more than loopback."""
