"""What a file may hold at most. Each limit is far above real use, and refused before the work."""

from railrel.errors import InputError

MAX_FILE_BYTES = 200_000_000_000
MAX_WHOLE_FILE_BYTES = 500_000_000
"""For what cannot be read in parts: workbooks, JSON documents, packed Parquet."""
MAX_UNPACKED_WORKBOOK_BYTES = 2_000_000_000
MAX_PACKING_RATIO = 500
"""Logs pack to a twentieth or so. It holds only above FREELY_UNPACKED_BYTES."""
FREELY_UNPACKED_BYTES = 100_000_000
MAX_LINE_BYTES = 1_000_000
MAX_COLUMNS = 2_000
MAX_SHEET_CELLS = 50_000_000
MAX_NESTING = 32


def over_limit(place: str, what: str, limit: int, unit: str, remedy: str) -> InputError:
    return InputError(place, f"{what} is over the limit of {limit:,} {unit}", remedy)


def check_width(place: str, columns: int) -> None:
    if columns > MAX_COLUMNS:
        remedy = "Export one row per record, with the columns that are needed."
        raise over_limit(place, f"a table of {columns:,} columns", MAX_COLUMNS, "columns", remedy)
