"""Rows that could be cans or details of the test: no known word says which, but they break the pattern."""

import re
from collections import Counter
from collections.abc import Sequence

from reportgen.inputs.readers.cans import words
from reportgen.inputs.readers.cans.sheets import CanSheet
from reportgen.inputs.readers.tables.cells import Row, is_missing


def ask_about_grid_rows(sheet: CanSheet, rows: Sequence[Row], side: int) -> None:
    """Record a fault for each row whose label is outside the series that most rows follow."""
    usual, count = Counter(words.stem(row[side]) for row in rows).most_common(1)[0]
    if 2 * count > len(rows):
        others = [row for row in rows if row[side] and words.stem(row[side]) != usual]
        _ask(sheet, [row for row in others if not words.names_part(row[side])], side, "grid")


def ask_about_list_rows(sheet: CanSheet, rows: Sequence[Row], names: int) -> None:
    """Record a fault for each row with no number in its name that is outside the run of the list's cans."""
    numbered = [at for at, row in enumerate(rows) if re.search(r"\d", row[names])]
    gaps = [at for at in range(1, len(rows)) if rows[at].line > rows[at - 1].line + 1]
    if 2 * len(numbered) > len(rows):
        outside = [*rows[: numbered[0]], *rows[numbered[-1] + 1 :]]
    elif len(gaps) == 1 and 3 * gaps[0] > 2 * len(rows):  # a few rows stand apart below the rest
        outside = list(rows[gaps[0] :])
    else:
        return
    doubtful = [row for row in outside if _could_name_a_detail(row[names])]
    _ask(sheet, doubtful, names, "list")


def _could_name_a_detail(name: str) -> bool:
    is_lost = is_missing(name) and not (len(name) == 1 and name.isalpha())  # M or X could be a symbol
    return not is_lost and not words.names_check_can(name)


def _ask(sheet: CanSheet, rows: Sequence[Row], labels: int, layout: str) -> None:
    if sheet.asked_layout:
        return
    for row in rows:
        sheet.faults.add(
            f'"{row[labels]}" does not follow the other cans, and could be a detail of the test. '
            f"Start its line with # to leave it out; if it is a catch, add --layout {layout}",
            row.line,
        )
