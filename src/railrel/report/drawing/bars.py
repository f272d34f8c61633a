"""Charts with one row or column for each item."""

from collections.abc import Sequence
from dataclasses import dataclass

from markupsafe import Markup

from railrel.report.drawing import svg
from railrel.report.drawing.axes import linear_axis
from railrel.report.drawing.chart import WIDTH, horizontal_axis, legend

_ROW = 27


@dataclass(frozen=True)
class Bar:
    name: str
    value: float
    figures: tuple[str, ...]
    """Printed in columns to the right."""


def bar_chart(title: str, headings: tuple[str, ...], bars: Sequence[Bar]) -> Markup:
    """Each bar lies under its name, which leaves room for long ones."""
    parts, right = [], float(WIDTH)
    for cells in reversed(list(zip(headings, *(bar.figures for bar in bars), strict=True))):
        for row, cell in enumerate(cells):
            parts.append(svg.text(right, 12 + row * _ROW, cell, "" if row else "title", "end"))
        right -= 12 + max(map(svg.text_width, cells))
    longest = max(bar.value for bar in bars) or 1
    for row, bar in enumerate(bars, 1):
        name = svg.text(0, 12 + row * _ROW, svg.fitted(bar.name, right))
        parts.append(svg.with_tooltip(bar.name, name))
        length = right * (bar.value / longest)
        parts.append(svg.rectangle(0, 16 + row * _ROW, length, 7, "solid blue", 1))
    return svg.picture(WIDTH, _ROW * (len(bars) + 1), title, parts)


@dataclass(frozen=True)
class Prediction:
    name: str
    expected: float
    lower: float | None
    upper: float | None
    actual: float | None = None


def prediction_chart(title: str, unit: str, predictions: Sequence[Prediction]) -> Markup:
    """Each prediction as a range under its name, with what came true if that is known."""
    values = [v for p in predictions for v in (p.expected, p.upper, p.actual)]
    axis, left, right = linear_axis(unit, values), 8, WIDTH - 20
    parts, styles = [], {}
    for row, item in enumerate(predictions):
        y = 36 + 58 * row
        lower, upper, expected, actual = (
            None if (share := axis.share(value)) is None else left + (right - left) * share
            for value in (item.lower, item.upper, item.expected, item.actual)
        )
        parts.append(svg.text(0, y - 22, svg.fitted(item.name, WIDTH), "title"))
        parts.append(svg.path(f"M{left} {y}H{right}", "grid"))
        span = f"v-9H{upper or 0:.1f}v18H{lower or 0:.1f}z"
        marks = {
            "Bounds": ("band orange", None if upper is None else lower, span),
            "Predicted": ("line orange", expected, "m0 -12v24"),
            "Happened": ("dots large blue", actual, "h0"),
        }
        for name, (style, x, commands) in marks.items():
            if x is not None:
                parts.append(svg.path(f"M{x:.1f} {y}{commands}", style))
                styles[name] = style
    base = 58 * len(predictions) + 2
    key, bottom = legend(styles, base + 54)
    return svg.picture(
        WIDTH, bottom, title, [*parts, *horizontal_axis(axis, left, right, base), key]
    )


def sparkline(title: str, values: Sequence[float], style: str) -> Markup:
    height, tallest = 22, max(values) or 1
    tops = (max(height * (value / tallest), 0.5) for value in values)
    commands = "".join(f"M{7 * i} {height}v{-top:.1f}h5V{height}z" for i, top in enumerate(tops))
    return svg.picture(7 * len(values), height, title, [svg.path(commands, f"solid {style}")])
