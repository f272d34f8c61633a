"""A model's nodes and links, and the numbered sheets over which its drawing is spread."""

from dataclasses import dataclass, field

from railrel.report.formats import number
from railrel.report.tables import Row

ARRANGEMENTS = ("series", "parallel", "k_out_of_n", "network")

_MOST_SHEETS = 16
_MOST_SHEETS_FOR_CRITICAL_PATH = 22


@dataclass(frozen=True)
class Branch:
    """A node with its inputs from `skipped` on: a long list continues on another sheet."""

    name: str
    skipped: int = 0


@dataclass
class Structure:
    nodes: dict[str, Row]
    links: dict[str, list[Row]]
    sheets: list[Branch] = field(default_factory=list)
    """What each sheet starts from. Drawing one sheet may add others."""
    is_cut_short: bool = False
    _drawn_on: dict[Branch, int] = field(default_factory=dict)

    def inputs(self, branch: Branch) -> list[str]:
        return [link["input"] for link in self.links.get(branch.name, [])[branch.skipped :]]

    def below(self, top: str) -> set[str]:
        """The node and all that it depends on."""
        found, waiting = {top}, [top]
        while waiting:
            new = set(self.inputs(Branch(waiting.pop()))) - found
            found |= new
            waiting += new
        return found

    def is_arrangement(self, name: str) -> bool:
        return self.nodes[name]["kind"] in ARRANGEMENTS

    def is_drawn(self, branch: Branch) -> bool:
        return branch in self._drawn_on

    def mark_drawn(self, branch: Branch, sheet: int) -> None:
        self._drawn_on.setdefault(branch, sheet)

    def sheet_of(self, branch: Branch) -> int | None:
        """The sheet that shows the branch, which is a new one if need be and room allows."""
        is_critical = self.nodes[branch.name]["is_on_critical_path"]
        room = _MOST_SHEETS_FOR_CRITICAL_PATH if is_critical else _MOST_SHEETS
        if not self.is_drawn(branch) and len(self.sheets) < room:
            self.sheets.append(branch)
            self.mark_drawn(branch, len(self.sheets))
        self.is_cut_short |= not self.is_drawn(branch)
        return self._drawn_on.get(branch)

    def reference(self, branch: Branch) -> str:
        sheet = self.sheet_of(branch)
        return f"see sheet {sheet}" if sheet else "not drawn"

    def tooltip(self, name: str) -> str:
        node = self.nodes[name]
        return ": ".join(filter(None, (name, node["description"], node["law"])))

    def box_style(self, name: str) -> str:
        return "box critical" if self.nodes[name]["is_on_critical_path"] else "box"

    def figure(self, name: str, measure: str) -> str:
        """The node's `reliability` or `probability` with its initial, or nothing."""
        value = self.nodes[name][measure]
        digits = 4 if measure == "reliability" else 3
        return "" if value is None else f"{measure[0].upper()} = {number(value, digits)}"
