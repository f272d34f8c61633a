"""The start and end of a run as far as the published results are concerned."""

from railrel.operations.inputs import fingerprint_at_start, published_fingerprint_file
from railrel.operations.workspace import work_folder
from railrel.report import write_report
from railrel.steps.stage import Run
from railrel.warehouse.published import DATABASE_FILE, REPORT_FILE, attach_published, publish


def prepare_to_publish(run: Run) -> None:
    """Earlier results that cannot be carried over stop the run before it does any work."""
    run.once(fingerprint_at_start)
    database = run.project.out / DATABASE_FILE
    if database.exists():
        with attach_published(run.warehouse, database, work_folder(run.project.out)):
            pass


def publish_results(run: Run) -> None:
    work = work_folder(run.project.out)
    write_report(run.warehouse, run.project, work / REPORT_FILE)
    # Closing would checkpoint too, but would keep quiet about a full disk.
    run.warehouse.execute("checkpoint")
    run.warehouse.close()
    publish(work, run.project.out)
    published_fingerprint_file(run.project).write_text(run.once(fingerprint_at_start))
