"""A model drawn from its top event down, on as many sheets as it takes."""

from railrel.report.drawing.block_diagram import draw_block_diagram
from railrel.report.drawing.fault_tree import draw_fault_tree
from railrel.report.drawing.structure import Branch, Structure
from railrel.report.drawing.svg import Plot
from railrel.report.labels import label


def draw_sheets(structure: Structure, top: str) -> list[Plot]:
    structure.sheet_of(Branch(top))
    plots = []
    # The list grows as each sheet refers to others.
    for number, branch in enumerate(structure.sheets, 1):
        is_diagram = structure.is_arrangement(branch.name)
        drawing = (draw_block_diagram if is_diagram else draw_fault_tree)(structure, branch, number)
        title = f"{'Block diagram' if is_diagram else 'Fault tree'} of {label(branch.name)}"
        plots.append(Plot(f"{title}, continued" if branch.skipped else title, drawing))
    return plots
