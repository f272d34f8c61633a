"""What `railrel solve` prints for a reader."""

import textwrap
from collections.abc import Iterable, Sequence
from typing import Any

from railrel.cli.solve_json import Object
from railrel.systems.words import one_unit, span

_WIDTH = 100
_IMPORTANCE_HEADS = {
    "event": "event",
    "probability": "probability",
    "birnbaum": "Birnbaum",
    "criticality": "criticality",
    "fussell_vesely": "Fussell-Vesely",
    "risk_achievement_worth": "RAW",
    "risk_reduction_worth": "RRW",
}


def print_solution(solution: Object, limit: int) -> None:
    unit = solution["time_unit"]
    is_timed = any(top["measure"] != "probability" for top in solution["top_events"])
    mission = f", mission of {span(solution['mission_time'], unit)}" if is_timed else ""
    print(f"{solution['model']}{mission}")
    for top in solution["top_events"]:
        print(f"\n{top['name']}" + (f": {top['description']}" if top["description"] else ""))
        _print_figures(top, unit)
        _print_cut_sets(top)
        _print_records(top.get("importances", []), _IMPORTANCE_HEADS, limit)
        _print_sweep(top)
        _print_curves(top)
        _print_paragraphs(top["notes"], "  ")
    _print_paragraphs([*solution["assumptions"], *solution["notes"]], "")


def _print_figures(top: Object, unit: str) -> None:
    no_repair = ", if nothing is repaired" if top["measure"] == "unavailability" else ""
    labels = {
        "probability": top["measure"],
        "availability": "availability",
        "failure_frequency": f"failures per {one_unit(unit)}",
        "reliability": f"reliability{no_repair}",
        "mttf": f"MTTF in {unit.replace('_', ' ')}{no_repair}",
    }
    if top["measure"] == "probability":
        labels = {"probability": "probability"}
    suffixes = ("", "_independent") if top["has_dependence"] else ("",)
    rows = [
        (label, *(top[key + suffix] for suffix in suffixes))
        for key, label in labels.items()
        if top[f"{key}_independent"] is not None
    ]
    print_table(("", "with dependence", "independent") if top["has_dependence"] else (), rows)


def _print_cut_sets(top: Object) -> None:
    count = top["cut_set_count"]
    if count is None:
        return
    orders = ", ".join(f"{n:,} of order {k}" for k, n in top["cut_set_counts_by_order"].items())
    summary = f"{count:,} minimal cut set{'' if count == 1 else 's'}{': ' * bool(count)}{orders}"
    _print_paragraphs([summary], "  ")
    records = [
        {**item, "events": ", ".join(item["events"]) or "(none needed: it always holds)"}
        for item in top["cut_sets"]
    ]
    heads = {"probability": "probability", "importance": "importance", "events": "cut set"}
    _print_records(records, heads)
    if top["critical_path"]:
        _print_paragraphs([f"Critical path: {', '.join(top['critical_path'])}"], "  ")


def _print_sweep(top: Object) -> None:
    figure = "reliability" if top["measure"] == "unreliability" else "probability"
    label = "reliability" if figure == "reliability" else top["measure"]
    points = top.get("beta_sweep", [])
    for group in dict.fromkeys(point["dependence"] for point in points):
        rows = [
            (point["beta"], point[figure], "as stated" if point["is_stated"] else "")
            for point in points
            if point["dependence"] == group
        ]
        print_table((f"beta of {group}", label, ""), rows)


def _print_curves(top: Object) -> None:
    heads = {"time": "time", "probability": top["measure"]}
    if top["has_dependence"]:
        heads["probability_independent"] = "independent"
    if top["measure"] != "probability":
        is_repaired = top["measure"] == "unavailability"
        heads["reliability"] = "reliability, no repair" if is_repaired else "reliability"
    _print_records(top.get("curve", []), heads)
    simulated = {
        "time": "time",
        "availability": "simulated availability",
        "availability_lower": "from",
        "availability_upper": "to",
        "reliability_with_repair": "reliability with repair",
        "failures": "failures",
    }
    _print_records(top.get("simulation", []), simulated)


def _print_records(records: list[Object], heads: dict[str, str], limit: int | None = None) -> None:
    keys = [key for key in heads if any(record[key] is not None for record in records)]
    rows = [[record[key] for key in keys] for record in records[:limit]]
    print_table([heads[key] for key in keys], rows)
    if len(rows) < len(records):
        print(f"  and {len(records) - len(rows):,} more with --json or a higher --limit")


def print_table(heads: Sequence[str], rows: Sequence[Sequence[Any]]) -> None:
    if not rows:
        return
    lines = [[_cell(value) for value in row] for row in (heads, *rows) if row]
    widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
    print()
    for line in lines:
        padded = (cell.ljust(width) for cell, width in zip(line, widths, strict=True))
        print(f"  {'  '.join(padded)}".rstrip())


def _cell(value: Any) -> str:
    if value is None:
        return "-"
    if isinstance(value, str):
        return value
    text = f"{value:.6g}"
    # An availability of 0.9999997 must not be shown as 1.
    return f"{value:.12g}" if text == "1" and value < 1 else text


def _print_paragraphs(texts: Iterable[str], indent: str) -> None:
    for text in texts:
        print(f"\n{textwrap.fill(text, _WIDTH, initial_indent=indent, subsequent_indent=indent)}")
