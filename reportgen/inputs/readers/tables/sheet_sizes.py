"""Refusing a vast sheet, before the library fills the whole rectangle between its outermost cells."""

import re

from reportgen.inputs.readers.archives import unzip
from reportgen.inputs.readers.faults import refusal
from reportgen.inputs.readers.tables.cells import MOST_CELLS

UNPACKED_LIMIT = 100_000_000  # bytes
TEXT_LIMIT = 500_000_000  # bytes, once each cell has its own copy of a shared or repeated text
_XLSX_TAG = re.compile(rb"<(?:\w+:)?(row|c)(?=[\s>/])([^<>]*)>")
_XLSX_PLACE = re.compile(rb"""\br\s*=\s*["'](?P<column>[A-Za-z]{0,9})(?P<row>\d{1,12})""")
_ODS_TAG = re.compile(rb"<table:(?:covered-)?(table|table-row|table-cell)(?=[\s>/])([^<>]*)>")
_ODS_REPEATS = re.compile(rb"""number-(?:rows|columns)-repeated\s*=\s*["'](\d{1,12})""")


def check_cells(rows: int, columns: int, file: str) -> None:
    """Refuse a sheet of so many rows and columns, if that is too many cells."""
    if rows * columns > MOST_CELLS:
        raise refusal(f"has a sheet of more than the limit of {MOST_CELLS:,} cells", file)


def check_xlsx(data: bytes, file: str) -> None:
    """Refuse an xlsx workbook that unpacks to too many bytes, cells or characters."""
    members = unzip(data, file, UNPACKED_LIMIT, lambda name: True)
    shared_texts = members.get("xl/sharedStrings.xml", b"").split(b"</si>")
    longest_text = max(map(len, shared_texts))
    for content in members.values():
        _check_xlsx_cells(content, file)
        _check_text(longest_text * content.count(b't="s"'), file)


def _check_xlsx_cells(content: bytes, file: str) -> None:
    row = column = last_row = last_column = 0
    for tag in _XLSX_TAG.finditer(content):
        name, attributes = tag.groups()
        place = _XLSX_PLACE.search(attributes)
        if name == b"row":
            row = int(place["row"]) if place else row + 1
            column = 0
            continue
        column += 1
        if place:
            row = int(place["row"])
            column = _column_number(place["column"])
        is_empty = attributes.endswith(b"/")
        if not is_empty:
            last_row = max(last_row, row)
            last_column = max(last_column, column)
            check_cells(last_row, last_column, file)


def _column_number(letters: bytes) -> int:
    """Return the number of a column, which is 1 for A and 27 for AA."""
    number = 0
    for letter in letters.upper():
        number = 26 * number + letter - ord("A") + 1
    return number


def check_ods(data: bytes, file: str) -> None:
    """Refuse an ods workbook likewise. Its empty rows and cells, repeated to the sheet's edge, are free."""
    content = unzip(data, file, UNPACKED_LIMIT, lambda name: True).get("content.xml", b"")
    row = column = last_column = row_repeats = text = 0
    for tag in _ODS_TAG.finditer(content):
        name, attributes = tag.groups()
        repeated = _ODS_REPEATS.search(attributes)
        repeats = int(repeated[1]) if repeated else 1
        if name == b"table":
            row = last_column = 0
        elif name == b"table-row":
            row += repeats
            row_repeats = repeats
            column = 0
        else:
            column += repeats
            if b"value" in attributes or b"formula" in attributes:
                last_column = max(last_column, column)
                check_cells(row, last_column, file)
                if repeats * row_repeats > 1:
                    end = tag.end() if attributes.endswith(b"/") else content.find(b"table-cell>", tag.end())
                    text += (end - tag.start()) * repeats * row_repeats
                    _check_text(text, file)


def _check_text(size: int, file: str) -> None:
    if size > TEXT_LIMIT:
        raise refusal(f"holds more text than the limit of {TEXT_LIMIT / 1e6:g} MB", file)
