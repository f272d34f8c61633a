"""A network of blocks, such as a bridge, as and and or gates."""

from collections import defaultdict
from collections.abc import Callable, Iterable

from railrel.systems.model import Link

ENTRY, EXIT = "in", "out"


def directed(links: Iterable[Link]) -> list[tuple[str, str, str]]:
    """Start, end and block of every way in which a link can carry a path from entry to exit."""
    ways = []
    for link in links:
        ways.append((link.start, link.end, link.block))
        if not link.is_one_way:
            ways.append((link.end, link.start, link.block))
    return [(start, end, block) for start, end, block in ways if start != EXIT and end != ENTRY]


def reduce_network(links: Iterable[Link], new_gate: Callable[[str, str, str], str]) -> str:
    """The gate that is true when no path works; `new_gate(kind, a, b)` makes and names a gate.

    Junctions are taken out one by one, the least connected first, each leaving direct links between
    its neighbours. That takes polynomial work, where listing the paths does not.
    """
    onward: dict[str, dict[str, str]] = defaultdict(dict)
    inward: dict[str, dict[str, None]] = defaultdict(dict)

    def connect(start: str, end: str, broken: str) -> None:
        known = onward[start].get(end)
        onward[start][end] = broken if known is None else new_gate("and", known, broken)
        inward[end][start] = None

    for way in directed(links):
        connect(*way)
    junctions = sorted({*onward, *inward} - {ENTRY, EXIT})
    while junctions:
        junction = min(junctions, key=lambda name: len(onward[name]) * len(inward[name]))
        junctions.remove(junction)
        leaving = onward.pop(junction)
        for start in inward.pop(junction):
            arriving = onward[start].pop(junction)
            for end, broken in leaving.items():
                if end != start:
                    connect(start, end, new_gate("or", arriving, broken))
        for end in leaving:
            del inward[end][junction]
    return onward[ENTRY][EXIT]
