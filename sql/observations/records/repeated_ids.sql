-- One verdict per record that another with the same id replaces. The latest export decides.
-- Where that export itself disagrees, the fullest version stands, whatever the order of the rows.
with versions as (
    select
        *,
        first_value(role_cells) over latest_first as standing_cells,
        first_value(is_excluded) over latest_first as standing_excluded,
        first_value(source_row) over latest_first as standing_row,
        first_value(file_order) over latest_first as latest_file
    from repeated_records
    where matched_id is not null
    window latest_first as (
        partition by matched_id
        order by
            file_order desc, is_excluded, downtime_hours desc, delay_minutes desc, content,
            record_number
    )
),

ranked as (
    select
        *,
        role_cells = standing_cells and is_excluded = standing_excluded as is_same,
        row_number() over (
            partition by matched_id order by is_same desc, record_number
        ) as version_rank,
        not is_same and not is_excluded and file_order = latest_file as is_conflict
    from versions
)

select
    record_number,
    case when is_conflict then 'quarantined' else 'duplicate' end as outcome,
    case
        when is_conflict then 'conflicting_record_id'
        when is_same then 'same_record_id'
        else 'corrected_later'
    end as reason,
    case
        when is_conflict
            then format(
                'Row {} has the same record_id, {}, and other values. If the ids are no keys, '
                || 'set `duplicates: {{match_by: content}}`.',
                standing_row, matched_id
            )
    end as detail
from ranked
where version_rank > 1
