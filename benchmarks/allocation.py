"""200 components with 10 alternatives each, solved to proven optimality. The data is simulated.

python -m benchmarks.allocation [--quick]
"""

import argparse
import time
from dataclasses import replace

import numpy as np

from railrel.planning.allocation import allocate
from railrel.planning.problem import Alternative, Limits, Problem

COMPONENTS, ALTERNATIVES, PER_SUBSYSTEM = 200, 10, 10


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


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--quick", action="store_true", help="one simulated table instead of three")
    seeds = range(1 if parser.parse_args().quick else 3)
    print(f"{'case':34}{'seed':>5}{'seconds':>9}{'CPU':>7}  result", flush=True)
    for seed in seeds:
        for name, problem in cases(seed):
            wall, cpu = time.perf_counter(), time.process_time()
            plan = allocate(problem)
            wall, cpu = time.perf_counter() - wall, time.process_time() - cpu
            result = "proven optimal" if plan.is_optimal else f"gap {plan.gap:.1e}"
            print(f"{name:34}{seed:5}{wall:9.2f}{cpu:7.2f}  {result}", flush=True)


if __name__ == "__main__":
    main()
