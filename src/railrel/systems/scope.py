"""What a figure from the log is about: which assets, and at which of their rates."""

from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import replace

from railrel.systems.fleet_ages import fleet_of
from railrel.systems.model import Event, SystemModel
from railrel.systems.references import event_tree_references
from railrel.systems.structure import copy_count
from railrel.systems.structure.units import is_redundant
from railrel.wording import counted, some_of

_MOST_SCOPES = 4
_NETWORK = "the whole network or fleet, as one system"


def block_scope(event: Event) -> str:
    """Of a block that is bound to the log."""
    assert event.fitted and event.copies != "all"
    copies, size = event.copies, event.fitted.assets_in_service
    if event.fitted.counts == "units":
        return "one unit" if copies == 1 else counted(copies, "unit")
    if event.fitted.counts == "systems":
        return _NETWORK if copies == 1 else f"{copies:,} times {_NETWORK}"
    if copies == size:
        return "the only asset" if size == 1 else f"all {size:,} assets"
    if copies > size:
        return f"{counted(copies, 'asset')}, where the log ends with {size:,}"
    return f"{'one' if copies == 1 else f'{copies:,}'} of {size:,} assets"


def scope_of(model: SystemModel, nodes: Iterable[str]) -> str | None:
    """That of the fitted blocks under `nodes`, if there are any."""
    blocks = fitted_blocks(model, nodes)
    pooled = pooled_blocks(blocks)
    names: dict[str, list[str]] = {}
    for block in pooled.values():
        names.setdefault(block_scope(block), []).append(block.name)
    if len(names) < 2:
        return next(iter(names), None)
    if all(is_whole_fleet(block) for block in pooled.values()):
        return "all assets in service"
    groups = [block.fitted for block in blocks if block.fitted and block.copies == 1]
    if sum(group.counts == "assets" for group in groups) == len(blocks):
        most = max(group.assets_in_service for group in groups)
        return f"one asset in each block (of up to {most:,})"
    # Blocks that leave assets out come first, as they are the ones that may surprise.
    scopes = sorted(names, key=lambda scope: is_whole_fleet(pooled[names[scope][0]]))
    parts = [f"{scope} ({some_of(names[scope], 3)})" for scope in scopes[:_MOST_SCOPES]]
    return "; ".join(parts) + ("; and others" if len(scopes) > _MOST_SCOPES else "")


def pooled_blocks(blocks: list[Event]) -> dict[str, Event]:
    """By name, each with the copies of all its group's blocks, as those are different assets.

    Blocks that ask for more assets than there are stay as they are.
    """
    totals = Counter[tuple[str, str | None]]()
    fleets = [(b, b.fitted) for b in blocks if b.fitted and b.fitted.counts == "assets"]
    for block, group in fleets:
        totals[group.key] += copy_count(block)
    return {block.name: block for block in blocks} | {
        block.name: replace(block, copies=totals[group.key])
        for block, group in fleets
        if totals[group.key] <= group.assets_in_service
    }


def blocks_sharing_a_fleet(model: SystemModel) -> list[Event]:
    """Those of mixed ages that stand in series, and make up their fleet with other blocks.

    Assets taken at random could all be young ones, which the fleet is not. Redundant assets stay
    random, as an even share of the ages would make each of them as frail as the oldest.
    """
    parts = {
        name
        for name, event in model.events.items()
        if fleet_of(event.law) and not (is_whole_fleet(event) or is_redundant(event))
    }
    if not parts:
        return []
    found: dict[str, Event] = {}
    in_trees = [name for name, _ in event_tree_references(model)]
    for nodes in (*([top] for top in model.top_names()), in_trees):
        pooled = pooled_blocks(fitted_blocks(model, nodes))
        for blocks in _in_series(model, nodes, parts):
            for name, joined in pooled_blocks(blocks).items():
                if is_whole_fleet(joined) or (is_whole_fleet(pooled[name]) and joined.copies != 1):
                    found[name] = model.events[name]
    return list(found.values())


def _in_series(model: SystemModel, nodes: list[str], among: set[str]) -> Iterator[list[Event]]:
    """The sets of blocks under `nodes` that only series arrangements and or gates join."""
    gates = [model.gates[name] for name in model.below(nodes) if name in model.gates]
    chains = replace(model, gates={g.name: g for g in gates if g.kind in ("series", "or")})
    inputs = (name for gate in gates if gate.name not in chains.gates for name in gate.inputs)
    for start in dict.fromkeys([*nodes, *inputs]):
        yield [model.events[name] for name in chains.below([start]) if name in among]


def rate_basis_of(model: SystemModel, nodes: Iterable[str]) -> str | None:
    """`current`, `model` or `mixed`; None without a fitted block."""
    groups = (block.fitted for block in fitted_blocks(model, nodes) if block.law)
    bases = {"current" if group and group.is_current else "model" for group in groups}
    return "mixed" if len(bases) > 1 else next(iter(bases), None)


def fitted_blocks(model: SystemModel, nodes: Iterable[str]) -> list[Event]:
    events = (model.events[name] for name in model.below(nodes) if name in model.events)
    return [event for event in events if event.fitted]


def is_whole_fleet(event: Event) -> bool:
    group = event.fitted
    return bool(group and group.counts != "units" and event.copies == group.assets_in_service)
