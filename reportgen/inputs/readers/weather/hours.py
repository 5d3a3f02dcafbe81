"""Rows an hour or so apart, gathered into the field's own days."""

from datetime import datetime, timedelta
from itertools import accumulate, pairwise

from reportgen.common.constants import MINUTES_PER_DAY
from reportgen.common.messages import Message, say
from reportgen.inputs.readers.faults import refusal
from reportgen.inputs.readers.weather.header import Header
from reportgen.inputs.readers.weather.stamps import Stamp
from reportgen.inputs.readers.weather.types import Days, WeatherOptions
from reportgen.inputs.readers.weather.zones import field_zone, is_skipped

_HOUR = timedelta(hours=1)
_LATEST_NEXT_ROW = 1.5  # steps; a logger's clock may wander, but two steps mean a missing row


def days_of_hours(header: Header, stamps: list[Stamp], step: int, options: WeatherOptions) -> Days:
    """Return these rows, which are in order of time and `step` minutes apart, by local day."""
    interval = timedelta(minutes=step)
    clocks, notes = _local_clocks(header, stamps, options)
    follows = [False, *(_follows(*pair, interval, options.timezone) for pair in pairwise(stamps))]
    if header.layout.stamps_end or _marks_ends(stamps, step):
        notes.append(say("Each row's time was taken as the end of its period."))
        clocks = [clocks[at - 1] if follows[at] else clock - interval for at, clock in enumerate(clocks)]
    # Clocks that go back over midnight must not reopen a day.
    days = list(accumulate((clock.date() for clock in clocks), max))
    starts = [at for at, day in enumerate(days) if at == 0 or day != days[at - 1]]
    whole = []
    for first, end in pairwise([*starts, len(days)]):
        opens = follows[first] or (clocks[first] - interval).date() < days[first]
        next_follows = end < len(follows) and follows[end]
        closes = next_follows or (clocks[end - 1] + interval).date() > days[first]
        whole.append(opens and closes and all(follows[first + 1 : end]))
    if not any(whole):
        header.faults.raise_any()
        raise refusal(f"has rows {step} minutes apart, and no day has them all", header.table.file)
    text = say(
        "Rows {step} minutes apart were added up into days. Days left out for missing rows: {count}.",
        step=step,
        count=whole.count(False),
    )
    return Days(
        [days[at] for at in starts], [stamp.row for stamp in stamps], starts, step, whole, [*notes, text]
    )


def _local_clocks(
    header: Header, stamps: list[Stamp], options: WeatherOptions
) -> tuple[list[datetime], list[Message]]:
    """Return the time of each row by the field's clock, and a note if that is not the file's."""
    written = [stamp.clock for stamp in stamps]
    bare = [stamp for stamp in stamps if stamp.offset is None]
    if len(bare) == len(stamps):
        return written, []
    for stamp in bare:
        header.faults.add(
            "its time has no offset from UTC, such as Z or -07:00, as others do", stamp.row.line
        )
    if not options.timezone and any(stamp.offset for stamp in stamps):
        return written, []
    zone = field_zone(header, options)
    if zone is None:
        text = say(
            "The file's times are in UTC and the field's time zone is not known, so the days are UTC's."
        ).about("timezone")
        return written, [text]
    local = [stamp.instant.astimezone(zone).replace(tzinfo=None) for stamp in stamps]
    return local, [say("The days run from midnight to midnight in the time zone {zone}.", zone=str(zone))]


def _follows(earlier: Stamp, later: Stamp, interval: timedelta, zone: str | None) -> bool:
    """Return whether no row is missing between these two."""
    apart = later.instant - earlier.instant
    if later.offset is None and apart == interval + _HOUR:
        return is_skipped(earlier.clock + min(interval, _HOUR), zone) or is_skipped(later.clock - _HOUR, zone)
    return apart < _LATEST_NEXT_ROW * interval


def _marks_ends(stamps: list[Stamp], step: int) -> bool:
    """Return whether the times count up to 24:00, or run from one step after midnight to midnight."""
    if any(stamp.minute == MINUTES_PER_DAY for stamp in stamps):
        return True
    return stamps[0].minute == step and stamps[-1].minute == 0
