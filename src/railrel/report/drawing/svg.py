"""SVG elements. Every text passes through `text` or `picture`, which escape it."""

import unicodedata
from collections.abc import Iterable
from dataclasses import dataclass
from textwrap import wrap
from typing import Literal

from markupsafe import Markup

from railrel.report.labels import as_bare_text, cut_label, shortened

FONT_SIZE = 12
SMALL_FONT_SIZE = 10.5
"""Both as in plots.css."""

_NARROW = frozenset(" .,:;'|!()[]/-fijlrtI")
_WIDE = frozenset("mwMW%@…")
_MOST_CHARACTERS = 200


@dataclass(frozen=True)
class Plot:
    title: str
    svg: Markup
    caption: str = ""

    @property
    def size(self) -> tuple[int, int]:
        width, height = str(self.svg).partition('viewBox="0 0 ')[2].partition('"')[0].split()
        return int(width), int(height)


def picture(width: float, height: float, title: str, parts: Iterable[str]) -> Markup:
    return Markup(
        f'<svg xmlns="http://www.w3.org/2000/svg" class="plot" role="img" width="{width:.0f}" '
        f'height="{height:.0f}" viewBox="0 0 {width:.0f} {height:.0f}" '
        f'aria-label="{as_bare_text(title)}">{"".join(parts)}</svg>'
    )


def text(
    x: float,
    y: float,
    content: str,
    style: str = "",
    anchor: Literal["start", "middle", "end"] = "start",
) -> str:
    classes = f"{style} {anchor}".strip()
    return f'<text x="{x:.1f}" y="{y:.1f}" class="{classes}">{as_bare_text(content)}</text>'


def path(commands: str, style: str) -> str:
    return f'<path class="{style}" d="{commands}"/>' if commands else ""


def rectangle(x: float, y: float, width: float, height: float, style: str, radius: int = 0) -> str:
    return (
        f'<rect class="{style}" x="{x:.1f}" y="{y:.1f}" width="{width:.1f}" '
        f'height="{height:.1f}" rx="{radius}"/>'
    )


def moved(x: float, y: float, content: str) -> str:
    return f'<g transform="translate({x:.1f} {y:.1f})">{content}</g>'


def with_tooltip(tooltip: str, content: str) -> str:
    return f"<g><title>{as_bare_text(tooltip)}</title>{content}</g>"


def text_width(content: str, size: float = FONT_SIZE) -> float:
    """An estimate for Arial and its likes, a little on the wide side."""
    return size * sum(map(_character_width, content))


def _character_width(character: str) -> float:
    if character in _NARROW:
        return 0.32
    if character in _WIDE or unicodedata.east_asian_width(character) == "W":
        return 1.0
    return 0.72 if character.isupper() else 0.57


def fitted(name: str, width: float, size: float = FONT_SIZE) -> str:
    """As much of a user's text as has room."""
    most = min(len(name), _MOST_CHARACTERS)
    while most > 2 and text_width(shortened(name, most), size) > width:
        most -= 1 + most // 40
    return cut_label(name, most)


def fitted_lines(content: str, width: float, most: int, size: float = FONT_SIZE) -> list[str]:
    content = " ".join(shortened(content, _MOST_CHARACTERS).split())
    characters = int(width * len(content) / max(text_width(content, size), 1))
    lines = wrap(content, max(characters - 1, 1))[:most]
    # The last line takes all that is left, and is cut to its room.
    for line in lines[:-1]:
        content = content.removeprefix(line).lstrip()
    return [fitted(line, width, size) for line in [*lines[:-1], content] if line]
