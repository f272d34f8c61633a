"""200 components with 10 alternatives each, solved to proven optimality. The data is simulated.

Beside it runs the textbook program on the same HiGHS, unscaled and unchecked. "worse by" is how far
the true figures of that plan fall short of railrel's.

python -m benchmarks.allocation [--quick]
"""

import argparse
import time
from dataclasses import replace

import numpy as np
from scipy import sparse
from scipy.optimize import Bounds, LinearConstraint, milp

from railrel.planning.allocation import allocate
from railrel.planning.problem import Alternative, Limits, Problem

COMPONENTS, ALTERNATIVES, PER_SUBSYSTEM = 200, 10, 10
TEXTBOOK_SECONDS = 5


def simulated_alternatives(seed, components=COMPONENTS, rate_scale=1e-5):
    """Dearer alternatives tend to be better, so that few can be ruled out at sight."""
    rng = np.random.default_rng(seed)
    alternatives = []
    for component in range(components):
        price, rate, delay = rng.lognormal(np.log([10, rate_scale, 50]), 0.7)
        for name, grade in enumerate(rng.uniform(1, 3, ALTERNATIVES)):
            rate_luck, delay_luck = rng.lognormal(0, 0.1, 2)
            alternatives.append(
                Alternative(
                    f"subsystem {component // PER_SUBSYSTEM}",
                    f"component {component}",
                    f"alternative {name}",
                    failure_rate=rate * rate_luck / grade,
                    cost=round(price * grade, 2),
                    delay=round(delay * delay_luck / grade, 1),
                    mttr=4.0,
                )
            )
    return tuple(alternatives)


def cases(seed):
    alternatives = simulated_alternatives(seed)
    budget = Limits(budget=0.9 * sum(a.cost for a in alternatives) / ALTERNATIVES)
    base = Problem(alternatives, limits=budget)
    yield "least delay", base
    yield "highest MTBF", replace(base, objective="mtbf")
    yield "combined", replace(base, objective="combined", reliability_weight=100)
    tiny = simulated_alternatives(seed, rate_scale=1e-9)
    yield "highest MTBF, rates near 1e-9", replace(base, alternatives=tiny, objective="mtbf")
    yield "combined, the paper's rules", replace(base, objective="combined", rules="paper")
    plan = allocate(base)
    target = Limits(failure_rate=0.95 * plan.failure_rate)
    yield "least cost for an MTBF", replace(base, objective="cost", limits=target)
    capped = replace(budget, failure_rate=0.95 * plan.failure_rate)
    yield "least delay, system cap", replace(base, limits=capped)
    caps = {name: 0.95 * rate for name, rate in list(plan.subsystem_failure_rates.items())[:3]}
    capped = replace(budget, subsystem_failure_rates=caps)
    yield "least delay, 3 subsystem caps", replace(base, limits=capped)
    caps = {name: 0.99 * rate for name, rate in plan.subsystem_failure_rates.items()}
    capped = replace(budget, subsystem_failure_rates=caps)
    yield "least delay, 20 subsystem caps", replace(base, limits=capped)


def textbook(problem, plan):
    """Its CPU seconds and a verdict on its plan, for a problem in series under the sound rules."""
    offers, limits = problem.alternatives, problem.limits
    figures = np.array([(a.cost, a.delay, a.failure_rate) for a in offers]).T
    cost, _, rate = figures
    weights = {
        "cost": (1, 0, 0),
        "delay": (0, 1, 0),
        "mtbf": (0, 0, 1),
        "combined": (0, 1 / problem.operating_hours, problem.reliability_weight),
    }[problem.objective]
    rows = [(cost, limits.budget), (rate, limits.failure_rate)]
    for name, cap in limits.subsystem_failure_rates.items():
        rows.append((rate * [a.subsystem == name for a in offers], cap))
    loads, caps = map(np.array, zip(*(row for row in rows if row[1]), strict=True))
    one_each = sparse.kron(sparse.eye(COMPONENTS), np.ones((1, ALTERNATIVES)))
    started = time.process_time()
    result = milp(
        weights @ figures,
        integrality=1,
        bounds=Bounds(0, 1),
        constraints=[LinearConstraint(one_each, 1, 1), LinearConstraint(loads, ub=caps)],
        options={"mip_rel_gap": 0, "time_limit": TEXTBOOK_SECONDS},
    )
    seconds = time.process_time() - started
    if result.x is None:
        return seconds, "no plan"
    taken = result.x.round()
    if (excess := (loads @ taken / caps).max() - 1) > 1e-12:
        return seconds, f"breaks a limit by {excess:.1e}"
    loss = weights @ figures @ taken / np.dot(weights, (plan.cost, plan.delay, plan.failure_rate))
    verdict = "as good" if abs(loss - 1) < 1e-12 else f"worse by {loss - 1:.1e}"
    return seconds, verdict if result.success else f"{verdict}, unproven"


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--quick", action="store_true", help="one simulated table instead of three")
    seeds = range(1 if parser.parse_args().quick else 3)
    print(f"{'case':34}{'seed':>5}{'CPU s':>7}  {'railrel':16}{'CPU s':>7}  textbook", flush=True)
    for seed in seeds:
        for name, problem in cases(seed):
            started = time.process_time()
            plan = allocate(problem)
            seconds = time.process_time() - started
            result = "proven optimal" if plan.is_optimal else f"gap {plan.gap:.1e}"
            line = f"{name:34}{seed:5}{seconds:7.2f}  {result:16}"
            if problem.rules == "sound":
                line += "{:7.2f}  {}".format(*textbook(problem, plan))
            print(line, flush=True)


if __name__ == "__main__":
    main()
