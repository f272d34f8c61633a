"""One step: reused if nothing that it depends on has changed, else built aside and put in place."""

import time
from collections.abc import Callable, Mapping
from contextlib import ExitStack, closing
from dataclasses import dataclass
from datetime import UTC, datetime
from pathlib import Path
from uuid import uuid4

import polars as pl

from railrel.errors import InputError
from railrel.operations import publishing, stores, watch
from railrel.operations.folders import cache_folder
from railrel.operations.inputs import Inputs, code_version
from railrel.operations.previews import cells_of, preview_of, published_figures
from railrel.operations.refusals import Refusal, keep_refused_tables
from railrel.operations.stores import Manifest, Preview, Verdict, store_file
from railrel.operations.workers import open_mapper
from railrel.operations.workspace import empty_work_folder, explaining_faults, sole_writer
from railrel.project.settings import Project
from railrel.steps.catalogue import FITS, INGEST, PUBLISH, STEPS, Step
from railrel.steps.runner import build_stages, stages_of
from railrel.steps.stage import NOTE_COLUMNS, Run
from railrel.warehouse.database import Warehouse
from railrel.warehouse.files import DATABASE_FILE, replace_file


@dataclass(frozen=True)
class Outcome:
    step: Step
    manifest: Manifest
    input_stamp: str
    is_reused: bool
    seconds: float


def run_step(
    step: Step,
    project: Project,
    run_id: str,
    progress: Callable[[str], None] = lambda text: None,
    *,
    force: bool = False,
    started_at: datetime | None = None,
) -> Outcome:
    """Raises InputError, which is a Refusal if a stage raised it. The last store then stays."""
    with explaining_faults(project.out), sole_writer(project, progress):
        started = time.perf_counter()
        inputs = Inputs(step, project)
        try:
            stamp = inputs.stamp
            upstream = _upstream_manifests(step, project)
            if step is PUBLISH:
                publishing.refuse_mixed_versions(project, upstream, run_id)
            reused = None if force else stores.reusable_manifest(inputs, upstream)
            manifest = reused or _build(inputs, upstream, run_id, progress, force, started_at)
        except BaseException:
            watch.mark_unfinished(project.out)
            raise
        if step is PUBLISH:
            publishing.finish(inputs, manifest)
        return Outcome(step, manifest, stamp, bool(reused), time.perf_counter() - started)


def _upstream_manifests(step: Step, project: Project) -> dict[str, Manifest]:
    manifests = {}
    for name in step.upstream:
        manifest = stores.intact_manifest(STEPS[name], project.out)
        # Another version's tables may have other columns or meanings.
        if manifest is None or manifest.code_version != code_version(STEPS[name]):
            raise InputError(
                f"step {step.name}",
                f"it reads the tables of the step {name}, which are missing or which another "
                "version of railrel made",
                "Materialize all assets, or run `railrel run`.",
            )
        manifests[name] = manifest
    return manifests


def _build(
    inputs: Inputs,
    upstream: Mapping[str, Manifest],
    run_id: str,
    progress: Callable[[str], None],
    force: bool,
    started_at: datetime | None,
) -> Manifest:
    step, project, out = inputs.step, inputs.project, inputs.project.out
    watch.mark_unfinished(out)
    # Hashed before they are read, so that a change in between shows afterwards.
    hashes, _ = inputs.hashes, inputs.version
    with ExitStack() as stack:
        work = stack.enter_context(empty_work_folder(out, clears_cache=force and step is INGEST))
        if step is PUBLISH:
            publishing.start_from_largest_store(out, work)
        warehouse = Warehouse.create(work / DATABASE_FILE, project.settings.memory_limit)
        stack.enter_context(closing(warehouse))
        run = Run(project, warehouse, cache_folder(out), progress, run_id=run_id, scratch=work)
        if started_at:
            run.started_at = started_at.astimezone(UTC).replace(tzinfo=None)
        if step in (INGEST, FITS):
            run.map = stack.enter_context(open_mapper(project))
        if step is PUBLISH:
            publishing.assemble(run, upstream)
            is_settled = publishing.confirm_files(run, upstream)
            verdicts, previews = _build_and_check(step, run, work), _previews(step, warehouse)
            figures = published_figures(warehouse)
            publishing.publish_results(run, work)
            rests_on = []
        else:
            warehouse.read_from({name: store_file(STEPS[name], out) for name in step.upstream})
            verdicts, previews = _build_and_check(step, run, work), _previews(step, warehouse)
            is_settled, figures = Inputs(step, project).stamp == inputs.stamp, {}
            _store(step, run, work)
            rests_on = stores.circumstances(project, run.notes)
    manifest = Manifest(
        # What was read is then unknown, so no later run may take it for its own.
        version=stores.version_of(inputs, upstream, rests_on) if is_settled else uuid4().hex,
        code_version=code_version(step),
        settings_version=inputs.settings_version,
        input_stamp=inputs.stamp,
        upstream={name: manifest.version for name, manifest in upstream.items()},
        hashes=hashes,
        is_settled=is_settled,
        circumstances=rests_on,
        run_id=run_id,
        output_stamp=stores.output_stamp(step, out),
        verdicts=verdicts,
        previews=previews,
        figures=figures,
        automation=project.settings.model_dump(mode="json", include=stores.AUTOMATION),
    )
    stores.save_manifest(step, out, manifest)
    return manifest


def _build_and_check(step: Step, run: Run, work: Path) -> list[Verdict]:
    verdicts: list[Verdict] = []
    try:
        for check, finding in build_stages(stages_of(step), run):
            place = f"{finding.place}: " if finding.place else ""
            verdicts.append(
                Verdict(
                    table=check.table,
                    check=check.name,
                    passed=finding.passed,
                    is_blocking=check.is_blocking,
                    message=place + finding.message,
                    remedy=finding.remedy,
                    rows=cells_of(finding.rows),
                )
            )
    except InputError as error:
        failed = next((each for each in verdicts if each.is_blocking and not each.passed), None)
        raise Refusal(error, failed, keep_refused_tables(run, work)) from None
    return verdicts


def _previews(step: Step, warehouse: Warehouse) -> dict[str, Preview]:
    tables = (table for stage in stages_of(step) for table in stage.tables)
    return {table: shown for table in tables if (shown := preview_of(warehouse, table))}


def _store(step: Step, run: Run, work: Path) -> None:
    out = run.project.out
    run.warehouse.write_private(f"{step.name}_notes", pl.DataFrame(run.notes, NOTE_COLUMNS))
    run.warehouse.finish()
    stores.manifest_file(step, out).unlink(missing_ok=True)
    replace_file(work / DATABASE_FILE, store_file(step, out))
