"""Rewrites that keep every root's function and make its decision diagram cheaper to build."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

from railrel.systems.engine.logic import ALL, FALSE, Formula, Gate, Logic

_MOST_ROUNDS = 4

Rewrite = Callable[[Logic, int, Callable[[Iterable[Formula]], list[Formula]]], Formula]


class Circuit(NamedTuple):
    """The gates that some roots depend on, inputs first."""

    logic: Logic
    gates: dict[int, Gate]
    roots: Sequence[Formula]

    @classmethod
    def of(cls, logic: Logic, roots: Sequence[Formula]) -> "Circuit":
        needed = {root >> 1 for root in roots}
        for node in reversed(logic.gates):
            if node in needed:
                needed.update([formula >> 1 for formula in logic.gates[node][1]])
        return cls(logic, {n: gate for n, gate in logic.gates.items() if n in needed}, roots)

    def rebuilt(self, nodes: Iterable[int], rewrite: Rewrite) -> "Circuit":
        """A copy with each of `nodes` made by `rewrite(new logic, node, translate)`."""
        logic = self.logic.without_gates()
        copies = {node: 2 * (row + 1) for node, row in self.logic.event_rows.items()}
        copies[0] = FALSE

        def translate(formulas: Iterable[Formula]) -> list[Formula]:
            return [copies[formula >> 1] ^ (formula & 1) for formula in formulas]

        for node in nodes:
            copies[node] = rewrite(logic, node, translate)
        return Circuit.of(logic, translate(self.roots))

    def use_counts(self) -> Counter[int]:
        uses = Counter([f >> 1 for _, inputs in self.gates.values() for f in inputs])
        uses.update([root >> 1 for root in self.roots])
        return uses


def simplify(logic: Logic, roots: Sequence[Formula]) -> Circuit:
    circuit = _flatten(Circuit.of(logic, roots))
    for _ in range(_MOST_ROUNDS):
        bundles = _inseparable_inputs(circuit)
        if not bundles:
            break
        circuit = _bundle(circuit, bundles)
    return circuit


def _flatten(circuit: Circuit) -> Circuit:
    """Merge each AND that only one other AND uses into it, and likewise each OR."""
    gates, uses = circuit.gates, circuit.use_counts()
    merged = {
        formula >> 1
        for kind, inputs in gates.values()
        if kind == ALL
        for formula in inputs
        if not formula & 1 and uses[formula >> 1] == 1 and gates.get(formula >> 1, (1,))[0] == ALL
    }

    def rewrite(logic: Logic, node: int, translate: Callable[..., list[Formula]]) -> Formula:
        kind, inputs = gates[node]
        flat, pending = [], list(reversed(inputs))
        while pending:
            formula = pending.pop()
            if formula >> 1 in merged:
                pending.extend(reversed(gates[formula >> 1][1]))
            else:
                flat.append(formula)
        return logic.gate(kind, translate(flat))

    return circuit.rebuilt([node for node in gates if node not in merged], rewrite)


def _inseparable_inputs(circuit: Circuit) -> list[list[Formula]]:
    """Sets of inputs that several ANDs share, and that never appear but together."""
    users: dict[Formula, list[int]] = defaultdict(list)
    barred = {root >> 1 for root in circuit.roots}
    for node, (kind, inputs) in circuit.gates.items():
        if kind == ALL:
            for formula in inputs:
                users[formula].append(node)
        else:
            barred.update([formula >> 1 for formula in inputs])
    together: dict[tuple[int, ...], list[Formula]] = defaultdict(list)
    for formula, nodes in users.items():
        if len(nodes) > 1 and formula >> 1 not in barred and formula ^ 1 not in users:
            together[tuple(nodes)].append(formula)
    return [bundle for bundle in together.values() if len(bundle) > 1]


def _bundle(circuit: Circuit, bundles: list[list[Formula]]) -> Circuit:
    leaders = {bundle[0]: bundle for bundle in bundles}
    followers = {formula for bundle in bundles for formula in bundle[1:]}

    def rewrite(logic: Logic, node: int, translate: Callable[..., list[Formula]]) -> Formula:
        kind, inputs = circuit.gates[node]
        kept = [formula for formula in inputs if formula not in followers]
        return logic.gate(
            kind,
            [
                logic.all_of(translate(leaders[old])) if old in leaders else new
                for old, new in zip(kept, translate(kept), strict=True)
            ],
        )

    return circuit.rebuilt(circuit.gates, rewrite)
