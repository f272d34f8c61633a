"""What a step's multi-asset does when Dagster executes it."""

from collections.abc import Callable, Iterator
from contextvars import ContextVar
from dataclasses import dataclass, field
from datetime import UTC, datetime
from functools import partial

import dagster as dg

from railrel.errors import InputError
from railrel.operations.execution import Outcome, run_step
from railrel.operations.stores import last_manifest
from railrel.operations.watch import fingerprint, is_published, mark_unfinished
from railrel.operations.workspace import explaining_faults, sole_writer
from railrel.pipelines.events import Event, Reporter
from railrel.pipelines.names import Names
from railrel.pipelines.resources import ProjectResource
from railrel.project.settings import Project
from railrel.steps.catalogue import PUBLISH, Step

FORCE_TAG = "railrel/force"
"""`true` on a run that is to reuse no step."""
REFUSED_TAG = "railrel/refused"
"""On a run that failed for its input, so that trying again would not help."""


@dataclass(frozen=True)
class Caller:
    """The command line, which holds the project's lock from the first step to the last."""

    project: Project
    progress: Callable[[str], None]
    outcomes: list[Outcome] = field(default_factory=list)


CALLER: ContextVar[Caller | None] = ContextVar("caller", default=None)


def execute_step(context: dg.AssetExecutionContext, step: Step, names: Names) -> Iterator[Event]:
    resource: ProjectResource = getattr(context.resources, names.resource)
    reporter = Reporter(context, names, resource.results)
    published = last_manifest(PUBLISH, resource.results)
    try:
        if step is PUBLISH and not context.selected_asset_keys:
            # To execute a check must not publish.
            if published and is_published(resource.results, fingerprint(resource.load())):
                yield from reporter.checks(step, published)
            return
        project, outcome = _run(context, step, resource)
    except InputError as error:
        mark_unfinished(resource.results)
        context.instance.add_run_tags(context.run.run_id, {REFUSED_TAG: "true"})
        yield from reporter.refusal(step, error)
        raise dg.Failure(str(error), allow_retries=False) from error
    if outcome.is_reused:
        context.log.info("Reused: the step's code, settings and inputs are unchanged.")
    if step is PUBLISH:
        yield from reporter.newly_published(project, outcome.manifest, published)
    yield from reporter.outcome(outcome)


def _run(
    context: dg.AssetExecutionContext, step: Step, resource: ProjectResource
) -> tuple[Project, Outcome]:
    record = context.instance.get_run_record_by_id(context.run.run_id)
    started = record.start_time if record else None
    run = partial(
        run_step,
        run_id=context.run.run_id,
        force=context.run.tags.get(FORCE_TAG, "").lower() == "true",
        started_at=datetime.fromtimestamp(started, UTC) if started else None,
    )
    if caller := CALLER.get():
        caller.outcomes.append(run(step, caller.project, progress=caller.progress))
        return caller.project, caller.outcomes[-1]
    with explaining_faults(resource.results), sole_writer(resource.load(), context.log.info):
        # Read again: while this run waited, another may have published newer settings.
        project = resource.load()
        return project, run(step, project, progress=context.log.info)
