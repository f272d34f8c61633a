-- One verdict per failure of a registered asset at a time when the register has it out of service.
select
    records.record_number,
    'quarantined' as outcome,
    'outside_service' as reason,
    format(
        'The asset register does not have {} in service on {}.',
        records.asset, records.failed_at::date
    ) as detail
from judged_records as records
semi join registered_periods as known using (subsystem, asset)
anti join registered_periods as periods
    on
        records.subsystem = periods.subsystem
        and records.asset = periods.asset
        and records.instant between periods.start_instant and periods.end_instant
where records.outcome = 'accepted'
