"""An event tree written out as its paths, each with the name of its sequence."""

from collections.abc import Iterator
from dataclasses import dataclass

from railrel.errors import InputError, valid_choices
from railrel.systems.event_trees.model import EventTree, Outcome, RiskModel
from railrel.systems.event_trees.splits import Arm, Split
from railrel.systems.event_trees.unfolding import unfold

Route = tuple[tuple[Split, Arm], ...]


@dataclass(frozen=True, eq=False)
class Path:
    route: Route
    outcome: Outcome
    sequence: str

    @property
    def description(self) -> str:
        return "; ".join(
            f"{split.question}: {arm.state}" for split, arm in self.route if split.question
        )


@dataclass(frozen=True)
class WrittenOutTree:
    root: Split
    """The initiating event, as a split of one arm."""
    paths: tuple[Path, ...]
    splits: tuple[tuple[Route, Split], ...]
    """Each split, with the branches that lead to it."""


def write_out(tree: EventTree) -> WrittenOutTree:
    root = unfold(tree)
    nodes = list(_walk(root, ()))
    ends = [(route, node) for route, node in nodes if isinstance(node, Outcome)]
    names = _sequence_names(tree, [outcome for _, outcome in ends])
    return WrittenOutTree(
        root,
        tuple(Path(*end, name) for end, name in zip(ends, names, strict=True)),
        tuple((route, node) for route, node in nodes if isinstance(node, Split)),
    )


def check_event_trees(risk: RiskModel) -> None:
    """Refuse what can be told without the probabilities of the events."""
    for tree in risk.event_trees:
        _check_severities(write_out(tree).paths, risk)


def referenced_names(risk: RiskModel) -> list[tuple[str, str]]:
    """The events and gates that the event trees use, each with the first place that does."""
    places: dict[str, str] = {}
    for tree in risk.event_trees:
        if isinstance(tree.frequency, str):
            places.setdefault(tree.frequency, tree.place)
        for arm in (arm for _, split in write_out(tree).splits for arm in split.arms):
            asked = [item.name for clause in arm.clauses for item in clause.conditions]
            for name in (*asked, *arm.house_events):
                places.setdefault(name, arm.place)
    return list(places.items())


def _walk(node: Split | Outcome, route: Route) -> Iterator[tuple[Route, Split | Outcome]]:
    yield route, node
    if isinstance(node, Split):
        for arm in node.arms:
            yield from _walk(arm.then, (*route, (node, arm)))


def _sequence_names(tree: EventTree, outcomes: list[Outcome]) -> list[str]:
    width = len(str(len(outcomes)))
    named = {outcome.sequence: outcome for outcome in outcomes}
    names = []
    for number, outcome in enumerate(outcomes, 1):
        name = outcome.sequence or f"{tree.prefix}{number:0{width}}"
        if not outcome.sequence and name in named:
            raise InputError(
                named[name].place,
                f"'{name}' is also the name that path {number} gets from its number",
                "Rename the sequence, or give the event tree another `prefix`.",
            )
        names.append(name)
    return names


def _check_severities(paths: tuple[Path, ...], risk: RiskModel) -> None:
    has_severities = any(path.outcome.severity for path in paths)
    first: dict[str, Outcome] = {}
    for path in paths:
        outcome, earlier = path.outcome, first.setdefault(path.sequence, path.outcome)
        if outcome.severity is None and has_severities:
            raise InputError(
                outcome.place,
                "this outcome has no severity, but others of its event tree have one",
                "Give it a severity; a class of 0 stands for no harm.",
            )
        if outcome.severity is not None and outcome.severity not in risk.severities:
            raise InputError(
                outcome.place,
                f"'{outcome.severity}' is not under severities",
                valid_choices(outcome.severity, risk.severities),
            )
        if outcome.severity != earlier.severity:
            raise InputError(
                outcome.place,
                f"sequence '{path.sequence}' is {outcome.severity} here and {earlier.severity} "
                f"at {earlier.place}",
                "Give it one severity, or use two sequences.",
            )
