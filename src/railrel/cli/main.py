"""The `railrel` command. Exit status: 0 done, 1 input refused, 2 wrong usage."""

import atexit
import gc
import sys
from collections.abc import Sequence
from importlib import import_module

import typer

from railrel.cli.terminal import printable
from railrel.errors import InputError

COMMANDS = ("demo", "init", "run", "ui", "export", "solve", "allocate")


def _show_version(is_asked: bool) -> None:
    if is_asked:
        from importlib.metadata import version

        print(f"railrel {version('railrel')}")
        raise typer.Exit


def _options(
    version: bool = typer.Option(
        False, "--version", help="Show the version.", callback=_show_version, is_eager=True
    ),
) -> None:
    """From a railway's failure exports to reliability parameters, system reliability and risk."""


def main(arguments: Sequence[str] | None = None) -> None:
    if arguments is None:
        arguments = sys.argv[1:]
        # The libraries make a million lasting objects. Searching them for garbage, again and again
        # and once more at exit, would take a fifth of a small run.
        gc.set_threshold(50_000)
        atexit.register(gc.freeze)
    app = typer.Typer(
        add_completion=False,
        no_args_is_help=True,
        pretty_exceptions_enable=False,
        rich_markup_mode=None,
    )
    app.callback()(_options)
    # Only the command that is called is imported: `solve` must not wait for the others' libraries.
    for name in [name for name in COMMANDS if name in arguments[:1]] or COMMANDS:
        app.command(name)(import_module(f"railrel.cli.{name}").command)
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):
            stream.reconfigure(errors="backslashreplace")
    try:
        app(list(arguments), prog_name="railrel")
    except InputError as error:
        print(*map(printable, f"railrel: {error}".split("\n")), sep="\n", file=sys.stderr)
        sys.exit(1)
    except OSError as error:
        place = f"{error.filename}: " if error.filename else ""
        remedy = "Check the path, its permissions and the free space."
        print(f"railrel: {place}{error.strerror or error}. {remedy}", file=sys.stderr)
        sys.exit(1)
