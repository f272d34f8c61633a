"""The best plan of a problem, under either set of rules."""

import time
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from railrel.errors import InputError
from railrel.planning.decisions import COST, DELAY, RATE, Decision, plan_of, rounding_of
from railrel.planning.knapsack import Knapsack, best_row
from railrel.planning.problem import Limits, Plan, Problem
from railrel.planning.solver import solve


class OutOfTimeError(InputError):
    """The solver stopped with neither a plan nor a proof that there is none."""


@dataclass(frozen=True)
class _Found:
    plan: Plan | None
    open_bound: float = np.inf
    """The least first goal of the plans that were not ruled out; infinite if all were."""


def best_plan(problem: Problem, decisions: Sequence[Decision]) -> Plan | None:
    """None if no plan keeps the limits."""
    deadline = time.monotonic() + problem.time_limit_seconds
    find = _best_by_sums if problem.rules == "sound" else _best_by_largest_rate
    found = find(problem, decisions, deadline)
    if found.plan is not None:
        value = _goals_of([found.plan], problem)[0, 0]
        return replace(
            found.plan, gap=1 - found.open_bound / value if found.open_bound < value else 0.0
        )
    if found.open_bound < np.inf:
        raise OutOfTimeError(
            problem.place,
            f"in {problem.time_limit_seconds:g} seconds the solver found no plan within the "
            "limits, and no proof that there is none",
            "Raise the time limit, or loosen the limits.",
        )
    return None


def best_among(plans: Sequence[Plan], problem: Problem, rounding: float) -> Plan:
    """The best plan by the objective and its tie-breaks, ignoring limits. Of equals, the first."""
    return plans[best_row(_goals_of(plans, problem), rounding)]


def within_rate_caps(decisions: Sequence[Decision], limits: Limits) -> list[Decision]:
    """The decisions without the options that alone exceed a limit on the failure rate."""
    kept = []
    allowance = 1 + rounding_of(decisions)
    for decision in decisions:
        caps = (limits.failure_rate, limits.subsystem_failure_rates.get(decision.subsystem))
        cap = min((cap for cap in caps if cap is not None), default=np.inf)
        kept.append(decision.only(decision.measures[:, RATE] <= cap * allowance))
    return kept


def _goal_weights(problem: Problem) -> NDArray[np.float64]:
    """The weights of cost, delay and rate in each goal: the objective, then its tie-breaks."""
    cost, delay, rate = np.eye(3)
    weights = np.array([problem.reliability_weight, problem.punctuality_weight])
    shortfall = weights / weights.max() @ [rate, delay / problem.operating_hours]
    goals = {
        "delay": (delay, cost, rate),
        "mtbf": (rate, cost, delay),
        "combined": (shortfall, cost, delay, rate),
        "cost": (cost, delay, rate),
    }
    return np.column_stack(goals[problem.objective])


def _goals_of(plans: Sequence[Plan], problem: Problem) -> NDArray[np.float64]:
    totals = np.array([(plan.cost, plan.delay, plan.failure_rate) for plan in plans])
    return totals @ _goal_weights(problem)


def _knapsack(problem: Problem, decisions: Sequence[Decision]) -> Knapsack:
    """The problem as a knapsack. Under the paper's rules rates do not add, so they are left out."""
    sizes = [len(decision.measures) for decision in decisions]
    measures = np.concatenate([decision.measures for decision in decisions])
    limits = problem.limits
    rows = [(measures[:, COST], limits.budget), (measures[:, DELAY], problem.most_delay)]
    if problem.rules == "sound":
        subsystems = np.repeat([decision.subsystem for decision in decisions], sizes)
        rows.append((measures[:, RATE], limits.failure_rate))
        for name, cap in sorted(limits.subsystem_failure_rates.items()):
            rows.append((measures[:, RATE] * (subsystems == name), cap))
    else:
        measures[:, RATE] = 0
    rows = [(load, limit) for load, limit in rows if limit is not None and limit < load.sum()]
    return Knapsack(
        starts=np.cumsum([0, *sizes[:-1]]),
        goals=measures @ _goal_weights(problem),
        loads=np.array([load for load, _ in rows]).reshape(len(rows), len(measures)).T,
        limits=np.array([limit for _, limit in rows], dtype=float),
        rounding=rounding_of(decisions),
    )


def _best_by_sums(problem: Problem, decisions: Sequence[Decision], deadline: float) -> _Found:
    decisions = within_rate_caps(decisions, problem.limits)
    if not all(len(decision.measures) for decision in decisions):
        return _Found(None)
    knapsack = _knapsack(problem, decisions)
    outcome = solve(knapsack, deadline)
    open_bound = np.inf if outcome.is_proven else outcome.bound
    if outcome.selection is None:
        return _Found(None, open_bound)
    return _Found(
        plan_of(decisions, outcome.selection - knapsack.starts, problem.rules), open_bound
    )


def _best_by_largest_rate(
    problem: Problem, decisions: Sequence[Decision], deadline: float
) -> _Found:
    """The system's rate is one of the options' rates: bisect over those, with bounds.

    With the rate capped at the top of a range, the rest is a problem of sums. No plan whose rate
    is in the range beats that problem's best with the rate at the bottom of the range.
    """
    decisions = within_rate_caps(decisions, problem.limits)
    rates = np.unique(np.concatenate([decision.measures[:, RATE] for decision in decisions]))
    floor = max(decision.measures[:, RATE].min(initial=np.inf) for decision in decisions)
    rounding, rate_weight = rounding_of(decisions), _goal_weights(problem)[RATE, 0]

    def is_better(plan: Plan, than: Plan) -> bool:
        return best_among([than, plan], problem, rounding) is plan

    best, open_bound = None, np.inf
    ranges = [rates[rates >= floor]]
    while ranges:
        span = ranges.pop()
        if not len(span):
            continue
        capped = replace(problem, limits=replace(problem.limits, failure_rate=span[-1]))
        found = _best_by_sums(capped, decisions, deadline)
        open_bound = min(open_bound, found.open_bound + rate_weight * span[0])
        if found.plan is None:
            continue
        if best is None or is_better(found.plan, best):
            best = found.plan
        if is_better(replace(found.plan, failure_rate=span[0]), best):
            lower = span[span < min(found.plan.failure_rate, span[-1])]
            ranges += [lower[len(lower) // 2 :], lower[: len(lower) // 2]]
    return _Found(best, open_bound)
