"""Thousands of tiny, tied and empty groups: a stated reason, never a NaN or a failed run."""

from dataclasses import replace

import numpy as np
import polars as pl
import pytest

from benchmarks.simulated_fleets import histories_of, life_table
from railrel.families import MODELS, names_where
from railrel.stats.analysis import Options, Override, analyse
from railrel.stats.batches import take_groups
from railrel.steps.fits.fitting import tables

GROUPS = 800


def odd_assets(random):
    """Few distinct ages, so that failures tie and fall on the ends of their windows."""
    group = np.repeat(np.arange(GROUPS), random.integers(1, 4, GROUPS))
    unit = random.choice([1e-6, 1, 1e7], GROUPS)
    start = random.choice([0, 0, 0, 2, 1000], len(group))
    length = random.choice([0, 1, 3, 50], len(group))
    window = np.repeat(np.arange(len(group)), random.choice([0, 0, 1, 2, 5, 12], len(group)))
    share = random.random(len(window)) ** random.choice([0, 0.05, 1, 1, 20], GROUPS)[group][window]
    ages = start[window] + np.round(share * length[window])
    histories = histories_of(
        group,
        start * unit[group],
        (start + length) * unit[group],
        window,
        ages * unit[group][window],
    )
    last = np.full(len(group), -1.0)
    np.maximum.at(last, histories.failure_window, histories.failure_age)
    unassigned = np.sort(random.integers(GROUPS, size=GROUPS // 5))
    return replace(
        histories,
        resolution=unit * random.integers(2, size=GROUPS),
        window_ends_at_failure=(last == histories.window_end) & (random.random(len(group)) < 0.5),
        unassigned_group=unassigned,
        unassigned_age=np.full(len(unassigned), np.nan),
    )


def odd_lives(random):
    group = np.repeat(np.arange(GROUPS), random.integers(1, 7, GROUPS))
    lifetime = random.choice([0, 1e-6, 5, 5, 5, 5.000001, 6, 1e9], len(group))
    count = random.choice([1, 1, 3, 100_000], len(group))
    entry = lifetime * random.choice([0, 0, 0, 0.5, 0.999], len(group))
    return life_table(group, lifetime, random.random(len(group)) < 0.6, count, entry)


def tables_of(analysis):
    return [
        tables.reliability_parameters(analysis, Options()),
        tables.trend_tests(analysis, Options()),
        tables.model_fits(analysis),
        tables.model_parameters(analysis),
    ]


@pytest.fixture(
    scope="module", params=[(odd_assets, MODELS), (odd_lives, names_where(is_process=False))]
)
def odd(request):
    make, models = request.param
    random = np.random.default_rng(1)
    histories = make(random)
    overrides = {group: Override(str(random.choice(models))) for group in range(0, GROUPS, 3)}
    overrides |= dict.fromkeys(range(1, GROUPS, 12), Override(prior_mtbf=10))
    return histories, overrides, tables_of(analyse(histories, overrides=overrides))


def test_every_figure_is_finite_or_null_and_within_its_bounds(odd):
    for table in odd[2]:
        assert all(column.is_finite().all() for column in table.select(pl.col(pl.Float64)))
        triples = [(name, f"{name}_lower", f"{name}_upper") for name in ("mtbf", "b10")]
        triples += [("estimate", f"{p}lower", f"{p}upper") for p in ("", "likelihood_ratio_")]
        for name, lower, upper in triples:
            if name in table.columns:
                outside = (pl.col(name) < pl.col(lower)) | (pl.col(name) > pl.col(upper))
                assert table.filter(outside).to_dicts() == []


def test_whatever_is_missing_has_a_reason(odd):
    results, tests, fits, _ = odd[2]
    assert results["reason"].str.contains(r"^[A-Z].*\.$").all()
    assert not results["reason"].str.contains(r"\b(nan|inf)\b|  ").any()
    assert set(results.filter(pl.col("mtbf").is_null())["decision"]) == {
        "no_exposure",
        "no_failures",
    }
    assert (results["mtbf"].drop_nulls() > 0).all()
    unbounded = results.filter(pl.col("mtbf") > 0, pl.col("mtbf_upper").is_null())
    assert set(unbounded["reason"].str.contains("too thin to bound")) == {True}
    assert tests.filter(pl.col("p_value").is_null() != pl.col("note").is_not_null()).is_empty()
    selected = fits.filter("is_selected")["group_id"].to_list()
    assert selected == results.filter(pl.col("exposure") > 0)["group_id"].to_list()


def test_a_group_owes_nothing_to_its_neighbours(odd):
    histories, overrides, together = odd
    groups = np.arange(GROUPS)[:150][::-1]
    moved = {place: overrides[group] for place, group in enumerate(groups) if group in overrides}
    apart = tables_of(analyse(take_groups(histories, groups), overrides=moved, batch_rows=2000))
    for whole, part in zip(together, apart, strict=True):
        part = part.with_columns(group=149 - pl.col("group_id"))
        part = part.sort("group", maintain_order=True).drop("group", "group_id")
        assert part.equals(whole.filter(pl.col("group_id") < 150).drop("group_id"))


def test_no_groups_give_empty_tables(odd):
    nothing = analyse(take_groups(odd[0], np.zeros(0, int)))
    assert [table.height for table in tables_of(nothing)] == [0, 0, 0, 0]
