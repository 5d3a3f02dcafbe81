"""Hours are added up by the field's days, whatever clock the file keeps, and dates come in any language."""

from datetime import UTC, date, datetime, timedelta
from zoneinfo import ZoneInfo

import pytest

from reportgen.inputs.readers.weather.read import read_weather
from reportgen.inputs.readers.weather.types import WeatherOptions

SPELLINGS = {
    "utc": lambda moment: f"{moment.astimezone(UTC):%Y-%m-%dT%H:%M}Z",
    "offset": lambda moment: moment.isoformat(),
    "unix": lambda moment: int(moment.timestamp()),
    "wall clock": lambda moment: f"{moment:%Y-%m-%d %H:%M}",
}
CHANGES = [
    ("America/Santiago", date(2025, 9, 7), 23),  # at midnight
    ("America/Santiago", date(2025, 4, 5), 25),
    ("Africa/Cairo", date(2025, 4, 25), 23),  # on a Friday
    ("America/Boise", date(2025, 11, 2), 25),
    ("Asia/Kolkata", date(2025, 6, 14), 24),
]


def drizzle(zone, day, spell, minutes=60):
    """Three local days about `day`, with 1 mm of rain an hour."""
    start = datetime(day.year, day.month, day.day - 1, tzinfo=ZoneInfo(zone))
    moment = start.astimezone(UTC)
    lines = ["time,ETo (mm),Rain (mm)"]
    while moment < start + timedelta(3):
        lines.append(f"{spell(moment.astimezone(start.tzinfo))},{minutes / 600},{minutes / 60}")
        moment += timedelta(minutes=minutes)
    return "\n".join(lines)


def rain(saved, text, **options):
    days = read_weather(saved(text), WeatherOptions(running_totals=[], **options)).days
    return {day.date: day.rain and round(1000 * day.rain, 3) for day in days}


@pytest.mark.parametrize("spelling", SPELLINGS)
@pytest.mark.parametrize(("zone", "day", "hours"), CHANGES)
def test_a_day_has_the_hours_that_its_clocks_give_it(saved, spelling, zone, day, hours):
    text = drizzle(zone, day, SPELLINGS[spelling], minutes=30)
    expected = {day - timedelta(1): 24, day: hours, day + timedelta(1): 24}
    assert rain(saved, text, timezone=zone) == expected
    if spelling in ("offset", "wall clock"):
        assert rain(saved, text) == expected


def test_an_hour_lost_on_an_ordinary_sunday_is_a_gap(saved):
    text = drizzle("UTC", date(2025, 6, 15), SPELLINGS["wall clock"]).replace(
        "2025-06-15 02:00,0.1,1.0\n", ""
    )
    assert list(rain(saved, text).values()) == [24, None, 24]


def test_days_that_stay_in_utc_say_so(saved, wording):
    weather = read_weather(
        saved(drizzle("UTC", date(2025, 6, 15), SPELLINGS["utc"])), WeatherOptions(running_totals=[])
    )
    assert "the days are UTC's" in wording(weather.notes)


@pytest.mark.parametrize("stamp", ["2025-06-14T00:00Z", "2025-06-14T06:00Z", "1749859200", "1749880800"])
def test_a_daily_row_keeps_its_day(saved, stamp):
    text = f"time,ETo (mm),Rain (mm)\n{stamp},5,2\n"
    assert rain(saved, text, timezone="America/Boise") == {date(2025, 6, 14): 2}


@pytest.mark.parametrize(
    "text",
    [
        *("4-mar-25", "mar 4 2025", "Tuesday, March 4th, 2025", "martes, 4 de marzo de 2025"),
        *("mar. 4 mars 2025", "Di, 4. März 2025", "04. Mrz 25", "terça-feira, 4 de março de 2025"),
        *("4 mrt. 2025", "4 marca 2025", "2025. március 4.", "mar 2025-03-04", "4 maaliskuuta 2025"),
    ],
)
def test_months_and_weekdays_in_other_languages(saved, text):
    assert rain(saved, f"Fecha;ETo (mm);Lluvia (mm)\n{text};5;2\n") == {date(2025, 3, 4): 2}


def test_a_month_that_languages_dispute_is_settled_by_the_others_or_refused(saved, faults_of):
    text = "Data;ETo (mm);Rain (mm)\n30 listopada 2025;1;2\n"  # November in Polish, October in Croatian
    assert "is not a date" in faults_of(rain, saved, text)[0].text
    assert min(rain(saved, text + "1 grudnia 2025;1;0\n")) == date(2025, 11, 30)


@pytest.mark.parametrize("offset", ["7200", "7200.0", '"7,200"', "7.2e3", ""])
def test_unix_midnights_keep_their_day_however_the_offset_is_saved(saved, offset):
    text = (
        f"latitude,longitude,elevation,utc_offset_seconds,timezone\n41.7,-0.9,240,{offset},Europe/Madrid\n"
        "time,et0_fao_evapotranspiration (mm),precipitation_sum (mm)\n1749852000,3.4,8.6\n"
    )
    assert rain(saved, text) == {date(2025, 6, 14): 8.6}
