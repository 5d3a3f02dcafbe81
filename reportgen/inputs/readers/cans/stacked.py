"""Tests that follow one another down a sheet, under titles or between blank lines."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import pairwise

from reportgen.inputs.readers.cans import words
from reportgen.inputs.readers.cans.asides import has_values
from reportgen.inputs.readers.cans.axes import is_even, known_numbers
from reportgen.inputs.readers.cans.sheets import CanSheet
from reportgen.inputs.readers.tables.cells import Row, is_value

FEWEST_CANS = 6  # fewer, with no title of their own, are not taken for a test
_LONG_RUN = 6  # so many catches are hardly ever in order by luck


@dataclass
class Block:
    """Rows of numbers with nothing between them, and the titles and header above them."""

    above: list[Row] = field(default_factory=list)
    body: list[Row] = field(default_factory=list)
    name: str = ""

    @property
    def rows(self) -> list[Row]:
        """Return all the block's rows in order."""
        return self.above + self.body

    @property
    def header(self) -> list[Row]:
        """Return the rows that label the columns."""
        return [row for row in self.above if is_header(row)]

    @property
    def title(self) -> str:
        """Return the block's name, or else the last line above it that is no header or detail."""
        if self.name:
            return self.name
        titles = [row.text for row in self.above if not is_header(row)]
        telling = [text for text in titles if words.names_test(text) or not words.names_detail(text)]
        if telling:
            return telling[-1]
        return titles[-1] if titles else ""

    @property
    def size(self) -> int:
        """Return how many numbers the body holds."""
        return sum(is_value(cell) for row in self.body for cell in row.cells)


def is_header(row: Row) -> bool:
    """Return whether a row above numbers labels their columns, and is not a title."""
    if has_values(row) or any(words.catch_named(cell)[0] or words.place_named(cell) for cell in row.filled):
        return True
    cells = row.filled
    return len(cells) > 1 and not row.comment and (words.alike(cells[-2:]) or words.names_cans(cells[0]))


def cut_blocks(sheet: CanSheet, rows: Sequence[Row]) -> list[Block]:
    """Return the runs of numbers in the rows. Words after the last run stay at the end of its body."""
    blocks = [Block()]
    for at, row in enumerate(rows):
        block = blocks[-1]
        worded = sheet.table.spaced and words.is_word(row[0]) and words.names_test(row.text)
        titles = row.comment or worded or not (has_values(row) or _all_missing(row))
        heads = not titles and at + 1 < len(rows) and _labels_with_numbers(row, rows[at + 1])
        if block.body and (titles or heads or row.line != block.body[-1].line + 1):
            block = Block()
            blocks.append(block)
        if titles or heads:
            block.above.append(row)
        else:
            block.body.append(row)
    if len(blocks) > 1 and not blocks[-1].body:
        closing = blocks.pop()
        blocks[-1].body += closing.above
    return blocks


def _all_missing(row: Row) -> bool:
    return not any(words.is_word(cell) or is_value(cell) for cell in row.cells)


def _labels_with_numbers(row: Row, below: Row) -> bool:
    """Return whether a row is like "y (m), -3, 3" or ", 1, 2, 3" above rows that start with a number."""
    corner = next((at for at, cell in enumerate(below.cells) if cell), 0)
    named = words.place_named(row[corner]) or words.names_part(row[corner])
    return bool(named) and is_value(below[corner]) and sum(map(is_value, row.cells)) > 1


def stacked_tests(sheet: CanSheet, blocks: list[Block]) -> list[Block]:
    """Return the blocks that are separate tests, each with a header, or none if they make one test."""
    tests = [block for block in blocks if block.size >= FEWEST_CANS or (block.title and block.size > 2)]
    if len(tests) < 2 or all(words.names_part(block.title) for block in tests[1:]):
        return []
    titled = all(block.title for block in tests) and len({block.title for block in tests}) > 1
    named = titled or any(words.names_test(block.title) for block in tests)
    if not named and (_runs_on(sheet, tests) or _are_fragments(tests)):
        return []
    return [_with_header(block, tests[0].header) for block in tests]


def _with_header(block: Block, header: list[Row]) -> Block:
    """Return the block named by its title, and under this header if it has none."""
    above = list(block.above)
    if not block.header:
        above += header
    return Block(above, block.body, block.title)


def _are_fragments(blocks: list[Block]) -> bool:
    """Return whether blocks that nothing announces are too low or too unequal to be a test each."""
    if all(block.above for block in blocks[1:]):
        return False
    heights = [sum(map(has_values, block.body)) for block in blocks]
    if min(heights) < 2:
        return True
    is_column = all(len(row.filled) == 1 for row in blocks[0].body)
    return len(set(heights)) > 1 and (is_column or min(heights) < 3)


def _runs_on(sheet: CanSheet, blocks: list[Block]) -> bool:
    """Return whether the can numbers, row labels or distances carry on from each block to the next."""
    body = [row for block in blocks for row in block.body]
    rows = [row.filled for row in body if has_values(row) and len(row.filled) > 1]
    if not rows:
        return False
    if all(words.is_word(row[0]) for row in rows):
        return len({row[0] for row in rows}) == len(rows)
    headers = [row for block in blocks for row in block.header]
    labels = {label for row in headers for label in row.filled}
    if sum(bool(words.place_named(label)) for label in labels) > 1:
        return len({tuple(row[:2]) for row in rows}) == len(rows)
    for at in (0, 1):
        numbers = known_numbers(sheet, (row[at] for row in rows))
        distinct = list(dict.fromkeys(numbers))
        directions = {above < below for above, below in pairwise(numbers) if above != below}
        ordered = len(directions) == 1
        if ordered and (is_even(distinct) or len(numbers) >= _LONG_RUN):
            return True
    return False
