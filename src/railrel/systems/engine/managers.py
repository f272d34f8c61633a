"""oxidd's managers under a node limit, and their diagrams read out into arrays."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray
from oxidd.bcdd import BCDDFunction, BCDDManager
from oxidd.util import DDMemoryError
from oxidd.zbdd import ZBDDFunction, ZBDDManager

from railrel.systems.engine.logic import FALSE, TRUE

__all__ = [
    "BCDDFunction",
    "BCDDManager",
    "DDMemoryError",
    "Nodes",
    "ZBDDFunction",
    "ZBDDManager",
    "check_room",
    "limited_manager",
    "read_nodes",
]

Indices = NDArray[np.intp]

_LARGEST_WALKED = 2_000
_LARGEST_CACHE = 1 << 23


class Nodes(NamedTuple):
    """A decision diagram, lowest level first. Edge 2 (i + 1) leads to row i; odd ones negate."""

    level: Indices
    high: Indices
    low: Indices
    outputs: list[int]


@contextmanager
def limited_manager(kind: Any, variables: int, nodes: int, expected_nodes: int) -> Iterator[Any]:
    """A manager for work that raises `DDMemoryError` if it makes over `nodes`, dead ones included.

    Its cache, which costs time to set up, suits `expected_nodes`.
    """
    # oxidd collects garbage in the background when nearly full. The spare room keeps that from
    # happening below the limit, where its timing would decide what is solved and in which order.
    capacity = nodes + nodes // 8 + 2 * variables + 1024
    manager = kind(capacity, min(max(expected_nodes, 1024), _LARGEST_CACHE), 1)
    manager.add_vars(variables)
    yield manager
    if manager.num_inner_nodes() > nodes:
        raise DDMemoryError
    check_room(manager)


def check_room(manager: Any) -> None:
    """Stop work that is past its limit, and could go on for any time by collecting garbage."""
    if manager.gc_count():
        raise DDMemoryError


def read_nodes(functions: Sequence[Any]) -> Nodes:
    if functions[0].manager.num_inner_nodes() > _LARGEST_WALKED:
        # With no room for a temporary file the walk still works, more slowly.
        with suppress(OSError):
            return _exported(functions)
    return _walked(functions)


def _walked(functions: Sequence[Any]) -> Nodes:
    manager = functions[0].manager
    if isinstance(manager, ZBDDManager):
        edges: dict[Any, int] = {manager.empty(): FALSE, manager.base(): TRUE}
    else:
        edges = {manager.false(): FALSE, manager.true(): TRUE}
    children = {}
    pending = list(functions)
    while pending:
        function = pending.pop()
        if function not in children and function not in edges:
            children[function] = function.cofactors()
            pending.extend(children[function])
    ordered = sorted(children, key=type(functions[0]).node_level, reverse=True)
    edges.update(zip(ordered, range(2, 2 * len(ordered) + 2, 2), strict=True))
    return Nodes(
        np.array([function.node_level() for function in ordered], dtype=np.intp),
        np.array([edges[children[function][0]] for function in ordered], dtype=np.intp),
        np.array([edges[children[function][1]] for function in ordered], dtype=np.intp),
        [edges[function] for function in functions],
    )


def _exported(functions: Sequence[Any]) -> Nodes:
    """Through a DDDMP text file, which is oxidd's only way to hand over all nodes at once."""
    import tempfile
    from pathlib import Path

    with tempfile.TemporaryDirectory(prefix="railrel-", ignore_cleanup_errors=True) as folder:
        path = Path(folder, "diagram.dddmp")
        functions[0].manager.export_dddmp(path, functions, ascii=True)
        with path.open("rb") as file:
            header = {}
            while (line := file.readline()) not in (b".nodes\n", b""):
                key, *values = line.split()
                header[key] = values
            body = file.read()
    if not body.endswith(b".end\n"):
        raise OSError("the exported diagram is cut short")

    terminals, start = [], 0
    while len(fields := body[start : body.index(b"\n", start)].split()) > 1:
        if fields[1].isdigit():
            break
        terminals.append(TRUE if fields[1] in (b"T", b"B") else FALSE)
        start = body.index(b"\n", start) + 1
    rows = np.fromstring(body[start : -len(b".end\n")], dtype=np.int32, sep=" ").reshape(-1, 4)
    edge_of_id = np.concatenate([[FALSE], terminals, np.arange(2, 2 * len(rows) + 2, 2)])

    def edges(ids: NDArray[np.int32]) -> Indices:
        return edge_of_id[np.abs(ids)] ^ (ids < 0)

    level = np.array(header.get(b".permids", []), dtype=np.intp)[rows[:, 1]]
    if (np.diff(level) > 0).any():
        raise OSError("the exported diagram is not in the order of its levels")
    outputs = edges(np.array(header[b".rootids"], dtype=np.int32))
    return Nodes(level, edges(rows[:, 2]), edges(rows[:, 3]), outputs.tolist())
