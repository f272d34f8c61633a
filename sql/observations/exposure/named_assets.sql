-- One row per subsystem and asset that is known without a register: it failed, or its meter ran.
with failed as (
    select distinct subsystem, asset from logged_assets where asset is not null
),

metered as (
    select subsystem, asset
    from listed_readings
    where asset is not null
    group by subsystem, asset
    having min(instant) < max(instant)
),

-- The readings are of this fleet if they name one of its assets, or the log names none.
metered_fleets as (
    select subsystem
    from metered
    left join failed using (subsystem, asset)
    group by subsystem
    having
        count(failed.asset) > 0
        or (count(*) > 1 and subsystem not in (select subsystem from failed))
)

from failed
union all
select subsystem, asset
from metered
semi join metered_fleets using (subsystem)
anti join failed using (subsystem, asset)
