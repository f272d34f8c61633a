"""One diagram over the events themselves, for algorithms that walk several roots in step."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from railrel.systems.engine.building import build
from railrel.systems.engine.limits import DEFAULT_NODE_LIMIT, NodeLimit
from railrel.systems.engine.logic import FALSE, TRUE, Formula, Logic
from railrel.systems.engine.managers import Indices
from railrel.systems.engine.modules import Module
from railrel.systems.engine.simplification import simplify


class PlainDiagram(NamedTuple):
    """Node 0 is false and node 1 true, on a level below all others. Children precede parents."""

    level: Indices
    high: Indices
    low: Indices
    roots: list[int]
    event_rows: list[int]
    """The event that each level tests, from the top down."""


def plain_diagram(
    logic: Logic, roots: Sequence[Formula], place: str, node_limit: int = DEFAULT_NODE_LIMIT
) -> PlainDiagram:
    circuit = simplify(logic, roots)
    outputs = sorted({root >> 1 for root in circuit.roots} - {0})
    if not outputs:
        constants = np.array([FALSE, TRUE])
        return PlainDiagram(np.zeros(2, np.intp), constants, constants, list(circuit.roots), [])
    order, nodes = build(Module(dict(circuit.gates), outputs), {}, NodeLimit(node_limit, place))
    edges = {0: FALSE, **dict(zip(outputs, nodes.outputs, strict=True))}

    def with_negations(children: Indices) -> Indices:
        return np.repeat(np.append(FALSE, children), 2) ^ (np.arange(2 * len(children) + 2) & 1)

    return PlainDiagram(
        np.repeat(np.append(len(order), nodes.level), 2),
        with_negations(nodes.high),
        with_negations(nodes.low),
        [edges[root >> 1] ^ (root & 1) for root in circuit.roots],
        [circuit.logic.event_rows[node] for node in order],
    )
