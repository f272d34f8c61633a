"""A root's minimal cut sets as zero-suppressed diagrams, one per module."""

from collections.abc import Callable, Mapping, Sequence

import numpy as np

from railrel.systems.engine.limits import NodeLimit
from railrel.systems.engine.logic import FALSE, TRUE, Effect
from railrel.systems.engine.managers import (
    BCDDManager,
    DDMemoryError,
    Nodes,
    ZBDDManager,
    check_room,
    limited_manager,
    read_nodes,
)
from railrel.systems.engine.monotonicity import Levels, reachable, rows_of, size_of
from railrel.systems.engine.table import Block, NodeTable


def minimal_sets(
    table: NodeTable,
    root: int,
    polarities: Callable[[int], Mapping[int, Effect]],
    limit: NodeLimit,
) -> tuple[NodeTable, int]:
    """A table of families of sets, and the root's edge in it.

    A node there holds the sets of `low`, and each set of `condition` joined to each of `high`.
    Edge 0 is no set, and edge 1 the empty set.
    """
    nothing_occurs = np.zeros((table.event_count, 1))
    at_rest = table.evaluate(nothing_occurs, 1.0 - nothing_occurs)[:, 0].astype(bool)
    families = NodeTable(table.event_count)
    if at_rest[root]:
        return families, TRUE
    modules: list[tuple[int, Nodes, list[int]]] = []
    pending = [root]
    while pending:
        edge = pending.pop()
        if block := table.block_of.get(edge >> 1):
            # Each variable is turned so that it is false at rest, as only then does it take events.
            conditions = [c ^ int(at_rest[c]) for c in block.conditions]
            effects = polarities(edge)
            try:
                nodes = _minimise(block, edge - block.offset, conditions, effects, limit)
            except DDMemoryError:
                raise limit.refusal("the minimal cut sets") from None
            modules.append((edge, nodes, conditions))
            pending.extend(conditions[level] for level in set(nodes.level.tolist()))
    edges: dict[int, int] = {}
    for edge, nodes, conditions in reversed(modules):
        known = [c if table.event_row(c) is not None else edges.get(c, FALSE) for c in conditions]
        (edges[edge],) = families.add(nodes, known)
    return families, edges.get(root, root)


def _minimise(
    block: Block,
    output: int,
    conditions: Sequence[int],
    polarities: Mapping[int, Effect],
    limit: NodeLimit,
) -> Nodes:
    levels: Levels = []
    can_lower = False
    for level, edges, highs, lows in reachable(block, output):
        effect = polarities[block.conditions[level]]
        if conditions[level] != block.conditions[level]:
            highs, lows, effect = lows, highs, effect.reversed()
        levels.append((level, edges, highs, lows))
        can_lower |= bool(effect & Effect.LOWERS)
    if can_lower:
        hull = _upward_closure(levels, output, len(conditions), limit)
        output = hull.outputs[0]
        levels = reachable(Block(hull, conditions, 0), output)

    cache = _cache_for(levels, limit)
    with limited_manager(ZBDDManager, len(conditions), limit.nodes, cache) as manager:
        sets = {FALSE: manager.empty(), TRUE: manager.base()}
        for level, *nodes in levels:
            make_node = manager.singleton(level).make_node
            for edge, high, low in rows_of(*nodes):
                # In a monotone function, a minimal set of `high` that also satisfies `low` is
                # minimal there too. So a plain difference removes every set that is not minimal.
                without = sets[low]
                sets[edge] = make_node(sets[high] - without, without)
            check_room(manager)
    return read_nodes([sets[output]])


def _upward_closure(levels: Levels, output: int, variables: int, limit: NodeLimit) -> Nodes:
    """The least monotone function above the given one. It has the same minimal solutions."""
    # Its nodes are rebuilt one by one afterwards, so they count as steps.
    with limited_manager(BCDDManager, variables, limit.steps, _cache_for(levels, limit)) as manager:
        closures = {FALSE: manager.false(), TRUE: manager.true()}
        for level, *nodes in levels:
            variable = manager.var(level)
            for edge, high, low in rows_of(*nodes):
                closures[edge] = variable.ite(closures[high] | closures[low], closures[low])
            check_room(manager)
    return read_nodes([closures[output]])


def _cache_for(levels: Levels, limit: NodeLimit) -> int:
    """The cache for rebuilding these nodes, unless they are too many to begin."""
    if size_of(levels) > limit.steps:
        raise DDMemoryError
    return 16 * size_of(levels)
