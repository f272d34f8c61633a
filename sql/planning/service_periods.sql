-- The last two periods of each subsystem whose dated log is long enough to hold both.
with spans as (
    select
        subsystem,
        observed_to,
        date_diff('hour', observed_from, observed_to) // 48 as half_span_days
    from groups
    where component is null
),

lengths as (
    select
        subsystem,
        observed_to,
        half_span_days,
        coalesce($period_days, least(365, half_span_days))::integer as period_days
    from spans
)

select
    subsystem,
    period_days,
    observed_to as period_end,
    observed_to - to_days(period_days) as period_start,
    observed_to - to_days(2 * period_days) as previous_start
from lengths
where period_days between 1 and half_span_days
