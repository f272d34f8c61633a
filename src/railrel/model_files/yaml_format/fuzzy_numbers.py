"""The ways to write a fuzzy number in a model file."""

import math
from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, replace

from railrel.errors import valid_choices
from railrel.model_files.yaml_format.values import Value
from railrel.risk.fuzzy import from_error_factor, pooled
from railrel.systems.event_trees.model import FuzzyNumber

RatingScales = Mapping[str, Mapping[str, FuzzyNumber]]


@dataclass(frozen=True)
class NumberReader:
    scales: RatingScales

    def probability(self, value: Value) -> FuzzyNumber:
        number = self.quantity(value)
        if number.high > 1:
            raise value.mistake(
                f"this probability reaches {number.high:g}, which is above 1",
                "Give a number or [low, mode, high] between 0 and 1.",
            )
        return number

    def quantity(self, value: Value) -> FuzzyNumber:
        """A number that is not negative, such as a severity or a frequency."""
        if isinstance(value.data, list):
            return _triangle(value)
        if not isinstance(value.data, dict):
            return FuzzyNumber.crisp(value.number(), value.place)
        if value.data.keys() & {"scale", "ratings", "weights"}:
            return replace(self._rated(value), place=value.place)
        keys = ("value", "error_factor")
        fields = value.fields((*keys, "scale", "ratings", "weights"), required=keys)
        factor = fields["error_factor"].number(least=1)
        number = from_error_factor(fields["value"].number(), factor, value.place)
        if not math.isfinite(number.high):
            raise value.mistake("value times error_factor is too large", "Lower one of them.")
        return number

    def _rated(self, value: Value) -> FuzzyNumber:
        fields = value.fields(("scale", "ratings", "weights"), required=("scale", "ratings"))
        name = fields["scale"].text()
        if name not in self.scales:
            raise fields["scale"].mistake(
                f"'{name}' is not under rating_scales", valid_choices(name, self.scales)
            )
        scale = self.scales[name]
        ratings = _by_expert(fields["ratings"])
        for rating in ratings.values():
            if rating.text() not in scale:
                raise rating.mistake(
                    f"'{rating.data}' is not on the scale '{name}'",
                    valid_choices(rating.data, scale),
                )
        terms = [rating.text() for rating in ratings.values()]
        weights = _weights(fields["weights"], ratings) if "weights" in fields else None
        tally = ", ".join(f"{count} x {term}" for term, count in Counter(terms).items())
        basis = f"{'weighted ' if weights else ''}mean of ratings on the scale {name}: {tally}"
        return pooled([scale[term] for term in terms], weights or [1.0] * len(terms), basis)


def _triangle(value: Value) -> FuzzyNumber:
    corners = [item.number() for item in value.items()]
    if len(corners) != 3:
        raise value.mistake(
            f"a fuzzy number has three values, not {len(corners)}", "Write [low, mode, high]."
        )
    low, mode, high = corners
    order = "Write [low, mode, high] in rising order."
    if low > mode:
        raise value.mistake(f"low {low:g} is above mode {mode:g}", order)
    if mode > high:
        raise value.mistake(f"mode {mode:g} is above high {high:g}", order)
    return FuzzyNumber(low, mode, high, place=value.place)


def _by_expert(value: Value) -> dict[str, Value]:
    """Values keyed by the expert's name, or by position where they are listed."""
    if isinstance(value.data, dict):
        return value.entries("a value for each expert")
    if not value.items():
        raise value.mistake("the list is empty", "Give a value for each expert.")
    return {str(position): item for position, item in enumerate(value.items(), 1)}


def _weights(value: Value, ratings: Mapping[str, Value]) -> list[float]:
    given = _by_expert(value)
    if given.keys() != ratings.keys():
        raise value.mistake(
            "the weights do not match the ratings",
            "Give one weight for each rating: two lists of one length, or the same names.",
        )
    weights = [given[expert].number(most=1e9) for expert in ratings]
    if not any(weights):
        raise value.mistake("every weight is 0", "Give at least one expert a weight.")
    return weights
