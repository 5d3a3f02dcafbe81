"""When each row of a weather table was measured, as the file writes it."""

import re
from dataclasses import dataclass
from datetime import UTC, date, datetime, time, timedelta

from reportgen.common.constants import DAY, MINUTES_PER_DAY
from reportgen.inputs.readers.faults import listed
from reportgen.inputs.readers.tables.cells import Row
from reportgen.inputs.readers.tables.dates import ORDERS, date_from_parts, read_dates
from reportgen.inputs.readers.tables.labels import squash
from reportgen.inputs.readers.tables.named import Column
from reportgen.inputs.readers.weather.header import Header

_CLOCK = re.compile(r"(?<!\d)(\d{1,2}):(\d\d)(?::\d\d(?:\.\d+)?)?(?: ?([AP])\.? ?M?\b)?", re.IGNORECASE)
_OFFSET = r"(?P<sign>[-+])(?P<hours>[01]?\d)(?::?(?P<minutes>[0-5]\d))?(?!\d)"
_ZONE_AFTER_CLOCK = re.compile(rf" ?(?=[-+ZUG])(?:Z|UTC|GMT)? ?(?:{_OFFSET})?$")
_ZONE_IN_LABEL = re.compile(rf"(?:UTC|GMT) ?(?:{_OFFSET})?", re.IGNORECASE)
_RUN_TOGETHER = re.compile(r"((?:19|20)\d\d[01]\d[0-3]\d)([0-2]\d)([0-5]\d)?")  # as 2025061314
_UNIX = re.compile(r"(\d{9,10})(?:\d{3}|[.,]\d+)?")  # seconds or milliseconds


@dataclass(frozen=True)
class Stamp:
    """A row's day, its minutes from midnight, and its clock's minutes ahead of UTC if the file says."""

    row: Row
    day: date
    minute: int = 0
    offset: int | None = None
    is_unix: bool = False  # so that its day is only UTC's

    @property
    def clock(self) -> datetime:
        """The day and time as written."""
        return datetime.combine(self.day, time()) + timedelta(minutes=self.minute)

    @property
    def instant(self) -> datetime:
        """The moment in UTC. A clock without an offset is taken to show UTC."""
        return (self.clock - timedelta(minutes=self.offset or 0)).replace(tzinfo=UTC)


def read_stamps(header: Header, date_order: str | None) -> list[Stamp]:
    """Return when each of the table's rows was measured. A row without a date adds a fault."""
    columns = time_columns(header)
    stated = _banner_offset(header)
    if "date" not in header:
        days = _dates_from_parts(header)
    else:
        column = header.first("date")
        cells = [row[column.index] for row in header.rows]
        if _is_unix(cells):
            return _unix_stamps(header, column, stated)
        days = _dates(header, column, date_order)
    stamps = []
    for row, day in zip(header.rows, days, strict=True):
        if day:
            minute, offset = _time_of(row, columns)
            stamps.append(Stamp(row, day, minute, stated if offset is None else offset))
    return stamps


def time_columns(header: Header) -> list[Column]:
    """Return the columns that may hold the time of day, the likeliest first."""
    columns = [*header.named.get("hour", ()), *header.named.get("date", ())]
    for index, label in enumerate(header.cut.labels):
        if re.match(r"(?i)(time|date)(?! of)", label) and Column(index, label) not in columns:
            columns.append(Column(index, label))
    return columns


def _banner_offset(header: Header) -> int | None:
    """Return the minutes by which the layout or the banner puts all of the file's times ahead of UTC."""
    layout = header.layout
    if layout.country_zone:
        return 0
    if not layout.offset_pattern:
        return None
    stated = set(re.findall(layout.offset_pattern, header.banner, re.MULTILINE))
    if len(stated) != 1:
        return None
    text = re.sub(r"^(-?\d\d?)[.,](\d00)\b", r"\1\2", stated.pop())  # without a mark of thousands
    try:
        seconds = header.table.number(text) or 0
    except ValueError:
        return None
    return round(seconds / 60) if abs(seconds) < DAY else None


def _is_unix(cells: list[str]) -> bool:
    count = sum(bool(_UNIX.fullmatch(cell)) and not _RUN_TOGETHER.fullmatch(cell) for cell in cells)
    return count > len(cells) / 2


def _unix_stamps(header: Header, column: Column, offset: int | None) -> list[Stamp]:
    stamps = []
    for row in header.rows:
        if found := _UNIX.fullmatch(row[column.index]):
            clock = datetime.fromtimestamp(int(found[1]), UTC) + timedelta(minutes=offset or 0)
            minute = 60 * clock.hour + clock.minute
            stamps.append(Stamp(row, clock.date(), minute, offset or 0, is_unix=True))
        else:
            header.faults.add(f'"{row[column.index][:40]}" is not a Unix time, as the others are', row.line)
    return stamps


def _with_clock(cell: str) -> str:
    """Return a date and time that are run together, as in 2025061314, with the time set apart."""
    found = _RUN_TOGETHER.fullmatch(cell)
    return f"{found[1]} {found[2]}:{found[3] or '00'}" if found else cell


def _dates(header: Header, column: Column, order: str | None) -> list[date | None]:
    cells = [(row.line, _with_clock(row[column.index])) for row in header.rows]
    labelled = "yyddd" if re.search("yyddd|yeardoy", squash(column.label)) else None
    return read_dates(cells, ORDERS.get(order or ""), header.layout.date_order or labelled, header.faults)


def _dates_from_parts(header: Header) -> list[date | None]:
    keys = ("year", "month", "day") if "month" in header and "day" in header else ("year", "doy")
    columns = [header.first(key) for key in keys]
    dates: list[date | None] = []
    for row in header.rows:
        parts = [row[column.index] for column in columns]
        try:
            dates.append(date_from_parts(parts[0], parts[1] if len(parts) == 3 else None, parts[-1]))
        except ValueError:
            header.faults.add(f"{listed(parts)} is not a date as {', '.join(keys)}", row.line)
            dates.append(None)
    return dates


def _time_of(row: Row, columns: list[Column]) -> tuple[int, int | None]:
    """Return the row's minutes from midnight, or 0 if it has none, and any offset from UTC in minutes."""
    for column in columns:
        cell = _with_clock(row[column.index])
        if clock := _CLOCK.search(cell):
            zone = _ZONE_AFTER_CLOCK.match(cell, clock.end()) or _ZONE_IN_LABEL.search(column.label)
            return _within_day(_clock_minutes(clock)), _offset(zone)
    if not columns:
        return 0, None
    offset = _offset(_ZONE_IN_LABEL.search(columns[0].label))
    cell = row[columns[0].index]
    if not re.fullmatch(r"\d{1,4}", cell):
        return 0, offset
    if len(cell) < 3 and int(cell) <= 24:
        return 60 * int(cell), offset
    hour, minute = divmod(int(cell), 100)
    return _within_day(60 * hour + minute), offset


def _within_day(minute: int) -> int:
    return minute if minute <= MINUTES_PER_DAY else 0


def _clock_minutes(clock: re.Match[str]) -> int:
    hour = int(clock[1])
    if half := clock[3]:
        hour %= 12
        if half.upper() == "P":
            hour += 12
    return 60 * hour + int(clock[2])


def _offset(zone: re.Match[str] | None) -> int | None:
    if zone is None:
        return None
    minutes = 60 * int(zone["hours"] or 0) + int(zone["minutes"] or 0)
    return -minutes if zone["sign"] == "-" else minutes
