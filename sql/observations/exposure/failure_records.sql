-- One row per record that is a failure, with the unit that it belongs to and its merged totals.
select
    records.* exclude (restored_at, downtime_hours, delay_minutes),
    case when fleets.fleet_source = 'one_system' then '' else records.asset end as unit,
    coalesce(merged.restored_at, records.restored_at) as restored_at,
    coalesce(merged.downtime_hours, records.downtime_hours) as downtime_hours,
    coalesce(merged.delay_minutes, records.delay_minutes) as delay_minutes,
    coalesce(merged.report_count, 1) as report_count,
    fleets.clock,
    fleets.exclude_downtime,
    fleets.uses_logged_meter
from judged_records as records
inner join fleets using (subsystem)
left join merged_reports as merged using (record_number)
where records.is_failure and records.unit_count > 0
