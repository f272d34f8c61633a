"""A step runs again exactly when it must, and reuse never changes a result."""

import ast
import random
import shutil
from pathlib import Path

import duckdb
import pytest
import yaml

import railrel
from railrel.errors import InputError
from railrel.operations.inputs import code_files
from railrel.project.settings import Settings
from railrel.steps.catalogue import FITS, PUBLISH, STEPS, SYSTEMS
from railrel.steps.runner import stages_of, step_of
from railrel.steps.systems import common_cause
from tests.operations.steps import run_steps, write_side_files
from tests.pipeline_runs import new_run
from tests.small_project import ask, published_bytes, results, write_export

SETTINGS = {
    "name": "Small",
    "sources": "exports",
    "systems": "line.yaml",
    "system_analysis": {"uncertainty_draws": 100},
    "allocation": {"alternatives": "alternatives.csv", "budget": 3},
}
FROM_FITS = ["fits", "systems", "planning", "publish"]


def set_keys(folder, **changes):
    """None removes a key."""
    file = folder / "project.yaml"
    settings = (yaml.safe_load(file.read_text()) if file.exists() else SETTINGS) | changes
    file.write_text(yaml.safe_dump({k: v for k, v in settings.items() if v is not None}))


def set_budget(folder, budget):
    set_keys(folder, allocation=SETTINGS["allocation"] | {"budget": budget})


def put_comment_first(folder):
    file = folder / "project.yaml"
    file.write_text("# A comment\n" + file.read_text())


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    folder = tmp_path_factory.mktemp("steps")
    write_export(folder, 2022)
    write_side_files(folder)
    set_keys(folder)
    assert run_steps(folder) == list(STEPS)
    return folder


@pytest.fixture
def project(built, tmp_path):
    return shutil.copytree(built, tmp_path / "project")


def state(folder):
    return folder / "out" / ".railrel"


@pytest.mark.parametrize(
    ("edit", "expected"),
    [
        (put_comment_first, []),
        (lambda folder: write_export(folder, 2022), []),
        (lambda folder: shutil.rmtree(state(folder) / "cache"), ["ingest"]),
        (lambda folder: (state(folder) / "steps/fits.duckdb").write_text("damaged"), ["fits"]),
        (lambda folder: (folder / "out/report.html").unlink(), ["publish"]),
        (lambda folder: set_keys(folder, name="Other"), ["publish"]),
        (lambda folder: write_side_files(folder, beta=0.2), ["systems", "publish"]),
        (lambda folder: set_budget(folder, 6), ["planning", "publish"]),
        (lambda folder: set_keys(folder, confidence=0.9), FROM_FITS),
    ],
    ids=[
        "comment",
        "saved-again",
        "no-cache",
        "damaged",
        "no-report",
        "title",
        "beta",
        "budget",
        "confidence",
    ],
)
def test_only_the_steps_that_an_edit_concerns_run_again(project, edit, expected):
    edit(project)
    assert run_steps(project) == expected
    assert run_steps(project) == []


def test_an_edit_that_keeps_size_and_time_stamp_is_seen(project):
    model = project / "line.yaml"
    before = shutil.copy2(model, project.parent / "before")
    write_side_files(project, beta=0.2)
    shutil.copystat(before, model)
    assert run_steps(project, "systems") == ["systems"]


def test_new_code_runs_its_step_again(project, monkeypatch):
    from railrel.operations import execution, inputs, stores

    for module in (execution, stores):
        monkeypatch.setattr(
            module, "code_version", lambda s: inputs.code_version(s) + "new" * (s is SYSTEMS)
        )
    with pytest.raises(InputError, match="step systems, which are missing or which another"):
        run_steps(project, "publish")
    assert run_steps(project) == ["systems", "publish"]


EDITS = [
    lambda folder, r: write_export(folder, r.choice([2022, 2023]), seed=r.randrange(3)),
    lambda folder, r: (folder / "exports/2023.csv").unlink(missing_ok=True),
    lambda folder, r: write_side_files(folder, r.choice([0.1, 0.3]), r.choice([900, 400])),
    lambda folder, r: set_budget(folder, r.choice([3, 6])),
    lambda folder, r: set_keys(folder, confidence=r.choice([None, 0.8]), seed=r.choice([None, 2])),
    lambda folder, r: set_keys(folder, observation=r.choice([None, {"fleet_size": 9}])),
    lambda folder, r: set_keys(folder, mission_times=r.choice([None, [5]])),
    # No row has it, so a warning gives this key's line.
    lambda folder, r: set_keys(folder, exclude={"where": {"asset": "car 9"}}),
    lambda folder, r: put_comment_first(folder),
    # Refused by the fits, after the steps before them have stored their tables.
    lambda folder, r: set_keys(folder, analysis={"groups": [{"subsystem": "no", "model": "hpp"}]}),
]


@pytest.mark.parametrize("seed", range(3))
def test_an_incremental_run_equals_a_forced_one(project, tmp_path, seed):
    """Edits in random order, with single steps and refused runs in between."""
    chance = random.Random(seed)
    edits = chance.sample(EDITS, len(EDITS))
    for round_, some in enumerate((edits[:5], edits[5:8], edits[8:])):
        for edit in some:
            edit(project, chance)
            try:
                run_steps(project, *chance.sample(list(STEPS), 2))
            except InputError:
                continue
        set_keys(project, analysis=None)
        run_steps(project)
        forced = shutil.copytree(project, tmp_path / str(round_))
        assert run_steps(forced, force=True) == list(STEPS)
        assert results(project) == results(forced)
        for sql in ("from run_notes", "select inputs_hash from runs order by -run_number limit 1"):
            assert ask(project, sql) == ask(forced, sql)


def test_a_warning_follows_its_line_in_the_project_file(project):
    set_keys(project, exclude={"where": {"asset": "car 9"}})
    assert run_steps(project, "ingest") == ["ingest"]
    assert run_steps(project, "ingest") == []
    put_comment_first(project)
    assert run_steps(project, "ingest") == ["ingest"]


def test_a_step_alone_says_which_step_must_come_first(project):
    (state(project) / "steps/fits.duckdb").unlink()
    with pytest.raises(InputError, match="step systems: it reads the tables of the step fits"):
        run_steps(project, "systems")


@pytest.mark.parametrize(
    ("edit", "steps", "stale"),
    [
        (lambda folder: set_keys(folder, confidence=0.9), ["fits", "systems"], "planning"),
        (lambda folder: set_budget(folder, 6), ["systems"], "planning"),
        (lambda folder: write_side_files(folder, beta=0.2), ["fits"], "systems"),
        (
            lambda folder: write_export(folder, 2023) and set_budget(folder, 6),
            ["planning"],
            "ingest",
        ),
    ],
)
def test_stores_of_unlike_inputs_are_not_published(project, edit, steps, stale):
    before = published_bytes(project)
    edit(project)
    with pytest.raises(InputError, match=rf"changed since they ran: {stale}\."):
        run_steps(project, *steps, "publish")
    assert published_bytes(project) == before


def test_a_file_that_changes_under_a_step_is_warned_of_and_read_again(project, monkeypatch):
    studies = common_cause._studies
    write_side_files(project, beta=0.2)
    with monkeypatch.context() as patch:
        patch.setattr(
            common_cause, "_studies", lambda run: write_side_files(project, 0.3) or studies(run)
        )
        run_steps(project)
    warned = "select count(*) from run_notes where topic = 'inputs_changed'"
    assert ask(project, warned) == [(1,)]
    write_side_files(project, beta=0.2)
    assert run_steps(project) == ["systems", "publish"]
    assert ask(project, warned) == [(0,)]


def test_a_step_cannot_read_or_write_what_it_does_not_declare(project, monkeypatch):
    run = new_run(project)
    with run.confined_to(FITS), pytest.raises(AttributeError, match="does not declare"):
        _ = run.project.settings.allocation
    for sql in ("from service_ranking", "delete from failures"):
        monkeypatch.setattr(common_cause, "_studies", lambda run, q=sql: run.warehouse.execute(q))
        with pytest.raises(duckdb.Error, match=r"does not exist|read-only"):
            run_steps(project, "systems", force=True)


def test_the_assets_lineage_is_that_of_the_steps():
    for step in STEPS.values():
        sources = {t for stage in stages_of(step) for used in stage.tables.values() for t in used}
        read = {step_of(table).name for table in sources} - {step.name}
        assert read == set(step.upstream) or (step is PUBLISH and read < set(step.upstream))
        assert set(step.settings) <= set(Settings.model_fields)


def imported_files(start):
    """Every module of railrel that these files import, at once or in a function, and so on."""
    root, found, pending = Path(railrel.__file__).parent, set(), list(start)
    while pending:
        if (file := pending.pop()) in found:
            continue
        found.add(file)
        # It takes defaults from the packages, and those concern only the steps that use them.
        if file.parent.name == "project":
            continue
        for node in ast.walk(ast.parse(file.read_text(encoding="utf-8"))):
            if isinstance(node, ast.ImportFrom) and node.module.startswith("railrel"):
                module = root.joinpath(*node.module.split(".")[1:])
                paths = [module, *(module / alias.name for alias in node.names)]
                files = [
                    p for path in paths for p in (path.with_suffix(".py"), path / "__init__.py")
                ]
                pending += filter(Path.is_file, files)
    return found


@pytest.mark.parametrize("step", STEPS.values(), ids=STEPS)
def test_a_code_version_covers_all_that_its_step_imports(step):
    own = (Path(railrel.__file__).parent / "steps" / step.name).rglob("*.py")
    assert imported_files(own) - set(code_files(step)) == set()
