"""What a week's sheet says below its tables."""

from collections.abc import Iterator, Sequence

from reportgen.analysis.routine import rain_delay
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


def _season_notes(agenda: Agenda, balance: WeekBalance, locale: Locale) -> Iterator[str]:
    _ = locale
    delay = rain_delay(agenda.report.season, balance)
    use = locale.amount(delay.daily_use, "depth")
    most = locale.duration(MINUTES_PER_DAY * delay.most_days)
    if not balance.rain:
        yield _(
            "After rain: wait one day for each {use} that falls, {most} at most. "
            "Then go on where you stopped.",
            use=use,
            most=most,
        )
        return
    yield _(
        "After rain: wait one day for each {use} that falls beyond the {rain} assumed this week, "
        "{most} at most. Then go on where you stopped.",
        use=use,
        rain=locale.compact(balance.rain, "depth"),
        most=most,
    )


def _cycle_notes(agenda: Agenda, week: int, locale: Locale) -> Iterator[str]:
    _ = locale
    table = agenda.report.plan.timetable
    main = agenda.report.system.mainline
    assert table
    if not table.fits and not table.flat_out:
        yield _("A new cycle starts every {time}.", time=locale.duration(table.interval))
    pattern = pattern_weeks(table, bool(main and main.offset))
    whole_weeks = agenda.weeks
    if agenda.minutes_before_start:
        whole_weeks -= 1
    is_last_week = week == agenda.weeks - 1
    if is_last_week and not agenda.report.plan.dated and pattern <= whole_weeks:
        yield _("Next week's days and times are those of week {number}.", number=agenda.weeks - pattern + 1)


def place_and_water_notes(agenda: Agenda, week: int, locale: Locale) -> Iterator[str]:
    """Yield how the water is started, and how to lay the pipe at this week's positions."""
    _ = locale
    report = agenda.report
    jobs = agenda.in_week(week)
    if report.system.work.pump_timer:
        yield _("Set the pump timer to these times.")
    else:
        yield _("Start and stop the water by hand.")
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
