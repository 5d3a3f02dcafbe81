"""AquaCrop's own climate files: the kind of record and its first day, then a value a line without dates.

A .ETo file has reference ET, a .PLU file rain, and a .Tnx file both temperatures.
"""

import re
from dataclasses import replace
from datetime import timedelta

from reportgen.inputs.readers.faults import refusal
from reportgen.inputs.readers.tables.cells import Row
from reportgen.inputs.readers.tables.dates import date_from_parts
from reportgen.inputs.readers.tables.table import Table

_KIND = re.compile(r"[123]\s*:.*records", re.IGNORECASE)
_DAILY = "1"


def with_dates(table: Table) -> Table:
    """Return an AquaCrop file as a table with a column of dates, and any other table as it is."""
    at = next((at for at, row in enumerate(table.rows[:5]) if _KIND.match(row.text)), None)
    if at is None or len(table.rows) < at + 5:
        return table
    kind, day, month, year, heading, *values = table.rows[at:]
    if not kind.text.startswith(_DAILY):
        raise refusal(
            "holds AquaCrop's 10-daily or monthly means, but it takes daily values; "
            "type monthly figures in the scenario",
            table.file,
            kind.line,
        )
    try:
        first = date_from_parts(*(row.text.partition(":")[0].strip() for row in (year, month, day)))
    except ValueError:
        raise refusal(
            "its first day, month and year of record are not a date", table.file, day.line
        ) from None
    labels = re.findall(r"(?:Average )?([^\s()][^()]*\([^()]*\))", heading.text[:200])
    rows = [replace(row, comment=True) for row in table.rows[: at + 4]]
    rows.append(Row(heading.line, ("Date", *labels)))
    for number, row in enumerate(row for row in values if not row.comment):
        rows.append(Row(row.line, (str(first + timedelta(number)), *row.text.split())))
    return replace(table, rows=tuple(rows))
