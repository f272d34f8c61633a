with totals as (
    select
        count(*) as subsystems,
        count(expected_delay_minutes_per_year) as subsystems_counted,
        sum(expected_delay_minutes_per_year order by subsystem) as expected_delay_minutes_per_year
    from service_reliability
    where component is null
)

select
    subsystems,
    subsystems_counted,
    expected_delay_minutes_per_year,
    $operating_hours as operating_hours_per_year,
    case
        when expected_delay_minutes_per_year / 60 <= $operating_hours
            then 1 - expected_delay_minutes_per_year / 60 / $operating_hours
    end as punctuality
from totals
