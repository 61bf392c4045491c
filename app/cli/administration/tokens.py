"""`tcrit tokens`"""

import click

from app.cli.options import database_option, json_option
from app.cli.output import BadInput, print_json, print_table


@click.group("tokens")
def command() -> None:
    """Make and revoke API tokens."""


@command.command("create")
@click.argument("user")
@click.argument("name")
@click.option("--days", type=int, help="How long the token is valid. Default: until it is revoked.")
@database_option
def create(user: str, name: str, days: int | None, database: str | None) -> None:
    """Print a new token that acts as USER. NAME says what it is for.

    The token cannot be shown again.
    """
    from app.cli.database import change
    from app.storage.accounts import credentials, users

    with change(database) as (session, actor):
        issued = credentials.issue_token(session, actor, users.named(session, user), name, days)
    click.echo(issued.secret)


@command.command("list")
@json_option
@database_option
def list_tokens(as_json: bool, database: str | None) -> None:
    """List everyone's tokens."""
    from app.cli.database import transaction
    from app.storage.accounts import credentials

    with transaction(database) as session:
        found = [
            {
                "id": token.id,
                "user": token.user.name,
                "name": token.name,
                "created_at": f"{token.created_at:%Y-%m-%dT%H:%M:%SZ}",
                "expires_at": token.expires_at and f"{token.expires_at:%Y-%m-%dT%H:%M:%SZ}",
            }
            for token in credentials.tokens(session)
        ]
    if as_json:
        print_json(found)
    elif found:
        rows = ([str(value or "never") for value in token.values()] for token in found)
        print_table(("Id", "User", "For", "Made", "Expires"), rows)
    else:
        click.echo("There are no tokens.")


@command.command("revoke")
@click.argument("token_id", metavar="ID", type=int)
@database_option
def revoke(token_id: int, database: str | None) -> None:
    """Revoke a token, with immediate effect."""
    from app.cli.database import change
    from app.storage.accounts import credentials

    with change(database) as (session, actor):
        if (token := credentials.find_token(session, token_id)) is None:
            raise BadInput(f"There is no token {token_id}. See tcrit tokens list.")
        credentials.revoke(session, actor, token)
    click.echo(f"Token {token_id} is revoked.")
