"""Orders of a module's variables. The order decides the size of its decision diagram."""

from collections.abc import Callable, Iterator

from railrel.systems.engine.modules import Module


def variable_orders(module: Module) -> Iterator[list[int]]:
    """Different orders, the likeliest to do well first. No one order wins everywhere."""
    yield _depth_first(module, lambda node: node not in module.gates)
    yield _depth_first(module, lambda node: node in module.gates)


def _depth_first(module: Module, priority: Callable[[int], float]) -> list[int]:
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
