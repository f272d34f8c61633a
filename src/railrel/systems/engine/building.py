"""A module's gates turned into a decision diagram, under the first order that proves cheap."""

from collections.abc import Iterator
from contextlib import suppress
from functools import reduce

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
_SHORT_TRIAL = 500_000
_FAVOURITE_TRIAL = 4_000_000
_OUTSIDER_TRIAL = 1_000_000
# More operands are first joined in pairs, as each step of a fold leaves a large dead diagram.
_LONGEST_FOLD = 16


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
    attempts = []
    for attempt in _attempts(module, plain, limit.nodes):
        attempts.append(attempt)
        with suppress(DDMemoryError):
            return attempt.order, read_nodes(attempt.outputs(module, constants))
    raise limit.refusal(
        "the probability",
        f", which lasted for {max(attempt.gates_built for attempt in attempts):,} of the "
        f"{len(module.gates):,} gates that tie {len(plain):,} events and subtrees together",
    )


class _Attempt:
    """One order, and the nodes that it may use."""

    def __init__(self, order: list[int], nodes: int) -> None:
        self.order, self.nodes, self.gates_built = order, nodes, 0

    def outputs(self, module: Module, constants: dict[int, int]) -> list[BCDDFunction]:
        with limited_manager(BCDDManager, len(self.order), self.nodes, self.nodes // 2) as manager:
            functions = {node: manager.var(level) for level, node in enumerate(self.order)}
            functions |= {n: manager.true() if c else manager.false() for n, c in constants.items()}
            for built, (node, (kind, inputs)) in enumerate(module.gates.items()):
                self.gates_built = built
                operands = [~functions[f >> 1] if f & 1 else functions[f >> 1] for f in inputs]
                functions[node] = _apply(manager, kind, operands)
        return [functions[node] for node in module.outputs]


def _attempts(module: Module, plain: list[int], limit: int) -> Iterator[_Attempt]:
    """The variable orders to try, with their node budgets. Few, so that a refusal comes soon."""
    yield _Attempt(plain, min(_PLAIN_TRIAL, limit))
    favourite, *outsiders = ranked_orders(module)
    if limit > 2 * _SHORT_TRIAL:
        # Most trees end here, and are spared the time that it takes to set up a large cache.
        yield _Attempt(favourite, _SHORT_TRIAL)
    trials = [_Attempt(favourite, min(_FAVOURITE_TRIAL, limit))]
    trials += [_Attempt(order, min(_OUTSIDER_TRIAL, limit)) for order in outsiders]
    yield from trials
    furthest = max(trials, key=lambda trial: trial.gates_built)
    if furthest.nodes < limit:
        yield _Attempt(furthest.order, limit)


def _apply(manager: BCDDManager, kind: int, operands: list[BCDDFunction]) -> BCDDFunction:
    # From the bottom up, so that each operand is joined on above what is already there.
    operands.sort(key=lambda f: f.node_level() or 0, reverse=True)
    if kind in (ALL, ODD):

        def join(first: BCDDFunction, second: BCDDFunction) -> BCDDFunction:
            check_room(manager)
            return first & second if kind == ALL else first ^ second

        while len(operands) > _LONGEST_FOLD:
            operands = [reduce(join, operands[n : n + 2]) for n in range(0, len(operands), 2)]
        return reduce(join, operands)
    reached = [manager.true()] + [manager.false()] * kind
    for taken, operand in enumerate(operands, 1):
        # A count that the remaining operands cannot raise to `kind` is of no use.
        least = max(kind - (len(operands) - taken), 1)
        for count in range(min(kind, taken), least - 1, -1):
            reached[count] = operand.ite(reached[count - 1], reached[count])
        check_room(manager)
    return reached[kind]
