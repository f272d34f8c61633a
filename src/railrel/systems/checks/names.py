"""The model as a whole: every name is defined once, and nothing is part of itself."""

from collections.abc import Iterable
from graphlib import CycleError, TopologicalSorter

from railrel.errors import InputError, valid_choices
from railrel.systems.checks.events import check_copies, check_infinite_means, check_law
from railrel.systems.checks.gates import check_gate
from railrel.systems.model import (
    SystemModel,
)
from railrel.systems.references import event_tree_references


def check_model(model: SystemModel) -> None:
    """Dependence is checked later, once the model is bound to its log."""
    if not (model.gates or model.tops or model.risk.event_trees):
        cause = "holds nothing to solve"
        raise InputError(model.place, cause, "Add a diagram, gates, an event tree or a `top`.")
    for gate in model.gates.values():
        if gate.name in model.events:
            cause = f"'{gate.name}' is also an event, at {model.events[gate.name].place}"
            raise InputError(gate.place, cause, "Rename one of them.")
        check_names(model, gate.inputs, gate.place)
        check_gate(gate)
    for top in model.tops:
        check_names(model, [top], model.top_places.get(top, model.place))
    for group in model.dependences:
        check_names(model, group.names(), group.place)
    for event in model.events.values():
        check_law(event)
        check_copies(event)
    _refuse_cycles(model)
    check_infinite_means(model)
    if model.risk.event_trees:
        from railrel.systems.event_trees.paths import check_event_trees

        check_event_trees(model.risk)
        for name, place in event_tree_references(model):
            check_names(model, [name], place)


def check_names(model: SystemModel, names: Iterable[str], place: str) -> None:
    for name in names:
        if name not in model.events and name not in model.gates:
            named = [gate.name for gate in model.gates.values() if not gate.is_inline]
            choices = valid_choices(name, [*model.events, *named])
            raise InputError(place, f"'{name}' is not defined", choices)


def _refuse_cycles(model: SystemModel) -> None:
    inputs = {
        name: [item for item in gate.inputs if item in model.gates]
        for name, gate in model.gates.items()
    }
    try:
        TopologicalSorter(inputs).prepare()
    except CycleError as error:
        cycle = error.args[1][::-1]
        cause = f"'{cycle[0]}' is part of itself: {' -> '.join(cycle)}"
        raise InputError(model.gates[cycle[0]].place, cause, "Break the cycle.") from None
