"""Blocks on the current rate and on each asset's own age, and the draws behind their bounds."""

from dataclasses import replace
from itertools import product

import numpy as np
import pytest
from pytest import approx
from scipy import special, stats

from benchmarks.system_bounds import beta_from_log
from railrel.fitted import CurrentRate, FittedModel
from railrel.risk.fitted_events import fitted_triangles
from railrel.risk.solving import solve_risk
from railrel.systems.binding import bind
from railrel.systems.co_movement import rate_correlations
from railrel.systems.descriptions import describe_event
from railrel.systems.model import Beta
from railrel.systems.results.bounds import bounds
from railrel.systems.results.cautions import cautions
from railrel.systems.results.simulation import simulate
from railrel.systems.results.solver import Solver
from railrel.systems.uncertainty import drawn_model
from tests.systems.models import read

AGES = np.array([100.0, 100.0, 900.0, 3000.0])
MISSION, SCALE, DRAWS = 200.0, 1500.0, 4000
REACH = special.ndtri(0.975)


def intensity(shape, time=0):
    return shape / SCALE * ((AGES + time) / SCALE) ** (shape - 1)


def gathered(shape):
    return ((AGES + MISSION) / SCALE) ** shape - (AGES / SCALE) ** shape


def fit(shape=2.5, **changes):
    """A power law that is known exactly, on four assets."""
    parameters, rate = {"shape": shape, "scale": SCALE}, intensity(shape).mean()
    known = FittedModel(
        subsystem="g",
        component=None,
        model="power_law",
        parameters=parameters,
        reason="",
        is_repairable=True,
        is_one_system=False,
        is_calendar_clock=False,
        end_age=3000,
        ages={100.0: 2, 900.0: 1, 3000.0: 1},
        time_unit="hours",
        units_per_hour=1,
        assets_in_service=4,
        failure_rate=rate,
        failure_rate_lower=rate,
        failure_rate_upper=rate,
        mttr_hours=None,
        mttr_hours_lower=None,
        mttr_hours_upper=None,
        timed_repairs=0,
        direction="worse" if shape > 1 else "better",
        draw=lambda count, _: {name: np.full(count, v) for name, v in parameters.items()},
    )
    return replace(known, **changes)


def current(rate, factor=2.0):
    """Lognormal, with 95% bounds that are `factor` away."""
    return CurrentRate(
        rate, rate / factor, rate * factor, lambda p: rate * factor ** (special.ndtri(p) / REACH)
    )


def block(fitted, groups=None, **keys):
    data = {"mission_time": MISSION, "top": "a", "blocks": {"a": {"fitted": "g", **keys}}}
    return bind(read({**data, "dependence": groups or {}}), {("g", None): fitted})


def working(model, top="a"):
    return Solver(model, [top]).probabilities(np.array([MISSION]))[1].item()


def limits(model, fits=None, top="a", correlations=None):
    drawn = drawn_model(model, fits or {}, DRAWS, 1, 0.95, correlations)
    return bounds(Solver(model, [top]), drawn, DRAWS, np.array([MISSION]), 0.95, True).ravel()


def at_least(needed, each):
    states = (np.array(up) for up in product((0, 1), repeat=len(each)) if sum(up) >= needed)
    return sum(np.where(up, each, 1 - each).prod() for up in states)


BLOCKS = [
    ({"copies": "all"}, np.prod),
    ({"copies": 4}, np.prod),
    ({}, np.mean),
    ({"copies": 3}, lambda each: each.mean() ** 3),
    ({"copies": 2, "needed": 1}, lambda each: 1 - (1 - each.mean()) ** 2),
    ({"copies": "all", "needed": 3}, lambda each: at_least(3, each)),
]


@pytest.mark.parametrize("shape", [2.5, 0.5])
@pytest.mark.parametrize(("keys", "combined"), BLOCKS)
def test_each_asset_has_its_own_age(shape, keys, combined):
    each = np.exp(-gathered(shape))
    assert working(block(fit(shape), **keys)) == approx(combined(each))
    doubled = fit(shape, current=current(2 * intensity(shape).mean(), 2 + 1e-9))
    model = block(doubled, **keys)
    assert working(model) == approx(combined(each**2))
    assert limits(model, {("g", None): doubled}) == approx(
        [combined(each**4), combined(each)], rel=0.005
    )


@pytest.mark.parametrize(("keys", "combined"), BLOCKS)
def test_repairs_and_the_simulation_keep_the_ages(keys, combined):
    model = block(fit(), mttr=20, **keys)
    rate = intensity(2.5, MISSION)
    down = rate / (rate + 0.05) * -np.expm1(-(rate + 0.05) * MISSION)
    assert working(model) == approx(combined(1 - down))
    simulated = simulate(model, "a", np.array([MISSION]), 1, 20_000)
    assert simulated.availability.item() == approx(combined(1 - down), abs=0.008)
    if "needed" not in keys:
        unbroken = combined(np.exp(-gathered(2.5)))
        assert simulated.reliability.item() == approx(unbroken, abs=0.01)


DECAY = {"model": "log_linear", "parameters": {"intercept": -6.0, "slope": -1e-3}}


@pytest.mark.parametrize(
    ("shape", "level", "changes", "is_followed"),
    [
        (2.5, 0.8, {}, True),
        (2.5, 1, {"direction": "better"}, True),
        (2.5, 0.8, {"direction": "better"}, False),
        (2.5, 0.4, {}, False),
        (2.5, 1, {"is_poor_fit": True}, False),
        (0.5, 1.2, {}, True),
        (0.5, 2.5, {}, False),
        (0.5, 1, {"direction": "worse"}, False),
        (0.5, 1, {"direction": "unknown"}, False),
        (0.5, 1, {"is_poor_fit": True}, False),
        (0.5, 1, DECAY, False),
    ],
)
def test_a_trend_goes_on_only_where_the_log_bears_it_out(shape, level, changes, is_followed):
    rate = level * intensity(shape).mean()
    model = block(fit(shape, current=current(rate), **changes), copies="all")
    count = level * gathered(shape).sum() if is_followed else 4 * rate * MISSION
    assert working(model) == approx(np.exp(-count))


def in_parts(arrangement, copies, **keys):
    blocks = {name: {"fitted": "g", "copies": n, **keys} for name, n in copies.items()}
    data = {"mission_time": MISSION, "diagram": {"top": arrangement}, "blocks": blocks}
    return bind(read(data), {("g", None): fit()})


@pytest.mark.parametrize("keys", [{}, {"mttr": 20}])
@pytest.mark.parametrize("copies", [(2, 2), (3, 1), (1, 1, 1, 1)])
def test_blocks_in_series_that_make_up_the_fleet_are_the_fleet(copies, keys):
    names = list("abcd"[: len(copies)])
    nested = [names[0], {"series": names[1:]}]
    model = in_parts({"series": nested}, dict(zip(names, copies, strict=True)), **keys)
    whole = working(block(fit(), copies="all", **keys))
    assert working(model, "top") == approx(whole)
    assert limits(model, {("g", None): fit()}, "top") == approx([whole, whole])
    simulated = simulate(model, "top", np.array([MISSION]), 1, 20_000)
    assert simulated.reliability.item() == approx(np.exp(-gathered(2.5).sum()), abs=0.01)


def test_some_of_a_fleet_and_redundant_assets_stay_random():
    one = np.exp(-gathered(2.5)).mean()
    assert working(in_parts({"series": ["a", "b"]}, {"a": 2, "b": 1}), "top") == approx(one**3)
    spares = in_parts({"parallel": list("abcd")}, dict.fromkeys("abcd", 1))
    assert working(spares, "top") == approx(1 - (1 - one) ** 4)


def test_the_bounds_of_many_skewed_rates_hold_the_sum_of_their_medians_and_of_their_means():
    names = [f"g{number}" for number in range(200)]
    known = fit(is_calendar_clock=True, current=current(2e-5, 3))
    known = replace(known, draw=lambda n, rng: {"shape": np.ones(n), "scale": rng.random(n)})
    fits = {(name, None): replace(known, subsystem=name) for name in names}
    blocks = {name: {"fitted": name} for name in names}
    model = bind(read({"diagram": {"top": {"series": names}}, "blocks": blocks}), fits)
    skew = np.exp((np.log(3) / REACH) ** 2)
    reach = REACH * np.sqrt((skew - 1) / 200)
    expected = 0.8 * np.array([skew**0.5 * (1 + reach), 1 - reach])
    assert -np.log(limits(model, fits, "top")) == approx(expected, rel=0.01)


def test_a_common_cause_takes_its_share_of_every_age():
    groups = {"c": {"beta_factor": "a", "beta": 0.2}}
    counts = gathered(2.5)
    expected = np.exp(-0.2 * counts.mean()) * at_least(2, np.exp(-0.8 * counts))
    assert working(block(fit(), groups, copies="all", needed=2)) == approx(expected)


@pytest.mark.parametrize(("keys", "combined"), BLOCKS)
def test_a_fuzzy_block_takes_the_ages_and_the_current_rate(keys, combined):
    doubled = fit(current=current(2 * intensity(2.5).mean()))
    model = block(doubled, fuzzy=True, **keys)
    triangles = fitted_triangles(model, {("g", None): doubled}, MISSION, 0.95, 1)
    cuts = solve_risk(model, MISSION, fitted=triangles).tops[0].probability
    expected = [1 - combined(np.exp(-factor * gathered(2.5))) for factor in (1, 2, 4)]
    assert [cuts.low[0], cuts.mode, cuts.high[0]] == approx(expected, rel=0.005)
    copies = model.events["a"].copies
    assert triangles.counts["a"].mode == approx(2 * copies * gathered(2.5).mean())
    assert "current rate of g" in triangles.probabilities["a"].basis


def test_the_current_rate_is_constant_off_true_ages_and_leaves_a_given_age_alone():
    calendar = fit(is_calendar_clock=True, current=current(0.004))
    renewal = replace(calendar, model="weibull", ages={}, is_calendar_clock=False)
    for fitted in (calendar, renewal):
        model = block(fitted)
        assert working(model) == approx(np.exp(-0.8))
        assert limits(model, {("g", None): fitted}) == approx(np.exp([-1.6, -0.4]), rel=0.005)
        assert "the current rate, one of 4 assets" in describe_event(model.events["a"], "hours")
        aged = block(fitted, age=900)
        assert working(aged) == approx(np.exp(-gathered(2.5)[2]))
        assert "by the model of the whole log" in describe_event(aged.events["a"], "hours")
        assert working(block(fitted, state="new")) == approx(np.exp(-((MISSION / SCALE) ** 2.5)))


@pytest.mark.parametrize(
    ("repairs", "mttrs"),
    [
        ({"mttr_hours_lower": 1, "mttr_hours_upper": 8}, [8, 1]),
        ({"timed_repairs": 3}, 2 * 6 / stats.chi2(6).ppf([0.025, 0.975])),
    ],
)
def test_an_mttr_from_the_log_brings_its_bounds(repairs, mttrs):
    fitted = fit(is_calendar_clock=True, current=current(0.01, 1), mttr_hours=2, **repairs)
    found = limits(block(fitted, mttr="log"), {("g", None): fitted})
    assert 1 / found - 1 == approx(0.01 * np.array(mttrs), rel=0.005)


def pair(group, beta):
    model = {
        "mission_time": MISSION,
        "diagram": {"top": {"parallel": ["a", "b"]}},
        "blocks": {"a": {"rate": 0.001}, "b": {"rate": 0.001}},
        "dependence": {"c": group},
    }
    return bind(read(model), betas=lambda name, place: beta)


LOGGED = {"from_log": "c"}
BOTH_WAYS = [{"from": "a", "to": "b", "beta": LOGGED}, {"from": "b", "to": "a", "beta": LOGGED}]
GROUPS = [
    {"beta_factor": ["a", "b"], "beta": LOGGED},
    {"beta_factor": ["a", "b"], "beta": LOGGED, "splits": "probability"},
    {"hazard_coupling": BOTH_WAYS},
    {"interactive_failure": BOTH_WAYS},
]


@pytest.mark.parametrize("group", GROUPS)
@pytest.mark.parametrize(("value", "ends"), [(0.1, (0.02, 0.7)), (0, (0, 0.2))])
def test_a_beta_from_the_log_alone_gives_the_bounds_at_its_own(group, value, ends):
    found = limits(pair(group, Beta(value, estimate="c", bounds=ends)), top="top")
    at_ends = [working(pair(group, Beta(end)), "top") for end in ends[::-1]]
    assert 1 - found == approx(1 - np.array(at_ends), rel=0.01)


def test_a_pair_with_beta_from_the_log_is_covered(tmp_path):
    found = beta_from_log(0.05, 40, 40, "model", tmp_path)
    assert found.too_low + found.too_high <= 0.1
    assert found.too_sure > 0.15


def test_a_beta_spread_over_more_assets_is_flagged_with_the_figure_within_a_pair():
    def said(members):
        model = pair(GROUPS[0], Beta(0.001, estimate="c", bounds=(0, 0.01), members=members))
        return " ".join(caution.text for caution in cautions(Solver(model, ["top"]), "top"))

    within = 1 - np.exp(-0.099 * 0.2) * (1 - np.expm1(-0.901 * 0.2) ** 2)
    assert f"the probability of failure is {within:.4g} and not" in said(100)
    assert said(2) == said(2.2) == ""


def test_a_coupling_into_a_fitted_block_is_flagged_with_the_figure_counted_once():
    def said(source, target):
        data = {
            "mission_time": MISSION,
            "diagram": {"top": {"series": ["log", "given"]}},
            "blocks": {"log": {"fitted": "g"}, "given": {"rate": 0.001}},
            "dependence": {"c": {"hazard_coupling": [{"from": source, "to": target, "beta": 0.5}]}},
        }
        model = bind(read(data), {("g", None): fit(is_calendar_clock=True, current=current(0.002))})
        return " ".join(caution.text for caution in cautions(Solver(model, ["top"]), "top"))

    once, twice = -np.expm1([-0.6, -0.7])
    assert "counts induced failures twice" in said("given", "log")
    assert f"is {once:.4g} and not {twice:.4g}" in said("given", "log")
    assert said("log", "given") == ""


@pytest.mark.parametrize("correlation", [0, 0.6, 1])
def test_correlated_groups_widen_the_bounds_of_their_sum(correlation):
    names = ["a", "b", "c", "d"]
    fits = {
        (name, None): fit(subsystem=name, is_calendar_clock=True, current=current(0.001, 1.05))
        for name in names
    }
    for key, known in fits.items():
        fits[key] = replace(
            known, draw=lambda n, rng: {"shape": np.ones(n), "scale": rng.random(n)}
        )
    blocks = {name: {"fitted": name} for name in names}
    model = bind(read({"diagram": {"top": {"series": names}}, "blocks": blocks}), fits)
    matrix = correlation + (1 - correlation) * np.eye(4)
    most, least = -np.log(limits(model, fits, "top", matrix))
    expected = 2 * np.log(1.05) * np.sqrt((1 + 3 * correlation) / 4)
    assert np.log(most / least) == approx(expected, rel=0.05)


def mean_correlation(levels, has_trend=False):
    """Over 100 simulated logs of four groups, for monthly mean counts from `levels`."""
    random = np.random.default_rng(1)
    counts = (random.poisson(levels(random), (4, 72)).astype(float) for _ in range(100))
    found = [
        rate_correlations(one, np.ones((4, 72)), np.zeros((4, 4)), has_trend) for one in counts
    ]
    return np.mean(found, axis=0)[np.triu_indices(4, 1)].mean()


def test_only_groups_that_drift_together_are_correlated():
    def drift(random, shape):
        return 30 * np.exp(random.normal(0, 0.1, shape).cumsum(axis=-1))

    assert mean_correlation(lambda random: 30) < 0.08
    assert mean_correlation(lambda random: 30 + 20 * np.cos(np.arange(72) * np.pi / 6)) < 0.08
    assert mean_correlation(lambda random: drift(random, (4, 72))) < 0.08
    assert mean_correlation(lambda random: drift(random, 72)) > 0.8
    rising = 30 * np.exp(np.arange(72) / 60)
    assert mean_correlation(lambda random: rising) > 0.5
    assert mean_correlation(lambda random: rising, has_trend=True) < 0.08


@pytest.mark.parametrize("months", [0, 5, 20])
def test_without_years_to_compare_only_shared_failures_correlate(months):
    shared = np.array([[0, 0.25, 0], [0.25, 0, 0], [0, 0, 0]])
    counts = np.tile(np.arange(months) ** 2.0, (3, 1))
    found = rate_correlations(counts, np.ones_like(counts), shared, False)
    assert found == approx(np.eye(3) + np.sqrt(shared))
