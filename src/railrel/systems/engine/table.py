"""Decision nodes of all modules in one table, evaluated a layer at a time."""

from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from railrel.systems.engine.logic import FALSE, TRUE
from railrel.systems.engine.managers import Indices, Nodes

Floats = NDArray[np.float64]

# Columns are evaluated in batches of about this many values, so memory does not grow with them.
_BATCH_VALUES = 1 << 23


class Layer(NamedTuple):
    """Nodes that depend only on earlier layers: each is `high` if `condition`, else `low`."""

    edge: Indices
    condition: Indices
    high: Indices
    low: Indices


class Block(NamedTuple):
    """One module's diagram within the table."""

    nodes: Nodes
    conditions: Sequence[int]
    """For each level, the table's edge to the event or module that it tests."""
    offset: int

    def in_table(self, edges: Indices) -> Indices:
        return np.where(edges > TRUE, edges + self.offset, edges)

    def levels(self) -> list[tuple[int, slice]]:
        """Each level that has nodes, with their rows, lowest first."""
        level = self.nodes.level
        starts = [0, *(np.flatnonzero(level[1:] != level[:-1]) + 1).tolist(), len(level)]
        return [(int(level[start]), slice(start, stop)) for start, stop in pairwise(starts)]


class NodeTable:
    """Edges 0 and 1 are the constants, 2 (r + 1) is the event in row r, and the nodes follow."""

    def __init__(self, event_count: int) -> None:
        self.event_count = event_count
        self.edge_count = 2 * (event_count + 1)
        self.blocks: list[Block] = []
        self.block_of: dict[int, Block] = {}
        """By node number, for the outputs of blocks."""
        self._first_layers: list[int] = []
        self._ready_at: dict[int, int] = {}

    @property
    def node_count(self) -> int:
        return self.edge_count // 2 - self.event_count - 1

    def add(self, nodes: Nodes, conditions: Sequence[int]) -> list[int]:
        """Append a module's diagram and return the edges to its outputs."""
        block = Block(nodes, conditions, self.edge_count - 2)
        outputs = [edge + block.offset if edge > TRUE else edge for edge in nodes.outputs]
        if len(nodes.level):
            first_layer = max([self._ready_at.get(edge >> 1, 0) for edge in conditions])
            self.blocks.append(block)
            self._first_layers.append(first_layer)
            self.edge_count += 2 * len(nodes.level)
            for edge in outputs:
                if edge > TRUE:
                    self._ready_at[edge >> 1] = first_layer + len(conditions)
                    self.block_of[edge >> 1] = block
        return outputs

    def event_row(self, edge: int) -> int | None:
        return (edge >> 1) - 1 if 1 <= edge >> 1 <= self.event_count else None

    @property
    def event_edges(self) -> slice:
        return slice(2, 2 * self.event_count + 2, 2)

    @cached_property
    def layers(self) -> list[Layer]:
        if not self.blocks:
            return []
        sizes = [len(block.nodes.level) for block in self.blocks]
        widths = np.array([len(block.conditions) for block in self.blocks])
        level, high, low = (np.concatenate([b.nodes[i] for b in self.blocks]) for i in range(3))
        offset = np.repeat([block.offset for block in self.blocks], sizes)
        conditions = np.array([edge for block in self.blocks for edge in block.conditions])
        depth = np.repeat(widths + self._first_layers, sizes) - level
        order = np.argsort(depth, kind="stable")
        columns = (
            2 * (order + self.event_count + 1),
            conditions[np.repeat(widths.cumsum() - widths, sizes) + level][order],
            np.where(high > TRUE, high + offset, high)[order],
            np.where(low > TRUE, low + offset, low)[order],
        )
        starts = [0, *(np.flatnonzero(np.diff(depth[order])) + 1).tolist(), len(order)]
        return [Layer(*[c[start:stop] for c in columns]) for start, stop in pairwise(starts)]

    def evaluate(self, occurs: Floats, spared: Floats) -> Floats:
        """The probability of every edge, for each column of event probabilities.

        A node and its negation are each a sum of products of non-negative numbers. Nothing is
        ever subtracted, so both keep their relative accuracy however small they are.
        """
        values = np.empty((self.edge_count, occurs.shape[1]))
        values[FALSE], values[TRUE] = 0.0, 1.0
        values[self.event_edges] = occurs
        values[1:][self.event_edges] = spared
        # NumPy gathers from a vector much faster than from a matrix of one column.
        view = values[:, 0] if occurs.shape[1] == 1 else values
        for edge, condition, high, low in self.layers:
            holds, fails = view[condition], view[condition ^ 1]
            view[edge] = holds * view[high] + fails * view[low]
            view[edge + 1] = holds * view[high ^ 1] + fails * view[low ^ 1]
        return values

    def evaluate_logs(self, logs: Floats, slopes: Floats) -> tuple[Floats, Floats]:
        """`evaluate` in logarithms, which do not underflow, with the derivative of each.

        Both arguments are shaped (occurs or spared, event, column).
        """
        values, changes = np.zeros((2, self.edge_count, logs.shape[2]))
        values[FALSE] = -np.inf
        for side in (0, 1):
            values[side:][self.event_edges] = logs[side]
            changes[side:][self.event_edges] = slopes[side]
        for edge, condition, high, low in self.layers:
            for side in (0, 1):
                tests, children = np.stack([condition, condition ^ 1]), np.stack([high, low]) ^ side
                paths = values[tests] + values[children]
                values[edge + side] = np.logaddexp(*paths)
                with np.errstate(invalid="ignore", over="ignore"):
                    shares = 1 / (1 + np.exp(paths[::-1] - paths))
                    parts = shares * (changes[tests] + changes[children])
                changes[edge + side] = np.where(shares > 0, parts, 0).sum(axis=0)
        return values, changes

    def batches(self, occurs: Floats, spared: Floats) -> Iterator[tuple[slice, Floats]]:
        width = max(1, _BATCH_VALUES // self.edge_count)
        for start in range(0, occurs.shape[1], width):
            columns = slice(start, start + width)
            yield columns, self.evaluate(occurs[:, columns], spared[:, columns])


def as_columns(
    event_count: int, occurs: Floats, spared: Floats | None
) -> tuple[Floats, Floats, tuple[int, ...]]:
    """Checked probabilities and their complements as matrices, and the shape of one row."""
    occurs = np.asarray(occurs, dtype=np.float64)
    spared = 1.0 - occurs if spared is None else np.asarray(spared, dtype=np.float64)
    if occurs.shape[:1] != (event_count,) or spared.shape != occurs.shape:
        raise ValueError(f"expected {event_count} rows, got {occurs.shape} and {spared.shape}")
    if not ((occurs >= 0) & (spared >= 0) & (np.abs(occurs + spared - 1) < 1e-9)).all():
        raise ValueError("probabilities and their complements must be in [0, 1] and add up to 1")
    shape = occurs.shape[1:]
    matrix = (event_count, int(np.prod(shape)))
    return occurs.reshape(matrix), spared.reshape(matrix), shape
