"""Every plan of a small problem in exact fractions: the answer that the solver must match."""

import itertools
import math
from collections import defaultdict
from fractions import Fraction
from typing import NamedTuple

from railrel.planning.problem import Alternative, Limits, Problem


class Totals(NamedTuple):
    cost: Fraction
    delay: Fraction
    rate: Fraction
    subsystem_rates: dict


def exact(number):
    """The decimal that a user would have typed."""
    return Fraction(repr(float(number)))


def group_rate(members, needed):
    """Failures per hour of up time, from the probability of each state of the members."""
    up_time = failures = 0
    for state in itertools.product((True, False), repeat=len(members)):
        if sum(state) < needed:
            continue
        probability = 1
        for member, is_up in zip(members, state, strict=True):
            mtbf, mttr = 1 / exact(member.failure_rate), exact(member.mttr)
            probability *= (mtbf if is_up else mttr) / (mtbf + mttr)
        up_time += probability
        if sum(state) == needed:
            working = itertools.compress(members, state)
            failures += probability * sum(exact(member.failure_rate) for member in working)
    return failures / up_time


def totals_of(choices, problem):
    in_series = sum if problem.rules == "sound" else max
    groups = defaultdict(list)
    for choice in choices:
        groups[choice.subsystem].append(choice)
    rates = {}
    for name, members in groups.items():
        own = [exact(member.failure_rate) for member in members]
        if name not in problem.redundant:
            rates[name] = in_series(own)
        elif problem.rules == "paper":
            rates[name] = math.prod(own)
        else:
            rates[name] = group_rate(members, problem.redundant[name])
    cost, delay = sum(exact(c.cost) for c in choices), sum(exact(c.delay) for c in choices)
    return Totals(cost, delay, in_series(rates.values()), rates)


def all_totals(problem):
    members = defaultdict(list)
    for alternative in problem.alternatives:
        members[alternative.item].append(alternative)
    return [totals_of(choices, problem) for choices in itertools.product(*members.values())]


def keeps(totals, limits):
    pairs = [(totals.cost, limits.budget), (totals.delay, limits.delay)]
    pairs.append((totals.rate, limits.failure_rate))
    pairs += [(totals.subsystem_rates[n], cap) for n, cap in limits.subsystem_failure_rates.items()]
    return all(limit is None or float(total) <= limit * (1 + 2e-15) for total, limit in pairs)


def goals(totals, problem):
    cost, delay, rate, _ = totals
    score = exact(problem.reliability_weight) * (1 - rate)
    score += exact(problem.punctuality_weight) * (1 - delay / exact(problem.operating_hours))
    best_score = exact(problem.reliability_weight) + exact(problem.punctuality_weight)
    return {
        "delay": (delay, cost, rate),
        "mtbf": (rate, cost, delay),
        "cost": (cost, delay, rate),
        "combined": (best_score - score, cost, delay, rate),
    }[problem.objective]


FIGURES = {
    "ordinary": lambda rng: (rng.uniform(1e-5, 1e-3), rng.uniform(1, 20), rng.uniform(0, 900)),
    "ties": lambda rng: (rng.randint(1, 3) / 1000, rng.randint(0, 4) / 10, rng.randint(0, 2) / 10),
    "tiny rates": lambda rng: (rng.uniform(1e-9, 3e-9), rng.uniform(1, 20), rng.uniform(0, 1e-4)),
    "wide": lambda rng: tuple(10 ** rng.uniform(low, low + 8) for low in (-11, 2, -3)),
    "near ties": lambda rng: (
        rng.randint(1, 3) * 1e-9 * (1 + rng.randint(0, 9) * 1e-10),
        rng.randint(1, 3) * 1e11 + rng.randint(0, 9),
        rng.randint(1, 3) * 100 + rng.randint(0, 9) * 1e-8,
    ),
}


def random_problem(rng, kind):
    """Each limit is some plan's own total, exactly or a hair to either side, so that it bites."""
    rules = rng.choice(["sound", "sound", "paper"])
    alternatives, redundant = [], {}
    for subsystem, size in zip("abc", rng.choice([(1, 1, 1), (2, 2, 1), (3, 1, 1)]), strict=True):
        if size > 1 and rng.random() < 0.4:
            redundant[subsystem] = rng.randint(1, size - 1) if rules == "sound" else 1
        for component in range(size):
            alternatives += [
                Alternative(subsystem, f"c{component}", f"{name}", *FIGURES[kind](rng), mttr=4.0)
                for name in range(rng.choice([1, 2, 3, 3]))
            ]
    unlimited = Problem(tuple(alternatives), redundant=redundant, rules=rules)
    plans = all_totals(unlimited)

    def limit(measure, chance):
        if rng.random() > chance:
            return None
        return float(measure(rng.choice(plans))) * rng.choice([1, 1, 1 - 1e-12, 1 + 1e-12])

    caps = {name: limit(lambda t, name=name: t.subsystem_rates[name], 0.2) for name in "abc"}
    limits = Limits(
        budget=limit(lambda t: t.cost, 0.9),
        delay=limit(lambda t: t.delay, 0.3),
        failure_rate=limit(lambda t: t.rate, 0.3),
        subsystem_failure_rates={name: cap for name, cap in caps.items() if cap},
    )
    problem = Problem(
        unlimited.alternatives,
        rng.choice(["delay", "mtbf", "combined", "cost"]),
        limits,
        redundant,
        rules,
        reliability_weight=rng.choice([1, 1e3, 1e6]),
        punctuality_weight=rng.choice([0, 1, 1]),
    )
    return problem, plans
