"""Estimates and bounds on awkward samples. tests/families checks each model's own fit."""

from dataclasses import replace

import numpy as np
import pytest
from scipy import stats

from benchmarks.simulated_processes import life_tables, power_law, simulate
from railrel.stats.analysis import Override, analyse
from tests.stats.samples import censored_units, coverage, estimates, one_group, quickly, triple

TWO_PARAMETERS = ("weibull", "lognormal", "gamma", "normal")


def test_a_constant_rate_counts_the_open_gap_and_assets_that_never_failed():
    assert analyse(one_group((0, 100, [10, 20, 30, 40]))).failure_rate.estimate[0] == 0.04
    found = analyse(one_group((0, 100, [10, 20, 30, 40]), (50, 150, [])))
    lower, upper = stats.chi2.ppf([0.025, 0.975], [8, 10]) / 400
    assert triple(found.failure_rate) == pytest.approx((0.02, lower, upper))


@pytest.mark.parametrize(
    ("lifetime", "count", "shape", "scale"),
    [([1, 2, 3, 4, 5, 6], 100, 1.21554, 71.8322), ([10, 20, 5000], 1000, 0.17054, None)],
)
def test_heavy_censoring(lifetime, count, shape, scale):
    is_failure = np.array(lifetime) < lifetime[-1]
    found = analyse(life_tables(lifetime, is_failure, np.where(is_failure, 1, count)))
    assert estimates(found, "weibull")["shape"] == pytest.approx(shape, abs=1e-5)
    assert scale is None or estimates(found, "weibull")["scale"] == pytest.approx(scale, abs=1e-4)


@pytest.mark.parametrize(
    ("lifetime", "is_failure"), [([5, 5, 5], True), ([1, 2, 3], [False, False, True])]
)
def test_no_finite_estimate_is_made_up_and_the_other_candidates_stand(lifetime, is_failure):
    found = analyse(life_tables(lifetime, is_failure))
    assert not any(found.fits[model].is_fitted[0] for model in TWO_PARAMETERS)
    assert found.mtbf.estimate[0] == pytest.approx(5 if is_failure is True else 6)


@pytest.mark.parametrize("factor", [1e-9, 1e9])
def test_the_unit_of_time_plays_no_part(factor):
    ages = simulate(power_law(2), np.random.default_rng(1), groups=3, assets=3, end=4)
    for histories in (life_tables(**censored_units()), ages):
        names = ("window_start", "window_end", "failure_age")
        scaled = replace(histories, **{name: getattr(histories, name) * factor for name in names})
        plain, found = analyse(histories), analyse(scaled)
        assert list(found.model) == list(plain.model)
        assert np.divide(triple(found.mtbf), factor) == pytest.approx(triple(plain.mtbf))
        assert estimates(found, "weibull")["shape"] == pytest.approx(
            estimates(plain, "weibull")["shape"]
        )


def test_assets_seen_only_late_in_life_keep_their_true_shape():
    random = np.random.default_rng(1)
    ages = simulate(power_law(2, 3), random, groups=20, assets=300, start=10, end=12)
    life = 10 * np.sqrt(1 + random.exponential(size=(20, 4000)))
    lives = life_tables(np.minimum(life, 12), life < 12, entry=10)
    for histories, model in ((ages, "power_law"), (lives, "weibull")):
        shapes = quickly(histories).fits[model].parameters["shape"]
        assert np.nanmean(shapes) == pytest.approx(2, abs=0.35)


def test_the_stretch_to_the_first_failure_of_a_dated_log_is_no_gap():
    ages = np.array([1, 101, 199, 302, 400, 503.0])
    found = analyse(one_group((0, 550, ages), calendar=True))
    as_lives = analyse(life_tables([*np.diff(ages), 47], [True] * 5 + [False]))
    assert estimates(found, "weibull") == pytest.approx(estimates(as_lives, "weibull"))


def test_only_the_power_law_depends_on_where_the_calendar_starts():
    ages = np.array([20, 45, 60, 72, 81, 88, 93, 97.0])
    near, far = (analyse(one_group((at, at + 100, at + ages))) for at in (0, 1000))
    assert triple(far.own_bounds["log_linear"]["mtbf"]) == pytest.approx(
        triple(near.own_bounds["log_linear"]["mtbf"])
    )
    assert estimates(far, "power_law")["shape"] > 5 * estimates(near, "power_law")["shape"]


def test_bounds_on_b10_cover_in_small_censored_samples():
    life = np.random.default_rng(1).weibull(2, (300, 15))
    forced = dict.fromkeys(range(300), Override("weibull"))
    found = analyse(life_tables(np.minimum(life, 1), life < 1), overrides=forced)
    assert 0.91 < coverage(found.b10, np.sqrt(-np.log(0.9))) < 0.98


@pytest.mark.parametrize("model", [None, "weibull"])
def test_drawn_parameters_spread_as_the_bounds_do(model):
    life = np.random.default_rng(1).exponential(size=250)
    found = analyse(life_tables(life), overrides={0: Override(model)})
    for name, drawn in found.uncertainty(0).draw(20_000, np.random.default_rng(1)).items():
        bounds = triple(found.own_bounds[found.model[0]][name])
        assert np.quantile(drawn, [0.5, 0.025, 0.975]) == pytest.approx(bounds, rel=0.01)
