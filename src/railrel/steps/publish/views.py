"""Views for the questions that analysts ask first."""

from railrel.steps.stage import Run, Stage

_VIEWS = {
    "current_reliability": ("reliability_parameters", "change_points"),
    "subsystem_overview": (
        "current_reliability",
        "reliability_parameters",
        "groups",
        "availability",
        "forecasts",
        "service_reliability",
    ),
    "getting_worse": ("reliability_parameters", "current_reliability"),
    "monthly_failures": ("failures", "groups"),
}


def _build(run: Run) -> None:
    for view in _VIEWS:
        run.warehouse.build(view)


STAGE = Stage("views", "results", _VIEWS, _build)
