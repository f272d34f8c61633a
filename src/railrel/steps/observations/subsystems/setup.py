"""How one subsystem was observed: its window, its gaps and the clock on which its assets age."""

from dataclasses import dataclass
from datetime import datetime
from typing import Any, Literal

from railrel.project.records import Observation
from railrel.steps.observations.subsystems.logs import Log
from railrel.steps.stage import Run
from railrel.steps.time_units import CALENDAR_HOURS


def given_settings(observation: Observation) -> dict[str, Any]:
    return {name: getattr(observation, name) for name in observation.model_fields_set}


@dataclass(frozen=True)
class SubsystemSetup:
    subsystem: str
    log: Log
    observation: Observation
    time_unit: str
    has_registered_usage: bool
    key: str | None
    """The subsystem's key under `subsystems`, as the user spelled it."""

    @property
    def is_dated(self) -> bool:
        return self.log.layout == "dated_log"

    @property
    def start(self) -> datetime | None:
        return self.observation.start or self.log.first_midnight

    @property
    def end(self) -> datetime | None:
        return self.observation.end or self.log.last_midnight

    @property
    def can_leave_out_records(self) -> bool:
        return bool(self.observation.from_ or self.observation.through or self.observation.gaps)

    @property
    def clock(self) -> Literal["calendar", "usage", "meter", "age"]:
        if not self.is_dated:
            return "age"
        if self.time_unit in CALENDAR_HOURS:
            return "calendar"
        has_rate = self.observation.usage_per_day or self.has_registered_usage
        return "usage" if has_rate and not self.observation.meter_readings else "meter"

    @property
    def periods(self) -> list[tuple[datetime, datetime]]:
        """The window without its gaps."""
        if not self.start or not self.end:
            return []
        periods, start = [], self.start
        gaps = sorted(
            (gap.start, gap.end) for gap in self.observation.gaps if gap.start and gap.end
        )
        for gap_start, gap_end in [*gaps, (self.end, self.end)]:
            if start < min(gap_start, self.end):
                periods.append((start, min(gap_start, self.end)))
            start = max(start, gap_end)
        return periods

    def place(self, run: Run, setting: str) -> str:
        """The place in the project file for an error about this setting, even if it is unset."""
        own = run.project.settings.subsystems.get(self.key or "")
        is_own = own and (
            setting in given_settings(own) or setting not in given_settings(self.observation)
        )
        keys = ("subsystems", self.key or "") if is_own else ("observation",)
        return run.project.place(*keys, setting.rstrip("_"))
