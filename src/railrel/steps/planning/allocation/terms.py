"""The problem that the settings pose, and what to know before relying on its answer."""

from collections.abc import Iterator, Mapping, Sequence
from typing import TypeVar

from railrel.notation.labels import find_label
from railrel.planning.problem import HOURS_PER_YEAR, Alternative, Limits, Plan, Problem
from railrel.project.planning import Allocation

_Value = TypeVar("_Value")

_LOPSIDED = 100


def problem_of(
    alternatives: Sequence[Alternative],
    settings: Allocation,
    operating_hours: float | None,
    place: str,
) -> Problem:
    subsystems = {alternative.subsystem for alternative in alternatives}

    def as_in_table(named: Mapping[str, _Value]) -> dict[str, _Value]:
        return {find_label(name, subsystems) or name: value for name, value in named.items()}

    caps = [settings.max_failure_rate, settings.min_mtbf and 1 / settings.min_mtbf]
    limits = Limits(
        budget=settings.budget,
        failure_rate=min(filter(None, caps), default=None),
        delay=settings.max_delay,
        punctuality=settings.min_punctuality,
        subsystem_failure_rates=as_in_table(settings.max_subsystem_failure_rates),
    )
    return Problem(
        alternatives=tuple(alternatives),
        objective=settings.objective,
        limits=limits,
        redundant=as_in_table(settings.redundant),
        rules=settings.rules,
        operating_hours=operating_hours or HOURS_PER_YEAR,
        reliability_weight=settings.weights.reliability,
        punctuality_weight=settings.weights.punctuality,
        time_limit_seconds=settings.time_limit_seconds,
        place=place,
    )


def cautions(problem: Problem, plan: Plan, operating_hours: float | None) -> Iterator[str]:
    """What to know before relying on the plan."""
    if not plan.is_optimal:
        yield (
            f"The solver stopped without a proof: a plan up to {100 * plan.gap:.2g}% better may "
            "exist. Raise the time limit."
        )
    if problem.rules == "paper":
        yield (
            "The paper's rules take a series' largest rate and a redundant group's product of "
            "rates, which can overstate the MTBF. Use the sound rules for anything but comparison."
        )
    if operating_hours is not None and plan.punctuality(operating_hours) is None:
        yield (
            f"The plan's delay, {plan.delay:,.0f} train hours a year, exceeds the operating time. "
            "Check both units."
        )
    if problem.objective == "combined":
        yield from _combined_cautions(problem, plan, operating_hours)


def _combined_cautions(problem: Problem, plan: Plan, hours: float | None) -> Iterator[str]:
    if hours is None:
        yield (
            f"The combined objective assumes {HOURS_PER_YEAR:,.0f} operating hours a year. "
            "Give the hours run by all trains together."
        )
    terms = {
        "reliability": problem.reliability_weight * plan.failure_rate,
        "punctuality": problem.punctuality_weight * plan.delay / problem.operating_hours,
    }
    lighter, heavier = sorted(terms, key=terms.__getitem__)
    if 0 < _LOPSIDED * terms[lighter] < terms[heavier]:
        ratio = terms[heavier] / terms[lighter]
        yield (
            f"In the combined objective the loss of {heavier} is {ratio:,.0f} times that of "
            f"{lighter}, so it decides nearly alone. Raise the weight of {lighter} to balance them."
        )
