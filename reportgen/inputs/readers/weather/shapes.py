"""Services' files that are more than one header above rows, brought to that shape."""

import re
from dataclasses import replace
from itertools import pairwise

from reportgen.common.messages import say
from reportgen.inputs.readers.tables.cells import Row, is_value
from reportgen.inputs.readers.tables.table import Table, line_numbers
from reportgen.inputs.readers.weather.aquacrop import with_dates

_ROWS_SEARCHED = 200
_DSSAT_FLAG = re.compile(r"(?<=[\d.])[A-Za-z](?=[-\d]|$)")
_DAVIS_UPPER_WORDS = re.compile(r"Hi Solar|In Air|\S+(?: \d\b)?")
_DAVIS_ONE_LINE = ("Date", "Time", "Bar", "Rain", "ET")  # the labels that have no word above them


def plain_tables(table: Table) -> list[Table]:
    """Return the tables that a file holds, each with a header of one row and the file's banner above it."""
    for mend in (_dssat, _campbell, _davis, _bom, with_dates):
        table = mend(table)
    return _open_meteo_tables(table)


def _find(table: Table, pattern: str) -> int | None:
    """Return the place of the first row whose text starts with this pattern."""
    rows = table.rows[:_ROWS_SEARCHED]
    return next((at for at, row in enumerate(rows) if re.match(pattern, row.text)), None)


def _with_header(table: Table, first: int, last: int, labels: list[str]) -> Table:
    """Return the table with one row of labels in place of its rows from `first` to `last`."""
    header = Row(table.rows[last].line, tuple(labels))
    return replace(table, rows=(*table.rows[:first], header, *table.rows[last + 1 :]))


def _dssat(table: Table) -> Table:
    """Join the @ that marks a header to its label, and take off remarks after ! and letters after values."""
    if _find(table, "(?i)@ ?DATE") is None:
        return table
    rows = []
    flagged = []
    remarks = []
    for row in table.rows:
        if row.text.startswith("!"):
            rows.append(replace(row, comment=True))
            continue
        cells = list(row.cells)
        if cells[0] == "@":
            cells[:2] = ["@" + row[1]]
        if table.spaced and "!" in row.text:
            cells = " ".join(cells).partition("!")[0].split()
            remarks.append(row)
        if is_value(row[0]) and any(map(_DSSAT_FLAG.search, cells)):
            # A flag takes the space before the next value, which may then touch it.
            cells = [part for cell in cells for part in _DSSAT_FLAG.sub(" ", cell).split() or [""]]
            flagged.append(row)
        rows.append(replace(row, cells=tuple(cells)))
    notes = list(table.notes)
    if flagged:
        text = say(
            "Values flagged with a letter were used, on these lines: {lines}.", lines=line_numbers(flagged)
        )
        notes.append(text)
    if remarks:
        notes.append(say("The ends of these lines were left out: {lines}.", lines=line_numbers(remarks)))
    return replace(table, rows=tuple(rows), notes=tuple(notes))


def _campbell(table: Table) -> Table:
    """Take out the row of a TOA5 header that says how each value was made, which its label repeats."""
    at = _find(table, "TOA5")
    if at is None or len(table.rows) <= at + 3 or any(map(is_value, table.rows[at + 3].cells)):
        return table
    return replace(table, rows=(*table.rows[: at + 3], *table.rows[at + 4 :]))


def _davis(table: Table) -> Table:
    """Join WeatherLink's two rows of labels. Between spaces, the upper row does not show its blanks."""
    at = _find(table, "Date Time Out Temp")
    if not at:
        return table
    upper = iter(_DAVIS_UPPER_WORDS.findall(table.rows[at - 1].text))
    labels = []
    for label in table.rows[at].cells:
        if label and label not in _DAVIS_ONE_LINE:
            labels.append(f"{next(upper, '')} {label}".strip())
        else:
            labels.append(label)
    return _with_header(table, at - 1, at, labels)


def _bom(table: Table) -> Table:
    """Join the three rows of labels of the Bureau of Meteorology's tables of evapotranspiration."""
    at = _find(table, "Station Name Date 0000-2400")
    if at is None or at < 2 or "Transpiration" not in table.rows[at - 1].cells:
        return table
    rows = table.rows[at - 2 : at + 1]
    labels = [" ".join(row[index] for row in rows if row[index]) for index in range(len(rows[-1].cells))]
    return _with_header(table, at - 2, at, labels)


def _open_meteo_tables(table: Table) -> list[Table]:
    """Part the tables of current, hourly and daily weather that follow one another."""
    if _find(table, "(location_id )?latitude longitude") is None:
        return [table]
    starts = [at for at, row in enumerate(table.rows) if "time" in row.cells[:2]]
    if len({table.rows[at].cells for at in starts}) < 2:
        return [table]
    banner = table.rows[: starts[0]]
    bounds = pairwise([*starts, len(table.rows)])
    return [replace(table, rows=(*banner, *table.rows[start:end])) for start, end in bounds]
