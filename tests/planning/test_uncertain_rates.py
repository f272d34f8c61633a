"""Allocation at the current rate, and what its uncertainty does to the plan."""

from dataclasses import replace
from datetime import datetime, timedelta
from itertools import product

import numpy as np
import pytest

from railrel.planning.allocation import allocate
from railrel.planning.problem import Alternative, Limits, Problem
from railrel.planning.uncertain_rates import Extremes, sensitivity
from railrel.steps.planning.allocation import STAGE
from tests.pipeline_runs import build_tables
from tests.planning.projects import notes_of, with_settings


def scaled(one, factor):
    return replace(one, failure_rate=factor * one.failure_rate, delay=factor * one.delay)


@pytest.mark.parametrize("seed", range(12))
def test_a_plan_is_firm_just_if_it_is_best_at_every_corner(seed):
    random = np.random.default_rng(seed)
    kept = [Alternative(name, None, "keep", 1e-3, 0, random.uniform(1, 9)) for name in "abc"]
    new = [Alternative(name, None, "new", 1e-4, 1, random.uniform(0, 1)) for name in "abc"]
    bounds = {one: Extremes(scaled(one, 0.8), scaled(one, 1.25)) for one in kept}
    problem = Problem((*kept, *new), limits=Limits(budget=1))
    plan = allocate(problem)
    found = sensitivity(problem, plan, bounds)
    # The budget buys one replacement: that which saves most.
    renewed = {
        np.argmax([old.delay - offer.delay for old, offer in zip(corner, new, strict=True)])
        for corner in product(*bounds.values())
    }
    assert found.is_firm == (len(renewed) == 1)
    assert found.worst.failure_rate == pytest.approx(2 * 1.25e-3 + 1e-4)
    assert found.best.failure_rate == pytest.approx(2 * 0.8e-3 + 1e-4)


@pytest.mark.parametrize(
    ("cap", "words"), [(1.1e-3, "could change, to a: new"), (0.9e-3, "a: keep")]
)
def test_a_limit_that_the_bounds_straddle_unsettles_the_plan(cap, words):
    keep, new = (
        Alternative("a", None, "keep", 1e-3, 0, 1),
        Alternative("a", None, "new", 1e-4, 1, 1),
    )
    problem = Problem((keep, new), "cost", Limits(failure_rate=cap))
    bounds = {keep: Extremes(scaled(keep, 0.8), scaled(keep, 1.25))}
    assert words in sensitivity(problem, allocate(problem), bounds).verdict


def test_what_is_kept_fails_at_its_current_rate_unless_the_model_is_asked_for(tmp_path):
    # A failure every 4 days for three years, and then one every day.
    days = [*range(0, 1096, 4), *range(1096, 1461)]
    rows = "".join(f"{datetime(2021, 1, 1, 8) + timedelta(day)},6\n" for day in days)
    (tmp_path / "log.csv").write_text(f"failed_at,delay_minutes\n{rows}")
    (tmp_path / "a.csv").write_text("subsystem,alternative,mtbf,cost,delay\nall,keep,,0,\n")
    (tmp_path / "project.yaml").write_text("sources: log.csv\nallocation: {alternatives: a.csv}\n")
    run = build_tables(tmp_path, "allocation_plans")
    group = run.warehouse.query("from reliability_parameters").row(0, named=True)
    assert group["current_mtbf"] == pytest.approx(24, rel=0.1)
    for basis, prefix in (("current", "current_"), ("model", "")):
        run = with_settings(run, f"allocation: {{alternatives: a.csv}}\nrate_basis: {basis}\n")
        STAGE.build(run := replace(run, _shared={}))
        plan = run.warehouse.query("from allocation_plans where kind = 'chosen'").row(0, named=True)
        for name in ("mtbf", "mtbf_lower", "mtbf_upper"):
            assert plan[name] == pytest.approx(group[prefix + name])
        assert plan["delay_upper"] == pytest.approx(876 / plan["mtbf_lower"])
        assert run.warehouse.value("select rate_basis from allocation_alternatives") == basis
        assert ("its current rate" in notes_of(run)) == (basis == "current")
