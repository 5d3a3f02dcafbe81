"""The columns of a surveyor's point file, which has no header: PNEZD, PENZD, NEZ, XYZ and the like."""

from collections.abc import Sequence
from statistics import mode

from reportgen.inputs.readers.tables.cells import Row, is_missing, is_summary, is_value
from reportgen.inputs.readers.tables.named import Column, NamedTable
from reportgen.inputs.readers.tables.table import Columns, Table, left_out_notes

_MOST_COLUMNS = 12
_LEAST_DISTINCT = 0.9  # of point numbers, since a point may be shot twice


def find_point_columns(table: Table) -> NamedTable | None:
    """Return a table with no header as "x", "y" and "height", or None if it is not laid out so.

    The first of the two coordinates is called x, though it may prove to be the northing.
    """
    rows = [row for row in table.rows if not row.comment]
    records = [at for at, row in enumerate(rows) if sum(map(is_value, row.cells)) >= 3]
    if not records:
        return None
    above = rows[: records[0]]
    body = rows[records[0] :]
    if above and _may_be_header(above[-1], body[0], table.spaced):
        return None
    remarks = [row for row in body if is_summary(row.filled[0]) or not any(map(is_value, row.cells))]
    left_out = {row.line for row in remarks}
    body = [row for row in body if row.line not in left_out]

    numeric = [index for index in range(_MOST_COLUMNS) if _is_numeric(body, index)]
    if len(numeric) > 3 and _holds_point_numbers(body, numeric[0]):
        del numeric[0]
    if len(numeric) < 3:
        return None
    named = {name: [Column(index, "")] for name, index in zip(("x", "y", "height"), numeric, strict=False)}
    labels = ("",) * mode(len(row.cells) for row in body)
    points = NamedTable(table, Columns(tuple(above), 0, labels, tuple(body), left_out_notes(remarks)), named)
    # A description may be absent or hold separators, so only rows of figures alone must be of one width.
    after = (cell for row in body for cell in row.cells[numeric[2] + 1 :] if cell)
    if all(map(is_value, after)):
        points.check_widths()
    return points


def _may_be_header(row: Row, record: Row, spaced: bool) -> bool:
    """Return whether a row has a label over each column, which may give them another meaning."""
    if spaced:
        return len(row.filled) == len(record.filled)
    return len(row.filled) >= 3


def _is_numeric(rows: Sequence[Row], index: int) -> bool:
    cells = [row[index] for row in rows if not is_missing(row[index])]
    return 2 * sum(map(is_value, cells)) > len(cells) and 2 * len(cells) > len(rows)


def _holds_point_numbers(rows: Sequence[Row], index: int) -> bool:
    cells = [row[index] for row in rows]
    whole = not any(mark in cell for cell in cells for mark in ".,")
    return whole and len(set(cells)) >= _LEAST_DISTINCT * len(cells)
