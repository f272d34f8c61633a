"""The stores of the other steps assembled into one database, and published with the report."""

import shutil
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path

from railrel.contracts import contract_names, load_contract
from railrel.errors import InputError
from railrel.operations import watch
from railrel.operations.folders import REFUSED_FILE
from railrel.operations.inputs import Inputs
from railrel.operations.stores import Manifest, manifest_file, store_file
from railrel.project.settings import Project
from railrel.steps.catalogue import OBSERVATIONS, PUBLISH, STEPS
from railrel.steps.stage import Run
from railrel.warehouse.database import quote_name
from railrel.warehouse.files import DATABASE_FILE, REPORT_FILE, publish, undo_half_replacement
from railrel.wording import some_of


def refuse_mixed_versions(project: Project, stored: Mapping[str, Manifest], run_id: str) -> None:
    """Results from unlike inputs must never stand in one database.

    A file that changes after this very run has read it costs only a warning, or a busy feed
    would stop every run.
    """
    stale = [
        name
        for name, manifest in stored.items()
        if manifest.settings_version != Inputs(STEPS[name], project).settings_version
        or any(stored[source].version != read for source, read in manifest.upstream.items())
        or (manifest.run_id != run_id and _has_read_other_files(name, manifest, project))
    ]
    if stale:
        raise InputError(
            "step publish",
            f"the inputs of these steps have changed since they ran: {some_of(stale)}",
            "Materialize all assets, or run `railrel run`. Unchanged steps are reused.",
        )


def _has_read_other_files(step: str, manifest: Manifest, project: Project) -> bool:
    return manifest.hashes != Inputs(STEPS[step], project).hashes


def start_from_largest_store(out: Path, work: Path) -> None:
    """To copy its file takes a fraction of the time that copying its rows would."""
    undo_half_replacement(out / DATABASE_FILE)
    shutil.copyfile(store_file(OBSERVATIONS, out), work / DATABASE_FILE)


def assemble(run: Run, stored: Mapping[str, Manifest]) -> None:
    """Give the run every published table and note of the other steps."""
    warehouse = run.warehouse
    for name in stored:
        if name != OBSERVATIONS.name:
            warehouse.copy_from(store_file(STEPS[name], run.project.out))
        for note in warehouse.query(f"from {name}_notes").iter_rows(named=True):
            run.note(**note)
    published = {table for table in contract_names() if load_contract(table).is_published}
    for table in set(warehouse.query("select table_name from duckdb_tables()")["table_name"]):
        if table not in published:
            warehouse.execute(f"drop table {quote_name(table)}")
    run.input_hashes = {n: sha256 for each in stored.values() for n, sha256 in each.hashes.items()}


def confirm_files(run: Run, stored: Mapping[str, Manifest]) -> bool:
    """Whether the stores were made from the files as they now are. If not, the run is warned."""
    is_settled = all(
        manifest.is_settled and not _has_read_other_files(name, manifest, run.project)
        for name, manifest in stored.items()
    )
    if not is_settled:
        run.note(
            "warning",
            "inputs_changed",
            "An input changed while this run was under way, or since the step that reads it ran, "
            "so the results may rest on an earlier file or on part of one. Run again.",
        )
    return is_settled


def publish_results(run: Run, work: Path) -> None:
    from railrel.report import write_report

    run.progress("Writing the report")
    write_report(run.warehouse, run.project, work / REPORT_FILE)
    run.warehouse.finish()
    manifest_file(PUBLISH, run.project.out).unlink(missing_ok=True)
    publish(work, run.project.out)


def finish(inputs: Inputs, manifest: Manifest) -> None:
    """The published results are now those of the stores, whether they were written or reused."""
    with suppress(OSError):
        (inputs.project.out / REFUSED_FILE).unlink()
    if manifest.is_settled:
        watch.mark_published(inputs.project.out, inputs.stamp)
