"""Five distributions on many groups, beside the peers: python -m benchmarks.fit_speed

The peers are looped over a sample of the groups and their time is scaled to all of them.
"""

import argparse
import warnings
from contextlib import redirect_stdout
from io import StringIO
from time import process_time

import numpy as np
from scipy import stats

from benchmarks.simulated_processes import life_tables, power_law, simulate
from railrel.families import names_where
from railrel.stats.analysis import analyse
from railrel.stats.estimation.distributions import fit_distributions, lifetime_sample
from railrel.stats.gaps import gaps_of
from railrel.stats.layout import layout_of
from railrel.stats.model_choice.bounds import own_bounds

UNITS = 30
TARGET_RATIO = 300
ROUNDING = 1e-7


def lifetimes(groups, censored_share):
    """Weibull lives of shape 0.7 to 4, censored at random."""
    random = np.random.default_rng(1)
    shape = random.uniform(0.7, 4, (groups, 1))
    life, limit = 1000 * random.weibull(shape, (2, groups, UNITS))
    limit = limit * (1 / censored_share - 1) ** (1 / shape) if censored_share else np.inf
    return np.minimum(life, limit), life <= limit


def fit_with_bounds(histories):
    layout = layout_of(histories)
    fits = fit_distributions(lifetime_sample(histories, layout, gaps_of(histories))).fits
    return fits, {model: own_bounds(fit, layout, 0.95) for model, fit in fits.items()}


def by_reliability(times, is_failure):
    from reliability import Fitters

    def fit(name):
        return getattr(Fitters, f"Fit_{name}")(
            failures=times[is_failure],
            right_censored=times[~is_failure],
            show_probability_plot=False,
            print_results=False,
        )

    weibull, lognormal, gamma, normal = (
        fit(f"{name}_2P") for name in ("Weibull", "Lognormal", "Gamma", "Normal")
    )
    return {
        "exponential": (fit("Exponential_1P").Lambda,),
        "weibull": (weibull.beta, weibull.alpha),
        "lognormal": (lognormal.mu, lognormal.sigma),
        "gamma": (gamma.beta, gamma.alpha),
        "normal": (normal.mu, normal.sigma),
    }


def by_surpyval(times, is_failure):
    import surpyval

    exponential, weibull, lognormal, gamma, normal = (
        getattr(surpyval, name).fit(x=times, c=(~is_failure).astype(int)).params
        for name in ("Exponential", "Weibull", "LogNormal", "Gamma", "Normal")
    )
    return {
        "exponential": exponential,
        "weibull": weibull[::-1],
        "lognormal": lognormal,
        "gamma": (gamma[0], 1 / gamma[1]),
        "normal": normal,
    }


def scipy_law(model, parameters):
    return {
        "exponential": lambda rate: stats.expon(scale=1 / rate),
        "weibull": lambda shape, scale: stats.weibull_min(shape, scale=scale),
        "lognormal": lambda mu, sigma: stats.lognorm(sigma, scale=np.exp(mu)),
        "gamma": lambda shape, scale: stats.gamma(shape, scale=scale),
        "normal": stats.norm,
    }[model](*parameters)


def log_likelihood(model, parameters, times, is_failure):
    """By SciPy, so that every library's estimates are scored alike."""
    law = scipy_law(model, parameters)
    return law.logpdf(times[is_failure]).sum() + law.logsf(times[~is_failure]).sum()


def timed(work, *arguments):
    start = process_time()
    result = work(*arguments)
    return result, process_time() - start


def loop(peer, times, is_failure):
    with warnings.catch_warnings(action="ignore"), redirect_stdout(StringIO()):
        return [peer(*group) for group in zip(times, is_failure, strict=True)]


def compare(groups, sampled, censored_share):
    times, is_failure = lifetimes(groups, censored_share)
    histories = life_tables(times, is_failure)
    (fits, _), ours = timed(fit_with_bounds, histories)
    unfitted = sum((~fit.is_fitted).sum() for fit in fits.values())
    print(f"\n{groups:,} groups of {UNITS}, {censored_share:.0%} censored")
    print(f"  railrel, five fits with bounds  {ours:8.2f} s   {unfitted} not fitted")
    seconds = []
    for name, peer in (("reliability", by_reliability), ("SurPyval", by_surpyval)):
        loop(peer, times[:1], is_failure[:1])
        theirs, spent = timed(loop, peer, times[:sampled], is_failure[:sampled])
        seconds.append(spent * groups / sampled)
        lead = np.array(
            [
                log_likelihood(
                    model, [values[g] for values in fits[model].parameters.values()], *group
                )
                - log_likelihood(model, theirs[g][model], *group)
                for g, group in enumerate(zip(times[:sampled], is_failure[:sampled], strict=True))
                for model in names_where(is_process=False, is_candidate=True)
            ]
        )
        print(
            f"  {name + f', from {sampled} groups':<32}{seconds[-1]:8.0f} s   of {len(lead)} "
            f"log-likelihoods ours is worse in {np.sum(~(lead > -ROUNDING))}, "
            f"better by over 0.001 in {np.sum(lead > 1e-3)}"
        )
    print(f"  ratio to the faster peer        {min(seconds) / ours:8.0f} x   target {TARGET_RATIO}")
    _, whole = timed(analyse, histories)
    print(f"  railrel, the whole procedure    {whole:8.2f} s   {min(seconds) / whole:.0f} x")


def large_groups(groups):
    """Two in five have a trend, which takes the longer."""
    random, seconds = np.random.default_rng(1), 0.0
    for shape, share in ((1, 0.6), (1.4, 0.4)):
        process = power_law(shape, 10 ** (1 - 1 / shape))
        histories = simulate(
            process, random, groups=round(groups * share), assets=20_000, end=10, calendar=True
        )
        seconds += timed(analyse, histories)[1]
    print(
        f"\nThe whole procedure on {groups} groups of 20,000 assets x 10 failures: {seconds:.2f} s"
    )


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--quick", action="store_true")
    is_quick = parser.parse_args().quick
    print("CPU seconds.")
    for censored_share in (0.0, 0.3):
        compare(*((2_000, 10) if is_quick else (10_000, 100)), censored_share)
    large_groups(5 if is_quick else 50)


if __name__ == "__main__":
    main()
