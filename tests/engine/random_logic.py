"""Random structures with their truth tables, worked out without the engine."""

import random
from fractions import Fraction
from itertools import product
from math import prod

import numpy as np

from railrel.systems.engine import FALSE, TRUE, Logic


class RandomLogic:
    """`formulas[i]` is true in the rows of `states` where `truths[i]` is."""

    def __init__(self, seed, is_coherent=False, most_events=7, most_gates=12):
        self.random = random.Random(seed)
        self.event_count = self.random.randint(1, most_events)
        self.states = np.array(list(product([False, True], repeat=self.event_count)))
        self.logic = Logic()
        self.formulas = [self.logic.event(row) for row in range(self.event_count)]
        self.truths = list(self.states.T)
        self._unused = list(range(self.event_count))
        self._sharing = self.random.choice([0.1, 0.4, 1.0])
        kinds = ["and", "or"] * 3 + ["at least"] * 2 + ["constant"]
        for _ in range(self.random.randint(1, most_gates)):
            self._add(self.random.choice(kinds if is_coherent else [*kinds, "not", "not", "xor"]))
        others = self.random.sample(range(len(self.formulas)), self.random.choice([0, 0, 1, 2]))
        self.chosen = [len(self.formulas) - 1, *others]
        self.roots = [self.formulas[index] for index in self.chosen]

    def _pick(self):
        if self._unused and self.random.random() > self._sharing:
            return self._unused.pop(self.random.randrange(len(self._unused)))
        return self.random.randrange(len(self.formulas))

    def _add(self, kind):
        size = {"not": 1, "constant": 0}.get(kind, self.random.randint(2, 4))
        picked = [self._pick() for _ in range(size)]
        inputs = [self.formulas[index] for index in picked]
        holding = sum((self.truths[index] for index in picked), np.zeros(len(self.states), int))
        least = self.random.randint(0, 1) if kind == "constant" else self.random.randint(1, size)
        formula, truth = {
            "and": lambda: (self.logic.all_of(inputs), holding == size),
            "or": lambda: (self.logic.any_of(inputs), holding > 0),
            "at least": lambda: (self.logic.at_least(least, inputs), holding >= least),
            "xor": lambda: (self.logic.xor(inputs), holding % 2 == 1),
            "not": lambda: (self.logic.negate(inputs[0]), holding == 0),
            "constant": lambda: (FALSE if least else TRUE, holding >= least),
        }[kind]()
        self._unused.append(len(self.formulas))
        self.formulas.append(formula)
        self.truths.append(truth)

    def cases(self):
        return [(self.formulas[index], self.truths[index]) for index in self.chosen]

    def probabilities(self, choices):
        return np.array([self.random.choice(choices) for _ in range(self.event_count)])

    def chance(self, truth, occurs, fixed=None):
        """In rational arithmetic, so that it is a standard for tiny differences too."""
        exact = [Fraction(p) for p in occurs]
        for row, value in (fixed or {}).items():
            exact[row] = Fraction(value)
        weights = [(p.denominator - p.numerator, p.numerator) for p in exact]
        total = sum(
            prod(pair[holds] for pair, holds in zip(weights, state, strict=True))
            for state in self.states[truth].tolist()
        )
        return Fraction(total, prod(p.denominator for p in exact))

    def minimal_sets(self, truth):
        minimal = []
        solutions = (frozenset(np.flatnonzero(state).tolist()) for state in self.states[truth])
        for solution in sorted(solutions, key=len):
            if not any(smaller <= solution for smaller in minimal):
                minimal.append(solution)
        return minimal


def tangle(size):
    """Random cut sets of three among `size` events. No order keeps their diagram small."""
    chooser, logic = random.Random(size), Logic()
    events = [logic.event(row) for row in range(size)]
    return logic, logic.any_of(logic.all_of(chooser.sample(events, 3)) for _ in range(3 * size))
