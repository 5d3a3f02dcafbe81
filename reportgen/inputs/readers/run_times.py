"""How long a log's sets ran: as one figure, as hours and minutes, or from the times on and off."""

import re
from dataclasses import replace

from reportgen.common.constants import DAY, HOUR, MINUTE
from reportgen.inputs.readers.tables.cells import Row, is_missing
from reportgen.inputs.readers.tables.labels import Unit
from reportgen.inputs.readers.tables.named import Column, Kind, NamedTable

_LENGTH = Kind("", ("time",), "h", 0, 7 * DAY)
_RAN = "(run|ran|on|watered|pumped|deriego)?"
RUN_TIME_KINDS = {
    "hours": replace(_LENGTH, labels=f"(run|set|pump)?(hours?|hrs?|horas){_RAN}|h"),
    "minutes": replace(_LENGTH, labels=f"(run|set|pump)?(minutes|mins?|minutos){_RAN}"),
    "run time": replace(
        _LENGTH,
        labels="run(time)?|ran|(set|watering|irrigation)(time|length)|duration|duracion|tiempo(deriego)?",
    ),
    "start": replace(_LENGTH, labels="(time|water|pump)?(on|start(ed)?|from)(time)?|(horade)?inicio|desde"),
    "end": replace(
        _LENGTH, labels="(time|water|pump)?(off|stop(ped)?|end(ed)?|to)(time)?|(horade)?fin|hasta"
    ),
}
_HOURS = Unit("h", "time", HOUR)
_MINUTES = Unit("min", "time", MINUTE)
_HOURS_AND_MINUTES = re.compile(r"(\d{1,3}):([0-5]\d)(?::00)?")
_TIME_OF_DAY = re.compile(r"(\d\d?)(?:[:.h]([0-5]\d)(?::\d\d)?)? ?(?:([ap])\.? ?m\.?)?", re.IGNORECASE)


class RunTimes:
    """The columns of a log that say how long the water ran."""

    def __init__(self, named: NamedTable) -> None:
        self._named = named
        self._lengths = self._length_columns()
        self._clock = None
        if not self._lengths and "start" in named and "end" in named:
            self._clock = (named.first("start"), named.first("end"))

    def _length_columns(self) -> list[Column]:
        """Return the first column of run times, or those of the hours and of the minutes."""
        named = self._named
        columns = list(named.named.get("run time", ()))
        for name, unit in (("hours", _HOURS), ("minutes", _MINUTES)):
            columns += [replace(column, unit=column.unit or unit) for column in named.named.get(name, ())]
        if not columns and "end" not in named:  # "time on (h)" is then a length, and no time of day
            columns = [column for column in named.named.get("start", ()) if column.unit]
        columns.sort(key=lambda column: column.index)
        if {column.unit and column.unit.size for column in columns[:2]} != {HOUR, MINUTE}:
            columns = columns[:1]
        named.use(*columns[:2])
        return columns[:2]

    def seconds(self, row: Row) -> float | None:
        """Return a row's run time (s), or None if it gives none."""
        if self._clock:
            return self._from_the_clock(row, *self._clock)
        parts = [part for column in self._lengths if (part := self._length(row, column)) is not None]
        if len(parts) < 2:
            return parts[0] if parts else None
        longer = max(parts)
        shorter = min(parts)
        if longer - shorter <= MINUTE:  # one time, written in both units
            return longer
        if shorter >= HOUR:
            self._named.faults.add("its hours and its minutes disagree; give the run time once", row.line)
        return longer + shorter

    def _length(self, row: Row, column: Column) -> float | None:
        if clock := _HOURS_AND_MINUTES.fullmatch(row[column.index]):
            return int(clock[1]) * HOUR + int(clock[2]) * MINUTE
        return self._named.measure(row, column, "run time", _LENGTH)

    def _from_the_clock(self, row: Row, start: Column, end: Column) -> float | None:
        """Return the seconds between two times of day. A set may run through midnight."""
        cells = (row[start.index], row[end.index])
        if all(map(is_missing, cells)):
            return None
        on, off = map(_time_of_day, cells)
        if on is None or off is None:
            self._named.faults.add(
                f'needs a time of day such as 06:30 under both "{start.title}" and "{end.title}"', row.line
            )
            return None
        return (off - on) % DAY or DAY


def _time_of_day(cell: str) -> float | None:
    """Return the seconds from midnight of a time such as 18:30 or 6 pm, or None if it is no such time."""
    found = _TIME_OF_DAY.fullmatch(cell)
    if not found or not (found[2] or found[3]):
        return None
    hour = int(found[1])
    if hour > (12 if found[3] else 24):
        return None
    if found[3]:
        hour %= 12
        if found[3].lower() == "p":
            hour += 12
    return hour * HOUR + int(found[2] or 0) * MINUTE
