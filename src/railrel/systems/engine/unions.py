"""For each event, the probability that some minimal cut set which holds it occurs."""

import numpy as np

from railrel.systems.engine.limits import NodeLimit
from railrel.systems.engine.logic import FALSE, TRUE
from railrel.systems.engine.managers import (
    BCDDManager,
    DDMemoryError,
    Nodes,
    check_room,
    limited_manager,
    read_nodes,
)
from railrel.systems.engine.monotonicity import reachable, rows_of
from railrel.systems.engine.table import Block, Floats, NodeTable

_RESULT = "the Fussell-Vesely importance"


class Unions:
    """By modules: a cut set with the event occurs in its module, and one with that module above."""

    def __init__(self, families: NodeTable, root: int, limit: NodeLimit) -> None:
        # Each node is rebuilt once for every level below it.
        steps = sum(int((b.nodes.level.max() - b.nodes.level + 1).sum()) for b in families.blocks)
        if steps > limit.steps:
            raise limit.refusal(_RESULT)
        self._root = root
        self._table = NodeTable(families.event_count)
        self._parts: dict[int, list[tuple[int, int]]] = {}
        closures: dict[int, int] = {}
        for block in families.blocks:
            try:
                variables, cache = len(block.conditions), 64 * len(block.nodes.level)
                with limited_manager(BCDDManager, variables, limit.nodes, cache) as manager:
                    levels, nodes = _unions_by_level(block, manager)
            except DDMemoryError:
                raise limit.refusal(_RESULT) from None
            edge = block.nodes.outputs[0] + block.offset
            conditions = [closures.get(condition, condition) for condition in block.conditions]
            closures[edge], *unions = self._table.add(nodes, conditions)
            self._parts[edge] = [
                (block.conditions[v], u) for v, u in zip(levels, unions, strict=True)
            ]
            if self._table.node_count > limit.nodes:
                raise limit.refusal(_RESULT)

    def probabilities(self, occurs: Floats, spared: Floats) -> Floats:
        result = np.zeros(occurs.shape)
        for columns, values in self._table.batches(occurs, spared):
            pending = [(self._root, values[TRUE])]
            while pending:
                edge, others = pending.pop()
                if (row := self._table.event_row(edge)) is not None:
                    result[row, columns] = others * values[edge]
                for part, union in self._parts.get(edge, ()):
                    pending.append((part, others * values[union]))
        return np.minimum(result, 1.0)


def _unions_by_level(block: Block, manager: BCDDManager) -> tuple[list[int], Nodes]:
    """The union of all sets, then for each variable that of the rest of the sets that hold it."""
    output = block.nodes.outputs[0]
    levels = [(level, list(rows_of(*nodes))) for level, *nodes in reachable(block, output)]
    never = manager.false()
    closures = {FALSE: never, TRUE: manager.true()}
    unions = []
    for position, (level, rows) in enumerate(levels):
        variable = manager.var(level)
        for edge, high, low in rows:
            closures[edge] = variable.ite(closures[high] | closures[low], closures[low])
        rests = {edge: closures[high] for edge, high, _ in rows}
        for upper_level, upper_rows in levels[position + 1 :]:
            variable = manager.var(upper_level)
            for edge, high, low in upper_rows:
                if high in rests:
                    without = rests.get(low, never)
                    rests[edge] = variable.ite(rests[high] | without, without)
                elif low in rests:
                    rests[edge] = rests[low]
        unions.append(rests[output])
        check_room(manager)
    return [level for level, _ in levels], read_nodes([closures[output], *unions])
