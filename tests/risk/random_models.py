"""Random fuzzy models, and their answers by listing every state of the events."""

from itertools import product

import numpy as np

EVENTS = "abcde"
SEVERITIES = {"none": 0, "slight": [0.5, 1, 3], "grave": [2, 10, 11]}
_GATES = {
    "and": all,
    "or": any,
    "not": lambda inputs: not inputs[0],
    "xor": lambda inputs: sum(inputs) == 1,
    "at_least": lambda inputs: sum(inputs) >= 2,
}


def random_model(random, has_common_cause=False):
    events = {name: {"fuzzy": _triangle(random, random.uniform(0.05, 0.9))} for name in EVENTS}
    gates, names = {}, list(EVENTS)
    for number in range(5):
        kind = random.choice([*_GATES, "and", "or"])
        count = {"not": 1, "xor": 2, "at_least": 3}.get(kind, random.integers(2, 4))
        gate = {kind: random.choice(names, count, replace=False).tolist()}
        gates[f"g{number}"] = gate | ({"k": 2} if kind == "at_least" else {})
        names.append(f"g{number}")
    tree = {"initiating_event": random.choice(names), "tree": _step(random, names, depth=3)}
    model = {"events": events, "gates": gates, "top": "g4", "severities": SEVERITIES}
    if has_common_cause:
        model["dependence"] = {"pair": {"beta_factor": ["a", "b"], "beta": 0.2}}
    return model | {"alpha_steps": 2, "event_trees": {"tree": tree}}


def _triangle(random, mode):
    if random.random() < 0.2:
        return [mode] * 3
    return [mode * random.random(), mode, mode + (1 - mode) * random.random()]


def _step(random, names, depth):
    if depth == 0 or (depth < 3 and random.random() < 0.25):
        severity = random.choice(list(SEVERITIES))
        return {"severity": severity, "sequence": f"{severity} {random.integers(3)}"}
    first, second = random.choice(names, 2, replace=False)
    modes = random.dirichlet([2, 2, 2])
    numbers = [{"probability": _triangle(random, mode)} for mode in modes]
    rest = {"probability": "rest"}
    forks = [
        [{"when": [first]}, rest],
        [{"when": [first, second]}, {"when": [first], "unless": [second]}, rest],
        [numbers[0], rest],
        [*numbers[:2], rest],
        numbers,
    ]
    branches = {
        str(state): branch | {"then": _step(random, names, depth - 1)}
        for state, branch in enumerate(forks[random.integers(len(forks))])
    }
    return {"question": "which", "branches": branches}


def cut(number, alpha):
    low, mode, high = number if isinstance(number, list) else [number] * 3
    return low + alpha * (mode - low), high - alpha * (high - mode)


def draw(number, alpha, random):
    """From inside the alpha-cut, and often from its ends, where the extremes lie."""
    low, high = cut(number, alpha)
    return low + (high - low) * np.clip(random.uniform(-1, 2), 0, 1)


def states(model, chances):
    """Each state of the events and gates with its probability."""
    shared = 0.2 * min(chances["a"], chances["b"]) if "dependence" in model else 0
    causes = [chances[name] - shared * (name in "ab") for name in EVENTS] + [shared]
    for values in product([False, True], repeat=len(causes)):
        weight = np.prod([p if value else 1 - p for p, value in zip(causes, values, strict=True)])
        if weight:
            state = {
                name: value or (values[-1] and name in "ab")
                for name, value in zip(EVENTS, values, strict=False)
            }
            for name, gate in model["gates"].items():
                kind = next(iter(gate))
                state[name] = _GATES[kind]([state[item] for item in gate[kind]])
            yield state, weight


def top_probability(model, chances):
    return sum(weight for state, weight in states(model, chances) if state["g4"])


def sampled_answers(model, alpha, random):
    """The top's probability, each sequence's and the total risk, for one draw of all inputs."""
    chances = {name: draw(law["fuzzy"], alpha, random) for name, law in model["events"].items()}
    harms = {name: draw(number, alpha, random) for name, number in SEVERITIES.items()}
    tree, every = model["event_trees"]["tree"], list(states(model, chances))
    sequences = {}

    def follow(step, weights):
        if "sequence" in step:
            sequences[step["sequence"]] = sequences.get(step["sequence"], 0) + weights.sum()
            return
        branches = list(step["branches"].values())
        shares = _shares(branches, [state for state, _ in every], alpha, random)
        for branch, share in zip(branches, shares, strict=True):
            follow(branch["then"], weights * share)

    follow(tree["tree"], np.array([w * state[tree["initiating_event"]] for state, w in every]))
    risk = sum(chance * harms[name.split()[0]] for name, chance in sequences.items())
    return sum(weight for state, weight in every if state["g4"]), sequences, risk


def _shares(branches, every_state, alpha, random):
    *others, last = branches
    if "when" in branches[0]:
        shares = [np.array([_applies(branch, s) for s in every_state]) for branch in others]
        return [*shares, 1 - sum(shares)]
    limits = (0, 1) if last["probability"] == "rest" else cut(last["probability"], alpha)
    for _ in range(50):
        shares = [draw(branch["probability"], alpha, random) for branch in others]
        if limits[0] <= 1 - sum(shares) <= limits[1]:
            break
    else:
        shares = [branch["probability"][1] for branch in others]
    return [*shares, 1 - sum(shares)]


def _applies(branch, state):
    is_barred = any(state[name] for name in branch.get("unless", ()))
    return float(all(state[name] for name in branch["when"]) and not is_barred)
