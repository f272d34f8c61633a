"""What makes a model's names, gates and numbers valid, whichever format it came in."""

import math
from collections import Counter
from collections.abc import Iterable
from graphlib import CycleError, TopologicalSorter

from railrel.errors import InputError, valid_choices
from railrel.systems.model import (
    Distribution,
    Event,
    Gate,
    House,
    PeriodicTest,
    Probability,
    Rate,
    SystemModel,
)
from railrel.systems.networks import ENTRY, EXIT, directed

MOST_SEPARATE_COPIES = 1000

_INPUT_COUNTS = {"not": 1, "xor": 2, "inhibit": 2}
_SIGNED_PARAMETERS = ("mu", "intercept", "slope")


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
        _check_gate(gate)
    check_names(model, model.tops, f"{model.place} (top)")
    for group in model.dependences:
        check_names(model, group.names(), group.place)
    for event in model.events.values():
        _check_law(event)
        check_copies(event)
    _refuse_cycles(model)
    if model.risk.event_trees:
        from railrel.systems.risk.paths import check_event_trees

        check_event_trees(model.risk)
        for name, place in event_tree_references(model):
            check_names(model, [name], place)


def event_tree_references(model: SystemModel) -> list[tuple[str, str]]:
    if not model.risk.event_trees:
        return []
    from railrel.systems.risk.paths import referenced_names

    return referenced_names(model.risk)


def unused_events(model: SystemModel) -> list[str]:
    """Events that bear on no result, which is often a slip."""
    roots = [*model.top_names(), *(name for name, _ in event_tree_references(model))]
    used = set(model.below(roots))
    for group in model.dependences:
        used.update(group.names() if used.intersection(group.affected()) else ())
    return [name for name in model.events if name not in used]


def check_copies(event: Event) -> None:
    if event.copies == "all" or (event.copies == 1 and event.needed is None):
        return
    if isinstance(event.law, House):
        raise InputError(event.place, "a house event has no copies", "Remove `copies`.")
    if event.needed is not None and event.needed > event.copies:
        cause = f"'{event.name}' needs {event.needed} of only {event.copies} copies"
        raise InputError(event.place, cause, "Lower `needed`, or raise `copies`.")
    if event.needed not in (None, event.copies) and event.copies > MOST_SEPARATE_COPIES:
        cause = f"`needed` takes up to {MOST_SEPARATE_COPIES} copies, not {event.copies}"
        raise InputError(event.place, cause, "Divide the assets into smaller blocks.")


def repeated(names: Iterable[str]) -> str | None:
    return next((name for name, count in Counter(names).items() if count > 1), None)


def check_names(model: SystemModel, names: Iterable[str], place: str) -> None:
    for name in names:
        if name not in model.events and name not in model.gates:
            named = [gate.name for gate in model.gates.values() if not gate.is_inline]
            choices = valid_choices(name, [*model.events, *named])
            raise InputError(place, f"'{name}' is not defined", choices)


def _check_gate(gate: Gate) -> None:
    count = len(gate.inputs)
    if not count:
        raise InputError(gate.place, f"'{gate.name}' has no inputs", "List at least one.")
    if gate.kind in ("and", "or"):
        return
    if count != _INPUT_COUNTS.get(gate.kind, count):
        cause = f"{gate.kind} takes exactly {_INPUT_COUNTS[gate.kind]} inputs, not {count}"
        raise InputError(gate.place, cause, "Combine the others in a gate of their own.")
    if twice := repeated(gate.inputs):
        raise InputError(
            gate.place,
            f"'{gate.name}' lists '{twice}' twice, but a name stands for one and the same item",
            "Name each item, or give the block `copies` and `needed`.",
        )
    if gate.kind in ("at_least", "k_out_of_n") and not 1 <= (gate.k or 0) <= count:
        cause = f"k is {gate.k}, but '{gate.name}' has {count} inputs"
        raise InputError(gate.place, cause, f"Give a k from 1 to {count}.")
    if gate.kind == "network":
        _check_network(gate)


def _check_network(gate: Gate) -> None:
    ways = [(start, end) for start, end, _ in directed(gate.links)]
    from_entry = _reached(ENTRY, ways)
    to_exit = _reached(EXIT, [(end, start) for start, end in ways])
    if EXIT not in from_entry:
        cause = f"no path of '{gate.name}' leads from the junction '{ENTRY}' to '{EXIT}'"
        raise InputError(gate.place, cause, "Check the names of the junctions.")
    meetings = Counter(end for link in gate.links for end in {link.start, link.end})
    for link in gate.links:
        if link.start == link.end:
            cause = f"the link of '{link.block}' starts and ends at '{link.start}'"
            raise InputError(gate.place, cause, "Give two different junctions.")
        for junction in sorted({link.start, link.end} - {ENTRY, EXIT}):
            if meetings[junction] < 2 or junction not in from_entry & to_exit:
                others = [name for name in meetings if name != junction]
                cause = f"no path from '{ENTRY}' to '{EXIT}' passes the junction '{junction}'"
                raise InputError(gate.place, cause, valid_choices(junction, sorted(others)))


def _reached(start: str, ways: list[tuple[str, str]]) -> set[str]:
    reached = {start}
    while more := {end for begin, end in ways if begin in reached} - reached:
        reached |= more
    return reached


def _check_law(event: Event) -> None:
    def require(what: str, value: float, is_valid: bool, limits: str) -> None:
        if not (is_valid and math.isfinite(value)):
            cause = f"the {what} of '{event.name}' is {value:g}"
            raise InputError(event.place, cause, f"Give a number {limits}.")

    law = event.law
    if isinstance(law, Probability):
        require("probability", law.value, 0 <= law.value <= 1, "from 0 to 1")
    elif isinstance(law, Rate | PeriodicTest):
        require("rate", law.rate, law.rate >= 0, "of 0 or more")
    if isinstance(law, Rate | Distribution) and law.mttr is not None:
        require("time to repair", law.mttr, law.mttr > 0, "above 0")
    if isinstance(law, Rate):
        require("probability at time 0", law.initial, 0 <= law.initial <= 1, "from 0 to 1")
    elif isinstance(law, PeriodicTest):
        require("test interval", law.interval, law.interval > 0, "above 0")
        require("time of the first test", law.first_test, law.first_test >= 0, "of 0 or more")
        require("time to repair", law.mttr, law.mttr >= 0, "of 0 or more")
    elif isinstance(law, Distribution):
        require("delay", law.delay, law.delay >= 0, "of 0 or more")
        for name, value in law.parameters.items():
            require(name, value, name in _SIGNED_PARAMETERS or value > 0, "above 0")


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
