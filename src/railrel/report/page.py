"""The page: the sections' rows and plots, put through the templates."""

from functools import cache
from pathlib import Path
from typing import Any

import jinja2
from markupsafe import Markup

from railrel.project.settings import Project
from railrel.report import formats, labels, vocabulary
from railrel.report.sections import headlines
from railrel.report.sections.allocation import load_allocation
from railrel.report.sections.groups import load_groups
from railrel.report.sections.quality import OUTCOMES, load_quality
from railrel.report.sections.risk import load_risk
from railrel.report.sections.service import load_service
from railrel.report.sections.systems import load_systems
from railrel.report.styles import stylesheet
from railrel.report.tables import one_row
from railrel.warehouse.database import Warehouse, read_sql
from railrel.wording import changed_since, counted, some_of

_FUNCTIONS = (
    formats.bounds,
    formats.bounds_on,
    formats.change,
    formats.day,
    formats.duration,
    formats.horizon,
    formats.mean_time,
    formats.number,
    formats.one_unit,
    formats.p_value,
    formats.percent,
    formats.rough_percent,
    formats.within_data,
    formats.within_data_bounds,
    formats.words,
    headlines.common_cause_headline,
    headlines.observed_sentence,
    headlines.result_headline,
    headlines.scope_sentence,
    headlines.top_name,
    labels.as_bare_text,
    labels.group_label,
    labels.label,
    vocabulary.assets,
    vocabulary.decision_path,
    vocabulary.is_one_system,
    vocabulary.leads_with_reliability,
    vocabulary.mtbf_heading,
    vocabulary.objective,
    vocabulary.pattern,
    vocabulary.since,
    vocabulary.term,
    vocabulary.warns_of_fit,
    changed_since,
    counted,
    some_of,
    stylesheet,
)


def write_report(warehouse: Warehouse, project: Project, path: Path) -> None:
    """One HTML file with no script and nothing to fetch. Its figures come from the tables."""
    page = (
        _environment()
        .get_template("page.html.jinja")
        .render(
            name=project.name,
            as_of=project.as_of,
            description=project.settings.description,
            level=formats.percent(project.settings.confidence, 6),
            significance=project.settings.analysis.significance,
            totals=one_row(warehouse, read_sql("report_totals")),
            groups=load_groups(warehouse),
            systems=load_systems(warehouse),
            risk=load_risk(warehouse),
            service=load_service(warehouse),
            allocation=load_allocation(warehouse),
            quality=load_quality(warehouse),
        )
    )
    path.write_text(page, encoding="utf-8", newline="\n")


@cache
def _environment() -> jinja2.Environment:
    environment = jinja2.Environment(
        loader=jinja2.PackageLoader("railrel.report"),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        finalize=_shown,
        trim_blocks=True,
        lstrip_blocks=True,
        optimized=False,
    )
    functions = {function.__name__: function for function in _FUNCTIONS}
    environment.globals.update(functions, cells=_cells, OUTCOMES=OUTCOMES)
    environment.filters["label"] = labels.label
    return environment


def _shown(value: Any) -> Any:
    """Format any value that a template prints, so that none can mishandle NULL or right-to-left."""
    if isinstance(value, Markup | jinja2.Undefined):
        return value
    if isinstance(value, str):
        return labels.as_html(value)
    return formats.number(value)


def _cells(*values: Any) -> Markup:
    return Markup("").join(Markup("<td>{}</td>").format(_shown(value)) for value in values)
