"""The events that the Dagster UI is made from."""

import time
from pathlib import Path

import dagster as dg
import duckdb
import pytest

from railrel.operations.execution import run_step
from railrel.operations.liveness import showing_life
from railrel.pipelines import cut_off_runs, project_definitions
from railrel.pipelines.event_log import event_log_kept_open
from railrel.steps.catalogue import STEPS
from tests.operations.steps import run_steps
from tests.small_project import ask, published_bytes, write_export, write_project

QUIET = {"loggers": {"console": {"config": {"log_level": "CRITICAL"}}}}
BAD_ROWS = "failed_at,asset,subsystem\n" + "never,car 1,doors\n" * 30


@pytest.fixture
def instance():
    with dg.DagsterInstance.ephemeral() as instance:
        yield instance


def materialize(project, instance, selection=None, **options):
    """The project's own job, or a host's job of some of its assets."""
    definitions, name = project_definitions(project), "railrel_pipeline"
    if selection is not None:
        job = dg.define_asset_job(name := "hosts", selection)
        definitions = dg.Definitions.merge(definitions, dg.Definitions(jobs=[job]))
    job = definitions.resolve_job_def(name)
    return job.execute_in_process(QUIET, instance=instance, raise_on_error=False, **options)


def steps_of(result):
    return {event.step_key for event in result.get_step_success_events()}


def failed_checks(result):
    checks = result.get_asset_check_evaluations()
    return [check for check in checks if not check.passed and check.severity.name == "ERROR"]


def latest(instance, asset):
    return instance.get_latest_materialization_event(dg.AssetKey(asset)).asset_materialization


def test_a_hosts_job_materializes_one_step_alone(project, instance):
    before = published_bytes(project)
    write_project(project, "mission_times: 7")
    result = materialize(project, instance, dg.AssetSelection.assets("system_reliability"))
    assert steps_of(result) == {"railrel_systems"}
    assert published_bytes(project) == before
    shown = latest(instance, "system_reliability")
    assert shown.metadata["reused"].value is False
    assert shown.metadata["published"].value.startswith("Not yet")
    sibling = latest(instance, "system_importance")
    assert sibling.tags["dagster/data_version"] == shown.tags["dagster/data_version"]

    result = materialize(project, instance, dg.AssetSelection.groups("published"))
    assert steps_of(result) == {"railrel_publish"}
    assert ask(project, "select mission_time from systems") == [(7,)]
    now = latest(instance, "system_reliability")
    assert now.metadata["published"].value == "Yes"
    assert now.metadata["preview"].records
    assert now.tags["dagster/data_version"] == shown.tags["dagster/data_version"]


def test_a_run_that_fails_late_shows_no_new_figure(project, instance):
    write_export(project, 2023)
    write_project(project, "targets: [{subsystem: dors, max_failure_rate: 1}]")
    result = materialize(project, instance)
    assert steps_of(result) == {f"railrel_{name}" for name in STEPS} - {"railrel_publish"}
    assert set(latest(instance, "reliability_parameters").metadata) == {
        *("published", "reused", "dagster/row_count")
    }
    assert not instance.get_latest_materialization_event(dg.AssetKey("reliability_database"))
    (check,) = failed_checks(result)
    assert "Did you mean 'doors'?" in check.description
    newest = latest(instance, "failures").metadata["preview"].records[0].data["failed_at"]
    assert newest.startswith("2023-12")


@pytest.mark.parametrize(
    ("content", "check_key", "cause"),
    [
        ("colour,shape\nred,round\n", ("source_files", "inputs_accepted"), "column"),
        (BAD_ROWS, ("quarantine", "few_bad_rows"), "never"),
    ],
    ids=["bad file", "too many bad rows"],
)
@pytest.mark.parametrize("selection", [None, dg.AssetSelection.all()], ids=["job", "all assets"])
def test_a_bad_export_fails_one_check(project, instance, content, check_key, cause, selection):
    write_export(project, 2023).write_text(content)
    (project / "project.yaml").write_text("sources: [exports/2022.csv, exports/2023.csv]")
    result = materialize(project, instance, selection)
    assert not result.success
    (check,) = failed_checks(result)
    assert (check.asset_key.path[-1], check.check_name) == check_key
    assert "2023.csv" in check.description
    assert cause in check.description
    assert "project.yaml" in check.metadata["what to do"].value
    # A check that is planned and not evaluated is what the UI calls "Execution failed".
    planned = instance.all_logs(result.run_id, dg.DagsterEventType.ASSET_CHECK_EVALUATION_PLANNED)
    evaluated = {each.asset_check_key for each in result.get_asset_check_evaluations()}
    assert {e.dagster_event.event_specific_data.asset_check_key for e in planned} <= evaluated


def test_to_execute_a_check_makes_it_anew_and_never_publishes(project, instance):
    before = published_bytes(project)
    (project / "project.yaml").write_text("sources: [exports/2022.csv, exports/2023.csv]")
    checks = dg.AssetSelection.checks_for_assets("source_files", "runs")
    assert len(failed_checks(materialize(project, instance, checks))) == 1
    write_export(project, 2023)
    result = materialize(project, instance, checks)
    assert (result.success, failed_checks(result)) == (True, [])
    assert published_bytes(project) == before


def test_a_tag_forces_a_run_which_is_recorded_from_its_start(project, instance):
    result = materialize(project, instance, tags={"railrel/force": "true"})
    assert latest(instance, "failures").metadata["reused"].value is False
    ((started,),) = ask(project, "select epoch(started_at) from runs where run_number = 2")
    record = instance.get_run_record_by_id(result.run_id)
    assert started == pytest.approx(record.start_time, abs=0.001, rel=0)


def test_a_slow_run_does_not_publish_settings_that_have_been_replaced(
    project, instance, monkeypatch
):
    def overtaken(step, *arguments, **options):
        outcome = run_step(step, *arguments, **options)
        if step.name == "observations":
            (project / "project.yaml").write_text("sources: exports\nconfidence: 0.99")
            run_steps(project)
        return outcome

    monkeypatch.setattr("railrel.pipelines.running.run_step", overtaken)
    (project / "project.yaml").write_text("sources: exports\nconfidence: 0.9")
    assert materialize(project, instance).success
    assert ask(project, "select distinct confidence from reliability_parameters") == [(0.99,)]


def test_the_quarantine_of_a_refused_run_can_be_queried_until_one_succeeds(project, instance):
    export = write_export(project, 2023)
    export.write_text(BAD_ROWS)
    (check,) = failed_checks(materialize(project, instance))
    refused = project / "out" / "refused.duckdb"
    assert str(refused) in check.metadata["what to do"].value
    with duckdb.connect(refused, read_only=True) as kept:
        rows = kept.execute("select source_file, count(*) from quarantine group by all").fetchall()
    assert rows == [("exports/2023.csv", 30)]
    export.unlink()
    result = materialize(project, instance)
    assert (result.success, failed_checks(result), refused.exists()) == (True, [], False)


@pytest.mark.parametrize("text", [b"sources: [", b"sources: exports\nsead: 1", b"\xff\x00", None])
def test_a_mistake_in_the_project_file_fails_runs_and_not_the_location(project, instance, text):
    file = project / "project.yaml"
    file.write_bytes(text) if text else file.unlink()
    dg.Definitions.validate_loadable(project_definitions(project))
    (check,) = failed_checks(materialize(project, instance))
    assert "project.yaml" in check.description


def test_the_schedule_outlives_a_mistake(project, instance):
    write_project(project, 'schedule: "0 5 * * *"')
    assert materialize(project, instance).success
    (project / "project.yaml").write_text("sources: [")
    assert [each.cron_schedule for each in project_definitions(project).schedules] == ["0 5 * * *"]


def test_every_asset_has_a_code_version_a_freshness_policy_and_links_to_its_code(project):
    write_project(project, "stale_after_days: 2")
    specs = project_definitions(project).resolve_all_asset_specs()
    made = [spec for spec in specs if spec.group_name != "inputs"]
    assert len({spec.code_version for spec in made}) == len(STEPS)
    for spec in made:
        assert spec.freshness_policy.fail_window.days == 2
        links = spec.metadata["dagster/code_references"].code_references
        assert links
        assert all(Path(link.file_path).is_file() for link in links)


def test_a_run_is_closed_only_when_it_has_long_shown_no_life(project, instance, monkeypatch):
    job, out = project_definitions(project).resolve_job_def("railrel_pipeline"), project / "out"
    living, silent = (
        instance.create_run_for_job(job, status=dg.DagsterRunStatus.STARTED) for _ in range(2)
    )

    def closed(job_name):
        cut_off_runs.close_cut_off_runs(instance, out, job_name)
        return [instance.get_run_by_id(run.run_id).is_finished for run in (living, silent)]

    with showing_life(out, living.run_id):
        assert closed(job.name) == [False, False]
        later = time.time() + 3600
        monkeypatch.setattr(time, "time", lambda: later)
        assert closed("a_hosts_own_job") == [False, False]
        assert closed(job.name) == [False, True]


def test_the_private_hook_into_dagsters_event_log_still_exists(tmp_path):
    """Without it runs are right but seconds slower, so nothing else would tell."""
    (tmp_path / "dagster.yaml").write_text("telemetry: {enabled: false}")
    with dg.DagsterInstance.from_config(str(tmp_path)) as instance:
        storage = instance.event_log_storage
        with event_log_kept_open(instance):
            connect, shards = vars(storage)["_connect"], []
            storage._connect = lambda shard: shards.append(shard) or connect(shard)
            instance.report_runless_asset_event(dg.AssetMaterialization("table"))
        assert shards
        assert latest(instance, "table")
