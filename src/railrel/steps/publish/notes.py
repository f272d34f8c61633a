"""The last stage: what analysts added is carried over, and every note is written down."""

from railrel.operations.inputs import fingerprint, fingerprint_at_start
from railrel.operations.workspace import work_folder
from railrel.steps.stage import Run, Stage
from railrel.warehouse.published import DATABASE_FILE, attach_published
from railrel.warehouse.user_tables import carry_over_user_tables


def _build(run: Run) -> None:
    # Made first, as an analyst's view may read it.
    run.warehouse.write("run_notes")
    _keep_analysts_work(run)
    if fingerprint(run.project) != run.once(fingerprint_at_start):
        run.note(
            "warning",
            "inputs_changed",
            "An input changed while this run was under way, so it may have read part of a file. "
            "Run again.",
        )
    notes = [{"note_id": number, **note} for number, note in enumerate(run.notes, start=1)]
    run.warehouse.append("run_notes", notes)


def _keep_analysts_work(run: Run) -> None:
    database = run.project.out / DATABASE_FILE
    if database.exists():
        with attach_published(run.warehouse, database, work_folder(run.project.out)):
            for problem in carry_over_user_tables(run.warehouse):
                run.note("warning", "analysts_tables", problem)


STAGE = Stage("notes", "results", {"run_notes": ("parameter_history",)}, _build)
