"""How often a missing stretch of a simulated log is found, and how often a whole log is blamed."""

import argparse

import numpy as np

from railrel.steps.observations.exposure.silences import find_silences

DAYS = np.arange(np.datetime64("2020-01-01"), np.datetime64("2024-01-01"))
# For each kind of whole log, the chance that each day has a record.
WHOLE_LOGS = {
    "busy": np.full(len(DAYS), 0.9),
    "sparse": np.full(len(DAYS), 0.03),
    "ten records": np.full(len(DAYS), 10 / len(DAYS)),
    "improving": np.geomspace(0.8, 0.02, len(DAYS)),
    "weekdays only": 0.7 * np.is_busday(DAYS),
}
_FIRST_MISSING = 400


def false_alarms(kind: str, logs: int) -> int:
    active = np.random.default_rng(1).random((logs, len(DAYS))) < WHOLE_LOGS[kind]
    return sum(bool(find_silences(DAYS, log)) for log in active)


def found_share(active_share: float, missing_days: int, logs: int) -> float:
    active = np.random.default_rng(1).random((logs, len(DAYS))) < active_share
    active[:, _FIRST_MISSING : _FIRST_MISSING + missing_days] = False
    day = DAYS[_FIRST_MISSING].item()
    silences = [silence for log in active for silence in find_silences(DAYS, log)]
    return sum(silence.first_day <= day <= silence.last_day for silence in silences) / logs


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--quick", action="store_true", help="100 logs of each kind, not 1,000")
    logs = 100 if parser.parse_args().quick else 1000
    for kind in WHOLE_LOGS:
        print(f"whole log, {kind}: {false_alarms(kind, logs)} of {logs:,} warned of")
    for share, days in ((1, 7), (0.7, 14), (0.7, 31), (0.3, 31), (0.3, 60), (0.1, 90), (0.1, 180)):
        found = found_share(share, days, logs)
        print(f"records on {share:.0%} of days, {days} days missing: {found:.0%} found")


if __name__ == "__main__":
    main()
