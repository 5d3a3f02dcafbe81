"""Rows of cells from text, whichever character separates them."""

import csv
import re
from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

from reportgen.common.messages import Message, say
from reportgen.inputs.readers.faults import refusal
from reportgen.inputs.readers.tables.cells import MOST_CELLS, NUMBER, Row, is_missing, is_value
from reportgen.inputs.readers.tables.labels import known_unit
from reportgen.inputs.units import tidy

SPACES = " "
_SEPARATORS = "\t;|,"  # in order of preference: a comma may also be a decimal mark
_LONGEST_LINE = 100_000
_LINES_SAMPLED = 300  # to find the separator
_MOST_LINES_IN_A_ROW = 6
_COMMENT = re.compile(r"\s*(?:#(?!\d|N/A|DIV/|VALUE!|REF!|NUM!|NAME\?|NULL!)#*|//)")
_DECORATION = re.compile(r"```\w*|(?=.*[-=*_~]{3})[-=*_~+|: ]+")
_WORD = re.compile(r'"[^"]*"(?!\S)|\([^()]*\)(?!\S)|NO RECORD|\S+(?: ?[(\[][^)\]]*[^\d.,)\]][^)\]]*[)\]])?')
_RUN_TOGETHER = re.compile(rf"{NUMBER}(?:[\s;|]+{NUMBER})+")
_TERMINAL_COLOUR = re.compile(r"\x1b\[[\d;]*m")
_DECLARED_SEPARATOR = re.compile(r'"?sep=([^\w"])"?[,;\s]*', re.IGNORECASE)
_CELLS_SAMPLED = 60  # of each row, to find the separator
_LONGEST_WORDED_LINE = 2000  # characters; a longer one is split at every space


class SplitText(NamedTuple):
    """The rows that are not blank, their separator, and notes on any doubt about it."""

    rows: list[Row]
    separator: str
    notes: tuple[Message, ...]


def split_text(text: str, file: str) -> SplitText:
    """Return the text's rows, split at the separator that it declares or that yields the most values."""
    lines = _lines(text, file)
    notes: tuple[Message, ...] = ()
    if declared := _DECLARED_SEPARATOR.fullmatch(lines[0]):
        separator = declared[1]
        lines[0] = ""
    else:
        sample = [line for line in lines if line.strip() and not _COMMENT.match(line)][:_LINES_SAMPLED]
        separator = _likeliest_separator(sample)
        if separator == ",":
            separator, notes = _commas_or_decimals(sample)
    rows = []
    cell_count = 0
    for row in _rows(lines, separator):
        rows.append(row)
        cell_count += len(row.cells)
        if cell_count > MOST_CELLS:
            raise refusal(f"has more than the limit of {MOST_CELLS:,} cells", file)
    if separator in ("\t", SPACES):
        rows = _mend_spacing(rows, lines, separator)
    return SplitText(rows, separator, notes)


def _lines(text: str, file: str) -> list[str]:
    """Return the text's lines with rules and code fences blanked, or refuse it if it is too large."""
    if text.count("\n") > MOST_CELLS / 4 or max(map(text.count, _SEPARATORS)) > MOST_CELLS:
        raise refusal(f"has more than the limit of {MOST_CELLS:,} cells or {MOST_CELLS // 4:,} lines", file)
    lines = _TERMINAL_COLOUR.sub("", text).split("\n")
    for number, line in enumerate(lines, 1):
        if len(line) > _LONGEST_LINE:
            raise refusal(f"is not a table: the line is over {_LONGEST_LINE:,} characters", file, number)
    return ["" if _DECORATION.fullmatch(line.strip()) else line for line in lines]


def make_row(line: int, cells: list[str]) -> Row:
    """Return a row of trimmed cells. A leading comment mark is taken off, and marks the row as a comment."""
    cells = [cell.strip() if cell.isascii() and "\n" not in cell else tidy(cell) for cell in cells]
    if mark := _COMMENT.match(cells[0] if cells else ""):
        cells[0] = cells[0][mark.end() :].strip()
    return Row(line, tuple(cells), comment=bool(mark))


def _rows(lines: list[str], separator: str) -> Iterator[Row]:
    at = 0
    while at < len(lines):
        cells, used = _cells(lines, at, separator)
        row = make_row(at + 1, cells)
        at += used
        if separator == SPACES and row.comment and not row[0]:
            row = Row(row.line, row.cells[1:], comment=True)
        if any(row.cells):
            yield row


def _cells(lines: list[str], at: int, separator: str) -> tuple[list[str], int]:
    """Return the cells that start on this line, and how many lines they take."""
    line = lines[at]
    if separator == SPACES:
        return _words(line), 1
    if '"' not in line:
        return line.split(separator), 1
    # A quoted cell may hold a line break, but a stray quote must not swallow the rows below it.
    most_lines = 1 if _COMMENT.match(line) else _MOST_LINES_IN_A_ROW
    following = lines[at : at + most_lines]
    reader = csv.reader(
        (f"{part}\n" for part in following), delimiter=separator, skipinitialspace=True, strict=True
    )
    try:
        return next(reader), reader.line_num
    except csv.Error:
        return next(csv.reader([line], delimiter=separator, skipinitialspace=True)), 1


def _words(line: str) -> list[str]:
    """Return the cells between spaces. Quoted text, and a label with its unit in brackets, stay whole."""
    words = _WORD.findall(line) if len(line) < _LONGEST_WORDED_LINE else line.split()
    return [word.strip('"') for word in words]


def _likeliest_separator(sample: list[str]) -> str:
    scores = {separator: _count_values(sample, separator) for separator in _SEPARATORS}
    best = max(scores, key=lambda separator: scores[separator])
    # Spaces also part the words of titles and dates, so they must win by a distance.
    if _count_values(sample, SPACES) > 2 * scores[best]:
        return SPACES
    if scores[best]:
        return best
    text = "".join(sample)
    return max(_SEPARATORS, key=text.count)


def _count_values(sample: list[str], separator: str) -> int:
    """Return how many values the lines yield, in the rows that this separator splits well."""
    total = 0
    for row in _rows(sample, separator):
        cells = row.cells[:_CELLS_SAMPLED]
        others = [cell for cell in cells if not is_value(cell)]
        value_count = len(cells) - len(others)
        if len(cells) < 2 or any(map(_run_together, others)):
            continue
        if separator == SPACES:
            is_sentence = sum(not is_missing(cell) for cell in others) > value_count
            is_one_quantity = len(cells) == 2 and known_unit(cells[1], "length", "rate", "volume")
            if is_sentence or is_one_quantity:
                continue
        total += value_count
    return total


def _run_together(cell: str) -> bool:
    return len(cell) < 400 and bool(_RUN_TOGETHER.fullmatch(cell))


def _commas_or_decimals(sample: list[str]) -> tuple[str, tuple[Message, ...]]:
    """Return the separator for lines such as 12,5, which may be one column or two, and a note on it."""
    numeric = [line.strip() for line in sample if re.fullmatch(r"[-+\d\s.,]+", line)]
    worded = [line for line in sample if "," in line and line.strip() not in numeric]
    if worded or not all(re.fullmatch(r"\d+(,\d+)?", line) for line in numeric):
        return ",", ()
    example = next(line for line in numeric if "," in line)
    has_heading = len(numeric) < len(sample)
    if has_heading or any(re.search(r",0\d", line) or "," not in line for line in numeric):
        note = say(
            'Lines such as "{example}" were read as one number with a decimal comma. '
            'If they are two columns, add a first line "sep=,".',
            example=example,
        )
        return ";", (note,)
    note = say(
        'Lines such as "{example}" were read as two columns. '
        'If they are one number with a decimal comma, add a first line "sep=;".',
        example=example,
    )
    return ",", (note,)


def _mend_spacing(rows: list[Row], lines: list[str], separator: str) -> list[Row]:
    """Split again the rows that mix tabs with spaces, and headings that have spaces within them."""
    widths = Counter(len(row.cells) for row in rows if any(map(is_value, row.cells[:3])))
    usual_width = max(widths, key=lambda width: widths[width], default=0)
    if usual_width < 2:
        return rows
    return [_split_again(row, lines[row.line - 1].strip(), separator, usual_width) for row in rows]


def _split_again(row: Row, line: str, separator: str, width: int) -> Row:
    """Return the row split in another way if that gives it `width` cells, or else as it is."""
    if row.comment:
        return row
    if separator == "\t" and len(row.cells) < width:
        cells = _words(line)
    elif separator == SPACES and len(row.cells) > width:
        cells = re.split(r"\s{2,}|\t", line)
    else:
        return row
    return make_row(row.line, cells) if len(cells) == width else row
