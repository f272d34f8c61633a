"""The simulated incidents as two overlapping exports, with the faults that real ones have."""

import csv
import io
from datetime import datetime, timedelta
from typing import Any

from xlsxwriter import Workbook

from railrel.demo.line import ASSETS, END, START, Incident, service_dates

_LABEL = "SIMULATED DATA: made up by railrel demo, not a real railway"
_NEW_SYSTEM = datetime(2023, 1, 1)
_OVERLAP = timedelta(days=31)
_UNKNOWN_CODE = "W99"

_Numbered = list[tuple[int, Incident]]


def export_files(incidents: list[Incident]) -> dict[str, bytes]:
    """An old system's workbook, its successor's CSV file, and the asset register."""
    numbered = list(enumerate(incidents, start=1))
    old = [entry for entry in numbered if entry[1].at < _NEW_SYSTEM]
    new = [entry for entry in numbered if entry[1].at >= _NEW_SYSTEM - _OVERLAP]
    return {
        "exports/incidents-2019-2022.xlsx": _workbook(old),
        "exports/incidents-2023-2024.csv": _csv(new),
        "assets.csv": _register(),
    }


def _record_id(number: int) -> str:
    return f"INC-{number:05}"


def _subsystem(number: int, incident: Incident) -> str:
    if incident.subsystem == "no failure":
        return "operations"
    return f"{incident.subsystem.upper()} " if number % 23 == 0 else incident.subsystem


def _code(number: int, incident: Incident) -> str:
    return _UNKNOWN_CODE if incident.code == "W30" and number % 11 == 0 else incident.code


def _asset(number: int, incident: Incident) -> str:
    return "0" if incident.subsystem == "wagons" and number % 97 == 0 else incident.asset


def _workbook(incidents: _Numbered) -> bytes:
    """A sheet a year behind a sheet of notes, with date and time in two columns."""
    content = io.BytesIO()
    with Workbook(content, {"in_memory": True, "default_date_format": "d mmm yyyy"}) as workbook:
        workbook.set_properties({"title": _LABEL, "created": END})
        workbook.add_worksheet("Read me").write_string(0, 0, _LABEL)
        for year in range(START.year, _NEW_SYSTEM.year):
            sheet = workbook.add_worksheet(str(year))
            sheet.set_column(0, 7, 16)
            header = ["Report no", "Date", "Time", "System", "Unit", "Code", "Delay (min)"]
            rows: list[list[Any]] = [[*header, "Repair time (h)"]]
            rows += [_sheet_row(*entry) for entry in incidents if entry[1].at.year == year]
            for index, row in enumerate(rows):
                sheet.write_row(index, 0, row)
    return content.getvalue()


def _sheet_row(number: int, incident: Incident) -> list[Any]:
    return [
        _record_id(number),
        incident.at.date(),
        f"{incident.at:%H:%M}",
        _subsystem(number, incident),
        _asset(number, incident),
        _code(number, incident),
        incident.delay_minutes,
        round(incident.repair_minutes / 60, 2),
    ]


def _csv(incidents: _Numbered) -> bytes:
    """Other headers, semicolons, day-first dates, decimal commas, a title, a total and slips."""
    rows = [_csv_row(*entry) for entry in incidents]
    slips = [
        row for row, (_, incident) in zip(rows, incidents, strict=True) if incident.code == "W10"
    ]
    slips[40][1] = "31/02/2023 08:15"
    slips[90][1] = "14/03/2203 17:40"
    slips[140][5] = "-12"
    header = ["Report no", "Failed at", "System", "Unit", "Code", "Delay (min)", "Repair time (h)"]
    total = ["Total", "", "", "", "", str(sum(incident.delay_minutes for _, incident in incidents))]
    return _csv_bytes([[_LABEL], [], header, *rows, [], total], ";", "utf-8-sig")


def _csv_row(number: int, incident: Incident) -> list[str]:
    return [
        _record_id(number),
        f"{incident.at:%d/%m/%Y %H:%M}",
        _subsystem(number, incident),
        _asset(number, incident),
        _code(number, incident),
        str(incident.delay_minutes),
        f"{incident.repair_minutes / 60:.2f}".replace(".", ","),
    ]


def _register() -> bytes:
    rows = [
        [asset, subsystem, *(f"{day:%Y-%m-%d}" if day else "" for day in service_dates(asset))]
        for subsystem, assets in ASSETS.items()
        for asset in assets
    ]
    return _csv_bytes([["asset", "subsystem", "in_service_at", "retired_at"], *rows], ",", "utf-8")


def _csv_bytes(rows: list[list[str]], separator: str, encoding: str) -> bytes:
    text = io.StringIO()
    csv.writer(text, delimiter=separator).writerows(rows)
    return text.getvalue().encode(encoding)
