"""The alpha-cuts of the engine's independent variables, from those of a model's events."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from railrel.errors import InputError
from railrel.risk.fuzzy import Cuts, Floats
from railrel.systems.event_trees.model import FuzzyNumber
from railrel.systems.event_trees.splits import ROUNDING
from railrel.systems.laws import changes_with_time
from railrel.systems.model import SUBSET_KINDS, Dependence, Probability, SystemModel
from railrel.systems.quantification import Quantifier
from railrel.systems.structure import Structure

_MAKE_CRISP = "Give it a plain probability, such as its mode or its high end."


@dataclass(frozen=True, eq=False)
class Chances:
    """Probabilities with their complements, as 1 - x loses whichever of them is small."""

    occurs: Cuts
    does_not_occur: Cuts

    def __getitem__(self, row: int) -> "Chances":
        return Chances(self.occurs[row], self.does_not_occur[row])

    def negated(self) -> "Chances":
        return Chances(self.does_not_occur, self.occurs)

    def with_row_at(self, row: int, probability: float) -> "Chances":
        ends = [
            end.copy()
            for cuts in (self.occurs, self.does_not_occur)
            for end in (cuts.low, cuts.high)
        ]
        for end, value in zip(ends, [probability] * 2 + [1 - probability] * 2, strict=True):
            end[row] = value
        return Chances(Cuts(*ends[:2]), Cuts(*ends[2:]))

    def corner(self, is_high: np.ndarray) -> tuple[Floats, Floats]:
        """The probabilities and complements with the marked rows high and the others low."""
        return (
            np.where(is_high[:, None], self.occurs.high, self.occurs.low),
            np.where(is_high[:, None], self.does_not_occur.low, self.does_not_occur.high),
        )


def fuzzy_events(model: SystemModel) -> dict[str, FuzzyNumber]:
    laws = ((name, event.law) for name, event in model.events.items())
    return {name: law for name, law in laws if isinstance(law, FuzzyNumber) and not law.is_crisp}


def variable_chances(
    model: SystemModel,
    structure: Structure,
    variables: Sequence[str],
    time: float,
    triangles: Mapping[str, FuzzyNumber],
    alphas: Floats,
    ranges: Mapping[str, FuzzyNumber],
) -> Chances:
    """Rows of `variables` by columns of `alphas`, with the events of `triangles` fuzzy.

    `ranges` are variables' own triangles, whose reach is added to whatever else moves them.
    """
    times = np.array([float(time)])
    quantifier = Quantifier(model, structure)
    states = quantifier.states(variables, times)
    low, high, spared_low, spared_high = (
        np.repeat(part, len(alphas), axis=1)
        for part in (states.failed, states.failed, states.working, states.working)
    )
    _refuse_unbounded(model, triangles)
    _refuse_overfull(quantifier, triangles, times)
    for sources, rows in _rows_by_sources(model, structure, variables, triangles).items():
        cuts = [Cuts.of(triangles[name], alphas) for name in sources]
        names = [variables[row] for row in rows]
        if _is_plain(structure, names, sources):
            failed = np.array([[cuts[0].low, cuts[0].high]])
            working = 1 - failed
        else:
            ends = dict(zip(sources, cuts, strict=True))
            failed, working = _at_corners(model, structure, names, times, ends)
        low[rows], high[rows] = failed.min(axis=1), failed.max(axis=1)
        spared_low[rows], spared_high[rows] = working.min(axis=1), working.max(axis=1)
        if all(model.events[name].fitted for name in sources if name in model.events):
            # One minus a near certainty has lost the digits that the law itself gives.
            spared_low[rows, -1:] = spared_high[rows, -1:] = states.working[rows]
            spared_low[rows] = np.minimum(spared_low[rows], states.working[rows])
            spared_high[rows] = np.maximum(spared_high[rows], states.working[rows])
    for row, name in enumerate(variables):
        if own := ranges.get(name):
            down, up = np.outer([own.mode - own.low, own.high - own.mode], 1 - alphas)
            low[row], spared_low[row] = np.maximum([low[row] - down, spared_low[row] - up], 0)
            high[row], spared_high[row] = np.minimum([high[row] + up, spared_high[row] + down], 1)
    return Chances(Cuts(low, high), Cuts(spared_low, spared_high))


def _rows_by_sources(
    model: SystemModel,
    structure: Structure,
    variables: Sequence[str],
    triangles: Mapping[str, FuzzyNumber],
) -> dict[tuple[str, ...], list[int]]:
    """The variables that depend on fuzzy events, keyed by those events."""
    members = {group.name: group.members for group in model.dependences}
    rows: dict[tuple[str, ...], list[int]] = {}
    for row, name in enumerate(variables):
        variable = structure.variables[name]
        events = (
            members[variable.owner]
            if variable.role in ("common_cause", "exclusive")
            else [name if name in triangles else variable.owner]
        )
        if sources := tuple(event for event in events if event in triangles):
            rows.setdefault(sources, []).append(row)
    return rows


def _is_plain(structure: Structure, names: list[str], sources: tuple[str, ...]) -> bool:
    return names == list(sources) and structure.variables[names[0]].units[0].copies == 1


def _at_corners(
    model: SystemModel,
    structure: Structure,
    names: list[str],
    times: Floats,
    events: Mapping[str, Cuts],
) -> tuple[Floats, Floats]:
    """Probabilities as (variable, corner, alpha), at the corners that hold each one's extremes.

    A member's own share rises with its probability and falls with the other members'. Every other
    variable rises with them all.
    """
    alone = np.eye(len(events), dtype=bool)
    all_high = np.ones((1, len(events)), dtype=bool)
    corners = np.unique(np.concatenate([all_high, ~all_high, alone, ~alone]), axis=0)
    ends = np.array([[cuts.low, cuts.high] for cuts in events.values()])
    failed, working = np.empty((2, len(names), len(corners), ends.shape[-1]))
    for corner, level in np.ndindex(failed.shape[1:]):
        values = ends[np.arange(len(events)), corners[corner].astype(int), level].tolist()
        crisp = {
            name: replace(model.events[name], law=Probability(value))
            for name, value in zip(events, values, strict=True)
        }
        fixed = replace(model, events={**model.events, **crisp})
        states = Quantifier(fixed, structure).states(names, times)
        failed[:, corner, level], working[:, corner, level] = states.failed.T, states.working.T
    return failed, working


def _refuse_unbounded(model: SystemModel, triangles: Mapping[str, FuzzyNumber]) -> None:
    for name, reason in unbounded_events(model) if triangles else ():
        if name in triangles:
            raise InputError(
                model.events[name].place,
                f"the bounds cannot be guaranteed, because the fuzzy event '{name}' {reason}",
                _MAKE_CRISP,
            )


def _refuse_overfull(
    quantifier: Quantifier, triangles: Mapping[str, FuzzyNumber], times: Floats
) -> None:
    for group in quantifier.model.dependences:
        fuzzy = [triangles[name] for name in group.members if name in triangles]
        if group.kind != "mutually_exclusive" or not fuzzy:
            continue
        members = tuple(quantifier.structure.unconstrained[name] for name in group.members)
        at_modes, _ = quantifier.node_states(members, times)
        total = at_modes.sum() + sum(number.high - number.mode for number in fuzzy)
        if total > 1 + ROUNDING:
            raise InputError(
                group.place,
                "the bounds cannot be guaranteed, because the high ends of the mutually exclusive "
                f"events add up to {total:.6g}",
                "Narrow them, or make them the branches of an event tree's fork.",
            )


def unbounded_events(model: SystemModel) -> list[tuple[str, str]]:
    """Events whose effect on the variables may not be one-way, each with the reason."""
    found = [item for group in model.dependences for item in _unbounded_in(group, model)]
    for gate in model.gates.values():
        if gate.kind == "priority_and" and any(
            map(changes_with_time, model.laws_below(gate.inputs))
        ):
            reason = f"also decides the order of failures in the priority-and '{gate.name}'"
            found.extend((name, reason) for name in model.below(gate.inputs))
    return found


def _unbounded_in(group: Dependence, model: SystemModel) -> list[tuple[str, str]]:
    coupled = [name for link in group.couplings for name in (link.source, link.target)]
    kind = group.kind.replace("_", " ")
    where = f"the {kind} group '{group.name}'"
    found = []
    for name in model.below([*group.members, *coupled]):
        groups = sum(name in other.members for other in model.dependences)
        if group.kind not in (*SUBSET_KINDS, "mutually_exclusive"):
            found.append((name, f"is in {where}, whose result need not rise with it"))
        elif name not in group.members or groups > 1:
            found.append((name, f"reaches {where} through a gate or another group"))
        elif name in model.events and changes_with_time(model.events[name].law):
            found.append((name, f"has a fitted law, whose hazard {where} shares out"))
    return found
