"""How the errors of a model's fitted groups go together, from the months of the log."""

import numpy as np
import polars as pl

from railrel.fitted import GroupKey
from railrel.steps.fitted_models import load_fitted_models
from railrel.steps.stage import Run
from railrel.systems.co_movement import rate_correlations
from railrel.systems.model import Array

_GROUPS = "select subsystem, component, group_id, failures from groups"
_MONTHS = """
    select group_id, failures, exposure, dense_rank() over (order by month_start) - 1 as month
    from period_reliability
    where list_contains($groups, group_id)
"""


def error_correlations(run: Run, keys: list[GroupKey]) -> Array | None:
    """In the order of `keys`. None where the errors are independent."""
    if len(keys) < 2:
        return None
    groups = run.once(_groups)
    ids, totals = zip(*(groups[key] for key in keys), strict=True)
    months = run.warehouse.query(_MONTHS, groups=list(ids))
    rows = months.select(pl.col("group_id").replace_strict(ids, range(len(ids)))).to_series()
    failures, exposure = np.zeros((2, len(keys), months["month"].n_unique()))
    for values, name in ((failures, "failures"), (exposure, "exposure")):
        values[rows.to_numpy().astype(int), months["month"].to_numpy()] = months[name].to_numpy()
    shared, row_of = np.zeros((len(keys), len(keys))), {key: row for row, key in enumerate(keys)}
    for part, (subsystem, component) in enumerate(keys):
        if component is not None and (whole := row_of.get((subsystem, None))) is not None:
            shared[part, whole] = shared[whole, part] = totals[part] / max(totals[whole], 1)
    fitted = run.once(load_fitted_models)
    has_trend = np.array([bool(fitted[key].ages) and not fitted[key].current for key in keys])
    correlations = rate_correlations(failures, exposure, shared, has_trend)
    return correlations if np.triu(correlations, 1).any() else None


def _groups(run: Run) -> dict[GroupKey, tuple[int, int]]:
    rows = run.warehouse.query(_GROUPS).rows()
    return {(subsystem, component): (id_, count) for subsystem, component, id_, count in rows}
