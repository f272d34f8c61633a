-- One row per source and subsystem with a good record after the cut-off: its log was still kept.
select distinct
    source_index,
    coalesce(cause_map.subsystem, later.subsystem, getvariable('fallback_subsystem')) as subsystem
from records_as_of as later
left join cause_map using (cause)
where unseen = 'after_as_of' and rule is null
