"""The possible readings of one written date. The whole column decides between them."""

import re
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta
from functools import lru_cache

from railrel.notation.labels import clean_label, without_accents

JALALI_YEARS = range(1300, 1500)
_EXCEL_ORIGIN = datetime(1899, 12, 30)
_UNIX_ORIGIN = datetime(1970, 1, 1)
_GREGORIAN_MONTHS = """
    january janvier januar januari enero gennaio ژانویه
    february fevrier februar februari febrero febbraio فوریه
    march mars marz mrz maart mrt marzo مارس
    april avril abril aprile آوریل
    may mai mei mayo maggio مه می
    june juin juni junio giugno ژوئن
    july juillet juli julio luglio ژوئیه جولای
    august aout augustus agosto اوت آگوست
    september septembre septiembre settembre سپتامبر
    october octobre oktober octubre ottobre اکتبر
    november novembre noviembre نوامبر
    december decembre dezember diciembre dicembre دسامبر"""
_JALALI_MONTHS = """
    فروردین farvardin
    اردیبهشت ordibehesht
    خرداد khordad
    تیر tir
    مرداد امرداد mordad
    شهریور shahrivar
    مهر mehr
    آبان aban
    آذر azar
    دی dey
    بهمن bahman
    اسفند esfand"""
_FILLERS = re.compile(
    r"\b((mon|tues?|wed(nes)?|thu(rs?)?|fri|sat(ur)?|sun)(day)?|de|of|at|ماه|ساعت)\b"
    r"|(?<=\d)(st|nd|rd|th|er)\b|(یک|دو|سه|چهار|پنج)?[ \u200c]?شنبه|جمعه"
)
_NUMBERS = re.compile(r"(\d{1,4}) ?([-/. ]) ?(\d{1,2}) ?\2 ?(\d{1,4})\.?", re.ASCII)
_CLOCK = r"(\d{1,2})(?:[.h](\d\d)(?:\.(\d\d)(?:[.,]\d+)?)?|h|(?= ?[ap]\.?m))( ?[ap]\.?m\.?)?"

YearMonthDay = tuple[int, int, int]


@dataclass(frozen=True)
class WrittenDate:
    readings: Mapping[str, YearMonthDay]
    """By date order; under "any" where the text itself gives the order."""
    has_short_year: bool = False
    calendar: str | None = None
    """Known if the year has four digits or the month has a name."""

    def resolve(self, order: str, calendar: str) -> date | None:
        reading = self.readings.get(order) or self.readings.get("any")
        if reading is None or self.calendar not in (None, calendar):
            return None
        return _calendar_date(*reading, self.has_short_year, calendar)


@lru_cache(maxsize=100_000)
def _calendar_date(year: int, month: int, day: int, is_short: bool, calendar: str) -> date | None:
    with suppress(ValueError):
        if calendar == "jalali":
            import jdatetime

            century = (1400 if year < 50 else 1300) if is_short else 0
            return jdatetime.date(year + century, month, day).togregorian()
        return date(year + ((2000 if year < 50 else 1900) if is_short else 0), month, day)
    return None


_MONTHS = [
    (without_accents(name), number, calendar)
    for calendar, table in (("gregorian", _GREGORIAN_MONTHS), ("jalali", _JALALI_MONTHS))
    for number, line in enumerate(table.strip().splitlines(), 1)
    for name in line.split()
]


@lru_cache(maxsize=1_000)
def _month(word: str) -> tuple[int, str] | None:
    found = {
        (number, calendar)
        for name, number, calendar in _MONTHS
        if name == word or (len(word) >= 3 and name.startswith(word))
    }
    return found.pop() if len(found) == 1 else None


@lru_cache(maxsize=100_000)
def read_date(text: str) -> WrittenDate | None:
    """A clean date without a time. None if it is no date in any order."""
    text = _FILLERS.sub(" ", without_accents(text)).strip(" ,،-")
    if match := _NUMBERS.fullmatch(text):
        first, _, second, third = match.groups()
        if len(first) == 4:
            return _written({"any": (first, second, third)})
        readings = {"day_first": (third, second, first), "month_first": (third, first, second)}
        return _written({**readings, "year_first": (first, second, third)})
    words = re.findall(r"[0-9]+|[^\W\d_]+", text)
    numbers = [word for word in words if word.isascii() and word.isdigit()]
    if len(words) != 3 or len(numbers) != 2:
        return None
    month = _month(next(word for word in words if word not in numbers))
    if month is None:
        return None
    first, number, last = numbers[0], str(month[0]), numbers[1]
    usual, year_first = (last, number, first), (first, number, last)
    readings = {"any": year_first} if len(first) == 4 else {"any": usual, "year_first": year_first}
    return _written(readings, month[1])


def _written(
    texts: Mapping[str, tuple[str, str, str]], calendar: str | None = None
) -> WrittenDate | None:
    possible = {
        order: (year, month, day)
        for order, (year, month, day) in texts.items()
        if len(year) in (2, 4) and len(day) <= 2 and 1 <= int(month) <= 12 and 1 <= int(day) <= 31
    }
    if not possible:
        return None
    year = next(iter(possible.values()))[0]
    if len(year) == 4:
        calendar = calendar or ("jalali" if int(year) in JALALI_YEARS else "gregorian")
    readings = {order: (int(y), int(m), int(d)) for order, (y, m, d) in possible.items()}
    return WrittenDate(readings, len(year) == 2, calendar)


def date_time_with_colons(text: str) -> str:
    """A serial, compact or Unix date, or a time such as 7h30, in the usual form."""
    if re.fullmatch(r"[0-9]{5}([.,][0-9]+)?", text):
        seconds = round(float(text.replace(",", ".")) * 86_400)
        date_time = _EXCEL_ORIGIN + timedelta(seconds=seconds)
        return str(date_time.date() if text.isdigit() else date_time)
    if re.fullmatch(r"1[0-9]{9}([0-9]{3})?", text):
        return f"{_UNIX_ORIGIN + timedelta(milliseconds=int(text.ljust(13, '0')))}Z"
    if match := re.fullmatch(r"(\d{4})(\d\d)(\d\d)(?:[T _]?(\d\d)(\d\d)(\d\d)?(Z)?)?", text):
        year, month, day, hour, minute, second, zone = match.groups("")
        return f"{year}-{month}-{day}" + (hour and f" {hour}:{minute}:{second or '00'}{zone}")
    if (match := re.fullmatch(rf"(.+?),? ({_CLOCK})", text, re.IGNORECASE)) and read_date(match[1]):
        return f"{match[1]} {time_with_colons(match[2])}"
    return text


def time_with_colons(text: str) -> str:
    """0730, 7.30, 7h30, 7 pm or a spreadsheet's fraction of a day in the usual form."""
    if re.fullmatch(r"0([.,]([0-9]|[0-9]{3,}))?", text):
        return str(timedelta(seconds=min(round(float(text.replace(",", ".")) * 86_400), 86_399)))
    if match := re.fullmatch(r"(\d{1,2})(\d\d)(\d\d)?", text):
        return ":".join(filter(None, match.groups()))
    # 0.25 is a quarter of a day to a spreadsheet and 00:25 to a person, so it stays unread.
    if (match := re.fullmatch(_CLOCK, text, re.IGNORECASE)) and not text.startswith("0."):
        return f"{match[1]}:{match[2] or '00'}:{match[3] or '00'}{match[4] or ''}"
    return text


def parse_date(text: str) -> datetime:
    """A date in a setting, with or without a time. It must read in only one way."""
    match = re.fullmatch(r"(.+?)(?:[T ](\d\d?):(\d\d)(?::(\d\d))?)?", clean_label(text))
    written = read_date(match[1]) if match else None
    if match and written and written.calendar and not written.has_short_year:
        days = {written.resolve(order, written.calendar) for order in written.readings}
        with suppress(ValueError):
            (day,) = filter(None, days)
            return datetime.combine(day, time(*map(int, filter(None, match.groups()[1:]))))  # type: ignore[arg-type]
    raise ValueError("Write the year first, such as 2024-03-31, 2024-03-31 18:00 or 1403/01/12")
