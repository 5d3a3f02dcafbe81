"""What the page for a phone lists, of which its script picks the jobs of the moment."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from reportgen.model.hours import Span
from reportgen.publish.locale import Locale
from reportgen.publish.sheets.agenda import Agenda
from reportgen.publish.sheets.alerts import pauses
from reportgen.publish.sheets.steps import steps


class Entry(NamedTuple):
    """A thing to do or to know. `start` and `end` are ISO dates and times by the field's wall clock."""

    start: str
    end: str
    zone: str  # empty for wherever the reader is
    when: str
    what: str
    directions: int | None  # an index into the page's
    kind: str  # "move", "run", "stop" or "pause"
    field: str


@dataclass(frozen=True)
class Today:
    """Every job in order of time, each distinct set of directions once, and what is said after the last."""

    entries: list[Entry]
    directions: list[tuple[str, ...]]
    pauses: list[Entry]
    over: str


def today_path(agendas: Sequence[Agenda], folder: str, suffix: str = "") -> str | None:
    """Return the path of the agendas' page for a phone, or None if they have no dates.

    Where one field has a season, the plain name is the season's. `suffix` is that of another language.
    """
    agenda = agendas[0]
    if not agenda.start:
        return None
    if not agenda.in_a_farm and agenda.report.result.season and not agenda.season:
        return f"{folder}/today-cycle{suffix}.html"
    return f"{folder}/today{suffix}.html"


def today(agendas: Sequence[Agenda], locale: Locale) -> Today:
    """Return the steps of dated agendas, with an entry for each trip that only stops the water."""
    entries = []
    directions: dict[tuple[str, ...], int] = {}
    for agenda in agendas:
        for step in steps(agenda, locale):
            number = directions.setdefault(step.directions, len(directions))
            entry = _entry(agenda, Span(step.start, step.end), step.action, step.summary, locale)
            entries.append(entry._replace(directions=number))
            if step.trip_to_stop:
                text = locale("Stop the water at {place}", place=agenda.place(step.job, locale))
                entries.append(_entry(agenda, Span(step.end, step.end), "stop", text, locale))
    entries.sort(key=lambda entry: (entry.start, entry.end))
    return Today(entries, list(directions), list(_pauses(agendas, locale)), _after_the_last(agendas, locale))


def _entry(agenda: Agenda, span: Span, kind: str, what: str, locale: Locale) -> Entry:
    when = f"{agenda.day(span.start, locale)}, {locale.time(span.start)}"
    if span.end > span.start:
        when += f" – {agenda.until(span.start, span.end, locale)}"
    return Entry(
        start=agenda.moment(span.start).isoformat(timespec="minutes"),
        end=agenda.moment(span.end).isoformat(timespec="minutes"),
        zone=agenda.report.system.work.timezone or "",
        when=when,
        what=agenda.with_field_name(what),
        directions=None,
        kind=kind,
        field=agenda.report.source.name,
    )


def _pauses(agendas: Sequence[Agenda], locale: Locale) -> Iterator[Entry]:
    for agenda in agendas:
        for span, text in pauses(agenda, locale):
            yield _entry(agenda, span, "pause", text, locale)


def _after_the_last(agendas: Sequence[Agenda], locale: Locale) -> str:
    """Return what to do once the printed jobs are all past."""
    _ = locale
    ends = [job.end for agenda in agendas for job in agenda.jobs]
    if not ends:
        return _("This timetable has no jobs.")
    day = locale.day(agendas[0].moment(max(ends)).date(), "yMMMEd")
    if all(agenda.season for agenda in agendas):
        return _("The season has no more jobs. Its last watering ended on {day}.", day=day)
    return _(
        "This timetable has no more jobs: it ended on {day}. If the crop still needs water, keep to the same "
        "routine, and ask for the next weeks' sheets.",
        day=day,
    )
