"""The sensor and the schedule, and loading a project into another Dagster deployment."""

from types import SimpleNamespace

import dagster as dg
import pytest

from railrel.pipelines import automation, project_definitions
from tests.pipeline_runs import railrel
from tests.processes import die_during_run
from tests.small_project import ask, write_export, write_project

STARTED = dg.DagsterRunStatus.STARTED


class Sensor:
    def __init__(self, project, monkeypatch):
        self.instance = dg.DagsterInstance.ephemeral()
        self.definitions = project_definitions(project)
        self.cursor = None
        self.now = 0
        monkeypatch.setattr(automation, "time", SimpleNamespace(time=lambda: self.now))

    def starts_a_run(self, after_seconds):
        self.now += after_seconds
        context = dg.build_sensor_context(self.instance, self.cursor, definitions=self.definitions)
        tick = self.definitions.sensors[0].evaluate_tick(context)
        self.cursor = tick.cursor
        self.requests = tick.run_requests
        return bool(tick.run_requests)


@pytest.fixture
def sensor(project, monkeypatch):
    sensor = Sensor(project, monkeypatch)
    sensor.starts_a_run(0)
    sensor.starts_a_run(60)
    return sensor


def test_the_sensor_waits_until_an_export_has_stopped_growing(project, sensor):
    for rows in (10, 20, 30):
        write_export(project, 2023, rows)
        assert not sensor.starts_a_run(60)
    assert not sensor.starts_a_run(10)
    assert sensor.starts_a_run(25)
    assert not sensor.starts_a_run(60)


@pytest.mark.parametrize(
    "change",
    [
        lambda project: write_export(project, 2022, seed=5),
        lambda project: (project / "exports" / "2022.csv").unlink(),
        lambda project: (project / "project.yaml").write_text("sources: exports\nseed: 2"),
        lambda project: (project / "project.yaml").write_text("sources: ["),
    ],
    ids=["changed export", "removed export", "changed setting", "mistake"],
)
def test_the_sensor_notices_a_change(project, sensor, change):
    assert not sensor.starts_a_run(60)
    change(project)
    assert [sensor.starts_a_run(60) for _ in range(3)] == [False, True, False]


def test_the_sensor_does_not_repeat_a_run_from_the_command_line(project, sensor):
    write_export(project, 2023)
    assert railrel("run", project) == 0
    assert not any(sensor.starts_a_run(60) for _ in range(3))


def test_a_run_that_was_cut_off_is_closed_and_tried_again_but_not_for_ever(project, sensor):
    job = sensor.definitions.resolve_job_def("railrel_pipeline")
    write_export(project, 2023)
    sensor.starts_a_run(60)
    keys = []
    while sensor.starts_a_run(60):
        (request,) = sensor.requests
        keys.append(request.run_key)
        run = sensor.instance.create_run_for_job(job, status=STARTED, tags=request.tags)
        assert not sensor.starts_a_run(60)
        die_during_run(project / "out", run.run_id)
    assert len(set(keys)) == 3
    assert [run.status.name for run in sensor.instance.get_runs()] == ["FAILURE"] * 3


def test_a_refused_run_is_not_tried_again(project, sensor):
    (project / "project.yaml").write_text("sources: [")
    assert [sensor.starts_a_run(60) for _ in range(2)] == [False, True]
    job = sensor.definitions.resolve_job_def("railrel_pipeline")
    tags = sensor.requests[0].tags
    assert not job.execute_in_process(
        instance=sensor.instance, tags=tags, raise_on_error=False
    ).success
    assert not sensor.starts_a_run(60)
    write_project(project)
    assert [sensor.starts_a_run(60) for _ in range(2)] == [False, True]


def test_the_schedule_comes_from_the_project_file(project):
    assert not project_definitions(project).schedules
    write_project(project, 'schedule: "0 5 * * *"\ntime_zone: Asia/Tehran')
    (schedule,) = project_definitions(project).schedules
    assert (schedule.cron_schedule, schedule.execution_timezone) == ("0 5 * * *", "Asia/Tehran")


def test_a_bad_schedule_is_refused(project, capsys):
    write_project(project, "schedule: daily at five")
    assert railrel("run", project) == 1
    assert "line 3 (schedule): 'daily at five' is not a cron line" in capsys.readouterr().err


def test_two_projects_join_an_existing_deployment(project, tmp_path):
    @dg.asset(deps=[dg.AssetKey(["north", "reliability_database"])])
    def dashboard():
        pass

    other = write_project(tmp_path / "south")
    definitions = dg.Definitions.merge(
        dg.Definitions(assets=[dashboard]),
        project_definitions(project, prefix="north"),
        project_definitions(other, prefix="south"),
    )
    dg.Definitions.validate_loadable(definitions)
    result = definitions.resolve_job_def("south_pipeline").execute_in_process()
    assert ask(other, "select run_id from runs") == [(result.run_id,)]
    shown = {
        event.asset_key.path[-1]: event.materialization.metadata
        for event in result.get_asset_materialization_events()
    }
    assert shown["failures"]["dagster/row_count"].value == 40
    assert len(shown["failures"]["preview"].records) == 5
    ((now, mtbf),) = ask(
        other, "select current_mtbf, mtbf from subsystem_overview where subsystem = 'doors'"
    )
    assert shown["reliability_parameters"]["Current MTBF of doors (hours)"].value == now
    assert shown["reliability_parameters"]["MTBF of doors (hours)"].value == mtbf
