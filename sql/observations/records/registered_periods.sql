-- One row per subsystem, registered asset and unbroken period of service. An open end is infinite.
with listed as (
    select distinct
        subsystem,
        asset,
        coalesce(in_service_instant, '-infinity'::double) as start_instant,
        coalesce(retired_instant, 'infinity'::double) as end_instant
    from registered_assets
),

marked as (
    select
        *,
        coalesce(start_instant > max(end_instant) over earlier, true) as opens_period
    from listed
    window earlier as (
        partition by subsystem, asset order by start_instant, end_instant
        rows between unbounded preceding and 1 preceding
    )
),

numbered as (
    select
        *,
        count(*) filter (opens_period) over (
            partition by subsystem, asset order by start_instant, end_instant
        ) as period_number
    from marked
)

select subsystem, asset, min(start_instant) as start_instant, max(end_instant) as end_instant
from numbered
group by subsystem, asset, period_number
