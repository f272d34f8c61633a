"""Which events and gates of a model are used, and which depend on a given one."""

from collections.abc import Iterable

from railrel.systems.model import SystemModel


def event_tree_references(model: SystemModel) -> list[tuple[str, str]]:
    if not model.risk.event_trees:
        return []
    from railrel.systems.event_trees.paths import referenced_names

    return referenced_names(model.risk)


def unused_events(model: SystemModel) -> list[str]:
    """Events that affect no result, which is often a mistake in the model."""
    roots = [*model.top_names(), *(name for name, _ in event_tree_references(model))]
    used = set(model.below(roots))
    for group in model.dependences:
        used.update(group.names() if used.intersection(group.affected()) else ())
    return [name for name in model.events if name not in used]


def dependents(model: SystemModel, names: Iterable[str]) -> set[str]:
    """`names` and every node that they affect, through gates or dependence groups."""
    pending = list(names)
    if not pending:
        return set()
    bears_on: dict[str, list[str]] = {}
    for gate in model.gates.values():
        for name in gate.inputs:
            bears_on.setdefault(name, []).append(gate.name)
    for group in model.dependences:
        for name in group.members:
            bears_on.setdefault(name, []).extend(group.members)
        for link in group.couplings:
            bears_on.setdefault(link.source, []).append(link.target)
    found: set[str] = set()
    while pending:
        name = pending.pop()
        if name not in found:
            found.add(name)
            pending.extend(bears_on.get(name, ()))
    return found
