"""A module's gates turned into a decision diagram, under the first order that proves cheap."""

from collections.abc import Iterator
from contextlib import suppress

from railrel.systems.engine.limits import MOST_ENTANGLED_EVENTS, NodeLimit, TooLargeError
from railrel.systems.engine.logic import ALL, ODD
from railrel.systems.engine.managers import (
    BCDDFunction,
    BCDDManager,
    DDMemoryError,
    Nodes,
    check_room,
    limited_manager,
    read_nodes,
)
from railrel.systems.engine.modules import Module
from railrel.systems.engine.ordering import plain_order, ranked_orders

# The nodes that an order may use up before the next is tried.
_PLAIN_TRIAL = 20_000
_FAVOURITE_TRIAL = 4_000_000
_OUTSIDER_TRIAL = 1_000_000
_FINALISTS = 2


def build(module: Module, constants: dict[int, int], limit: NodeLimit) -> tuple[list[int], Nodes]:
    """The variables from the top level down, and the diagram of the module's outputs."""
    plain = plain_order(module)
    if len(plain) > MOST_ENTANGLED_EVENTS:
        raise TooLargeError(
            limit.place,
            f"{len(plain):,} events are tied together by shared gates or by one k-out-of-n gate, "
            f"and the most that can be solved is {MOST_ENTANGLED_EVENTS:,}",
            "Split the model into parts that share fewer events.",
        )
    begun: set[int] = set()
    for order, nodes in _attempts(module, plain, limit.nodes):
        with suppress(DDMemoryError):
            return order, read_nodes(_outputs(module, constants, order, nodes, begun))
    raise limit.refusal(
        "the probability",
        f", which lasted for {len(begun) - 1:,} of the {len(module.gates):,} gates that tie "
        f"{len(plain):,} events and independent subtrees together",
    )


def _attempts(module: Module, plain: list[int], limit: int) -> Iterator[tuple[list[int], int]]:
    """Orders, each with the nodes that it may use. They are few, which bounds a refusal's time."""
    yield plain, min(_PLAIN_TRIAL, limit)
    ranked = ranked_orders(module)
    trials = [_FAVOURITE_TRIAL] + [_OUTSIDER_TRIAL] * (len(ranked) - 1)
    for order, nodes in zip(ranked, trials, strict=True):
        yield order, min(nodes, limit)
    for order, nodes in zip(ranked[:_FINALISTS], trials, strict=False):
        if nodes < limit:
            yield order, limit


def _outputs(
    module: Module, constants: dict[int, int], order: list[int], nodes: int, begun: set[int]
) -> list[BCDDFunction]:
    """One attempt. It adds to `begun` each gate that it gets to."""
    with limited_manager(BCDDManager, len(order), nodes, nodes // 8) as manager:
        functions = {node: manager.var(level) for level, node in enumerate(order)}
        functions |= {n: manager.true() if c else manager.false() for n, c in constants.items()}
        for node, (kind, inputs) in module.gates.items():
            begun.add(node)
            operands = [~functions[f >> 1] if f & 1 else functions[f >> 1] for f in inputs]
            functions[node] = _apply(manager, kind, operands)
    return [functions[node] for node in module.outputs]


def _apply(manager: BCDDManager, kind: int, operands: list[BCDDFunction]) -> BCDDFunction:
    # From the bottom up, so that each operand is joined on above what is already there.
    operands.sort(key=lambda f: f.node_level() or 0, reverse=True)
    if kind in (ALL, ODD):
        result = operands[0]
        for operand in operands[1:]:
            result = result & operand if kind == ALL else result ^ operand
            check_room(manager)
        return result
    reached = [manager.true()] + [manager.false()] * kind
    for taken, operand in enumerate(operands, 1):
        # A count that the remaining operands cannot raise to `kind` is of no use.
        least = max(kind - (len(operands) - taken), 1)
        for count in range(min(kind, taken), least - 1, -1):
            reached[count] = operand.ite(reached[count - 1], reached[count])
        check_room(manager)
    return reached[kind]
