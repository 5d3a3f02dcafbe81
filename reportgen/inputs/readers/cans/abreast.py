"""Tests, or halves of one list, that stand side by side."""

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import groupby

from reportgen.inputs.readers.cans import words
from reportgen.inputs.readers.cans.asides import has_values
from reportgen.inputs.readers.cans.axes import is_ordered, numbers_in
from reportgen.inputs.readers.cans.sheets import CanSheet
from reportgen.inputs.readers.cans.stacked import FEWEST_CANS, Block
from reportgen.inputs.readers.tables.cells import Row, is_value

_ROWS_SEARCHED = 30
_MOST_LEGS = 16


def _part(rows: Sequence[Row], columns: Sequence[int], name: str = "") -> Block:
    """Return these columns of the rows as a block. Comments belong to every part."""
    cut = [row if row.comment else replace(row, cells=tuple(row[at] for at in columns)) for row in rows]
    cut = [row for row in cut if row.filled]
    start = next((at for at, row in enumerate(cut) if has_values(row)), len(cut))
    return Block(cut[:start], cut[start:], name)


def repeated_lists(rows: Sequence[Row]) -> list[Block]:
    """Return the parts under a header that repeats, as "Can, Volume, Can, Volume" does; or none."""
    for at, header in enumerate(rows[:_ROWS_SEARCHED]):
        labels = [label.casefold() for label in header.filled]
        if has_values(header) or header.comment or len(set(labels)) < 2 or labels.count(labels[0]) < 2:
            continue
        starts = [column for column, label in enumerate(header.cells) if label.casefold() == labels[0]]
        if labels == labels[: len(labels) // len(starts)] * len(starts):
            ends = [*starts[1:], max(len(row.cells) for row in rows)]
            # A title over the first part alone is the whole sheet's.
            titled = [row for row in rows[:at] if row.comment or any(row.cells[starts[1] :])]
            kept = [*titled, *rows[at:]]
            return [_part(kept, range(start, end)) for start, end in zip(starts, ends, strict=True)]
    return []


def tests_abreast(sheet: CanSheet, rows: Sequence[Row]) -> list[Block]:
    """Return the tests that titles along one row, or empty columns, set apart; or none."""
    for at, row in enumerate(rows[:_ROWS_SEARCHED]):
        starts = []
        lines_up = not sheet.table.spaced or len(row.cells) == len(rows[-1].cells)
        if lines_up and not row.comment:
            starts = _test_titles(sheet, row)
        if len(starts) > 1:
            span = starts[1] - starts[0]
            shared = [column for column in range(starts[0]) if any(other[column] for other in rows[at:])]
            parts = [_part(rows, [*shared, *range(start, start + span)], row[start]) for start in starts]
            if all(part.size > 2 for part in parts):
                return [_headed_by_name(part, row.line) for part in parts]
        if has_values(row):
            break
    return _between_empty_columns(sheet, rows)


def _headed_by_name(part: Block, line: int) -> Block:
    """Return the part with a title such as "300 kPa" or a date made plain text, so that it is no can."""
    rows = [_as_titles(row) if row.line == line else row for row in part.rows]
    width = max(len(row.cells) for row in rows)
    return _part(rows, range(width), part.name)


def _as_titles(row: Row) -> Row:
    return replace(row, cells=tuple(f"Test: {cell}" if is_value(cell) else cell for cell in row.cells))


def _test_titles(sheet: CanSheet, row: Row) -> list[int]:
    """Return the columns at which a row names one test after another."""
    named = [
        at for at, cell in enumerate(row.cells) if words.names_test(cell) and not words.names_statistic(cell)
    ]
    if len(named) > 1:
        return named
    first, *others = [at for at, cell in enumerate(row.cells) if cell]
    others = [at for at in others if not words.names_statistic(row[at])]
    place = words.place_named(row[first])
    if place and (sheet.asked_layout == "radial" or re.match("radi|r\\b", row[first], re.IGNORECASE)):
        numbers = [float(found[0]) for at in others if (found := re.search(r"\d+(\.\d+)?", row[at]))]
        if len(numbers) < len(others) or _number_legs(numbers):
            return []
        return others
    catches = words.named_columns(row.cells).get("catch", [])
    # Two readings of one kind for each can, and not a volume beside the depth that it makes.
    kinds = {(catch.label[:3].casefold(), catch.unit) for catch in catches}
    labels = {catch.label for catch in catches}
    has_places = place in ("x", "y") and words.place_named(row[first + 1])
    if (words.names_cans(row[first]) or has_places) and len(kinds) == 1 and len(labels) > 1:
        return [catch.index for catch in catches]
    return []


def _number_legs(numbers: list[float]) -> bool:
    """Return whether numbers count a sprinkler's legs or give their bearings, and so are no pressures."""
    counted = numbers == list(range(1, len(numbers) + 1)) and len(numbers) <= _MOST_LEGS
    return counted or numbers[0] == 0 or all(number % 45 == 0 for number in numbers)


def _runs_of_filled_columns(rows: Sequence[Row]) -> list[list[int]]:
    def is_filled(column: int) -> bool:
        return any(row[column] for row in rows)

    width = max((len(row.cells) for row in rows), default=0)
    return [list(run) for filled, run in groupby(range(width), is_filled) if filled]


def _between_empty_columns(sheet: CanSheet, rows: Sequence[Row]) -> list[Block]:
    """Return the parts that empty columns set apart, or none if they are of one test."""
    table = [row for row in rows if not row.comment]
    parts = [_part(table, run) for run in _runs_of_filled_columns(table) if len(run) > 1]
    parts = [part for part in parts if part.size >= FEWEST_CANS and len(part.body) > 1]
    if len(parts) < 2 or all(words.names_part(part.title) for part in parts):
        return []
    if all(part.title for part in parts):
        return parts
    tops = [(part.header or part.body)[0].filled for part in parts]
    labels = [label for top in tops for label in top]
    distances = numbers_in(sheet, [label for label in labels if is_value(label)])
    one_header = len(set(labels)) == len(labels) and all(part.header for part in parts)
    if one_header or is_ordered(distances):
        return []
    return parts
