-- One verdict per row of a life table that is, as a whole, a copy of an earlier export.
with tables as (
    select file_order, count(*) as row_count, sum(content) as all_content
    from keyed_records
    where is_nameless_unit
    group by file_order
),

copies as (
    select file_order
    from tables
    qualify file_order > min(file_order) over (partition by row_count, all_content)
)

select record_number, 'duplicate' as outcome, 'in_another_export' as reason
from keyed_records
semi join copies using (file_order)
where is_nameless_unit
