"""What becomes of a chosen plan if some alternatives' rates lie elsewhere within their bounds."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, replace
from typing import NamedTuple

from railrel.planning.decisions import decisions_of, plan_of
from railrel.planning.optimum import OutOfTimeError, best_plan
from railrel.planning.problem import Alternative, Plan, Problem
from railrel.wording import some_of

_TIME_SHARE = 0.25


class Extremes(NamedTuple):
    """An alternative at the lower and at the upper bound of its failure rate."""

    best: Alternative
    worst: Alternative


@dataclass(frozen=True)
class Sensitivity:
    best: Plan
    worst: Plan
    """The chosen plan with all its rates at one bound together, as if they were wrong alike."""
    is_firm: bool | None
    """Whether it stays the best plan. None if that was not settled in time."""
    verdict: str


def sensitivity(
    problem: Problem, plan: Plan, bounds: Mapping[Alternative, Extremes]
) -> Sensitivity:
    def at_best(one: Alternative) -> Alternative:
        return bounds[one].best if one in bounds else one

    def at_worst(one: Alternative) -> Alternative:
        return bounds[one].worst if one in bounds else one

    taken = set(plan.choices)

    def against_the_plan(one: Alternative) -> Alternative:
        return at_worst(one) if one in taken else at_best(one)

    # Where totals are sums, a plan that is best in its own worst case is best in every case.
    # But at low rates a cheaper plan may come within the limits.
    is_firm, verdict = _verdict(problem, plan, (against_the_plan, at_best))
    best, worst = (_totals(problem, map(end, plan.choices)) for end in (at_best, at_worst))
    return Sensitivity(best, worst, is_firm, verdict)


def _totals(problem: Problem, choices: Iterable[Alternative]) -> Plan:
    decisions = decisions_of(replace(problem, alternatives=tuple(choices)))
    return plan_of(decisions, [0] * len(decisions), problem.rules)


def _verdict(
    problem: Problem, plan: Plan, cases: Iterable[Callable[[Alternative], Alternative]]
) -> tuple[bool | None, str]:
    within = "Within the bounds of the rates from the log"
    unsettled = None, "The time limit left it open whether uncertain rates could change the choice."
    taken = {(one.item, one.name) for one in plan.choices}
    for case in cases:
        moved = replace(
            problem,
            alternatives=tuple(map(case, problem.alternatives)),
            time_limit_seconds=_TIME_SHARE * problem.time_limit_seconds,
        )
        try:
            other = best_plan(moved, decisions_of(moved))
        except OutOfTimeError:
            return unsettled
        if other is None:
            return False, f"{within}, it may be that no plan keeps the limits."
        if not other.is_optimal:
            return unsettled
        swaps = [f"{o.item}: {o.name}" for o in other.choices if (o.item, o.name) not in taken]
        if swaps:
            return False, f"{within}, the choice could change, to {some_of(swaps)}."
    return True, f"{within}, the choice stays the same."
