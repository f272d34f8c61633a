"""Each metered asset's readings in order of time, with what is wrong or doubtful in them."""

from railrel.errors import InputError
from railrel.steps.observations.subsystems.setup import SubsystemSetup
from railrel.steps.observations.subsystems.units import refuse_other_units
from railrel.steps.stage import Run
from railrel.warehouse.database import read_sql
from railrel.wording import counted, figure, some_of

_MOST_ESTIMATED_SHARE = 0.25


def build_meter_series(run: Run, setups: list[SubsystemSetup]) -> None:
    """Write `meter_series` and `meter_spans`, which are empty where no clock is a meter."""
    run.warehouse.build_temporary("meter_series")
    run.warehouse.build_temporary("meter_spans")
    if metered := [setup for setup in setups if setup.clock == "meter"]:
        _refuse_logged_meters_in_other_units(run)
        _refuse_shared_meters(run, metered)
        _refuse_falling_meters(run)
        _refuse_unknown_usage(run, metered)
        _note_doubtful_readings(run)
        _note_fast_meters(run)
        _note_estimated_usage(run)


def _refuse_logged_meters_in_other_units(run: Run) -> None:
    for file, stated, unit in run.warehouse.query(read_sql("logged_meter_units")).iter_rows():
        refuse_other_units(file, [f"meter ({stated})"], unit)


def _refuse_shared_meters(run: Run, setups: list[SubsystemSetup]) -> None:
    systems = [setup for setup in setups if setup.observation.as_one_system]
    shared = run.warehouse.query(read_sql("shared_meters"))["subsystem"] if systems else ()
    for setup in systems:
        if setup.subsystem in shared:
            raise InputError(
                setup.place(run, "as_one_system"),
                f"'{setup.subsystem}' is one system, and its meter readings are of several assets",
                "Remove `as_one_system`, or give the whole fleet's `usage_per_day`.",
            )


def _refuse_falling_meters(run: Run) -> None:
    falls = run.warehouse.query(
        "select place, unit, meter, lag(meter) over in_time as before, "
        "lag(place) over in_time as earlier_place from meter_series where not is_stray "
        "window in_time as (partition by subsystem, unit order by instant) "
        "qualify meter < before order by subsystem, unit, instant limit 1"
    )
    for place, unit, meter, before, earlier_place in falls.iter_rows():
        raise InputError(
            place,
            f"the meter of {unit or 'the system'} falls to {meter:,.10g} from {before:,.10g} "
            f"({earlier_place})",
            "Readings must be running totals. Correct the wrong one; after a meter was replaced, "
            "add the old one's last reading.",
        )


def _refuse_unknown_usage(run: Run, setups: list[SubsystemSetup]) -> None:
    unknown = run.warehouse.query(
        "select subsystem from meter_spans group by subsystem "
        "having coalesce(max(units_per_hour), 0) = 0"
    )["subsystem"]
    for setup in setups:
        if setup.subsystem in unknown:
            raise InputError(
                setup.place(run, "time_unit"),
                f"nothing says how many {setup.time_unit} the assets of '{setup.subsystem}' "
                "gather: none has two different meter readings",
                "Give `usage_per_day`, or `meter_readings` with the assets named as in the log, or "
                "a `meter` column in the log.",
            )


def _note_doubtful_readings(run: Run) -> None:
    strays = run.warehouse.query(
        "select distinct place from meter_series where is_stray order by place"
    )["place"]
    if len(strays):
        run.note(
            "warning",
            "stray_readings",
            f"Left out because the readings before and after contradict them: "
            f"{counted(len(strays), 'meter reading')}, at {some_of(strays)}. Correct them.",
        )
    unused = run.warehouse.query(
        "select distinct coalesce(asset, 'no asset') as asset from listed_readings "
        "anti join (select subsystem, unit from service_windows where unit = '') using (subsystem) "
        "anti join (select unit as asset from service_windows) using (asset) order by asset"
    )["asset"]
    if len(unused):
        run.note(
            "warning",
            "unused_readings",
            f"The meter readings of {counted(len(unused), 'asset')} are not used, because no "
            f"fleet has them in service: {some_of(unused)}. Spell them as the log does; if they "
            "ran without failing, list them in the `asset_register`.",
        )


def _note_fast_meters(run: Run) -> None:
    """A wrong first or last reading is not caught as a stray, and it sets the exposure."""
    meters = run.warehouse.query(read_sql("fast_meters"))
    if meters.height:
        listed = some_of(
            f"{unit or subsystem} ({figure(per_day)} {time_unit} a day)"
            for subsystem, unit, per_day, time_unit in meters.iter_rows()
        )
        run.note(
            "warning",
            "fast_meters",
            f"These meters run far faster than the fleet's, or than the clock: {listed}. If a "
            "first or last reading is wrong, the MTBF is too high: correct it.",
        )


def _note_estimated_usage(run: Run) -> None:
    shares = run.warehouse.query(
        "select subsystem, 1 - sum(case when first_instant is null then 0 else greatest(0, "
        "least(last_instant, to_instant) - greatest(first_instant, from_instant)) end) "
        "/ sum(unit_count * (to_instant - from_instant)) as share "
        "from meter_spans group by subsystem having share > 0.0005 order by share desc, subsystem"
    )
    if shares.height:
        listed = some_of(f"{share:.1%} for {name}" for name, share in shares.iter_rows())
        run.note(
            "warning" if shares["share"][0] > _MOST_ESTIMATED_SHARE else "assumption",
            "estimated_usage",
            "Usage outside an asset's meter readings is estimated from its own mean rate, or the "
            f"fleet's. Share of the observed time so estimated: {listed}. Readings of every asset "
            "at the start and end of observation would make it exact.",
        )
