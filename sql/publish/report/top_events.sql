-- One row per top event in the project's order, with all the digits of a small unreliability.
select
    systems.*,
    curves.unreliability,
    curves.unreliability_independent,
    curves.observed_reliability,
    curves.observed_basis,
    count(*) over (partition by systems.system) > 1 as has_siblings
from systems
left join system_reliability as curves
    on systems.system = curves.system
    and systems.node = curves.node
    and systems.mission_time = curves.mission_time
order by systems.rowid
