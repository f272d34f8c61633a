-- One row per repairable group and failure of a known asset.
select window_id, age
from failures
where window_id is not null
union all
select exposure.window_id, failures.age
from failures
inner join exposure
    on
        failures.window_id = exposure.subsystem_window_id
        and failures.component = exposure.component
        and failures.age > exposure.start_age
        and failures.age <= exposure.end_age
