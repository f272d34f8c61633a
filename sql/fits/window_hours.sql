-- Each window's place in its group's calendar, in hours since observation began; NULL if undated.
select
    date_diff('microsecond', groups.observed_from, exposure.observed_from) / 3600e6 as hour_from,
    date_diff('microsecond', groups.observed_from, exposure.observed_to) / 3600e6 as hour_to
from exposure
inner join groups on exposure.group_id = groups.group_id
order by exposure.window_id
