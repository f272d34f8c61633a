"""The headline figures of a top event, with the independent result beside the adjusted one."""

from typing import NamedTuple

import numpy as np

from railrel.errors import InputError
from railrel.systems.common_cause import probability_kept
from railrel.systems.laws import changes_with_time, has_infinite_moment, is_repaired
from railrel.systems.model import SUBSET_KINDS, Array, Distribution, PeriodicTest, SystemModel
from railrel.systems.quantification import Evaluation, Quantifier
from railrel.systems.references import dependents
from railrel.systems.results.curves import measure_of, unrepaired_probabilities, why_no_life
from railrel.systems.results.mttf import area_under
from railrel.systems.results.solver import Solver, Solvers, number
from railrel.wording import figure, some_of

_NOTABLE_SHORTFALL = 0.01


class Figures(NamedTuple):
    """At the mission time. None is a figure that the model does not define."""

    probability: float | None = None
    """That the top event holds at that time, with whatever repairs the model has."""
    reliability: float | None = None
    """That it has not occurred by then, if nothing is repaired."""
    availability: float | None = None
    failure_frequency: float | None = None
    """Not given that it works: without repair, the density of the time to its only failure."""
    mttf: float | None = None
    """If nothing is repaired."""
    mean_unavailability: float | None = None
    """Over the mission; only where an item is periodically tested."""
    failure_rate: float | None = None
    """Given that it works. With repair, in the long run."""


class TopResult(NamedTuple):
    name: str
    measure: str
    """What `probability` is: probability, unreliability or unavailability."""
    adjusted: Figures
    independent: Figures
    is_availability_exact: bool | None
    """None where there is no availability."""
    notes: list[str]


def solve_top(solvers: Solvers, name: str) -> TopResult:
    model = solvers.adjusted.model
    measure = measure_of(model.laws_below([name]))
    notes = []
    if reason := why_no_life(solvers, name):
        notes.append(
            f"'{name}' has only the chance of its state at a time, and no reliability, MTTF, "
            f"failure rate or frequency: {reason}."
        )
    adjusted = _figures(solvers.adjusted, name, measure, not reason, notes)
    independent = adjusted
    if model.dependences:
        independent = _figures(solvers.independent, name, measure, not reason, [])
    is_exact = None if adjusted.availability is None else _has_exact_availability(model, name)
    if is_exact is False:
        notes.append(
            f"The availability, failure rate and frequency of '{name}' are approximate: a "
            "repaired item whose hazard varies is given its long-run rate, or its present one if "
            "it has a trend. The simulation follows its own law."
        )
    notes.extend(_shortfalls(solvers.adjusted, name))
    return TopResult(name, measure, adjusted, independent, is_exact, notes)


def _figures(solver: Solver, name: str, measure: str, has_life: bool, notes: list[str]) -> Figures:
    """`notes` gains the reason for each figure that is missing."""
    model = solver.model
    if name in solver.unquantified:
        below = model.below([name])
        missing = [node for node in below if node in model.events and node in solver.unquantified]
        notes.append(f"'{name}' has no probability, as there is none for {some_of(missing)}.")
        return Figures()
    row, time = solver.nodes.index(name), np.array(model.mission_times[:1])
    failed, working = (values[row, 0].item() for values in solver.probabilities(time))
    if measure == "probability":
        return Figures(failed, working)
    figures = Figures(
        failed,
        availability=working if measure == "unavailability" else None,
        mean_unavailability=_mean_between_tests(solver, name, notes),
    )
    if not has_life:
        return figures
    reliability = number(unrepaired_probabilities(solver, time)[1][row, 0])
    if reliability is None:
        notes.append(
            f"'{name}' has no reliability: without repair, the probabilities of mutually "
            "exclusive events add up to more than 1."
        )
    frequency = number(solver.frequency(name, time)[0])
    if frequency is None:
        notes.append(
            f"'{name}' has no failure rate or frequency. There is none over a timed priority_and, "
            "square_root or mutually_exclusive, nor at an instant of infinite hazard."
        )
    return figures._replace(
        reliability=reliability,
        failure_frequency=frequency,
        failure_rate=None if frequency is None else _failure_rate(solver, name, notes),
        mttf=_mttf(solver, name, notes),
    )


def _failure_rate(solver: Solver, name: str, notes: list[str]) -> float | None:
    from railrel.systems.results.failure_rate import failure_rate

    rate = failure_rate(solver, name, solver.model.mission_times[0])
    if rate is None:
        notes.append(f"'{name}' has no failure rate, as one cycle of its tests has too many.")
        return None
    laws = solver.model.laws_below([name])
    if np.isnan(rate):
        notes.append(f"'{name}' has no failure rate, as it is certain to have occurred.")
    elif len({is_repaired(law) for law in laws if changes_with_time(law)}) > 1:
        notes.append(
            f"The failure rate of '{name}' takes what is repaired in the long run, and what is "
            "not as it is at the end of the mission."
        )
    return number(rate)


def _mttf(solver: Solver, name: str, notes: list[str]) -> float | None:
    row = solver.nodes.index(name)

    def reliability(times: Array) -> Array:
        return solver.probabilities(times, with_repair=False)[1][row]

    try:
        mttf = area_under(reliability)
    except InputError as error:
        notes.append(f"'{name}' has no MTTF: beyond the mission, {error.cause}.")
        return None
    if mttf is None and any(has_infinite_moment(w, 2) for w in solver.model.laws_below([name])):
        notes.append(
            f"'{name}' has no MTTF: its reliability falls so slowly that the mean is infinite, "
            "or too large to compute."
        )
    elif mttf is None:
        notes.append(
            f"'{name}' has no MTTF: by this model the mean time to it is too long to compute, "
            "or infinite."
        )
    return mttf


def _mean_between_tests(solver: Solver, name: str, notes: list[str]) -> float | None:
    mission = solver.model.mission_times[0]
    if not (mission and any(isinstance(w, PeriodicTest) for w in solver.model.laws_below([name]))):
        return None
    from railrel.systems.results.between_tests import mean_unavailability

    mean = mean_unavailability(solver, name, mission)
    notes.append(
        f"The unavailability of '{name}' falls at each test and rises until the next. The figure "
        "is that at the mission's last instant; "
        + ("its mean needs a mission with fewer tests." if mean is None else "see also its mean.")
    )
    return mean


def _has_exact_availability(model: SystemModel, name: str) -> bool:
    """Repair is solved exactly for constant rates, so no other hazard may reach a repaired item."""
    varying = [
        event.name
        for event in model.events.values()
        if isinstance(event.law, Distribution)
        and (event.law.delay or not event.law.model.has_constant_rate)
    ]
    reached = dependents(model, varying).intersection(model.below([name]), model.events)
    return not any(is_repaired(model.events[node].law) for node in reached)


def _shortfalls(solver: Solver, name: str) -> list[str]:
    """Notes on groups that share out a large probability, and so leave a member too little."""
    model = solver.model
    if not model.dependences or name in solver.unquantified:
        return []
    quantifier, below = Quantifier(model, solver.structure), set(model.below([name]))
    evaluation = Evaluation(quantifier, np.array(model.mission_times[:1]))
    notes = []
    for group in (group for group in model.dependences if group.kind in SUBSET_KINDS):
        if below.isdisjoint(group.members) or not quantifier.splits_probability(group):
            continue
        members = evaluation.member_probabilities(group.name)
        own = members.max().item()
        kept = probability_kept(group, len(members), own, members.min().item())
        if kept < own * (1 - _NOTABLE_SHORTFALL):
            notes.append(
                f"'{group.name}' shares out probabilities, which suits only small ones: it leaves "
                f"a member with {figure(kept)} of its {figure(own)}. Give the members rates, and "
                "share out the hazard."
            )
    return notes
