"""What one cell of a table holds, and the row that it is in."""

import re
from collections.abc import Iterable
from dataclasses import dataclass

from reportgen.inputs.units import AmbiguousNumberError, parse_number

MOST_CELLS = 2_000_000
_LONGEST_VALUE = 40  # characters

NUMBER = r"[-+]?(?:\d[\d.,]*|[.,]\d+)(?:[eE][-+]?\d+)?"
_WITH_UNIT = re.compile(rf"({NUMBER}(?:(?:[ -]\d+)?/\d+)?) ?([^\W\d][^\s,;]{{0,11}}|[\"'%])")
_VALUE = re.compile(
    rf"\(?{NUMBER}[-)]?|(?:\d+[ -])?\d+/\d+|\d{{1,3}}(?:[ '’]\d{{3}})+(?:[.,]\d+)?"
    r"|\d+[-/.]\d+(?:[-/.]\d+)?(?:[ T][\d:.+Z -]+(?:[AP]M)?)?|\d+\.?[ -][^\W\d_]{3,10}\.?[ -]\d+"
)
_MISSING = re.compile(
    r"[-—?*.x]*|n[/.]?[acd]\.?|#?n/a|nan|null|none|m|missing|no ?(?:record|data|reading)"
    r"|#(?:div/0!|value!|ref!|num!|name\?|null!)|lost|spil(?:t|led)|tipped(?: over)?|knocked over",
    re.IGNORECASE,
)
_SUMMARY = re.compile(
    r"(?:(?:grand|sub|row|col(?:umn)?|monthly|annual|overall) ?)?"
    r"(?:totals?|tots(?:/avgs)?|sum|summe|means?|averages?|avg|median|min(?:imum)?|max(?:imum)?|count|"
    r"std ?(?:dev)?|[dc]u|du ?lq)\b"
    r"(?:[ :.=%]|\([^()]*\)|of|all|cans?|depth|catch|volume|rate|values?){0,8}",
    re.IGNORECASE,
)
_COMMA_DECIMAL = re.compile(r"[-+]?(?:[\d.]*,(?:\d{1,2}|\d{4,})|(?:0|\d{4,}|\d+\.\d{3}),\d{3})")
_POINT_DECIMAL = re.compile(r"[-+]?(?:[\d,]*\.(?:\d{1,2}|\d{4,})|(?:0|\d{4,}|\d+,\d{3})\.\d{3})")
_MISSING_CODES = {-99.0, -99.9, -99.99, -999.0, -999.9, -999.99, -9999.0, -9999.9, -99999.0}


@dataclass(frozen=True)
class Row:
    """The cells of one row as trimmed text, and its line in the file from 1. A cell past its end is empty."""

    line: int
    cells: tuple[str, ...]
    comment: bool = False

    def __getitem__(self, column: int) -> str:
        return self.cells[column] if column < len(self.cells) else ""

    @property
    def filled(self) -> list[str]:
        """The cells that are not empty."""
        return [cell for cell in self.cells if cell]

    @property
    def text(self) -> str:
        """The filled cells joined by spaces."""
        return " ".join(self.filled)


def is_value(cell: str) -> bool:
    """Return whether the cell looks like a number, with or without a unit, or a date."""
    return len(cell) < _LONGEST_VALUE and bool(_VALUE.fullmatch(cell) or _WITH_UNIT.fullmatch(cell))


def is_missing(cell: str) -> bool:
    """Return whether the cell is empty or marks a missing value, as "NA" does."""
    return bool(_MISSING.fullmatch(cell))


def is_summary(label: str) -> bool:
    """Return whether the label is that of totals or averages worked out from the data."""
    return bool(_SUMMARY.fullmatch(label))


def split_unit(cell: str) -> tuple[str, str]:
    """Return the number and the unit of a cell such as "12 mm". The unit is empty if there is none."""
    if len(cell) > _LONGEST_VALUE or _VALUE.fullmatch(cell):
        return cell, ""
    if match := _WITH_UNIT.fullmatch(cell):
        return match[1], match[2]
    return cell, ""


def decimal_mark(cells: Iterable[str]) -> str | None:
    """Return the decimal mark that these cells show, or None if they show neither or both."""
    numbers = {split_unit(cell)[0] for cell in set(cells) if len(cell) < _LONGEST_VALUE}
    comma = any(_COMMA_DECIMAL.fullmatch(number) for number in numbers)
    point = any(_POINT_DECIMAL.fullmatch(number) for number in numbers)
    if comma == point:
        return None
    return "," if comma else "."


def read_number(cell: str, decimal: str | None) -> float | None:
    """Return the number in a cell, or None if it is marked missing. Raise ValueError for anything else."""
    if is_missing(cell):
        return None
    if len(cell) > _LONGEST_VALUE:
        raise ValueError(f'"{cell[:_LONGEST_VALUE]}…" is not a number')
    if negative := re.fullmatch(r"\(([\d.,]+)\)|([\d.,]+)-", cell):
        cell = "-" + (negative[1] or negative[2])
    if decimal == "," and re.fullmatch(r"[-+]?[1-9]\d{0,2}\.\d{3}", cell):
        raise AmbiguousNumberError(
            f'"{cell}" is ambiguous in a file with decimal commas: '
            f"write {cell.replace('.', '')} or {cell.replace('.', ',')}"
        )
    value = parse_number(cell, decimal=decimal if "," in cell else None)
    return None if value in _MISSING_CODES else value
