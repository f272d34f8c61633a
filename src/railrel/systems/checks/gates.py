"""Each gate and network has the inputs that its kind needs."""

from collections import Counter
from collections.abc import Iterable

from railrel.errors import InputError, valid_choices
from railrel.systems.model import (
    Gate,
)
from railrel.systems.structure.networks import ENTRY, EXIT, directed

_INPUT_COUNTS = {"not": 1, "xor": 2, "inhibit": 2}


def repeated(names: Iterable[str]) -> str | None:
    return next((name for name, count in Counter(names).items() if count > 1), None)


def check_gate(gate: Gate) -> None:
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
