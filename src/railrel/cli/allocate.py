"""`railrel allocate`."""

import re
import sys
from contextlib import redirect_stdout
from pathlib import Path
from typing import TYPE_CHECKING, Any, get_args

import click
from click import Choice, option

from railrel.cli.terminal import print_paragraph
from railrel.errors import InputError
from railrel.planning.problem import DEFAULT_TIME_LIMIT_SECONDS, Objective, Rules

if TYPE_CHECKING:
    from railrel.project.planning import PlanningSettings

Number = float | None
Pairs = tuple[str, ...]

# The settings whose option is not their own name with dashes.
_OPTIONS = {
    "max_subsystem_failure_rates": "--cap",
    "operating_hours_per_year": "--operating-hours",
    "time_limit_seconds": "--time-limit",
    "weights": "--reliability-weight, --punctuality-weight",
    "sheets": "--sheet",
    "columns": "--column",
}


@click.command()
@click.argument("file", type=Path)
@option("--budget", type=float, help="The most that the plan may cost.")
@option(
    "--objective",
    type=Choice(get_args(Objective)),
    default="delay",
    help="What the plan is to be best in.",
)
@option("--json", "as_json", is_flag=True, help="Print one JSON object.")
@option("--sweep", is_flag=True, help="Add what other budgets buy.")
@option("--min-mtbf", type=float, help="The system's least MTBF, in hours.")
@option("--max-failure-rate", type=float, help="The same limit, per hour.")
@option("--cap", metavar="SUBSYSTEM=RATE", multiple=True, help="A subsystem's limit.")
@option("--max-delay", type=float, help="The most delay, in train hours a year.")
@option("--min-punctuality", type=float, help="Such as 0.97.")
@option("--operating-hours", type=float, help="Train hours run in a year.")
@option("--reliability-weight", default=1.0, help="In the combined objective.")
@option("--punctuality-weight", default=1.0, help="In the combined objective.")
@option(
    "--redundant",
    metavar="SUBSYSTEM[=K]",
    multiple=True,
    help="It needs only one, or K, of its components.",
)
@option(
    "--rules",
    type=Choice(get_args(Rules)),
    default="sound",
    help="How the rates of a group's members combine.",
)
@option("--years", type=float, help="The horizon of the life-cycle cost.")
@option("--discount-rate", type=float, help="A year's, such as 0.05.")
@option("--time-limit", type=float, default=DEFAULT_TIME_LIMIT_SECONDS, help="Seconds for a plan.")
@option("--column", metavar="ROLE=NAME", multiple=True, help="The column with a role.")
@option("--sheet", help="The sheet of a workbook.")
@option("--encoding", help="Such as cp1252 or cp1256.")
@option("--decimal-mark", help="point or comma.")
def command(
    file: Path,
    budget: Number,
    objective: Objective,
    as_json: bool,
    sweep: bool,
    min_mtbf: Number,
    max_failure_rate: Number,
    cap: Pairs,
    max_delay: Number,
    min_punctuality: Number,
    operating_hours: Number,
    reliability_weight: float,
    punctuality_weight: float,
    redundant: Pairs,
    rules: Rules,
    years: Number,
    discount_rate: Number,
    time_limit: float,
    column: Pairs,
    sheet: str | None,
    encoding: str | None,
    decimal_mark: str | None,
) -> None:
    """Choose one alternative per component within a budget.

    FILE is a table of subsystem, component, alternative, mtbf, cost and delay.
    """
    if budget is None and objective != "cost":
        raise click.BadParameter("needed, unless the objective is cost.", param_hint="--budget")
    if min_punctuality is not None and operating_hours is None:
        raise click.BadParameter("needs --operating-hours.", param_hint="--min-punctuality")
    allocation = {
        "alternatives": {
            "path": str(file),
            "columns": _pairs(column, "--column"),
            "sheets": sheet,
            "encoding": encoding,
            "decimal_mark": decimal_mark,
        },
        "budget": budget,
        "objective": objective,
        "min_mtbf": min_mtbf,
        "max_failure_rate": max_failure_rate,
        "max_subsystem_failure_rates": _pairs(cap, "--cap"),
        "max_delay": max_delay,
        "min_punctuality": min_punctuality,
        "weights": {"reliability": reliability_weight, "punctuality": punctuality_weight},
        "redundant": _pairs(redundant, "--redundant", default="1"),
        "rules": rules,
        "years": years,
        "discount_rate": discount_rate,
        "time_limit_seconds": time_limit,
    }
    service = {"operating_hours_per_year": operating_hours}
    _allocate(file, _settings({"allocation": allocation, "service": service}), as_json, sweep)


def _pairs(texts: Pairs, option: str, default: str | None = None) -> dict[str, str]:
    pairs = {}
    for text in texts:
        name, value = text.rsplit("=", 1) if "=" in text else (text, default)
        if value is None:
            raise click.BadParameter(f"'{text}' is not NAME=VALUE.", param_hint=option)
        pairs[name.strip()] = value.strip()
    return pairs


def _settings(given: dict[str, Any]) -> "PlanningSettings":
    from pydantic import ValidationError

    from railrel.project.planning import PlanningSettings
    from railrel.project.section import SettingError

    try:
        return PlanningSettings.model_validate(given)
    except ValidationError as error:
        mistake = error.errors()[0]
    setting = next(str(key) for key in mistake["loc"][1:] if key != "alternatives")
    raised = mistake.get("ctx", {}).get("error")
    message = f"{mistake['msg']}."
    if isinstance(raised, SettingError):
        message = f"{raised.cause}. {raised.remedy}"
    option = _OPTIONS.get(setting, f"--{setting.replace('_', '-')}")
    raise click.BadParameter(message, param_hint=option)


def _allocate(file: Path, settings: "PlanningSettings", as_json: bool, with_sweep: bool) -> None:
    from railrel.cli.allocate_output import print_json, print_tables
    from railrel.planning.allocation import allocate
    from railrel.planning.trade_offs import trade_offs
    from railrel.steps.planning.allocation.offers import read_offers
    from railrel.steps.planning.allocation.terms import cautions, problem_of

    assert settings.allocation
    hours = settings.service.operating_hours_per_year
    try:
        offers = read_offers(file, settings.allocation, _warn)
    except InputError as error:
        raise _with_options(error) from None
    alternatives = [offer.alternative() for offer in offers]
    problem = problem_of(alternatives, settings.allocation, hours, str(file))
    plan = allocate(problem)
    others = trade_offs(problem) if with_sweep else None
    (print_json if as_json else print_tables)(problem, plan, hours, others)
    for caution in cautions(problem, plan, hours):
        _warn(caution)


def _with_options(error: InputError) -> InputError:
    """The readers' remedies name a project file's settings, and this command has options."""
    if not re.search(r"project(\.yaml| file)", error.remedy):
        return error
    options = "Here such settings are options: --decimal-mark, --encoding, --sheet, --column."
    return InputError(error.place, error.cause, f"{error.remedy} {options}")


def _warn(text: str) -> None:
    with redirect_stdout(sys.stderr):
        print_paragraph(f"railrel: {text}", hanging="  ")
