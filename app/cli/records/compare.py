"""`tcrit compare`"""

from pathlib import Path

import click

from app.cli.options import database_option, format_of, json_option, output_option
from app.cli.output import print_json, print_table, write
from app.cli.records.arguments import as_options, export_option, write_table


@click.command("compare")
@click.argument("ids", metavar="ID ID...", nargs=-1)
@output_option(
    "--plot",
    endings=("png", "svg", "pdf"),
    help="Draw the cases' curves on one plot, in this file.",
)
@export_option
@json_option
@database_option
def command(
    ids: tuple[str, ...],
    plot: Path | None,
    export: Path | None,
    as_json: bool,
    database: str | None,
) -> None:
    """Compare two to eight stored cases: their results, and the inputs that differ."""
    from app.cli.database import transaction
    from app.presentation.comparison import compare

    with as_options({}), transaction(database) as session:
        compared = compare(session, ids)
    if as_json:
        print_json(compared.summary().model_dump(mode="json"))
    else:
        inputs = compared.inputs()
        names = ["Name", *(case.name for case in compared.cases)]
        rows = [names, *compared.results().texts, *compared.simulated().texts[1::2], *inputs.texts]
        print_table(["", *compared.headings], rows)
        if not inputs.rows:
            click.echo("These cases have the same inputs.")
        elif inputs.notes:
            click.echo(" ".join(inputs.notes))
    if export:
        write_table(export, compared.table())
    if plot:
        from app.presentation.plotting.static import draw_charts

        heading = [f"Cases {', '.join(compared.headings)}"]
        write(plot, draw_charts(heading, compared.charts(), format_of(plot)))
