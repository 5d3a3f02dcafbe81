"""One reader for CSV, TSV, space-separated text and workbooks, as people save them."""

import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from pathlib import Path

from reportgen.common.messages import Message, say
from reportgen.inputs.readers import formats
from reportgen.inputs.readers.archives import member_names, unzip
from reportgen.inputs.readers.faults import Faults, listed, refusal
from reportgen.inputs.readers.tables.cells import (
    Row,
    decimal_mark,
    is_missing,
    is_summary,
    is_value,
    read_number,
)
from reportgen.inputs.readers.tables.delimited import SPACES, split_text
from reportgen.inputs.readers.tables.workbooks import WORKBOOKS, split_workbook
from reportgen.inputs.readers.text import decode, encoding_notes, read_bytes

SIZE_LIMIT = 20_000_000
_ROWS_SEARCHED_FOR_HEADER = 200
_MOST_LINES_NAMED = 8
_COMMENT_PENALTY = 0.5  # so that a commented header loses a tie


@dataclass(frozen=True)
class Table:
    """Every row that is not blank, titles and comments included, as text with its line number."""

    file: str
    rows: tuple[Row, ...]
    decimal: str | None
    spaced: bool  # separated by spaces, so that an empty cell leaves no trace
    notes: tuple[Message, ...]

    def number(self, cell: str) -> float | None:
        """Return the cell's number, or None if it is marked missing. Raise ValueError for anything else."""
        return read_number(cell, self.decimal)


@dataclass(frozen=True)
class Columns:
    """A table cut at its header. A row of units below the header is joined to the labels."""

    above: tuple[Row, ...]
    line: int
    labels: tuple[str, ...]
    body: tuple[Row, ...]
    notes: tuple[Message, ...]


def read_table(path: Path, sheet: str | None = None) -> Table:
    """Return the table in a text file, or in a workbook's `sheet` or else its first sheet with a table."""
    file = str(path)
    data = read_bytes(path, SIZE_LIMIT)
    found = formats.identify(data, file)
    if found == formats.ZIP and len(member_names(data, file)) == 1:  # as KNMI hands out its records
        (data,) = unzip(data, file, SIZE_LIMIT, lambda name: True).values()
        found = formats.identify(data, file)
    if found in WORKBOOKS:
        rows, notes = split_workbook(data, found, file, sheet)
        decimal = None
        spaced = False
    elif found == formats.ZIP:
        inside = listed(member_names(data, file)) or "nothing"
        raise refusal(f"is a zip file that holds {inside}; unpack it, and give the table itself", file)
    elif found and not _holds_plain_table(found, data):
        raise formats.wrong_format(found, "table", file)
    else:
        rows, separator, notes = split_text(decode(data, file), file)
        decimal = decimal_mark(cell for row in rows if not row.comment for cell in row.cells)
        spaced = separator == SPACES
        notes = encoding_notes(data) + notes
    if not rows:
        raise refusal("is empty", file)
    return Table(file, tuple(rows), decimal, spaced, notes)


def _holds_plain_table(found: formats.Format, data: bytes) -> bool:
    """Return whether it is a table with a column of outlines, or a page of plain text such as AgriMet's."""
    if found == formats.WEB_PAGE:
        return bool(re.search(rb"(?i)<pre\b|BEGIN DATA", data))
    return found == formats.WKT_TABLE


def find_columns(table: Table, score: Callable[[Row], int]) -> Columns | None:
    """Return the table cut at the row that scores highest as a header, or None if all score zero."""
    scores: list[float] = []
    for at, row in enumerate(table.rows[:_ROWS_SEARCHED_FOR_HEADER]):
        if not row.comment:
            scores.append(score(row))
        elif _heads_data(table, at):
            scores.append(score(row) - _COMMENT_PENALTY)
        else:
            scores.append(0)
    best = max(scores)
    if best <= 0:
        return None
    return cut_at(table, scores.index(best))


def _heads_data(table: Table, at: int) -> bool:
    """Return whether a comment could be the header: it stands just above data of its own width."""
    header, *below = table.rows[at : at + 2]
    if not below or below[0].comment or any("=" in cell or len(cell) > 40 for cell in header.cells):
        return False
    return len(below[0].cells) == len(header.cells) and any(map(is_value, below[0].cells))


def cut_at(table: Table, at: int) -> Columns:
    """Return the table cut at the header `table.rows[at]`, without comments, totals and footers below it."""
    header = table.rows[at]
    labels = header.cells
    below = [row for row in table.rows[at + 1 :] if not row.comment and row.cells != header.cells]
    if below and _is_row_of_units(below[0]) and not _is_mistyped_record(below[0], below[1:2]):
        units = below.pop(0)
        labels = _with_units(labels, units, table.spaced)
        below = [row for row in below if row.cells != units.cells]
    left_out = [row for row in below if is_summary(row.filled[0])]
    body = [row for row in below if not is_summary(row.filled[0])]
    while body and _is_footer(body[-1], body[0], len(header.filled)):
        if _is_mistyped_record(body[-1], body[-2:-1]):
            break
        left_out.append(body.pop())
    return Columns(table.rows[:at], header.line, labels, tuple(body), left_out_notes(left_out))


def _with_units(labels: tuple[str, ...], row: Row, spaced: bool) -> tuple[str, ...]:
    """Return the labels, each with the unit that stands below it in this row."""
    units = [cell.strip("()[] -") for cell in row.cells]
    blanks = [""] * (len(labels) - len(units))
    # Between spaces, the labels that have no unit are taken to be the leading ones, such as the date.
    padded = blanks + units if spaced else units + blanks
    return tuple(map(_with_unit, labels, padded))


def _with_unit(label: str, unit: str) -> str:
    if not unit or f"({unit})" in label:
        return label
    return f"{label} ({unit})"


def _is_row_of_units(row: Row) -> bool:
    cells = row.filled
    units = (cell in ("m", "-") or not is_missing(cell) for cell in cells)
    return len(row.cells) > 1 and not any(map(is_value, cells)) and any(units)


def _is_mistyped_record(row: Row, neighbours: list[Row]) -> bool:
    """Return whether a row is named like a neighbour, as A1 is like B2, and has a number among its words."""

    def form(name: str) -> str:
        return re.sub(r"\d+", "0", re.sub(r"[^\W\d]", "a", name))

    named_alike = "0" in form(row[0]) and any(form(other[0]) == form(row[0]) for other in neighbours)
    return named_alike and any(re.search(r"\d", cell) for cell in row.cells[1:])


def _is_footer(row: Row, first: Row, width: int) -> bool:
    """Return whether a last row is a remark, unlike the `first` record under a header of `width` labels."""
    cells = row.filled
    if not any(map(is_value, cells)):
        return not any(map(is_missing, cells))
    worded = not is_value(cells[0]) and not is_missing(cells[0])
    short = len(cells) <= width / 2
    if is_value(first[0]) and row[0]:  # a word where the records have a number or a date
        short = len(cells) < width
    return worded and (short or cells[0].endswith(":"))


def left_out_notes(rows: list[Row]) -> tuple[Message, ...]:
    """Return a note that gives the lines of these rows of totals or remarks, if there are any."""
    if not rows:
        return ()
    return (say("Totals or remarks were left out, on these lines: {lines}.", lines=line_numbers(rows)),)


def line_numbers(rows: Iterable[Row]) -> str:
    """Return the first few of these rows' lines, in order."""
    lines = sorted(row.line for row in rows)
    shown = [str(line) for line in lines[:_MOST_LINES_NAMED]]
    if len(lines) > _MOST_LINES_NAMED:
        shown.append("…")
    return ", ".join(shown)


def check_widths(table: Table, columns: Columns, faults: Faults) -> None:
    """Add a fault for each row whose values would fall under the wrong labels.

    That is a row with too many cells, or with too few between spaces.
    """
    width = len(columns.labels)
    for row in columns.body:
        if any(row.cells[width:]):
            faults.add(f"has {len(row.cells)} cells but the header has {width}", row.line)
        elif table.spaced and len(row.cells) < width:
            faults.add(
                f"has {len(row.cells)} values but the header has {width}; write NA for a missing one",
                row.line,
            )
