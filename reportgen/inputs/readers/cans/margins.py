"""Rows and columns at the edges of a list or a grid that hold no cans, though no known label says so."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

from reportgen.common.messages import say
from reportgen.inputs.readers.cans import words
from reportgen.inputs.readers.cans.asides import blanked
from reportgen.inputs.readers.cans.misfits import ask_about_list_rows
from reportgen.inputs.readers.cans.ragged import count_values, follows_series, line_step
from reportgen.inputs.readers.cans.sheets import CanSheet
from reportgen.inputs.readers.cans.totals import (
    DOUBTFUL,
    Figures,
    Margins,
    are_statistics,
    chance_of_luck,
    count_closing_statistics,
    find_margins,
)
from reportgen.inputs.readers.faults import refusal
from reportgen.inputs.readers.tables.cells import Row, is_missing, is_value
from reportgen.inputs.readers.tables.table import Columns

_LONGEST_CODE = 2  # letters in a can's name such as 12a or NW3


def rows_of_cans(sheet: CanSheet, columns: Columns, catches: list[int], placed: bool) -> tuple[Row, ...]:
    """Return the rows of a list that are cans. The sheet names the others as left out.

    `catches` are the columns of the catch, and `placed` says whether others give each can's place.
    """
    body = [row for row in columns.body if not _is_remark(row, catches)]
    others = [at for at in range(len(columns.labels)) if at not in catches]
    names = next((at for at in others if 2 * sum(bool(row[at]) for row in body) > len(body)), None)
    if names is None:
        cells = [row[catches[0]] for row in body]
        statistics = count_closing_statistics(sheet, cells, body[-1].line) if body else 0
        kept = body[: len(body) - statistics]
    else:
        kept = _named_cans(sheet, body, names, catches[0], placed)
        if not placed:
            ask_about_list_rows(sheet, kept, names)
    if not kept:
        raise refusal("has no catches below its header", sheet.table.file, columns.line)
    scored = set(kept)
    sheet.leave_out([row for row in columns.body if row not in scored])
    return tuple(kept)


def _is_remark(row: Row, catches: list[int]) -> bool:
    """Return whether a row holds only words, such as a heading, and nothing where the catch belongs."""
    first = row.filled[0]
    sentence = words.is_word(first) and (
        (" " in first and not first[-1].isdigit()) or words.names_part(first)
    )
    return len(row.filled) == 1 and sentence and not any(row[at] for at in catches)


def _named_cans(sheet: CanSheet, body: list[Row], names: int, catch: int, placed: bool) -> list[Row]:
    """Return the rows whose names belong to the list's series, and any others that must be cans too."""
    stems = Counter(_series(row[names]) for row in body if row[names])
    usual, count = stems.most_common(1)[0]
    free_names = 2 * count <= len(body)

    def is_named(row: Row) -> bool:
        name = row[names]
        return bool(name) and (free_names or _series(name) == usual or words.names_check_can(name))

    named = [at for at, row in enumerate(body) if is_named(row)]
    cans = [body[at] for at in named if not words.names_check_can(body[at][names])]
    kept: list[Row] = []
    run: list[Row] = []  # the cans since the last subtotal
    for at, row in enumerate(body):
        above = at < named[0]
        below = at > named[-1]
        nameless = is_missing(row[names])
        if is_named(row):
            run.append(row)
        elif not nameless and (below or (above and not placed)):
            continue
        elif nameless and any(_sums_up(sheet, rows, row[catch], catch, below) for rows in (run, cans)):
            run = []
            continue
        elif below and (row.line > body[named[-1]].line + 1 or not row[catch]):
            continue
        elif below and not placed and not sheet.asked_layout:
            text = f'"{row[catch]}" has no can number and is not the total; number it, label it or delete it'
            sheet.faults.add(text, row.line)
        kept.append(row)
    # Numbering that was filled down beside the total does not make it a can.
    if len(kept) > 5 and not placed and _is_total(sheet, [row[catch] for row in kept[:-1]], kept[-1][catch]):
        return kept[:-1]
    return kept


def _series(name: str) -> str:
    letters = "".join(filter(str.isalpha, words.stem(name)))
    return "" if is_value(name) or len(letters) <= _LONGEST_CODE or words.names_cans(letters) else letters


def _chance(sheet: CanSheet, cans: Sequence[str], cell: str) -> float:
    figures = Figures.of(sheet, [[can] for can in (*cans, cell)])
    return chance_of_luck(figures[:-1], figures[-1:])


def _sums_up(sheet: CanSheet, cans: list[Row], cell: str, catch: int, at_end: bool) -> bool:
    """Return whether a number without a can's name is the total or the mean of these cans."""
    chance = _chance(sheet, [row[catch] for row in cans], cell)
    if at_end:  # where a total is expected, any match will do
        return chance < 1.0
    return chance < DOUBTFUL


def _is_total(sheet: CanSheet, cans: list[str], cell: str) -> bool:
    """Return whether a number is exactly the sum of these cans, and hardly by luck."""
    total = sum(number for number in map(sheet.number, cans) if number >= 0)
    return abs(sheet.number(cell) - total) < 1e-9 * total and _chance(sheet, cans, cell) < DOUBTFUL


def without_strays(sheet: CanSheet, header: Row | None, rows: list[Row]) -> list[Row]:
    """Return a grid's rows without lone numbers below or beside it that stand apart or sum it up."""
    widest = max(map(count_values, rows))
    full = [row for row in rows if widest <= 2 or 2 * count_values(row) > widest]
    columns = range(max(len(row.cells) for row in rows))
    filled = {at for at in columns if 2 * sum(bool(row[at]) for row in full) > len(full)}
    if not filled:
        return rows
    step = line_step(full)
    cans = [row[at] for row in full for at in filled]
    every_can = [cell for row in rows[:-1] for cell in row.cells if is_value(cell)]

    def sums_up(cell: str) -> bool:
        return _chance(sheet, cans, cell) < DOUBTFUL or _is_total(sheet, every_can, cell)

    def strays(outwards: list[Row]) -> list[Row]:
        """Return those that are no cans, of the short rows that follow a full one towards the edge."""
        found = []
        apart = False
        for inner, row in pairwise(outwards):
            if follows_series(row, inner):
                continue
            apart = apart or abs(row.line - inner.line) > step
            if apart or all(sums_up(cell) for cell in row.cells if is_value(cell)):
                found.append(row)
        return found

    top = rows[: rows.index(full[0]) + 1]
    bottom = rows[rows.index(full[-1]) :]
    left_out = strays(top[::-1]) + strays(bottom)
    sheet.leave_out(left_out)
    lines = {row.line for row in left_out}
    kept = [row for row in rows if row.line not in lines]
    last = max(filled)
    for at in columns[last + 1 :]:
        cells = [row[at] for row in kept if is_value(row[at])]
        apart = at > last + 1 and not any(row[at - 1] for row in kept)
        if cells and not (header and header[at]) and (apart or all(map(sums_up, cells))):
            sheet.leave_out_cells(cells)
            kept = [blanked(row, {at}) for row in kept]
    return [row for row in kept if row.filled]


def without_margins(
    sheet: CanSheet, header: Row | None, rows: list[Row]
) -> tuple[Row | None, list[Row], Margins]:
    """Return a grid's header and rows without totals or means along its edges, and what was found."""
    if header is None:
        rows = _without_leading_totals(sheet, rows)
    every = [header, *rows] if header else rows
    width = max(at + 1 for row in rows for at, cell in enumerate(row.cells) if at == 0 or is_value(cell))
    figures = Figures.of(sheet, [[row[at] for at in range(width)] for row in every])
    margins = find_margins(figures, bool(header))
    what = "the last row" if margins.rows else "the last column"
    if not are_statistics(sheet, margins.chance, f"the numbers in {what}", rows[-1].line):
        return header, rows, Margins()
    sheet.leave_out(rows[len(rows) - margins.rows :])
    every = every[: len(every) - margins.rows]
    if margins.columns:
        text = say(
            "The last columns ({count}) are totals or means, and were left out.", count=margins.columns
        )
        sheet.notes.append(text)
        every = [
            replace(row, cells=row.cells[: width - margins.columns] + row.cells[width:]) for row in every
        ]
    return (every[0], every[1:], margins) if header else (None, every, margins)


def _without_leading_totals(sheet: CanSheet, rows: list[Row]) -> list[Row]:
    """Return a bare grid without a first row or column that holds the totals or means of the rest."""
    figures = Figures.of(sheet, [row.cells for row in rows])
    turned = figures.turned()
    line = rows[0].line
    if are_statistics(sheet, chance_of_luck(figures[1:], figures[:1]), "the numbers in the first row", line):
        sheet.leave_out(rows[:1])
        return rows[1:]
    if are_statistics(sheet, chance_of_luck(turned[1:], turned[:1]), "the numbers in the first column", line):
        sheet.leave_out_cells([row[0] for row in rows])
        return [replace(row, cells=row.cells[1:]) for row in rows]
    return rows
