"""Totals and means that have no label, found by doing their arithmetic again.

A line of cans can equal a total or a mean by luck, so each match carries a rough chance of that. The
chance decides whether the line is left out, asked about or scored.
"""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import product

import numpy as np

from reportgen.common.arrays import Floats
from reportgen.inputs.readers.cans.sheets import CanSheet
from reportgen.inputs.readers.faults import refusal
from reportgen.inputs.readers.tables.cells import is_value, split_unit

CERTAIN = 1e-3  # a match less likely than this is no luck
DOUBTFUL = 1e-2  # between the two, the user is asked
_MOST_LINES = 4  # of statistics along one edge: a total, a mean, the least and the greatest
FAR_ABOVE = 2.0  # times the fullest can; a total is, and another can hardly ever
_MISADDED = 0.15  # of the sum: a slip in adding up, or a can that was corrected afterwards
_WELL_ABOVE = 1.4  # times the fullest can
_CHANCE_WELL_ABOVE = 0.1  # at most, that another can holds so much
_CLEARLY_LIKELIER = 0.1  # times the chance of luck


@dataclass(frozen=True)
class Margins:
    """How many rows and columns at the far edges of a grid are statistics of the rest."""

    rows: int = 0
    columns: int = 0
    chance: float = 1.0
    side_labels: bool = False  # the sums work only without the first column
    top_labels: bool = False


@dataclass(frozen=True)
class Figures:
    """Numbers as written, with NaN for any other cell, and the size of each one's last digit."""

    values: Floats
    steps: Floats

    @classmethod
    def of(cls, sheet: CanSheet, cells: Sequence[Sequence[str]]) -> "Figures":
        """Return the figures in rows of cells, as arrays of shape (rows, columns)."""
        values = np.full((len(cells), max(map(len, cells))), np.nan)
        steps = values.copy()
        for row, line in enumerate(cells):
            for column, cell in enumerate(line):
                decimals = re.search(r"[.,](\d+)$", split_unit(cell)[0]) if is_value(cell) else None
                values[row, column] = sheet.number(cell)
                steps[row, column] = 10.0 ** -len(decimals[1]) if decimals else 1.0
        return cls(values, steps)

    def __getitem__(self, index: slice | tuple[slice, slice]) -> "Figures":
        return Figures(self.values[index], self.steps[index])

    def turned(self) -> "Figures":
        """Return the figures with rows and columns exchanged."""
        return Figures(self.values.T, self.steps.T)


def chance_of_luck(cans: Figures, lines: Figures) -> float:
    """Return the chance that cans would match as well as `lines` match statistics of the columns of `cans`.

    The shapes are (rows, columns) and (lines, columns). The chance is 1 if any line matches nothing.
    """
    if len(cans.values) < 2 or np.isnan(cans.values).all():
        return 1.0
    chances = [_chance_of_line(cans, lines[at : at + 1]) for at in range(len(lines.values))]
    if None in chances:
        return 1.0
    return math.prod(chance for chance in chances if chance is not None)


def _chance_of_line(cans: Figures, line: Figures) -> float | None:
    """Return the chance that a line matches a statistic of the cans by luck, or None if it matches none."""
    used = ~np.isnan(line.values[0]) & ~np.isnan(cans.values).all(axis=0)
    if 2 * used.sum() <= used.size:
        return None
    values = cans.values[:, used]
    written = line.values[0, used]
    # A spreadsheet drops trailing zeros, so the finest digit shown stands for them all.
    step = np.nanmin(cans.steps[:, used])
    line_step = line.steps[0, used].min()
    least = np.nanmin(values, axis=0)
    most = np.nanmax(values, axis=0)
    total = np.nansum(values, axis=0)
    mean = np.nanmean(values, axis=0)

    def luck(tolerance: float) -> Floats:
        return np.asarray(np.minimum(1.0, 2 * tolerance / (most - least + step)))

    def fits(expected: Floats, tolerance: float | Floats) -> bool:
        return bool((np.abs(written - expected) <= tolerance * (1 + 1e-9)).all())

    # The cans may be shown rounded, while the spreadsheet added them up in full.
    rounding = line_step / 2 + step / 2 * math.sqrt(len(values))
    far_above = written > FAR_ABOVE * most
    if fits(total, rounding) and (written > most).any():
        if far_above.any() and len(values) > 2:
            return CERTAIN / 10
        chances = luck(rounding)
        well_above = written > _WELL_ABOVE * most
        chances[well_above] = np.minimum(_CHANCE_WELL_ABOVE, chances[well_above])
        return float(chances.prod())
    if 2 * far_above.sum() > used.sum() and np.median(np.abs(written - total) - _MISADDED * total) <= 0:
        has_enough_cans = used.sum() > 1 or len(values) > 5
        return DOUBTFUL / 2 if has_enough_cans else None
    if line_step < step and fits(mean, line_step + step / 4):
        finer = float(luck(line_step + step / 4).prod() * (line_step / step) ** min(2, used.sum()))
        return finer if used.sum() > 1 else finer / 10
    for tolerance in (line_step / 2, line_step):  # rounded, or else cut short
        if line_step <= step and fits(mean, tolerance):
            return float(luck(tolerance).prod())
    return 1.0 if fits(least, 0.0) or fits(most, 0.0) else None


def find_margins(figures: Figures, has_header: bool) -> Margins:
    """Return the likeliest reading of the last rows and columns as statistics of the others.

    The first row and column may be labels. A line that has a number for its label is never a statistic.
    """
    height, width = figures.values.shape
    best = Margins()
    counts = range(_MOST_LINES + 1)
    first_rows = (1,) if has_header else (0, 1)
    for top, side, rows, columns in product(first_rows, (0, 1), counts, counts):
        bottom = height - rows
        right = width - columns
        if bottom <= top or right <= side:
            continue
        labels = np.append(figures.values[:top, right:], figures.values[bottom:, :side])
        if not np.isnan(labels).all():
            continue
        cans = figures[top:bottom, side:right]
        chances = []
        if rows:
            chances.append(chance_of_luck(cans, figures[bottom:, side:right]))
        if columns:
            chances.append(chance_of_luck(cans.turned(), figures[top:bottom, right:].turned()))
        if not chances or max(chances) >= 1:
            continue
        chance = math.prod(chances)
        to_beat = best.chance
        # Leaving out a first row or column must explain clearly more than keeping it.
        leaves_out_more = (top and not best.top_labels) or (side and not best.side_labels)
        if leaves_out_more and best.chance < DOUBTFUL:
            to_beat *= _CLEARLY_LIKELIER
        if chance < to_beat:
            best = Margins(rows, columns, chance, bool(side and columns), bool(top and rows))
    return best


def are_statistics(sheet: CanSheet, chance: float, what: str, line: int) -> bool:
    """Return whether numbers that match with this chance are to be left out, or ask if it is in doubt."""
    if chance < CERTAIN:
        return True
    if chance < DOUBTFUL and not sheet.asked_layout:
        raise refusal(
            f'{what} could be cans, or totals or means of the others. Label them "Total" or delete them; '
            "if they are cans, add --layout grid",
            sheet.table.file,
            line,
        )
    return False


def count_closing_statistics(sheet: CanSheet, cells: Sequence[str], line: int) -> int:
    """Return how many cells at the end of a list of catches are its total, its mean or the like."""
    figures = Figures.of(sheet, [[cell] for cell in cells])
    chances = {
        count: chance_of_luck(figures[:-count], figures[-count:])
        for count in range(1, min(_MOST_LINES, len(cells) - 3) + 1)
    }
    count = min(chances, key=lambda count: chances[count], default=0)
    if count and are_statistics(sheet, chances[count], "the last numbers", line):
        return count
    return 0
