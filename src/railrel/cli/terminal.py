"""Tables and paragraphs on a terminal. Without rich, which `railrel solve` has no time to load."""

import re
import textwrap
from collections.abc import Sequence

from railrel.wording import figure

Cell = str | int | float | None

_WIDTH = 100
_CONTROLS = re.compile(r"[\x00-\x1f\x7f-\x9f]")


def print_paragraph(text: str, indent: str = "", hanging: str = "") -> None:
    wrapped = textwrap.fill(
        printable(text),
        _WIDTH,
        initial_indent=indent,
        subsequent_indent=indent + hanging,
        break_long_words=False,
        break_on_hyphens=False,
    )
    print(wrapped)


def print_table(heads: Sequence[str], rows: Sequence[Sequence[Cell]], digits: int = 6) -> None:
    """Indented columns. Those that hold numbers are aligned to the right."""
    lines = [[_text(cell, digits) for cell in row] for row in (heads, *rows) if row]
    widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
    are_numbers = [
        any(isinstance(row[column], int | float) for row in rows) for column in range(len(widths))
    ]
    for line in lines:
        cells = (
            cell.rjust(width) if is_number else cell.ljust(width)
            for cell, width, is_number in zip(line, widths, are_numbers, strict=True)
        )
        print(f"  {'  '.join(cells)}".rstrip())


def _text(cell: Cell, digits: int) -> str:
    if cell is None:
        return "-"
    if isinstance(cell, str):
        return printable(cell)
    return f"{cell:,}" if isinstance(cell, int) else figure(cell, digits)


def printable(text: str) -> str:
    """A label from a file must not move the cursor or recolour the terminal."""
    return _CONTROLS.sub(" ", text)
