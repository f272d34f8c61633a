"""A set of formulas compiled once, and the exact results that can be read from it."""

from collections.abc import Iterable
from typing import TYPE_CHECKING

import numpy as np

from railrel.solver_limits import DEFAULT_NODE_LIMIT, LARGEST_NODE_LIMIT
from railrel.systems.engine.building import build
from railrel.systems.engine.limits import NodeLimit
from railrel.systems.engine.logic import FALSE, TRUE, Effect, Formula, Logic
from railrel.systems.engine.modules import Module, expose_modules, split_into_modules
from railrel.systems.engine.simplification import simplify
from railrel.systems.engine.table import Floats, NodeTable, as_columns

if TYPE_CHECKING:
    from railrel.systems.engine.cut_sets import CutSets


class Diagram:
    """Decision diagrams of some roots over independent events.

    Arrays have one row per event of the logic, and any further axes. `spared` is one minus
    `occurs`; pass it where it is known more accurately than that difference.
    """

    def __init__(
        self,
        logic: Logic,
        roots: Iterable[Formula],
        place: str = "the model",
        node_limit: int = DEFAULT_NODE_LIMIT,
    ) -> None:
        self.roots = tuple(roots)
        self._limit = NodeLimit(min(node_limit, LARGEST_NODE_LIMIT), place)
        self._table = NodeTable(len(logic.events))
        self._cut_sets: dict[Formula, CutSets] = {}
        self._sources: dict[int, tuple[Module, int]] = {}
        circuit = expose_modules(simplify(logic, self.roots))
        # From the nodes of the simplified logic to the edges of the table.
        self._edges = {node: 2 * (row + 1) for node, row in circuit.logic.event_rows.items()}
        self._edges[0] = FALSE
        for module in split_into_modules(circuit):
            self._compile(module)
        self._root_edges = {
            root: self._edges[simplified >> 1] ^ (simplified & 1)
            for root, simplified in zip(self.roots, circuit.roots, strict=True)
        }

    def _compile(self, module: Module) -> None:
        # A module below may have proved always true, or always false.
        constants = {
            formula >> 1: edge
            for _, inputs in module.gates.values()
            for formula in inputs
            if (edge := self._edges.get(formula >> 1, TRUE + 1)) <= TRUE
        }
        order, nodes = build(module, constants, self._limit)
        edges = self._table.add(nodes, [self._edges[node] for node in order])
        if self._table.node_count > self._limit.nodes:
            raise self._limit.refusal("the probability")
        for node, edge in zip(module.outputs, edges, strict=True):
            self._edges[node] = edge
            self._sources[edge >> 1] = (module, node)

    @property
    def node_count(self) -> int:
        return self._table.node_count

    def probabilities(
        self, occurs: Floats, spared: Floats | None = None, roots: Iterable[Formula] | None = None
    ) -> tuple[Floats, Floats]:
        """The probability that each root occurs, and that it does not: a row per root."""
        occurs, spared, shape = as_columns(self._table.event_count, occurs, spared)
        wanted = self.roots if roots is None else roots
        edges = np.array([self._root_edges[root] for root in wanted], dtype=np.intp)
        result = np.empty((2, len(edges), occurs.shape[1]))
        for columns, values in self._table.batches(occurs, spared):
            result[0, :, columns], result[1, :, columns] = values[edges], values[edges ^ 1]
        holds, fails = np.minimum(result, 1.0).reshape(2, len(edges), *shape)
        return holds, fails

    def path_sums(self, occurs: Floats, spared: Floats) -> Floats:
        """Each root's probability, but with columns of weights that need not add up to one.

        It rises with every weight, so the low ends of both give a floor and the high a ceiling.
        """
        edges = [self._root_edges[root] for root in self.roots]
        with np.errstate(over="ignore", invalid="ignore"):
            sums = [values[edges] for _, values in self._table.batches(occurs, spared)]
        return np.fmin(np.concatenate(sums, axis=1), 1)

    def log_spared(self, root: Formula, logs: Floats, slopes: Floats) -> tuple[Floats, Floats]:
        """ln P(the root does not occur) and its derivative, from those of each event."""
        values, changes = self._table.evaluate_logs(logs, slopes)
        edge = self._root_edges[root] ^ 1
        return values[edge], changes[edge]

    def birnbaum(self, root: Formula, occurs: Floats, spared: Floats | None = None) -> Floats:
        """The derivative of the root's probability by each event's."""
        from railrel.systems.engine.sensitivity import birnbaum

        occurs, spared, shape = as_columns(self._table.event_count, occurs, spared)
        result = np.empty(occurs.shape)
        for columns, values in self._table.batches(occurs, spared):
            result[:, columns] = birnbaum(self._table, self._root_edges[root], values, self._limit)
        return result.reshape(len(occurs), *shape)

    def conditionals(
        self, root: Formula, occurs: Floats, spared: Floats | None = None
    ) -> tuple[Floats, Floats]:
        """The root's probability given that each event occurs, and given that it does not."""
        from railrel.systems.engine.sensitivity import conditionals

        occurs, spared, shape = as_columns(self._table.event_count, occurs, spared)
        result = np.empty((2, *occurs.shape))
        for columns, values in self._table.batches(occurs, spared):
            result[:, :, columns] = conditionals(self._table, self._root_edges[root], values)
        given, given_not = np.minimum(result, 1.0).reshape(2, len(occurs), *shape)
        return given, given_not

    def effects(self, root: Formula) -> list[Effect]:
        """What each event can do to the root, judged by the function and not by its gates."""
        from railrel.systems.engine.monotonicity import exact_effects

        result = [Effect.NONE] * self._table.event_count
        pending = [(self._root_edges[root], Effect.RAISES)]
        while pending:
            edge, outer = pending.pop()
            if (row := self._table.event_row(edge)) is not None:
                result[row] = outer.reversed() if edge & 1 else outer
            elif block := self._table.block_of.get(edge >> 1):
                own = exact_effects(block, edge - block.offset, self._polarities(edge), self._limit)
                for condition, inner in own.items():
                    chained = {Effect.RAISES: inner, Effect.LOWERS: inner.reversed()}
                    pending.append((condition, chained.get(outer, Effect.BOTH)))
        return result

    def is_coherent(self, root: Formula) -> bool:
        """Whether no event's occurrence can ever undo the root."""
        return not any(effect & Effect.LOWERS for effect in self.effects(root))

    def cut_sets(self, root: Formula) -> "CutSets":
        from railrel.systems.engine.cut_sets import CutSets
        from railrel.systems.engine.minimal_sets import minimal_sets

        if root not in self._cut_sets:
            found = minimal_sets(self._table, self._root_edges[root], self._polarities, self._limit)
            self._cut_sets[root] = CutSets(*found, self._limit)
        return self._cut_sets[root]

    def _polarities(self, edge: int) -> dict[int, Effect]:
        """Whether the gates let each variable of a module raise an output, lower it, or both."""
        module, output = self._sources[edge >> 1]
        is_negated = edge != self._edges[output]
        return {
            self._edges[node]: Effect(effect).reversed() if is_negated else Effect(effect)
            for node, effect in module.polarities(output).items()
            if node not in module.gates
        }
