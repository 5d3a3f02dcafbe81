"""From a table's cells to named columns with units, for every reader.

It keeps one rule: each cell is used, or is listed as left out, or the file is refused with the cause.
"""

import math
import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Self

from reportgen.common.errors import InputError
from reportgen.common.messages import Message, say
from reportgen.inputs.readers.faults import Faults, listed, refusal
from reportgen.inputs.readers.tables.cells import Row, is_missing, is_value, split_unit
from reportgen.inputs.readers.tables.labels import Unit, known_unit, match_label
from reportgen.inputs.readers.tables.table import (
    Columns,
    Table,
    check_widths,
    find_columns,
    left_out_notes,
    line_numbers,
)
from reportgen.inputs.units import parse_quantity

_WIDEST_SEARCHED = 200  # columns
_UNIT_LETTER = re.compile(r"(?!e[-+]?\d)[a-z\"'%]", re.IGNORECASE)  # any but that of an exponent


@dataclass(frozen=True)
class Kind:
    """What a column may hold: the pattern of its squashed labels, and for a quantity its range in SI."""

    labels: str
    dimensions: tuple[str, ...] = ()
    usual_unit: str = ""  # to suggest, if the file states none
    least: float = -math.inf
    most: float = math.inf


@dataclass(frozen=True)
class Column:
    """A column's place from 0, its label as written, and the unit that the label states."""

    index: int
    label: str
    unit: Unit | None = None

    @property
    def title(self) -> str:
        """Return its label, or else its number from 1."""
        return self.label or str(self.index + 1)


def name_columns(labels: Sequence[str], kinds: Mapping[str, Kind]) -> dict[str, list[Column]]:
    """Return the columns of each kind that these labels name. A label goes to the first kind that fits."""
    named: dict[str, list[Column]] = {}
    for index, label in enumerate(labels[:_WIDEST_SEARCHED]):
        for name, kind in kinds.items():
            fits, unit = match_label(label, kind.labels, *kind.dimensions)
            if fits:
                named.setdefault(name, []).append(Column(index, label, unit))
                break
    return named


class NamedTable:
    """A table cut at its header, which keeps account of the columns and rows that its reader uses."""

    def __init__(
        self, table: Table, cut: Columns, named: Mapping[str, list[Column]], faults: Faults | None = None
    ) -> None:
        self.table = table
        self.cut = cut
        self.named = named
        self.rows = list(cut.body)
        self.faults = faults or Faults(table.file)
        self._used: set[int] = set()
        self._totals: list[Row] = []

    @classmethod
    def find(cls, table: Table, kinds: Mapping[str, Kind], fewest: int = 1) -> Self | None:
        """Return the table cut at the row that names most kinds, or None if no row names the `fewest`."""

        def score(row: Row) -> int:
            count = len(name_columns(row.cells, kinds))
            return count if count >= fewest else 0

        cut = find_columns(table, score)
        if not cut:
            return None
        return cls(table, cut, name_columns(cut.labels, kinds))

    def __contains__(self, name: str) -> bool:
        return name in self.named

    def use(self, *columns: Column) -> None:
        """Count these columns as read."""
        self._used.update(column.index for column in columns)

    def first(self, name: str) -> Column:
        """Return the first column of a kind, as read. Any others of its kind are listed as left out."""
        column = self.named[name][0]
        self.use(column)
        return column

    def only(self, name: str) -> Column:
        """Return the one column of a kind, as read. Raise InputError if there are several."""
        if len(self.named[name]) > 1:
            labels = listed([column.title for column in self.named[name]])
            raise self.refusal(f"has more than one column for the {name}: {labels}. Keep one")
        return self.first(name)

    def refusal(self, text: str) -> InputError:
        """Return an error at the header's line, for the caller to raise."""
        return refusal(text, self.table.file, self.cut.line or None)

    def leave_out_totals(self, is_total: Callable[[Row], bool]) -> None:
        """Take out the rows that are worked out from the others, and keep them to be listed."""
        totals = {row.line for row in self.rows if is_total(row)}
        self._totals += [row for row in self.rows if row.line in totals]
        self.rows = [row for row in self.rows if row.line not in totals]

    def check_widths(self) -> None:
        """Add a fault for each row whose values would fall under the wrong labels."""
        check_widths(self.table, self.cut, self.faults)

    def measure(
        self, row: Row, column: Column, name: str, kind: Kind, unit: Unit | None = None
    ) -> float | None:
        """Return a cell's value in SI, or None if it is marked missing or a fault was added.

        Its unit is the one in the cell, or else in its label, or else this `unit`.
        """
        cell = row[column.index]
        try:
            value = self._in_si(cell, kind, column.unit or unit)
        except _NoUnitError:
            example = f"{name} ({kind.usual_unit})"
            self.faults.add(f'the {name} needs a unit, in its cells or in the header, as in "{example}"')
            return None
        except ValueError as error:
            self.faults.add(f"{name}: {error}", row.line)
            return None
        if value is not None and not kind.least <= value <= kind.most:
            self.faults.add(f'a {name} of {cell[:40]} under "{column.title}" is not plausible', row.line)
            return None
        return value

    def required(
        self, row: Row, column: Column, name: str, kind: Kind, unit: Unit | None = None
    ) -> float | None:
        """Return the same for a cell that may not be missing."""
        if self._is_missing(row[column.index]):
            self.faults.add(f"the {name} is missing", row.line)
        return self.measure(row, column, name, kind, unit)

    def _is_missing(self, cell: str) -> bool:
        """Return whether a cell is empty, or marks a missing value by a word or by a code such as -999."""
        try:
            return self.table.number(split_unit(cell)[0]) is None
        except ValueError:
            return False

    def _in_si(self, cell: str, kind: Kind, unit: Unit | None) -> float | None:
        if is_missing(cell):
            return None
        number, written = split_unit(cell)
        if written:
            unit = known_unit(written, *kind.dimensions)
        if kind.dimensions and _UNIT_LETTER.search(cell) and not (written and unit):
            return parse_quantity(cell, kind.dimensions[0])  # such as "2 h 45 min", or else an error
        value = self.table.number(number if unit else cell)
        if value is None or not kind.dimensions:
            return value
        if unit is None:
            raise _NoUnitError
        return value * unit.size

    def unused(self) -> list[Column]:
        """Return the columns that hold something and were not read."""
        width = max((len(row.cells) for row in self.rows), default=0)
        labels = [*self.cut.labels, *[""] * width]
        return [
            Column(index, labels[index])
            for index in range(width)
            if index not in self._used and any(not is_missing(row[index]) for row in self.rows)
        ]

    def holds_numbers(self, column: Column) -> bool:
        """Return whether any of a column's cells is a number, with or without a unit."""
        return any(is_value(row[column.index]) for row in self.rows)

    def notes(self) -> tuple[Message, ...]:
        """Return how the file was read, with every line and column that was left out."""
        return (
            *self.table.notes,
            *_notes_of_lines_above(self.cut.above),
            *self.cut.notes,
            *left_out_notes(self._totals),
            *unused_notes(self.unused()),
        )


class _NoUnitError(ValueError):
    """A quantity whose unit is stated nowhere."""


def unused_notes(columns: Iterable[Column]) -> tuple[Message, ...]:
    """Return a note that names these columns as left out, if there are any."""
    titles = [column.title for column in columns]
    if not titles:
        return ()
    return (say("These columns were not used: {names}.", names=listed(titles, most=40)),)


def _notes_of_lines_above(above: Sequence[Row]) -> tuple[Message, ...]:
    """Return a note of the lines above the header that hold figures, and so are more than a title."""
    rows = [row for row in above if not row.comment and any(map(is_value, row.cells))]
    if not rows:
        return ()
    return (say("These lines above the header were left out: {lines}.", lines=line_numbers(rows)),)
