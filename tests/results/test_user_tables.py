"""What analysts add to the database is carried into the next one, run after run."""

from contextlib import closing

import duckdb
import pytest

from railrel.warehouse.database import Warehouse
from railrel.warehouse.user_tables import carry_over_user_tables

WORK = """
create schema mine;
create type mood as enum ('fine', 'it''s bad');
create type mine.reading as struct(km double, state mood);
create sequence ids start 5 increment 2;
create macro twice(x) as 2 * x, (x, y) as 2 * x + y;
create macro mine.first_days(n integer) as table from range(n);
create macro pi_again() as pi();
create table parts (
    id integer primary key default nextval('ids'),
    doubled integer generated always as (twice(id)),
    parent integer references parts (id),
    state mood not null default 'fine',
    last mine.reading,
    name varchar collate nocase check (name != '')
);
insert into parts (parent, name) values (null, 'bogie');
insert into parts (parent, name, last) values (5, 'axle', {km: 1.5, state: 'it''s bad'});
insert into parts (parent, name) values (7, 'bearing'), (5, 'frame');
create unique index part_names on parts (name);
create table mine.z_depots (name varchar, line integer, primary key (name, line));
create table mine."a ""visit"" log" (
    depot varchar, line integer, foreign key (depot, line) references mine.z_depots (name, line)
);
insert into mine.z_depots values ('north', 1);
insert into mine."a ""visit"" log" values ('north', 1), (null, 2);
create table records as select 'mine, though a run has working rows of this name' as remark;
create view tops as select name, twice(id, 1) as odd from parts where parent is null;
comment on table parts is 'Who''s part of what';
comment on column parts.name is 'As on the drawing';
comment on view tops is 'No parent';
comment on type mood is 'How it looks';
comment on sequence ids is 'Odd';
comment on macro twice is 'Doubles';
comment on macro table mine.first_days is 'Counts';
comment on index part_names is 'No twins';
"""
TABLES = ("parts", "mine.z_depots", 'mine."a ""visit"" log"', "records", "tops")
CATALOGUE = (
    "select table_name, sql, comment from duckdb_tables()",
    "select table_name, column_name, comment from duckdb_columns() where not internal",
    "select view_name, sql, comment from duckdb_views() where not internal",
    "select index_name, sql, comment from duckdb_indexes()",
    "select type_name, labels, comment from duckdb_types() where not internal",
    "select sql, comment from duckdb_sequences()",
    "select function_name, parameter_types, macro_definition, comment from duckdb_functions() "
    "where not internal",
)


def first_database(folder, statements):
    with closing(Warehouse.create(folder / "0.duckdb")) as warehouse:
        warehouse.connection.execute(statements)


def next_database(folder, number):
    with closing(Warehouse.create(folder / f"{number}.duckdb")) as warehouse:
        warehouse.execute(f"attach '{folder}/{number - 1}.duckdb' as published (read_only)")
        warehouse.execute("create temporary view records as select 1 as record_number")
        return carry_over_user_tables(warehouse)


def answers(folder, number, *queries):
    with duckdb.connect(folder / f"{number}.duckdb") as database:
        return [sorted(database.execute(query).fetchall(), key=repr) for query in queries]


def test_everything_is_kept_exactly_and_goes_on_working(tmp_path):
    first_database(tmp_path, WORK)
    assert next_database(tmp_path, 1) == next_database(tmp_path, 2) == []
    queries = [*CATALOGUE, *(f"from {table}" for table in TABLES), "from mine.first_days(2)"]
    assert answers(tmp_path, 2, *queries) == answers(tmp_path, 0, *queries)
    added = "insert into parts (parent, name) values (9, 'roller') returning id, state"
    assert answers(tmp_path, 2, added) == [[(13, "fine")]]
    with pytest.raises(duckdb.ConstraintException):
        answers(tmp_path, 2, "insert into parts (parent) values (1)")


def test_what_cannot_be_kept_exactly_keeps_its_rows_and_is_named(tmp_path, monkeypatch):
    monkeypatch.setattr("railrel.warehouse.user_tables._MOST_LEVELS", 1)
    first_database(
        tmp_path,
        WORK
        + """
        create table jobs (part integer references parts (id));
        insert into jobs values (9);
        create table gone (x integer);
        create view broken as from gone;
        drop table gone;
        create macro scaled(x, factor := 3) as x * factor;
        """,
    )
    problems = next_database(tmp_path, 1)
    assert [" ".join(problem.split()[:4]) for problem in problems] == [
        "main.parts keeps its rows,",
        "main.jobs keeps its rows,",
        "main.broken no longer works",
        "main.scaled has lost the",
    ]
    assert next_database(tmp_path, 2) == []
    queries = [f"from {table}" for table in (*TABLES, "jobs")]
    assert answers(tmp_path, 2, *queries) == answers(tmp_path, 0, *queries)
