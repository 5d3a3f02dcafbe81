"""An agenda as single steps in words, for the calendar and for today's page."""

from collections.abc import Iterator
from typing import NamedTuple

from reportgen.publish.locale import Locale
from reportgen.publish.sheets.agenda import OFFSET_MARK, Agenda, pulses_text
from reportgen.publish.sheets.arcs import arc_notes
from reportgen.publish.sheets.kinds import move_summaries, moving_notes
from reportgen.publish.sheets.laying import where_to_measure
from reportgen.publish.sheets.places import place_columns
from reportgen.simulation.scheduling.jobs import Job


class Step(NamedTuple):
    """The move or the run of a job, in the agenda's minutes."""

    job: Job
    action: str  # "move" or "run"
    start: int
    end: int
    summary: str
    directions: tuple[str, ...]
    trip_to_start: bool  # someone must come to the field for this alone
    trip_to_stop: bool


def _summaries(agenda: Agenda, job: Job, locale: Locale) -> tuple[str, str]:
    """Return what to call a job's move, and its run."""
    _ = locale
    place = agenda.place(job, locale)
    moves = move_summaries(agenda.report.system.lateral, place, locale)
    run = ": ".join(filter(None, (_("Water at {place}", place=place), pulses_text(job, locale))))
    return moves[agenda.chore(job)], run


def _places(agenda: Agenda, locale: Locale) -> list[list[str]]:
    """Return the lines that say where the pipe goes, for each position."""
    columns = place_columns(agenda.report, locale)
    return [
        [f"{position.placement.label}. {heading}: {texts[number]}" for heading, texts in columns.items()]
        for number, position in enumerate(agenda.report.plan.positions)
    ]


def _directions(agenda: Agenda, job: Job, places: list[str], locale: Locale) -> tuple[str, ...]:
    _ = locale
    report = agenda.report
    lines = list(places)
    if report.offset and any(OFFSET_MARK in label for label in agenda.labels(job)):
        distance = locale.distance(report.offset.distance)
        lines.append(_("+ means: lay the pipe {distance} past the valve.", distance=distance))
    return tuple(lines)


def steps(agenda: Agenda, locale: Locale) -> Iterator[Step]:
    """Yield each move and each run of the agenda, job by job."""
    places = _places(agenda, locale)
    by_hand = not agenda.report.system.work.pump_timer
    at_moves = {minute for job in agenda.jobs for move in job.moves for minute in (move.start, move.end)}
    report = agenda.report
    notes = [
        *moving_notes(report.system, locale),
        where_to_measure(report, locale),
        *arc_notes(report.plan, locale),
    ]
    for job in agenda.jobs:
        move, run = _summaries(agenda, job, locale)
        positions = report.plan.layout.positions_of(job.set, job.laterals)
        lines = [line for position in positions for line in places[position]]
        directions = _directions(agenda, job, [*lines, *notes], locale)
        if job.moves:
            yield Step(
                job, "move", job.start, job.moved, move, directions, trip_to_start=True, trip_to_stop=False
            )
        if job.runs:
            start = job.runs[0].start
            trip_to_start = by_hand and start not in at_moves
            trip_to_stop = by_hand and job.end not in at_moves
            yield Step(job, "run", start, job.end, run, directions, trip_to_start, trip_to_stop)
