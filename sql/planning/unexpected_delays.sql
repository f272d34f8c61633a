-- Subsystems whose latest period is far from what their fit expects. With fewer than 50 stops, one
-- long delay would be enough for that.
with compared as (
    select
        ranking.subsystem,
        ranking.period_days,
        ranking.period_delay_minutes as seen,
        service.expected_delay_minutes_per_year * ranking.period_days / 365 as expected
    from service_ranking as ranking
    inner join service_reliability as service on ranking.subsystem = service.subsystem
    where ranking.level = 'subsystem' and service.component is null and ranking.period_stops >= 50
)

select
    subsystem,
    period_days,
    seen,
    expected
from compared
where seen > 1.5 * expected or expected > 1.5 * seen
order by subsystem
