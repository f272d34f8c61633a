"""A bounded sample of the fits, made again by the `reliability` package."""

import warnings
from collections.abc import Iterator
from contextlib import redirect_stdout
from dataclasses import dataclass
from io import StringIO
from itertools import islice

import numpy as np

from railrel.stats.analysis import Analysis
from railrel.stats.batches import take_groups
from railrel.stats.distributions import lifetime_sample
from railrel.stats.gaps import gaps_of
from railrel.stats.histories import Floats, Histories
from railrel.stats.layout import layout_of
from railrel.stats.samples import Rows

MOST_GROUPS = 3
_MOST_TRIED = 50
_MOST_TIMES = 2_000
_FEWEST_DISTINCT = 3
_ROUNDING = 1e-6


@dataclass(frozen=True)
class Refit:
    group: int
    model: str
    ours: float
    """Log-likelihoods; NaN where we found no estimate."""
    theirs: float

    @property
    def is_better(self) -> bool:
        return not self.theirs <= self.ours + _ROUNDING * (1 + abs(self.ours))


def refit_sample(histories: Histories, analysis: Analysis, seed: int) -> list[Refit]:
    """The package is sound for the Weibull and lognormal, without late entry or zero times."""
    return [
        Refit(group, model, float(analysis.fits[model].log_likelihood[group]), theirs)
        for group, failed, censored in islice(
            _plain_samples(histories, analysis, seed), MOST_GROUPS
        )
        for model, theirs in _their_log_likelihoods(failed, censored)
    ]


def _plain_samples(
    histories: Histories, analysis: Analysis, seed: int
) -> Iterator[tuple[int, Floats, Floats]]:
    """At random, but first the groups whose figures rest on a fitted distribution."""
    known = analysis.fits["exponential"].failures
    groups = np.flatnonzero((known >= _FEWEST_DISTINCT) & (analysis.failures <= _MOST_TIMES))
    groups = np.random.default_rng(seed).permutation(groups)
    is_used = np.isin(analysis.model[groups], ("weibull", "lognormal"))
    for group in groups[np.argsort(~is_used, kind="stable")][:_MOST_TRIED]:
        part = take_groups(histories, np.array([group]))
        if part.window_count.sum() > _MOST_TIMES:
            continue
        sample = lifetime_sample(part, layout_of(part), gaps_of(part))
        is_plain = not len(sample.failed_before.value) and (sample.survived.weight > 0).all()
        has_spread = len(np.unique(sample.failed.value.astype(np.float32))) >= _FEWEST_DISTINCT
        if is_plain and has_spread:
            yield int(group), _one_by_one(sample.failed), _one_by_one(sample.survived)


def _one_by_one(rows: Rows) -> Floats:
    return np.repeat(rows.value, np.round(rows.weight).astype(np.int64))


def _their_log_likelihoods(failed: Floats, censored: Floats) -> Iterator[tuple[str, float]]:
    from reliability.Fitters import Fit_Lognormal_2P, Fit_Weibull_2P

    for model, fitter in (("weibull", Fit_Weibull_2P), ("lognormal", Fit_Lognormal_2P)):
        with warnings.catch_warnings(action="ignore"), redirect_stdout(StringIO()):
            try:
                found = fitter(
                    failures=failed,
                    right_censored=censored if len(censored) else None,
                    show_probability_plot=False,
                    print_results=False,
                ).loglik
            except (ValueError, ArithmeticError, np.linalg.LinAlgError):
                # Its failure to fit is no evidence against ours.
                continue
        if np.isfinite(found):
            yield model, float(found)
