"""The `railrel` command. Exit status: 0 done, 1 input refused, 2 wrong usage, 130 Ctrl+C."""

import atexit
import gc
import signal
import sys
from collections.abc import Sequence
from importlib import import_module

import click

from railrel.cli.terminal import printable
from railrel.errors import InputError

COMMANDS = ("demo", "init", "run", "ui", "export", "solve", "allocate")
_DESCRIPTION = (
    "From a railway's failure exports to reliability parameters, system reliability and risk."
)


def _group(arguments: Sequence[str]) -> click.Command:
    # Only the command that is called is imported: `solve` must not wait for the others' libraries.
    names = [name for name in COMMANDS if name in arguments[:1]] or COMMANDS
    group = click.Group(
        commands={name: import_module(f"railrel.cli.{name}").command for name in names},
        help=_DESCRIPTION,
        context_settings={"show_default": True, "max_content_width": 100},
    )
    return click.version_option(package_name="railrel", message="railrel %(version)s")(group)


def main(arguments: Sequence[str] | None = None) -> None:
    if arguments is None:
        arguments = sys.argv[1:]
        # The libraries make a million lasting objects. Searching them for garbage, again and again
        # and once more at exit, would take a fifth of a small run.
        gc.set_threshold(500_000)
        atexit.register(gc.freeze)
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):
            stream.reconfigure(errors="backslashreplace")
    try:
        _group(arguments)(list(arguments), prog_name="railrel", standalone_mode=False)
    except click.ClickException as error:
        error.show()
        sys.exit(error.exit_code)
    except click.Abort:
        sys.exit(128 + signal.SIGINT)
    except InputError as error:
        print(*map(printable, f"railrel: {error}".split("\n")), sep="\n", file=sys.stderr)
        sys.exit(1)
    except OSError as error:
        place = f"{error.filename}: " if error.filename else ""
        remedy = "Check the path, its permissions and the free space."
        print(f"railrel: {place}{error.strerror or error}. {remedy}", file=sys.stderr)
        sys.exit(1)
    sys.exit(0)
