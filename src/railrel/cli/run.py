"""`railrel run`."""

import os
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, nullcontext, suppress
from datetime import date
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

if TYPE_CHECKING:
    from railrel.operations.execution import Outcome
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
@click.option(
    "--as-of",
    metavar="DATE",
    help="See the log as it stood at the end of that day. The current results stay as they are.",
)
@click.option("--force", is_flag=True, help="Reuse no step, and parse every export again.")
@click.option("--json", "as_json", is_flag=True, help="Print the steps and warnings as JSON.")
def command(
    path: Path,
    out: Path | None,
    column: tuple[str, ...],
    as_of: str | None,
    force: bool,
    as_json: bool,
) -> None:
    """Run the pipeline: exports in, database and report out.

    PATH is a project folder, or one log file. A step whose code, settings and inputs are
    unchanged is not run again.
    """
    day = None if as_of is None else _day(as_of)
    run_project(path, out, dict(map(_role_and_name, column)), force, as_json, day)


def _day(option: str) -> date:
    from railrel.notation.dates import parse_date

    with suppress(ValueError):
        if ":" not in option:
            return parse_date(option).date()
    raise click.BadParameter(
        f"'{option}' is not a day with its year first, such as 2024-03-31.", param_hint="--as-of"
    )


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
    as_of: date | None = None,
) -> None:
    from railrel.project.settings import load_project

    # Read first, so that a mistake in the project file is refused before the slow imports.
    project = load_project(path, out, columns)
    if as_of:
        from railrel.operations.as_of import project_as_of

        project = project_as_of(project, as_of, is_out_given=out is not None)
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
        if project.as_of:
            from railrel.operations.as_of import run_as_of

            return list(map(_summary_of, run_as_of(project, progress, force)))
        from railrel.pipelines.local import run_pipeline
        from railrel.pipelines.resources import ProjectResource

        resource = ProjectResource(path=str(path), out=str(project.out), columns=columns)
        return list(map(_summary_of, run_pipeline(resource, progress, force)))


def _summary_of(outcome: "Outcome") -> dict[str, Any]:
    seconds = round(outcome.seconds, 3)
    return {"name": outcome.step.name, "is_reused": outcome.is_reused, "seconds": seconds}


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
