"""Gates and arrangements of blocks, read from YAML."""

from collections.abc import Iterable

from railrel.errors import valid_choices
from railrel.model_files.yaml_format.events import whole_number
from railrel.model_files.yaml_format.values import Value
from railrel.systems.model import DIAGRAM_KINDS, FAULT_TREE_KINDS, Gate, Link

KINDS_BY_SECTION = {"diagram": DIAGRAM_KINDS, "gates": FAULT_TREE_KINDS}
_NEEDED_KEYS = {"at_least": ("k",), "k_out_of_n": ("k",), "inhibit": ("condition",)}


def kind_of(value: Value, kinds: Iterable[str]) -> str:
    """The one key of a mapping that says what it is."""
    keys = list(value.data) if isinstance(value.data, dict) else []
    found = [key for key in keys if key in kinds]
    if len(found) > 1:
        raise value.mistake(f"has both {found[0]} and {found[1]}", "Keep one of them.")
    if not found:
        cause = "does not say what it is" + (f": '{keys[0]}' is no kind known here" if keys else "")
        raise value.mistake(cause, valid_choices(keys[0] if keys else "", kinds))
    return found[0]


def read_gates(name: str, value: Value, section: str, is_inline: bool = False) -> list[Gate]:
    """The gate `name`, followed by those written inside it, which are named name.1, name.2, ..."""
    _refuse_other_sections_kind(value, section)
    kind = kind_of(value, KINDS_BY_SECTION[section])
    needed = (kind, *_NEEDED_KEYS.get(kind, ()))
    fields = value.fields((*needed, "description"), needed)
    inner: list[Gate] = []

    def refer(position: int, item: Value) -> str:
        if not isinstance(item.data, dict):
            return item.text()
        inner.extend(read_gates(f"{name}.{position}", item, section, is_inline=True))
        return f"{name}.{position}"

    items = fields[kind].items() + ([fields["condition"]] if kind == "inhibit" else [])
    links: tuple[Link, ...] = ()
    if kind == "network":
        ends = [_link_ends(item) for item in items]
        links = tuple(
            Link(start, end, refer(position, block), is_one_way)
            for position, (start, end, block, is_one_way) in enumerate(ends, 1)
        )
        inputs = tuple(dict.fromkeys(link.block for link in links))
    else:
        inputs = tuple(refer(position, item) for position, item in enumerate(items, 1))
    k = whole_number(fields["k"]) if "k" in fields else None
    description = fields["description"].text() if "description" in fields else ""
    return [Gate(name, kind, inputs, k, links, description, is_inline, value.place), *inner]


def _refuse_other_sections_kind(value: Value, section: str) -> None:
    for other, kinds in KINDS_BY_SECTION.items():
        for kind in kinds if other != section and isinstance(value.data, dict) else ():
            if kind in value.data:
                remedy = f"Write it under `{other}`, and use its name here."
                raise value.mistake(f"'{kind}' has no meaning under `{section}`", remedy)


def _link_ends(value: Value) -> tuple[str, str, Value, bool]:
    fields = value.fields(("block", "between", "from", "to"), ("block",))
    if fields.keys() == {"block", "from", "to"}:
        return fields["from"].text(), fields["to"].text(), fields["block"], True
    if fields.keys() != {"block", "between"} or len(fields["between"].items()) != 2:
        raise value.mistake(
            "a link needs its two junctions",
            "Write `between: [a, b]`, or `from` and `to` for a link that works one way only.",
        )
    start, end = fields["between"].items()
    return start.text(), end.text(), fields["block"], False
