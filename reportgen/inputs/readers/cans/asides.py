"""Labelled numbers around the cans: run time, pressure, totals and scores, above, below or beside them."""

import re
from collections.abc import Collection, Sequence
from dataclasses import replace
from itertools import takewhile

from reportgen.inputs.readers.cans import words
from reportgen.inputs.readers.cans.detail_labels import read_label
from reportgen.inputs.readers.cans.detail_values import WORDED
from reportgen.inputs.readers.cans.sheets import CanSheet
from reportgen.inputs.readers.tables.cells import Row, is_value

_WIDEST_SEARCHED = 100  # columns


def blanked(row: Row, columns: Collection[int]) -> Row:
    """Return the row with these columns emptied, so that the others keep their places."""
    return replace(row, cells=tuple("" if at in columns else cell for at, cell in enumerate(row.cells)))


def has_values(row: Row) -> bool:
    """Return whether a row holds a number, outside a comment or a title such as "300 kPa"."""
    is_title = len(row.filled) == 1 and words.names_test(row.text)
    return not row.comment and not is_title and any(map(is_value, row.cells))


def without_asides(sheet: CanSheet, rows: Sequence[Row]) -> list[Row]:
    """Return the rows without their labelled details and statistics, which the sheet takes in."""
    rows = _without_side_panels(sheet, list(rows))
    aside = {at for at, row in enumerate(rows) if _is_labelled_aside(row)}
    headed = set()
    for at in range(len(rows) - 1):
        if _heads_one_row_of_details(*rows[at : at + 3]):
            headed |= {at, at + 1}
            _read_headed_details(sheet, rows[at], rows[at + 1])
    for at, row in enumerate(rows):
        if at in headed or _heads_numbers(*rows[at : at + 2]):
            continue
        if sheet.details.read(row, sheet.table.spaced):
            sheet.detail_lines.add(row.line)
            # A title such as "Nozzle 4 mm" stays, since it may tell two tests apart.
            is_title = len(row.filled) == 1 and re.search(r"\d", row.text)
            if not row.comment and not is_title:
                aside.add(at)
    aside |= headed
    sheet.leave_out([rows[at] for at in sorted(aside)])
    return [row for at, row in enumerate(rows) if at not in aside]


def _heads_numbers(row: Row, following: Row | None = None) -> bool:
    """Return whether a row such as "Flow, Head" labels the columns below it, and so is no detail."""
    label = read_label(row.filled[0])
    if following is None or len(row.filled) < 2 or has_values(row) or (label and label.key in WORDED):
        return False
    is_all_numbers = all(map(is_value, following.filled))
    is_in_words = not any(re.match(r"\d", cell) for cell in row.filled)
    return not row.comment and is_in_words and is_all_numbers and len(following.filled) == len(row.filled)


def _read_headed_details(sheet: CanSheet, labels: Row, values: Row) -> None:
    pairs = zip(labels.filled, values.filled, strict=True)
    known = [sheet.details.read(Row(values.line, pair)) for pair in pairs]
    if all(known):
        sheet.detail_lines |= {labels.line, values.line}


def _names_aside(label: str) -> bool:
    return words.names_detail(label) or words.names_statistic(label)


def _is_labelled_aside(row: Row) -> bool:
    label = " ".join(takewhile(lambda cell: not is_value(cell), row.filled))
    if not label or not has_values(row):
        return False
    if words.names_statistic(label):
        return True
    # "Nozzle 2" or "Low pressure" before several numbers says which test they belong to.
    names_cans = sum(map(is_value, row.cells)) > 1 and (words.names_test(label) or re.search(r"\d$", label))
    return words.names_detail(label) and not names_cans


def _heads_one_row_of_details(labels: Row, values: Row, following: Row | None = None) -> bool:
    """Return whether labels such as "Run time, Pressure" stand over a single row of their own."""
    if has_values(labels) or not has_values(values) or len(labels.filled) != len(values.filled):
        return False
    runs_on = following and following.line == values.line + 1 and has_values(following)
    if following and runs_on and len(following.filled) == len(values.filled):
        return False
    if any(words.catch_named(label)[0] or words.names_test(label) for label in labels.filled):
        return False
    return 2 * sum(map(_names_aside, labels.filled)) > len(labels.filled)


def _without_side_panels(sheet: CanSheet, rows: list[Row]) -> list[Row]:
    """Return the rows without any pair of columns that holds only labels and their numbers."""
    width = min(max(len(row.cells) for row in rows), _WIDEST_SEARCHED)
    numeric = {at for at in range(width) if any(is_value(row[at]) for row in rows if not row.comment)}
    for at in sorted(numeric - {0}):
        if len(numeric) > 1 and _is_side_panel(rows, at, numeric):
            numeric.remove(at)
            panel = {at - 1, at} if at + 1 in numeric else {at - 1, at, at + 1}  # the third holds units
            entries = [row for row in rows if is_value(row[at]) and not row.comment]
            if sheet.with_details:
                entries = [row for row in entries if not sheet.details.read(_panel_cells(row, panel))]
            sheet.leave_out_cells([f"{row[at - 1]} {row[at]}" for row in entries])
            rows = [row if row.comment else blanked(row, panel) for row in rows]
    return [row for row in rows if row.filled]


def _panel_cells(row: Row, panel: set[int]) -> Row:
    return Row(row.line, tuple(row[at] for at in sorted(panel)))


def _is_side_panel(rows: list[Row], at: int, numeric: set[int]) -> bool:
    labels = [row[at - 1] for row in rows if is_value(row[at]) and not row.comment]
    if at - 1 in numeric or not all(map(words.is_word, labels)):
        return False
    heads = [row[at] for row in rows if words.is_word(row[at])]
    if any(words.catch_named(head)[0] or words.place_named(head) or words.names_cans(head) for head in heads):
        return False
    if at + 1 in numeric:  # a row's label before its cans, unless the cans run on below the panel
        beside = [row for row in rows if is_value(row[at + 1]) and not row[at - 1] and not row[at]]
        return all(map(words.names_detail, labels)) and len(beside) > 0 and at + 2 in numeric
    set_apart = not any(row[at - 2] for row in rows) if at > 1 else True
    return any(map(_names_aside, labels)) or (set_apart and (len(labels) == 1 or not words.alike(labels)))
