"""Which rows of a sheet are the test to score. Two tests are never pooled unless the user says so."""

from collections.abc import Sequence
from itertools import pairwise, zip_longest

from reportgen.common.messages import say
from reportgen.inputs.readers.cans import words
from reportgen.inputs.readers.cans.abreast import repeated_lists, tests_abreast
from reportgen.inputs.readers.cans.asides import has_values, without_asides
from reportgen.inputs.readers.cans.grouped import grouped_tests
from reportgen.inputs.readers.cans.sheets import CanSheet
from reportgen.inputs.readers.cans.stacked import Block, cut_blocks, stacked_tests
from reportgen.inputs.readers.faults import refusal
from reportgen.inputs.readers.tables.cells import Row, is_value
from reportgen.inputs.readers.tables.labels import squash

ALL = "all"
_MOST_NAMED = 12


def chosen_rows(sheet: CanSheet, wanted: str | None) -> list[Row]:
    """Return the rows of the only test, or of the one `wanted` by number or name, without their asides."""
    rows = without_asides(sheet, _upright(sheet.table.rows))
    if not any(map(has_values, rows)):
        raise refusal("has no catches in it", sheet.table.file)
    if parts := repeated_lists(rows):
        rows = parts[0].above + [row for part in parts for row in part.body]
    blocks = parts or cut_blocks(sheet, rows)
    stacked = stacked_tests(sheet, blocks)
    tests = [test for block in stacked for test in _within(sheet, block)] or _tests_in(sheet, rows)
    if (wanted or "").casefold() == ALL or (wanted in (None, "1") and not tests):
        return rows
    if not tests:
        raise refusal(
            f'holds one test, so there is no test "{wanted}" to choose; leave out --test', sheet.table.file
        )
    number = _number_of(sheet, tests, wanted)
    sheet.remarks += [row.text for row in blocks[0].above if not words.names_test(row.text) and number > 1]
    sheet.notes.append(
        say("Test {number} of {count} was read, and the rest left out.", number=number, count=len(tests))
    )
    _keep_details_of(sheet, tests[number - 1], tests)
    return tests[number - 1].rows


def _keep_details_of(sheet: CanSheet, chosen: Block, tests: list[Block]) -> None:
    """Leave out the details that belong to the other tests."""

    def cans(test: Block) -> list[Row]:
        return [row for row in test.body if has_values(row)] or test.rows

    others = sheet.details.keep_to_test(cans(chosen), list(map(cans, tests)))
    sheet.detail_lines -= {row.line for row in others}


def _tests_in(sheet: CanSheet, rows: Sequence[Row]) -> list[Block]:
    return tests_abreast(sheet, rows) or grouped_tests(rows)


def _within(sheet: CanSheet, block: Block) -> list[Block]:
    inner = _tests_in(sheet, block.rows)
    return [Block(test.above, test.body, f"{block.title} {test.title}".strip()) for test in inner] or [block]


def _upright(rows: Sequence[Row]) -> list[Row]:
    """Return the rows, with a list that was typed across the page turned to run down it."""
    for at, (labels, catches) in enumerate(pairwise(rows)):
        if labels.comment or sum(map(is_value, catches.cells)) < 3 or not words.catch_named(catches[0])[0]:
            continue
        alone = not any(sum(map(is_value, row.cells)) > 2 for row in (*rows[:at], *rows[at + 2 :]))
        if alone and (words.names_cans(labels[0]) or words.place_named(labels[0])):
            pairs = zip_longest(labels.cells, catches.cells, fillvalue="")
            return [*rows[:at], *(Row(catches.line, pair) for pair in pairs if any(pair)), *rows[at + 2 :]]
    return list(rows)


def _number_of(sheet: CanSheet, tests: list[Block], wanted: str | None) -> int:
    """Return the number, from 1, of the test whose title or number is `wanted`, or ask for one."""
    titles = [squash(test.title) for test in tests]
    if wanted and wanted.isdecimal() and 1 <= int(wanted) <= len(tests):
        return int(wanted)
    if name := squash(wanted or ""):
        exact = [number for number, title in enumerate(titles, 1) if title == name]
        fitting = exact or [number for number, title in enumerate(titles, 1) if name in title]
        if len(fitting) == 1:
            return fitting[0]
    names = ", ".join(
        f'{number} "{test.title[:60]}"' if test.title else f"{number} (from line {test.body[0].line})"
        for number, test in enumerate(tests[:_MOST_NAMED], 1)
    )
    problem = f'has no one test called "{wanted}" among its' if wanted else "seems to hold"
    raise refusal(
        f"{problem} {len(tests)} tests: {names}. Choose one by number or name, as with --test 1. "
        "If they are parts of one test, at one pressure, give --test all",
        sheet.table.file,
    )
