from datetime import datetime

import pytest

from railrel.errors import InputError
from railrel.ingest.side_tables import Role, read_table
from railrel.notation.labels import label_key, label_pattern
from railrel.project.sources import Reading
from tests.ingest.exports import as_xlsx, save

ROLES = {
    "asset": Role("label", ("vehicle",), is_required=True),
    "in_service": Role("date"),
    "cost": Role("number"),
    "retired": Role("date"),
}


def table(folder, content, **reading):
    save(folder, {"fleet": content})
    return read_table(folder / "fleet", ROLES, Reading(**reading)).rows()


@pytest.mark.parametrize(
    "content",
    [
        "Fleet\nVehicle;In service;Cost (EUR)\n007;۱۴۰۲/۰۱/۰۵;1.200,5\n8;;\nTotal;;1.200,5\n",
        as_xlsx(
            notes=[["asset"], ["see next sheet"]],
            fleet=[
                [],
                ["cost", "asset", "in_service"],
                [1200.5, "007", datetime(2023, 3, 25)],
                [None, 8],
            ],
        ),
    ],
    ids=["csv", "xlsx"],
)
def test_any_form_gives_typed_roles(content, tmp_path):
    assert table(tmp_path, content) == [
        (3, "007", datetime(2023, 3, 25), 1200.5, None),
        (4, "8", None, None, None),
    ]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("name,cost\na,1", "row 1: no column has the role asset.*name, cost"),
        ("asset,cost\na,1\nb,dear", "row 3, column 'cost': this is not a number: 'dear'"),
        ("asset,retired\na,2024-02-30", "row 2, column 'retired': this is not a date"),
        ("asset,cost\n,1", "row 2, column 'asset': a value is needed"),
        ("asset,cost\na,1,5\nb,2\nc,3", "row 2: the row has 3 cells"),
        ("asset,retired\na,01/02/2024", "row 2.*date_order"),
    ],
)
def test_a_bad_cell_is_refused_with_its_place(text, message, tmp_path):
    with pytest.raises(InputError, match=message):
        table(tmp_path, text)


def test_every_asset_of_a_register_is_kept_and_nothing_else(tmp_path):
    assets = ["S", "#101", "MAX", "Total station 2", "Point machine at north end"]
    lines = ["asset,cost", *assets, "# all checked", "Total assets: 5", "Printed on 1 May", "```"]
    assert [row[1] for row in table(tmp_path, "\n".join(lines))] == assets


def test_old_assets_keep_their_century(tmp_path):
    rows = table(tmp_path, "asset,in service,retired\na,25/03/62,25/03/31")
    assert (rows[0][2].year, rows[0][4].year) == (1962, 2031)


def test_one_currency_is_read_and_two_are_refused(tmp_path):
    assert table(tmp_path, "asset;cost\na;1.200,50 €\nb;€ 3")[0][3] == 1200.5
    with pytest.raises(InputError, match="not a number"):
        table(tmp_path, "asset,cost\na,€3\nb,$3")


def test_guesses_and_headings_are_passed_on(tmp_path):
    save(tmp_path, {"fleet": "asset;cost;Delivered\n;EUR;\né;5;2020-01-05".encode("cp1252")})
    warnings = []
    rows = read_table(tmp_path / "fleet", ROLES, warn=warnings.append, with_headings=True)
    assert rows.select("cost_heading", "retired_heading", "unread_headings").rows() == [
        ("cost EUR", None, ["Delivered"])
    ]
    assert "'Delivered' holds dates" in warnings[0]
    assert "read as cp1252" in warnings[1]


def test_settings_decide(tmp_path):
    rows = table(
        tmp_path, "Tag,retired\na,01/02/2024", columns={"asset": "tag"}, date_order="month_first"
    )
    assert rows == [(2, "a", None, None, datetime(2024, 1, 2))]


def test_which_spellings_are_one_label():
    assert len({*map(label_key, ["Track circuit", " TRACK\u00a0 CIRCUIT", "trackcircuit"])}) == 1
    assert len({*map(label_key, ["car 1 12", "car 11 2", "car 112", "car 0112"])}) == 4


@pytest.mark.parametrize(
    ("wildcards", "matches"), [("EU*", 3), ("*u*o", 1), ("EU??", 2), ("eu", 1), ("E.*", 0)]
)
def test_wildcards(wildcards, matches):
    keys = map(label_key, ["EUDO", "EUBK", "EU", "PUTR"])
    assert len([*filter(label_pattern(wildcards).fullmatch, keys)]) == matches
