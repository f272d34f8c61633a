"""The last stage: what analysts added is carried over, and every note is written down."""

from railrel.steps.stage import Run, Stage
from railrel.warehouse.files import DATABASE_FILE
from railrel.warehouse.published import attach_published
from railrel.warehouse.user_tables import carry_over_user_tables


def _build(run: Run) -> None:
    # Made first, as an analyst's view may read it.
    run.warehouse.write("run_notes")
    _keep_analysts_work(run)
    notes = [{"note_id": number, **note} for number, note in enumerate(run.notes, start=1)]
    run.warehouse.append("run_notes", notes)


def _keep_analysts_work(run: Run) -> None:
    database = run.project.out / DATABASE_FILE
    if database.exists():
        with attach_published(run.warehouse, database, run.scratch):
            for problem in carry_over_user_tables(run.warehouse):
                run.note("warning", "analysts_tables", problem)


STAGE = Stage("notes", "results", {"run_notes": ("parameter_history",)}, _build)
