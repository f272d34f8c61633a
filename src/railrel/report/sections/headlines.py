"""A top event's result, and what common cause does to it, in a figure and a sentence each."""

import math
from dataclasses import dataclass

from railrel.report.formats import change, duration, number, percent
from railrel.report.labels import group_label
from railrel.report.tables import Row

RARE = 1e-3
"""Below this a chance of failure is easier to read than the reliability."""

_NEGLIGIBLE = 1e-9
_FEWEST_POINTS = 0.01
_RATE_BASES = {
    "current": ", at the current failure rates",
    "model": ", by the models of the whole log",
    "mixed": ", by current rates and models of the whole log",
    None: "",
}


@dataclass(frozen=True)
class Headline:
    figure: str
    meaning: str
    detail: str = ""


def top_name(top: Row) -> str:
    return group_label(top["system"], top["node"] if top["has_siblings"] else None)


def leading_measure(top: Row) -> str:
    """The column of top_events that says most plainly how good the system is."""
    if top["mean_unavailability"] is not None:
        # With periodic tests, the figure at one moment says only how recent the last test is.
        return "mean_unavailability"
    if top["measure"] == "unreliability" and top["unreliability"] is not None:
        return "unreliability" if top["unreliability"] < RARE else "reliability"
    if top["measure"] == "unavailability" and 0 < (top["availability"] or 0) <= 1 - RARE:
        return "availability"
    return "probability"


def result_headline(top: Row) -> Headline:
    measure = leading_measure(top)
    if top[measure] is None:
        return Headline("No figure", top["note"] or "The model gives no probability.")
    mission = duration(top["mission_time"], top["time_unit"], 6)
    if measure == "reliability":
        meaning = f"chance of running {mission} without a failure"
    elif measure == "availability":
        meaning = f"chance of being in working order after {mission}, with repairs"
    elif measure == "mean_unavailability":
        meaning = f"probability of being down, averaged over {mission}"
    elif measure == "unreliability":
        meaning = f"probability of failure within {mission}"
    elif top["measure"] == "probability":
        meaning = "probability of failure"
    else:
        meaning = f"probability of being down after {mission}"
    lower, upper = bounds_of(top, measure)
    spread = (
        "" if None in (lower, upper) else f"{_shown(lower, measure)} to {_shown(upper, measure)}"
    )
    return Headline(_shown(top[measure], measure), meaning, spread)


def scope_sentence(row: Row) -> str:
    """Which assets a figure from the log is about, and at which rates. Empty for other figures."""
    if row["scope"] is None:
        return ""
    return f"For {row['scope']}{_RATE_BASES[row['rate_basis']]}."


def observed_sentence(top: Row) -> str:
    if top["observed_reliability"] is None:
        return ""
    mission = duration(top["mission_time"], top["time_unit"], 6)
    share = percent(top["observed_reliability"])
    return f"{share} of missions of {mission} had no failure {top['observed_basis']}."


def common_cause_headline(top: Row) -> Headline:
    if top["dependence"] is None:
        meaning = "The model takes all failures as independent, which flatters any redundancy."
        return Headline("Not modelled", meaning)
    measure = leading_measure(top)
    adjusted, independent = top[measure], top[f"{measure}_independent"]
    if adjusted is None or independent is None:
        return Headline("No figure", "The model gives no probability to compare.")
    digits = _digits_to_tell_apart(adjusted, independent)
    comparison = (
        f"{_shown(adjusted, measure, digits)} with common cause, "
        f"{_shown(independent, measure, digits)} without."
    )
    if abs(adjusted - independent) <= _NEGLIGIBLE * independent:
        return Headline("Nothing", "Dependence does not move the result.", comparison)
    if _is_share(measure):
        points = 100 * (adjusted - independent)
        size = number(abs(points), 2) if abs(points) >= _FEWEST_POINTS else f"<{_FEWEST_POINTS}"
        meaning = f"of {measure} {'lost' if points < 0 else 'gained'}"
        return Headline(f"{size} percentage point{'' if size == '1' else 's'}", meaning, comparison)
    if not independent:
        return Headline("All of it", "Only common cause can fail the system.", comparison)
    ratio = adjusted / independent
    if ratio >= 2:
        return Headline(f"{number(ratio, 2)} times", "the probability of failure", comparison)
    return Headline(change(ratio - 1), "in the probability of failure", comparison)


def _digits_to_tell_apart(first: float, second: float) -> int:
    """Enough that the printed figures differ by about as much as the real ones."""
    gap = abs(first - second) / max(first, second) if first != second else 0
    return min(max(3, math.ceil(math.log10(4 / gap))), 7) if gap > _NEGLIGIBLE else 3


def _is_share(measure: str) -> bool:
    return measure in ("reliability", "availability")


def _shown(value: float | None, measure: str, digits: int = 3) -> str:
    return percent(value, digits) if _is_share(measure) else number(value, digits)


def bounds_of(top: Row, measure: str) -> tuple[float | None, float | None]:
    if measure == "mean_unavailability":
        return None, None
    share = "availability" if top["measure"] == "unavailability" else "reliability"
    lower, upper = top[f"{share}_lower"], top[f"{share}_upper"]
    if measure == share:
        return lower, upper
    # So close to 1, a bound has too few digits left to be turned round.
    if lower is None or upper is None or 1 - upper < 1e-12:
        return None, None
    return 1 - upper, 1 - lower
