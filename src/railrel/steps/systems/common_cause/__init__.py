"""Beta of each group under `common_cause`, estimated from the log."""

from dataclasses import dataclass
from typing import Any

from railrel.errors import InputError, NotInLogError, valid_choices
from railrel.project.common_cause import LONGEST_WINDOW_HOURS
from railrel.steps.stage import Run, Stage
from railrel.steps.systems.common_cause.members import Members, load_members
from railrel.systems.beta.coincidences import HOURS_A_DAY
from railrel.systems.beta.estimate import BetaEstimate, estimate_beta, least_relative_rate
from railrel.wording import counted

_TOPIC = "common cause"
_WINDOW_FACTORS = (0.25, 0.5, 2, 4, 8)
_WINDOW_DAYS = (0, 1, 2, 3, 7)
_SOURCES = ("groups", "exposure", "failures")


@dataclass(frozen=True)
class _Study:
    name: str
    members: Members
    window_hours: float
    by_window: dict[float, BetaEstimate]

    @property
    def estimate(self) -> BetaEstimate:
        return self.by_window[self.window_hours]


def estimated_beta(run: Run, name: str, place: str) -> BetaEstimate:
    """The estimate that a system model asks for at `place`."""
    studies = run.once(_studies)
    groups = run.project.settings.common_cause
    if name not in groups:
        raise InputError(
            place,
            f"'{name}' is not a group under common_cause in the project file",
            valid_choices(name, groups),
        )
    if name not in studies:
        raise NotInLogError(place, f"the log gives no beta for '{name}'", "Give a number.")
    estimate = studies[name].estimate
    if estimate.beta is not None and not estimate.is_detected:
        run.note(
            "warning",
            _TOPIC,
            f"A system model takes beta {estimate.beta:.3g} from '{name}', for which the log "
            f"allows anything from 0 to {estimate.upper:.3g}. Read the beta sweep up to that "
            "bound, or take beta from a checklist.",
        )
    return estimate


def build(run: Run) -> None:
    studies = run.once(_studies).values()
    run.warehouse.write("common_cause_estimates", [_estimate_row(study) for study in studies])
    run.warehouse.write(
        "common_cause_windows",
        [_window_row(study, window) for study in studies for window in study.by_window],
    )
    for study in studies:
        _note_findings(run, study)


def _studies(run: Run) -> dict[str, _Study]:
    settings = run.project.settings
    studies = {}
    for name, group in settings.common_cause.items():
        with run.unless_yet_to_come(f"The common cause group '{name}'"):
            members = load_members(run, name)
            by_window = {
                window: estimate_beta(members.log, window, settings.confidence)
                for window in _windows(group.window_hours, members)
            }
            studies[name] = _Study(name, members, group.window_hours, by_window)
    return studies


def _windows(chosen: float, members: Members) -> list[float]:
    """The chosen window and others around it, which show how much the choice matters."""
    if members.log.has_time_of_day.any():
        others = [(chosen or 1) * factor for factor in _WINDOW_FACTORS]
    else:
        others = [days * HOURS_A_DAY for days in _WINDOW_DAYS if days != chosen // HOURS_A_DAY]
    return sorted({chosen, *(float(hours) for hours in others if hours <= LONGEST_WINDOW_HOURS)})


def _window_row(study: _Study, window: float) -> dict[str, Any]:
    estimate = study.by_window[window]
    return {
        "name": study.name,
        "window_hours": window,
        "coincident_pairs": estimate.coincident_pairs,
        "chance_pairs": estimate.chance_pairs,
        "beta": estimate.beta,
        "beta_lower": estimate.lower,
        "beta_upper": estimate.upper,
    }


def _estimate_row(study: _Study) -> dict[str, Any]:
    return {
        **_window_row(study, study.window_hours),
        "members": study.members.description,
        "member_count": study.members.count,
        "failures": study.estimate.failures,
        "p_value": study.estimate.p_value,
        "is_detected": study.estimate.is_detected,
        "reason": study.estimate.reason,
    }


def _note_findings(run: Run, study: _Study) -> None:
    name, estimate, is_timed = study.name, study.estimate, study.members.log.has_time_of_day
    if estimate.beta is None:
        run.note("warning", _TOPIC, f"Beta of '{name}'. {estimate.reason}")
        return
    if not is_timed.all():
        days = int(study.window_hours // HOURS_A_DAY)
        rule = f"whose dates differ by at most {days}" if days else "of the same day"
        run.note(
            "assumption",
            _TOPIC,
            f"{(~is_timed).sum():,} of the {len(is_timed):,} failures of '{name}' have no time "
            f"of day. For them, failures {rule} coincide.",
        )
    if study.members.unassigned_failures:
        run.note(
            "assumption",
            _TOPIC,
            f"Beta of '{name}' leaves out {counted(study.members.unassigned_failures, 'failure')} "
            "of unknown assets. If a common cause is logged that way, beta is too low.",
        )
    _warn_of_unequal_members(run, study)
    _warn_of_narrow_window(run, study)


def _warn_of_unequal_members(run: Run, study: _Study) -> None:
    beta, relative = study.estimate.beta, least_relative_rate(study.members.log)
    if beta and relative is not None:
        own = min(beta / relative, 1) if relative else 1
        run.note(
            "warning",
            _TOPIC,
            f"The members of '{study.name}' are unlike: one fails at {relative:.0%} of their mean "
            f"rate. Beta {beta:.3g} is a share of all their failures, but a beta factor applies "
            f"to the most reliable member's. To match the log, write beta {own:.3g} in the model.",
        )


def _warn_of_narrow_window(run: Run, study: _Study) -> None:
    name, estimate = study.name, study.estimate
    for window, wider in study.by_window.items():
        if window > study.window_hours and (wider.lower or 0) > (estimate.upper or 1):
            run.note(
                "warning",
                _TOPIC,
                f"Beta of '{name}' is {estimate.beta:.3g} with a window of "
                f"{study.window_hours:g} hours but {wider.beta:.3g} with one of {window:g}. "
                "Widen window_hours if failures that far apart would overlap in service.",
            )
            break


STAGE = Stage(
    "common_cause",
    "systems",
    {"common_cause_estimates": _SOURCES, "common_cause_windows": _SOURCES},
    build,
)
