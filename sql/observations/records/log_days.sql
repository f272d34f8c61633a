-- One row per source, kind of record and day. Excluded records show that the log was kept.
select
    source_index,
    layout,
    named_subsystem,
    is_failure,
    is_subsystem_mapped,
    outcome = 'accepted' as is_accepted,
    day,
    sum(row_count)::bigint as row_count
from daily_outcomes
where outcome in ('accepted', 'excluded')
group by source_index, layout, named_subsystem, is_failure, is_subsystem_mapped, is_accepted, day
