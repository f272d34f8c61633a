"""A run as of a past day. It has a folder of its own, and the project's Dagster never sees it."""

import os
import shutil
from collections.abc import Callable
from contextlib import closing, suppress
from dataclasses import replace
from datetime import UTC, date, datetime
from pathlib import Path
from uuid import uuid4
from zoneinfo import ZoneInfo

import duckdb

from railrel.errors import InputError
from railrel.operations.execution import Outcome, run_step
from railrel.operations.folders import cache_folder, dagster_folder
from railrel.operations.workspace import explaining_faults, sole_writer
from railrel.project.settings import Project
from railrel.steps.catalogue import STEPS
from railrel.warehouse.database import Warehouse
from railrel.warehouse.files import DATABASE_FILE
from railrel.warehouse.published import attach_published

_FOLDER = "as-of"


def project_as_of(project: Project, day: date, is_out_given: bool) -> Project:
    """Its results go below the current ones, or into a given folder that holds none of those."""
    zone = project.settings.time_zone
    if day > datetime.now(ZoneInfo(zone) if zone else None).date():
        raise InputError("--as-of", f"{day} is in the future", "Give a past day, or leave it out.")
    is_free = is_out_given and not _holds_current_results(project.out)
    out = project.out if is_free else project.out / _FOLDER / day.isoformat()
    return replace(project, as_of=day, out=out)


def run_as_of(project: Project, progress: Callable[[str], None], force: bool) -> list[Outcome]:
    run_id, started_at = str(uuid4()), datetime.now(UTC)
    with explaining_faults(project.out), sole_writer(project, progress):
        if _holds_current_results(project.out):
            raise InputError(str(project.out), "holds current results", "Give another --out.")
        _borrow_parsed_exports(project.out)
        try:
            return [
                run_step(step, project, run_id, progress, force=force, started_at=started_at)
                for step in STEPS.values()
            ]
        except InputError as error:
            # The whole log may well pass, so the refusal says which part of it was seen.
            place = f"as of {project.as_of}, {error.place}"
            raise InputError(place, error.cause, error.remedy) from None


def _holds_current_results(out: Path) -> bool:
    """Or is about to: an ordinary run and the UI make Dagster's folder before anything else."""
    if dagster_folder(out).exists():
        return True
    if not (out / DATABASE_FILE).exists():
        return False
    with (
        suppress(InputError, duckdb.Error),
        closing(Warehouse.create()) as warehouse,
        attach_published(warehouse, out / DATABASE_FILE, None),
    ):
        return not warehouse.value("select as_of from published.runs order by run_number desc")
    return True


def _borrow_parsed_exports(out: Path) -> None:
    """From the current results. Cached files are replaced, never rewritten, so links are safe."""
    if out.parent.name == _FOLDER:
        with suppress(OSError):
            shutil.copytree(cache_folder(out.parents[1]), cache_folder(out), copy_function=os.link)
