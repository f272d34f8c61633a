-- One row: what the page covers. A subsystem's row includes its components' failures.
select
    count(*) filter (component is null) as subsystems,
    count(*) filter (component is not null) as components,
    coalesce(sum(failures) filter (component is null), 0)::bigint as failures,
    (select min(observed_from) from groups) as observed_from,
    -- Observation that ends at midnight ends with the day before.
    (select max(observed_to) - interval 1 microsecond from groups) as observed_through,
    count(*) filter (trend is not null or direction != 'unknown') as tested,
    count(*) filter (direction = 'worse') as worsening,
    count(*) filter (direction = 'better') as improving,
    count(*) filter (decision in ('no_exposure', 'no_failures', 'too_few_failures')) as thin,
    count(*) filter (is_poor_fit) as poorly_fitted,
    (select count(is_within_bounds) from backtests) as backtests,
    (select count(*) filter (is_within_bounds) from backtests) as backtests_held
from reliability_parameters
