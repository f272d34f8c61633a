"""The nodes of a structure as formulas of the engine."""

from collections.abc import Mapping

from railrel.systems.engine import FALSE, TRUE, Formula, Logic
from railrel.systems.structure import Structure


class Formulas:
    """Only what is asked for enters `logic`, whose events are named as the variables are."""

    def __init__(self, structure: Structure) -> None:
        self.structure = structure
        self.logic = Logic()
        self._known: dict[frozenset[tuple[str, bool]], dict[str, Formula]] = {}

    def of(self, name: str, house_events: Mapping[str, bool] | None = None) -> Formula:
        """The node `name`, with `house_events` set otherwise than the model sets them."""
        houses = {**self.structure.houses, **(house_events or {})}
        known = self._known.setdefault(frozenset(houses.items()), {})
        gates = self.structure.gates
        pending = [name]
        while pending:
            node = pending[-1]
            if node in houses:
                known[node] = TRUE if houses[node] else FALSE
            elif node not in gates:
                known[node] = self.logic.event(node)
            elif node not in known:
                missing = [item for item in gates[node].inputs if item not in known]
                if missing:
                    pending.extend(reversed(missing))
                    continue
                known[node] = self._combine(node, [known[item] for item in gates[node].inputs])
            pending.pop()
        return known[name]

    def _combine(self, name: str, inputs: list[Formula]) -> Formula:
        gate = self.structure.gates[name]
        if gate.kind == "and":
            return self.logic.all_of(inputs)
        if gate.kind == "or":
            return self.logic.any_of(inputs)
        if gate.kind == "at_least":
            return self.logic.at_least(gate.k or 0, inputs)
        return self.logic.xor(inputs) if gate.kind == "xor" else self.logic.negate(inputs[0])
