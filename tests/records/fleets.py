"""Random fleets, and their exposure found by stepping through every hour."""

import random
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from functools import partial
from itertools import accumulate, takewhile
from zoneinfo import ZoneInfo

# The hours take in the start of summer time, and 0 is well before any window.
ZONE = "Europe/Amsterdam"
HOURS = 900
_ZERO = datetime(2024, 3, 10, 0, 30, tzinfo=UTC)
COMPONENTS = ("lock", "motor")


def clock_time(hour):
    return f"{(_ZERO + timedelta(hours=hour)).astimezone(ZoneInfo(ZONE)):%Y-%m-%d %H:%M}"


@dataclass
class Failure:
    hour: int
    asset: str | None
    component: str
    downtime: int


@dataclass
class Fleet:
    name: str
    clock: str
    is_registered: bool
    excludes_downtime: bool
    window: tuple[int, int]
    gaps: list[tuple[int, int]]
    service: dict[str, list[tuple[int, int]]]
    usage: dict[str, list[float]]
    """What each asset gathers in each hour."""
    failures: list[Failure]

    def is_observed(self, hour):
        in_gap = any(start <= hour < end for start, end in self.gaps)
        return self.window[0] <= hour < self.window[1] and not in_gap

    def counts(self, asset, hour):
        in_service = any(start <= hour < end for start, end in self.service[asset])
        return in_service and self.is_observed(hour)

    def gathered(self, asset):
        """Per hour, with the clock stopped where the asset is down."""
        first = next((hour for hour in range(HOURS) if self.counts(asset, hour)), HOURS)
        down = {
            hour
            for failure in self.failures
            for hour in range(failure.hour, failure.hour + failure.downtime)
            if failure.asset == asset and hour >= first and self.excludes_downtime
        }
        return [0 if hour in down else used for hour, used in enumerate(self.usage[asset])]

    def exposure(self):
        return sum(
            used
            for asset in self.service
            for hour, used in enumerate(self.gathered(asset))
            if self.counts(asset, hour)
        )

    def observed_failures(self):
        return [failure for failure in self.failures if self.is_observed(failure.hour)]

    def ages(self, asset):
        origin = self.service[asset][0][0] if self.is_registered else self.window[0]
        gathered = self.gathered(asset)
        return sorted(
            sum(gathered[0 if self.clock == "meter" else origin : failure.hour])
            for failure in self.observed_failures()
            if failure.asset == asset and self._ran_in_stretch(asset, failure.hour, gathered)
        )

    def _ran_in_stretch(self, asset, hour, gathered):
        """A failure has no age in a stretch of observation that was all downtime."""
        sides = (range(hour, HOURS), range(hour, -1, -1))
        stretch = (each for side in sides for each in takewhile(partial(self.counts, asset), side))
        return any(gathered[each] for each in stretch)


def random_fleet(name, clock, is_registered, excludes_downtime, seed):
    chance = random.Random(seed)
    assets = [f"{name}-{number}" for number in range(5)]
    service = {asset: _service(chance) if is_registered else [(0, HOURS)] for asset in assets}
    gaps = [(start, start + chance.randint(5, 90)) for start in chance.sample(range(100, 800), 3)]
    failures = [
        Failure(hour, asset, chance.choice(COMPONENTS), chance.choice([0, 3, 40]))
        # The last asset never fails, but a meter needs a name to be read under.
        for asset in assets[: 5 if clock == "meter" and not is_registered else 4]
        for start, end in service[asset]
        for hour in chance.sample(range(start + 1, end), 9)
    ]
    failures += [Failure(hour, None, "lock", 5) for hour in chance.sample(range(HOURS), 4)]
    usage = {asset: _usage(chance, clock, is_registered) for asset in assets}
    window = (chance.randint(100, 200), chance.randint(700, 800))
    fleet = Fleet(name, clock, is_registered, excludes_downtime, window, gaps, service, usage, [])
    # What happens on the very edge of a window has tests of its own.
    edges = {*window, *(end for _, end in gaps)}
    fleet.failures = [failure for failure in failures if failure.hour not in edges]
    return fleet


def _service(chance):
    hours = [20 * step for step in sorted(chance.sample(range(HOURS // 20), chance.choice([2, 4])))]
    return list(zip(hours[::2], hours[1::2], strict=True))


def _usage(chance, clock, is_registered):
    if clock == "meter":
        return [rate for _ in range(HOURS // 100) for rate in [chance.randint(1, 50)] * 100]
    if clock == "usage":
        return [chance.randint(1, 50) if is_registered else 10] * HOURS
    return [1] * HOURS


def project_of(fleets):
    """The files and settings that describe the fleets."""
    log = ["failed_at,subsystem,component,asset,downtime"]
    register = ["subsystem,asset,in_service_at,retired_at,usage_per_day"]
    files = {}
    for fleet in fleets:
        log += [
            _line(clock_time(each.hour), fleet.name, each.component, each.asset or 0, each.downtime)
            for each in fleet.failures
        ]
        register += [
            _line(fleet.name, asset, clock_time(start), clock_time(end), 24 * fleet.usage[asset][0])
            for asset, periods in fleet.service.items()
            for start, end in periods
            if fleet.is_registered
        ]
        if fleet.clock == "meter":
            files[f"{fleet.name}.csv"] = "\n".join(["asset,read_at,meter", *_readings(fleet)])
    files |= {"log.csv": "\n".join(log), "register.csv": "\n".join(register)}
    subsystems = {fleet.name: _observation(fleet) for fleet in fleets}
    return files, {"time_zone": ZONE, "asset_register": "register.csv", "subsystems": subsystems}


def _line(*cells):
    return ",".join(map(str, cells))


def _readings(fleet):
    for asset, usage in fleet.usage.items():
        meter = [0, *accumulate(usage)]
        yield from (
            f"{asset},{clock_time(hour)},{meter[hour]}" for hour in range(0, HOURS + 1, 100)
        )


def _observation(fleet):
    def period(start, end):
        return {"from": clock_time(start), "through": clock_time(end)}

    clocks = {
        "calendar": {},
        "usage": {"time_unit": "km", "usage_per_day": 240},
        "meter": {"time_unit": "km", "meter_readings": f"{fleet.name}.csv"},
    }
    return {
        **period(*fleet.window),
        **clocks[fleet.clock],
        **({} if fleet.is_registered else {"fleet_size": len(fleet.service)}),
        "gaps": [period(*gap) for gap in fleet.gaps],
        "exclude_downtime": fleet.excludes_downtime,
    }
