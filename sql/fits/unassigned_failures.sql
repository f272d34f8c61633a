-- One row per repairable group and failure that is in none of its windows.
with unassigned as (
    select subsystem, unnest(list_distinct([component, ''])) as component, age
    from failures
    where window_id is null
)

select groups.group_id, unassigned.age
from unassigned
inner join groups
    on
        unassigned.subsystem = groups.subsystem
        and unassigned.component = coalesce(groups.component, '')
where groups.is_repairable
order by groups.group_id, unassigned.age
