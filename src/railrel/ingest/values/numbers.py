"""Columns of numbers, durations and flags."""

import re
from datetime import datetime

import polars as pl

from railrel.ingest.formats.sheets import TRUE_NUMBER
from railrel.ingest.values.collector import EvidenceCollector, agreed, as_flags
from railrel.ingest.values.conventions import Conventions
from railrel.ingest.values.texts import Distinct, without_blanks
from railrel.notation.labels import label_key
from railrel.notation.roles import CURRENCY, UNIT_NAMES

SECONDS_IN = {"seconds": 1, "minutes": 60, "hours": 3600, "days": 86_400}

_FAILED = "f failure failed fail broken خرابی خراب"
_CENSORED = """s c suspension suspended censored rightcensored survived survivor running working
    operating inservice ok end سالم سانسور سانسورشده"""
OUTCOMES = {**dict.fromkeys(_FAILED.split(), True), **dict.fromkeys(_CENSORED.split(), False)}
TRUTHS = {
    **dict.fromkeys(("1", "1,0", "true", "yes", "y", "ja", "oui", "wahr", "vrai", "بله"), True),
    **dict.fromkeys(("0", "0,0", "false", "no", "n", "nein", "nee", "non", "falsch"), False),
    **dict.fromkeys(("faux", "خیر"), False),
}

_SPACED = r"^[+-]?[0-9]{1,3}([ '’٬][0-9]{3})+([.,٫][0-9]+)?$"
_NUMBER = r"^[+-]?([0-9]*|[1-9][0-9]{0,2}(GROUP[0-9]{3})+)(MARK[0-9]*)?([eE][+-]?[0-9]+)?$"
_HOURS_AND_MINUTES = re.compile(
    r"(-)?(?:(\d+) days?,? )?(\d{1,9}):([0-5]\d)(?::([0-5]\d(?:\.\d+)?))?"
)
_ISO_DURATION = re.compile(r"p(?=t?\d)(?:(\d+)d)?(?:t(?:(\d+)h)?(?:(\d+)m)?(?:(\d+(?:\.\d+)?)s)?)?")
_AMOUNT_AND_UNIT = re.compile(r"(\d{1,9}(?:[.,]\d{1,2})?) ?([^\W\d]+)\.? ?")
_MINUTES_AND_SECONDS_IN_NAME = re.compile(r"(?i)(?<![h:])\b(mm?|min):(ss?|sec)\b")
_HOURS_DOT_MINUTES_IN_NAME = re.compile(r"(?i)\bhh?[.,]mm\b")
_EXCEL_DAY_ZERO = datetime(1899, 12, 31)


def _read_with(texts: pl.Series, mark: str, group: str) -> pl.Series:
    pattern = _NUMBER.replace("MARK", f"[{mark}]").replace("GROUP", f"[{group}]")
    numbers = texts.str.replace_many([group, mark], ["", "."]).cast(pl.Float64, strict=False)
    return numbers.set(~texts.str.contains(pattern).fill_null(False), None)


def _as_the_heading_says(texts: pl.Series, heading: str) -> pl.Series:
    """1:30 under (mm:ss) and 1.30 under (h.mm), in the form h:mm:ss."""
    if _MINUTES_AND_SECONDS_IN_NAME.search(heading):
        return texts.str.replace(r"^([0-9]+):([0-5][0-9])$", "${1} min ${2} s")
    if _HOURS_DOT_MINUTES_IN_NAME.search(heading):
        padded = texts.str.replace(r"^([0-9]+[.,][0-9])$", "${1}0")
        return padded.str.replace(r"^([0-9]+)[.,]([0-9]+)$", "${1}:${2}:00")
    return texts


class NumberColumn:
    """With a `unit`, a duration such as 1:30 or 90 min is read too, and given in that unit."""

    def __init__(
        self, heading: str, texts: pl.Series, collector: EvidenceCollector, unit: str | None = None
    ) -> None:
        self.texts = texts
        self._distinct = distinct = Distinct(texts)
        clean = without_blanks(distinct.values)
        self.is_empty = distinct.spread(clean.is_null())
        if unit in SECONDS_IN:
            clean = _as_the_heading_says(clean, heading)
        self._by_point = self._by_comma = clean.cast(pl.Int64, strict=False).cast(pl.Float64)
        is_other = self._by_point.is_null() & clean.is_not_null()
        if is_other.any() and collector.has_any(distinct.spread(is_other)):
            self._read_fractions(self._without_unit(clean, unit, collector), collector)
            if unit in SECONDS_IN:
                self._read_durations(clean, SECONDS_IN[unit], collector)

    def _without_unit(
        self, texts: pl.Series, unit: str | None, collector: EvidenceCollector
    ) -> pl.Series:
        """The column's own unit is taken off, or else a currency if there is only one."""
        if unit:
            names = "|".join(name for name in UNIT_NAMES if UNIT_NAMES[name] == unit)
            return texts.str.replace(rf"(?i)([0-9]) ?({names})$", "${1}")
        currencies = texts.str.extract(f"({CURRENCY})")
        if currencies.count():
            used = collector.values_used(self._distinct)
            if agreed([currencies[values].drop_nulls().n_unique() == 1 for values in used]):
                return texts.str.replace(f"^({CURRENCY}) ?| ?({CURRENCY})$", "")
        return texts

    def _read_fractions(self, clean: pl.Series, collector: EvidenceCollector) -> None:
        is_sure = self._distinct.values.str.contains(f"{TRUE_NUMBER}$|٫").fill_null(False)
        joined = clean.str.replace_all("[ '’٬]", "")
        texts = joined.zip_with(clean.str.contains(_SPACED), clean)
        texts = texts.str.replace_many(["٫", "−"], [".", "-"])
        point = _read_with(texts, ".", ",")
        comma = _read_with(texts, ",", ".").set(is_sure, None)
        self._by_point, self._by_comma = point.fill_null(comma), comma.fill_null(point)
        is_either = (point != comma).fill_null(False)
        kinds = {
            "point": point.is_not_null() & comma.is_null() & ~is_sure,
            "comma": comma.is_not_null() & point.is_null(),
            "either_point": is_either & (point.abs() < comma.abs()),
            "either_comma": is_either & (point.abs() > comma.abs()),
        }
        if is_either.any() and self._looks_grouped(texts, point, comma, collector):
            kinds |= {f"grouped_by_{mark}": kinds[f"either_{mark}"] for mark in ("point", "comma")}
        for kind, is_of_kind in kinds.items():
            if is_of_kind.any():
                collector.add(kind, self._distinct.spread(is_of_kind), self.texts)

    def _looks_grouped(
        self, texts: pl.Series, point: pl.Series, comma: pl.Series, collector: EvidenceCollector
    ) -> bool:
        """950 beside 1,200, and never 1200: nobody writes decimals that way."""
        tens, thousands = (as_flags((point == comma) & (point >= least)) for least in (10, 1000))
        is_either = as_flags(point != comma)
        is_round = is_either & as_flags(texts.str.ends_with("0"))
        return agreed(
            [
                bool(tens[values].any() and not thousands[values].any())
                and bool(is_either[values].sum() >= 5 or is_round[values].any())
                for values in collector.values_used(self._distinct)
            ]
        )

    def _read_durations(
        self, clean: pl.Series, seconds_in_unit: int, collector: EvidenceCollector
    ) -> None:
        others = clean.set(self._by_point.is_not_null(), None)
        if others.null_count() < len(others):
            seconds = [text and duration_seconds(text) for text in others.to_list()]
            amounts = pl.Series(seconds, dtype=pl.Float64) / seconds_in_unit
            self._by_point = self._by_point.fill_null(amounts)
            self._by_comma = self._by_comma.fill_null(amounts)
            if seconds_in_unit < SECONDS_IN["hours"]:
                is_short = others.str.contains("^[0-9]+:[0-9]+$")
                collector.add("hours_and_minutes", self._distinct.spread(is_short), self.texts)

    def values(self, conventions: Conventions) -> pl.Series:
        numbers = self._by_point if conventions.decimal_mark == "point" else self._by_comma
        return self._distinct.spread(numbers.set(numbers.is_infinite().fill_null(False), None))


def duration_seconds(text: str) -> float | None:
    """1:30, 2 days 01:30:15, 1h 30min, 1h30, PT1H30M, or a spreadsheet's 1900-01-01 01:30:00."""
    text = re.sub(r"^(\d+)h(\d\d)$", r"\1:\2", text.casefold())
    if match := _HOURS_AND_MINUTES.fullmatch(text):
        days, hours, minutes, seconds = map(float, match.groups("0")[1:])
        return (-1 if match[1] else 1) * (((days * 24 + hours) * 60 + minutes) * 60 + seconds)
    if match := _ISO_DURATION.fullmatch(text):
        days, hours, minutes, seconds = map(float, match.groups("0"))
        return ((days * 24 + hours) * 60 + minutes) * 60 + seconds
    if re.fullmatch(
        r"(1899-12-31|1900-01-(0[1-9]|[12]\d|3[01])) ([01]\d|2[0-3])(:[0-5]\d){2}", text
    ):
        return (datetime.fromisoformat(text) - _EXCEL_DAY_ZERO).total_seconds()
    pairs = [(amount, UNIT_NAMES.get(name)) for amount, name in _AMOUNT_AND_UNIT.findall(text)]
    if _AMOUNT_AND_UNIT.sub("", text) or any(unit not in SECONDS_IN for _, unit in pairs):
        return None
    return sum(float(amount.replace(",", ".")) * SECONDS_IN[str(unit)] for amount, unit in pairs)


def read_flag(text: str, is_censoring: bool) -> bool | None:
    """Whether the row is a failure, from an `event` cell or else a `censored` one."""
    key = label_key(text)
    if key in TRUTHS:
        return TRUTHS[key] != is_censoring
    return OUTCOMES.get(key)
