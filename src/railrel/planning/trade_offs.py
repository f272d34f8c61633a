"""What more money buys: the budget sweep, and the front of cost against delay and failure rate."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from railrel.planning.decisions import (
    COST,
    DELAY,
    RATE,
    Decision,
    decisions_of,
    plan_of,
    rounding_of,
)
from railrel.planning.dominance import undominated
from railrel.planning.exact_search import Trail, retrace
from railrel.planning.optimum import OutOfTimeError, best_among, best_plan, within_rate_caps
from railrel.planning.problem import Objective, Plan, Problem

SWEEP_POINTS = 11
MOST_FRONT_PLANS = 2_000
_MOST_CANDIDATES = 100_000
_TIME_SHARE = 0.25


@dataclass(frozen=True)
class SweepPoint:
    objective: Objective
    budget: float
    plan: Plan | None
    """None where no plan keeps the limits, or none was found in time."""
    delay_saved_per_cost: float | None = None
    """Since the last cheaper plan of the sweep; None unless this budget buys a dearer one."""
    mtbf_gained_per_cost: float | None = None


@dataclass(frozen=True)
class TradeOffs:
    sweep: list[SweepPoint]
    front: list[Plan]
    """Plans that no other beats in cost, delay and rate at once, the cheapest first."""
    is_front_whole: bool
    """If not, the front holds only the plans of the sweep."""


def trade_offs(problem: Problem, budgets: Sequence[float] = ()) -> TradeOffs:
    """The best plan at each budget, under the other limits. The default spans all plans."""
    decisions = decisions_of(problem)
    objectives: list[Objective] = ["delay", "mtbf"]
    if problem.objective == "combined":
        objectives.append("combined")
    whole = _whole_front(problem, decisions)
    sweep = [
        point
        for objective in objectives
        for point in _sweep(replace(problem, objective=objective), decisions, budgets, whole)
    ]
    plans = [point.plan for point in sweep if point.plan] if whole is None else whole
    return TradeOffs(sweep, _front_of(plans), whole is not None)


def _sweep(
    problem: Problem,
    decisions: Sequence[Decision],
    budgets: Sequence[float],
    whole_front: Sequence[Plan] | None,
) -> list[SweepPoint]:
    def best_for(budget: float | None, objective: Objective = problem.objective) -> Plan | None:
        limits = replace(problem.limits, budget=budget)
        seconds = problem.time_limit_seconds * _TIME_SHARE
        point = replace(problem, objective=objective, limits=limits, time_limit_seconds=seconds)
        if whole_front is not None:
            return _best_on_front(point, whole_front, rounding_of(decisions))
        try:
            return best_plan(point, decisions)
        except OutOfTimeError:
            return None

    if not budgets:
        cheapest, dearest = best_for(None, "cost"), best_for(None)
        if cheapest is None or dearest is None:
            return []
        budgets = np.linspace(cheapest.cost, dearest.cost, SWEEP_POINTS).tolist()
    points, last = [], None
    for budget in sorted(set(budgets)):
        plan = best_for(budget)
        gains: tuple[float, ...] = ()
        if plan and last and plan.cost > last.cost * (1 + rounding_of(decisions)):
            extra = plan.cost - last.cost
            gains = ((last.delay - plan.delay) / extra, (plan.mtbf - last.mtbf) / extra)
        points.append(SweepPoint(problem.objective, budget, plan, *gains))
        last = plan
    return points


def _best_on_front(problem: Problem, front: Sequence[Plan], rounding: float) -> Plan | None:
    """The front holds a best plan for every budget and objective, so no solver is needed."""
    budget = problem.limits.budget
    plans = [plan for plan in front if budget is None or plan.cost <= budget * (1 + rounding)]
    return best_among(plans, problem, rounding) if plans else None


def _front_of(plans: Sequence[Plan]) -> list[Plan]:
    if not plans:
        return []
    # Rounded, so that a plan does not stay on the front by the last bit of a sum.
    totals = np.array(
        [[float(f"{total:.14g}") for total in (p.cost, p.delay, p.failure_rate)] for p in plans]
    )
    return [plans[row] for row in sorted(undominated(totals), key=lambda row: tuple(totals[row]))]


def _whole_front(problem: Problem, decisions: Sequence[Decision]) -> list[Plan] | None:
    """The Pareto front, built one decision at a time. None if it grows too large."""
    limits, allowance = problem.limits, 1 + rounding_of(decisions)
    decisions = within_rate_caps(decisions, limits)
    in_series = np.add if problem.rules == "sound" else np.maximum
    totals: NDArray[np.float64] = np.zeros((1, 4))  # the last is the rate of the subsystem in hand
    trail: Trail = []
    for step, decision in enumerate(decisions):
        if len(totals) * len(decision.measures) > _MOST_CANDIDATES:
            return None
        parents, taken = np.indices((len(totals), len(decision.measures))).reshape(2, -1)
        totals, added = totals[parents], decision.measures[taken]
        totals[:, [COST, DELAY]] += added[:, [COST, DELAY]]
        totals[:, RATE:] = in_series(totals[:, RATE:], added[:, [RATE]])
        cap = limits.subsystem_failure_rates.get(decision.subsystem)
        ceilings = [
            np.inf if x is None else x for x in (None, problem.most_delay, limits.failure_rate, cap)
        ]
        kept = np.flatnonzero((totals <= np.array(ceilings) * allowance).all(axis=1))
        if not len(kept):
            return []
        is_last = step + 1 == len(decisions) or decisions[step + 1].subsystem != decision.subsystem
        if cap is None or is_last:
            totals[:, -1] = 0
        kept = kept[undominated(totals[kept])]
        if len(kept) > MOST_FRONT_PLANS:
            return None
        totals = totals[kept]
        trail.append((parents[kept], taken[kept]))
    return [plan_of(decisions, retrace(trail, row), problem.rules) for row in range(len(totals))]
