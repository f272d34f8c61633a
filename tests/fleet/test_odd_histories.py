"""Whatever the histories, results are finite or missing, ordered, and come without warnings."""

from dataclasses import replace

import numpy as np
import polars as pl
import polars.selectors as cs
import pytest

from benchmarks.forecasts import log_of, refit
from benchmarks.simulated_fleets import histories_of
from railrel.families import MODELS, names_where
from railrel.stats.analysis import Override
from railrel.stats.fleet.fitted_curves import with_fitted_failures, with_fitted_survival
from railrel.stats.fleet.forecast import backtest, forecast
from railrel.stats.fleet.subsets import age_span
from railrel.stats.fleet.summary import summarise_fleets

GROUPS = 120


def odd_histories(generator):
    """Empty groups, windows of no length, ties, late entry and extreme units, in all layouts."""
    layout = generator.integers(0, 3, GROUPS)
    sizes = generator.choice([0, 1, 2, 7, 30], GROUPS)
    sizes[-1] = 1
    group = np.repeat(np.arange(GROUPS), sizes)
    unit = generator.choice([1e-6, 1, 24, 1e7], GROUPS)[group]
    start = generator.integers(0, 9, len(group)) * (generator.random(GROUPS) < 0.4)[group]
    length = generator.integers(0, generator.choice([2, 5, 900], GROUPS)[group])
    is_life = layout[group] == 2
    counts = generator.poisson(generator.choice([0, 0.5, 3, 20], GROUPS)[group]) * (length > 0)
    counts = np.where(is_life, counts > 0, counts)
    window = np.repeat(np.arange(len(group)), counts)
    share = (
        generator.random(len(window)) ** generator.choice([0.02, 0.5, 1, 9], GROUPS)[group[window]]
    )
    age = start[window] + np.where(is_life[window], 1, share) * length[window]
    age = np.where(group[window] % 2, np.ceil(age), age)
    other = np.flatnonzero((group % 5 == 0) & ~is_life & (length > 0))
    oldest = np.zeros(GROUPS)
    np.maximum.at(oldest, group, (start + length) * unit)
    return histories_of(
        group,
        start * unit,
        (start + length) * unit,
        window,
        age * unit[window],
        is_repairable=layout < 2,
        is_calendar_clock=layout == 0,
        window_starts_new=(start == 0) & (layout[group] > 0),
        window_count=np.where(is_life | (counts == 0), generator.choice([1.0, 1e4], len(group)), 1),
        window_ends_at_failure=is_life & (counts > 0),
        unassigned_group=group[other],
        unassigned_age=0.9 * oldest[group[other]],
    )


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("seed", range(2))
def test_odd_histories(seed):
    generator = np.random.default_rng(seed)
    histories = odd_histories(generator)
    overrides = {
        group: Override(generator.choice(MODELS if repairable else names_where(is_process=False)))
        for group, repairable in enumerate(histories.is_repairable)
        if generator.random() < 0.5
    }
    analysis, log = refit(histories, overrides=overrides), log_of(histories)
    found = summarise_fleets(histories, 0.95, seed)
    horizon = age_span(histories)[1] * generator.choice([1e-6, 0.25, 1e3], GROUPS)
    frames = [
        with_fitted_failures(
            found.cumulative_failures, found.unobserved_ages, histories, analysis, 0.95
        ),
        with_fitted_survival(found.survival_curves, histories, analysis),
        found.lag_pairs,
        found.worst_assets,
        found.repair_effects.drop("log_likelihood"),
        forecast(log, analysis, horizon, horizon),
        backtest(log, lambda part: refit(part, overrides=overrides), log.calendar.length / 4),
    ]
    for frame in frames:
        numbers = frame.select(cs.numeric()).fill_nan(None)
        for column in numbers:
            assert column.is_finite().all() and (column >= 0).all(), column.name
            if column.name.endswith("_lower"):
                assert (column <= numbers[column.name.replace("_lower", "_upper")]).all()
    assert frames[0].select("group_id", "age").is_unique().all()
    assert frames[1].select(pl.col("^.*survival.*$").fill_nan(None).max() <= 1).to_numpy().all()


def test_a_run_in_which_nothing_was_observed():
    histories = histories_of([0], 0, 0, [], [])
    per_window = {name: value[:0] for name, value in vars(histories).items() if "window_" in name}
    for each in (histories, replace(histories, **per_window)):
        found = summarise_fleets(each, 0.95, seed=1)
        assert (found.cumulative_failures.height, found.worst_assets.height) == (0, 0)
        assert "Fewer than" in found.repair_effects["reason"].item()
