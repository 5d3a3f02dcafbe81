"""What a week's sheet says besides its tables: alerts above them, and notes below."""

from collections.abc import Iterator, Sequence
from datetime import date, timedelta

from reportgen.common.constants import MINUTES_PER_DAY
from reportgen.model.hours import Span
from reportgen.publish.locale import Locale
from reportgen.publish.pages.season import forecast_caveat
from reportgen.publish.sheets.agenda import OFFSET_MARK, Agenda, pulses_text
from reportgen.publish.sheets.arcs import arc_notes
from reportgen.publish.sheets.places import place_notes
from reportgen.simulation.scheduling.jobs import pattern_weeks
from reportgen.simulation.verification.season import WeekBalance

BLANK = "____"  # drawn as a box to write in
_LEAST_DAILY_USE = 5e-4  # m; keeps the rule for rain finite while the crop is dormant
_LONGEST_RAIN_DELAY = 14  # days


def week_alerts(agenda: Agenda, week: int, locale: Locale) -> Iterator[str]:
    """Yield what must be read before the jobs of this week, from 0."""
    _ = locale
    for job in agenda.jobs:
        if job.runs and agenda.week_of(job.start) < week <= agenda.week_of(job.end):
            yield _(
                "Still running from last week: {label}, until {day} {time}.",
                label=" ".join(filter(None, (", ".join(agenda.labels(job)), pulses_text(job, locale)))),
                day=agenda.day(job.end, locale),
                time=locale.time(job.end),
            )
    for job in agenda.in_week(week):
        if any(run.gain for run in job.runs):
            yield _(
                "The clocks change during the run of {day}. Its times allow for that, so it lasts its full "
                "{time}.",
                day=agenda.day(job.start, locale),
                time=locale.duration(sum(run.minutes for run in job.runs)),
            )
    yield from _dry_days(agenda, week, locale)
    if (balance := agenda.balance(week)) and balance.short:
        depth = locale.amount(balance.worst_unmet, "depth")
        yield _("The crop goes up to {depth} short of water this week.", depth=depth)


def _dry_days(agenda: Agenda, week: int, locale: Locale) -> Iterator[str]:
    """Yield the days of this week, and about it, on which the hay is down or the supply is closed."""
    _, report, start = locale, agenda.report, agenda.start
    if not start:
        return

    def days(span: Span, zero: date) -> dict[str, str] | None:
        first, last = (zero + timedelta(minute // MINUTES_PER_DAY) for minute in (span.start, span.end - 1))
        weeks = [agenda.week_of((day - start).days * MINUTES_PER_DAY) for day in (first, last)]
        return (
            {"first": locale.day(first), "last": locale.day(last)} if weeks[0] <= week <= weeks[1] else None
        )

    for span in report.system.supply.hours.closed:
        if closed := days(span, report.system.work.start or start):
            yield _("There is no water from {first} to {last}.", **closed)
    season = agenda.season or report.result.season
    for cutting in season.cuttings if season else ():
        if dry := days(cutting.dry, report.season.start):
            day = locale.day(report.season.start + timedelta(cutting.day))
            yield _("Cutting on {day}: keep the field dry from {first} to {last}.", day=day, **dry)
            if not agenda.season:
                yield _("This sheet does not allow for that; follow the season booklet.")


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
    """Yield how the water is started, and how to find and set this week's positions."""
    _, report, jobs = locale, agenda.report, agenda.in_week(week)
    timer = report.system.work.pump_timer
    yield _("Set the pump timer to these times.") if timer else _("Start and stop the water by hand.")
    yield from place_notes(report, locale)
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
