"""`railrel run`."""

import os
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, nullcontext
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

if TYPE_CHECKING:
    from railrel.project.settings import Project

_QUIET_SECONDS = 10


@click.command()
@click.argument("path", type=Path)
@click.option(
    "--out", metavar="DIR", type=Path, help="The results folder. By default `out` beside the input."
)
@click.option(
    "--column", metavar="ROLE=NAME", multiple=True, help="The column with a role. May be repeated."
)
@click.option("--force", is_flag=True, help="Reuse no step, and parse every export again.")
@click.option("--json", "as_json", is_flag=True, help="Print the steps and warnings as JSON.")
def command(
    path: Path, out: Path | None, column: tuple[str, ...], force: bool, as_json: bool
) -> None:
    """Run the pipeline: exports in, database and report out.

    PATH is a project folder, or one log file. A step whose code, settings and inputs are
    unchanged is not run again.
    """
    run_project(path, out, dict(map(_role_and_name, column)), force, as_json)


def _role_and_name(option: str) -> tuple[str, str]:
    role, _, name = option.partition("=")
    if not role.strip() or not name.strip():
        raise click.BadParameter(
            f"'{option}' is not ROLE=NAME, such as failed_at=Date.", param_hint="--column"
        )
    return role.strip(), name


def run_project(
    path: Path,
    out: Path | None,
    columns: dict[str, str],
    force: bool = False,
    as_json: bool = False,
) -> None:
    from railrel.project.settings import load_project

    # Read first, so that a mistake in the project file is refused before the slow imports.
    project = load_project(path, out, columns)
    with _progress() as progress:
        progress("Starting")
        steps = _run_steps(project, path, columns, force, progress)
    from railrel.cli.summary import print_json, print_summary

    (print_json if as_json else print_summary)(project, steps)


def _run_steps(
    project: "Project",
    path: Path,
    columns: dict[str, str],
    force: bool,
    progress: Callable[[str], None],
) -> list[dict[str, Any]]:
    from railrel.operations.stores import reusable_steps
    from railrel.operations.watch import is_up_to_date
    from railrel.side_process import side_process
    from railrel.steps.catalogue import FITS, INGEST, STEPS

    reusable = [] if force else reusable_steps(project)
    if is_up_to_date(project, reusable):
        return [{"name": name, "is_reused": True, "seconds": 0.0} for name in STEPS]
    libraries = {INGEST: "great_expectations", FITS: "reliability.Fitters"}
    slow = [name for step, name in libraries.items() if step not in reusable]
    would_help = (os.cpu_count() or 1) > 1 and not sys.modules.keys() >= set(slow)
    with side_process(slow) if would_help else nullcontext():
        from railrel.pipelines.local import run_pipeline
        from railrel.pipelines.resources import ProjectResource

        resource = ProjectResource(path=str(path), out=str(project.out), columns=columns)
        return [
            {"name": each.step.name, "is_reused": each.is_reused, "seconds": round(each.seconds, 3)}
            for each in run_pipeline(resource, progress, force)
        ]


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
