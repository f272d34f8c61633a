"""Opens a file in the format that its content shows. Its name plays no part."""

import re

from railrel.errors import InputError
from railrel.ingest.formats.csv_files import Rating, open_csv
from railrel.ingest.formats.json_files import open_json
from railrel.ingest.formats.raw_files import RawFile
from railrel.ingest.formats.sheets import OpenedFile
from railrel.ingest.formats.text_encodings import detect_encoding, marked_encoding
from railrel.project.sources import Reading

_WORKBOOKS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
_JSON = re.compile(r'\s*(\{\s*["}]|\[\s*[\[{\]])')
_MARKUP = re.compile(r"\s*<(\?xml|!doctype|html|table|head|meta)", re.IGNORECASE)
_CONTROL = re.compile(r"[\x00-\x08\x0e-\x19]")
_FORMATS = "Save it as CSV, TSV, xlsx, xls, ods, Parquet, JSON or JSON Lines, plain or gzip."


def open_file(file: RawFile, reading: Reading, rate: Rating) -> OpenedFile:
    start = file.start()
    packing = ".gz" if file.is_packed else ""
    if start.startswith(_WORKBOOKS):
        from railrel.ingest.formats.workbooks import open_workbook

        return OpenedFile(f"workbook{packing}", open_workbook(file))
    if start.startswith(b"PAR1"):
        from railrel.ingest.formats.parquet_files import open_parquet

        return OpenedFile(f"parquet{packing}", [open_parquet(file)])
    text = start.decode(marked_encoding(start) or "utf-8", errors="replace").lstrip("\ufeff")
    if _MARKUP.match(text):
        raise InputError(file.name, "is a web page or XML, not a table", _FORMATS)
    if text.startswith("%PDF") or len(_CONTROL.findall(text)) > max(2, len(text) / 50):
        raise InputError(file.name, "is not in a format that railrel reads", _FORMATS)
    encoding = detect_encoding(file, reading.encoding)
    is_guessed = not encoding.startswith("utf") and not reading.encoding
    if _JSON.match(text):
        return OpenedFile(f"json{packing}", open_json(file, encoding), encoding, is_guessed)
    sheet, separator = open_csv(file, encoding, reading.separator, rate)
    return OpenedFile(f"csv{packing}", [sheet], encoding, is_guessed, separator)
