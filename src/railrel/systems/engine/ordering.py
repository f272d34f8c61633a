"""Orders of a module's variables. The order decides the size of its decision diagram."""

from collections import Counter
from collections.abc import Callable
from typing import Any

import numpy as np

from railrel.systems.engine.modules import Module

_FORCE_ROUNDS = 30


def plain_order(module: Module) -> list[int]:
    """Depth first, gates before events. It costs little, and suffices for most modules."""
    return _depth_first(module, lambda node: node not in module.gates)


def ranked_orders(module: Module) -> list[list[int]]:
    """Different orders, the likeliest to do well first. No one order wins everywhere."""
    plain = plain_order(module)
    uses = Counter([formula >> 1 for _, inputs in module.gates.values() for formula in inputs])
    sizes = _variables_below(module, plain)
    small_gates_first = _depth_first(module, lambda n: (n not in module.gates, sizes[n], -uses[n]))
    smallest_first = _depth_first(module, lambda n: (sizes[n], -uses[n]))
    orders = [plain, small_gates_first, _forced(module, plain), _forced(module, smallest_first)]
    distinct = [order for index, order in enumerate(orders) if order not in orders[:index]]
    return sorted(distinct, key=lambda order: _mean_width(module, order))


def _depth_first(module: Module, priority: Callable[[int], Any]) -> list[int]:
    """Variables as a search meets them that takes each gate's inputs by rising `priority`."""
    order, seen = [], set()
    pending = list(module.outputs)
    while pending:
        node = pending.pop()
        if node in seen:
            continue
        seen.add(node)
        if node in module.gates:
            inputs = sorted([formula >> 1 for formula in module.gates[node][1]], key=priority)
            pending.extend(reversed(inputs))
        else:
            order.append(node)
    return order


def _variables_below(module: Module, variables: list[int]) -> dict[int, int]:
    below = {node: 1 << position for position, node in enumerate(variables)}
    for node, (_, inputs) in module.gates.items():
        below[node] = 0
        for formula in inputs:
            below[node] |= below[formula >> 1]
    return {node: bits.bit_count() for node, bits in below.items()}


def _forced(module: Module, order: list[int]) -> list[int]:
    """FORCE: move each node, again and again, to the middle of the gates that it is part of."""
    rows = {node: row for row, node in enumerate([*order, *module.gates])}
    start = [float(row) for row in range(len(order))]
    member_rows, sizes = [], []
    for node, (_, inputs) in module.gates.items():
        input_rows = [rows[formula >> 1] for formula in inputs]
        start.append(sum([start[row] for row in input_rows]) / len(inputs))
        member_rows += [*input_rows, rows[node]]
        sizes.append(len(inputs) + 1)
    positions, members = np.array(start), np.array(member_rows)
    gates, memberships = np.repeat(np.arange(len(sizes)), sizes), np.bincount(members)
    for _ in range(_FORCE_ROUNDS):
        middles = np.bincount(gates, positions[members]) / sizes
        wanted = np.bincount(members, middles[gates]) / memberships
        positions = wanted.argsort(kind="stable").argsort().astype(float)
    return [order[row] for row in positions[: len(order)].argsort()]


def _mean_width(module: Module, order: list[int]) -> float:
    """How many truth values must be remembered at a level, on average.

    They are those of the finished nodes that a gate still waits for or, if fewer, those of the
    gates that are begun. A level can have a node for each combination of them.
    """
    finished_at = {node: level for level, node in enumerate(order)}
    needed_until: dict[int, int] = {}
    begun, waiting = [0] * len(order), [0] * len(order)
    for node, (_, inputs) in module.gates.items():
        levels = [finished_at[formula >> 1] for formula in inputs]
        last = finished_at[node] = max(levels)
        begun[min(levels)] += 1
        begun[last] -= 1
        for formula in inputs:
            needed_until[formula >> 1] = max(needed_until.get(formula >> 1, 0), last)
    for node, level in needed_until.items():
        waiting[finished_at[node]] += 1
        waiting[level] -= 1
    return float(np.minimum(np.cumsum(begun), np.cumsum(waiting)).mean())
