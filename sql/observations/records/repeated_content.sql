-- One verdict per record without an id that an earlier export holds too.
-- The second copy in one file matches the second in another, so real twins stay two.
with ranked as (
    select
        record_number,
        copy_number,
        file_order > min(file_order) over (partition by content, copy_number) as is_overlap
    from repeated_records
    where matched_id is null
)

select
    record_number,
    'duplicate' as outcome,
    case when is_overlap then 'in_another_export' else 'identical_row' end as reason
from ranked
where is_overlap or ($drop_identical and copy_number > 1)
