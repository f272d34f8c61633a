"""A proposal tried out on its exports, and given the settings without which it would not run."""

import math
from collections import Counter
from pathlib import Path

from railrel.errors import InputError
from railrel.project.settings import project_from
from railrel.proposal.settings import Amendment, Proposal
from railrel.steps.runner import run_stages, stages_for
from railrel.steps.stage import Run
from railrel.warehouse.database import Warehouse


def try_out(proposal: Proposal, folder: Path, scratch: Path) -> None:
    """Runs it as far as the exposure. A refusal that no setting lifts is kept as its obstacle."""
    while True:
        project = project_from(proposal.as_settings(), folder, folder / "out")
        run = Run(project, Warehouse.create(), scratch)
        try:
            run_stages(stages_for(["exposure"]), run)
        except InputError as refusal:
            amendment = _amendment_for(refusal, run)
            if amendment and all(amendment.key != other.key for other in proposal.amendments):
                proposal.amendments.append(amendment)
                continue
            proposal.obstacle = refusal
        else:
            rules = run.warehouse.query(
                "select rule, count(*) from quarantine group by rule order by rule"
            )
            proposal.bad_rows = Counter(dict(rules.iter_rows()))
        finally:
            run.warehouse.close()
        return


def _amendment_for(refusal: InputError, run: Run) -> Amendment | None:
    """A refusal names the setting that lifts it."""
    if "`time_zone`" in refusal.remedy:
        return Amendment("time_zone", "UTC", "time_zone is a guess: only some times have an offset")
    if "match_by: content" in refusal.remedy:
        reason = f"record ids are not used, as they start again: {refusal.place}: {refusal.cause}"
        return Amendment("duplicates", {"match_by": "content"}, reason)
    if "`max_quarantined_share`" in refusal.remedy:
        share = run.warehouse.value(
            "select max(rows_quarantined / rows_read) from ingest_log where rows_read > 0"
        )
        reason = f"max_quarantined_share is raised: {refusal.place}: {refusal.cause}"
        return Amendment("max_quarantined_share", math.ceil(share * 100) / 100, reason)
    return None
