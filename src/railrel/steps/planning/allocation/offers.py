"""The table of alternatives, as a project and `railrel allocate` read it."""

from collections import Counter
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from railrel.errors import InputError
from railrel.ingest.side_tables import Role, read_table
from railrel.notation.labels import usual_spellings
from railrel.planning.life_cycle import life_cycle_cost
from railrel.planning.problem import Alternative
from railrel.project.planning import Allocation
from railrel.steps.planning.allocation.headings import (
    COST_PARTS,
    WANTED_UNITS,
    Unit,
    doubts_about,
    unit_of,
)
from railrel.wording import figure, group_name, some_of


def _yearly(*names: str) -> tuple[str, ...]:
    forms = ("{}", "annual_{}", "yearly_{}", "{}_per_year")
    return tuple(form.format(name) for name in names for form in forms)


_ROLES = {
    "subsystem": Role("label", ("sub_system", "system", "زیرسیستم"), is_required=True),
    "component": Role("label", ("part", "element", "equipment", "جزء", "قطعه")),
    "alternative": Role(
        "label", ("option", "alt", "choice", "variant", "آلترناتیو", "گزینه"), is_required=True
    ),
    "mtbf": Role("number", ("mtbf_hours", "mtbf_h", "mean_time_between_failures")),
    "cost": Role("number", ("lcc", "life_cycle_cost", "total_cost", "هزینه", "هزینه چرخه عمر")),
    "delay": Role(
        "number",
        (*_yearly("delay", "delay_hours", "delay_train_hours"), "delays", "تاخیر", "تأخیر"),
    ),
    "mttr": Role("number", ("mttr_hours", "mean_time_to_repair", "repair_time")),
    "investment": Role("number", ("investment_cost", "capex", "capital_cost", "purchase_price")),
    "operation": Role("number", _yearly("operation", "operation_cost", "operating_cost", "opex")),
    "maintenance": Role("number", _yearly("maintenance", "maintenance_cost")),
}
_NUMBERS = tuple(name for name, role in _ROLES.items() if role.kind == "number")
_SMALLEST_MTBF, _LARGEST_FIGURE = 1e-30, 1e30


@dataclass(frozen=True)
class Offer:
    """A row of the table. The fitted results may yet supply its MTBF and delay."""

    subsystem: str
    component: str | None
    name: str
    mtbf: float | None
    cost: float
    delay: float | None
    mttr: float | None
    place: str
    mtbf_unit: str | None = None
    """As its column names it: hours, into which any time is converted, or a unit of use."""

    def alternative(self) -> Alternative:
        if self.mtbf is None or self.delay is None:
            role = "mtbf" if self.mtbf is None else "delay"
            raise InputError(
                self.place,
                f"there is no {role}",
                f"Give it in a column named {role}. Only in a project can the log supply it.",
            )
        if self.mtbf_unit not in (None, "hours"):
            raise InputError(
                self.place,
                f"the mtbf is in {self.mtbf_unit}, and an allocation needs hours",
                "Convert it. In a project whose log counts in that unit, set `mtbf_of: asset`.",
            )
        figures = (1 / self.mtbf, self.cost, self.delay, self.mttr)
        return Alternative(self.subsystem, self.component, self.name, *figures, place=self.place)


def read_offers(path: Path, settings: Allocation, warn: Callable[[str], None]) -> list[Offer]:
    """`warn` is told what was converted, guessed, left unread or looks mistyped."""
    table = read_table(path, _ROLES, settings.alternatives, warn=warn, with_headings=True)
    rows = table.to_dicts()
    for role in ("subsystem", "component", "alternative"):
        usual = usual_spellings(Counter(row[role] for row in rows if row[role]))
        for row in rows:
            row[role] = usual.get(row[role], row[role])
    remarks = [remark for row in rows for remark in _convert(row, str(path))]
    for remark in dict.fromkeys(remarks):
        warn(remark)
    counts = Counter(group_name(row["subsystem"], row["component"]) for row in rows)
    if 1 in counts.values() and len(counts) > 1:
        warn(
            f"Only one alternative is listed for {some_of(n for n in counts if counts[n] == 1)}, "
            "so it is in every plan. If the name is a misspelling of another, correct it."
        )
    priced = {role for role in COST_PARTS if any(row[role] is not None for row in rows)}
    return [_offer(row, f"{path}, row {row['source_row']}", priced, settings) for row in rows]


def _convert(row: dict[str, Any], place: str) -> list[str]:
    """Brings the row to the allocation's units. Each sheet of a workbook may have its own."""
    headings = {role: row[f"{role}_heading"] for role in _NUMBERS if row[role] is not None}
    remarks = list(doubts_about(headings, row["unread_headings"]))
    units = {role: unit_of(role, heading, place) for role, heading in headings.items()}
    for role, unit in units.items():
        row[role] *= unit.factor
        if unit.factor != 1:
            remarks.append(
                f"The column '{headings[role]}' is multiplied by {figure(unit.factor, 6)} to give "
                f"{WANTED_UNITS[role]}. If its name misstates its unit, correct it."
            )
    row["mtbf_unit"] = units.get("mtbf", Unit()).name
    return remarks


def _offer(row: Mapping[str, Any], place: str, priced: set[str], settings: Allocation) -> Offer:
    for role in _NUMBERS:
        least = _SMALLEST_MTBF if role == "mtbf" else 0
        if row[role] is not None and not least <= row[role] <= _LARGEST_FIGURE:
            sign = "above 0" if role == "mtbf" else "of 0 or more"
            remedy = f"Give a number {sign}, up to {_LARGEST_FIGURE:g}."
            raise InputError(place, f"the {role} is {row[role]:g}", remedy)
    cost = _computed_cost(row, place, priced, settings) if row["cost"] is None else row["cost"]
    names = (row["subsystem"], row["component"], row["alternative"])
    return Offer(*names, row["mtbf"], cost, row["delay"], row["mttr"], place, row["mtbf_unit"])


def _computed_cost(
    row: Mapping[str, Any], place: str, priced: set[str], settings: Allocation
) -> float:
    """`priced` are the parts that the table has. An empty cell among them is not taken for 0."""
    missing = [role for role in COST_PARTS if role in priced and row[role] is None]
    if len(missing) == len(priced):
        raise InputError(
            place,
            "there is no cost",
            "Give it in a column named cost, or as investment, operation and maintenance.",
        )
    if missing:
        raise InputError(place, f"the cost of {missing[0]} is empty", "Write 0 if there is none.")
    investment, operation, maintenance = (row[role] or 0.0 for role in COST_PARTS)
    if not operation + maintenance:
        return investment
    if settings.years is None or settings.discount_rate is None:
        raise InputError(
            place,
            "yearly costs need a horizon and a discount rate",
            "Set `years` and `discount_rate` under `allocation`, or --years and --discount-rate.",
        )
    yearly = operation + maintenance
    return life_cycle_cost(investment, yearly, settings.years, settings.discount_rate)
