from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from benchmarks.beta_from_log import SCENES, Scene, estimates, simulate
from railrel.systems.beta.coincidences import GroupLog, count_coincidences
from railrel.systems.beta.estimate import estimate_beta

WEEK = 168


def group_log(*hours_by_member, weeks=100, is_timed=True):
    members = np.arange(len(hours_by_member))
    hours = np.concatenate(hours_by_member).astype(float)
    return GroupLog(
        np.repeat(members, [len(own) for own in hours_by_member]),
        hours,
        np.broadcast_to(is_timed, hours.shape),
        members,
        np.zeros(len(members)),
        np.full(len(members), weeks * WEEK, dtype=float),
    )


@pytest.mark.parametrize("name", SCENES)
def test_a_planted_beta_is_found_and_covered(name):
    results = estimates(SCENES[name], 0.2, runs=20)
    assert np.mean([result.beta for result in results]) == pytest.approx(0.2, abs=0.05)
    assert sum(result.is_detected for result in results) >= 16
    assert sum(result.lower <= 0.2 <= result.upper for result in results) >= 17


def test_none_is_reported_where_there_is_none():
    found = [
        sum(result.is_detected for result in estimates(scene, 0, runs=20))
        for scene in SCENES.values()
    ]
    assert max(found) <= 2
    assert sum(found) <= 8


def test_rush_hours_would_fool_a_comparison_with_mean_rates():
    scene = SCENES["rush hours and winters"]
    (result,) = estimates(scene, 0, runs=1)
    at_mean_rates = scene.failures**2 * 2 / (scene.years * 8760)
    assert result.coincident_pairs > 2 * at_mean_rates
    assert not result.is_detected


@settings(derandomize=True, deadline=None, database=None, max_examples=60)
@given(
    st.lists(
        st.tuples(st.integers(0, 2), st.integers(1, 6 * WEEK - 1), st.booleans()),
        min_size=1,
        max_size=40,
    ),
    st.sampled_from([0, 3, 24, 50]),
)
def test_counts_agree_with_comparing_every_pair(rows, window):
    def company(member, hour, is_timed):
        return len(
            {
                other
                for other, at, has_time in rows
                if other != member
                and (
                    abs(at - hour) <= window
                    if is_timed and has_time
                    else abs(at // 24 - hour // 24) <= window // 24
                )
            }
        )

    member, hour, is_timed = map(np.array, zip(*rows, strict=True))
    windows = np.arange(3), np.zeros(3), np.full(3, 6.0 * WEEK - 0.5)
    counts = count_coincidences(GroupLog(member, hour * 1.0, is_timed, *windows), window)
    by_chance = sum(
        np.mean(
            [
                company(own, at + weeks * WEEK, has_time)
                for weeks in range(-4, 5)
                if weeks and 0 <= at + weeks * WEEK < 6 * WEEK
            ]
        )
        for own, at, has_time in rows
    )
    assert counts.accompanied.sum() == sum(company(*row) for row in rows)
    assert counts.by_chance.sum() == pytest.approx(by_chance)


def test_beta_is_the_share_of_failures_that_are_shared():
    shared = np.arange(5) * 1000 + 500
    result = estimate_beta(group_log([*shared, *shared + 50], [*shared + 1, *shared + 90]), 1)
    assert (result.coincident_pairs, result.chance_pairs, result.beta) == (5, 0, 0.5)
    assert 0.05 < result.lower < 0.5 < result.upper < 0.95


def test_no_coincidence_still_leaves_an_upper_bound():
    hours = np.arange(15) * 1000 + 500
    result = estimate_beta(group_log(hours, hours + 50), 1)
    assert (result.beta, result.lower, result.p_value) == (0, 0, 1)
    # No shared event among 30: the exact binomial bound on their share is 0.116, or beta 0.207.
    assert result.upper == pytest.approx(0.207, abs=0.03)


def test_one_coincidence_is_no_proof():
    hours = np.arange(15) * 1000 + 500
    assert not estimate_beta(group_log([77, *hours], [77, *hours + 50]), 1).is_detected


def test_members_that_always_fail_together_have_beta_one():
    hours = np.arange(15) * 1000 + 500
    result = estimate_beta(group_log(hours, hours), 1)
    assert (result.beta, result.upper) == (1, 1)
    assert 0.6 < result.lower < 0.95


@pytest.mark.parametrize(
    ("log", "reason"),
    [
        (group_log([], []), "0 of 0 failures"),
        (group_log([10, 900], [10]), "3 of 3 failures"),
        (group_log(range(1, 100, 9), range(1, 100, 9), weeks=0.6), "0 of 22 failures"),
        (group_log(range(1, 999, 24), range(5, 999, 24), weeks=6, is_timed=False), "chance alone"),
    ],
)
def test_a_log_that_cannot_tell_gives_a_reason_and_no_number(log, reason):
    result = estimate_beta(log, 1)
    assert (result.beta, result.lower, result.upper) == (None, None, None)
    assert reason in result.reason


def test_the_order_of_the_rows_does_not_matter():
    log = simulate(Scene(members=3), 0.1, np.random.default_rng(2))
    backwards = replace(
        log, failure_member=log.failure_member[::-1], failure_hour=log.failure_hour[::-1]
    )
    assert estimate_beta(backwards, 1) == estimate_beta(log, 1)
