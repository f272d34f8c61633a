"""Minimal cut sets: counted without being listed, and listed from the most probable down."""

import heapq
import math
from functools import cached_property
from itertools import count
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from railrel.systems.engine.limits import NodeLimit
from railrel.systems.engine.logic import FALSE, TRUE
from railrel.systems.engine.table import Floats, NodeTable, as_columns
from railrel.systems.engine.unions import Unions

# Stands for -log(0): more than any product of positive floats of a realistic order can cost.
_COST_OF_IMPOSSIBLE = 1e6
_BITS_PER_NODE = 400


class CutSet(NamedTuple):
    events: tuple[int, ...]
    """Rows of the events, in rising order."""
    probability: float


class CutSets:
    """The minimal sets of events whose occurrence, with no other, makes a root occur."""

    def __init__(self, families: NodeTable, root: int, limit: NodeLimit) -> None:
        self._table, self._root, self._limit = families, root, limit

    @property
    def count(self) -> int:
        return int(self._counts[self._root])

    @cached_property
    def count_by_order(self) -> dict[int, int]:
        """How many sets there are of each size that occurs."""
        if self._root == FALSE:
            return {}
        # The counts of a node's orders, from its least, are the digits of one large integer.
        bits = self.count.bit_length()
        ones = np.ones(self._table.event_count)
        least, most = self._least_costs(ones), -self._least_costs(-ones)
        least[FALSE] = most[FALSE] = 0
        if (most - least + 1)[::2].sum() * bits > self._limit.nodes * _BITS_PER_NODE:
            raise self._limit.refusal("the number of cut sets of each order")
        shift = least.astype(np.int64) * bits
        digits = self._one_set_per_event()
        for edge, condition, high, low in self._table.layers:
            with_shift = (shift[condition] + shift[high] - shift[edge]).astype(object)
            without_shift = np.maximum(shift[low] - shift[edge], 0).astype(object)
            joined = digits[condition] * digits[high]
            digits[edge] = (joined << with_shift) + (digits[low] << without_shift)
        orders = range(int(least[self._root]), int(most[self._root]) + 1)
        counts = [(digits[self._root] >> bits * i) % (1 << bits) for i in range(len(orders))]
        return {order: sets for order, sets in zip(orders, counts, strict=True) if sets}

    def occurrences(self) -> list[int]:
        """For each event, the number of sets that hold it."""
        counts = self._counts
        ways = np.zeros(self._table.edge_count, dtype=object)
        ways[self._root] = 1
        for edge, condition, high, low in reversed(self._table.layers):
            np.add.at(ways, low, ways[edge])
            np.add.at(ways, high, ways[edge] * counts[condition])
            np.add.at(ways, condition, ways[edge] * counts[high])
        return ways[self._table.event_edges].tolist()

    def most_probable(self, occurs: Floats, limit: int) -> list[CutSet]:
        """Up to `limit` sets, by falling product of their events' probabilities."""
        column, _, shape = as_columns(self._table.event_count, occurs, None)
        if shape:
            raise ValueError("cut sets are ranked by one probability per event")
        with np.errstate(divide="ignore"):
            costs = np.minimum(-np.log(column[:, 0]), _COST_OF_IMPOSSIBLE)
        chances = column[:, 0].tolist()
        found = [
            CutSet(events, math.prod(sorted(chances[row] for row in events), start=1.0))
            for events in self._cheapest(costs, limit)
        ]
        return sorted(
            found, key=lambda found: (-found.probability, len(found.events), found.events)
        )

    def union_probabilities(self, occurs: Floats, spared: Floats | None = None) -> Floats:
        """For each event, the probability that all events of some set that holds it occur."""
        occurs, spared, shape = as_columns(self._table.event_count, occurs, spared)
        return self._unions.probabilities(occurs, spared).reshape(len(occurs), *shape)

    @cached_property
    def _unions(self) -> Unions:
        return Unions(self._table, self._root, self._limit)

    def _one_set_per_event(self) -> NDArray[Any]:
        counts = np.zeros(self._table.edge_count, dtype=object)
        counts[TRUE] = counts[self._table.event_edges] = 1
        return counts

    @cached_property
    def _counts(self) -> NDArray[Any]:
        counts = self._one_set_per_event()
        for edge, condition, high, low in self._table.layers:
            counts[edge] = counts[condition] * counts[high] + counts[low]
        return counts

    def _least_costs(self, event_costs: Floats) -> Floats:
        """For each node, the least total cost of the events of one of its sets."""
        costs = np.zeros(self._table.edge_count)
        costs[FALSE], costs[self._table.event_edges] = np.inf, event_costs
        for edge, condition, high, low in self._table.layers:
            costs[edge] = np.minimum(costs[condition] + costs[high], costs[low])
        return costs

    @cached_property
    def _children(self) -> NDArray[np.intp]:
        children = np.zeros((self._table.edge_count // 2, 3), dtype=np.intp)
        for edge, *columns in self._table.layers:
            children[edge >> 1] = np.stack(columns, axis=1)
        return children

    def _cheapest(self, event_costs: Floats, limit: int) -> list[tuple[int, ...]]:
        """Best-first search. Least costs are exact, so each descent ends in the next best set."""
        least = self._least_costs(event_costs).item
        found: list[tuple[int, ...]] = []
        tickets = count(1)
        # Chosen events and open nodes are linked lists (head, tail), which searches can share.
        queue: list[tuple[float, int, Any, Any]] = []
        if self._root != FALSE:
            queue.append((least(self._root), 0, None, (self._root, None)))
        while queue and len(found) < limit:
            cost, _, chosen, pending = heapq.heappop(queue)
            while pending:
                edge, pending = pending
                if (row := self._table.event_row(edge)) is not None:
                    chosen = (row, chosen)
                elif edge != TRUE:
                    condition, high, low = self._children[edge >> 1].tolist()
                    extra = least(low) - (least(condition) + least(high))
                    joined, without = (condition, (high, pending)), (low, pending)
                    pending, other = (joined, without) if extra > 0 else (without, joined)
                    if low != FALSE:
                        heapq.heappush(queue, (cost + abs(extra), next(tickets), chosen, other))
            events = []
            while chosen:
                row, chosen = chosen
                events.append(row)
            found.append(tuple(sorted(events)))
        return found
