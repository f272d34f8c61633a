"""JSON documents and JSON Lines. A nested object gives columns such as `vehicle.id`."""

import json
from collections.abc import Iterable, Iterator
from itertools import islice
from typing import Any

import polars as pl

from railrel.errors import InputError
from railrel.ingest import limits
from railrel.ingest.formats.csv_files import check_line_lengths
from railrel.ingest.formats.raw_files import RawFile
from railrel.ingest.formats.sheets import (
    TRUE_NUMBER,
    Cells,
    Sheet,
    malformed_table,
    sheet_in_memory,
)
from railrel.ingest.formats.text_encodings import utf8_pieces

_BATCH_ROWS = 50_000
_PIECE_BYTES = 1 << 22
_LINES_SAMPLED = 20


def _object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    members = dict(pairs)
    if len(members) < len(pairs):
        members = {}
        for key, value in pairs:
            members[f"{key} ({len(members)})" if key in members else key] = value
    return members


# Numbers stay as written: no id is rounded.
_DECODER = json.JSONDecoder(
    parse_int=str,
    parse_float=lambda text: text + TRUE_NUMBER,
    parse_constant=str,
    object_pairs_hook=_object,
    strict=False,
)


def open_json(file: RawFile, encoding: str) -> list[Sheet]:
    """One sheet, or one for each list of records that a document holds."""
    try:
        if _is_json_lines(file, encoding):
            return [_sheet(file.name, None, _line_records(file, encoding))]
        lists = dict(_record_lists(file.name, _document(file, encoding), ()))
        return [
            _sheet(file.name, key if len(lists) > 1 else None, enumerate(records, 1))
            for key, records in lists.items()
        ]
    except RecursionError:
        raise _too_deep(file.name) from None
    except UnicodeEncodeError:
        cause = "holds an escape such as \\ud800 that is no character"
        raise InputError(file.name, cause, "Export it again as UTF-8.") from None


def _too_deep(place: str) -> InputError:
    remedy = "Export a flat list of records."
    return limits.over_limit(place, "the nesting", limits.MAX_NESTING, "levels", remedy)


def _is_json_lines(file: RawFile, encoding: str) -> bool:
    start = next(utf8_pieces(file, encoding, _PIECE_BYTES)).strip()
    lines = [line for line in start.split(b"\n", _LINES_SAMPLED)[:_LINES_SAMPLED] if line.strip()]
    objects = sum(isinstance(_decoded(line), dict) for line in lines)
    return start.startswith(b"{") and len(lines) > 1 and 2 * objects >= len(lines)


def _decoded(line: bytes) -> Any:
    try:
        return _DECODER.decode(line.decode(errors="replace"))
    except json.JSONDecodeError:
        return line.decode(errors="replace")


def _line_records(file: RawFile, encoding: str) -> Iterator[tuple[int, Any]]:
    rest, number = b"", 1
    for piece in utf8_pieces(file, encoding, _PIECE_BYTES):
        check_line_lengths(file.name, rest + piece, number)
        *lines, rest = (rest + piece).split(b"\n")
        for line in lines:
            yield number, _decoded(line) if line.strip() else {}
            number += 1
    if rest.strip():
        yield number, _decoded(rest)


def _document(file: RawFile, encoding: str) -> Any:
    file.check_fits_in_memory()
    try:
        return _DECODER.decode(b"".join(utf8_pieces(file, encoding, _PIECE_BYTES)).decode())
    except json.JSONDecodeError as error:
        raise InputError(
            f"{file.name}, line {error.lineno}, column {error.colno}",
            f"is not valid JSON ({error.msg})",
            "If the file is cut short, export it again.",
        ) from None


def _record_lists(name: str, value: Any, keys: tuple[str, ...]) -> Iterator[tuple[str, list[Any]]]:
    if len(keys) > limits.MAX_NESTING:
        raise _too_deep(name)
    path = ".".join(keys)
    if isinstance(value, list):
        if value and all(isinstance(item, list) for item in value):
            yield path, _with_names(value[0], value[1:])
        elif not keys or any(isinstance(item, dict) for item in value):
            yield path, value
    elif isinstance(value, dict):
        columns = list(value.values())
        if isinstance(value.get("columns"), list) and isinstance(value.get("data"), list):
            yield path, _with_names(value["columns"], value["data"])
        elif _are_columns(columns):
            cells = (each.values() if isinstance(each, dict) else each for each in columns)
            yield path, _with_names(list(value), map(list, zip(*cells, strict=True)))
        else:
            inner = [_record_lists(name, item, (*keys, key)) for key, item in value.items()]
            found = [pair for pairs in inner for pair in pairs]
            yield from found if found or keys else [(path, [value])]


def _are_columns(values: list[Any]) -> bool:
    """Lists of plain values, or objects keyed by row number, as data frames are saved."""
    shapes = set()
    for value in values:
        is_numbered = isinstance(value, dict) and all(map(str.isdecimal, value))
        if not is_numbered and not isinstance(value, list):
            return False
        if any(
            isinstance(cell, dict | list) for cell in (value.values() if is_numbered else value)
        ):
            return False
        shapes.add(tuple(value) if is_numbered else len(value))
    return len(shapes) == 1


def _with_names(names: list[Any], rows: Iterable[Any]) -> list[Any]:
    return [
        _object(list(zip(map(str, names), row, strict=True)))
        if isinstance(row, list) and len(row) == len(names)
        else row
        for row in rows
    ]


def _sheet(file_name: str, name: str | None, records: Iterator[tuple[int, Any]]) -> Sheet:
    frames, numbers, malformed = [], [], []
    names: dict[str, None] = {}
    while batch := list(islice(records, _BATCH_ROWS)):
        rows = []
        for number, record in batch:
            if not isinstance(record, dict):
                text = record if isinstance(record, str) else json.dumps(record)
                malformed.append((number, "not_a_record", "this is not a JSON object", text))
            rows.append(dict(_flat(file_name, record, "", 1)) if isinstance(record, dict) else {})
            names.update(dict.fromkeys(rows[-1]))
        limits.check_width(file_name, len(names))
        numbers += [number for number, _ in batch]
        columns = {key: [row.get(key) for row in rows] for key in names}
        frames.append(pl.DataFrame(columns, dict.fromkeys(names, pl.String), height=len(rows)))
    frame = pl.concat(frames, how="diagonal") if names else pl.DataFrame()
    row_numbers = pl.Series(numbers if names else [], dtype=pl.Int64)
    cells = Cells(frame, row_numbers, malformed_table(malformed))
    return sheet_in_memory(file_name, name, cells, has_named_columns=True)


def _flat(
    place: str, record: dict[str, Any], prefix: str, depth: int
) -> Iterator[tuple[str, str | None]]:
    if depth > limits.MAX_NESTING:
        raise _too_deep(place)
    for key, value in record.items():
        if value is None or isinstance(value, str):
            yield prefix + key, value
        elif isinstance(value, dict):
            yield from _flat(place, value, f"{prefix}{key}.", depth + 1)
        else:
            yield prefix + key, json.dumps(value, ensure_ascii=False)
