"""Alternatives grouped into independent decisions, and the rules for a group's failure rate.

A component in series is one decision. A redundant group is one too, among the combinations of its
members' alternatives, because its rate is not a sum of theirs.
"""

import math
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import groupby, pairwise

import numpy as np
from numpy.typing import NDArray

from railrel.errors import InputError, valid_choices
from railrel.planning.dominance import undominated
from railrel.planning.problem import Alternative, Plan, Problem, Rules

COST, DELAY, RATE = range(3)
MOST_COMBINATIONS = 200_000

Members = Sequence[Sequence[Alternative]]


@dataclass(frozen=True)
class Decision:
    subsystem: str
    members: Members
    """The alternatives of each component that is decided."""
    picks: NDArray[np.intp]
    """For each option, the position of its alternative in each member."""
    measures: NDArray[np.float64]
    """For each option, its COST, DELAY and RATE."""

    def only(self, options: NDArray[np.intp] | NDArray[np.bool_]) -> "Decision":
        return Decision(self.subsystem, self.members, self.picks[options], self.measures[options])


def decisions_of(problem: Problem) -> list[Decision]:
    """The independent decisions, sorted by name so that the order of the rows changes nothing."""
    subsystems = _by_subsystem(problem)
    for name in (*problem.redundant, *problem.limits.subsystem_failure_rates):
        if name not in subsystems:
            cause = f"no alternative belongs to a subsystem '{name}'"
            raise InputError(problem.place, cause, valid_choices(name, subsystems))
    decisions = []
    for name, members in subsystems.items():
        if name in problem.redundant:
            decisions.append(_redundant_decision(members, problem))
        else:
            decisions.extend(_series_decision(member) for member in members)
    return [decision.only(undominated(decision.measures)) for decision in decisions]


def plan_of(decisions: Sequence[Decision], options: Iterable[int], rules: Rules) -> Plan:
    choices: list[Alternative] = []
    rates = defaultdict(list)
    for decision, option in zip(decisions, options, strict=True):
        picks = zip(decision.members, decision.picks[option], strict=True)
        choices.extend(member[pick] for member, pick in picks)
        rates[decision.subsystem].append(float(decision.measures[option, RATE]))
    in_series = math.fsum if rules == "sound" else max
    return Plan(
        choices=tuple(choices),
        cost=math.fsum(choice.cost for choice in choices),
        delay=math.fsum(choice.delay for choice in choices),
        failure_rate=in_series([rate for own in rates.values() for rate in own]),
        subsystem_failure_rates={name: in_series(own) for name, own in rates.items()},
    )


def rounding_of(decisions: Sequence[Decision]) -> float:
    """The relative error that adding up a plan can make. Totals this close are equal."""
    return (sum(len(decision.members) for decision in decisions) + 8) * float(np.finfo(float).eps)


def redundant_rate(
    rates: NDArray[np.float64], mttrs: NDArray[np.float64], needed: int
) -> NDArray[np.float64]:
    """1 / mean up time of a group that needs `needed` members, in the steady state.

    A row is a group and a column a member. Members fail and are repaired independently, so a state
    has a weight: the product of rate x MTTR over the members that are down. The group fails from
    the states with no spare left, at the summed rate of the members still up. For a pair that is
    close to rate1 rate2 (MTTR1 + MTTR2).
    """
    spares = rates.shape[1] - needed
    weight = np.zeros((spares + 1, len(rates)))  # by the number of members down
    weight[0] = 1
    flow = np.zeros_like(weight)
    for rate, odds in zip(rates.T, (rates * mttrs).T, strict=True):
        flow[1:] += odds * flow[:-1]
        flow += rate * weight
        weight[1:] += odds * weight[:-1]
    return flow[spares] / weight.sum(axis=0)


def _by_subsystem(problem: Problem) -> dict[str, list[list[Alternative]]]:
    if not problem.alternatives:
        raise InputError(problem.place, "holds no alternatives", "Give one row per alternative.")
    ordered = sorted(problem.alternatives, key=lambda a: (a.subsystem, a.component or "", a.name))
    for first, second in pairwise(ordered):
        _refuse_clash(first, second)
    subsystems = defaultdict(list)
    for (subsystem, _), member in groupby(ordered, key=lambda a: (a.subsystem, a.component)):
        subsystems[subsystem].append(list(member))
    return dict(subsystems)


def _refuse_clash(first: Alternative, second: Alternative) -> None:
    if first.subsystem != second.subsystem:
        return
    if (first.component, first.name) == (second.component, second.name):
        raise InputError(
            second.place,
            f"{second.item} already has an alternative '{second.name}' ({first.place})",
            "Remove one of the rows, or give it its own name or component.",
        )
    if first.component is None and second.component is not None:
        raise InputError(
            first.place,
            f"this row is for {first.subsystem} as a whole, and others are for its components",
            "Name a component in every row of the subsystem, or in none.",
        )


def _series_decision(member: Sequence[Alternative]) -> Decision:
    measures = np.array([(a.cost, a.delay, a.failure_rate) for a in member], dtype=float)
    return Decision(member[0].subsystem, [member], np.arange(len(member))[:, None], measures)


def _redundant_decision(members: Members, problem: Problem) -> Decision:
    subsystem = members[0][0].subsystem
    _refuse_unusable_group(members, problem)
    picks = np.indices([len(member) for member in members]).reshape(len(members), -1).T
    figures = [
        np.array([(a.cost, a.delay, a.failure_rate, a.mttr or 0) for a in member], float)[pick]
        for member, pick in zip(members, picks.T, strict=True)
    ]
    costs, delays, rates, mttrs = np.stack(figures).T
    if problem.rules == "paper":
        rate = rates.prod(axis=1)
    else:
        rate = redundant_rate(rates, mttrs, problem.redundant[subsystem])
    if not (rate >= np.finfo(float).tiny).all():
        cause = f"the failure rate of the redundant {subsystem} is too small to compute"
        raise InputError(problem.place, cause, "Check its MTBFs, or give it fewer members.")
    measures = np.column_stack([costs.sum(axis=1), delays.sum(axis=1), rate])
    return Decision(subsystem, members, picks, measures)


def _refuse_unusable_group(members: Members, problem: Problem) -> None:
    subsystem = members[0][0].subsystem
    needed = problem.redundant[subsystem]
    if not 1 <= needed < len(members):
        raise InputError(
            problem.place,
            f"{subsystem} is not redundant if it needs {needed} of its {len(members)} components",
            "List each member as a component, and need at least one but fewer than all.",
        )
    if problem.rules == "paper" and needed > 1:
        raise InputError(
            problem.place,
            f"the paper has no rule for {subsystem}, which needs {needed} components",
            "Use the sound rules.",
        )
    combinations = math.prod(len(member) for member in members)
    if combinations > MOST_COMBINATIONS:
        raise InputError(
            problem.place,
            f"the members of {subsystem} combine in {combinations:,} ways, "
            f"and a redundant group may have {MOST_COMBINATIONS:,}",
            "Drop alternatives, or split the group.",
        )
    for alternative in (alternative for member in members for alternative in member):
        if problem.rules == "sound" and not alternative.mttr:
            raise InputError(
                alternative.place,
                f"{alternative.item} is redundant, and the group's rate depends on repair times",
                "Give its mean time to repair, in hours and above 0, in a column `mttr`.",
            )
