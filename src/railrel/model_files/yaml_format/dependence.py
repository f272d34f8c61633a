"""Dependence groups, read from YAML."""

from railrel.model_files.yaml_format.checklist import read_checklist
from railrel.model_files.yaml_format.events import one_of
from railrel.model_files.yaml_format.gates import kind_of
from railrel.model_files.yaml_format.values import Value
from railrel.systems.model import (
    COUPLING_KINDS,
    JOINT_KINDS,
    SUBSET_KINDS,
    Beta,
    Coupling,
    Dependence,
)

_NEEDED_KEYS = {
    **dict.fromkeys(SUBSET_KINDS, ("factors",)),
    "beta_factor": ("beta",),
    # The two forms differ by up to the group's size, so neither is taken for granted.
    "alpha_factor": ("factors", "staggered"),
}


def read_dependence(name: str, value: Value) -> Dependence:
    kind = kind_of(value, (*COUPLING_KINDS, *SUBSET_KINDS, *JOINT_KINDS))
    needed = (kind, *_NEEDED_KEYS.get(kind, ()))
    optional = ["description"]
    if kind in (*COUPLING_KINDS, "beta_factor"):
        optional.append("basis")
    if kind in SUBSET_KINDS:
        optional.append("splits")
    fields = value.fields((*needed, *optional), needed)
    basis = fields["basis"].text() if "basis" in fields else "assumed"
    items = fields[kind].items()
    is_coupling = kind in COUPLING_KINDS
    splits = one_of(fields["splits"], ("hazard", "probability")) if "splits" in fields else None
    factors = fields["factors"].items() if "factors" in fields else []
    return Dependence(
        name,
        kind,
        members=() if is_coupling else tuple(item.text() for item in items),
        beta=_beta(fields["beta"], basis) if "beta" in fields else None,
        factors=tuple(factor.number(0, 1) for factor in factors),
        couplings=tuple(link for item in items if is_coupling for link in _couplings(item, basis)),
        is_staggered="staggered" in fields and fields["staggered"].flag(),
        splits_probability=splits == "probability",
        description=fields["description"].text() if "description" in fields else "",
        place=value.place,
    )


def _couplings(value: Value, basis: str) -> list[Coupling]:
    fields = value.fields(("from", "to", "beta", "basis"), ("from", "to", "beta"))
    beta = _beta(fields["beta"], fields["basis"].text() if "basis" in fields else basis)
    return [
        Coupling(source.text(), target.text(), beta)
        for source in fields["from"].items()
        for target in fields["to"].items()
    ]


def _beta(value: Value, basis: str) -> Beta:
    if not isinstance(value.data, dict):
        return Beta(value.number(0, 1), basis)
    kind = kind_of(value, ("checklist", "from_log"))
    source = value.fields((kind,), (kind,))[kind]
    if kind == "from_log":
        return Beta(None, "estimated from the log", source.text())
    checklist = read_checklist(source.document, source.path)
    return Beta(checklist.beta, checklist.basis)
