"""Dates, times of day and working hours, as people write them."""

import re
from datetime import date, datetime, time, timedelta
from importlib import resources
from typing import Annotated, NamedTuple

from reportgen.common.constants import MINUTES_PER_DAY
from reportgen.inputs.scenario.values import TEXT, Parsed, choice, minutes, pick, shown, slug
from reportgen.inputs.units import tidy
from reportgen.model.hours import Span, Week

WEEKDAYS = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")
_CLOCK = re.compile(r"(?P<hour>\d{1,2})(?:[:.h](?P<minute>\d\d)(?::00)?)? ?(?:(?P<half>[ap])\.? ?m\.?)?")
_DAY_GROUPS = {"default": range(7), "weekdays": range(5), "weekend": range(5, 7)}  # the later ones win


def _date(value: object) -> date:
    try:
        day = date.fromisoformat(value.strip().replace("/", "-")) if isinstance(value, str) else value
    except ValueError:
        day = None
    if not isinstance(day, date) or not 1900 <= day.year <= 2200:
        raise ValueError(f"expected a date written year first, such as 2027-06-07; got {shown(value)}")
    return day.date() if isinstance(day, datetime) else day


def _clock_time(value: object) -> int:
    if isinstance(value, time):
        return value.hour * 60 + value.minute
    match = _CLOCK.fullmatch(tidy(value).lower()) if isinstance(value, str) else None
    if match and (match["minute"] or match["half"]):
        hour = int(match["hour"])
        minute = int(match["minute"] or 0)
        if minute < 60 and match["half"] and 1 <= hour <= 12:
            hours_before = 12 if match["half"] == "p" else 0
            return (hours_before + hour % 12) * 60 + minute
        if minute < 60 and not match["half"] and hour * 60 + minute <= MINUTES_PER_DAY:
            return hour * 60 + minute
    raise ValueError(f'expected a time of day such as "07:00"; got {shown(value)}')


def _spans(value: object) -> tuple[Span, ...]:
    if isinstance(value, str) and slug(value) in ("off", "none"):
        return ()
    texts = value if isinstance(value, list) else re.split("[,;]", str(value))
    return tuple(sorted(map(_span, texts)))


def _span(text: object) -> Span:
    """Return a span such as "07:00-19:00" in minutes from midnight. It may run into the next day."""
    ends = re.split(r" ?(?:-|—|\bto\b) ?", tidy(str(text)))
    if len(ends) != 2:
        raise ValueError(f'expected a span such as "07:00-19:00"; got {shown(text)}')
    start_text, end_text = ends
    start = _clock_time(start_text) % MINUTES_PER_DAY
    end = _clock_time(end_text) % MINUTES_PER_DAY
    if start == end != 0:
        raise ValueError(f'{shown(text)} ends as it begins; for all day write "00:00-24:00"')
    if 60 <= end < start <= 12 * 60 and re.fullmatch(r"[1-9][\d:.h]*", end_text):
        raise ValueError(
            f"{shown(text)} could end in the afternoon or the next morning; "
            f'write "{end_text} pm" or "{end_text} am"'
        )
    if end <= start:
        end += MINUTES_PER_DAY
    return Span(start, end)


def _weekday(value: object) -> int:
    short = [day for day in WEEKDAYS if len(str(value)) >= 3 and day.startswith(slug(str(value)))]
    return WEEKDAYS.index(short[0] if short else pick(value, WEEKDAYS))


def _hours(value: object) -> Week:
    if not isinstance(value, dict):
        return (_spans(value),) * 7
    by_day: dict[int, tuple[Span, ...]] = {}
    for name, days in _DAY_GROUPS.items():
        if name in value:
            by_day |= dict.fromkeys(days, _spans(value[name]))
    by_day |= {_weekday(name): _spans(spans) for name, spans in value.items() if name not in _DAY_GROUPS}
    if missing := [name for day, name in enumerate(WEEKDAYS) if day not in by_day]:
        raise ValueError(f'no hours for {", ".join(missing)}: give them, "off", or default = "07:00-19:00"')
    return tuple(by_day[day] for day in range(7))


class Turn(NamedTuple):
    """Water that comes at `start`, and then `every` so many minutes, for `lasts` minutes."""

    start: datetime
    every: int
    lasts: int


def _moment(value: object) -> datetime:
    if isinstance(value, datetime):
        return value.replace(tzinfo=None)
    day, *clock = re.split("[ T]", tidy(value), maxsplit=1) if isinstance(value, str) else [value]
    midnight = datetime.combine(_date(day), time())
    if not clock:
        return midnight
    return midnight + timedelta(minutes=_clock_time(clock[0]))


def _hours_or_turn(value: object) -> Week | Turn:
    if not isinstance(value, dict) or not value.keys() & {"from", "every", "lasts"}:
        return _hours(value)
    if value.keys() != {"from", "every", "lasts"}:
        raise ValueError(
            'expected a turn such as { from = "2027-06-08 06:00", every = "10 days", lasts = "36 h" }'
        )
    every, lasts = (minutes("1 h", "120 days").parse(value[key]) for key in ("every", "lasts"))
    if lasts >= every:
        raise ValueError("the turn lasts until the next one, so leave hours out")
    return Turn(_moment(value["from"]), every, lasts)


def _days(value: object) -> tuple[date, date]:
    ends = re.split(r" (?:to|-|—) ", tidy(value)) if isinstance(value, str) else [value]
    first = _date(ends[0])
    last = _date(ends[-1])
    if len(ends) > 2 or last < first:
        raise ValueError(f'expected a date, or days such as "2027-08-01 to 2027-08-10"; got {shown(value)}')
    return first, last


def read_time_zone(value: object) -> str:
    """Return the name of a time zone as the database spells it. Raise ValueError if there is none."""
    zones = (resources.files("tzdata") / "zones").read_text(encoding="ascii").split()
    return str(value) if value in zones else pick(value, sorted(zones))


_SPANS = {
    "anyOf": [TEXT, {"type": "array", "items": TEXT}],
    "format": "times-of-day",
    "$comment": 'hours such as "07:00-19:00", or "off"',
}
_BY_WEEKDAY = {
    "title": "By day of the week",
    "type": "object",
    "properties": dict.fromkeys(("default", "weekdays", "weekend", *WEEKDAYS), _SPANS),
    "additionalProperties": _SPANS,
}
_TURN = {
    "title": "In turns, as on a ditch",
    "type": "object",
    "properties": {
        "from": TEXT | {"format": "local-date-time"},
        "every": TEXT | {"$comment": 'a time such as "10 days"'},
        "lasts": TEXT | {"$comment": 'a time such as "36 h"'},
    },
}
Date = Annotated[date, Parsed(_date, {"type": "string", "format": "date"}, "a date such as 2027-06-07")]
ClockTime = Annotated[int, Parsed(_clock_time, expects='a time of day such as "07:00"')]
Weekday = Annotated[int, Parsed(_weekday, TEXT | {"examples": list(WEEKDAYS)})]
WeeklyHours = Annotated[Week, Parsed(_hours, {"anyOf": [_SPANS, _BY_WEEKDAY]})]
HoursOrTurn = Annotated[Week | Turn, Parsed(_hours_or_turn, {"anyOf": [_SPANS, _BY_WEEKDAY, _TURN]})]
Days = Annotated[tuple[date, date], Parsed(_days, expects='days such as "2027-08-01 to 2027-08-10"')]
ClockStyle = Annotated[str, choice("12-hour", "24-hour")]
TimeZone = Annotated[str, Parsed(read_time_zone)]
