"""Whether each variable of a module can only raise its output, only lower it, or do both."""

from collections.abc import Iterator, Mapping

import numpy as np

from railrel.systems.engine.limits import NodeLimit
from railrel.systems.engine.logic import Effect
from railrel.systems.engine.managers import (
    BCDDManager,
    DDMemoryError,
    Indices,
    check_room,
    limited_manager,
)
from railrel.systems.engine.table import Block

Levels = list[tuple[int, Indices, Indices, Indices]]


def reachable(block: Block, output: int) -> Levels:
    """The level, edges and their high and low children below a block's own edge, lowest first."""
    is_reached = np.zeros(2 * len(block.nodes.level) + 2, dtype=bool)
    is_reached[output] = True
    levels = []
    for level, rows in reversed(block.levels()):
        first = 2 * rows.start + 2
        edges = first + np.flatnonzero(is_reached[first : 2 * rows.stop + 2])
        if len(edges):
            high = block.nodes.high[(edges >> 1) - 1] ^ (edges & 1)
            low = block.nodes.low[(edges >> 1) - 1] ^ (edges & 1)
            is_reached[high] = is_reached[low] = True
            levels.append((level, edges, high, low))
    return levels[::-1]


def size_of(levels: Levels) -> int:
    return sum(len(edges) for _, edges, _, _ in levels)


def rows_of(edges: Indices, high: Indices, low: Indices) -> Iterator[tuple[int, int, int]]:
    return zip(edges.tolist(), high.tolist(), low.tolist(), strict=True)


def exact_effects(
    block: Block, output: int, polarities: Mapping[int, Effect], limit: NodeLimit
) -> dict[int, Effect]:
    """By the edge of each variable that matters. `polarities` bound the effects from above."""
    levels = reachable(block, output)
    effects = {block.conditions[level]: polarities[block.conditions[level]] for level, *_ in levels}
    if Effect.BOTH not in effects.values():
        return effects
    size, refusal = size_of(levels), limit.refusal("the direction of each event's effect")
    if size > limit.steps:
        raise refusal
    try:
        with limited_manager(BCDDManager, len(block.conditions), limit.nodes, 4 * size) as manager:
            functions = {0: manager.false(), 1: manager.true()}
            for level, *nodes in levels:
                variable, condition = manager.var(level), block.conditions[level]
                for edge, high, low in rows_of(*nodes):
                    functions[edge] = variable.ite(functions[high], functions[low])
                if effects[condition] == Effect.BOTH:
                    pairs = [(functions[high], functions[low]) for _, high, low in rows_of(*nodes)]
                    raises = any((high & ~low).satisfiable() for high, low in pairs)
                    lowers = any((low & ~high).satisfiable() for high, low in pairs)
                    effects[condition] = Effect(raises * Effect.RAISES | lowers * Effect.LOWERS)
                check_room(manager)
    except DDMemoryError:
        raise refusal from None
    return effects
