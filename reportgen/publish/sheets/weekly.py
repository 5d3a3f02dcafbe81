"""An agenda as weekly sheets, in words."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from reportgen.common.constants import MINUTES_PER_DAY, MINUTES_PER_WEEK
from reportgen.publish.locale import Locale
from reportgen.publish.sheets.agenda import Agenda, remark
from reportgen.publish.sheets.notes import (
    BLANK,
    calendar_notes,
    forecast_notes,
    place_and_water_notes,
    week_alerts,
)
from reportgen.publish.sheets.places import place_columns
from reportgen.publish.sheets.routine import routine_sentence, setup_sentences
from reportgen.simulation.scheduling.jobs import Job

_DAY, _PLACE, _MOVE, _WATER, _NOTE, _HOURS_RUN = range(6)  # the columns of a job's row


@dataclass(frozen=True)
class SheetTable:
    """A table of plain text on a sheet."""

    headings: Sequence[str]
    rows: Sequence[Sequence[str]]


@dataclass(frozen=True)
class Sheet:
    """One week's jobs, the places that they need, and the notes to go with them."""

    heading: str
    alerts: Sequence[str]  # to be read before the jobs
    jobs: SheetTable
    places: SheetTable
    notes: Sequence[str]
    routine: Sequence[str] = ()  # a sentence for each field
    setup: Sequence[str] = ()
    gauge: SheetTable | None = None  # a box for each day's rain


def _span(agenda: Agenda, job: Job, start: int, end: int, locale: Locale) -> str:
    first, until = locale.time(start), agenda.until(job.start, end, locale)
    return f"{first} – {until}" if " " in first + until else f"{first}–{until}"


def _job_row(agenda: Agenda, job: Job, place: str, locale: Locale) -> tuple[str, ...]:
    move = _span(agenda, job, job.start, max(one.end for one in job.moves), locale) if job.moves else "–"
    water = _span(agenda, job, job.runs[0].start, job.end, locale) if job.runs else "–"
    return agenda.day(job.start, locale), place, move, water, remark(job, locale), BLANK if job.runs else ""


def _heading(agenda: Agenda, week: int, locale: Locale) -> str:
    _ = locale
    if not agenda.start:
        return _("Week {number}", number=week + 1)
    monday = week * MINUTES_PER_WEEK - agenda.minutes_before_start
    return _(
        "Week {number}: {first} to {last}",
        number=week + 1,
        first=locale.day(agenda.moment(monday).date(), "MMMd"),
        last=locale.day(agenda.moment(monday + 6 * MINUTES_PER_DAY).date(), "yMMMd"),
    )


def _named(text: str, agenda: Agenda, agendas: Sequence[Agenda]) -> str:
    """Return the text with its field's title before it, if the sheet has several fields."""
    return f"{agenda.report.source.title}: {text}" if text and len(agendas) > 1 else text


def _jobs_table(agendas: Sequence[Agenda], week: int, place: str, locale: Locale) -> SheetTable:
    _ = locale
    jobs = sorted(
        ((job, agenda) for agenda in agendas for job in agenda.in_week(week)), key=lambda pair: pair[0].start
    )
    rows = [
        _job_row(agenda, job, _named(", ".join(agenda.labels(job)), agenda, agendas), locale)
        for job, agenda in jobs
    ]
    has_chores = any(job.chore for job, _agenda in jobs)
    headings = (
        _("Day"),
        place,
        _("Move the pipe"),
        _("Water on"),
        _("Note") if has_chores else _("Pulses"),
        _("Hours run"),
    )
    kept = [_DAY, _PLACE, _MOVE, _WATER]
    if any(row[_NOTE] for row in rows):
        kept.append(_NOTE)
    if any(agenda.season for agenda in agendas):
        kept.append(_HOURS_RUN)
    return SheetTable([headings[at] for at in kept], [[row[at] for at in kept] for row in rows])


def _places_table(agendas: Sequence[Agenda], week: int, place: str, locale: Locale) -> SheetTable:
    each = [place_columns(agenda.report, locale) for agenda in agendas]
    headings, rows = list(dict.fromkeys(heading for columns in each for heading in columns)), []
    for agenda, columns in zip(agendas, each, strict=True):
        sets = {job.set for job in agenda.in_week(week) if job.moves and columns}
        labels = {
            number: one.placement.label
            for number, one in enumerate(agenda.report.plan.positions)
            if one.set in sets
        }
        for number in sorted(labels, key=lambda number: (len(labels[number]), labels[number])):
            texts = (columns[heading][number] if heading in columns else "–" for heading in headings)
            rows.append((_named(labels[number], agenda, agendas), *texts))
    return SheetTable((place, *headings), rows)


def _sheet(agendas: Sequence[Agenda], week: int, locale: Locale) -> Sheet:
    _, first = locale, agendas[0]
    place = _("Valve") if all(agenda.report.system.mainline for agenda in agendas) else _("Position")
    jobs = _jobs_table(agendas, week, place, locale)
    alerts = [
        _named(text, agenda, agendas) for agenda in agendas for text in week_alerts(agenda, week, locale)
    ]
    notes = []
    for agenda in agendas:
        texts = [*place_and_water_notes(agenda, week, locale), *calendar_notes(agenda, week, locale)]
        if len(agendas) == 1:
            notes += texts
        elif agenda.in_week(week):
            notes.append(_named(" ".join(texts), agenda, agendas))
    notes += forecast_notes(agendas, locale)

    def of_each(words: Callable[[Agenda, list[Job]], str]) -> list[str]:
        return [text for one in agendas if (text := _named(words(one, one.in_week(week)), one, agendas))]

    days = [locale.weekday(day) for day in range(7)]
    return Sheet(
        heading=_heading(first, week, locale),
        alerts=alerts if jobs.rows else [*alerts, _("No watering starts this week.")],
        jobs=jobs,
        places=_places_table(agendas, week, place, locale),
        notes=notes,
        routine=of_each(lambda agenda, jobs: routine_sentence(agenda, jobs, locale)),
        setup=of_each(lambda agenda, jobs: " ".join(setup_sentences(agenda, jobs, locale))),
        gauge=SheetTable((_("Day"), *days), [(locale.column_heading(_("Rain"), "depth"), *[BLANK] * 7)])
        if any(agenda.season for agenda in agendas)
        else None,
    )


def weekly_sheets(agendas: Sequence[Agenda], locale: Locale) -> list[Sheet]:
    """Return a sheet for each week of one field's agenda, or of several that share their weeks."""
    return [_sheet(agendas, week, locale) for week in range(agendas[0].first_week, agendas[0].weeks)]
