"""An allocation problem and the plans that answer it."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from decimal import Decimal
from typing import Literal

from railrel.wording import group_name

Objective = Literal["delay", "mtbf", "combined", "cost"]
Rules = Literal["sound", "paper"]

HOURS_PER_YEAR = 8760.0
DEFAULT_TIME_LIMIT_SECONDS = 60.0


@dataclass(frozen=True)
class Alternative:
    """One way to provide a component, or a subsystem that has none. No figure is negative."""

    subsystem: str
    component: str | None
    name: str
    failure_rate: float
    """Per hour, of all the component's assets together."""
    cost: float
    delay: float
    """Train hours a year."""
    mttr: float | None = None
    """Hours. Only the members of a redundant group need it."""
    place: str = field(default="the alternatives", compare=False)

    @property
    def item(self) -> str:
        """What the alternative is for, in a message."""
        return group_name(self.subsystem, self.component)


@dataclass(frozen=True)
class Limits:
    """What a plan must keep. None is no limit."""

    budget: float | None = None
    failure_rate: float | None = None
    delay: float | None = None
    punctuality: float | None = None
    """The only lower limit."""
    subsystem_failure_rates: Mapping[str, float] = field(default_factory=dict)


@dataclass(frozen=True)
class Problem:
    alternatives: tuple[Alternative, ...]
    objective: Objective = "delay"
    limits: Limits = field(default_factory=Limits)
    redundant: Mapping[str, int] = field(default_factory=dict)
    """The redundant subsystems, each with the number of its components that must work."""
    rules: Rules = "sound"
    operating_hours: float = HOURS_PER_YEAR
    """T in the punctuality, (T - delay) / T, and the combined w1 (1 - f) + w2 (T - delay) / T."""
    reliability_weight: float = 1.0
    punctuality_weight: float = 1.0
    time_limit_seconds: float = DEFAULT_TIME_LIMIT_SECONDS
    place: str = "the allocation"

    @property
    def most_delay(self) -> float | None:
        """The tighter of the limits on delay and on punctuality."""
        limits = [] if self.limits.delay is None else [self.limits.delay]
        if self.limits.punctuality is not None:
            # In decimal, because 1 - 0.9999 in binary has lost four digits.
            limits.append(float(1 - Decimal(str(self.limits.punctuality))) * self.operating_hours)
        return min(limits, default=None)


@dataclass(frozen=True)
class Plan:
    choices: tuple[Alternative, ...]
    """One alternative for each component, in the order of their names."""
    cost: float
    delay: float
    failure_rate: float
    subsystem_failure_rates: Mapping[str, float]
    gap: float = 0.0
    """The share of the minimised quantity that a better plan might save. 0 is a proven optimum."""

    @property
    def mtbf(self) -> float:
        return 1 / self.failure_rate

    @property
    def is_optimal(self) -> bool:
        return self.gap == 0

    def punctuality(self, operating_hours: float | None) -> float | None:
        """None without an operating time, or with one shorter than the delay."""
        if operating_hours is None or self.delay > operating_hours:
            return None
        return 1 - self.delay / operating_hours
