"""An agenda as an iCalendar file (RFC 5545).

A build has no clock and no memory, so all that it knows of earlier versions of a calendar comes from the
copy that the scenario says it replaces.
"""

import json
import uuid
from collections.abc import Iterator, Sequence
from datetime import UTC, datetime, timedelta
from typing import Any, NamedTuple
from zoneinfo import ZoneInfo

from icalendar import Alarm, Calendar, Event, Timezone

from reportgen.inputs.readers.calendar import PRODUCT_ID, SentEvent
from reportgen.publish.locale import Locale
from reportgen.publish.sheets.agenda import Agenda
from reportgen.publish.sheets.printed import PrintedTimetable
from reportgen.publish.sheets.steps import Step, steps
from reportgen.publish.site import Site

_NAMESPACE = uuid.uuid5(uuid.NAMESPACE_OID, "irrigation-reportgen")
_ZONE_MARGIN = timedelta(days=370)  # takes in the changes of the clocks on either side


class _Revision(NamedTuple):
    """The SEQUENCE and DTSTAMP by which a calendar program tells the newer of two events with one id."""

    sequence: int
    stamp: datetime


def _calendar_id(agenda: Agenda, site: Site) -> uuid.UUID:
    """Return an id made of what tells one farm's year from another's, and of nothing in the plan."""
    report = agenda.report
    anchor = agenda.report.source.anchor
    corners = sorted((round(x), round(y)) for x, y in report.system.field.outline)
    place = (round(anchor.lat, 3), round(anchor.lon, 3)) if anchor else None
    publisher = site.settings.calendar_id or site.settings.name
    name = json.dumps([publisher, report.folder, corners, place, agenda.name, agenda.moment(0).year])
    return uuid.uuid5(_NAMESPACE, name)


def _revision(agenda: Agenda, sent: Sequence[SentEvent]) -> _Revision:
    """Return the revision after that of every sent event, or else the first, stamped with the start date."""
    if not sent:
        return _Revision(0, agenda.moment(0).replace(tzinfo=UTC))
    sequence = max(event.sequence for event in sent)
    stamp = max(event.stamp for event in sent)
    return _Revision(sequence + 1, stamp + timedelta(minutes=1))


def _alarm(text: str, minutes_before: int, related: str) -> Alarm:
    alarm = Alarm()
    alarm.add("action", "DISPLAY")
    alarm.add("description", text)
    alarm.add("trigger", -timedelta(minutes=minutes_before), parameters={"RELATED": related})
    return alarm


def _alarms(step: Step, minutes: int | None, locale: Locale) -> Iterator[Alarm]:
    """Yield a reminder so many minutes before each trip to the field, unless that is None."""
    if minutes is not None and step.trip_to_start:
        yield _alarm(step.summary, minutes, "START")
    if minutes is not None and step.trip_to_stop:
        yield _alarm(locale("Stop the water"), minutes, "END")


def _event(uid: str, revision: _Revision, start: datetime, end: datetime, summary: str) -> Event:
    event = Event()
    event.add("uid", uid)
    event.add("sequence", revision.sequence)
    event.add("dtstamp", revision.stamp)
    event.add("dtstart", start)
    event.add("dtend", end)
    event.add("summary", _plain(summary))
    return event


def _plain(text: str) -> str:
    """Return text safe from calendar libraries, which read even an escaped backslash and N as a new line."""
    return text.replace("\\N", "\\\N{WORD JOINER}N")


def _job_events(
    agenda: Agenda, timetable: PrintedTimetable, calendar_id: uuid.UUID, revision: _Revision, locale: Locale
) -> Iterator[Event]:
    report = agenda.report
    notices = timetable.notices(locale)
    zone_name = report.system.work.timezone
    zone = ZoneInfo(zone_name) if zone_name else None
    for step in steps(agenda, locale):
        uid = uuid.uuid5(calendar_id, f"{step.job.cycle}/{step.job.number}/{step.action}")
        start, end = (agenda.moment(minute).replace(tzinfo=zone) for minute in (step.start, step.end))
        summary = f"{step.summary} ({report.title(locale)})"
        if timetable.instead:
            summary = locale("Replaced: {job}", job=summary)
        event = _event(str(uid), revision, start, end, summary)
        event.add("description", "\n".join([*notices, *step.directions]))
        event.add("status", "CONFIRMED")  # it may have been cancelled before
        event.add("transp", "OPAQUE" if step.action == "move" else "TRANSPARENT")
        event.subcomponents += _alarms(step, report.source.calendar.reminder, locale)
        yield event


def _cancellation(sent: SentEvent, revision: _Revision, locale: Locale) -> Event:
    """Return the event cancelled, in its title too, for programs that do not show the status."""
    summary = sent.summary if sent.cancelled else locale("Cancelled: {job}", job=sent.summary)
    event = _event(sent.uid, revision, sent.start, sent.end, summary)
    event.add("status", "CANCELLED")
    event.add("transp", "TRANSPARENT")
    return event


def _correct_onsets(timezone: Timezone) -> None:
    """Give each onset of daylight saving in the local time before the change, as RFC 5545 asks.

    icalendar gives the time after it, 03:00 for 02:00.
    """
    zone = ZoneInfo(timezone.tz_name)
    part: Any  # icalendar types a property as any of its kinds of value
    for part in timezone.subcomponents:
        offset = part["tzoffsetto"].td
        gain = offset - part["tzoffsetfrom"].td
        if gain <= timedelta() or zone.utcoffset(part["dtstart"].dt) != offset:
            continue
        part.add("dtstart", part.pop("dtstart").dt - gain)
        if "rdate" in part:
            part.add("rdate", [later.dt - gain for later in part.pop("rdate").dts])


def _add_time_zones(calendar: Calendar, agenda: Agenda) -> None:
    """Put before a calendar's events the rules of their time zones, around the dates of this agenda."""
    first = agenda.moment(0).date()
    last = agenda.moment(agenda.jobs[-1].end).date()
    calendar.add_missing_timezones(first - _ZONE_MARGIN, last + _ZONE_MARGIN)
    for zone in calendar.timezones:
        _correct_onsets(zone)
    calendar.subcomponents.sort(key=lambda component: component.name != "VTIMEZONE")


def calendar_file(timetable: PrintedTimetable, site: Site, locale: Locale) -> bytes:
    """Return an event for each move and run of dated agendas, and a cancellation of each that was dropped.

    Times follow the wall clock: in the scenario's time zone, or else wherever the reader is.
    """
    agendas = timetable.agendas
    first_agenda = agendas[0]
    sent = [event for agenda in agendas for event in agenda.report.source.calendar.replaces]
    revision = _revision(first_agenda, sent)
    events: list[Event] = []
    for agenda in agendas:
        events += _job_events(agenda, timetable, _calendar_id(agenda, site), revision, locale)
    kept = {str(event["uid"]) for event in events}
    calendar = Calendar()
    calendar.add("prodid", PRODUCT_ID)
    calendar.add("version", "2.0")
    calendar.add("x-wr-calname", _plain(timetable.title(locale)))
    if notices := timetable.notices(locale):
        calendar.add("x-wr-caldesc", _plain(" ".join(notices)))
    calendar.subcomponents += events
    if first_agenda.jobs and any(agenda.report.system.work.timezone for agenda in agendas):
        _add_time_zones(calendar, first_agenda)
    dropped = [event for event in sent if event.uid not in kept]
    calendar.subcomponents += [_cancellation(event, revision, locale) for event in dropped]
    return bytes(calendar.to_ical())
