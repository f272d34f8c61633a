-- Each stored window's place in its calendar, in hours since observation began; NULL if undated.
select
    date_diff('microsecond', groups.observed_from, windows.observed_from) / 3600e6 as hour_from,
    date_diff('microsecond', groups.observed_from, windows.observed_to) / 3600e6 as hour_to,
    paces.course is not null as is_uneven
from observation_windows as windows
inner join groups on windows.group_id = groups.group_id
left join window_paces as paces on windows.window_id = paces.window_id
order by windows.window_id
