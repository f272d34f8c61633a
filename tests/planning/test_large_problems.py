from dataclasses import replace
from itertools import groupby

import numpy as np
import pytest

from benchmarks.allocation import simulated_alternatives
from railrel.planning import exact_search
from railrel.planning.allocation import allocate
from railrel.planning.optimum import OutOfTimeError
from railrel.planning.problem import Limits, Problem
from railrel.planning.trade_offs import trade_offs


def whole_cost_problem(components, objective="mtbf"):
    alternatives = simulated_alternatives(1, components, rate_scale=1e-9)
    alternatives = tuple(replace(a, cost=round(a.cost)) for a in alternatives)
    budget = sum(a.cost for a in alternatives) // 11
    return Problem(alternatives, objective, Limits(budget=budget))


def least_rate_by_table(problem):
    """The textbook dynamic program over whole costs."""
    least = np.zeros(problem.limits.budget + 1)
    for _, member in groupby(problem.alternatives, key=lambda a: a.component):
        shifted = [np.append(np.full(a.cost, np.inf), least + a.failure_rate) for a in member]
        least = np.min([row[: len(least)] for row in shifted], axis=0)
    return least[-1]


def test_200_components_with_rates_near_1e_9_reach_the_true_optimum():
    problem = whole_cost_problem(200)
    plan = allocate(problem)
    assert plan.is_optimal
    assert plan.cost <= problem.limits.budget
    assert plan.failure_rate == pytest.approx(least_rate_by_table(problem), rel=1e-13, abs=0)


def test_one_large_rate_does_not_hide_the_small_ones():
    problem = whole_cost_problem(60)
    first = problem.alternatives[0]
    # The budget cannot buy the cure, so the large rate stays in the sum.
    poor = replace(first, component="poor", cost=0, failure_rate=1e-2)
    cure = replace(poor, name="cure", cost=problem.limits.budget - 1, failure_rate=1e-9)
    plan = allocate(replace(problem, alternatives=(*problem.alternatives, poor, cure)))
    small = sum(choice.failure_rate for choice in plan.choices if choice != poor)
    assert small == pytest.approx(least_rate_by_table(problem), rel=1e-9, abs=0)


def test_where_every_plan_ties_the_cheapest_wins():
    problem = whole_cost_problem(60, "delay")
    plan = allocate(
        replace(problem, alternatives=tuple(replace(a, delay=0) for a in problem.alternatives))
    )
    members = groupby(problem.alternatives, key=lambda a: a.component)
    best = [min((a.cost, a.failure_rate) for a in member) for _, member in members]
    assert (plan.cost, plan.failure_rate) == pytest.approx(np.sum(best, axis=0), rel=1e-13, abs=0)


def test_an_early_stop_gives_an_allowed_plan_and_a_true_gap(monkeypatch):
    monkeypatch.setattr(exact_search, "_MOST_CELLS", 0)
    problem = replace(whole_cost_problem(60), time_limit_seconds=0)
    plan = allocate(problem)
    assert plan.cost <= problem.limits.budget
    assert not plan.is_optimal
    least = least_rate_by_table(problem)
    assert 0.99 * least < plan.failure_rate * (1 - plan.gap) <= least < plan.failure_rate


def test_an_early_stop_without_a_plan_is_not_called_infeasible(monkeypatch):
    monkeypatch.setattr(exact_search, "_MOST_CELLS", 0)
    problem = whole_cost_problem(60)
    limits = replace(problem.limits, failure_rate=1.01 * least_rate_by_table(problem))
    with pytest.raises(OutOfTimeError, match="no proof"):
        allocate(replace(problem, limits=limits, time_limit_seconds=0))


def test_a_vast_front_falls_back_on_the_sweep():
    problem = whole_cost_problem(20)
    result = trade_offs(problem, budgets=[0, problem.limits.budget])
    assert not result.is_front_whole
    assert [point.plan is None for point in result.sweep] == [True, False, True, False]
    rate = min(plan.failure_rate for plan in result.front)
    assert rate == pytest.approx(least_rate_by_table(problem), rel=1e-13, abs=0)
