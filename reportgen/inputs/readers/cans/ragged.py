"""Grids whose rows are of unequal length, as on a triangular or a round plot."""

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

from reportgen.inputs.readers.cans import words
from reportgen.inputs.readers.cans.asides import blanked
from reportgen.inputs.readers.cans.sheets import CanSheet
from reportgen.inputs.readers.cans.totals import FAR_ABOVE, Figures, are_statistics, chance_of_luck
from reportgen.inputs.readers.tables.cells import NUMBER, Row, is_value, split_unit
from reportgen.inputs.readers.tables.labels import known_unit


def count_values(row: Row) -> int:
    """Return how many of a row's cells are numbers."""
    return sum(map(is_value, row.cells))


def line_step(rows: Sequence[Row]) -> int:
    """Return how many lines apart the rows usually are, which is 2 in a double-spaced grid."""
    return min((below.line - above.line for above, below in pairwise(rows)), default=1)


def follows_series(row: Row, neighbour: Row) -> bool:
    """Return whether two rows have labels of one series, such as "Row E" and "Row F"."""
    labels = [row.filled[0], neighbour.filled[0]]
    return all(map(words.is_word, labels)) and words.alike(labels)


def with_whole_labels(rows: list[Row]) -> list[Row]:
    """Return rows that were split at spaces with each label such as "Row 1" made one cell again."""
    labelled = [row for row in rows if words.names_part(row[0]) and count_values(row) and len(row.cells) > 2]
    counters = [row[1] for row in labelled]
    is_numbered = counters == [str(number) for number in range(1, len(counters) + 1)]
    is_lettered = all(counter.isalpha() for counter in counters)
    if len(labelled) < 2 or len({row[0] for row in labelled}) > 1 or not (is_numbered or is_lettered):
        return rows
    joined = {row.line: replace(row, cells=(f"{row[0]} {row[1]}", *row.cells[2:])) for row in labelled}
    return [joined.get(row.line, row) for row in rows]


def count_short_rows(sheet: CanSheet, grid: Sequence[Row], beyond: Sequence[Row]) -> int:
    """Return how many of the rows beyond one edge of a grid carry it on. Both run towards the outside."""
    step = line_step(sorted(grid, key=lambda row: row.line))
    widest = max(map(count_values, grid))
    catches = [sheet.number(cell) for row in grid for cell in row.cells]
    fullest = max((catch for catch in catches if catch >= 0), default=0.0)
    count = 0
    for edge, row in pairwise([grid[-1], *beyond]):
        touches = abs(row.line - edge.line) <= step
        narrows = count_values(edge) < widest
        if not any(map(_could_be_catch, row.cells)):
            break
        if len(row.cells) == 1:
            carries_on = touches and sheet.number(row[0]) <= FAR_ABOVE * fullest  # not a year or a total
        elif follows_series(row, edge):
            carries_on = True
        else:
            carries_on = (
                touches and _has_label(edge) and _has_label(row) and (narrows or count_values(row) > 1)
            )
        if not carries_on:
            break
        count += 1
    return count


def _could_be_catch(cell: str) -> bool:
    number, unit = split_unit(cell)
    return bool(re.fullmatch(NUMBER, number)) and (
        not unit or bool(known_unit(unit, *words.CATCH_DIMENSIONS))
    )


def _has_label(row: Row) -> bool:
    """Return whether a row's first cell is a word, and no other is."""
    label, *cells = row.filled
    return words.is_word(label) and not any(map(words.is_word, cells))


def ask_about_lone_numbers(sheet: CanSheet, rows: Sequence[Row]) -> None:
    """Record a fault for a bare number straight above or below full rows, unless it is like their cans."""
    widest = max(map(count_values, rows))
    if sheet.asked_layout or widest <= 2 or len(rows) < 2:
        return
    for row, neighbour in ((rows[0], rows[1]), (rows[-1], rows[-2])):
        if len(row.cells) > 1 or count_values(neighbour) < widest:
            continue
        catch = sheet.number(row[0])
        others = [sheet.number(cell) for other in rows if other is not row for cell in other.cells]
        if not (any(other <= catch for other in others) and any(other >= catch for other in others)):
            sheet.faults.add(
                f'"{row[0]}" could be a short row of one can, or a detail of the test. '
                'Start its line with "# " to leave it out; if it is a catch, add --layout grid',
                row.line,
            )


def without_row_totals(sheet: CanSheet, rows: list[Row]) -> list[Row]:
    """Return rows of unequal length without their last numbers, if each is its row's total or mean."""
    columns = [[at for at, cell in enumerate(row.cells) if is_value(cell)] for row in rows]
    if len(rows) < 3 or min(map(len, columns)) < 2:
        return rows
    ends = [filled[-1] for filled in columns]
    if len(set(ends)) == 1:
        return rows
    totals = [row[end] for row, end in zip(rows, ends, strict=True)]
    rest = [blanked(row, {end}) for row, end in zip(rows, ends, strict=True)]
    cans = Figures.of(sheet, [row.cells for row in rest]).turned()
    chance = chance_of_luck(cans, Figures.of(sheet, [totals]))
    if not are_statistics(sheet, chance, "the last numbers of these unequal rows", rows[0].line):
        return rows
    sheet.leave_out_cells(totals)
    return rest
