"""Choosing one alternative per component, and saying why when the limits allow no choice."""

from collections.abc import Sequence
from dataclasses import replace
from decimal import ROUND_CEILING, Context

from railrel.errors import InputError
from railrel.planning.decisions import DELAY, RATE, Decision, decisions_of, plan_of, rounding_of
from railrel.planning.optimum import best_plan
from railrel.planning.problem import Limits, Plan, Problem


class InfeasibleError(InputError):
    """No plan keeps the limits."""

    def __init__(
        self,
        place: str,
        cause: str,
        remedy: str,
        binding: tuple[str, ...] = (),
        least_budget: float | None = None,
    ) -> None:
        super().__init__(place, cause, remedy)
        self.binding = binding
        """The limits that cannot be kept together; without any one of them the rest can."""
        self.least_budget = least_budget
        """None if no budget would do."""


def allocate(problem: Problem) -> Plan:
    """The best plan. Ties go to the cheaper one, then to less delay, then to the lower rate."""
    decisions = decisions_of(problem)
    plan = best_plan(problem, decisions)
    if plan is None:
        raise _diagnosis(problem, decisions)
    return plan


def _diagnosis(problem: Problem, decisions: Sequence[Decision]) -> InfeasibleError:
    any_budget = replace(problem.limits, budget=None)
    cheapest = best_plan(replace(problem, objective="cost", limits=any_budget), decisions)
    limits = problem.limits if cheapest else any_budget
    conflict = _smallest_conflict(replace(problem, limits=limits), decisions)
    binding = tuple(_without_each(conflict))
    cause = f"no plan keeps {' together with '.join(binding)}"
    if cheapest is None:
        remedy = f"No budget would do. {_best_reachable(conflict, problem, decisions)}"
        return InfeasibleError(problem.place, cause, remedy, binding)
    least = _rounded_up(cheapest.cost, decisions)
    remedy = f"The least budget that would do is {least}."
    if not cheapest.is_optimal:
        remedy = f"A budget of {least} would do; the least is up to {cheapest.gap:.2%} lower."
    return InfeasibleError(problem.place, cause, remedy, binding, cheapest.cost)


def _without_each(limits: Limits) -> dict[str, Limits]:
    """For each limit: its description, and the other limits."""
    rest = {}
    if limits.budget is not None:
        rest[f"the budget of {limits.budget:.15g}"] = replace(limits, budget=None)
    if limits.delay is not None:
        words = f"the delay limit of {limits.delay:.10g} train hours a year"
        rest[words] = replace(limits, delay=None)
    if limits.punctuality is not None:
        words = f"the least punctuality of {limits.punctuality:.10g}"
        rest[words] = replace(limits, punctuality=None)
    if limits.failure_rate is not None:
        words = f"the system's failure rate cap of {_rate_in_words(limits.failure_rate)}"
        rest[words] = replace(limits, failure_rate=None)
    caps = limits.subsystem_failure_rates
    for name in sorted(caps):
        others = {other: cap for other, cap in caps.items() if other != name}
        words = f"the failure rate cap of {_rate_in_words(caps[name])} on {name}"
        rest[words] = replace(limits, subsystem_failure_rates=others)
    return rest


def _rate_in_words(rate: float) -> str:
    return f"{rate:.10g} (MTBF {1 / rate:.10g})"


def _smallest_conflict(problem: Problem, decisions: Sequence[Decision]) -> Limits:
    """Limits that conflict, none of them needlessly. Each is dropped if the rest still conflict."""
    limits = problem.limits
    for name in _without_each(limits):
        rest = _without_each(limits)[name]
        if best_plan(replace(problem, objective="cost", limits=rest), decisions) is None:
            limits = rest
    return limits


def _best_reachable(conflict: Limits, problem: Problem, decisions: Sequence[Decision]) -> str:
    if conflict.delay is not None or conflict.punctuality is not None:
        caps = replace(conflict, delay=None, punctuality=None)
        rest = replace(problem, objective="delay", limits=caps)
        plan = best_plan(rest, decisions) or _least_of(DELAY, problem, decisions)
        scope = "within the caps " if _without_each(caps) else ""
        least = f"The least delay {scope}is {_rounded_up(plan.delay, decisions)}"
        if conflict.punctuality is None:
            return f"{least}."
        return f"{least}, for a punctuality of {1 - plan.delay / problem.operating_hours:.6g}."
    plan = _least_of(RATE, problem, decisions)
    rates = [plan.subsystem_failure_rates[name] for name in conflict.subsystem_failure_rates]
    (rate,) = rates or [plan.failure_rate]
    return f"The lowest rate on offer is {_rounded_up(rate, decisions)} (MTBF {1 / rate:.6g})."


def _least_of(measure: int, problem: Problem, decisions: Sequence[Decision]) -> Plan:
    options = [int(decision.measures[:, measure].argmin()) for decision in decisions]
    return plan_of(decisions, options, problem.rules)


def _rounded_up(value: float, decisions: Sequence[Decision]) -> str:
    """A figure rounded up, so that as a limit it still admits the plan that it came from."""
    digits = Context(prec=12, rounding=ROUND_CEILING)
    return f"{float(digits.create_decimal(value * (1 - rounding_of(decisions) / 4))):.12g}"
