"""One sheet of a reliability block diagram, from left to right."""

from collections.abc import Iterable
from dataclasses import dataclass
from itertools import accumulate, pairwise

from markupsafe import Markup

from railrel.report.drawing import svg
from railrel.report.drawing.structure import Branch, Structure
from railrel.report.tables import Row
from railrel.wording import counted

_BLOCK_WIDTH, _BLOCK_HEIGHT = 132, 54
_GAP = 22
_WIDEST_ROW = 940
_MOST_BLOCKS = 36
_MOST_DEPTH = 3
_MOST_INPUTS = {"series": 30, "parallel": 8, "k_out_of_n": 8, "network": 16}


@dataclass(frozen=True)
class _Shape:
    """A drawing that is entered on its left edge and left on its right."""

    svg: str
    width: float
    height: float
    entry: float
    exit: float


def draw_block_diagram(structure: Structure, root: Branch, sheet: int) -> Markup:
    shape = _Sheet(structure, sheet).arrangement(root, 0)
    ends = f"M5 {shape.entry + 2:.1f}h0M{shape.width + 2 * _GAP - 5:.1f} {shape.exit + 2:.1f}h0"
    parts = [svg.moved(5, 2, _wired(shape, _GAP - 5, shape.width + 2 * _GAP - 10))]
    parts.append(svg.path(ends, "dots large ink"))
    title = f"Block diagram of {root.name}"
    return svg.picture(shape.width + 2 * _GAP, shape.height + 4, title, parts)


@dataclass
class _Sheet:
    structure: Structure
    number: int
    blocks: int = 0

    def arrangement(self, branch: Branch, depth: int) -> _Shape:
        node, inputs = self.structure.nodes[branch.name], self.structure.inputs(branch)
        kind, most = node["kind"], _MOST_INPUTS[node["kind"]]
        self.structure.mark_drawn(branch, self.number)
        self.blocks += min(len(inputs), most)
        shapes = [self._input(name, depth + 1) for name in inputs[:most]]
        if kind == "network" and len(inputs) <= most and not branch.skipped:
            return self._framed(branch, _network(self.structure.links[branch.name], shapes))
        if len(inputs) > most:
            rest = self.structure.reference(Branch(branch.name, branch.skipped + most))
            shapes.append(_box(counted(len(inputs) - most, "more block"), [rest], "box"))
        if kind == "network":
            return self._framed(branch, _listed(shapes), "a network too large to draw; its blocks")
        if kind == "series":
            return self._framed(branch, _series(shapes))
        needed = f"{node['k']} of {len(inputs) + branch.skipped} needed" if node["k"] else ""
        return self._framed(branch, _parallel(shapes), needed)

    def _input(self, name: str, depth: int) -> _Shape:
        structure, branch = self.structure, Branch(name)
        node, inputs = structure.nodes[name], structure.inputs(branch)
        has_room = depth <= _MOST_DEPTH and self.blocks + len(inputs) <= _MOST_BLOCKS
        if structure.is_arrangement(name) and has_room and not structure.is_drawn(branch):
            return self.arrangement(branch, depth)
        remarks = [structure.reference(branch)] if inputs else []
        if (node["copies"] or 1) > 1:
            remarks.append(f"{node['k'] or node['copies']:,} of {node['copies']:,} needed")
        lines = [*remarks, self._figure(name)]
        return _box(name, lines, structure.box_style(name), structure.tooltip(name))

    def _figure(self, name: str) -> str:
        figure = self.structure.figure
        return figure(name, "reliability") or figure(name, "probability")

    def _framed(self, branch: Branch, shape: _Shape, remark: str = "") -> _Shape:
        is_named = not self.structure.nodes[branch.name]["is_inline"]
        name = svg.fitted(branch.name, shape.width / 2 + 40) if is_named else ""
        figure = "continued" if branch.skipped else self._figure(branch.name)
        heading = " · ".join(filter(None, (name, remark, figure)))
        width, top = max(shape.width, svg.text_width(heading)) + 24, 26
        height = shape.height + top + 10
        parts = [
            svg.rectangle(0, 0, width, height, "frame", 6),
            svg.text(10, 17, heading, "title"),
            svg.moved(0, top, _wired(shape, (width - shape.width) / 2, width)),
        ]
        return _Shape("".join(parts), width, height, shape.entry + top, shape.exit + top)


def _box(name: str, remarks: list[str], style: str, tooltip: str = "") -> _Shape:
    remarks = [remark for remark in remarks if remark]
    lines = [
        (line, "name")
        for line in svg.fitted_lines(name, _BLOCK_WIDTH - 16, 3 - max(len(remarks), 1))
    ]
    lines += [(remark, "figure") for remark in remarks]
    first = _BLOCK_HEIGHT / 2 + 4 - 7.5 * (len(lines) - 1)
    parts = [svg.rectangle(0, 0, _BLOCK_WIDTH, _BLOCK_HEIGHT, style, 4)]
    parts += [
        svg.text(_BLOCK_WIDTH / 2, first + 15 * row, *line, "middle")
        for row, line in enumerate(lines)
    ]
    drawing, middle = svg.with_tooltip(tooltip or name, "".join(parts)), _BLOCK_HEIGHT / 2
    return _Shape(drawing, _BLOCK_WIDTH, _BLOCK_HEIGHT, middle, middle)


def _wired(shape: _Shape, x: float, width: float) -> str:
    """The shape at `x`, with wires to 0 and to `width`."""
    wires = f"M0 {shape.entry:.1f}H{x:.1f}M{x + shape.width:.1f} {shape.exit:.1f}H{width:.1f}"
    return svg.path(wires, "wire") + svg.moved(x, 0, shape.svg)


def _in_rows(shapes: Iterable[_Shape]) -> list[list[_Shape]]:
    rows: list[list[_Shape]] = []
    for shape in shapes:
        if not rows or sum(item.width + _GAP for item in rows[-1]) + shape.width > _WIDEST_ROW:
            rows.append([])
        rows[-1].append(shape)
    return rows


def _row(shapes: list[_Shape]) -> _Shape:
    # Each shape is entered at the height at which the one before it was left.
    wires = list(accumulate((shape.exit - shape.entry for shape in shapes), initial=0.0))
    tops = [wire - shape.entry for wire, shape in zip(wires, shapes, strict=False)]
    entry, x = -min(tops), 0.0
    parts: list[str] = []
    for top, shape in zip(tops, shapes, strict=True):
        lead = _GAP if parts else 0
        parts.append(svg.moved(x, top + entry, _wired(shape, lead, lead + shape.width)))
        x += lead + shape.width
    height = max(top + shape.height for top, shape in zip(tops, shapes, strict=True)) + entry
    return _Shape("".join(parts), x, height, entry, entry + wires[-1])


def _series(shapes: list[_Shape]) -> _Shape:
    """A long chain wraps as lines of text do."""
    rows = [_row(row) for row in _in_rows(shapes)]
    if len(rows) == 1:
        return rows[0]
    width, y, parts = max(row.width for row in rows) + 20, 0.0, []
    for row, following in pairwise(rows):
        turn = f"M{row.width + 20:.1f} {y + row.exit:.1f}V{y + row.height + 12:.1f}H0"
        parts.append(svg.moved(0, y, _wired(row, 10, row.width + 20)))
        y += row.height + 24
        parts.append(svg.path(f"{turn}V{y + following.entry:.1f}", "wire"))
    parts.append(svg.moved(0, y, _wired(rows[-1], 10, width)))
    return _Shape("".join(parts), width, y + rows[-1].height, rows[0].entry, y + rows[-1].exit)


def _parallel(shapes: list[_Shape]) -> _Shape:
    width = max(shape.width for shape in shapes) + 28
    tops = list(accumulate((shape.height + 10 for shape in shapes), initial=0.0))
    parts = [
        svg.moved(0, top, _wired(shape, (width - shape.width) / 2, width))
        for top, shape in zip(tops, shapes, strict=False)
    ]
    entries = shapes[0].entry, tops[-2] + shapes[-1].entry
    exits = shapes[0].exit, tops[-2] + shapes[-1].exit
    rails = f"M0 {entries[0]:.1f}V{entries[1]:.1f}M{width:.1f} {exits[0]:.1f}V{exits[1]:.1f}"
    parts.append(svg.path(rails, "wire"))
    return _Shape("".join(parts), width, tops[-1] - 10, sum(entries) / 2, sum(exits) / 2)


def _listed(shapes: list[_Shape]) -> _Shape:
    parts, width, y = [], 0.0, 0.0
    for row in _in_rows(shapes):
        lefts = list(accumulate((shape.width + _GAP for shape in row), initial=0.0))
        parts += [svg.moved(x, y, shape.svg) for x, shape in zip(lefts, row, strict=False)]
        width, y = max(width, lefts[-1]), y + max(shape.height for shape in row) + 10
    return _Shape(svg.moved(_GAP / 2, 0, "".join(parts)), width, y - 10, y / 2, y / 2)


def _junction_order(links: list[Row]) -> list[str]:
    """By distance from `in`, with `out` last."""
    pairs = [(link["start_junction"], link["end_junction"]) for link in links]
    order = ["in"]
    for junction in order:
        neighbours = (other for pair in pairs if junction in pair for other in pair)
        order += [other for other in dict.fromkeys(neighbours) if other not in order]
    order += [junction for pair in pairs for junction in pair]
    return [*dict.fromkeys(junction for junction in order if junction != "out"), "out"]


def _network(links: list[Row], shapes: list[_Shape]) -> _Shape:
    """Junctions are upright bars and each link has a row. Wires meet only where there is a dot."""
    junctions = _junction_order(links)
    pitch = max(shape.width for shape in shapes) + 44
    place = {junction: 8 + index * pitch for index, junction in enumerate(junctions)}
    taps: dict[float, list[float]] = {x: [] for x in place.values()}
    parts, y = [], 18.0
    for link, shape in zip(links, shapes, strict=True):
        start, end = place[link["start_junction"]], place[link["end_junction"]]
        left, right = sorted((start, end))
        parts.append(svg.moved(left, y, _wired(shape, 22, right - left)))
        taps[left].append(y + shape.entry)
        taps[right].append(y + shape.exit)
        if link["is_one_way"]:
            tip, back = (left + 17, -8) if start < end else (left + 8, 8)
            parts.append(svg.path(f"M{tip:.1f} {y + shape.entry:.1f}l{back} -5v10z", "solid ink"))
        y += shape.height + 8
    for junction, x in place.items():
        heights = taps[x] = taps[x] or [y / 2]
        parts.append(svg.path(f"M{x:.1f} {min(heights):.1f}V{max(heights):.1f}", "wire"))
        parts.append(svg.path("".join(f"M{x:.1f} {h:.1f}h0" for h in heights), "dots large ink"))
        parts.append(svg.text(x, min(heights) - 9, svg.fitted(junction, 42), "small", "middle"))
    entry, leaving = taps[place["in"]][0], taps[place["out"]][-1]
    parts.append(svg.path(f"M0 {entry:.1f}h8M{place['out']:.1f} {leaving:.1f}h8", "wire"))
    return _Shape("".join(parts), place["out"] + 8, y - 8, entry, leaving)
