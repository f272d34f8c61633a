"""Each step's stored tables, and the manifest that says what they were made from."""

from collections.abc import Iterable, Mapping
from contextlib import suppress
from datetime import UTC, datetime
from pathlib import Path
from typing import Any

from pydantic import BaseModel, ValidationError

from railrel.errors import InputError
from railrel.operations.folders import cache_folder, stamp_of, stores_folder
from railrel.operations.inputs import Inputs, code_version, digest_of
from railrel.project.settings import Project
from railrel.steps.catalogue import INGEST, PUBLISH, STEPS, Step
from railrel.warehouse.files import DATABASE_FILE, REPORT_FILE, write_log

AUTOMATION = {"schedule", "time_zone", "watch_exports", "settle_seconds", "stale_after_days"}

Cells = dict[str, str | int | float | bool | None]


class Verdict(BaseModel, defer_build=True):
    """What a check found, kept so that a reused step can say it again."""

    table: str
    check: str
    passed: bool
    is_blocking: bool
    message: str
    remedy: str = ""
    rows: list[Cells] = []


class Preview(BaseModel, defer_build=True):
    row_count: int
    rows: list[Cells]


class Manifest(BaseModel, defer_build=True):
    """Written last, so that a killed step leaves none and runs again."""

    version: str
    code_version: str
    settings_version: str
    input_stamp: str
    upstream: dict[str, str]
    """The version of each store that was read."""
    hashes: dict[str, str]
    """Of the step's own files."""
    is_settled: bool
    """No file changed while the step ran."""
    circumstances: list[str]
    """What else its notes rest on; see `circumstances`."""
    run_id: str
    output_stamp: str
    verdicts: list[Verdict]
    previews: dict[str, Preview]
    figures: dict[str, dict[str, float | str]] = {}
    """Of the published results: by table and title, a number or a plot as SVG."""
    automation: dict[str, Any] = {}
    """The settings under `AUTOMATION` that they were published with."""


def store_file(step: Step, out: Path) -> Path:
    return out / DATABASE_FILE if step is PUBLISH else stores_folder(out) / f"{step.name}.duckdb"


def manifest_file(step: Step, out: Path) -> Path:
    return stores_folder(out) / f"{step.name}.json"


def output_stamp(step: Step, out: Path) -> str:
    store = store_file(step, out)
    paths = [store, write_log(store)]
    if step is INGEST:
        paths += sorted(cache_folder(out).rglob("*.parquet"))
    if step is PUBLISH:
        paths.append(out / REPORT_FILE)
    return stamp_of(paths)


def last_manifest(step: Step, out: Path) -> Manifest | None:
    try:
        return Manifest.model_validate_json(manifest_file(step, out).read_bytes())
    except (OSError, ValidationError):
        return None


def intact_manifest(step: Step, out: Path) -> Manifest | None:
    """None if the step has not run, or if anything has touched what it wrote."""
    manifest = last_manifest(step, out)
    return manifest if manifest and manifest.output_stamp == output_stamp(step, out) else None


def save_manifest(step: Step, out: Path, manifest: Manifest) -> None:
    unfinished = manifest_file(step, out).with_suffix(".tmp")
    unfinished.write_text(manifest.model_dump_json(), encoding="utf-8")
    unfinished.replace(manifest_file(step, out))


def circumstances(project: Project, notes: Iterable[Mapping[str, object]]) -> list[str]:
    """A note can go out of date though no input changes: by its line number, path or date."""
    text = "\n".join(f"{note['topic']} {note['message']}" for note in notes)
    marks = {
        "lines": f"{project.document.name if project.document else None}, line",
        "folder": str(project.folder),
        "today": "future_window",
    }
    return [name for name, mark in marks.items() if mark in text]


def version_of(inputs: Inputs, upstream: Mapping[str, Manifest], rests_on: Iterable[str]) -> str:
    step, project, today = inputs.step, inputs.project, datetime.now(UTC).date()
    lines = project.document.lines if project.document else {}
    present = {
        "lines": [pair for pair in lines.items() if pair[0] and pair[0][0] in step.settings],
        "folder": project.folder,
        "today": today,
    }
    return digest_of(
        code_version(step),
        inputs.version,
        [upstream[name].version for name in step.upstream],
        [present.get(name) for name in rests_on],
        # Ingest warns of dates in later years.
        step is INGEST and today.year,
    )


def reusable_manifest(inputs: Inputs, upstream: Mapping[str, Manifest]) -> Manifest | None:
    manifest = intact_manifest(inputs.step, inputs.project.out)
    if manifest and manifest.version == version_of(inputs, upstream, manifest.circumstances):
        return manifest
    return None


def reusable_steps(project: Project) -> list[Step]:
    """Those before the first that has to run."""
    manifests: dict[str, Manifest] = {}
    # A step that refuses its inputs will do so again, where the UI shows it too.
    with suppress(InputError, OSError):
        for step in STEPS.values():
            manifest = reusable_manifest(Inputs(step, project), manifests)
            if manifest is None:
                break
            manifests[step.name] = manifest
    return [STEPS[name] for name in manifests]
