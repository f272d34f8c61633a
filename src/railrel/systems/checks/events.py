"""Each event's numbers are in range."""

import math

from railrel.errors import InputError
from railrel.systems.laws import has_infinite_moment, is_repaired
from railrel.systems.model import (
    Distribution,
    Event,
    House,
    PeriodicTest,
    Probability,
    Rate,
    SystemModel,
)
from railrel.systems.references import dependents

MOST_SEPARATE_COPIES = 1000


def check_copies(event: Event) -> None:
    if event.copies == "all" or (event.copies == 1 and event.needed is None):
        return
    if isinstance(event.law, House):
        raise InputError(event.place, "a house event has no copies", "Remove `copies`.")
    if event.needed is not None and event.needed > event.copies:
        cause = f"'{event.name}' needs {event.needed} of only {event.copies} copies"
        raise InputError(event.place, cause, "Lower `needed`, or raise `copies`.")
    if event.needed not in (None, event.copies) and event.copies > MOST_SEPARATE_COPIES:
        cause = f"`needed` takes up to {MOST_SEPARATE_COPIES} copies, not {event.copies}"
        raise InputError(event.place, cause, "Divide the assets into smaller blocks.")


def check_law(event: Event) -> None:
    def require(what: str, value: float, is_valid: bool, limits: str) -> None:
        if not (is_valid and math.isfinite(value)):
            cause = f"the {what} of '{event.name}' is {value:g}"
            raise InputError(event.place, cause, f"Give a number {limits}.")

    law = event.law
    if isinstance(law, Probability):
        require("probability", law.value, 0 <= law.value <= 1, "from 0 to 1")
    elif isinstance(law, Rate | PeriodicTest):
        require("rate", law.rate, law.rate >= 0, "of 0 or more")
    if isinstance(law, Rate | Distribution) and law.mttr is not None:
        require("time to repair", law.mttr, law.mttr > 0, "above 0")
    if isinstance(law, Rate):
        require("probability at time 0", law.initial, 0 <= law.initial <= 1, "from 0 to 1")
    elif isinstance(law, PeriodicTest):
        require("test interval", law.interval, law.interval > 0, "above 0")
        require("time of the first test", law.first_test, law.first_test >= 0, "of 0 or more")
        require("time to repair", law.mttr, law.mttr >= 0, "of 0 or more")
    elif isinstance(law, Distribution):
        require("delay", law.delay, law.delay >= 0, "of 0 or more")
        for name, value in law.parameters.items():
            require(name, value, name in law.model.signed_parameters or value > 0, "above 0")
        for name, (most, reason) in law.model.parameter_limits.items():
            value = law.parameters[name]
            require(name, value, value <= most, f"up to {most}: {reason}")


def check_infinite_means(model: SystemModel) -> None:
    """A life with an infinite mean has no long-run failure rate, so nothing may need one."""
    counted = {tree.frequency for tree in model.risk.event_trees}
    for event in model.events.values():
        if not has_infinite_moment(event.law, 1):
            continue
        reached = dependents(model, [event.name]).intersection(model.events)
        if isinstance(event.law, Distribution) and event.law.is_in_service:
            use = "`state: in_service`"
        elif any(is_repaired(model.events[name].law) for name in reached):
            use = "repair, of itself or of an item that depends on it"
        elif reached & counted:
            use = "an event tree's frequency"
        else:
            continue
        raise InputError(
            event.place,
            f"the mean life of '{event.name}' is infinite, so it has no long-run rate for {use}",
            "Give it a life with a finite mean, or model it as a new item without repair.",
        )
