"""Each mistake that would give a wrong denominator stops the run, with its place and cause."""

import pytest

from tests.records.projects import note, outcomes, refusal, run_project

LOG = "failed_at,subsystem,asset,cause\n2024-01-01,doors,a,D1\n2024-01-05,doors,b,D2\n"
AGES = "asset,age (km),subsystem\na,10,doors\n"
REGISTER = {"asset_register": "side.csv"}
METERED = {"time_unit": "km", "meter_readings": "side.csv"}
READINGS = "asset,read_at,meter\n"


def beside_the_log(text):
    return {"log.csv": LOG, "side.csv": text}


def observed(**settings):
    return {"observation": settings}


def own(**settings):
    return {"subsystems": {"doors": settings}}


def mapped(*rules):
    return {"causes": {"map": [{"codes": code, "subsystem": name} for code, name in rules]}}


MISTAKES = {
    "observation.through): '2023-01-01' is not after": (
        LOG,
        {"observation": {"from": "2024-01-01", "through": "2023-01-01"}},
    ),
    "observation.through): no railway was observed": (LOG, observed(through="9999-12-31")),
    "Write the year first": (LOG, observed(through="01/02/2024")),
    "both a rate and meter readings": (LOG, observed(usage_per_day=1, **METERED)),
    "one system has no fleet size": (LOG, observed(as_one_system=True, fleet_size=2)),
    "the codes lead nowhere": (LOG, mapped(("D1", None))),
    "no code is mapped": (LOG, {"causes": {"unmapped": "keep"}}),
    "causes.map[2]): the code 'd1' is already mapped": (LOG, mapped(("D1", "x"), ("d1", "y"))),
    "no export has a cause code": ("failed_at\n2024-01-01\n", mapped(("D1", "x"))),
    "side.csv: gives no code a subsystem": (
        beside_the_log("code,text\nD1,stuck\n"),
        {"causes": {"table": "side.csv"}},
    ),
    "subsystems.dors): no accepted row has the subsystem 'dors'. Did you mean 'doors'?": (
        LOG,
        {"subsystems": {"dors": {"time_unit": "days"}}},
    ),
    "are one subsystem": (LOG, {"subsystems": {"doors": {}, "DOORS": {}}}),
    "doors.through): no time is left": (LOG, own(through="2023-01-01")),
    "`usage_per_day` needs a unit of use": (LOG, observed(usage_per_day=500)),
    "no more than 24 operating hours": (LOG, own(time_unit="operating_hours", usage_per_day=25)),
    "fleet_size): the fleet has 1 asset, and 2 of 'doors'": (LOG, observed(fleet_size=1)),
    "`fleet_size` is for a dated log": (AGES, observed(fleet_size=5)),
    "is in kilometres, and ages are not converted to miles": (AGES, own(time_unit="miles")),
    "log2.csv: gives the ages of 'doors' in miles, and log1.csv in km": (
        {"log1.csv": AGES, "log2.csv": "asset,age (miles),subsystem\nb,9,doors\n"},
        {},
    ),
    "layouts age_log and dated_log, which share no clock": (
        {"log1.csv": LOG, "log2.csv": AGES},
        {},
    ),
    "side.csv, row 2: a is retired before it enters service": (
        beside_the_log("asset,in_service_at,retired_at\na,2024-01-01,2023-01-01\n"),
        REGISTER,
    ),
    "side.csv, row 2: a has another usage_per_day": (
        beside_the_log("asset,usage_per_day\na,1\nA,2\n"),
        REGISTER,
    ),
    "side.csv: none of its assets without a subsystem (z) is in the log": (
        beside_the_log("asset,in_service_at\nz,2020-01-01\n"),
        REGISTER,
    ),
    "side.csv: has the subsystems doors, and the log names none": (
        {"log.csv": "failed_at,asset\n2024-01-01,a\n", "side.csv": "asset,subsystem\na,doors\n"},
        REGISTER,
    ),
    "the asset register already lists the assets of 'doors'": (
        beside_the_log("asset,subsystem\na,doors\n"),
        REGISTER | own(fleet_size=9),
    ),
    "no usage_per_day is known for these assets of 'doors': b": (
        beside_the_log("asset,usage_per_day\na,1\nb,\n"),
        REGISTER | observed(time_unit="km"),
    ),
    "a has a usage_per_day of 500, and a day no more than 24 hours": (
        beside_the_log("asset,usage_per_day\na,500\n"),
        REGISTER | observed(time_unit="operating_hours"),
    ),
    "the column 'Miles per day' is in miles, and `time_unit` is kilometres": (
        beside_the_log("asset,Miles per day\na,500\nb,400\n"),
        REGISTER | observed(time_unit="km"),
    ),
    "side.csv: the column 'Odometer (mi)' is in miles": (
        beside_the_log("asset,date,Odometer (mi)\na,2024-01-01,900\n"),
        observed(**METERED),
    ),
    "log.csv: the column 'meter (km)' is in kilometres, and `time_unit` is cycles": (
        "failed_at,Odometer (km),cause\n2024-01-01,5,x\n2024-01-02,9,x\n",
        observed(time_unit="cycles"),
    ),
    "nothing says how many kilometres": (LOG, observed(time_unit="km")),
    "row 3 of side.csv: the meter of a falls to 5 from 900": (
        beside_the_log(READINGS + "a,2024-01-01,900\na,2024-01-04,5\n"),
        observed(**METERED),
    ),
    "is one system, and its meter readings are of several assets": (
        beside_the_log(READINGS + "a,2024-01-01,1\nb,2024-01-04,5\n"),
        observed(as_one_system=True, **METERED),
    ),
    "no failure is left: 2 excluded": (LOG, {"exclude": {"where": {"cause": "D*"}}}),
    "log.csv: 1 of 3 rows (33.3%) are bad, more than the 10% allowed": (
        LOG + "soon,doors,a,D1\n",
        {"max_quarantined_share": 0.1},
    ),
    "log.csv: 2 of 4 rows (50.0%) are bad": (LOG + "soon,doors,a,D1\nlater,doors,a,D1\n", {}),
    "log2.csv: 1 of 1 row (100.0%) are bad": (
        {"log1.csv": LOG, "log2.csv": "failed_at,delay_minutes\n2024-01-02,-1\n"},
        {"max_quarantined_share": 0.5},
    ),
    "log2.csv: 1 of 3 rows (33.3%) are bad": (
        {"log1.csv": LOG, "log2.csv": "failed_at,delay_minutes\n2024-01-02,-1\n"},
        {},
    ),
}


@pytest.mark.parametrize("expected", MISTAKES)
def test_refusal(tmp_path, expected):
    files, settings = MISTAKES[expected]
    assert expected in refusal(tmp_path, files, **settings)


def test_one_bad_row_does_not_stop_a_tiny_log(tmp_path):
    run = run_project(tmp_path, LOG + "soon,doors,a,D1\n")
    assert outcomes(run) == {"failure": 2, "failed_at_unreadable": 1}
    assert "Quarantined: 1 row" in note(run, "no_bad_rows")


def test_notes_do_not_depend_on_where_the_project_lies(tmp_path):
    run = run_project(tmp_path, LOG, exclude={"where": {"cause": "X"}})
    assert note(run, "exports").startswith("project.yaml, line 1 (exclude[1].where.cause)")
    assert str(tmp_path) not in str(run.notes)
