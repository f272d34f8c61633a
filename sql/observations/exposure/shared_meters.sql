-- One row per subsystem whose meter readings name more than one asset.
with readings as (
    select subsystem, asset from listed_readings
    union
    select subsystem, asset
    from failure_records
    where outcome = 'accepted' and uses_logged_meter and meter is not null
)

select subsystem from readings group by subsystem having count(asset) > 1
