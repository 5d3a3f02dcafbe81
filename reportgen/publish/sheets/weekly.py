"""An agenda as weekly sheets, in words."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from reportgen.common.constants import MINUTES_PER_DAY
from reportgen.publish.locale import Locale
from reportgen.publish.sheets.agenda import Agenda, remark
from reportgen.publish.sheets.alerts import idle_alerts, week_alerts
from reportgen.publish.sheets.kinds import move_heading
from reportgen.publish.sheets.notes import BLANK, calendar_notes, forecast_notes, place_and_water_notes
from reportgen.publish.sheets.places import place_columns
from reportgen.publish.sheets.routine import has_usual_move_times, routine_sentence, setup_sentences
from reportgen.simulation.scheduling.jobs import Job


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
    routine: Sequence[str] = ()
    setup: Sequence[str] = ()
    gauge: SheetTable | None = None  # a box for each day's rain
    last_day: str = ""  # as an ISO date, if the timetable has dates


class _FieldJob(NamedTuple):
    """A job, with the agenda of the field that it is for."""

    job: Job
    agenda: Agenda


def weekly_sheets(agendas: Sequence[Agenda], locale: Locale) -> list[Sheet]:
    """Return the sheets of one field's agenda, or of several that share their weeks.

    A sheet also speaks for any idle weeks after it, and the first for those before it.
    """
    first = agendas[0]
    printed = _printed_weeks(agendas)
    starts = [first.first_week, *printed[1:]]
    ends = [*printed[1:], first.weeks]
    return [
        _sheet(agendas, week, range(start, end), locale)
        for week, start, end in zip(printed, starts, ends, strict=True)
    ]


def _printed_weeks(agendas: Sequence[Agenda]) -> list[int]:
    """Return the weeks that get a sheet. A plain cycle keeps its idle ones, as its sheets are used again."""
    first = agendas[0]
    weeks = list(range(first.first_week, first.weeks))
    if not first.season and not first.in_a_farm:
        return weeks
    busy = [week for week in weeks if any(agenda.in_week(week) for agenda in agendas)]
    return busy or weeks[:1]


def _sheet(agendas: Sequence[Agenda], week: int, weeks_covered: range, locale: Locale) -> Sheet:
    _ = locale
    first = agendas[0]
    place_heading = _("Position")
    if all(agenda.report.system.mainline for agenda in agendas):
        place_heading = _("Valve")

    alerts = []
    setup = []
    for agenda in agendas:
        alerts += _with_field_name(week_alerts(agenda, week, weeks_covered, locale), agenda)
        if sentences := setup_sentences(agenda, agenda.in_week(week), locale):
            setup += _with_field_name([" ".join(sentences)], agenda)
    alerts += idle_alerts(agendas, week, weeks_covered, locale)

    last_day = ""
    if first.start:
        last_day = first.moment(first.monday(week + 1) - 1).date().isoformat()
    return Sheet(
        heading=_heading(first, week, locale),
        alerts=alerts,
        jobs=_jobs_table(agendas, week, place_heading, locale),
        places=_places_table(agendas, week, place_heading, locale),
        notes=_notes(agendas, week, locale),
        routine=list(_routine(agendas, week, locale)),
        setup=setup,
        gauge=_rain_gauge(agendas, locale),
        last_day=last_day,
    )


def _with_field_name(texts: Iterable[str], agenda: Agenda) -> list[str]:
    return [agenda.with_field_name(text) for text in texts]


def _heading(agenda: Agenda, week: int, locale: Locale) -> str:
    _ = locale
    if not agenda.start:
        return _("Week {number}", number=week + 1)
    monday = agenda.monday(week)
    return _(
        "Week {number}: {first} to {last}",
        number=week + 1,
        first=locale.day(agenda.moment(monday).date(), "MMMd"),
        last=locale.day(agenda.moment(monday + 6 * MINUTES_PER_DAY).date(), "yMMMd"),
    )


def _routine(agendas: Sequence[Agenda], week: int, locale: Locale) -> Iterator[str]:
    """Yield a field's routine; or a farm's, and that of each of its fields that keeps to usual hours."""
    _ = locale
    if agendas[0].in_a_farm:
        yield _("Work down the list: each line names the field, when to move its pipe and when to water.")
    for agenda in agendas:
        jobs = agenda.in_week(week)
        if agenda.in_a_farm and not has_usual_move_times(agenda, jobs):
            continue
        if sentence := routine_sentence(agenda, jobs, locale):
            yield agenda.with_field_name(sentence)


def _notes(agendas: Sequence[Agenda], week: int, locale: Locale) -> list[str]:
    notes = []
    for agenda in agendas:
        texts = [*place_and_water_notes(agenda, week, locale), *calendar_notes(agenda, week, locale)]
        if not agenda.in_a_farm:
            notes += texts
        elif agenda.in_week(week):
            notes.append(agenda.with_field_name(" ".join(texts)))
    return notes + forecast_notes(agendas, locale)


def _rain_gauge(agendas: Sequence[Agenda], locale: Locale) -> SheetTable | None:
    _ = locale
    if not any(agenda.season for agenda in agendas):
        return None
    days = [locale.weekday(day) for day in range(7)]
    boxes = [BLANK] * len(days)
    return SheetTable([_("Day"), *days], [[locale.column_heading(_("Rain"), "depth"), *boxes]])


def _jobs_table(agendas: Sequence[Agenda], week: int, place_heading: str, locale: Locale) -> SheetTable:
    _ = locale
    lines = [_FieldJob(job, agenda) for agenda in agendas for job in agenda.in_week(week)]
    lines.sort(key=lambda line: line.job.start)
    headings = {move_heading(agenda.report.system.lateral, locale) for agenda in agendas}
    moves_heading = headings.pop() if len(headings) == 1 else _("Move the pipe")
    columns = {
        _("Day"): [agenda.day(job.start, locale) for job, agenda in lines],
        place_heading: [agenda.with_field_name(", ".join(agenda.labels(job))) for job, agenda in lines],
        moves_heading: [_move_span(line, locale) for line in lines],
        _("Water on"): [_water_span(line, locale) for line in lines],
    }
    remarks = [remark(agenda, job, locale) for job, agenda in lines]
    if any(agenda.chore(job) for job, agenda in lines):
        columns[_("Note")] = remarks
    elif any(remarks):
        columns[_("Pulses")] = remarks
    if any(agenda.season for agenda in agendas):
        columns[_("Hours run")] = [BLANK if line.job.runs else "" for line in lines]
    return SheetTable(list(columns), list(zip(*columns.values(), strict=True)))


def _move_span(line: _FieldJob, locale: Locale) -> str:
    if not line.job.moves:
        return "–"
    return _span(line, line.job.start, line.job.moved, locale)


def _water_span(line: _FieldJob, locale: Locale) -> str:
    if not line.job.runs:
        return "–"
    return _span(line, line.job.runs[0].start, line.job.end, locale)


def _span(line: _FieldJob, start: int, end: int, locale: Locale) -> str:
    first = locale.time(start)
    until = line.agenda.until(line.job.start, end, locale)
    if " " in first + until:
        return f"{first} – {until}"
    return f"{first}–{until}"


def _places_table(agendas: Sequence[Agenda], week: int, place_heading: str, locale: Locale) -> SheetTable:
    """Return where each of the week's positions lies, for the fields whose valves do not say it all."""
    columns_of = {agenda: place_columns(agenda.report, locale) for agenda in agendas}
    headings = list(dict.fromkeys(heading for columns in columns_of.values() for heading in columns))
    rows = []
    for agenda, columns in columns_of.items():
        if not columns:
            continue
        positions = agenda.report.plan.positions
        for number in _positions_moved_to(agenda, week):
            row = [agenda.with_field_name(positions[number].placement.label)]
            row += [columns[heading][number] if heading in columns else "–" for heading in headings]
            rows.append(row)
    return SheetTable([place_heading, *headings], rows)


def _positions_moved_to(agenda: Agenda, week: int) -> list[int]:
    """Return the indices of the positions that the pipe is moved to this week, ordered by label."""
    positions = agenda.report.plan.positions
    sets = {job.set for job in agenda.in_week(week) if job.moves}
    numbers = [number for number, position in enumerate(positions) if position.set in sets]

    def by_label(number: int) -> tuple[int, str]:
        label = positions[number].placement.label
        return len(label), label

    return sorted(numbers, key=by_label)
