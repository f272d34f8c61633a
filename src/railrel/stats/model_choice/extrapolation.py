"""Mean lives that lie far past the data, and the reliability that the data do support."""

from dataclasses import dataclass

import numpy as np
from scipy import special

from railrel.families import MODELS
from railrel.stats.batches import blanked
from railrel.stats.estimation.fit import Bounded, Fit
from railrel.stats.histories import Flags, Floats, Histories
from railrel.stats.layout import Layout
from railrel.stats.model_choice.bounds import Estimates, Figures
from railrel.stats.model_choice.choice import CONSTANT_RATES, EXPONENTIAL, SHAPED_LIVES, Choice

FAR_PAST = 5
"""Times the longest life observed. Four fifths of such a mean come from ages never seen."""


@dataclass(frozen=True)
class Extrapolation:
    longest_life: Floats
    """NaN for a Poisson process, whose MTBF is 1 / a rate that was observed, and no mean life."""
    is_mean_far: Flags
    is_b10_past: Flags
    reliability: Bounded
    """Over the longest life, where the mean is far past it."""


def extrapolation(
    histories: Histories,
    layout: Layout,
    fits: dict[str, Fit],
    own_bounds: dict[str, Figures],
    choice: Choice,
    estimates: Estimates,
    confidence: float,
) -> Extrapolation:
    # No gap between two failures is longer than the window that holds it.
    longest_window = layout.windows.max(histories.window_end - histories.window_start)
    longest = np.where(np.isin(choice.model, SHAPED_LIVES), longest_window, np.nan)
    longest = np.where(histories.is_repairable, longest, layout.end_age)
    mtbf = estimates.mtbf
    is_far = np.where(np.isnan(mtbf.estimate), mtbf.lower, mtbf.estimate) > FAR_PAST * longest

    # The hazard gathered over the longest life, with bounds that cover the rivals as the MTBF's do.
    own = estimates.unwidened_mtbf
    hazard = np.stack([longest / own.estimate, longest / own.upper, longest / own.lower])
    hazard[:, ~(np.isin(choice.model, CONSTANT_RATES) | estimates.uses_prior)] = np.nan
    dispersion = estimates.dispersion
    score = -special.stdtrit(dispersion.degrees_of_freedom, (1 - confidence) / 2)
    for position in (EXPONENTIAL, *SHAPED_LIVES):
        is_selected, model = choice.model == position, MODELS[position]
        is_wanted = choice.is_rival[position] | (is_selected & (position != EXPONENTIAL))
        groups = np.flatnonzero(is_far & is_wanted & ~estimates.uses_prior)
        if position == EXPONENTIAL:
            rate = own_bounds[model]["rate"]
            found = Bounded(*((part * longest)[groups] for part in vars(rate).values()))
        else:
            reach = (score * np.sqrt(dispersion.ratio))[groups]
            found = _gathered(fits[model].take(groups), longest[groups], reach)
        hazard[0, groups] = np.where(is_selected[groups], found.estimate, hazard[0, groups])
        hazard[1, groups] = np.fmin(hazard[1, groups], found.lower)
        hazard[2, groups] = np.fmax(hazard[2, groups], found.upper)
    reliability = blanked(Bounded(*np.exp(-hazard[[0, 2, 1]])), ~is_far)
    return Extrapolation(longest, is_far, estimates.b10.estimate > longest, reliability)


def _gathered(fit: Fit, age: Floats, score: Floats) -> Bounded:
    return fit.wald(lambda model: model.hazard_over(0.0, age), score)
