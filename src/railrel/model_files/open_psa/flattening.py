"""A model in the few gates and groups that Open-PSA has, with the same probabilities."""

from dataclasses import replace

import numpy as np

from railrel.errors import InputError
from railrel.systems.event_trees.model import FuzzyNumber
from railrel.systems.laws import changes_with_time, constant_probability
from railrel.systems.model import (
    SUBSET_KINDS,
    Dependence,
    Event,
    Gate,
    House,
    Law,
    PeriodicTest,
    Probability,
    Rate,
    SystemModel,
)
from railrel.systems.quantification import Evaluation, Quantifier
from railrel.systems.references import event_tree_references
from railrel.systems.structure import Structure, build_structure


def flatten(model: SystemModel) -> SystemModel:
    """Dependence that Open-PSA lacks is worked into the events, where their laws allow it."""
    kept = tuple(group for group in model.dependences if _is_native(group, model))
    others = tuple(group for group in model.dependences if group not in kept)
    rest = replace(model, dependences=others)
    structure = build_structure(rest)
    roots = [*model.top_names(), *(name for name, _ in event_tree_references(model))]
    names = structure.below([*roots, *(name for group in kept for name in group.members)])
    events = {name: e for name, e in model.events.items() if isinstance(e.law, House)}
    gates = {}
    for name in names:
        source = model.gates.get(name) or model.events.get(name) or Event(name, place=model.place)
        if name in structure.gates:
            kind, inputs, k = structure.gates[name]
            gates[name] = Gate(name, kind, inputs, k, (), source.description, place=source.place)
        elif name in structure.variables:
            law, copies = _law_of(name, rest, structure)
            event = (
                replace(source, law=law, copies=1, needed=None)
                if isinstance(source, Event)
                else Event(name, law)
            )
            parts = [f"{name} #{n}" for n in range(1, copies + 1)] if copies > 1 else [name]
            events.update({part: replace(event, name=part) for part in parts})
            if copies > 1:
                gates[name] = Gate(name, "or", tuple(parts), place=source.place)
    return replace(
        model,
        events=events,
        gates=gates,
        dependences=tuple(replace(group, splits_probability=True) for group in kept),
        tops=model.top_names(),
    )


def _is_native(group: Dependence, model: SystemModel) -> bool:
    if group.kind not in SUBSET_KINDS or group.kind == "basic_parameter" or group.is_staggered:
        return False
    members = [model.events[name] for name in group.members]
    is_alike = all(event.law == members[0].law and event.copies == 1 for event in members)
    is_entangled = any(
        other is not group and set(model.below(other.names())).intersection(group.members)
        for other in model.dependences
    )
    is_plain = constant_probability(members[0].law) is not None
    return is_alike and not is_entangled and (group.splits_probability or is_plain)


def _law_of(name: str, model: SystemModel, structure: Structure) -> tuple[Law | None, int]:
    """The variable's law, and how many items in series have it."""
    variable = structure.variables[name]
    quantifier = Quantifier(model, structure)
    if variable.role == "unit" and not quantifier.coupled_shares.get(variable.owner):
        return model.events[variable.owner].law, variable.units[0].copies
    laws = quantifier.laws_of(name)
    if not any(changes_with_time(law) or isinstance(law, FuzzyNumber) for law in laws):
        return Probability(quantifier.states([name], np.zeros(1)).failed.item()), 1
    if quantifier.has_hazard(variable) and all(isinstance(w, Rate | PeriodicTest) for w in laws):
        hazard, copies = Evaluation(quantifier, np.zeros(1)).cause(variable)
        repair, rate = quantifier.repair_of(variable.units), hazard.running.item()
        if isinstance(repair, Rate | PeriodicTest):
            return replace(repair, rate=rate), copies
        return Rate(rate), copies
    owner = quantifier.groups.get(variable.owner) or model.gates.get(variable.owner)
    raise InputError(
        (owner or model.events[variable.owner]).place,
        f"Open-PSA has no law for '{name}', which is neither a probability nor a constant rate",
        "Keep this model in YAML.",
    )
