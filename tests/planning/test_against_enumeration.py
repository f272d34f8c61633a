import random
from dataclasses import replace

import pytest

from railrel.planning import exact_search
from railrel.planning.allocation import InfeasibleError, allocate
from railrel.planning.trade_offs import trade_offs
from tests.planning.enumeration import FIGURES, goals, keeps, random_problem, totals_of


def check_against(problem, plans):
    allowed = [totals for totals in plans if keeps(totals, problem.limits)]
    if not allowed:
        with pytest.raises(InfeasibleError) as refusal:
            allocate(problem)
        costs = [float(t.cost) for t in plans if keeps(t, replace(problem.limits, budget=None))]
        least = pytest.approx(min(costs), rel=1e-14, abs=0) if costs else None
        assert refusal.value.least_budget == least
        return
    plan = allocate(problem)
    found = totals_of(plan.choices, problem)
    assert plan.is_optimal
    assert keeps(found, problem.limits)
    assert (plan.cost, plan.delay, plan.failure_rate) == pytest.approx(found[:3], rel=1e-14, abs=0)
    # Every goal counts, so this also checks how ties are broken.
    best = min(goals(totals, problem) for totals in allowed)
    for goal, least in zip(goals(found, problem), best, strict=True):
        if goal != pytest.approx(least, rel=1e-14, abs=0):
            assert goal < least  # possible only after an earlier goal that is equal up to rounding
            break


@pytest.mark.parametrize("kind", FIGURES)
def test_the_plan_or_the_least_budget_is_that_of_enumeration(kind):
    for seed in range(14):
        check_against(*random_problem(random.Random(seed), kind))


@pytest.mark.parametrize("kind", ["ordinary", "tiny rates", "ties"])
def test_highs_alone_agrees_where_the_exact_search_gives_up(kind, monkeypatch):
    monkeypatch.setattr(exact_search, "_MOST_CELLS", 0)
    for seed in range(6):
        problem, plans = random_problem(random.Random(seed), kind)
        limits = problem.limits
        budget = limits.budget and limits.budget * 1.001
        check_against(replace(problem, limits=type(limits)(budget=budget)), plans)


def test_the_order_of_the_rows_never_decides_a_tie():
    for seed in range(15):
        rng = random.Random(seed)
        problem, _ = random_problem(rng, "ties")
        problem = replace(problem, limits=type(problem.limits)(budget=2.0))
        shuffled = rng.sample(problem.alternatives, len(problem.alternatives))
        assert allocate(replace(problem, alternatives=tuple(shuffled))) == allocate(problem)


@pytest.mark.parametrize("kind", ["ordinary", "ties", "tiny rates"])
def test_the_front_is_that_of_enumeration(kind):
    for seed in range(12):
        problem, plans = random_problem(random.Random(seed), kind)
        points = {t[:3] for t in plans if keeps(t, replace(problem.limits, budget=None))}
        unbeaten = {
            point
            for point in points
            if not any(
                other != point and all(map(lambda a, b: a <= b, other, point)) for other in points
            )
        }
        front = trade_offs(problem, budgets=[0]).front
        assert sorted(totals_of(plan.choices, problem)[:3] for plan in front) == sorted(unbeaten)


@pytest.mark.parametrize("kind", ["ordinary", "ties", "tiny rates"])
def test_the_sweep_read_off_the_front_is_the_solvers(kind, monkeypatch):
    def swept(problem, budgets):
        plans = [point.plan for point in trade_offs(problem, budgets).sweep]
        return [total for p in plans if p for total in (p.cost, p.delay, p.failure_rate)]

    for seed in range(4):
        problem, plans = random_problem(random.Random(seed), kind)
        budgets = [float(totals.cost) for totals in random.Random(seed).choices(plans, k=2)]
        read_off = swept(problem, budgets)
        with monkeypatch.context() as patch:
            patch.setattr("railrel.planning.trade_offs.MOST_FRONT_PLANS", 0)
            assert swept(problem, budgets) == pytest.approx(read_off, rel=1e-13, abs=0)


def test_the_search_agrees_when_it_has_too_many_selections_to_compare_in_pairs(monkeypatch):
    monkeypatch.setattr(exact_search, "_MOST_COMPARED_IN_PAIRS", 0)
    for seed in range(15):
        check_against(*random_problem(random.Random(seed), ["ties", "near ties"][seed % 2]))
