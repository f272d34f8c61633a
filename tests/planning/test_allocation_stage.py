import pytest

from railrel.errors import InputError
from railrel.steps.planning.allocation import STAGE
from railrel.steps.runner import run_stages
from tests.planning.projects import notes_of, rows_by, run_project, with_settings
from tests.planning.test_allocate_command import EXAMPLE

HEAD = "subsystem,component,alternative,mtbf,cost,delay\n"
KEEP_DOORS = "Trains,Doors,Keep,,1,\n"
DOOR_DELAY = 44 / 26 / 60  # hours per failure


@pytest.fixture(scope="module")
def fitted(tmp_path_factory):
    return run_project(tmp_path_factory.mktemp("allocation"), "", "allocation_plans")


def allocated(fitted, table, keys, service=""):
    (fitted.project.folder / "options.csv").write_text(table, encoding="utf-8")
    run = with_settings(fitted, f"{service}allocation: {{alternatives: options.csv, {keys}}}\n")
    STAGE.build(run)
    return run


def test_without_an_allocation_the_tables_are_empty(fitted):
    STAGE.build(fitted)
    assert [fitted.warehouse.row_count(table) for table in STAGE.tables] == [0, 0, 0]


def test_the_example_in_a_project(fitted):
    service = "service: {operating_hours_per_year: 100000}\n"
    run = allocated(fitted, EXAMPLE.read_text(), "budget: 46, budgets: [40, 42, 46, 50]", service)
    run_stages([STAGE], run)
    query = run.warehouse.query
    chosen = query("select cost, delay, punctuality from allocation_plans where kind = 'chosen'")
    assert chosen.row(0) == pytest.approx((45.89, 2956, 0.97044))
    taken = query("select alternative from allocation_alternatives where is_chosen").to_series()
    assert "".join(taken) == "3232"
    sweep = query("from allocation_plans where kind = 'sweep' and objective = 'delay'")
    assert sweep["delay"].to_list() == [5627, 2956, 2896]
    assert sweep["delay_saved_per_cost"][2] == pytest.approx(60 / 2.56)
    front = query(
        "select plan_id, sum(offers.cost) - any_value(plans.cost) as difference "
        "from allocation_plans as plans join allocation_choices using (plan_id) "
        "join allocation_alternatives as offers using (subsystem, alternative) "
        "where kind = 'front' group by plan_id"
    )
    assert front["difference"].to_list() == pytest.approx([0] * 30)
    assert "no plan was found: 40." in notes_of(run)


@pytest.mark.parametrize(
    ("basis", "heading", "new_mtbf"),
    [
        ("asset", "mtbf", 365_000),
        ("asset", "MTBF (km)", 365_000),
        ("fleet", "mtbf", 1752),
        ("fleet", "MTBF (days)", 73),
    ],
)
def test_what_we_have_and_what_is_offered_meet_in_fleet_hours(fitted, basis, heading, new_mtbf):
    # Ten trains run 1,825,000 km a year. Their doors fail 14 times; the new ones would 5 times.
    table = f"{HEAD.replace('mtbf', heading)}{KEEP_DOORS}trains,doors,new,{new_mtbf},3,\n"
    run = allocated(fitted, table, f"budget: 3, budgets: 3, mtbf_of: {basis}")
    offers = rows_by(run, "alternative", "from allocation_alternatives")
    for name, failures in (("Keep", 14), ("new", 5)):
        assert offers[name]["mtbf"] == pytest.approx(8760 / failures)
        assert offers[name]["delay"] == pytest.approx(failures * DOOR_DELAY)
    assert offers["new"]["is_chosen"]


@pytest.mark.parametrize(("basis", "unit"), [("asset", "hours"), ("fleet", "km")])
def test_an_mtbf_in_a_unit_that_its_basis_rules_out_is_refused(fitted, basis, unit):
    table = f"{HEAD.replace('mtbf', f'mtbf ({unit})')}trains,doors,new,9,1,\n"
    with pytest.raises(InputError, match=f"row 2: the mtbf is in {unit}"):
        allocated(fitted, table, f"mtbf_of: {basis}")


def test_one_asset_in_hours_needs_no_word_on_its_mtbf(fitted):
    run = allocated(fitted, f"{HEAD}track,,keep what we have,,0,\n", "budget: 0")
    kept = run.warehouse.query("select mtbf, delay from allocation_plans where plan_id = 1")
    assert kept.row(0) == pytest.approx((8760, 3))


def test_a_name_that_the_log_lacks_is_not_scaled_in_silence(fitted):
    run = allocated(fitted, f"{HEAD}trains,door,new,9,1,1\n", "mtbf_of: asset")
    assert "The log has no trains / door" in notes_of(run)


@pytest.mark.parametrize(
    ("rows", "keys", "words"),
    [
        (KEEP_DOORS, "budget: 3", "can be read in two ways"),
        ("trains,door,keep,,1,\n", "mtbf_of: asset", "Did you mean 'trains / doors'?"),
        ("trains,doors,new,,1,5\n", "mtbf_of: asset", "row 2: there is no mtbf"),
        ("signals,,keep,,1,\n", "budget: 3", "no failure of signals has a recorded one"),
        ("track,,keep,,2,\n", "budget: 1", "The least budget that would do is 2."),
        ("track,,keep,,2,\n", "min_punctuality: 0.9", "needs the operating time"),
    ],
)
def test_refusals(fitted, rows, keys, words):
    with pytest.raises(InputError) as refusal:
        allocated(fitted, HEAD + rows, keys)
    assert words in str(refusal.value)
