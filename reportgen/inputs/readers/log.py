"""A farm's own log: a table of what was watered, of the rain gauge and of the soil."""

import math
import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from pathlib import Path
from typing import NamedTuple

from reportgen.common.constants import MINUTE
from reportgen.common.messages import Message, say
from reportgen.inputs.readers.faults import listed, refusal
from reportgen.inputs.readers.run_times import RUN_TIME_KINDS, RunTimes
from reportgen.inputs.readers.tables.cells import Row, is_missing, is_summary, split_unit
from reportgen.inputs.readers.tables.dates import read_dates
from reportgen.inputs.readers.tables.labels import known_unit, squash
from reportgen.inputs.readers.tables.named import Kind, NamedTable
from reportgen.inputs.readers.tables.table import Table, read_table
from reportgen.inputs.units import tidy

_RAIN = Kind(r"rain(fall|gauge)?|gauge|precip(itation|itacion)?|lluvia", ("length",), "mm", 0, 1)
_DEPLETION = Kind(r"(soil|measured)?depletion|agotamiento", ("length", "share"), "mm", 0, 2)
_KINDS = {
    "date": Kind(r"date|fecha"),
    "day": Kind(r"day|dia"),
    "position": Kind(r"(position|valve|set|posicion|valvula)(s|es|no|number|#)?"),
    "field": Kind(r"(field|paddock|block|campo|parcela|lote|potrero)(name|no|number|id|#)?"),
    "rain": _RAIN,
    "depletion": _DEPLETION,
    **RUN_TIME_KINDS,
}
_TOTAL = re.compile(r"\b((sub)?total(s|es)?|sum|suma|average|mean|promedio)\b", re.IGNORECASE)
_TRACE = ("t", "tr", "trace", "traza")


class Entry(NamedTuple):
    """A day on which the position with this label was watered, for so many minutes or as planned."""

    day: date
    label: str
    minutes: int | None


class Reading(NamedTuple):
    """The depletion that was measured at the position with this label, or at "ALL" as the field's mean."""

    day: date
    label: str
    depletion: float  # m, or else a share of the available water
    is_share: bool

    def depth(self, available: float) -> float:
        """Return the depletion (m) of a root zone that holds this much."""
        if self.is_share:
            return self.depletion * available
        return self.depletion


@dataclass(frozen=True)
class LogOptions:
    """What a log may leave unsaid. `fields` are the names by which it may call the one that is wanted."""

    date_order: str | None = None
    sheet: str | None = None
    fields: Sequence[str] = ()
    field_is_stated: bool = False


@dataclass(frozen=True)
class LogFile:
    """The waterings in the file's order, its rain (m) by day if it has that column, and its soil."""

    watered: list[Entry]
    rain: dict[date, float] | None
    notes: tuple[Message, ...] = ()
    warnings: tuple[Message, ...] = ()
    soil: Sequence[Reading] = ()


def position_labels(text: str) -> list[str]:
    """Return the labels in text such as "3", "3L, 4L", "1-6" or "all", in capitals."""
    plain = tidy(text).upper().replace(" AND ", " ").replace(" Y ", " ")
    plain = re.sub(r"(?<=\d)(?:[.,]0+\b| (?=[LR]\b))", "", plain)  # a spreadsheet's 3.0, and "3 L"
    plain = re.sub(r" ?(?:-|\bTO\b) ?", "-", plain)
    return [label for word in re.findall(r"[^\s,;&]+", plain) for label in _labels_in(word)]


def _labels_in(word: str) -> list[str]:
    if word in ("TODAS", "TODOS"):
        return ["ALL"]
    span = re.fullmatch(r"(\d{1,3})([LR]?)-(\d{1,3})([LR]?)", word)
    if not span or span[2] not in ("", span[4]):
        return [word.rstrip("+").lstrip("0")]
    first = int(span[1])
    last = int(span[3])
    step = 1 if last >= first else -1
    return [f"{number}{span[4]}" for number in range(first, last + step, step)]


def is_log(table: Table) -> bool:
    """Return whether a table's header names a date, and a position or a depletion."""
    named = NamedTable.find(table, _KINDS)
    return named is not None and _has_dates(named) and ("position" in named or "depletion" in named)


def _has_dates(named: NamedTable) -> bool:
    return "date" in named or "day" in named


def read_log(path: Path, options: LogOptions) -> LogFile:
    """Return what the log in this file says of one field."""
    return log_in(read_table(path, options.sheet), options)


def log_in(table: Table, options: LogOptions) -> LogFile:
    """Return what a table says of one field. A blank date is that of the row above."""
    named = NamedTable.find(table, _KINDS)
    if not named or not _has_dates(named) or not {"position", "rain", "depletion"} & named.named.keys():
        raise refusal('needs a header such as "date, position, hours, rain (mm)"', table.file)
    named.check_widths()
    date_index = named.first("date" if "date" in named else "day").index
    named.leave_out_totals(lambda row: _is_called_a_total(row, date_index, named))
    _leave_out_bare_total(named, date_index)
    days = _days(named, date_index, options.date_order)
    rows, field_notes = _rows_of_the_field(named, options)

    run_times = RunTimes(named)
    watered = []
    soil = []
    rain: dict[date, float] = defaultdict(float)
    for row in rows:
        day = days[row.line]
        entries = list(_entries(named, row, day or date.min, run_times))
        depth = _rain(named, row)
        readings = list(_readings(named, row, day or date.min))
        if day:
            watered += entries
            soil += readings
            if depth is not None:
                rain[day] += depth
    named.faults.raise_any()
    notes = (*named.notes(), *field_notes)
    return LogFile(watered, dict(rain) if "rain" in named else None, notes, tuple(_doubts(named)), soil)


def _position(named: NamedTable, row: Row) -> str:
    if "position" not in named:
        return ""
    # Beside a column of valves, "set" counts the sets.
    column = min(named.named["position"], key=lambda column: squash(column.label).startswith("set"))
    named.use(column)
    cell = row[column.index]
    return "" if is_missing(cell) else cell


def _is_called_a_total(row: Row, date_index: int, named: NamedTable) -> bool:
    if is_summary(_position(named, row)) or _TOTAL.search(row[date_index]):
        return True
    return not row[date_index] and not _position(named, row) and bool(_TOTAL.search(row.text))


def _leave_out_bare_total(named: NamedTable, date_index: int) -> None:
    """Leave out a last row with no date or position, whose rain or run time is the sum of those above."""
    if len(named.rows) < 3 or named.rows[-1][date_index] or _position(named, named.rows[-1]):
        return
    *above, last = named.rows

    def number(cell: str) -> float:
        try:
            return named.table.number(cell) or 0
        except ValueError:
            return math.nan

    for index in range(len(last.cells)):
        parts = [number(row[index]) for row in above]
        if sum(map(bool, parts)) > 1 and math.isclose(sum(parts), number(last[index]), rel_tol=0.01):
            named.leave_out_totals(lambda row: row is last)
            return


def _days(named: NamedTable, date_index: int, date_order: str | None) -> dict[int, date | None]:
    """Return the date of each row by its line, or None where a fault was added."""
    cells = []
    written = ""
    for row in named.rows:
        written = row[date_index] or written
        cells.append((row.line, written))
    if not cells:
        return {}
    days = read_dates(cells, date_order, None, named.faults, "log")
    return {row.line: day for row, day in zip(named.rows, days, strict=True)}


def _rows_of_the_field(named: NamedTable, options: LogOptions) -> tuple[list[Row], list[Message]]:
    """Return the rows that are for the wanted field, and a note of any other fields.

    A watering or a soil reading with no field's name is for the field above. Rain with none is for all.
    """
    if "field" not in named:
        return named.rows, []
    column = named.first("field")
    names = {squash(row[column.index]) or row[column.index]: row[column.index] for row in named.rows}
    names.pop("", None)
    if not names:
        return named.rows, []
    wanted = _wanted_field(named, names, options)

    rows = []
    above = wanted
    for row in named.rows:
        written = squash(row[column.index]) or row[column.index]
        above = written or above
        is_for_all = not written and not _position(named, row) and not _has_a_reading(named, row)
        if above == wanted or is_for_all:
            rows.append(row)
    others = [name for key, name in names.items() if key != wanted]
    if not others:
        return rows, []
    return rows, [say("The log's rows for other fields were left out: {names}.", names=listed(others))]


def _wanted_field(named: NamedTable, names: dict[str, str], options: LogOptions) -> str:
    """Return the key, among the log's `names` for fields, of the one that is wanted."""
    for name in options.fields:
        if (key := squash(name) or name) in names:
            return key
    if len(names) == 1 and not options.field_is_stated:
        return next(iter(names))
    first = next(iter(names.values()))
    raise named.refusal(
        f"has rows for several fields or for another one: {listed(list(names.values()))}. Say which is "
        f'wanted, as with field = "{first[:40]}" under [log] (--field "{first[:40]}")'
    )


def _entries(named: NamedTable, row: Row, day: date, run_times: RunTimes) -> Iterator[Entry]:
    seconds = run_times.seconds(row)
    place = _position(named, row)
    if seconds and not place:
        named.faults.add('has a run time but no position; write "all" for every one', row.line)
    if seconds == 0 or (seconds is None and _has_a_reading(named, row)):
        return
    minutes = max(round(seconds / MINUTE), 1) if seconds else None
    for label in position_labels(place):
        yield Entry(day, label, minutes)


def _has_a_reading(named: NamedTable, row: Row) -> bool:
    return any(not is_missing(row[column.index]) for column in named.named.get("depletion", ()))


def _readings(named: NamedTable, row: Row, day: date) -> Iterator[Reading]:
    """Yield a row's soil readings. Depths and shares may have a column each, or their units in the cells."""
    for column in named.named.get("depletion", ()):
        named.use(column)
        depletion = named.measure(row, column, "depletion", _DEPLETION)
        if depletion is None:
            continue
        unit = known_unit(split_unit(row[column.index])[1], *_DEPLETION.dimensions) or column.unit
        is_share = unit is not None and unit.dimension == "share"
        for label in position_labels(_position(named, row)) or ["ALL"]:
            yield Reading(day, label, depletion, is_share)


def _rain(named: NamedTable, row: Row) -> float | None:
    if "rain" not in named:
        return None
    column = named.first("rain")
    if squash(row[column.index]) in _TRACE:
        return 0.0
    return named.measure(row, column, "rain", _RAIN)


def _doubts(named: NamedTable) -> Iterator[Message]:
    """Yield a warning of columns of figures that were not read, since they may be water that was given."""
    columns = [column.title for column in named.unused() if named.holds_numbers(column)]
    if not columns:
        return
    if "position" in named and not RUN_TIME_KINDS.keys() & named.named.keys():
        yield say(
            "The log's figures under {names} were not understood, so each set is taken to have run as "
            'planned. If they are the hours run, head their column "hours".',
            names=listed(columns),
        )
    else:
        yield say("The log's figures under {names} were not used.", names=listed(columns))
