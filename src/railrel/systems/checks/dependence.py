"""Dependence groups must define one joint distribution of their members."""

import math
from dataclasses import replace

from railrel.errors import InputError
from railrel.systems.checks.events import MOST_SEPARATE_COPIES
from railrel.systems.checks.gates import repeated
from railrel.systems.checks.isolation import check_orders_and_exclusions
from railrel.systems.common_cause import basic_parameter_total, is_runaway
from railrel.systems.laws import changes_with_time, constant_probability, is_repaired
from railrel.systems.model import (
    COUPLING_KINDS,
    SUBSET_KINDS,
    Curve,
    Dependence,
    Event,
    House,
    PeriodicTest,
    Rate,
    SystemModel,
)
from railrel.systems.references import event_tree_references
from railrel.systems.structure import group_units, is_redundant

_MOST_SUBSET_MEMBERS = 12
SUM_TOLERANCE = 1e-4
SHARE_KINDS = ("alpha_factor", "phi_factor")
"""Those whose factors add up to 1."""


def check_dependence(model: SystemModel) -> None:
    _refuse_overlaps(model)
    for group in model.dependences:
        if group.kind != "mutually_exclusive":
            _check_members_are_events(group, model)
        if group.kind in COUPLING_KINDS:
            _check_coupling(group, model)
        elif group.kind in SUBSET_KINDS:
            _check_subsets(group, model)
        elif group.kind == "square_root":
            _check_square_root(group, model)
        elif len(group.members) < 2:
            raise _too_few(group)
    check_orders_and_exclusions(model)


def _too_few(group: Dependence) -> InputError:
    cause = f"'{group.name}' has fewer than two members"
    return InputError(group.place, cause, "List two or more, or one block that has `copies`.")


def _refuse_overlaps(model: SystemModel) -> None:
    first: dict[tuple[str, bool], Dependence] = {}
    pairs: set[tuple[str, str]] = set()
    for group in model.dependences:
        if twice := repeated(group.members):
            raise InputError(group.place, f"'{twice}' is listed twice", "List each member once.")
        for name in group.names():
            other = first.setdefault((name, group.kind in COUPLING_KINDS), group)
            if other is not group and {other.kind, group.kind} != {"hazard_coupling"}:
                cause = f"'{name}' is also in '{other.name}', and the two do not combine in one way"
                raise InputError(group.place, cause, "Keep it in one group, or merge the groups.")
        for link in group.couplings:
            if (link.source, link.target) in pairs:
                cause = f"the coupling from '{link.source}' to '{link.target}' is given twice"
                raise InputError(group.place, cause, "Keep one beta for each pair.")
            pairs.add((link.source, link.target))


def _check_members_are_events(group: Dependence, model: SystemModel) -> None:
    for name in group.names():
        if name in model.gates or isinstance(model.events[name].law, House):
            cause = f"'{name}' is not a block or basic event, which {group.kind} needs"
            raise InputError(group.place, cause, "List the blocks or basic events themselves.")
    for beta in group.betas():
        if beta.value is not None and not 0 <= beta.value <= 1:
            raise InputError(group.place, f"beta is {beta.value:g}", "Give a number from 0 to 1.")


def _has_hazard(event: Event) -> bool:
    law = event.law
    starts_failed = isinstance(law, Rate) and law.initial > 0
    return law is None or (changes_with_time(law) and not (isinstance(law, Curve) or starts_failed))


def _check_coupling(group: Dependence, model: SystemModel) -> None:
    if not group.couplings:
        raise InputError(group.place, f"'{group.name}' couples nothing", "List a coupling.")
    for name in group.names():
        if not _has_hazard(model.events[name]):
            raise InputError(
                group.place,
                f"'{name}' has a probability and no hazard to couple",
                "Give it a rate, a distribution or a fitted group, or use a beta_factor.",
            )
    for link in group.couplings:
        if link.source == link.target:
            cause = f"'{link.source}' is coupled to itself"
            raise InputError(group.place, cause, "Remove it from `from` or from `to`.")
        if is_redundant(model.events[link.source]):
            cause = f"'{link.source}' has spare copies, and so no one hazard to pass on"
            raise InputError(group.place, cause, "Name each copy as a block, and couple those.")
    if is_runaway(group):
        raise InputError(
            group.place,
            f"the couplings of '{group.name}' raise each other without limit: "
            "their matrix has a spectral radius of 1 or more",
            "Lower the betas, or use hazard_coupling, in which raised hazards are not passed on.",
        )


def _size(group: Dependence, model: SystemModel, most: int) -> int:
    size = len(group_units(group, model))
    if size < 2:
        raise _too_few(group)
    if size > most:
        cause = f"{group.kind} takes up to {most} members, and '{group.name}' has {size}"
        raise InputError(group.place, cause, "Use a beta_factor, or smaller groups.")
    return size


def _check_subsets(group: Dependence, model: SystemModel) -> None:
    is_beta = group.kind == "beta_factor"
    size = _size(group, model, MOST_SEPARATE_COPIES if is_beta else _MOST_SUBSET_MEMBERS)
    members = [model.events[name] for name in group.members if model.events[name].law is not None]
    kinds = {_kind_of_law(event) for event in members}
    if len(kinds) > 1:
        raise InputError(
            group.place,
            f"the members of '{group.name}' fail or are repaired in different ways, so their "
            "common failure is not defined",
            "Give all probabilities or all hazards; an mttr to all or none; the same tests to all.",
        )
    is_plain = any(constant_probability(event.law) is not None for event in members)
    if not (group.splits_probability or is_plain or all(map(_has_hazard, members))):
        cause = f"the members of '{group.name}' have no hazard to share out"
        raise InputError(group.place, cause, "Add `splits: probability`.")
    if not is_beta:
        _check_alike(group, model)
        _check_factors(group, size, members)


def _kind_of_law(event: Event) -> object:
    law = event.law
    tests = replace(law, rate=0) if isinstance(law, PeriodicTest) else None
    return changes_with_time(law), is_repaired(law), tests


def _check_alike(group: Dependence, model: SystemModel) -> None:
    coupled = {link.target for other in model.dependences for link in other.couplings}
    units = group_units(group, model)
    first = model.events[units[0].event]
    for unit in (unit for unit in units if unit.event != first.name):
        is_alike = model.events[unit.event].law == first.law and unit.copies == units[0].copies
        if not is_alike or coupled & {unit.event, first.name}:
            raise InputError(
                group.place,
                f"{group.kind} is defined for like members, but '{unit.event}' and "
                f"'{first.name}' differ or are raised by a coupling",
                "Give them one law, or use a beta_factor, which takes unequal members.",
            )


def _check_factors(group: Dependence, size: int, members: list[Event]) -> None:
    factors = group.factors
    wanted = size - 1 if group.kind == "multiple_greek_letter" else size
    if len(factors) != wanted:
        cause = f"{group.kind} of {size} members takes {wanted} factors, not {len(factors)}"
        raise InputError(group.place, cause, "Give 0 for a level that does not occur.")
    if not all(0 <= factor <= 1 for factor in factors):
        raise InputError(group.place, "a factor is out of range", "Give numbers from 0 to 1.")
    if group.kind in SHARE_KINDS and abs(sum(factors) - 1) > SUM_TOLERANCE:
        cause = f"the factors add up to {sum(factors):g}"
        raise InputError(group.place, cause, "They are shares: make them add up to 1.")
    if group.kind == "basic_parameter" and members:
        total = basic_parameter_total(factors)
        own = getattr(members[0].law, "rate", constant_probability(members[0].law))
        if not total or own is None or not math.isclose(own, total, rel_tol=SUM_TOLERANCE):
            raise InputError(
                group.place,
                f"the factors give each member a total of {total:.6g}, which is "
                + (f"not the probability or rate of '{members[0].name}'" if total else "nothing"),
                "Make them agree, or leave the members without a probability.",
            )


def _check_square_root(group: Dependence, model: SystemModel) -> None:
    if _size(group, model, MOST_SEPARATE_COPIES) == 2:
        return
    members = set(group.members)
    events = [model.events[name] for name in group.members]
    users = [gate for gate in model.gates.values() if members.intersection(gate.inputs)]
    is_together = len(members) == 1 or (
        all(gate.kind in ("and", "parallel") and members <= set(gate.inputs) for gate in users)
        and not members.intersection(name for name, _ in event_tree_references(model))
    )
    needs_all = [
        event.needed == 1 or (len(members) > 1 and not is_redundant(event)) for event in events
    ]
    if not (is_together and all(needs_all)):
        raise InputError(
            group.place,
            "of three or more members, square_root defines only the chance that all fail",
            "Use them only together, in one `and` gate or in parallel, or use a beta_factor.",
        )
