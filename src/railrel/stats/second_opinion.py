"""A bounded sample of the fits, made again by the `reliability` package."""

import warnings
from collections.abc import Iterator
from contextlib import redirect_stdout
from dataclasses import dataclass
from io import StringIO
from itertools import islice

import numpy as np

from railrel import side_process
from railrel.families.constant_rate import Exponential
from railrel.families.normal import Lognormal
from railrel.families.weibull import Weibull
from railrel.stats.analysis import Analysis
from railrel.stats.batches import take_groups
from railrel.stats.estimation.distributions import fit_distributions, lifetime_sample
from railrel.stats.estimation.samples import Rows, Sample
from railrel.stats.gaps import gaps_of
from railrel.stats.histories import AnyHistories, Floats
from railrel.stats.layout import layout_of
from railrel.stats.segments import Segments

MOST_GROUPS = 3
_MOST_TRIED = 50
_MOST_TIMES = 2_000
_PART_TIMES = 200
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


def refit_sample(histories: AnyHistories, analysis: Analysis, seed: int) -> list[Refit]:
    """The package is sound for the Weibull and lognormal, without late entry or zero times.

    Where it cannot be given a group's times whole, both of us fit a random part of them.
    """
    random, refits = np.random.default_rng(seed), []
    for group, whole in islice(_samples(histories, analysis, random), MOST_GROUPS):
        if _is_plain(whole):
            sample, fits, position = whole, analysis.fits, group
        else:
            sample = _plain_part(whole, random)
            fits, position = fit_distributions(sample).fits, 0
        refits += [
            Refit(group, model, float(fits[model].log_likelihood[position]), theirs)
            for model, theirs in side_process.call(
                _their_log_likelihoods, _one_by_one(sample.failed), _one_by_one(sample.survived)
            )
        ]
    return refits


def _samples(
    histories: AnyHistories, analysis: Analysis, random: np.random.Generator
) -> Iterator[tuple[int, Sample]]:
    """At random, but first the groups whose figures rest on a fitted distribution."""
    groups = random.permutation(
        np.flatnonzero(analysis.fits[Exponential.name].failures >= _FEWEST_DISTINCT)
    )
    is_used = np.isin(analysis.model[groups], (Weibull.name, Lognormal.name))
    for group in groups[np.argsort(~is_used, kind="stable")][:_MOST_TRIED]:
        part = take_groups(histories, np.array([group]))
        sample = lifetime_sample(part, layout_of(part), gaps_of(part))
        if _has_spread(sample.failed.value):
            yield int(group), sample


def _has_spread(times: Floats) -> bool:
    return len(np.unique(times.astype(np.float32))) >= _FEWEST_DISTINCT


def _is_plain(sample: Sample) -> bool:
    weights = np.append(sample.failed.weight, sample.survived.weight)
    is_counted = np.all((weights > 0) & (weights == np.round(weights)))
    return bool(is_counted and weights.sum() <= _MOST_TIMES and not len(sample.failed_before.value))


def _plain_part(sample: Sample, random: np.random.Generator) -> Sample:
    def some(rows: Rows) -> Rows:
        values = random.permutation(rows.value[rows.weight > 0])[:_PART_TIMES]
        return Rows(Segments(np.array([len(values)])), values, np.ones(len(values)))

    return Sample(some(sample.failed), some(sample.survived), Rows.one_each(*np.zeros((2, 1))))


def _one_by_one(rows: Rows) -> Floats:
    return np.repeat(rows.value, rows.weight.astype(np.int64))


def _their_log_likelihoods(failed: Floats, censored: Floats) -> list[tuple[str, float]]:
    if not _has_spread(failed):
        return []
    from reliability.Fitters import Fit_Lognormal_2P, Fit_Weibull_2P

    likelihoods = []
    for model, fitter in ((Weibull.name, Fit_Weibull_2P), (Lognormal.name, Fit_Lognormal_2P)):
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
            likelihoods.append((model, float(found)))
    return likelihoods
