"""Options that several commands take."""

import click

database_option = click.option(
    "--database",
    metavar="URL",
    envvar="TCRIT_DATABASE",
    show_envvar=True,
    help="A database URL or the path of a SQLite file. Default: a file in your data folder.",
)
json_option = click.option("--json", "as_json", is_flag=True, help="Print JSON instead of text.")
