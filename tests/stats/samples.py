"""Small histories written out by hand, and short ways to read an analysis."""

import numpy as np

from benchmarks.simulated_fleets import histories_of
from railrel.stats.analysis import analyse


def one_group(*assets, **given):
    """Each asset is (start, end, ages at failure)."""
    starts, ends, ages = zip(*assets, strict=True)
    window = np.repeat(np.arange(len(assets)), [len(own) for own in ages])
    return histories_of(np.zeros(len(assets)), starts, ends, window, np.concatenate(ages), **given)


def censored_units():
    """Counted rows with censoring and late entry."""
    random = np.random.default_rng(1)
    life = 50 * random.weibull(2.5, 25)
    end = np.minimum(life, 60)
    entry = np.where(random.random(25) < 0.4, 0.6 * end, 0)
    count = np.resize([1, 2], 25)
    return {"lifetime": end, "is_failure": life < 60, "count": count, "entry": entry}


def estimates(analysis, model, group=0):
    return {name: values[group] for name, values in analysis.fits[model].parameters.items()}


def triple(figure, group=0):
    return figure.estimate[group], figure.lower[group], figure.upper[group]


def rejections(analysis, test):
    return np.mean(analysis.tests[test].p_value < 0.05)


def coverage(figure, truth):
    return np.mean((figure.lower <= truth) & (truth <= figure.upper))


def quickly(histories):
    """Where the bounds do not matter."""
    return analyse(histories, with_likelihood_ratio=False)
