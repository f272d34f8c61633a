"""Steps run one after another, without Dagster."""

from uuid import uuid4

from railrel.operations.execution import run_step
from railrel.project.settings import load_project
from railrel.steps.catalogue import STEPS

MODEL = """
name: line
mission_time: 100
blocks:
  doors: {{fitted: doors}}
  east: {{rate: 0.001}}
  west: {{rate: 0.001}}
diagram:
  line: {{series: [doors, tracks]}}
  tracks: {{parallel: [east, west]}}
dependence:
  both: {{beta_factor: [east, west], beta: {beta}}}
"""
ALTERNATIVES = """subsystem,alternative,mtbf,cost,delay
doors,old,500,1,9
doors,new,{mtbf},5,2
"""


def run_steps(folder, *names, force=False):
    """The names of those that did their work. All steps by default."""
    project, run_id = load_project(folder), str(uuid4())
    outcomes = [run_step(STEPS[name], project, run_id, force=force) for name in names or STEPS]
    return [outcome.step.name for outcome in outcomes if not outcome.is_reused]


def write_side_files(folder, beta=0.1, mtbf=900):
    (folder / "line.yaml").write_text(MODEL.format(beta=beta))
    (folder / "alternatives.csv").write_text(ALTERNATIVES.format(mtbf=mtbf))
