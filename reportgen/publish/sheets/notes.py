"""What a week's sheet says below its tables."""

from collections.abc import Iterator, Sequence

from reportgen.common.constants import MINUTES_PER_DAY
from reportgen.publish.locale import Locale
from reportgen.publish.pages.season import forecast_caveat
from reportgen.publish.sheets.agenda import OFFSET_MARK, Agenda
from reportgen.publish.sheets.arcs import arc_notes
from reportgen.publish.sheets.kinds import moving_notes
from reportgen.publish.sheets.laying import laying_notes
from reportgen.simulation.scheduling.jobs import pattern_weeks
from reportgen.simulation.verification.season import WeekBalance

BLANK = "____"  # drawn as a box to write in
_LEAST_DAILY_USE = 5e-4  # m; keeps the rule for rain finite while the crop is dormant
_LONGEST_RAIN_DELAY = 14  # days


def _season_notes(agenda: Agenda, balance: WeekBalance, locale: Locale) -> Iterator[str]:
    _, season = locale, agenda.report.season
    days = range(balance.first_day, balance.first_day + 7)
    daily_use = max(balance.daily_use, _LEAST_DAILY_USE)
    days_of_store = int(season.readily_available[max(days[0], 0)] / daily_use)
    yield _(
        "After rain: wait one day for each {use} that falls beyond the {rain} assumed this week, "
        "{most} at most. Then go on where you stopped.",
        use=locale.amount(daily_use, "depth"),
        rain=locale.compact(balance.rain, "depth"),
        most=locale.duration(MINUTES_PER_DAY * min(max(days_of_store, 1), _LONGEST_RAIN_DELAY)),
    )


def _cycle_notes(agenda: Agenda, week: int, locale: Locale) -> Iterator[str]:
    _, table, main = locale, agenda.report.plan.timetable, agenda.report.system.mainline
    assert table
    if not table.fits and not table.flat_out:
        yield _("A new cycle starts every {time}.", time=locale.duration(table.interval))
    pattern, skipped = pattern_weeks(table, bool(main and main.offset)), int(agenda.minutes_before_start > 0)
    if week == agenda.weeks - 1 and not agenda.report.plan.dated and pattern + skipped <= agenda.weeks:
        yield _("Next week's days and times are those of week {number}.", number=agenda.weeks - pattern + 1)


def place_and_water_notes(agenda: Agenda, week: int, locale: Locale) -> Iterator[str]:
    """Yield how the water is started, and how to lay the pipe at this week's positions."""
    _, report, jobs = locale, agenda.report, agenda.in_week(week)
    timer = report.system.work.pump_timer
    yield _("Set the pump timer to these times.") if timer else _("Start and stop the water by hand.")
    if moving := " ".join(moving_notes(report.system, locale)):
        yield moving
    yield from laying_notes(report, locale)
    if report.offset and any(OFFSET_MARK in label for job in jobs for label in agenda.labels(job)):
        yield _(
            "+ means: lay the pipe {distance} past the valve.",
            distance=locale.distance(report.offset.distance),
        )
    yield from arc_notes(report.plan, locale)


def calendar_notes(agenda: Agenda, week: int, locale: Locale) -> Iterator[str]:
    """Yield what to do after rain in a season, or else how the weeks of a lone field repeat."""
    if balance := agenda.balance(week):
        yield from _season_notes(agenda, balance, locale)
    elif not agenda.in_a_farm:
        yield from _cycle_notes(agenda, week, locale)


def forecast_notes(agendas: Sequence[Agenda], locale: Locale) -> list[str]:
    """Return the warning that the weather is no forecast, once for each kind of weather that is used."""
    caveats = (forecast_caveat(agenda.report.season, locale) for agenda in agendas if agenda.season)
    return list(dict.fromkeys(caveats))
