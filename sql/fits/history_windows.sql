-- Each stored window, as the statistics take it. Where a whole fleet has been retired, the end is
-- when the last assets left. An undated log has no common end, so nothing in it ends early.
with ends as (
    select group_id, max(observed_to) as last_observed from observation_windows group by group_id
)

select
    group_id,
    asset_id,
    start_age,
    end_age,
    unit_count,
    starts_new,
    ends_at_failure,
    coalesce(observed_to < last_observed, false) as ends_early,
    coalesce(recent_usage, 1) as usage
from observation_windows
inner join ends using (group_id)
left join window_paces using (window_id, group_id)
order by window_id
