"""A chart with two axes: lines, bands and dots, with a legend below."""

from collections.abc import Iterable, Iterator
from itertools import groupby

from markupsafe import Markup

from railrel.report.drawing import svg
from railrel.report.drawing.axes import Axis, Values

WIDTH = 400

_TOP, _BOTTOM, _RIGHT = 26, 206, WIDTH - 14
_LEGEND_LINE = 17
_FARTHEST = 100
"""In lengths of the axis. What lies further out is clipped anyway."""

_Point = tuple[float, float]


class Chart:
    """A style is a colour of plots.css, and may add `dashed` or `large`."""

    def __init__(self, x: Axis, y: Axis) -> None:
        self._x, self._y = x, y
        self._left = 12 + max(map(svg.text_width, y.ticks.values()), default=0)
        self._curves: list[str] = []
        self._dots: list[str] = []
        self._legend: dict[str, str] = {}

    def line(self, xs: Values, ys: Values, style: str, name: str = "") -> None:
        """A missing value breaks the line."""
        runs = groupby(self._points(xs, ys), key=lambda point: point is not None)
        commands = "".join(_through(filter(None, run)) for is_known, run in runs if is_known)
        self._add(self._curves, commands, f"line {style}", name)

    def band(self, xs: Values, lowers: Values, uppers: Values, style: str, name: str = "") -> None:
        xs = list(xs)
        edges = zip(self._points(xs, lowers), self._points(xs, uppers), strict=True)
        known = [(lower, upper) for lower, upper in edges if lower and upper]
        outline = [lower for lower, _ in known] + [upper for _, upper in reversed(known)]
        self._add(self._curves, _through(outline), f"band {style}", name)

    def dots(self, xs: Values, ys: Values, style: str, name: str = "") -> None:
        spots = (f"M{x:.1f} {y:.1f}h0" for x, y in filter(None, self._points(xs, ys)))
        self._add(self._dots, "".join(dict.fromkeys(spots)), f"dots {style}", name)

    def svg(self, title: str) -> Markup:
        width, height = _RIGHT - self._left + 2, _BOTTOM - _TOP + 2
        # An inner svg clips what it holds.
        curves = (
            f'<svg x="{self._left - 1:.1f}" y="{_TOP - 1}" width="{width:.1f}" height="{height}" '
            f'viewBox="{self._left - 1:.1f} {_TOP - 1} {width:.1f} {height}">'
            f"{''.join(self._curves)}</svg>"
        )
        key, bottom = legend(self._legend, _BOTTOM + 54)
        parts = [
            *self._vertical_axis(),
            *horizontal_axis(self._x, self._left, _RIGHT, _BOTTOM),
            curves,
            *self._dots,
            key,
        ]
        return svg.picture(WIDTH, bottom, title, parts)

    def _add(self, layer: list[str], commands: str, style: str, name: str) -> None:
        layer.append(svg.path(commands, style))
        if commands and name:
            self._legend[name] = style

    def _points(self, xs: Values, ys: Values) -> Iterator[_Point | None]:
        for x, y in zip(xs, ys, strict=True):
            across, up = self._x.share(x), self._y.share(y)
            if across is None or up is None:
                yield None
            else:
                yield _between(self._left, _RIGHT, across), _between(_BOTTOM, _TOP, up)

    def _vertical_axis(self) -> Iterator[str]:
        yield svg.text(0, 12, svg.fitted(self._y.title, WIDTH), "title")
        for value, name in self._y.ticks.items():
            y = _between(_BOTTOM, _TOP, self._y.share(value) or 0)
            yield svg.path(f"M{self._left:.1f} {y:.1f}H{_RIGHT}", "grid")
            yield svg.text(self._left - 7, y + 4, name, "tick y", "end")


def as_steps(xs: Values, *series: Values) -> tuple[list[float | None], ...]:
    """The same points, with each value held until the next x."""
    doubled_xs, *doubled = ([v for v in values for _ in range(2)] for values in (xs, *series))
    return doubled_xs[1:], *(values[:-1] for values in doubled)


def horizontal_axis(axis: Axis, left: float, right: float, y: float) -> Iterator[str]:
    yield svg.path(f"M{left:.1f} {y}H{right:.1f}", "axis")
    free_from = 0.0
    for value, name in axis.ticks.items():
        x, half = _between(left, right, axis.share(value) or 0), svg.text_width(name) / 2
        yield svg.path(f"M{x:.1f} {y}v4", "axis")
        if free_from <= x - half and x + half <= WIDTH + 2:
            yield svg.text(x, y + 17, name, "tick x", "middle")
            free_from = x + half + 5
    title = svg.fitted(axis.title, right - left)
    yield svg.text((left + right) / 2, y + 34, title, "title", "middle")


def legend(styles: dict[str, str], y: float) -> tuple[str, float]:
    """The key to the named styles from the baseline `y` on, and where it ends."""
    parts, x = [], 0.0
    for name, style in styles.items():
        shown = svg.fitted(name, WIDTH - 30)
        width = 24 + svg.text_width(shown)
        if x and x + width > WIDTH:
            x, y = 0, y + _LEGEND_LINE
        swatch = {"line": "m1 0h17", "band": "m1 -5h17v10h-17z", "dots": "m10 0h0"}
        parts.append(svg.path(f"M{x:.1f} {y - 4}{swatch[style.split()[0]]}", f"{style} key"))
        parts.append(svg.text(x + 23, y, shown))
        x += width + 10
    return "".join(parts), y + 6 if styles else y - 12


def _between(start: float, end: float, share: float) -> float:
    return start + (end - start) * max(-_FARTHEST, min(share, _FARTHEST))


def _through(points: Iterable[_Point]) -> str:
    joined = " ".join(f"{x:.1f} {y:.1f}" for x, y in points)
    return joined and f"M{joined}"
