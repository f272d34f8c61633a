"""Small histories written out by hand, and short ways to read an analysis."""

import numpy as np

from benchmarks.simulated_fleets import histories_of
from railrel.stats.analysis import analyse


def one_group(*assets, **given):
    """Each asset is (start, end, ages at failure)."""
    starts, ends, ages = zip(*assets, strict=True)
    window = np.repeat(np.arange(len(assets)), [len(own) for own in ages])
    return histories_of(np.zeros(len(assets)), starts, ends, window, np.concatenate(ages), **given)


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
