"""The routine in one sentence, and what to fit and to expect."""

import statistics
from collections import Counter
from collections.abc import Sequence

from reportgen.analysis.routine import depth_from_sets, gauge_readings, set_lengths
from reportgen.common.constants import MINUTES_PER_DAY
from reportgen.model.system import System
from reportgen.publish.locale import Locale
from reportgen.publish.pages.parts import nozzle_name
from reportgen.publish.sheets.agenda import Agenda
from reportgen.publish.sheets.kinds import move_instruction
from reportgen.simulation.scheduling.jobs import Job

_MOST_TIMES_NAMED = 4
_LOSS_WORTH_NAMING = 0.01  # of a set's water
_GAUGE_MARKS = {"us": 1, "metric": 10}  # psi and kPa


def routine_sentence(agenda: Agenda, jobs: Sequence[Job], locale: Locale) -> str:
    """Return when these jobs move the pipe and how long they run it, or nothing if they run no water."""
    _ = locale
    lengths = set_lengths(agenda.jobs, jobs)
    if not lengths:
        return ""
    time = _lengths_text(lengths, locale)
    if any(len(job.runs) > 1 for job in jobs):
        time = _("{time}, in pulses,", time=time)
    sentence = _moves_and_runs(agenda, jobs, time, locale)
    if any(_follows_on(agenda, job) for job in jobs):
        sentence += " " + _("Move the laterals in turn, and shut off only the one that is being moved.")
    return sentence


def _moves_and_runs(agenda: Agenda, jobs: Sequence[Job], time: str, locale: Locale) -> str:
    _ = locale
    when = _("when the timetable says")
    if has_usual_move_times(agenda, jobs):
        times = sorted({start % MINUTES_PER_DAY for start in _move_starts(agenda, jobs)})
        when = _("at {times}", times=locale.listed([locale.time(start) for start in times]))
        if agenda.season or agenda.in_a_farm:
            when = _("{at_times}, on the days in the timetable", at_times=when)
    move = move_instruction(agenda.report.system.lateral, when, locale)
    if agenda.season or agenda.in_a_farm:
        return _("{move}, and water for {time} at each set.", move=move, time=time)
    table = agenda.report.plan.timetable
    if table and table.flat_out:
        return _("{move}, water for {time} at each set, and keep going round.", move=move, time=time)
    return _(
        "{move}, water for {time} at each set, and start again every {every}.",
        move=move,
        time=time,
        every=locale.duration(agenda.report.system.limits.every),
    )


def has_usual_move_times(agenda: Agenda, jobs: Sequence[Job]) -> bool:
    """Return whether these jobs move the pipe at the farm's fixed times, or at the same few on every day."""
    starts = _move_starts(agenda, jobs)
    times = {start % MINUTES_PER_DAY for start in starts}
    if not times or len(times) > _MOST_TIMES_NAMED:
        return False
    moves_a_day = Counter(start // MINUTES_PER_DAY for start in starts)
    return times <= set(agenda.report.system.work.move_at) or len(times) == max(moves_a_day.values())


def _move_starts(agenda: Agenda, jobs: Sequence[Job]) -> list[int]:
    """Return the minute at which the crews come to each set."""
    moves = [job for job in jobs if job.moves and job.chore != "take-off"]
    return [job.start for job in moves if not _follows_on(agenda, job)]


def _follows_on(agenda: Agenda, job: Job) -> bool:
    """Return whether a job moves a staggered lateral straight after another of its set."""
    if not agenda.report.system.work.stagger or not job.moves:
        return False
    return (job.set, job.start) in agenda.move_ends


def _lengths_text(lengths: Sequence[int], locale: Locale) -> str:
    _ = locale
    different = [locale.duration(minutes) for minutes in sorted(set(lengths))]
    if len(different) == 1:
        return different[0]
    if len(different) == 2:
        return _("{low} or {high}", low=different[0], high=different[1])
    return _("{low} to {high}", low=different[0], high=different[-1])


def setup_sentences(agenda: Agenda, jobs: Sequence[Job], locale: Locale) -> list[str]:
    """Return the nozzle, the gauge reading and what to do if it is low, and the depth of one set."""
    _ = locale
    report = agenda.report
    lengths = set_lengths(agenda.jobs, jobs)
    if not lengths:
        return []
    gauge = gauge_readings(report.system, report.plan)
    sentences = [
        _("Nozzles: {nozzle}.", nozzle=_nozzles(report.system, locale)),
        _(
            "A gauge at the first sprinkler should read {pressure}. Under {low}, look for leaks, an open "
            "valve, worn nozzles or a blocked intake.",
            pressure=_gauge_span(gauge.least, gauge.most, locale),
            low=_gauge_span(gauge.too_low, gauge.too_low, locale),
        ),
    ]
    if gauge.flow_lost > _LOSS_WORTH_NAMING:
        share = locale.amount(gauge.flow_lost, "share", -1)
        sentences.append(_("At the lower reading a set gives {share} less.", share=share))
    usual_minutes = statistics.median_low(lengths)
    depth = locale.amount(depth_from_sets(report.plan, usual_minutes), "depth", -1)
    sentences.append(
        _("Sets of {time} give about {depth}.", time=locale.duration(usual_minutes), depth=depth)
    )
    return sentences


def _nozzles(system: System, locale: Locale) -> str:
    """Return the sizes of the main nozzle and of any spreader, with the sprinkler's model."""
    sprinkler = system.sprinkler
    text = nozzle_name(sprinkler.nozzle, locale)
    if sprinkler.spreader:
        text += f" × {nozzle_name(sprinkler.spreader.nozzle, locale)}"
    if sprinkler.model:
        text += f" ({sprinkler.model})"
    return text


def _gauge_span(low: float, high: float, locale: Locale) -> str:
    """Return pressures (Pa) as finely as a gauge can be read: to a psi, or to 10 kPa."""
    size, symbol, _digits = locale.unit("pressure")
    mark = _GAUGE_MARKS[locale.units]
    least = locale.number(round(low / size / mark) * mark)
    most = locale.number(round(high / size / mark) * mark)
    if least == most:
        return f"{most} {symbol}"
    return locale("{low} to {high}", low=least, high=f"{most} {symbol}")
