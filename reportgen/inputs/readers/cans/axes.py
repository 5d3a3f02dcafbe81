"""Telling the distances and numbering along the top and side of a grid from its cans."""

import math
import re
from collections.abc import Iterable
from dataclasses import replace

import numpy as np

from reportgen.common.errors import InputError
from reportgen.common.messages import say
from reportgen.inputs.readers.cans.sheets import CanSheet
from reportgen.inputs.readers.cans.words import alike, names_statistic, place_named
from reportgen.inputs.readers.faults import refusal
from reportgen.inputs.readers.tables.cells import Row, is_missing, is_value, split_unit

_SIDE_LABEL = re.compile(
    r"(y|rows?|fila|dist\w*|pos\w*|along|line|no|id|#|ft|feet|m)(?![a-z])", re.IGNORECASE
)
_FAR_FULLER = 4  # times; cans so much fuller than a bare 1 and 2 beside them cast doubt on those


def distance_text(label: str) -> str | None:
    """Return the distance in a label such as -15, "15 ft", "x=15" or "15L", as text."""
    label = re.sub(r"^[xy] ?[=:] ?", "", label, flags=re.IGNORECASE)
    if sided := re.fullmatch(r"(\d[\d.,]* ?(?:ft|m)?) ?(L|left|izq|R|right|der)", label, re.IGNORECASE):
        distance, side = sided.groups()
        sign = "-" if side.startswith(("L", "l", "I", "i")) else ""
        return sign + distance.strip()
    return label if is_value(label) else None


def numbers_in(sheet: CanSheet, cells: list[str]) -> list[float]:
    """Return all the cells as numbers, or none of them."""
    try:
        numbers = [sheet.table.number(split_unit(distance_text(cell) or "?")[0]) for cell in cells]
    except ValueError:
        return []
    if None in numbers:
        return []
    return [number for number in numbers if number is not None]


def is_ordered(numbers: list[float]) -> bool:
    """Return whether there are numbers, and they only rise or only fall."""
    steps = np.diff(numbers)
    return bool(numbers) and bool((steps > 0).all() or (steps < 0).all())


def is_even(numbers: list[float]) -> bool:
    """Return whether three or more numbers go by equal steps."""
    steps = np.diff(numbers)
    return len(numbers) > 2 and bool(np.ptp(steps) <= 0.02 * abs(steps[0]))


def _two_sided(numbers: list[float]) -> bool:
    """Return whether they are distances either side of a lateral, not catches with a stray minus sign."""
    negatives = sum(number < 0 for number in numbers)
    return negatives > 1 or (negatives == 1 and (is_even(numbers) or -min(numbers) in numbers))


def _like_axis(numbers: list[float]) -> bool:
    return is_ordered(numbers) and (is_even(numbers) or _two_sided(numbers) or len(numbers) > 4)


def _stands_apart(line: list[float], others: list[list[float]]) -> bool:
    """Return whether a row or column counts up evenly, unlike the rest and beyond their range."""
    rest = [number for other in others for number in other]
    if len(line) == 3 and line[0] not in (0, (line[1] - line[0]) / 2, line[1] - line[0]):
        return False  # three catches often go by equal steps, but seldom from where a tape would start
    if not rest or not (is_ordered(line) and is_even(line)) or 2 * sum(map(is_even, others)) >= len(others):
        return False
    return sum(not min(rest) <= number <= max(rest) for number in line) >= len(line) / 2


def _counts_off(sheet: CanSheet, line: list[float], others: list[list[float]], what: str, at: int) -> bool:
    """Return whether a bare row or column is the numbering 1, 2, 3, or ask if cans could hold as much."""
    rest = [number for other in others for number in other]
    if sheet.asked_layout == "grid" or len(line) < 2 or not rest or line != list(range(1, len(line) + 1)):
        return False
    overlaps = min(rest) <= len(line) and max(rest) >= 1
    if len(line) == 2:
        if min(rest) > _FAR_FULLER * len(line):
            raise label_doubt(sheet, what, at)
        return False
    if all(is_even(other) for other in others):
        return False
    if overlaps:
        raise label_doubt(sheet, what, at)
    note = say("A bare 1, 2, 3 … was read as numbering, not as cans. If they are cans, read it as a grid.")
    sheet.notes.append(note.about("--layout grid"))
    return True


def known_numbers(sheet: CanSheet, cells: Iterable[str]) -> list[float]:
    """Return the numbers of those cells that hold one."""
    return [number for number in map(sheet.number, cells) if not math.isnan(number)]


def label_doubt(sheet: CanSheet, what: str, line: int) -> InputError:
    """Return the question to ask about numbers that may be labels or catches."""
    return refusal(
        f'{what} could be labels or catches. For labels, head the rows with "y (m)" or "row" in the top '
        "left corner and give each column its distance; for catches, write NA for a missing can and add "
        "--layout grid",
        sheet.table.file,
        line,
    )


def starts_with_labels(sheet: CanSheet, rows: list[Row]) -> bool:
    """Return whether the first row labels the columns. A 0 that fills the corner is blanked in `rows`."""
    first, *rest = rows
    if not rest:
        return False
    labels = numbers_in(sheet, [cell for cell in first.filled if distance_text(cell) is not None])
    if _words_show_labels(sheet, first, rest, labels) or _distances_show_labels(first, rest, labels):
        return True
    if _has_axes_round_a_blank_corner(sheet, first, rest):
        sheet.notes.append(say("The first row and the first column were read as labels, not as cans."))
        rows[0] = replace(first, cells=("", *first.cells[1:]))
        return True
    others = [known_numbers(sheet, row.cells) for row in rest]
    if _counts_off(sheet, labels, others, "the numbers in the first row", first.line):
        return True
    if sheet.asked_layout != "grid" and _stands_apart(labels, others):
        if sheet.asked_layout == "lateral":
            return True
        raise label_doubt(sheet, "the numbers in the first row", first.line)
    return False


def _has_worded_side(rows: list[Row]) -> bool:
    return all(row[0] and not is_value(row[0]) and not is_missing(row[0]) for row in rows)


def _words_show_labels(sheet: CanSheet, first: Row, rest: list[Row], numbers: list[float]) -> bool:
    """Return whether a word in the first row, such as "y (m)" or "Total", shows its `numbers` as labels."""
    words = [cell for cell in first.filled if distance_text(cell) is None and not is_missing(cell)]
    if not words:
        return False
    only_in_corner = words == [first[0]]
    if numbers and only_in_corner and place_named(first[0]):
        return True
    if not is_ordered(numbers):
        return False
    if _has_worded_side(rest):
        could_be_header = names_statistic(words[-1]) or _SIDE_LABEL.match(first[0])
        if not could_be_header or _counted_alike(first[0], rest[0][0]):
            return False
    if any(_SIDE_LABEL.match(word) or names_statistic(word) for word in words):
        return True
    side = numbers_in(sheet, [row[0] for row in rest])
    return only_in_corner and is_ordered(side) and _like_axis(numbers)


def _distances_show_labels(first: Row, rest: list[Row], numbers: list[float]) -> bool:
    """Return whether the first row's `numbers` are distances by their signs, their unit or their place."""
    alone_has_unit = all(map(_has_unit, first.filled)) and not _has_unit(rest[0].filled[-1])
    beside_blank_corner = _has_worded_side(rest) and not first[0]
    return is_ordered(numbers) and (_two_sided(numbers) or alone_has_unit or beside_blank_corner)


def _has_unit(cell: str) -> bool:
    _number, unit = split_unit(cell)
    return bool(unit)


def _has_axes_round_a_blank_corner(sheet: CanSheet, first: Row, rest: list[Row]) -> bool:
    """Return whether the first row and column are both axes, or ask if only one of them is like an axis."""
    top = numbers_in(sheet, list(first.cells[1:]))
    side = numbers_in(sheet, [row[0] for row in rest])
    inner = [numbers_in(sheet, list(row.cells[1:])) for row in rest]
    blank_corner = not first[0] or (first[0] == "0" and not any(map(is_even, inner)))
    if not (blank_corner and is_ordered(top) and is_ordered(side)):
        return False
    if not _like_axis(top) and not _like_axis(side):
        return False
    if not all(_like_axis(axis) or len(axis) < 3 for axis in (top, side)):
        raise label_doubt(sheet, "the first row and column", first.line)
    return True


def _counted_alike(label: str, other: str) -> bool:
    """Return whether two labels differ only in their count, as "Row A" and "Row B" or R1 and R2 do."""
    name = label.split()[:-1]
    if name and name == other.split()[:-1]:
        return True
    return re.sub(r"\d", "", label) == re.sub(r"\d", "", other)


def side_column(sheet: CanSheet, header: Row | None, rows: list[Row]) -> int | None:
    """Return which column labels the rows, if any does."""
    if _has_worded_side(rows):
        return 0
    if header is None:
        return 0 if _first_column_counts_rows(sheet, rows) else None
    corner = header[0]
    if distance_text(corner) is not None:
        last = len(header.cells) - 1
        if _SIDE_LABEL.match(header[last]) and distance_text(header[last]) is None:
            return last
        return None
    if any(distance_text(cell) is not None for cell in header.cells):
        return 0
    if sheet.asked_layout == "grid" and corner and not _SIDE_LABEL.match(corner):
        return None
    if corner.lower() == "y" or not alike([corner, header[1]]):
        return 0
    return None


def _first_column_counts_rows(sheet: CanSheet, rows: list[Row]) -> bool:
    """Return whether the first column of a grid with no header is numbering, or ask if it is in doubt."""
    width = max(len(row.cells) for row in rows)
    first = numbers_in(sheet, [row[0] for row in rows])
    others = [known_numbers(sheet, (row[at] for row in rows)) for at in range(1, width)]
    what = "the numbers in the first column"
    if _counts_off(sheet, first, others, what, rows[0].line):
        return True
    if sheet.asked_layout != "grid" and _stands_apart(first, others):
        raise label_doubt(sheet, what, rows[0].line)
    return False


def is_distance_row(sheet: CanSheet, row: Row) -> bool:
    """Return whether a row plainly gives the distances of the columns."""
    labels = numbers_in(sheet, [cell for cell in row.filled if is_value(cell)])
    named = not is_value(row.filled[0]) and not re.search(r"\d|^row", row.filled[0], re.IGNORECASE)
    return _like_axis(labels) and (_two_sided(labels) or (named and bool(_SIDE_LABEL.match(row.filled[0]))))
