"""A trial run of a proposal, which adds the settings that the exports turn out to need."""

import math
from collections import Counter
from pathlib import Path

from railrel.errors import InputError
from railrel.project.settings import project_from
from railrel.proposal.settings import NeededSetting, Proposal
from railrel.steps.runner import run_stages, stages_for
from railrel.steps.stage import Run
from railrel.warehouse.database import Warehouse


def trial_run(proposal: Proposal, folder: Path, scratch: Path) -> None:
    """Run as far as the exposure. An error that no setting cures is kept in `proposal.refusal`."""
    while True:
        project = project_from(proposal.as_settings(), folder, folder / "out")
        run = Run(project, Warehouse.create(), scratch)
        try:
            run_stages(stages_for(["exposure"]), run)
        except InputError as refusal:
            needed = _setting_for(refusal, run)
            if needed and all(needed.key != other.key for other in proposal.needed_settings):
                proposal.needed_settings.append(needed)
                continue
            proposal.refusal = refusal
        else:
            rules = run.warehouse.query(
                "select rule, count(*) from quarantine group by rule order by rule"
            )
            proposal.bad_rows = Counter(dict(rules.iter_rows()))
        finally:
            run.warehouse.close()
        return


def _setting_for(refusal: InputError, run: Run) -> NeededSetting | None:
    """The setting that the error's remedy names, with a value that cures it."""
    if "`time_zone`" in refusal.remedy:
        return NeededSetting(
            "time_zone", "UTC", "time_zone is a guess: only some times have an offset"
        )
    if "match_by: content" in refusal.remedy:
        reason = f"record ids are not used, as they start again: {refusal.place}: {refusal.cause}"
        return NeededSetting("duplicates", {"match_by": "content"}, reason)
    if "`max_quarantined_share`" in refusal.remedy:
        share = run.warehouse.value(
            "select max(rows_quarantined / rows_read) from ingest_log where rows_read > 0"
        )
        reason = f"max_quarantined_share is raised: {refusal.place}: {refusal.cause}"
        return NeededSetting("max_quarantined_share", math.ceil(share * 100) / 100, reason)
    return None
