"""What must be read before the jobs of a week's sheet."""

from collections.abc import Iterator, Sequence
from datetime import date, timedelta
from typing import NamedTuple

from reportgen.common.constants import MINUTES_PER_DAY
from reportgen.model.hours import Span
from reportgen.publish.locale import Locale
from reportgen.publish.sheets.agenda import Agenda, pulses_text


class Pause(NamedTuple):
    """Days with no watering, in the agenda's minutes, and the reason in words."""

    span: Span
    text: str


def week_alerts(agenda: Agenda, week: int, weeks_covered: range, locale: Locale) -> Iterator[str]:
    """Yield a field's alerts for this week, from 0, and its pauses in all of the weeks `weeks_covered`."""
    _ = locale
    if running := _running_into(agenda, week, locale):
        yield _("Still running from last week: {runs}.", runs="; ".join(running))
    for job in agenda.in_week(week):
        if any(run.gain for run in job.runs):
            yield _(
                "The clocks change during the run of {day}. Its times allow for that, so it lasts its full "
                "{time}.",
                day=agenda.day(job.start, locale),
                time=locale.duration(sum(run.minutes for run in job.runs)),
            )
    for span, text in pauses(agenda, locale):
        if (
            agenda.week_of(span.start) < weeks_covered.stop
            and agenda.week_of(span.end - 1) >= weeks_covered.start
        ):
            yield text
    balance = agenda.balance(week)
    if balance and balance.short:
        depth = locale.amount(balance.worst_unmet, "depth")
        yield _("The crop goes up to {depth} short of water this week.", depth=depth)


def _running_into(agenda: Agenda, week: int, locale: Locale) -> list[str]:
    _ = locale
    texts = []
    for job in agenda.jobs:
        if job.runs and agenda.week_of(job.start) < week <= agenda.week_of(job.end):
            place = agenda.place(job, locale)
            if pulses := pulses_text(job, locale):
                place = f"{place} ({pulses})"
            day = agenda.day(job.end, locale)
            texts.append(_("{place}, until {day} {time}", place=place, day=day, time=locale.time(job.end)))
    return texts


def idle_alerts(agendas: Sequence[Agenda], week: int, weeks_covered: range, locale: Locale) -> Iterator[str]:
    """Yield that this week has no jobs, or that the weeks before or after it have none and so no sheet."""
    _ = locale
    first = agendas[0]
    starts = sorted(job.start for agenda in agendas for job in agenda.jobs)
    this_week = [start for start in starts if first.week_of(start) == week]
    later = [start for start in starts if first.week_of(start) > week]
    if not this_week:
        yield _("No watering starts this week.")
        return
    if weeks_covered.start < week:
        yield _("There are no jobs before {day}.", day=_day_and_week(first, this_week[0], locale))
    if weeks_covered.stop > week + 1:  # next week has no sheet to say so
        for agenda in agendas:
            if running := _running_into(agenda, week + 1, locale):
                yield agenda.with_field_name(_("Running into next week: {runs}.", runs="; ".join(running)))
    if later and weeks_covered.stop > week + 1:
        yield _("After these, the next job is on {day}.", day=_day_and_week(first, later[0], locale))
    if not later and all(agenda.season for agenda in agendas):
        yield _("These are the season's last jobs.")


def _day_and_week(agenda: Agenda, minute: int, locale: Locale) -> str:
    week = locale("Week {number}", number=agenda.week_of(minute) + 1)
    return f"{agenda.day(minute, locale)} ({week})"


def pauses(agenda: Agenda, locale: Locale) -> Iterator[Pause]:
    """Yield the days on which the supply is closed or the hay is down, if the agenda has dates."""
    _ = locale
    report = agenda.report
    if not agenda.start:
        return
    for span in report.system.supply.hours.closed:
        closed = _in_agenda(span, report.system.work.start or agenda.start, agenda)
        yield Pause(closed, _("There is no water from {first} to {last}.", **_days(closed, agenda, locale)))
    season = agenda.season or report.result.season
    if not season:
        return
    for cutting in season.cuttings:
        dry = _in_agenda(cutting.dry, report.season.start, agenda)
        text = _(
            "Cutting on {day}: keep the field dry from {first} to {last}.",
            day=locale.day(report.season.start + timedelta(cutting.day)),
            **_days(dry, agenda, locale),
        )
        yield Pause(dry, text)


def _in_agenda(span: Span, zero: date, agenda: Agenda) -> Span:
    """Return a span that counts from midnight of `zero` in the agenda's minutes."""
    assert agenda.start
    shift = (zero - agenda.start).days * MINUTES_PER_DAY
    return Span(span.start + shift, span.end + shift)


def _days(span: Span, agenda: Agenda, locale: Locale) -> dict[str, str]:
    return {"first": agenda.day(span.start, locale), "last": agenda.day(span.end - 1, locale)}
