-- One row per subsystem with failures at different times and one age, and how many follow another.
with stops as (
    select subsystem, count(distinct failed_at) - 1 as later_failures
    from failures
    semi join (from fleets where exclude_downtime) using (subsystem)
    where window_id is not null
    group by subsystem, window_id, age
)

select subsystem || ' (' || sum(later_failures) || ')' as subsystem
from stops
where later_failures > 0
group by stops.subsystem
