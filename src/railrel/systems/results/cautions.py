"""Where a dependence group and the log do not mean the same, and what that does to a figure."""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from railrel.errors import InputError
from railrel.systems.model import Beta, Dependence, SystemModel
from railrel.systems.references import dependents
from railrel.systems.results.solver import Solver
from railrel.systems.structure import copy_count
from railrel.wording import figure, some_of

_DIGITS = 4
_MATERIAL = 0.05


class Caution(NamedTuple):
    text: str
    is_warning: bool = False


def is_material(one: float, other: float) -> bool:
    """Whether an error that turns the one into the other is worth a warning."""
    return abs(one - other) > _MATERIAL * min(one, other)


def assets_joined(model: SystemModel, group: Dependence) -> int:
    return sum(copy_count(model.events[name]) for name in group.names())


def dilution(model: SystemModel, group: Dependence, beta: Beta) -> float:
    """How many times too low a beta from the log is, if causes stay within sets like the group.

    The estimate shares a failure's company among all its other members, and not the set's alone.
    """
    size = assets_joined(model, group)
    return (beta.members - 1) / (size - 1) if round(beta.members) > size else 1.0


def counted_twice(model: SystemModel, group: Dependence) -> str | None:
    """A fit holds all of its group's logged failures, whatever brought them about."""
    targets = [link.target for link in group.couplings if model.events[link.target].fitted]
    if not targets:
        return None
    return (
        f"'{group.name}' counts induced failures twice, as the rate fitted to {some_of(targets)} "
        "holds them already. Remove the coupling, unless the log leaves them out."
    )


def cautions(solver: Solver, top: str) -> Iterator[Caution]:
    """Each with the top's probability as it would be if the caution applies."""
    model = solver.model
    for group in model.dependences:
        if not model.from_log() or top not in dependents(model, group.affected()):
            continue
        if twice := counted_twice(model, group):
            kept = (link for link in group.couplings if not model.events[link.target].fitted)
            changed = _changed(solver, top, group, replace(group, couplings=tuple(kept)))
            if changed:
                yield Caution(f"{twice} Counted once, {changed}.", changed.is_material)
            else:
                yield Caution(twice, is_warning=True)
        undiluted = _undiluted(model, group)
        if undiluted != group and (changed := _changed(solver, top, group, undiluted)):
            yield Caution(
                f"The beta of '{group.name}' is spread over more assets than it joins. If common "
                f"causes stay within each set of {assets_joined(model, group)}, {changed}."
            )


def _undiluted(model: SystemModel, group: Dependence) -> Dependence:
    def raised(beta: Beta) -> Beta:
        return replace(beta, value=beta.value and min(beta.value * dilution(model, group, beta), 1))

    return group.with_betas(raised)


class _Change(NamedTuple):
    """In the probability of failure."""

    now: float
    then: float

    @property
    def is_material(self) -> bool:
        return is_material(self.now, self.then) or is_material(1 - self.now, 1 - self.then)

    def __str__(self) -> str:
        now, then = (figure(probability, _DIGITS) for probability in self)
        return f"the probability of failure is {then} and not {now}"


def _changed(solver: Solver, top: str, group: Dependence, other: Dependence) -> _Change | None:
    model = solver.model
    groups = (other if one is group else one for one in model.dependences)
    changed = replace(model, dependences=tuple(one for one in groups if one.betas() or one.members))
    time, row = np.array(model.mission_times[:1]), solver.nodes.index(top)
    try:
        now, then = (solver.probabilities(time, model=m)[0][row, 0] for m in (model, changed))
    except InputError:
        return None
    return None if np.isnan(now) else _Change(float(now), float(then))
