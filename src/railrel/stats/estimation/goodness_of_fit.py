"""Goodness of fit of the life distributions, with p-values that allow for the fitting.

The time axis is cut into cells with equal numbers of failures, and each cell's count is set
beside the hazard that the fitted model accumulates over the time at risk in it. That holds under
censoring and late entry. The part of the residuals that the parameters could have absorbed is
projected out, which leaves a chi-square (Dzhaparidze and Nikulin's statistic).
"""

from dataclasses import dataclass

import numpy as np
from scipy import special

from railrel.families.constant_rate import Exponential
from railrel.stats.estimation.distributions import DistributionFits
from railrel.stats.estimation.likelihoods import Likelihood
from railrel.stats.estimation.samples import Rows, Sample
from railrel.stats.histories import Flags, Floats
from railrel.stats.segments import Segments

_FEWEST_IN_A_CELL = 4
_MOST_CELLS = 12
_NUDGE = 1e-3
_MATERIAL_DEPARTURE = 0.05
"""In a huge sample every model is rejected. A hazard this close, on average, is no misfit."""


@dataclass(frozen=True)
class Goodness:
    p_value: Floats
    is_material: Flags

    def is_poor(self, level: float) -> Flags:
        return (self.p_value < level) & self.is_material


@dataclass(frozen=True)
class _Cells:
    by_group: Segments
    observed: Floats
    upper_edges: Rows
    """The last cell's is never used, as nothing outlives it."""
    at_risk_after: Floats
    exits: Rows
    """All rows in order of time; entries have negative weights."""
    exits_by_cell: Segments

    def expected(self, at_exits: Floats, at_edges: Floats) -> Floats:
        """From the cumulative hazard at each exit and upper edge."""
        carried = at_edges * self.at_risk_after
        carried[self.by_group.last_rows] = 0
        return self.exits_by_cell.sum(at_exits * self.exits.weight) + np.diff(carried, prepend=0)


def goodness_of_distributions(fitted: DistributionFits) -> dict[str, Goodness]:
    cells = _cut_into_cells(fitted.sample)
    rate = cells.by_group.spread(fitted.fits[Exponential.name].parameters["rate"])
    expected = rate * cells.expected(cells.exits.value, cells.upper_edges.value)
    goodness = {Exponential.name: _chi_square(cells, expected, [expected])}
    for model, likelihood in fitted.likelihoods.items():
        if not (is_fitted := fitted.fits[model].is_fitted).any():
            goodness[model] = Goodness(np.full(len(is_fitted), np.nan), is_fitted)
            continue
        points = [_standardised(rows, likelihood) for rows in (cells.exits, cells.upper_edges)]
        expected, *nudged = (
            cells.expected(*(likelihood.cumulative_hazard(theta, rows) for rows in points))
            for theta in map(fitted.fits[model].theta_at, _NUDGE * np.eye(3)[:, 1:, None])
        )
        goodness[model] = _chi_square(cells, expected, [moved - expected for moved in nudged])
    return goodness


def _standardised(rows: Rows, likelihood: Likelihood) -> Rows:
    scaled = rows.mapped(np.log) if likelihood.family.is_fitted_on_log_time else rows
    return scaled.standardised(likelihood.centre, likelihood.spread)


def _chi_square(cells: _Cells, expected: Floats, slopes: list[Floats]) -> Goodness:
    by_group, observed = cells.by_group, cells.observed
    # With the count fixed, the hazard spent is a gamma variate, whose cube root is nearly normal.
    ratio = np.cbrt(expected / observed)
    residual = 3 * np.sqrt(observed) * (ratio - 1 + 1 / (9 * observed))
    # Relative slopes, as absolute ones carry the residuals' own noise and would absorb it.
    directions = [slope / expected * np.sqrt(observed) for slope in slopes]
    while directions:
        direction = directions.pop()
        unit = direction / by_group.spread(np.sqrt(by_group.sum(direction**2)))
        residual, *directions = (
            vector - unit * by_group.spread(by_group.sum(unit * vector))
            for vector in (residual, *directions)
        )
    statistic, freedom = by_group.sum(residual**2), by_group.sizes - len(slopes)
    return Goodness(
        np.where(freedom > 0, special.chdtrc(freedom, statistic), np.nan),
        statistic > _MATERIAL_DEPARTURE**2 * by_group.sum(observed),
    )


def _cut_into_cells(sample: Sample) -> _Cells:
    failed = _in_order(sample.failed.joined(sample.failed_before.mapped(lambda limit: limit / 2)))
    groups, time = failed.by_group, failed.value
    total = failed.total()
    wanted = np.clip(
        np.minimum(total // _FEWEST_IN_A_CELL, np.round(2 * total**0.4)), 1, _MOST_CELLS
    )

    # A cell ends at the last of a run of tied failures, once it has its share of them.
    is_run_end = np.append(time[1:] != time[:-1], True)[: len(time)]
    is_run_end[groups.last_rows] = True
    run_ends = np.flatnonzero(is_run_end)
    owner = groups.owners[run_ends]
    # Whole numbers, so that the running sum is exact whatever came before the group.
    counted = np.round(failed.weight * 1024).astype(np.int64)
    running = np.cumsum(counted)
    so_far = (running - groups.spread(np.append(0, running)[groups.starts]))[run_ends] / 1024
    shares = np.floor((so_far + 0.25) * wanted[owner] / total[owner])
    is_last = np.diff(owner, append=-1) != 0
    earlier_shares = np.where(np.roll(is_last, 1), 0, np.roll(shares, 1))
    has_room = total[owner] - so_far > _FEWEST_IN_A_CELL / 2
    ends = run_ends[is_last | ((shares > earlier_shares) & has_room)]

    by_group = Segments.of(groups.owners[ends], len(total))
    observed = Segments(np.diff(ends, prepend=-1)).sum(failed.weight)
    # Tied or condensed times stand for a stretch, which ends halfway to the next.
    is_stretch = groups.spread(groups.sum(~is_run_end | (failed.weight != 1)) > 0)[ends]
    following = time[np.minimum(ends + 1, len(time) - 1)]
    edge = np.where(is_stretch, (time[ends] + following) / 2, time[ends])
    # Times of 0 were put at half of their limit, and their stretch ends at the limit.
    limit = by_group.spread(sample.failed_before.by_group.min(sample.failed_before.value))
    edge = np.where(time[ends] < limit, np.minimum(edge, limit), edge)
    edge[by_group.last_rows] = time[ends][by_group.last_rows]

    survived = sample.survived.select(sample.survived.by_group.spread(total > 0))
    exits = _in_order(failed.joined(survived))
    exits_by_cell = _split_at(exits, by_group, edge)
    leaving = exits_by_cell.sum(exits.weight)
    at_risk_after = np.zeros(len(edge))
    for cells_left in range(1, _MOST_CELLS + 1):
        rows = by_group.last_rows[by_group.sizes[by_group.filled] > cells_left] - cells_left
        at_risk_after[rows] = at_risk_after[rows + 1] + leaving[rows + 1]
    edges = Rows(by_group, edge, np.ones(len(edge)))
    return _Cells(by_group, observed, edges, at_risk_after, exits, exits_by_cell)


def _keys(by_group: Segments, value: Floats) -> np.ndarray:
    """NumPy orders complex numbers by their real part, then by the imaginary."""
    return by_group.owners + 1j * value


def _in_order(rows: Rows) -> Rows:
    order = np.argsort(_keys(rows.by_group, rows.value), kind="stable")
    return Rows(rows.by_group, rows.value[order], rows.weight[order])


def _split_at(exits: Rows, cells: Segments, upper_edge: Floats) -> Segments:
    stops = np.searchsorted(_keys(exits.by_group, exits.value), _keys(cells, upper_edge), "right")
    stops[cells.last_rows] = exits.by_group.last_rows + 1
    return Segments(np.diff(stops, prepend=0))
