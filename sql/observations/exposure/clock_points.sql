-- One row per unit whose clock does not run evenly and time at which its pace changes.
from downtime_clock_points
union all by name
from meter_clock_points
