"""One sheet of a fault tree, from the top down, with the usual symbols."""

from collections import deque
from dataclasses import dataclass, field

from markupsafe import Markup

from railrel.report.drawing import svg
from railrel.report.drawing.structure import Branch, Structure
from railrel.wording import counted

_MOST_COLUMNS = 8
_MOST_LEVELS = 5
_COLUMN, _LEVEL = 126, 132
_BOX_WIDTH, _BOX_HEIGHT = 118, 74
_SYMBOL_TOP = _BOX_HEIGHT + 7
_SYMBOL_HEIGHT = 28

# Each outline hangs from its top middle.
_AND = "M-16 28V16A16 16 0 0 1 16 16V28Z"
_OR = "M-17 30Q-17 8 0 0Q17 8 17 30Q0 21 -17 30Z"
_CIRCLE = "M0 0a11 11 0 1 0 .01 0Z"
_TRANSFER = "M0 0L15 26H-15Z"
_SYMBOLS = {
    "and": (_AND, "AND"),
    "priority_and": (_AND, "PAND"),
    "or": (_OR, "OR"),
    "xor": (_OR, "XOR"),
    "at_least": (_OR, ""),
    "not": ("M0 0a14 14 0 1 0 .01 0Z", "NOT"),
    "inhibit": ("M0 0L15 7V21L0 28L-15 21V7Z", "IF"),
    "event": (_CIRCLE, ""),
    "undeveloped": ("M0 0L15 12L0 24L-15 12Z", ""),
    "house": ("M0 0L12 10V24H-12V10Z", ""),
}


@dataclass
class _Place:
    branch: Branch
    level: int
    below: list["_Place"] = field(default_factory=list)
    x: float = 0


def draw_fault_tree(structure: Structure, root: Branch, sheet: int) -> Markup:
    places = _unfold(structure, root, sheet)
    columns = _spread(places[0], 0)
    wires = "".join(_wires(place) for place in places)
    boxes = [svg.moved(p.x, 1 + p.level * _LEVEL, _node(structure, p)) for p in places]
    height = max(place.level for place in places) * _LEVEL + _SYMBOL_TOP + _SYMBOL_HEIGHT + 4
    title = f"Fault tree of {root.name}"
    return svg.picture(columns * _COLUMN, height, title, [svg.path(wires, "wire"), *boxes])


def _unfold(structure: Structure, root: Branch, sheet: int) -> list[_Place]:
    """Lay out a branch. One that fits a sheet is drawn whole, on this sheet or its own."""
    first = _Place(root, 0, _inputs(structure, root, 1))
    if len(first.below) > _MOST_COLUMNS:
        rest = Branch(root.name, root.skipped + _MOST_COLUMNS - 1)
        first.below[_MOST_COLUMNS - 1 :] = [_Place(rest, 1)]
    places, columns = [first, *first.below], len(first.below)
    waiting = deque(place for place in first.below if not place.branch.skipped)
    while waiting:
        place = waiting.popleft()
        if not _opens_here(structure, place.branch):
            continue
        below = _inputs(structure, place.branch, place.level + 1)
        whole = _width(structure, place.branch, _MOST_LEVELS - 1)
        needed = whole if whole <= _MOST_COLUMNS else len(below)
        if columns + needed - 1 <= _MOST_COLUMNS and place.level < _MOST_LEVELS - 1:
            structure.mark_drawn(place.branch, sheet)
            place.below = below
            columns += len(below) - 1
            places += below
            waiting.extendleft(reversed(below))
    return places


def _inputs(structure: Structure, branch: Branch, level: int) -> list[_Place]:
    return [_Place(Branch(name), level) for name in structure.inputs(branch)]


def _opens_here(structure: Structure, branch: Branch) -> bool:
    is_gate = branch.name in structure.links and not structure.is_arrangement(branch.name)
    return is_gate and not structure.is_drawn(branch)


def _width(structure: Structure, branch: Branch, levels: int) -> int:
    """The columns that the branch takes, counted no further than a sheet holds."""
    if not levels or not _opens_here(structure, branch):
        return 1
    columns = 0
    for name in structure.inputs(branch):
        columns += _width(structure, Branch(name), levels - 1)
        if columns > _MOST_COLUMNS:
            break
    return columns


def _spread(place: _Place, column: int) -> int:
    """Set the places from `column` on, and give the next free column."""
    if not place.below:
        place.x = (column + 0.5) * _COLUMN
        return column + 1
    for item in place.below:
        column = _spread(item, column)
    place.x = (place.below[0].x + place.below[-1].x) / 2
    return column


def _wires(place: _Place) -> str:
    if not place.below:
        return ""
    top, rail = place.level * _LEVEL + _BOX_HEIGHT, (place.level + 1) * _LEVEL - 10
    drops = "".join(f"M{item.x:.1f} {rail}v11" for item in place.below)
    return (
        f"M{place.x:.1f} {top}V{rail}M{place.below[0].x:.1f} {rail}H{place.below[-1].x:.1f}{drops}"
    )


def _node(structure: Structure, place: _Place) -> str:
    name = place.branch.name
    node, room = structure.nodes[name], _BOX_WIDTH - 8
    if place.level and place.branch.skipped:
        heading = counted(len(structure.inputs(place.branch)), "more input")
        description, figure, style = "of the same gate", "", "box"
    else:
        heading, description = name, node["description"] or ""
        figure, style = structure.figure(name, "probability"), structure.box_style(name)
    is_long = svg.text_width(heading) > room - 6
    size, weight = (svg.SMALL_FONT_SIZE, "name small") if is_long else (svg.FONT_SIZE, "name")
    headings = svg.fitted_lines(heading, room, 1 if description else 3, size)
    lines = [(line, weight) for line in headings]
    lines += [
        (line, "small") for line in svg.fitted_lines(description, room, 3, svg.SMALL_FONT_SIZE)
    ]
    first = 15 + 6 * (4 - len(lines)) + (0 if figure else 6)
    parts = [
        svg.path(f"M0 {_BOX_HEIGHT}V{_SYMBOL_TOP}", "wire"),
        svg.rectangle(-_BOX_WIDTH / 2, 0, _BOX_WIDTH, _BOX_HEIGHT, style, 4),
        *(svg.text(0, first + 12 * row, *line, "middle") for row, line in enumerate(lines)),
        svg.text(0, _BOX_HEIGHT - 7, figure, "figure", "middle"),
        svg.moved(0, _SYMBOL_TOP, _symbol(structure, place)),
    ]
    return svg.with_tooltip(structure.tooltip(name), "".join(parts))


def _symbol(structure: Structure, place: _Place) -> str:
    node = structure.nodes[place.branch.name]
    if structure.inputs(place.branch) and not place.below:
        outline, word = _TRANSFER, str(structure.sheet_of(place.branch) or "…")
    else:
        outline, word = _SYMBOLS[node["kind"]]
        word = f"≥{node['k']}" if node["kind"] == "at_least" else word
    baseline = 22 if outline == _TRANSFER else 20 if outline in (_AND, _OR) else 18
    return svg.path(outline, "symbol") + svg.text(0, baseline, word, "gate", "middle")
