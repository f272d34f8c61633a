"""`railrel run`."""

import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

import click

_QUIET_SECONDS = 10


@click.command()
@click.argument("path", type=Path)
@click.option(
    "--out", metavar="DIR", type=Path, help="The results folder. By default `out` beside the input."
)
@click.option(
    "--column", metavar="ROLE=NAME", multiple=True, help="The column with a role. May be repeated."
)
def command(path: Path, out: Path | None, column: tuple[str, ...]) -> None:
    """Run the pipeline: exports in, database and report out.

    PATH is a project folder, or one log file.
    """
    run_project(path, out, dict(map(_role_and_name, column)))


def _role_and_name(option: str) -> tuple[str, str]:
    role, _, name = option.partition("=")
    if not role.strip() or not name.strip():
        raise click.BadParameter(
            f"'{option}' is not ROLE=NAME, such as failed_at=Date.", param_hint="--column"
        )
    return role.strip(), name


def run_project(path: Path, out: Path | None, columns: dict[str, str]) -> None:
    from railrel.project.settings import load_project

    # Read first, so that a mistake in the project file is refused before the slow imports.
    project = load_project(path, out, columns)
    with _progress() as progress:
        progress("Starting")
        from railrel.cli.summary import print_summary
        from railrel.pipelines.local import run_pipeline
        from railrel.pipelines.resources import ProjectResource

        resource = ProjectResource(path=str(path), out=str(project.out), columns=columns)
        run_pipeline(resource, progress)
    print_summary(project)


@contextmanager
def _progress() -> Iterator[Callable[[str], None]]:
    """A spinner on a terminal. In a log, a line only now and then, or when the run has to wait."""
    if sys.stderr.isatty():
        from rich.console import Console
        from rich.text import Text

        with Console(stderr=True).status("") as status:
            yield lambda text: status.update(Text(text))
        return
    last_line = time.monotonic()

    def write_line(text: str) -> None:
        nonlocal last_line
        if text.startswith("Waiting") or time.monotonic() - last_line > _QUIET_SECONDS:
            print(text, file=sys.stderr, flush=True)
            last_line = time.monotonic()

    yield write_line
