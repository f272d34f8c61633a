"""Estimates and bounds beside SciPy's distributions and general-purpose optimisers."""

from dataclasses import replace

import numpy as np
import pytest
from scipy import integrate, optimize, stats

from benchmarks.fit_speed import scipy_law
from benchmarks.simulated_processes import life_tables, power_law, simulate
from railrel.stats import curves
from railrel.stats.analysis import Override, analyse
from tests.stats.samples import coverage, estimates, one_group, quickly, triple

TWO_PARAMETERS = ("weibull", "lognormal", "gamma", "normal")
HALF_CHI_SQUARE = stats.chi2.ppf(0.95, 1) / 2


@pytest.fixture(scope="module")
def units():
    """Counted rows with censoring and late entry."""
    random = np.random.default_rng(1)
    life = 50 * random.weibull(2.5, 25)
    end = np.minimum(life, 60)
    entry = np.where(random.random(25) < 0.4, 0.6 * end, 0)
    return {
        "lifetime": end,
        "is_failure": life < 60,
        "count": np.resize([1, 2], 25),
        "entry": entry,
    }


@pytest.fixture(scope="module")
def fitted(units):
    return {
        model: analyse(life_tables(**units), overrides={0: Override(model)})
        for model in curves.DISTRIBUTIONS
    }


def log_likelihood(model, values, lifetime, is_failure, count=1, entry=0.0):
    law = scipy_law(model, values)
    terms = np.where(is_failure, law.logpdf(lifetime), law.logsf(lifetime))
    return np.sum(count * (terms - np.where(entry > 0, law.logsf(entry), 0)))


def slope_and_curvature(function, point):
    """By central differences in the logarithms of the parameters."""
    steps = 1e-4 * np.eye(len(point))

    def at(move):
        return function(point * np.exp(move))

    slope = np.array([at(step) - at(-step) for step in steps]) / 2e-4
    curvature = [[at(a + b) - at(a - b) - at(b - a) + at(-a - b) for b in steps] for a in steps]
    return slope, np.array(curvature) / 4e-8


@pytest.mark.parametrize("model", curves.DISTRIBUTIONS)
def test_a_distribution_is_at_the_top_of_its_likelihood(model, units, fitted):
    point = np.array(list(estimates(fitted[model], model).values()))
    slope, curvature = slope_and_curvature(lambda v: log_likelihood(model, v, **units), point)
    assert fitted[model].fits[model].log_likelihood[0] == pytest.approx(
        log_likelihood(model, point, **units), abs=1e-8
    )
    assert slope == pytest.approx(0, abs=1e-4)
    if model in TWO_PARAMETERS:
        reach = stats.norm.ppf(0.975) * np.sqrt(np.linalg.inv(-curvature)[1, 1])
        second = fitted[model].own_bounds[model][curves.PARAMETER_NAMES[model][1]]
        assert triple(second) == pytest.approx(point[1] * np.exp([0, -reach, reach]), rel=1e-4)


@pytest.mark.parametrize("model", curves.DISTRIBUTIONS)
def test_mean_b10_and_hazards_are_scipys(model, fitted):
    parameters = fitted[model].parameters(0)
    law, ages = scipy_law(model, parameters.values()), np.array([0.5, 20, 150])
    assert fitted[model].mtbf.estimate[0] == pytest.approx(law.mean())
    assert fitted[model].b10.estimate[0] == pytest.approx(law.ppf(0.1))
    assert curves.cumulative_hazard(model, parameters, ages) == pytest.approx(-law.logsf(ages))
    assert curves.hazard(model, parameters, ages) == pytest.approx(law.pdf(ages) / law.sf(ages))


@pytest.mark.parametrize("model", ["weibull", "gamma"])
@pytest.mark.parametrize("figure", ["mtbf", "b10"])
def test_the_profile_likelihood_drops_by_half_a_chi_square_at_the_bounds(
    model, figure, units, fitted
):
    def loss(shape, bound):
        unit = scipy_law(model, (shape, 1))
        scale = bound / (unit.mean() if figure == "mtbf" else unit.ppf(0.1))
        return -log_likelihood(model, (shape, scale), **units)

    assert fitted[model].bounds_method[0] == "likelihood_ratio"
    for bound in triple(getattr(fitted[model], figure))[1:]:
        best = optimize.minimize_scalar(
            loss, bounds=(1, 12), args=(bound,), options={"xatol": 1e-3}
        )
        drop = fitted[model].fits[model].log_likelihood[0] + best.fun
        assert drop == pytest.approx(HALF_CHI_SQUARE, abs=2e-3)


@pytest.mark.parametrize("model", ["power_law", "log_linear"])
def test_a_process_is_at_the_top_of_its_likelihood(model):
    assets = [(0, 10, [4, 7, 9.5]), (3, 14, [8, 11, 12, 13.5]), (6, 9, [])]
    found = analyse(one_group(*assets))

    def direct(values):
        def intensity(age):
            first, second = values
            if model == "log_linear":
                return np.exp(first + second * age)
            return first / second * (age / second) ** (first - 1)

        return sum(
            np.log(intensity(np.array(ages))).sum() - integrate.quad(intensity, start, end)[0]
            for start, end, ages in assets
        )

    point = np.array(list(estimates(found, model).values()))
    assert found.fits[model].log_likelihood[0] == pytest.approx(direct(point))
    assert slope_and_curvature(direct, point)[0] == pytest.approx(0, abs=1e-5)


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
def test_the_unit_of_time_plays_no_part(factor, units):
    ages = simulate(power_law(2), np.random.default_rng(1), groups=3, assets=3, end=4)
    for histories in (life_tables(**units), ages):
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


def test_a_tie_is_a_gap_shorter_than_half_the_recording_step():
    ages = np.array([3, 3, 8, 10, 17, 17, 21, 33, 34.0])
    found = analyse(one_group((0, 34, ages), resolution=[1.0]))
    gaps = np.diff(ages, prepend=0)
    for model in curves.DISTRIBUTIONS:

        def direct(values, model=model):
            law = scipy_law(model, values)
            return law.logpdf(gaps[gaps > 0]).sum() + 2 * law.logcdf(0.5)

        point = np.array(list(estimates(found, model).values()))
        assert found.fits[model].log_likelihood[0] == pytest.approx(direct(point))
        assert slope_and_curvature(direct, point)[0] == pytest.approx(0, abs=1e-5)


def test_only_the_power_law_depends_on_where_the_calendar_starts():
    ages = np.array([20, 45, 60, 72, 81, 88, 93, 97.0])
    near, far = (analyse(one_group((at, at + 100, at + ages))) for at in (0, 1000))
    assert triple(far.own_bounds["log_linear"]["mtbf"]) == pytest.approx(
        triple(near.own_bounds["log_linear"]["mtbf"])
    )
    assert estimates(far, "power_law")["shape"] > 5 * estimates(near, "power_law")["shape"]


@pytest.mark.parametrize("shape", [0.5, 30])
def test_condensing_a_large_group_leaves_its_likelihood_alone(shape):
    life, limit = np.random.default_rng(1).weibull(shape, (2, 6000))
    sample = np.minimum(life, limit), life < limit
    found = analyse(life_tables(*sample))
    for model in TWO_PARAMETERS:
        direct = log_likelihood(model, estimates(found, model).values(), *sample)
        assert found.fits[model].log_likelihood[0] == pytest.approx(direct, abs=1e-4)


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
