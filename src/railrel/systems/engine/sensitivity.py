"""How a root's probability depends on each event, computed without cancellation."""

from collections.abc import Iterator

import numpy as np

from railrel.systems.engine.limits import NodeLimit
from railrel.systems.engine.logic import TRUE
from railrel.systems.engine.managers import Indices
from railrel.systems.engine.table import Block, Floats, NodeTable

# A difference below this share of its terms has lost too many digits, and is worked out anew.
_LEAST_SHARE = 1e-5


def birnbaum(table: NodeTable, root: int, values: Floats, limit: NodeLimit) -> Floats:
    """The derivative of the root's probability by each event's, through the chain of modules."""
    result = np.zeros((table.event_count, values.shape[1]))
    pending = [(root, np.ones(values.shape[1]))]
    while pending:
        edge, slope = pending.pop()
        if (row := table.event_row(edge)) is not None:
            result[row] = -slope if edge & 1 else slope
        elif edge > TRUE:
            diagram = _Weighted(table.block_of[edge >> 1], edge, values)
            pending.extend((condition, slope * own) for condition, own in diagram.slopes(limit))
    return result + 0.0  # No negative zeros.


def conditionals(table: NodeTable, root: int, values: Floats) -> Floats:
    """The root's probability given that each event occurs, and given that it does not."""
    result = np.empty((2, table.event_count, values.shape[1]))
    result[:] = values[root]
    pending = [(root, np.ones(values.shape[1]), np.zeros(values.shape[1]))]
    while pending:
        edge, if_holds, if_fails = pending.pop()
        if (row := table.event_row(edge)) is not None:
            result[edge & 1, row], result[1 - (edge & 1), row] = if_holds, if_fails
        elif edge > TRUE:
            diagram = _Weighted(table.block_of[edge >> 1], edge, values)
            for condition, *cases in diagram.conditionals():
                given, given_not = (if_holds * p + if_fails * q for p, q in cases)
                pending.append((condition, given, given_not))
    return result


class _Weighted:
    """One output of a module, with the probability of each edge and of arriving by it."""

    def __init__(self, block: Block, output: int, values: Floats) -> None:
        self._block, self._all_values = block, values
        self._output = output - block.offset
        own = values[block.offset + 2 : block.offset + 2 + 2 * len(block.nodes.level)]
        self._values = np.concatenate([values[:2], own])
        self._arrival = np.zeros_like(self._values)
        self._arrival[self._output] = 1.0
        self._levels: list[tuple[int, Indices, Indices, Indices]] = []
        for level, rows in reversed(block.levels()):
            first = 2 * rows.start + 2
            edges = first + np.flatnonzero(self._arrival[first : 2 * rows.stop + 2].any(axis=1))
            high, low = self._children(edges)
            condition = block.conditions[level]
            np.add.at(self._arrival, high, self._arrival[edges] * values[condition])
            np.add.at(self._arrival, low, self._arrival[edges] * values[condition ^ 1])
            if len(edges):
                self._levels.append((level, edges, high, low))

    def _children(self, edges: Indices) -> tuple[Indices, Indices]:
        rows, negation = (edges >> 1) - 1, edges & 1
        return self._block.nodes.high[rows] ^ negation, self._block.nodes.low[rows] ^ negation

    def _level(self, edges: Indices) -> Indices:
        below_all = len(self._block.conditions)
        return np.where(edges > TRUE, self._block.nodes.level[(edges >> 1) - 1], below_all)

    def slopes(self, limit: NodeLimit) -> Iterator[tuple[int, Floats]]:
        for level, edges, high, low in self._levels:
            arrival = self._arrival[edges]
            gap, size = self._subtract(high, low)
            slope = (arrival * gap).sum(axis=0)
            if (np.abs(slope) < _LEAST_SHARE * (arrival * size).sum(axis=0)).any():
                slope = (arrival * self._exact_gaps(high, low, limit)).sum(axis=0)
            yield self._block.conditions[level], slope

    def _subtract(self, first: Indices, second: Indices) -> tuple[Floats, Floats]:
        """P(first) - P(second), from the complements if they are smaller, and the terms' size."""
        p1, p2, q1, q2 = (self._values[e] for e in (first, second, first ^ 1, second ^ 1))
        size = np.minimum(p1 + p2, q1 + q2) * (first != second)[:, None]
        return np.where(p1 + p2 <= q1 + q2, p1 - p2, q2 - q1), size

    def _exact_gaps(self, first: Indices, second: Indices, limit: NodeLimit) -> Floats:
        """Differences without cancellation: descend both diagrams until shared parts drop out."""
        conditions, edge_count = np.array(self._block.conditions), len(self._values)
        rounds, room = [], limit.nodes
        while True:
            pairs, inverse = np.unique(first * edge_count + second, return_inverse=True)
            first, second = np.divmod(pairs, edge_count)
            gap, size = self._subtract(first, second)
            is_lost = (np.abs(gap) < _LEAST_SHARE * size).any(axis=1)
            if not is_lost.any():
                break
            if (room := room - len(pairs)) < 0:
                raise limit.refusal("the Birnbaum importance")
            first, second = first[is_lost], second[is_lost]
            level = np.minimum(self._level(first), self._level(second))
            rounds.append((gap, is_lost, conditions[level], inverse))
            first, second = self._cofactors(first, level), self._cofactors(second, level)
        result = gap[inverse]
        for gap, is_lost, condition, inverse in reversed(rounds):
            if_holds, if_fails = np.split(result, 2)
            holds, fails = self._all_values[condition], self._all_values[condition ^ 1]
            gap[is_lost] = holds * if_holds + fails * if_fails
            result = gap[inverse]
        return result

    def _cofactors(self, edges: Indices, level: Indices) -> Indices:
        is_tested = self._level(edges) == level
        return np.concatenate([np.where(is_tested, e, edges) for e in self._children(edges)])

    def conditionals(self) -> Iterator[tuple[int, Floats, Floats]]:
        """For each variable, the output's probability and complement if it holds, and if not."""
        # The outcomes of the paths that have left the levels above, by the level they land on.
        landing = np.zeros((len(self._block.conditions) + 1, 2, self._values.shape[1]))
        for level, edges, high, low in self._levels:
            condition = self._block.conditions[level]
            skipping = landing[level + 1 :].sum(axis=0)
            cases = []
            for children, taken in ((high, condition), (low, condition ^ 1)):
                outcomes = self._values[np.stack([children, children ^ 1], axis=1)]
                outcomes *= self._arrival[edges][:, None]
                cases.append(skipping + outcomes.sum(axis=0))
                np.add.at(landing, self._level(children), outcomes * self._all_values[taken])
            yield condition, cases[0], cases[1]
