"""The hours in each unit of calendar time."""

CALENDAR_HOURS = {
    "seconds": 1 / 3600,
    "minutes": 1 / 60,
    "hours": 1,
    "days": 24,
    "weeks": 168,
    "months": 730,
    "years": 8760,
}
