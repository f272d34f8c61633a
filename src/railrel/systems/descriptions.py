"""Laws and dependence groups in words, so that users see what they chose."""

from railrel.systems.event_trees.model import FuzzyNumber
from railrel.systems.laws import is_renewed, is_repaired
from railrel.systems.model import (
    Dependence,
    Distribution,
    Event,
    House,
    Law,
    PeriodicTest,
    Probability,
    Rate,
    SystemModel,
)
from railrel.systems.scope import block_scope
from railrel.systems.structure import is_redundant
from railrel.wording import figure, some_of

_SUBSETS = "each subset of the members has a cause that fails exactly that subset"
_MEANINGS = {
    "hazard_coupling": (
        "a share of one block's hazard is added to another's. It never fails redundant blocks "
        "together, so it costs them far less than a beta factor of the same size"
    ),
    "interactive_failure": (
        "a share of one block's hazard, itself raised, is added to another's. It never fails "
        "redundant blocks together, so it costs them far less than a beta factor of the same size"
    ),
    "beta_factor": (
        "a share of the members' failures is one event that fails them all. That costs redundant "
        "members dearly, while members in series fail on fewer occasions"
    ),
    "multiple_greek_letter": _SUBSETS,
    "alpha_factor": _SUBSETS,
    "phi_factor": (
        f"{_SUBSETS}, with its level's factor. Where a level has several subsets, a member's "
        "causes add up to more than its own total"
    ),
    "basic_parameter": _SUBSETS,
    "square_root": (
        "the chance that all members fail is the geometric mean of its independent value and of "
        "the least member's probability"
    ),
    "mutually_exclusive": "at most one of the members occurs, so their probabilities add",
}


def rate_names(measure: str) -> tuple[str, str]:
    """What follows "failures per hour" for a top's failure rate, and what its frequency is."""
    if measure == "unavailability":
        return "of working, in the long run", "failure frequency at the mission's last instant"
    return "if it still works at the end", "density of its first failure at the end"


def one_unit(time_unit: str) -> str:
    return time_unit.removesuffix("s").replace("_", " ")


def span(time: float, time_unit: str) -> str:
    return f"{time:,.10g} {one_unit(time_unit)}{'' if time == 1 else 's'}"


def describe_event(event: Event, time_unit: str) -> str:
    parts = [_describe_law(event, time_unit)]
    if event.fitted and event.law:
        parts.append(_describe_basis(event.fitted.is_current, event.law))
    if mttr := getattr(event.law, "mttr", None):
        parts.append(f"repaired in {span(float(f'{mttr:.4g}'), time_unit)}")
    if event.fitted:
        parts.append(block_scope(event))
        if event.copies != 1:
            parts.append(f"{event.needed} needed" if is_redundant(event) else "in series")
    elif is_redundant(event):
        parts.append(f"{event.needed} of {event.copies} assets needed")
    elif event.copies != 1:
        parts.append(f"{event.copies} assets in series")
    return ", ".join(parts)


def _describe_basis(is_current: bool, law: Law) -> str:
    if not is_current:
        return "by the model of the whole log"
    return "the current rate" if isinstance(law, Rate) else "scaled to the current rate"


def _describe_law(event: Event, time_unit: str) -> str:
    law = event.law
    if isinstance(law, Probability):
        return f"probability {law.value:.4g}"
    if isinstance(law, FuzzyNumber):
        return f"fuzzy probability {law.low:.4g}, {law.mode:.4g}, {law.high:.4g}"
    if isinstance(law, House):
        return f"house event, {'true' if law.occurs else 'false'}"
    if isinstance(law, Rate):
        return f"rate {law.rate:.4g} per {one_unit(time_unit)}"
    if isinstance(law, PeriodicTest):
        tests = span(law.interval, time_unit)
        return f"rate {law.rate:.4g} per {one_unit(time_unit)}, tested every {tests}"
    if isinstance(law, Distribution):
        parameters = ", ".join(f"{name} {value:.4g}" for name, value in law.parameters.items())
        return f"{law.family} ({parameters}), {_describe_state(event, law, time_unit)}"
    return "no probability" if law is None else "a given function of time"


def _describe_state(event: Event, law: Distribution, time_unit: str) -> str:
    if law.is_in_service:
        return "in service at an unknown age"
    if law.fleet:
        ages = f"{figure(law.fleet.ages[0])} to {span(float(f'{law.age:.3g}'), time_unit)}"
        which = "each at its own age" if law.fleet.is_whole else "aged as an asset taken at random"
        which = "with an even share of the fleet's ages" if law.fleet.is_even else which
        return f"{which} (about {ages})"
    if event.fitted and event.fitted.is_as_it_stands and law.model.is_process:
        return "from the end of observation on"
    return f"aged {span(law.age, time_unit)}" if law.age else "new"


def describe_dependence(group: Dependence) -> str:
    model = group.kind.replace("_", " ").capitalize().replace("greek", "Greek")
    if group.kind == "alpha_factor":
        model += ", staggered" if group.is_staggered else ", not staggered"
    betas = dict.fromkeys(
        f"beta {'unknown' if beta.value is None else f'{beta.value:.3g}'} "
        f"({beta.basis.rstrip('.')})"
        for beta in group.betas()
    )
    return f"{', '.join([model, *betas])}: {_MEANINGS[group.kind]}."


def assumptions_of(model: SystemModel) -> list[str]:
    """What the figures rest on, beyond the laws of the events."""
    said = [f"{group.name} - {describe_dependence(group)}" for group in model.dependences]
    for group in (group for group in model.dependences if group.kind == "beta_factor"):
        members = [model.events[name] for name in group.members]
        if any((one.law, one.copies) != (members[0].law, members[0].copies) for one in members):
            said.append(
                f"The members of '{group.name}' differ, so beta is a share of the failures of the "
                "most reliable one. Each member keeps its own total."
            )
        if len({getattr(member.law, "mttr", None) for member in members}) > 1:
            said.append(f"A common failure of '{group.name}' takes the longest of their repairs.")
    sources = [link.source for group in model.dependences for link in group.couplings]
    if renewing := [name for name in sources if is_renewed(model.events[name].law)]:
        said.append(
            f"The hazard passed on by {some_of(renewing)} is that of the first failure. It runs on "
            "through the mission, with no renewal."
        )
    laws = [event.law for event in model.events.values()]
    if any(map(is_repaired, laws)):
        said.append(
            "Reliability and MTTF allow no repair during the mission. Availability and failure "
            "frequency do, with a crew for each item and exponential times to repair."
        )
    if any(isinstance(law, Distribution) and law.is_in_service for law in laws):
        said.append(
            "An item in service is met at a random moment between its failures. Set `state: new` "
            "or an `age` where that is known."
        )
    return said
