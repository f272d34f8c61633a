-- One row per readable record, with what identifies it in another export.
with hashed as (
    select
        records.*,
        -- A source can fix the subsystem and component, which are then in no cell.
        hash(content_hash, subsystem, component) as all_cells,
        hash(
            subsystem, component, asset, cause, failed_at_utc, restored_at_utc, downtime_hours,
            delay_minutes, age, entry_age, is_failure, unit_count, meter
        ) as role_cells,
        case when getvariable('match_by') = 'record_id' then record_id end as matched_id
    from records
    where rule is null
)

select
    hashed.*,
    -- An excluded row cannot stand for a failure, even if their roles agree.
    hash(
        case when getvariable('match_by') = 'roles' then role_cells else all_cells end,
        excluded_by is null
    ) as content,
    case when matched_id is null then content else hash(matched_id) end as match_key,
    -- Two nameless units with the same lifetime are two units.
    layout = 'life_table' and asset is null and matched_id is null as is_nameless_unit
from hashed
