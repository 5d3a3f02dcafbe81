"""The cans of a table as they are written, before any unit is applied."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass, field

from reportgen.common.messages import Message, say
from reportgen.inputs.readers.cans.details import Details
from reportgen.inputs.readers.cans.words import CATCH_DIMENSIONS, is_trace
from reportgen.inputs.readers.faults import Faults, listed, refusal
from reportgen.inputs.readers.tables.cells import Row, is_value, split_unit
from reportgen.inputs.readers.tables.labels import Unit, known_unit
from reportgen.inputs.readers.tables.table import Table, left_out_notes, line_numbers

MOST_CANS = 50_000
_FAR_TOO_LARGE = 1e100  # for sums of such numbers to be finite


@dataclass
class CanSheet:
    """The cans gathered so far, with the units, notes and faults met on the way."""

    table: Table
    faults: Faults
    asked_layout: str | None = None  # by the user
    layout: str = "grid"
    x: list[float] = field(default_factory=list)
    y: list[float] = field(default_factory=list)
    catches: list[float] = field(default_factory=list)
    has_x: bool = False  # written in the file, not counted along the row
    has_y: bool = False
    catch_unit: Unit | None = None
    distance_unit: Unit | None = None
    remarks: list[str] = field(default_factory=list)  # titles and comments, which may state units
    notes: list[Message] = field(default_factory=list)
    left_out: list[Row] = field(default_factory=list)
    details: Details = field(default_factory=Details)
    detail_lines: set[int] = field(default_factory=set)  # which hold details and nothing else
    with_details: bool = False  # they are to be used; otherwise they are left out

    def leave_out(self, rows: list[Row]) -> None:
        """Record rows that are not cans. They may still state a unit."""
        self.left_out += rows
        if self.with_details:  # the unit of a nozzle's size is not that of the catch
            rows = [row for row in rows if row.line not in self.detail_lines]
        self.remarks += [row.text for row in rows]

    def pass_over(self, titles: Sequence[Row]) -> None:
        """Record the rows above the cans. They may state a unit, and any with a figure is listed."""
        self.remarks += [row.text for row in titles]
        self.left_out += [row for row in titles if not row.comment and re.search(r"\d", row.text)]

    def leave_out_cells(self, texts: list[str]) -> None:
        """Name numbers beside the cans that are not cans."""
        if texts:
            self.notes.append(say("These are not cans and were left out: {names}.", names=listed(texts)))

    def leave_out_columns(self, labels: list[str]) -> None:
        """Name whole columns that are not cans."""
        if labels:
            self.notes.append(
                say("These columns are not cans and were left out: {names}.", names=listed(labels))
            )

    def all_notes(self) -> tuple[Message, ...]:
        """Return the notes, after those on the lines that were left out or read as details."""
        left_out = {row.line: row for row in self.left_out}
        if not self.with_details:
            return (*left_out_notes(list(left_out.values())), *self.notes)
        used = {detail.row.line: detail.row for detail in self.details.found}
        unused = [row for line, row in left_out.items() if line not in self.detail_lines]
        notes = [*left_out_notes(unused), *self.details.unclear_notes()]
        if used:
            notes.append(
                say("Details were read from these lines: {lines}.", lines=line_numbers(used.values()))
            )
        return (*notes, *self.notes)

    def number(self, cell: str) -> float:
        """Return the number in a cell without its unit, or NaN if it holds none."""
        try:
            value = self.table.number(split_unit(cell)[0]) if is_value(cell) else None
        except ValueError:
            return math.nan
        if value is None or abs(value) > _FAR_TOO_LARGE:
            return math.nan
        return value

    def add(self, x: float, y: float, cell: str, line: int) -> None:
        """Add the can whose catch is written in `cell`, at a place in the file's own unit."""
        if len(self.catches) == MOST_CANS:
            raise refusal(f"has more than the limit of {MOST_CANS:,} cans", self.table.file)
        self.x.append(x)
        self.y.append(y)
        self.catches.append(self._catch(cell, line))

    def _catch(self, cell: str, line: int) -> float:
        if is_trace(cell):
            return 0.0
        number, written = split_unit(cell)
        unit = known_unit(written, *CATCH_DIMENSIONS)
        try:
            value = self.table.number(number if unit else cell)
        except ValueError as error:
            self.faults.add(f"{error}; leave the cell empty or write NA for a missing can", line)
            return math.nan
        self.catch_unit = self._agreed(self.catch_unit, unit, line)
        if value is not None and not 0 <= value < 1e9:
            self.faults.add(f"a can cannot hold {cell}; leave the cell empty for a missing can", line)
        return math.nan if value is None else value

    def distance(self, cell: str, line: int) -> float:
        """Return the distance in a cell, in the file's own unit, or NaN after recording a fault."""
        number, written = split_unit(cell)
        unit = known_unit(written, "length")
        try:
            # -99 marks a missing catch, but is a fair distance.
            value = (
                -99.0
                if re.fullmatch(r"-99([.,]0*)?", number)
                else self.table.number(number if unit else cell)
            )
        except ValueError as error:
            self.faults.add(f"distance: {error}", line)
            return math.nan
        if value is None or abs(value) > 1e8:
            self.faults.add("the can's distance is missing or too large", line)
            return math.nan
        self.state_distance_unit(unit, line)
        return value

    def state_distance_unit(self, unit: Unit | None, line: int) -> None:
        """Record the unit of distance that a line states, or a fault if another line disagrees."""
        self.distance_unit = self._agreed(self.distance_unit, unit, line)

    def _agreed(self, known: Unit | None, met: Unit | None, line: int) -> Unit | None:
        if known and met and (known.dimension != met.dimension or not math.isclose(known.size, met.size)):
            self.faults.add(f'mixes "{met.text}" with "{known.text}"; use one unit throughout', line)
        return known or met
