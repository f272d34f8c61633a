"""Modules: parts that share no event with the rest, and so stand in it as one variable.

They are found by the visit dates of one depth-first search (Dutuit and Rauzy's method).
"""

from collections.abc import Callable
from typing import NamedTuple

from railrel.systems.engine.logic import ALL, ODD, Effect, Formula, Gate, Logic
from railrel.systems.engine.simplification import Circuit

# Independent inputs are combined this many at a time, which keeps the node table shallow.
_WIDEST_GATE = 32


class Module(NamedTuple):
    gates: dict[int, Gate]
    """Inputs first. An input that is not among them is a variable: an event or a module."""
    outputs: list[int]
    """The gates whose functions are needed: the module's own top, and roots inside it."""

    def polarities(self, output: int) -> dict[int, int]:
        """For each node below `output`, the most `Effect` that the gates let it have."""
        effects = {output: int(Effect.RAISES)}
        for node in reversed(self.gates):
            if node in effects:
                kind, inputs = self.gates[node]
                same = int(Effect.BOTH) if kind == ODD else effects[node]
                opposite = int(Effect(same).reversed())
                for formula in inputs:
                    effect = opposite if formula & 1 else same
                    effects[formula >> 1] = effects.get(formula >> 1, 0) | effect
        return effects


class _Visits:
    """When a depth-first search was in each gate, and when it touched anything below it."""

    def __init__(self, circuit: Circuit) -> None:
        self._gates = circuit.gates
        self.first: dict[int, int] = {}
        self.last: dict[int, int] = {}
        self.left: dict[int, int] = {}
        self._search(sorted({root >> 1 for root in circuit.roots}, reverse=True))
        self.earliest, self.latest = dict(self.first), dict(self.last)
        self.modules: set[int] = set()
        for node, (_, inputs) in circuit.gates.items():
            earliest = min([self.earliest[formula >> 1] for formula in inputs])
            latest = max([self.latest[formula >> 1] for formula in inputs])
            if self._is_inside(node, earliest, latest):
                self.modules.add(node)
            self.earliest[node] = min(earliest, self.first[node])
            self.latest[node] = max(latest, self.last[node])

    def _search(self, starts: list[int]) -> None:
        date = 0
        for start in starts:
            # A root inside another is only read there, which does not break up its module.
            pending = [] if start in self.first else [start]
            while pending:
                node = pending.pop()
                date += 1
                if node < 0:
                    self.left[-node] = self.last[-node] = date
                    continue
                self.last[node] = date
                if node not in self.first:
                    self.first[node] = date
                    if node in self._gates:
                        pending.append(-node)
                        pending.extend([f >> 1 for f in reversed(self._gates[node][1])])

    def _is_inside(self, node: int, earliest: int, latest: int) -> bool:
        return self.first[node] < earliest and latest < self.left[node]

    def private_clusters(self, node: int) -> list[list[Formula]]:
        """Sets of a gate's inputs that share nothing with each other or with anything else."""
        clusters: list[list[Formula]] = []
        spans: list[list[int]] = []
        for formula in sorted(self._gates[node][1], key=lambda f: self.earliest[f >> 1]):
            earliest, latest = self.earliest[formula >> 1], self.latest[formula >> 1]
            if spans and earliest <= spans[-1][1]:
                clusters[-1].append(formula)
                spans[-1][1] = max(spans[-1][1], latest)
            else:
                clusters.append([formula])
                spans.append([earliest, latest])
        return [c for c, span in zip(clusters, spans, strict=True) if self._is_inside(node, *span)]


def expose_modules(circuit: Circuit) -> Circuit:
    """Give the independent inputs of each AND and OR a gate of their own."""
    visits = _Visits(circuit)

    def rewrite(logic: Logic, node: int, translate: Callable[..., list[Formula]]) -> Formula:
        kind, inputs = circuit.gates[node]
        clusters = visits.private_clusters(node) if kind == ALL and len(inputs) > 2 else []
        if not clusters:
            return logic.gate(kind, translate(inputs))
        parts = []
        for cluster in clusters:
            members = set(cluster)
            ordered = cluster if len(cluster) == 1 else [f for f in inputs if f in members]
            parts.append(logic.all_of(translate(ordered)))
        while len(parts) > _WIDEST_GATE:
            starts = range(0, len(parts), _WIDEST_GATE)
            parts = [logic.all_of(parts[start : start + _WIDEST_GATE]) for start in starts]
        private = {formula for cluster in clusters for formula in cluster}
        shared = translate([formula for formula in inputs if formula not in private])
        return logic.all_of([*shared, logic.all_of(parts)])

    return circuit.rebuilt(circuit.gates, rewrite)


def split_into_modules(circuit: Circuit) -> list[Module]:
    """The modules, each after those it uses. Roots that overlap share the last one."""
    tops = _Visits(circuit).modules
    overlapping = len(circuit.logic.events) + len(circuit.logic.gates) + 1
    owners = {top: top for top in tops}
    for node, (_, inputs) in reversed(circuit.gates.items()):
        owner = owners.setdefault(node, overlapping)
        for formula in inputs:
            owners.setdefault(formula >> 1, owner)
    modules = {top: Module({}, []) for top in [*sorted(tops), overlapping]}
    outputs = tops | {root >> 1 for root in circuit.roots}
    for node, gate in circuit.gates.items():
        module = modules[owners[node]]
        module.gates[node] = gate
        if node in outputs:
            module.outputs.append(node)
    return [module for module in modules.values() if module.gates]
