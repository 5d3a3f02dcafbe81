"""Tests whose rows are mixed in one table, and are told apart by a column or by cans that come again."""

from collections import Counter
from collections.abc import Iterable, Sequence

from reportgen.inputs.readers.cans import words
from reportgen.inputs.readers.cans.asides import blanked, has_values
from reportgen.inputs.readers.cans.stacked import Block, is_header
from reportgen.inputs.readers.tables.cells import Row

_FEWEST_ROWS = 3  # in a list's test
_WIDEST_SEARCHED = 100  # columns


def grouped_tests(rows: Sequence[Row]) -> list[Block]:
    """Return the tests that a column, or a second round of the same cans, tells apart; or none."""
    start = next((at for at, row in enumerate(rows) if has_values(row)), len(rows))
    if start < len(rows) and any(map(words.heads_tests, rows[start].cells)):
        start += 1  # a header that holds distances
    above = list(rows[:start])
    body = [row for row in rows[start:] if has_values(row)]
    if len(body) < 2:
        return []
    header = next((row for row in reversed(above) if len(row.filled) > 1), Row(0, ()))
    catches = [column.index for column in words.named_columns(header.cells).get("catch", [])]
    width = min(len(body[0].cells), _WIDEST_SEARCHED)
    columns = [at for at in range(width) if at not in catches]
    if catches and not has_values(header):
        return _tests_in_list(above, header, body, columns)
    for at in columns:
        sizes = _group_sizes(body, at)
        repeated = at == 0 and all(size > 1 and _is_name(name) for name, size in sizes.items())
        if sizes and (repeated or _names_tests(header[at], sizes)):
            return _split_by_column(above, body, at)
    return []


def _tests_in_list(above: list[Row], header: Row, body: list[Row], columns: list[int]) -> list[Block]:
    """Return the tests in a table with a row for each can. The `columns` are those beside the catch."""
    keys = [at for at in columns if _places_a_can(header[at])]
    places = [tuple(row[at] for at in keys) for row in body]
    comes_again = bool(keys) and 4 * len(set(places)) <= 3 * len(places) and all(map(all, places))
    for at in columns:
        sizes = _group_sizes(body, at)
        if at in keys or not sizes or min(sizes.values()) < _FEWEST_ROWS:
            continue
        unnumbered = not keys and all(row[at] for row in body) and len(sizes) <= _FEWEST_ROWS
        if comes_again or unnumbered or _names_tests(header[at], sizes):
            return _split_by_column(above, body, at)
    # Distances that come again are the legs of one sprinkler; can numbers that do are another test.
    if comes_again and (len(keys) > 1 or words.names_cans(header[keys[0]])):
        return _split_by_round(above, body, places)
    return []


def _names_down(body: list[Row], column: int) -> list[str]:
    """Return each row's name in a column. One written once stands for those below, as in merged cells."""
    names = []
    name = ""
    for row in body:
        name = row[column] or name
        names.append(name)
    return names


def _group_sizes(body: list[Row], column: int) -> Counter[str]:
    """Return how many rows bear each name in a column, or nothing if it does not divide them all."""
    sizes = Counter(_names_down(body, column))
    if len(sizes) < 2 or "" in sizes:
        return Counter()
    return sizes


def _names_tests(label: str, names: Iterable[str]) -> bool:
    return words.heads_tests(label) or all(map(words.names_test, names))


def _is_name(cell: str) -> bool:
    return words.is_word(cell) and len(cell) > 1 and not words.names_part(cell)


def _places_a_can(label: str) -> bool:
    return bool(words.names_cans(label) or words.place_named(label) or words.names_part(label))


def _split_by_column(above: list[Row], body: list[Row], column: int) -> list[Block]:
    """Return a test for each name in a column, without that column."""
    tests: dict[str, list[Row]] = {}
    for name, row in zip(_names_down(body, column), body, strict=True):
        tests.setdefault(name, []).append(blanked(row, {column}))
    heading = [blanked(row, {column}) for row in above]
    heading = [row for row in heading if row.filled]
    return [Block(heading, rows, name) for name, rows in tests.items()]


def _split_by_round(above: list[Row], body: list[Row], places: list[tuple[str, ...]]) -> list[Block]:
    """Return a test of each can's first reading, another of its second, and so on."""
    met: Counter[tuple[str, ...]] = Counter()
    rounds: dict[int, list[Row]] = {}
    for place, row in zip(places, body, strict=True):
        met[place] += 1
        rounds.setdefault(met[place], []).append(row)
    if min(map(len, rounds.values())) < _FEWEST_ROWS:
        return []
    heading = [row for row in above if is_header(row)]
    return [Block(heading, rows) for rows in rounds.values()]
