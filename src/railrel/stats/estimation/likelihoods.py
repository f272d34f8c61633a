"""Log-likelihoods of the two-parameter models, for many groups at once.

Times (or their logarithms) are standardised per group to u = (time - centre) / spread, so the
unit of time plays no part. The working parameters `theta` are unbounded and of order 1:

    weibull, lognormal, normal, power_law   z = exp(theta[1]) u - theta[0] is the standard variate
    gamma                                   theta = (ln mean - centre, ln shape)
    log_linear                              the intensity in u is exp(theta[0] + theta[1] u)

"Terms" are a list of the value and, if asked for, its derivatives by 0, 1, 00, 01 and 11.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np
from scipy import special

from railrel.stats.estimation.samples import Rows, Sample
from railrel.stats.histories import Floats, Indices

Terms = list[Floats]
RowTerms = Callable[[Floats, Floats, bool], Terms]

_HALF_LOG_TWO_PI = 0.5 * np.log(2 * np.pi)
_SHAPE_STEP = 3e-4
_STIRLING_FROM = 100.0


@dataclass(frozen=True)
class Likelihood:
    model: str
    sample: Sample
    """Standardised."""
    centre: Floats
    spread: Floats
    constant: Floats
    """What turns the log-likelihood of u into that of the times."""

    def take(self, groups: Indices) -> "Likelihood":
        return replace(
            self,
            sample=self.sample.take(groups),
            centre=self.centre[groups],
            spread=self.spread[groups],
            constant=self.constant[groups],
        )

    def __call__(self, theta: Floats, derivatives: bool = False) -> Floats:
        """The terms, stacked. The last axis of `theta` runs over the groups."""
        failed, survived = _ROW_TERMS[self.model]

        def failed_before(theta: Floats, u: Floats, derivatives: bool) -> Terms:
            return _complement(survived(theta, u, derivatives))

        totals = np.zeros((6 if derivatives else 1, *theta.shape[1:]))
        totals[0] = self.constant
        for terms_of, rows in (
            (failed, self.sample.failed),
            (survived, self.sample.survived),
            (failed_before, self.sample.failed_before),
        ):
            if len(rows.value):
                terms = terms_of(rows.by_group.spread(theta), rows.value, derivatives)
                totals += [rows.total(term) for term in terms]
        return totals

    def cumulative_hazard(self, theta: Floats, rows: Rows) -> Floats:
        """At each of some standardised rows."""
        return -_ROW_TERMS[self.model][1](rows.by_group.spread(theta), rows.value, False)[0]


def natural_parameters(
    model: str, theta: Floats, centre: Floats, spread: Floats
) -> dict[str, Floats]:
    """The parameters as the result tables name them."""
    first, second = theta
    if model in ("hpp", "exponential"):
        return {"rate": np.exp(first)}
    if model == "gamma":
        return {"shape": np.exp(second), "scale": np.exp(centre + first - second)}
    if model == "log_linear":
        slope = second / spread
        return {"intercept": first - np.log(spread) - slope * centre, "slope": slope}
    sigma = spread * np.exp(-second)
    mu = centre + first * sigma
    if model in ("weibull", "power_law"):
        return {"shape": 1 / sigma, "scale": np.exp(mu)}
    return {"mu": mu, "sigma": sigma}


def _location_scale(standard: Callable[[Floats, bool], Terms], is_density: bool) -> RowTerms:
    """Terms in theta from a function of z and its first two derivatives."""

    def terms(theta: Floats, u: Floats, derivatives: bool) -> Terms:
        scaled = np.exp(theta[1]) * u
        value, *slopes = standard(scaled - theta[0], derivatives)
        if is_density:
            value = value + theta[1]
        if not derivatives:
            return [value]
        first, second = slopes
        by_scale, cross = first * scaled, second * scaled
        return [value, -first, by_scale + is_density, second, -cross, cross * scaled + by_scale]

    return terms


def _extreme_value_density(z: Floats, derivatives: bool) -> Terms:
    hazard = np.exp(z)
    return [z - hazard, 1 - hazard, -hazard] if derivatives else [z - hazard]


def _extreme_value_survival(z: Floats, derivatives: bool) -> Terms:
    return [-np.exp(z)] * 3


def _extreme_value_hazard(z: Floats, derivatives: bool) -> Terms:
    return [z, np.ones_like(z), np.zeros_like(z)]


def _normal_density(z: Floats, derivatives: bool) -> Terms:
    return [-0.5 * z * z - _HALF_LOG_TWO_PI, -z, np.full_like(z, -1.0)]


def _normal_survival(z: Floats, derivatives: bool) -> Terms:
    value = special.log_ndtr(-z)
    if not derivatives:
        return [value]
    hazard = np.exp(-0.5 * z * z - _HALF_LOG_TWO_PI - value)
    return [value, -hazard, hazard * (z - hazard)]


def _gamma_density(theta: Floats, u: Floats, derivatives: bool) -> Terms:
    """Of a group's failures together: u is their mean, and the mean of exp(u) is 1."""
    shape, excess = np.exp(theta[1]), np.expm1(-theta[0])
    fit = shape * (u - theta[0] - excess)
    value = fit + _stirling_rest(shape)
    if not derivatives:
        return [value]
    # The closed forms cancel to noise for a large shape.
    is_large = shape > _STIRLING_FROM
    rest_slope = np.where(
        is_large, 0.5 + 1 / (12 * shape), shape * (theta[1] - special.digamma(shape))
    )
    rest_curve = np.where(
        is_large, -1 / (12 * shape), rest_slope + shape - shape**2 * special.zeta(2, shape)
    )
    by_mean = shape * excess
    return [value, by_mean, fit + rest_slope, -shape - by_mean, by_mean, fit + rest_curve]


def _stirling_rest(shape: Floats) -> Floats:
    """k ln k - k - ln Gamma(k)."""
    series = 0.5 * np.log(shape) - _HALF_LOG_TWO_PI - 1 / (12 * shape) + 1 / (360 * shape**3)
    exact = shape * (np.log(shape) - 1) - special.gammaln(shape)
    return np.where(shape > _STIRLING_FROM, series, exact)


def _gamma_survival(theta: Floats, u: Floats, derivatives: bool) -> Terms:
    shape, ratio = np.exp(theta[1]), np.exp(u - theta[0])
    value = log_gamma_survival(shape, shape * ratio)
    if not derivatives:
        return [value]
    # SciPy has no derivative of the incomplete gamma function by its shape.
    above, below = (
        log_gamma_survival(moved, moved * ratio)
        for moved in (shape * np.exp(_SHAPE_STEP), shape * np.exp(-_SHAPE_STEP))
    )
    by_shape = (above - below) / (2 * _SHAPE_STEP)
    fit = shape * (u - theta[0] - ratio + 1)
    by_mean = np.exp(fit + _stirling_rest(shape) - value)
    return [
        value,
        by_mean,
        by_shape,
        by_mean * (shape * (ratio - 1) - by_mean),
        by_mean * (fit + shape * (theta[1] - special.digamma(shape)) - by_shape),
        (above - 2 * value + below) / _SHAPE_STEP**2,
    ]


def log_gamma_survival(shape: Floats, x: Floats) -> Floats:
    # The lower function is the more exact one early on, and many times faster there.
    is_early = x < shape + 1.1
    value = np.empty_like(x)
    value[is_early] = np.log1p(-special.gammainc(shape[is_early], x[is_early]))
    value[~is_early] = np.log(special.gammaincc(shape[~is_early], x[~is_early]))
    is_far = (value < -600) & ~is_early
    if is_far.any():
        k, far = shape[is_far], x[is_far]
        fraction = far + 1 - k + (k - 1) / (far + 3 - k + 2 * (k - 2) / (far + 5 - k))
        value[is_far] = k * np.log(far) - far - special.gammaln(k) - np.log(fraction)
    return value


def _log_linear_intensity(theta: Floats, u: Floats, derivatives: bool) -> Terms:
    value = theta[0] + theta[1] * u
    return [value, np.ones_like(u), u, *[np.zeros_like(u)] * 3] if derivatives else [value]


def _log_linear_survival(theta: Floats, u: Floats, derivatives: bool) -> Terms:
    """Less the expected count from u = 0; only differences between rows matter."""
    x = theta[1] * u
    level, mean = -np.exp(theta[0]) * u, special.exprel(x)
    value = level * mean
    if not derivatives:
        return [value]
    # The integrals of s exp(x s) and s^2 exp(x s) over (0, 1).
    is_small, growth = np.abs(x) < 0.01, np.exp(x)
    first = np.where(is_small, 1 / 2 + x * (1 / 3 + x * (1 / 8 + x / 30)), (growth - mean) / x)
    second = np.where(is_small, 1 / 3 + x * (1 / 4 + x / 10), (growth - 2 * first) / x)
    by_slope = level * u * first
    return [value, value, by_slope, value, by_slope, level * u * u * second]


def _complement(survival: Terms) -> Terms:
    """Terms of ln(1 - S) from those of ln S."""
    value = np.log(-np.expm1(survival[0]))
    if len(survival) == 1:
        return [value]
    log_survival, by_0, by_1, by_00, by_01, by_11 = survival
    slope = -1 / np.expm1(-log_survival)
    curve = slope * (1 - slope)
    return [
        value,
        slope * by_0,
        slope * by_1,
        slope * by_00 + curve * by_0 * by_0,
        slope * by_01 + curve * by_0 * by_1,
        slope * by_11 + curve * by_1 * by_1,
    ]


_WEIBULL_SURVIVAL = _location_scale(_extreme_value_survival, is_density=False)
_NORMAL = (
    _location_scale(_normal_density, is_density=True),
    _location_scale(_normal_survival, is_density=False),
)
_ROW_TERMS: dict[str, tuple[RowTerms, RowTerms]] = {
    "weibull": (_location_scale(_extreme_value_density, is_density=True), _WEIBULL_SURVIVAL),
    "lognormal": _NORMAL,
    "normal": _NORMAL,
    "gamma": (_gamma_density, _gamma_survival),
    "power_law": (_location_scale(_extreme_value_hazard, is_density=True), _WEIBULL_SURVIVAL),
    "log_linear": (_log_linear_intensity, _log_linear_survival),
}
