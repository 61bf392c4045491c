"""`tcrit users`"""

import sys

import click

from app.cli.options import database_option, json_option
from app.cli.output import print_json, print_table
from app.storage.roles import ROLES

_password_option = click.option(
    "--password-stdin",
    is_flag=True,
    help="Read the password from standard input, without a prompt.",
)


@click.group("users")
def command() -> None:
    """Add and manage the server's users.

    Once there is a user, everyone has to sign in.
    """


@command.command("add")
@click.argument("name")
@click.option(
    "--role",
    type=click.Choice(ROLES),
    help="Default: administrator for the first user, engineer for the others.",
)
@_password_option
@database_option
def add(name: str, role: str | None, password_stdin: bool, database: str | None) -> None:
    """Add a user."""
    from app.cli.database import change
    from app.storage.accounts import users

    password = _password(password_stdin)
    with change(database) as (session, actor):
        role = role or ("engineer" if users.has_administrator(session) else "administrator")
        name = users.add(session, actor, name, role, password).name
    click.echo(f"{name} is added as {role}.")


@command.command("list")
@json_option
@database_option
def list_users(as_json: bool, database: str | None) -> None:
    """List the users."""
    from app.cli.database import transaction
    from app.storage.accounts import users

    with transaction(database) as session:
        found = [(user.name, user.role, user.disabled) for user in users.everyone(session)]
    if as_json:
        print_json([dict(zip(("name", "role", "disabled"), row, strict=True)) for row in found])
    elif found:
        rows = ((name, role, "disabled" if off else "active") for name, role, off in found)
        print_table(("Name", "Role", "State"), rows)
    else:
        click.echo(
            "There are no users, so the server needs no sign-in and is reachable only from "
            "this machine."
        )


@command.command("role")
@click.argument("name")
@click.argument("role", type=click.Choice(ROLES))
@database_option
def set_role(name: str, role: str, database: str | None) -> None:
    """Give a user another role."""
    from app.cli.database import change
    from app.storage.accounts import users

    with change(database) as (session, actor):
        users.set_role(session, actor, users.named(session, name), role)
    click.echo(f"{name} has the role of {role}.")


@command.command("password")
@click.argument("name")
@_password_option
@database_option
def set_password(name: str, password_stdin: bool, database: str | None) -> None:
    """Give a user a new password, and sign them out."""
    from app.cli.database import change
    from app.storage.accounts import users

    with change(database) as (session, actor):
        users.set_password(session, actor, users.named(session, name), _password(password_stdin))
    click.echo(f"{name} has a new password.")


@command.command("disable")
@click.argument("name")
@database_option
def disable(name: str, database: str | None) -> None:
    """Disable a user, sign them out, and revoke their tokens."""
    _set_disabled(name, True, database)


@command.command("enable")
@click.argument("name")
@database_option
def enable(name: str, database: str | None) -> None:
    """Let a disabled user sign in again."""
    _set_disabled(name, False, database)


def _set_disabled(name: str, disabled: bool, database: str | None) -> None:
    from app.cli.database import change
    from app.storage.accounts import users

    with change(database) as (session, actor):
        users.set_disabled(session, actor, users.named(session, name), disabled)
    click.echo(f"{name} is {'disabled' if disabled else 'enabled'}.")


def _password(from_stdin: bool) -> str:
    if from_stdin:
        return sys.stdin.readline().removeprefix("\ufeff").rstrip("\r\n")
    return click.prompt("Password", hide_input=True, confirmation_prompt=True, err=True)
