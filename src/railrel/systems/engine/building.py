"""A module's gates turned into a decision diagram, under the first order that proves cheap."""

from functools import reduce
from operator import and_, xor

from railrel.systems.engine.limits import MOST_ENTANGLED_EVENTS, NodeLimit, TooLargeError
from railrel.systems.engine.logic import ALL, ODD
from railrel.systems.engine.managers import (
    BCDDFunction,
    BCDDManager,
    DDMemoryError,
    Nodes,
    new_manager,
    read_nodes,
)
from railrel.systems.engine.modules import Module
from railrel.systems.engine.ordering import variable_orders


def build(module: Module, constants: dict[int, int], limit: NodeLimit) -> tuple[list[int], Nodes]:
    """The variables from the top level down, and the diagram of the module's outputs."""
    budget = 50_000
    while True:
        budget = min(budget, limit.nodes)
        for order in variable_orders(module):
            if len(order) > MOST_ENTANGLED_EVENTS:
                raise TooLargeError(limit.place, "too many entangled events", "Split the model.")
            manager = new_manager(BCDDManager, len(order), budget, budget // 8)
            functions = {node: manager.var(level) for level, node in enumerate(order)}
            functions |= {n: manager.true() if c else manager.false() for n, c in constants.items()}
            try:
                for node, (kind, inputs) in module.gates.items():
                    operands = [~functions[f >> 1] if f & 1 else functions[f >> 1] for f in inputs]
                    functions[node] = _apply(manager, kind, operands)
            except DDMemoryError:
                continue
            return order, read_nodes([functions[node] for node in module.outputs])
        if budget == limit.nodes:
            raise limit.refusal("the probability")
        budget *= 8


def _apply(manager: BCDDManager, kind: int, operands: list[BCDDFunction]) -> BCDDFunction:
    operands.sort(key=lambda f: f.node_level() or 0, reverse=True)
    if kind == ALL:
        return reduce(and_, operands)
    if kind == ODD:
        return reduce(xor, operands)
    reached = [manager.true()] + [manager.false()] * kind
    for operand in operands:
        for count in range(kind, 0, -1):
            reached[count] = operand.ite(reached[count - 1], reached[count])
    return reached[kind]
