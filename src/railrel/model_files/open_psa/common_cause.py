"""Open-PSA's common-cause groups."""

from typing import NamedTuple

from railrel.model_files.open_psa.elements import OWN_MEMBER, Element
from railrel.model_files.open_psa.expressions import Expressions
from railrel.model_files.open_psa.names import Definition, Names, Scope
from railrel.systems.model import Beta, Dependence, Event

KINDS = {
    "beta-factor": "beta_factor",
    "MGL": "multiple_greek_letter",
    "alpha-factor": "alpha_factor",
    "phi-factor": "phi_factor",
}


def factor_levels(kind: str, member_count: int) -> range:
    first = {"beta_factor": member_count, "multiple_greek_letter": 2}.get(kind, 1)
    return range(first, member_count + 1)


class Group(NamedTuple):
    definition: Definition
    members: list[Definition]

    @classmethod
    def declared(cls, definition: Definition, events: Names) -> "Group":
        """The group, with its members defined: in Open-PSA a group defines its basic events."""
        listed = _part(definition.element, "members").only(["basic-event"], least=2)
        scope = Scope(definition.scope.path, definition.scope.role_of(definition.element))
        own_names = [definition.element.note(OWN_MEMBER + m.required("name")) for m in listed]
        members = zip(listed, own_names, strict=True)
        return cls(definition, [events.define(member, scope, name) for member, name in members])

    def read(self, expressions: Expressions) -> tuple[Dependence, list[Event]]:
        name, element, scope = self.definition
        kind = KINDS[element.choice("model", KINDS)]
        law = expressions.law(_part(element, "distribution").content(1, 1)[0], scope)
        factors = self._factors(factor_levels(kind, len(self.members)), expressions)
        dependence = Dependence(
            name,
            kind,
            tuple(member.name for member in self.members),
            beta=Beta(factors[0]) if kind == "beta_factor" else None,
            factors=() if kind == "beta_factor" else factors,
            splits_probability=True,
            description=element.label,
            place=element.place,
        )
        return dependence, [Event(m.name, law, place=m.element.place) for m in self.members]

    def _factors(self, levels: range, expressions: Expressions) -> tuple[float, ...]:
        _, element, scope = self.definition
        listed = []
        for child in element.only(["members", "distribution", "factors", "factor"]):
            if child.tag in ("factors", "factor"):
                listed += child.only(["factor"]) if child.tag == "factors" else [child]
        remedy = f"Give one factor for each level from {levels[0]} to {levels[-1]}."
        factors: dict[int, float] = {}
        level = levels[0] - 1
        for factor in listed:
            level = factor.whole_number("level") if "level" in factor.attributes else level + 1
            if level not in levels or level in factors:
                factor.refuse(f"the level {level} is repeated or out of range", remedy)
            factors[level] = expressions.number(factor.content(1, 1)[0], scope)
            if not 0 <= factors[level] <= 1:
                factor.refuse(f"the factor is {factors[level]:g}", "Give one between 0 and 1.")
        if len(factors) < len(levels):
            element.refuse(f"the group has {len(factors)} of its {len(levels)} factors", remedy)
        return tuple(factors[level] for level in levels)


def _part(group: Element, tag: str) -> Element:
    found = [child for child in group.children if child.tag == tag]
    if len(found) != 1:
        group.refuse(f"the group has {len(found)} <{tag}> elements", "Give it one.")
    return found[0]
