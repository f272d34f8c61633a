"""The share of a system's missions that were free of failure in the log's last twelve months."""

from itertools import combinations
from typing import NamedTuple

import numpy as np
import polars as pl

from railrel.steps.stage import Run
from railrel.steps.systems.reliability.models import TOPIC
from railrel.systems.model import HOURS_IN, Event, Gate, House, SystemModel
from railrel.systems.results.replay import BlockLog, Observed, replayed_share
from railrel.systems.scope import fitted_blocks, is_whole_fleet
from railrel.systems.structure import copy_count, is_redundant
from railrel.warehouse.database import read_sql
from railrel.wording import counted

_DAY = 86_400
_NEARLY_A_YEAR = 350
_FEW = 0.05
"""A block may have under this share of failures without a time of day, or without an asset."""
_NOT_REPLAYED = ("not", "xor", "priority_and")


class _Block(NamedTuple):
    event: Event
    failures: pl.DataFrame
    windows: pl.DataFrame

    @property
    def is_one_stream(self) -> bool:
        """Any failure of its group fails it, so it does not matter which asset had it."""
        return is_whole_fleet(self.event) and not is_redundant(self.event)

    @property
    def is_usable(self) -> bool:
        """A quiet end is probably a late export, whose missions would all seem free."""
        return not (
            self.windows.is_empty()
            or self.windows["has_quiet_end"].any()
            or self.has_many(self.unplaced)
        )

    @property
    def unplaced(self) -> int:
        """Failures that would count only for the asset that had them, which is not known."""
        if self.is_one_stream:
            return 0
        is_placed = self.failures["asset"].is_in(self.windows["asset"].implode()).fill_null(False)
        return int((~is_placed).sum())

    def has_many(self, count: float) -> bool:
        return count >= _FEW * max(self.failures.height, 1)


def observed_shares(run: Run, model: SystemModel) -> dict[tuple[str, float], Observed]:
    """By top event and stated mission time, where the log can say."""
    tops = [top for top in model.top_names() if _can_replay(model, top)]
    if not tops:
        return {}
    subsystems, components = zip(*model.fitted_groups(), strict=True)
    failures = run.warehouse.query(read_sql("last_year_failures"), subsystems=list(subsystems))
    windows = run.warehouse.query(
        read_sql("last_year_windows"), subsystems=list(subsystems), components=list(components)
    )
    node_limit, shares = run.project.settings.system_analysis.node_limit, {}
    for top in tops:
        blocks = [_block(event, failures, windows) for event in fitted_blocks(model, [top])]
        if not all(block.is_usable for block in blocks):
            continue
        is_by_day = any(b.has_many(b.failures.filter(has_time_of_day=False).height) for b in blocks)
        tick = _DAY if is_by_day else 1
        logs = _logs(blocks, tick)
        for time in model.mission_times:
            length, rest = divmod(round(time * HOURS_IN[model.time_unit] * 3600), tick)
            if not logs or not length or rest:
                continue
            if found := replayed_share(model, top, logs, length, node_limit):
                share, earliest = found
                seconds = windows["log_end_second"][0] - earliest * tick
                shares[top, time] = Observed(share, _basis(model, top, seconds))
        if logs and (unplaced := sum(block.unplaced for block in blocks)):
            message = (
                f"{model.name}: The observed share of missions of '{top}' without a failure leaves "
                f"out {counted(unplaced, 'failure')} of unknown assets, so it is a little too high."
            )
            run.note("assumption", TOPIC, message)
    return shares


def _basis(model: SystemModel, top: str, seconds: int) -> str:
    """`seconds` run from the earliest mission to the end of the log."""
    days = -(-seconds // _DAY)
    period = "year" if days >= _NEARLY_A_YEAR else counted(days, "day")
    terms = ", assuming no repair in them" if _backed_up(model, top) else ""
    return f"in the log's last {period}{terms}"


def _backed_up(model: SystemModel, top: str) -> list[Event]:
    """The blocks under some redundancy, where a repair within the mission can save it."""
    gates = (model.gates[name] for name in model.below([top]) if name in model.gates)
    under = set(model.below(gate.name for gate in gates if _outlasts_a_failure(model, gate)))
    blocks = fitted_blocks(model, [top])
    return [block for block in blocks if block.name in under or is_redundant(block)]


def _outlasts_a_failure(model: SystemModel, gate: Gate) -> bool:
    """A house event is a switch, and backs nothing up."""
    if gate.kind in ("or", "series"):
        return False
    if gate.kind in ("at_least", "k_out_of_n"):
        return gate.k != (1 if gate.kind == "at_least" else len(gate.inputs))
    return sum(bool(fitted_blocks(model, [name])) for name in gate.inputs) > 1


def _can_replay(model: SystemModel, top: str) -> bool:
    """Every block must be one asset in service, or all, with failures that are its own alone.

    The replay repairs nothing, so it cannot stand for a redundancy that is repaired.
    """
    below, blocks = model.below([top]), fitted_blocks(model, [top])
    groups = [block.fitted for block in blocks if block.fitted]
    others = (model.events[name] for name in below if name in model.events)
    return (
        model.time_unit in HOURS_IN
        and bool(blocks)
        and all(event.fitted or isinstance(event.law, House) for event in others)
        and not any(model.gates[n].kind in _NOT_REPLAYED for n in below if n in model.gates)
        and all(block.copies == 1 or is_whole_fleet(block) for block in blocks)
        and all(group.is_as_it_stands for group in groups)
        and not any(b.fitted and b.fitted.mttr is not None for b in _backed_up(model, top))
        and not any(
            one.subsystem == other.subsystem
            and (one.component == other.component or None in (one.component, other.component))
            for one, other in combinations(groups, 2)
        )
    )


def _block(event: Event, failures: pl.DataFrame, windows: pl.DataFrame) -> _Block:
    assert event.fitted
    subsystem, component = event.fitted.key
    failures = failures.filter(subsystem=subsystem)
    return _Block(
        event,
        failures if component is None else failures.filter(component=component),
        windows.filter(pl.col("component").eq_missing(component), subsystem=subsystem),
    )


def _logs(blocks: list[_Block], tick: int) -> dict[str, BlockLog] | None:
    """Blocks that are one asset each, and know their assets by the same names, are one asset.

    None if they share some names, but cannot all be taken asset by asset, or if a fleet never had
    about its present size.
    """
    singles = [b for b in blocks if b.event.copies == 1 and not b.is_one_stream]
    names = [set(block.windows["asset"]) for block in singles]
    named = [name for own in names for name in own if name is not None]
    are_joined = len(set(named)) < len(named)
    if are_joined and (
        len(singles) < len(blocks) or any(own != names[0] or None in own for own in names)
    ):
        return None
    logs = {}
    for block in blocks:
        log = _log(block, tick)
        if are_joined:
            log = log.asset_by_asset()
        elif block.is_one_stream:
            log = log.while_about_its_size()
        if not len(log.window_start):
            return None
        logs[block.event.name] = log.as_one_asset() if are_joined or block.is_one_stream else log
    return logs


def _log(block: _Block, tick: int) -> BlockLog:
    if block.is_one_stream:
        windows, failures = (
            rows.with_columns(number=0) for rows in (block.windows, block.failures)
        )
    else:
        number = pl.struct("asset", "asset_id").rank("dense") - 1
        windows = block.windows.with_columns(number=number)
        numbers = windows.select("asset", "number").drop_nulls().unique("asset")
        failures = block.failures.join(numbers, "asset")
    columns = (
        failures["number"],
        failures["failure_second"] // tick,
        windows["number"],
        -(-windows["first_second"] // tick),
        windows["end_second"] // tick,
        windows["unit_count"],
    )
    copies = copy_count(block.event)
    spare = copies - (block.event.needed or copies)
    return BlockLog._make(
        [*(column.to_numpy().astype(np.int64) for column in columns), copies, spare]
    )
