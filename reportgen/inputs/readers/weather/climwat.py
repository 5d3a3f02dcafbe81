"""FAO CLIMWAT's monthly means: a line about the station, then twelve rows without column names.

A .pen file has seven columns, the last being ETo in mm a day. A .cli file has ETo, rain and effective rain.
"""

import re
from pathlib import Path

from reportgen.common.messages import say
from reportgen.inputs.readers.faults import Faults, refusal
from reportgen.inputs.readers.tables.cells import Row, is_value
from reportgen.inputs.readers.tables.table import Table, read_table
from reportgen.inputs.readers.weather.beside import file_beside
from reportgen.inputs.readers.weather.types import Weather, WeatherMonth

_PEN_WIDTH = 7  # columns
_CLI_WIDTH = 3
_MOST_ETO = 22  # mm a day
_MOST_RAIN = 5000  # mm a month
_SAME_ETO = 0.05e-3  # m a day, by which one station's two files may differ in rounding


def climwat_kind(table: Table) -> str | None:
    """Return "pen" or "cli", as the table's content shows, or None if it is neither."""
    if len(table.rows) > 30:
        return None
    for row in table.rows[:5]:
        station = re.sub(r'["\s]', "", ",".join(row.filled))
        if re.search(r",[NS]\.L\.,", station):
            return "pen"
        if re.search(r"[A-Za-z].*(,0){7}$", station) and len(_month_rows(table, _CLI_WIDTH)) > 6:
            return "cli"
    return None


def read_climwat(path: Path, table: Table) -> Weather:
    """Return the twelve monthly means, with rain from the .cli file beside a .pen file."""
    notes = [
        *table.notes,
        say("These are CLIMWAT's long-term monthly means, with grass reference ET in mm a day."),
    ]
    if climwat_kind(table) == "cli":
        months = _cli_months(table)
    else:
        etos = _column(table, _PEN_WIDTH, index=6, name="ETo", most=_MOST_ETO)
        months = [WeatherMonth(eto, None) for eto in etos]
        if beside := file_beside(path, ".cli"):
            with_rain = _cli_months(read_table(beside))
            if any(abs(eto - month.eto) > _SAME_ETO for eto, month in zip(etos, with_rain, strict=True)):
                raise refusal(
                    f"its ETo differs from that of {path.name}: they are not one station's", str(beside)
                )
            months = [WeatherMonth(eto, month.rain) for eto, month in zip(etos, with_rain, strict=True)]
            notes.append(say("Rain was taken from the {suffix} file beside this one.", suffix=".cli"))
        else:
            notes.append(
                say("A .pen file has no rain. Put the station's .cli file beside it, with the same name.")
            )
    return Weather("CLIMWAT", months=tuple(months), has_rain=months[0].rain is not None, notes=tuple(notes))


def _cli_months(table: Table) -> list[WeatherMonth]:
    etos = _column(table, _CLI_WIDTH, index=0, name="ETo", most=_MOST_ETO)
    rains = _column(table, _CLI_WIDTH, index=1, name="rain", most=_MOST_RAIN)
    return [WeatherMonth(eto, rain) for eto, rain in zip(etos, rains, strict=True)]


def _month_rows(table: Table, width: int) -> list[Row]:
    rows = [row for row in table.rows if not row.comment and len(row.filled) == width]
    return [row for row in rows if is_value(row.filled[0])]


def _column(table: Table, width: int, index: int, name: str, most: float) -> list[float]:
    """Return one column's twelve values in metres, refusing any above `most` millimetres."""
    rows = _month_rows(table, width)
    if len(rows) != 12:
        raise refusal(f"a CLIMWAT file has 12 rows of {width} numbers, but this has {len(rows)}", table.file)
    faults = Faults(table.file)
    values = []
    for row in rows:
        try:
            value = table.number(row.filled[index])
        except ValueError:
            value = None
        if value is None or not 0 <= value <= most:
            faults.add(f'"{row.filled[index][:40]}" is not a plausible {name} in mm', row.line)
        values.append((value or 0.0) / 1000)
    faults.raise_any()
    return values
