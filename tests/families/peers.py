"""Each registered model as SciPy or the textbook has it, and parameters to try it with."""

import numpy as np
from scipy import integrate, stats

from railrel.families import family_named

LIVES = {
    "exponential": lambda rate: stats.expon(scale=1 / rate),
    "weibull": lambda shape, scale: stats.weibull_min(shape, scale=scale),
    "lognormal": lambda mu, sigma: stats.lognorm(sigma, scale=np.exp(mu)),
    "gamma": lambda shape, scale: stats.gamma(shape, scale=scale),
    "normal": stats.norm,
    "log_logistic": lambda shape, scale: stats.fisk(shape, scale=scale),
}
INTENSITIES = {
    "hpp": lambda age, rate: rate + 0 * age,
    "power_law": lambda age, shape, scale: shape / scale * (age / scale) ** (shape - 1),
    "log_linear": lambda age, intercept, slope: np.exp(intercept + slope * age),
}
# Times are of the order of 100. The first of each is the one that data are simulated from.
EXAMPLES = {
    "hpp": [(0.02,)],
    "power_law": [(1.8, 60), (0.6, 20)],
    "log_linear": [(-4.5, 0.01), (-3, -0.02), (-4, 0)],
    "exponential": [(0.01,)],
    "weibull": [(2.5, 100), (0.6, 100)],
    "lognormal": [(4.5, 0.5), (4, 1.2)],
    "gamma": [(3, 30), (0.5, 200)],
    "normal": [(100, 20), (100, 43), (30, 80)],
    "log_logistic": [(4, 90), (2.5, 60)],
}


def model_of(name, values):
    family = family_named(name)
    return family(**dict(zip(family.parameter_names, values, strict=True)))


def area(function, start, end):
    return integrate.quad(function, start, end, epsabs=0, epsrel=1e-10, limit=200)[0]


def hazard(name, values, age):
    if name in INTENSITIES:
        return INTENSITIES[name](age, *values)
    law = LIVES[name](*values)
    return law.pdf(age) / law.sf(age)


def hazard_between(name, values, start, end):
    if name in INTENSITIES:
        return area(lambda age: hazard(name, values, age), start, end)
    law = LIVES[name](*values)
    return law.logsf(start) - law.logsf(end)


def life_log_likelihood(name, values, lifetime, is_failure, count=1, entry=0.0):
    law = LIVES[name](*values)
    terms = np.where(is_failure, law.logpdf(lifetime), law.logsf(lifetime))
    return np.sum(count * (terms - np.where(entry > 0, law.logsf(entry), 0)))
