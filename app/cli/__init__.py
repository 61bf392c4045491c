"""The `tcrit` command."""

import atexit
import gc
import importlib
import io
import sys
from typing import Any

import click

from app.cli.exits import never_a_verdict, prompt_interruption

COMMANDS = {
    "analysis": (
        *("critical", "examples", "fit", "limit", "reduce", "run", "stability", "study"),
        "validate",
    ),
    "records": (
        *("attach", "cells", "compare", "history", "label", "policy", "recheck", "report"),
        *("review", "similar", "standards"),
    ),
    "administration": ("backup", "log", "restore", "serve", "tokens", "users"),
}
"""By package. Each is a module with a `command`, which is imported only when it is called.

It imports what is slow only when it needs it, so `tcrit run` pays for neither the web server, the
database nor plotting.
"""
_MODULES = {name: f"app.cli.{group}.{name}" for group, names in COMMANDS.items() for name in names}


class _Commands(click.Group):
    # Click turns an interruption and a broken pipe into exit code 1 between these three.
    def main(self, *arguments: Any, **options: Any) -> Any:
        with never_a_verdict(), prompt_interruption():
            return super().main(*arguments, **options)

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        with never_a_verdict():
            return super().parse_args(ctx, args)

    def invoke(self, ctx: click.Context) -> Any:
        with never_a_verdict():
            return super().invoke(ctx)

    def list_commands(self, ctx: click.Context) -> list[str]:
        return sorted(_MODULES)

    def resolve_command(
        self, ctx: click.Context, args: list[str]
    ) -> tuple[str | None, click.Command | None, list[str]]:
        if args[0] not in _MODULES and not args[0].startswith("-") and not ctx.resilient_parsing:
            from scenarios.inputs.errors import unknown

            ctx.fail(unknown("command", args[0], sorted(_MODULES)))
        return super().resolve_command(ctx, args)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in _MODULES:
            return None
        # Imports make many objects and no garbage, and collecting after every 700 slows them.
        gc.set_threshold(20_000)
        atexit.register(gc.freeze)  # nor is a last collection worth its tenth of a second
        return importlib.import_module(_MODULES[cmd_name]).command


@click.group("tcrit", cls=_Commands, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(package_name="tcrit", prog_name="tcrit")
def main() -> None:
    """Thermal-runaway safety screening for lithium-ion cells."""
    # A pipeline's log may be in a code page that lacks a sign of ours or a letter of a name.
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")

    from app.cli.team_cells import find_team_cell
    from scenarios.cells.team_cells import found_by

    click.get_current_context().with_resource(found_by(find_team_cell))
