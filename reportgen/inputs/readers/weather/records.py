"""Each column of a weather table as checked numbers, one for each day."""

import math
import re
from collections import Counter
from itertools import pairwise

import numpy as np

from reportgen.common.arrays import Bools, Floats
from reportgen.common.messages import Message, say
from reportgen.inputs.readers.faults import Faults, listed
from reportgen.inputs.readers.tables.cells import Row, is_missing, split_unit
from reportgen.inputs.readers.tables.named import Column
from reportgen.inputs.readers.weather.days import read_days
from reportgen.inputs.readers.weather.header import Header
from reportgen.inputs.readers.weather.layouts import label_words
from reportgen.inputs.readers.weather.quantities import (
    QUANTITIES,
    SUMMED,
    names_running_total,
    unit_stated,
)
from reportgen.inputs.readers.weather.running_totals import increments, looks_running
from reportgen.inputs.readers.weather.types import WeatherOptions

_MISSING_CODES = {999.0, 999.9, 9999.0, 9999.9, 99999.0, 998877.0}
_ROUNDING = 0.3  # in the equation's units: columns that differ by less are one measurement in two units
_FROM_HOURS = {"tmax": "temp", "tmin": "temp", "rh_max": "rh", "rh_min": "rh"}
_PER_HOUR = re.compile(r"(/| per )h(ou)?r?$", re.IGNORECASE)
_RATE = re.compile(r"^k?w(atts?)?\b|(/|per )d(ay)?$|d(ay)?-1", re.IGNORECASE)  # hours of these are averaged
_REDUCTIONS = {"sum": np.add, "mean": np.add, "max": np.maximum, "min": np.minimum}


class Records:
    """A station's days. Faults gather in `faults`, so that all columns are checked before any is raised."""

    def __init__(self, header: Header, options: WeatherOptions) -> None:
        self.header = header
        self.options = options
        self.faults = header.faults
        if not header.rows:
            raise header.refusal("has no days below its header")
        header.check_widths()
        self.days = read_days(header, options)
        self.notes: list[Message] = list(self.days.notes)
        self._unitless: list[str] = []

    def line(self, day: int) -> int:
        """Return the line on which a day, counted from 0, begins."""
        return self.days.rows[self.days.starts[day]].line

    def _columns(self, key: str) -> list[Column]:
        """Return the columns that could hold a quantity, without those that hold nothing."""
        candidates = self.header.named
        if key not in candidates and self.days.hourly:
            key = _FROM_HOURS.get(key, key)
        return [column for column in candidates.get(key, ()) if self._filled(column)]

    def _filled(self, column: Column) -> int:
        cells = Counter(row[column.index] for row in self.days.rows)
        return sum(times for cell, times in cells.items() if not _is_gap(cell))

    def is_all_zero(self, key: str) -> bool:
        """Return whether no row has a digit but 0 for this quantity."""
        cells = {row[column.index] for column in self._columns(key) for row in self.days.rows}
        return not re.search("[1-9]", "".join(cells))

    def count(self, key: str) -> int:
        """Return how many rows have a value of this quantity."""
        return max(map(self._filled, self._columns(key)), default=0)

    def unit(self, key: str, column: Column | None = None) -> str | None:
        """Return the unit that the user, the label, the cells or the layout give a column, or None."""
        column = column or self._columns(key)[0]
        quantity = QUANTITIES[key]
        if stated := self._unit_given(key) or self.header.units.get(column):
            if self.days.step == 60 and quantity.over_a_day == "sum":
                return _PER_HOUR.sub("", stated)
            return stated
        written = {split_unit(row[column.index])[1] for row in self.days.rows} - {""}
        if len(written) == 1 and quantity.conversion(*written):
            return written.pop()
        system = self.options.units or self.header.layout.units
        if system or quantity.metric == quantity.us:
            return quantity.us if system == "us" else quantity.metric
        return None

    def _unit_given(self, key: str) -> str | None:
        """Return the unit that the user gave a quantity, or the hourly one that it is worked out from."""
        given = self.options.column_units
        if not given.get(key) and self.days.hourly and key in _FROM_HOURS:
            return given.get(_FROM_HOURS[key])
        return given.get(key)

    def values(self, key: str) -> Floats:
        """Return one value a day in the equation's units, with NaN for missing and refused values."""
        column = self._only_column(key)
        quantity = QUANTITIES[key]
        self.header.use(column)
        unit = self.unit(key, column)
        if unit is None or quantity.conversion(unit) is None:
            self._ask_unit(key, column, unit)
            return np.full(len(self.days.dates), np.nan)
        rows = self._by_row(key, column, self.faults)
        if key == "rain":
            rows = rows + sum(self._by_row(key, part, self.faults) for part in self._other_rain(column))
        rows = self._without_flagged(column, rows)
        rows = self._without_running_total(key, column, rows)
        values = self._by_day(rows, "mean" if _RATE.search(unit) else quantity.over_a_day)
        for day in np.flatnonzero((values < quantity.least) | (values > quantity.most)).tolist():
            self._add_implausible(key, column, unit, day)
            values[day] = np.nan
        self.notes.append(
            say(
                'Column "{label}" was read as {name} ({unit}).',
                label=column.label,
                name=quantity.title,
                unit=unit,
            )
        )
        return values

    def _add_implausible(self, key: str, column: Column, unit: str, day: int) -> None:
        first_row = self.days.rows[self.days.starts[day]]
        number, _ = split_unit(first_row[column.index])
        value = "this day" if self.days.hourly else f"{number} {unit}"
        self.faults.add(
            f'{value} in "{column.label}" is not a plausible {QUANTITIES[key].title.text} for a day; '
            "mend it, leave it empty, or check the units",
            first_row.line,
        )

    def _ask_unit(self, key: str, column: Column, unit: str | None) -> None:
        quantity = QUANTITIES[key]
        if unit is None:
            self._unitless.append(column.label)
            return
        self.faults.add(
            f'"{unit}" is not a known unit of {quantity.title.text}; state it, '
            f'as in [weather] column_units = {{ {key} = "{quantity.metric}" }}, '
            f'or "0.1 {quantity.metric}" if the numbers are tenths',
            self.header.cut.line,
        )

    def _only_column(self, key: str) -> Column:
        """Return the column of a quantity, and ask which it is if several fit and disagree."""
        columns = self._columns(key)
        if len(columns) == 1 or key == "wind":  # each wind column names its own height
            return columns[0]
        read = {column: self._by_row(key, column, Faults("")) for column in columns}
        daily = {column: rows for column, rows in read.items() if not self._looks_running(key, rows)} or read
        first, *others = daily.values()
        if not all(np.allclose(first, other, atol=_ROUNDING, equal_nan=True) for other in others):
            labels = [column.label for column in daily]
            name = labels[0] if labels.count(labels[0]) == 1 else next(iter(daily)).index + 1
            self.faults.add(
                f"{listed(labels)} could each be the {QUANTITIES[key].title.text}. Choose one, as with "
                f'[weather] columns = {{ {key} = "{name}" }} (--column "{key}={name}")',
                self.header.cut.line,
            )
        return next(iter(daily))

    def _other_rain(self, column: Column) -> list[Column]:
        """Return the columns that a layout adds to this one to make up the rain."""
        patterns = self.header.layout.rain_parts
        parts = [
            Column(at, label)
            for at, label in enumerate(self.header.cut.labels)
            if any(re.fullmatch(pattern, label_words(label)) for pattern in patterns)
        ]
        others = [part for part in parts if part.index != column.index]
        if len(others) == len(parts) or "rain" in self.options.columns:
            return []
        self.header.use(*others)
        self.header.units |= {part: unit_stated(part.label, "rain") for part in others}
        self.notes += [say('Column "{label}" was added to the rain.', label=part.label) for part in others]
        return others

    def _by_row(self, key: str, column: Column, faults: Faults) -> Floats:
        conversion = QUANTITIES[key].conversion(self.unit(key, column) or "") or (0, 1)
        written = np.array([self._number(key, column, row, conversion, faults) for row in self.days.rows])
        if key.startswith("rh") and np.nanmax(written, initial=0) <= 1.1:
            conversion = (0, 100)  # CoAgMET writes fractions under a heading of %
        offset, factor = conversion
        return np.asarray((written + offset) * factor)

    def _number(
        self, key: str, column: Column, row: Row, conversion: tuple[float, float], faults: Faults
    ) -> float:
        cell = row[column.index]
        if key == "rain" and cell and cell.lower() in ("t", "tr", "trace", "ip", self.header.layout.trace):
            return 0.0
        _offset, factor = conversion
        if cell == "-99" and factor <= 0.1 and QUANTITIES[key].metric == "°C":
            return -99.0  # in tenths of a degree this is a frost, and no code
        number, unit = split_unit(cell)
        has_the_columns_unit = unit and QUANTITIES[key].conversion(unit) == conversion
        try:
            value = self.header.table.number(number if has_the_columns_unit else cell)
        except ValueError as error:
            faults.add(f'column "{column.label}": {error}', row.line)
            return math.nan
        could_be_measured = value == 999 and factor < 1  # as 99.9 mm is, in tenths
        if value is None or (value in _MISSING_CODES and not could_be_measured):
            return math.nan
        return min(max(value, -1e12), 1e12)

    def _without_flagged(self, column: Column, values: Floats) -> Floats:
        """Return the values with NaN where the next column flags them as unusable."""
        marks = self.header.layout.flags
        after = column.index + 1
        label = self.header.cut.labels[after : after + 1]
        if not marks or not label or not re.fullmatch(marks["label"], label_words(label[0])):
            return values
        self.header.use(Column(after, label[0]))
        flags = [row[after].upper() for row in self.days.rows]
        if doubtful := sum(bool(flag and re.fullmatch(marks.get("doubtful", ""), flag)) for flag in flags):
            text = say(
                'Values of "{label}" flagged as doubtful, and used as they are: {count}.',
                label=column.label,
                count=doubtful,
            )
            self.notes.append(text)
        return np.where([bool(re.fullmatch(marks["unusable"], flag)) for flag in flags], np.nan, values)

    def _new_period(self) -> Bools:
        if self.days.hourly:
            return np.isin(np.arange(len(self.days.rows)), self.days.starts)
        return np.array([day.day == 1 for day in self.days.dates])

    def _looks_running(self, key: str, values: Floats) -> bool:
        return key in SUMMED and looks_running(values, self._new_period(), key == "rain")

    def _without_running_total(self, key: str, column: Column, values: Floats) -> Floats:
        if key not in SUMMED:
            return values
        said = self.options.running_totals
        name = "rain" if key == "rain" else "eto"
        is_running = names_running_total(column.label) if said is None else name in said
        if is_running:
            follows = np.ones(len(values), dtype=bool)
            follows[self.days.starts[1:]] = [(day - eve).days == 1 for eve, day in pairwise(self.days.dates)]
            self.notes.append(
                say('Column "{label}" is a running total, so its rises were read.', label=column.label)
            )
            return increments(values, self._new_period(), follows)
        if said is None and self._looks_running(key, values):
            self.faults.add(
                f'"{column.label}" looks like a running total. If it is, give [weather] running_totals = '
                f'["{name}"] (--running-totals {name}); if each row stands alone, running_totals = [] '
                "(--running-totals none)",
                self.header.cut.line,
            )
            return np.full(len(values), np.nan)
        return values

    def _by_day(self, rows: Floats, how: str) -> Floats:
        days = _REDUCTIONS[how].reduceat(rows, self.days.starts)
        if how == "mean":
            days = days / np.diff([*self.days.starts, len(rows)])
        return np.where(self.days.whole, days, np.nan)

    def raise_faults(self) -> None:
        """Raise every fault found so far, if there is any."""
        if self._unitless:
            self.faults.add(
                f"does not state the units of {listed(self._unitless)}; give "
                '[weather] units = "us" or "metric" (--units us), or label the columns, as in "ETo (mm)"',
                self.header.cut.line,
            )
        self.faults.raise_any()


def _is_gap(cell: str) -> bool:
    return is_missing(cell) or bool(
        re.fullmatch(r"-99+(?:[.,][09]*)?|999+(?:[.,][09]*)?|998877(?:\.0*)?", cell)
    )
