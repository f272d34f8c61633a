"""What `railrel solve` prints for a reader."""

from collections.abc import Iterable, Sequence

from railrel.cli.solve_json import Object
from railrel.cli.terminal import Cell, print_paragraph, print_table
from railrel.systems.descriptions import one_unit, rate_names, span
from railrel.wording import counted

NO_EVENTS = "(none: it holds when no event occurs)"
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
    print_paragraph(f"{solution['model']}{mission}")
    for top in solution["top_events"]:
        _print_paragraphs([": ".join(filter(None, (top["name"], top["description"])))])
        _print_figures(top, unit)
        _print_cut_sets(top)
        _print_records(top.get("importances", []), _IMPORTANCE_HEADS, limit)
        _print_sweep(top)
        _print_curves(top)
        _print_paragraphs(top["notes"], "  ")
    _print_paragraphs([*solution["assumptions"], *solution["notes"]])


def _print_figures(top: Object, unit: str) -> None:
    no_repair = ", if nothing is repaired" if top["measure"] == "unavailability" else ""
    rate, frequency = rate_names(top["measure"])
    labels = {
        "probability": top["measure"],
        "mean_unavailability": "mean unavailability",
        "availability": "availability",
        "failure_rate": f"failures per {one_unit(unit)} {rate}",
        "reliability": f"reliability{no_repair}",
        "mttf": f"MTTF in {unit.replace('_', ' ')}{no_repair}",
        "failure_frequency": frequency,
    }
    if top["measure"] == "probability":
        labels = {"probability": "probability"}
    suffixes = ("", "_independent") if top["has_dependence"] else ("",)
    rows = [
        (label, *(top[key + suffix] for suffix in suffixes))
        for key, label in labels.items()
        if top[f"{key}_independent"] is not None
    ]
    _print_rows(("", "with dependence", "independent") if top["has_dependence"] else (), rows)


def _print_cut_sets(top: Object) -> None:
    count = top["cut_set_count"]
    if count is None:
        return
    orders = ", ".join(f"{n:,} of order {k}" for k, n in top["cut_set_counts_by_order"].items())
    summary = counted(count, "minimal cut set") + (f": {orders}" if count else "")
    _print_paragraphs([summary], "  ")
    records = [
        {**item, "events": ", ".join(item["events"]) or NO_EVENTS} for item in top["cut_sets"]
    ]
    heads = {"probability": "probability", "importance": "importance", "events": "cut set"}
    _print_records(records, heads)
    if top["critical_path"]:
        _print_paragraphs([f"Critical path: {', '.join(top['critical_path'])}"], "  ")


def _print_sweep(top: Object) -> None:
    points = top.get("beta_sweep", [])
    has_life = top["measure"] == "unreliability" and top["reliability"] is not None
    figure, label = ("reliability", "reliability") if has_life else ("probability", top["measure"])
    for group in dict.fromkeys(point["dependence"] for point in points):
        rows = [
            (point["beta"], point[figure], "as stated" if point["is_stated"] else "")
            for point in points
            if point["dependence"] == group
        ]
        _print_rows((f"beta of {group}", label, ""), rows)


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
    _print_rows([heads[key] for key in keys], rows)
    if len(rows) < len(records):
        print(f"  and {len(records) - len(rows):,} more with --json or a higher --limit")


def _print_rows(heads: Sequence[str], rows: Sequence[Sequence[Cell]]) -> None:
    if rows:
        print()
        print_table(heads, rows)


def _print_paragraphs(texts: Iterable[str], indent: str = "") -> None:
    for text in texts:
        print()
        print_paragraph(text, indent)
