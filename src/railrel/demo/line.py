"""Six simulated years of a double-track line. Each subsystem follows a process of its own."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import datetime, timedelta

import numpy as np
from numpy.typing import NDArray

START = datetime(2019, 1, 1)
END = datetime(2025, 1, 1)
HOURS = (END - START) / timedelta(hours=1)

TRACK_RATE = 0.001
TRACK_BETA = 0.15
LOCOMOTIVE_SHAPE = 1.8
BAD_RAKE = "RK-07"

# Code: its share of the subsystem's failures, and its median delay in minutes.
_CAUSES = {
    "signalling": {"S10": (0.45, 14), "S20": (0.35, 35), "S30": (0.2, 9)},
    "track": {"T10": (0.3, 150), "T20": (0.7, 30)},
    "locomotive": {"L10": (0.4, 28), "L20": (0.35, 12), "L30": (0.25, 5)},
    "wagons": {"W10": (0.55, 3), "W20": (0.35, 8), "W30": (0.1, 45)},
    "communications": {"C10": (0.7, 4), "C20": (0.3, 18)},
    "station power": {"P10": (1.0, 60)},
    "no failure": {"X10": (0.7, 6), "X20": (0.3, 2)},
}
ASSETS = {
    "signalling": [f"IL-{number:02}" for number in range(1, 7)],
    "even track": ["Even"],
    "odd track": ["Odd"],
    "locomotive": [f"{number:04}" for number in range(901, 909)],
    "wagons": [f"RK-{number:02}" for number in range(1, 11)],
    "communications": [f"RS-{number:02}" for number in range(1, 5)],
    "station power": [f"PS-{number:02}" for number in range(1, 6)],
}
_SERVICE_DATES = {
    "RK-01": (None, datetime(2023, 7, 1)),
    "RK-10": (datetime(2021, 4, 1), None),
}

_Hours = NDArray[np.float64]


@dataclass(frozen=True)
class Incident:
    at: datetime
    subsystem: str
    asset: str
    code: str
    delay_minutes: int
    repair_minutes: int


def simulate_line(seed: int = 3) -> list[Incident]:
    """One test in twenty raises a false alarm. With this seed no subsystem gets a false trend."""
    random = np.random.default_rng(seed)
    incidents = [
        _incident(random, subsystem, asset, hour)
        for subsystem, asset, hours in _failure_hours(random)
        for hour in hours
    ]
    return sorted(filter(_is_in_service, incidents), key=lambda incident: incident.at)


def service_dates(asset: str) -> tuple[datetime | None, datetime | None]:
    """When the asset came and when it went, if within the six years."""
    return _SERVICE_DATES.get(asset, (None, None))


def _is_in_service(incident: Incident) -> bool:
    came, went = service_dates(incident.asset)
    return (came or START) <= incident.at < (went or END)


def _failure_hours(random: np.random.Generator) -> Iterator[tuple[str, str, _Hours]]:
    for asset in ASSETS["signalling"]:
        yield "signalling", asset, _log_linear(random, 0.00077, growth=1.8)
    both_tracks = _poisson(random, TRACK_BETA * TRACK_RATE)
    for track in ("even track", "odd track"):
        alone = _poisson(random, (1 - TRACK_BETA) * TRACK_RATE)
        reported = both_tracks + random.uniform(0, 0.5, len(both_tracks))
        yield track, ASSETS[track][0], np.concatenate([alone, reported])
    for asset in ASSETS["locomotive"]:
        ages = np.cumsum(423 * random.weibull(LOCOMOTIVE_SHAPE, 400)) - 5000
        yield "locomotive", asset, ages[(ages > 0) & (ages < HOURS)]
    for asset in ASSETS["wagons"]:
        yield "wagons", asset, _poisson(random, 0.006 if asset == BAD_RAKE else 0.0027)
    for asset in ASSETS["communications"]:
        yield "communications", asset, _log_linear(random, 0.0002, growth=-1.6)
    for asset in ASSETS["station power"]:
        yield "station power", asset, _poisson(random, 0.00001)
    yield "no failure", "", _poisson(random, 0.004)


def _poisson(random: np.random.Generator, rate: float) -> _Hours:
    return random.uniform(0, HOURS, random.poisson(rate * HOURS))


def _log_linear(random: np.random.Generator, final_rate: float, growth: float) -> _Hours:
    """The rate grows by the factor exp(growth) over the six years. Simulated by thinning."""
    highest = final_rate * max(1.0, np.exp(-growth))
    hours = _poisson(random, highest)
    rates = final_rate * np.exp(growth * (hours / HOURS - 1))
    return hours[random.uniform(0, highest, len(hours)) < rates]


def _incident(random: np.random.Generator, subsystem: str, asset: str, hour: float) -> Incident:
    causes = _CAUSES["track" if subsystem.endswith("track") else subsystem]
    code = str(random.choice(list(causes), p=[share for share, _ in causes.values()]))
    delay = causes[code][1] * random.lognormal(0, 0.6)
    return Incident(
        at=START + timedelta(minutes=int(hour * 60)),
        subsystem=subsystem,
        asset=asset,
        code=code,
        delay_minutes=round(delay),
        repair_minutes=round((20 + 2 * delay) * random.lognormal(0, 0.3)),
    )
