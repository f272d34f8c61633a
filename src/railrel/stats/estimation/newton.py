"""Newton's method on every group's likelihood at once."""

import numpy as np

from railrel.stats.estimation.likelihoods import Likelihood
from railrel.stats.histories import Flags, Floats

_MOST_STEPS = 80
_SETTLED = 1e-6
_LONGEST_STEP = 2.0
_ROUNDING = 1e-11


def maximise(likelihood: Likelihood, start: Floats, wanted: Flags) -> tuple[Floats, Floats]:
    """The maximising theta and the terms there; NaN where there is no finite maximum.

    A group is left alone once it has settled, so its result does not depend on the others.
    It settles when the step is small, not the gain: a likelihood that only creeps up towards
    infinity has no estimate.
    """
    solution = np.full(start.shape, np.nan)
    solution_terms = np.full((6, start.shape[1]), np.nan)
    groups = np.flatnonzero(wanted & np.isfinite(start).all(axis=0))
    if len(groups) < len(wanted):
        likelihood = likelihood.take(groups)
    theta = start[:, groups]
    terms = likelihood(theta, derivatives=True)
    damping = np.ones(len(groups))
    for _ in range(_MOST_STEPS):
        step, is_concave = _ascent(theta, terms)
        is_settled = is_concave & (np.abs(step).max(axis=0) < _SETTLED)
        solution[:, groups[is_settled]] = (theta + step)[:, is_settled]
        solution_terms[:, groups[is_settled]] = terms[:, is_settled]
        going = np.flatnonzero(~is_settled & np.isfinite(step).all(axis=0) & (damping > 1e-9))
        if not len(going):
            break
        if len(going) < len(groups):
            likelihood, groups, damping = likelihood.take(going), groups[going], damping[going]
            theta, terms, step = theta[:, going], terms[:, going], step[:, going]
        trial = theta + damping * step
        trial_terms = likelihood(trial, derivatives=True)
        slack = _ROUNDING * (np.abs(terms[0]) + np.abs(likelihood.constant) + np.abs(terms[3]))
        is_better = np.isfinite(trial_terms).all(axis=0) & (trial_terms[0] >= terms[0] - slack)
        theta = np.where(is_better, trial, theta)
        terms = np.where(is_better, trial_terms, terms)
        damping = np.where(is_better, np.minimum(4 * damping, 1.0), damping / 4)
    return solution, solution_terms


def _ascent(theta: Floats, terms: Floats) -> tuple[Floats, Flags]:
    """Newton's step, turned uphill where the likelihood is not concave, and kept short."""
    slope_0, slope_1 = terms[1:3]
    curve_00, curve_01, curve_11 = -terms[3:]
    least = (curve_00 + curve_11) / 2 - np.hypot((curve_00 - curve_11) / 2, curve_01)
    is_concave = least > 0
    shift = np.where(is_concave, 0.0, 1e-9 - 2 * least)
    curve_00, curve_11 = curve_00 + shift, curve_11 + shift
    step = np.stack(
        [curve_11 * slope_0 - curve_01 * slope_1, curve_00 * slope_1 - curve_01 * slope_0]
    ) / (curve_00 * curve_11 - curve_01**2)
    excess = (np.abs(step) / (_LONGEST_STEP + np.abs(theta) / 2)).max(axis=0)
    return step / np.maximum(excess, 1.0), is_concave
