-- One row per pair of exports in which the same ids mostly stand for other times:
-- row numbers or two systems' counters, and not corrections.
with followed as (
    select
        source_file,
        matched_id,
        lag(source_file) over by_export as earlier_file,
        coalesce(epoch(failed_at_utc), age)
        is distinct from lag(coalesce(epoch(failed_at_utc), age)) over by_export as has_moved
    from repeated_records
    where matched_id is not null
    window by_export as (partition by matched_id order by file_order, content)
)

select
    earlier_file,
    source_file,
    count(*) as shared_ids,
    count(*) filter (has_moved) as moved_ids,
    min(matched_id) filter (has_moved) as example
from followed
where earlier_file != source_file
group by earlier_file, source_file
having 2 * moved_ids > shared_ids
order by moved_ids desc, earlier_file, source_file
