-- One row per source, layout and subsystem that it holds.
-- `is_shared` where the source has rows that apply to all its subsystems; see aged_records.
with kinds as (
    select
        source_index,
        layout,
        coalesce(named_subsystem, getvariable('fallback_subsystem')) as subsystem,
        named_subsystem is null and not is_failure as is_nameless_end,
        is_subsystem_mapped
    from log_days
    -- An excluded row still shows that a dated source logs its subsystem.
    where is_accepted or (layout = 'dated_log' and named_subsystem is not null)
),

in_use as (
    select distinct
        layout,
        coalesce(named_subsystem, getvariable('fallback_subsystem')) as subsystem
    from log_days
    where is_accepted and (is_failure or named_subsystem is not null)
),

named as (
    select distinct source_index, layout, subsystem
    from kinds
    semi join in_use using (layout, subsystem)
    where not is_nameless_end
),

sources as (
    select
        source_index,
        layout,
        layout != 'dated_log'
        and bool_or(is_nameless_end or (layout = 'life_table' and is_subsystem_mapped)) as is_shared
    from kinds
    group by source_index, layout
)

select source_index, layout, subsystem, is_shared
from named
inner join sources using (source_index, layout)
union all
-- A source of nothing but nameless ends applies to all subsystems of its layout.
select source_index, layout, coalesce(subsystem, getvariable('fallback_subsystem')), is_shared
from sources
anti join named using (source_index, layout)
left join in_use using (layout)
where is_shared
