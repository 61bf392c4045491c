"""The `tcrit` command. Each public module here has a `command`, and is named after it.

A command's module is imported only when it is called, and imports what is slow only when it needs
it, so `tcrit run` pays for neither the web server, the database nor plotting.
"""

import atexit
import gc
import importlib
import io
import sys

import click

from app.discovery import module_names


class _Commands(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return module_names(__name__)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in self.list_commands(ctx):
            return None
        # Imports make many objects and no garbage, and collecting after every 700 slows them.
        gc.set_threshold(20_000)
        atexit.register(gc.freeze)  # nor is a last collection worth its tenth of a second
        return importlib.import_module(f"{__name__}.{cmd_name}").command


@click.group("tcrit", cls=_Commands, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(package_name="tcrit", prog_name="tcrit")
def main() -> None:
    """Thermal-runaway safety screening for lithium-ion cells."""
    # A pipeline's log may be in a code page that lacks a sign of ours or a letter of a name.
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")

    from app.cli._team_cells import find_team_cell
    from scenarios.cells.team_cells import found_by

    click.get_current_context().with_resource(found_by(find_team_cell))
