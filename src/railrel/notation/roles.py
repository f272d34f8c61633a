"""The roles that a column can have, their usual names, and the layouts that they form."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Layout:
    required: tuple[str, ...]
    optional: tuple[str, ...]

    @property
    def roles(self) -> tuple[str, ...]:
        return (*self.required, *self.optional, "subsystem", "component", "cause", "record_id")


LAYOUTS = {
    "dated_log": Layout(
        ("failed_at",),
        (
            *("time_of_day", "asset", "restored_at", "restored_time_of_day"),
            *("downtime", "delay_minutes", "meter"),
        ),
    ),
    "age_log": Layout(("age", "asset"), ("event", "censored", "entry_age")),
    "life_table": Layout(("lifetime",), ("event", "censored", "count", "entry_age", "asset")),
}

_ASSETS = ", ".join(
    f"{thing} {suffix}"
    for thing in (
        *("asset", "vehicle", "locomotive", "loco", "trainset", "wagon", "car", "coach", "unit"),
        *("equipment", "machine", "device", "engine", "fahrzeug", "anlage", "voertuig"),
        *("véhicule", "vehículo"),
    )
    for suffix in ("id", "number", "no", "nr", "num", "nummer", "code", "tag", "", "name")
)

# Best first. Case, spaces, punctuation, accents and a trailing unit do not matter.
_SYNONYMS = {
    "failed_at": """failure datetime, failure date time, failure timestamp, failure date,
        date of failure, date failed, failed on, fail date, fault date, incident date, event date,
        occurred at, occurred on, occurrence date, occurred, datetime, date and time, timestamp,
        date, start datetime, start date, started at, failure time, time of failure, fault time,
        incident time, event time, start time, start, failure start, reported at, reported on,
        report date, date reported, reported date, reported, malfunction start, malfunct start,
        opened, opened at, date opened, time, day,
        تاریخ خرابی, تاریخ وقوع, تاریخ وقوع خرابی, تاریخ و ساعت خرابی, تاریخ و ساعت, تاریخ,
        تاریخ شمسی, تاریخ شروع, تاریخ اعلام, تاریخ گزارش, زمان خرابی, زمان وقوع, زمان,
        ausfalldatum, störungsdatum, störungsbeginn, storingsdatum, datum, date de panne,
        date de la panne, date de défaillance, fecha de fallo, fecha""",
    "time_of_day": """failure time, time of failure, fault time, incident time, event time, time,
        start time, clock time, start of malfunctn time, störungsbeginn uhrzeit,
        ساعت خرابی, ساعت وقوع, ساعت وقوع خرابی, ساعت, ساعت شروع,
        زمان خرابی, زمان وقوع, زمان, uhrzeit, zeit, tijd, heure, hora""",
    "asset": f"""{_ASSETS}, serial number, serial no, serial, system id, شماره تجهیز, کد تجهیز,
        تجهیز, دارایی, کد دارایی, شماره دارایی, شماره واگن, واگن, شماره لکوموتیو, لکوموتیو,
        لوکوموتیو, دستگاه, شماره دستگاه, کد دستگاه, وسیله نقلیه, ناوگان, شماره قطار, قطار, train id,
        train""",
    "restored_at": """restored, restored on, restoration date, restore date, repaired at,
        repair date, date repaired, resolved at, fixed at, back in service, return to service,
        end datetime, end date, ended at, restored time, end time, end,
        failure end, malfunction end,
        تاریخ رفع خرابی, تاریخ رفع, تاریخ تعمیر, تاریخ پایان, زمان رفع خرابی, زمان رفع,
        ساعت رفع خرابی, ساعت رفع, ساعت پایان, ende, eindtijd""",
    "restored_time_of_day": """restored time, restoration time, end time, ساعت رفع خرابی, ساعت رفع,
        ساعت پایان, زمان رفع خرابی, زمان رفع, eindtijd""",
    "downtime": """outage, outage duration, repair time, repair duration, time to repair, ttr,
        repair, duration, مدت توقف, مدت خرابی, زمان توقف, مدت تعمیر, مدت زمان خرابی, مدت زمان توقف,
        مدت, ausfalldauer, dauer, duur, durée, duración""",
    "delay_minutes": """delay, train delay, total delay, delay time, تاخیر, مدت تاخیر, میزان تاخیر,
        verspätung, vertraging, retard, retraso""",
    "meter": """meter reading, odometer, odometer reading, hour meter, کیلومتر شمار, کنتور,
        kilometerstand""",
    "age": """cumulative age, age at failure, cumulative time, cumulative, operating time,
        operating, running, time, failure time, event time, mileage, distance, hours, km, cycles,
        days, miles, سن, کارکرد, ساعت کارکرد, زمان, alter""",
    "lifetime": """life, time to failure, ttf, survival time, time to f or s, state end time,
        time, failure time, duration, operating, mileage, distance, hours, km, cycles, days, miles,
        عمر, طول عمر, زمان تا خرابی, کارکرد, زمان, lebensdauer""",
    "event": """is failure, failed, failure, event observed, observed, event type, status, state,
        state f or s, censor, censoring, cens, رویداد, رخداد, وضعیت, خرابی""",
    "censored": "is censored, right censored, suspended, suspension, سانسور, سانسور شده",
    "count": """quantity, qty, number of units, number in state, units, frequency, freq, n, تعداد,
        anzahl""",
    "entry_age": "entry, entry time, age at entry, start age, left truncation, سن ورود",
    "subsystem": """subsystem name, system, system name, asset type, asset class, equipment type,
        زیرسیستم, زیرسامانه, سیستم, سامانه, teilsystem, sous système, subsistema, subsysteem""",
    "component": """component name, part, part name, قطعه, نام قطعه, جزء, مولفه, komponente,
        bauteil, onderdeel, composant, componente""",
    "cause": """cause code, failure code, fault code, failure cause, root cause, cause en, code,
        failure mode, fault, reason, incident description, علت, علت خرابی, کد علت, کد خرابی,
        نوع خرابی, کد, شرح خرابی, ursache, oorzaak, causa""",
    "record_id": """record number, record no, failure id, fault id, incident id, incident number,
        incident no, event id, report id, report number, ticket, ticket id, ticket number,
        notification, work order, work order id, work order number, rdt id, id, شناسه, شناسه رکورد,
        شماره گزارش, شماره خرابی, کد رهگیری""",
}

ROLES = {
    role: (role, *(name.strip() for name in names.split(","))) for role, names in _SYNONYMS.items()
}

_UNITS = {
    "seconds": "s sec secs second ثانیه",
    "minutes": "min mins minute minuten دقیقه",
    "hours": "h hr hrs hour std stunden uur heures horas ساعت",
    "days": "d day tage dagen jours روز",
    "weeks": "week هفته",
    "months": "month ماه",
    "years": "year yrs سال",
    "km": "kms kilometres kilometers کیلومتر",
    "miles": "mi mile",
    "cycles": "cycle سیکل",
}
UNIT_NAMES = {name: unit for unit, names in _UNITS.items() for name in (unit, *names.split())}
DEFAULT_UNITS = {"downtime": ("downtime_unit", "hours"), "delay_minutes": ("delay_unit", "minutes")}
"""The setting that gives a role's unit, and the unit in which it is stored and by default read."""

CURRENCY = "[$€£¥﷼]|EUR|USD|GBP|CHF|CAD|IRR|ریال|تومان"
