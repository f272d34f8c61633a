-- One verdict per dated failure that lies outside its subsystem's window or in a gap.
select
    records.record_number,
    'excluded' as outcome,
    case
        when records.instant >= setups.start_instant and records.instant < setups.end_instant
            then 'in_declared_gap'
        else 'outside_window'
    end as reason
from judged_records as records
-- As of a past day, a subsystem whose window had not begun has no setup.
left join subsystem_setups as setups on records.subsystem = setups.subsystem
anti join observed_periods as periods
    on
        records.subsystem = periods.subsystem
        and records.instant >= periods.start_instant
        and records.instant <= periods.last_instant
where records.outcome = 'accepted' and records.layout = 'dated_log'
