"""Tables whose cells are the cans as they stood, with or without labels along the top and side."""

import re
from dataclasses import replace

from reportgen.inputs.readers.cans.axes import (
    distance_text,
    is_distance_row,
    label_doubt,
    side_column,
    starts_with_labels,
)
from reportgen.inputs.readers.cans.lists import read_bare_list
from reportgen.inputs.readers.cans.margins import without_margins, without_strays
from reportgen.inputs.readers.cans.misfits import ask_about_grid_rows
from reportgen.inputs.readers.cans.ragged import (
    ask_about_lone_numbers,
    count_short_rows,
    count_values,
    with_whole_labels,
    without_row_totals,
)
from reportgen.inputs.readers.cans.sheets import MOST_CANS, CanSheet
from reportgen.inputs.readers.cans.words import alike, is_word, names_cans, names_detail, names_statistic
from reportgen.inputs.readers.faults import listed, refusal
from reportgen.inputs.readers.tables.cells import Row, is_missing, is_value
from reportgen.inputs.readers.tables.labels import known_unit, readings

_DATE = re.compile(r"\d+([-/.])\d+\1\d+.*")
_LARGEST_UNIT_OF_DEPTH = 0.1  # m


def read_grid(sheet: CanSheet) -> None:
    """Fill the sheet from a table whose cells are cans, leaving out its labels and totals."""
    above, rows = _block(sheet)
    if above and _only_numbers_the_cans(above[-1], rows):
        raise refusal("has the cans' numbers but no column of catches", sheet.table.file, above[-1].line)
    header = above[-1] if above and _is_header(above[-1], rows) else None
    if header and is_distance_row(sheet, rows[0]):
        header = None  # names of groups, or a title with commas, above the distances
    sheet.pass_over([row for row in above if row is not header])
    if header:
        sheet.remarks.append(header.text)
    if header and sheet.table.spaced and len(header.cells) == max(len(row.cells) for row in rows) - 1:
        header = replace(header, cells=("", *header.cells))
    rows = without_strays(sheet, header, rows)
    ask_about_lone_numbers(sheet, rows)
    rows = without_row_totals(sheet, rows)
    header, rows = _without_blank_columns(header, rows)
    header, rows, margins = without_margins(sheet, header, rows)
    if header is None and read_bare_list(sheet, rows):
        return
    if header is None and starts_with_labels(sheet, rows):
        header, *rows = rows
    if header and rows and not any(map(is_value, rows[0].cells)) and not all(map(is_missing, rows[0].cells)):
        sheet.remarks.append(rows.pop(0).text)  # units under the distances
    if not rows:
        raise refusal("has no catches below its header", sheet.table.file)
    side = side_column(sheet, header, rows)
    if (margins.side_labels and side is None) or (margins.top_labels and header is None):
        raise label_doubt(sheet, "the numbers that the totals leave out", rows[0].line)
    width = len(header.cells) if header else max(len(row.cells) for row in rows)
    columns = _can_columns(sheet, header, rows, [at for at in range(width) if at != side])
    _fill(sheet, header, rows, side, columns)
    if side is not None and not sheet.has_y:
        ask_about_grid_rows(sheet, rows, side)


def _block(sheet: CanSheet) -> tuple[list[Row], list[Row]]:
    """Return the rows above the numbers, and the rows of numbers without totals and footers."""
    sheet.remarks += [row.text for row in sheet.table.rows if row.comment]
    rows = [row for row in sheet.table.rows if not row.comment]
    if sheet.table.spaced:
        rows = with_whole_labels(rows)
    counts = sorted(count for count in map(count_values, rows) if count)
    if not counts:
        raise refusal("has no numbers in it", sheet.table.file)
    if len(rows) * max(len(row.cells) for row in rows) > 5 * MOST_CANS:
        raise refusal(f"has more than the limit of {MOST_CANS:,} cans", sheet.table.file)
    usual = counts[len(counts) * 3 // 4]
    start, end = _extent(sheet, rows, usual)
    first = rows[start]
    body = []
    for row in rows[start:end]:
        is_heading = (
            usual > 1 and len(row.filled) == 1 and not is_value(row.text) and not is_missing(row.text)
        )
        worked_out = row is not first and _ends_with_its_label(row, usual)
        repeats_header = row is not first and row.cells == first.cells and is_distance_row(sheet, row)
        if is_heading or worked_out or repeats_header:
            sheet.leave_out([row])
        else:
            body.append(row)
    if not body:
        raise refusal("has totals but no cans", sheet.table.file)
    sheet.leave_out(rows[end:])
    return rows[:start], body


def _extent(sheet: CanSheet, rows: list[Row], usual: int) -> tuple[int, int]:
    """Return the start and the end of the slice of rows that is the grid. A full row has `usual` numbers."""
    held = [at for at, row in enumerate(rows) if _holds_cans(sheet, row, usual)]
    if not held:
        raise refusal('is not a grid of cans, and no column is headed "depth" or "volume"', sheet.table.file)
    start = held[0]
    end = held[-1] + 1
    if end < len(rows):
        # A full row straight under the cans is cans too, however badly typed.
        below = rows[end]
        if below.line == rows[end - 1].line + 1 and len(below.filled) == usual > 2 and count_values(below):
            end += 1
    grid = rows[start:end]
    start -= count_short_rows(sheet, grid[::-1], rows[:start][::-1])
    end += count_short_rows(sheet, grid, rows[end:])
    return start, end


def _holds_cans(sheet: CanSheet, row: Row, usual: int) -> bool:
    """Return whether a row is plainly part of the grid, whatever stands around it."""
    numbers = count_values(row)
    words = sum(not is_value(cell) and not is_missing(cell) for cell in row.cells)
    if any(_DATE.fullmatch(cell) for cell in row.cells):
        return False
    if sheet.table.spaced and words > numbers:
        return False
    if len(row.cells) == 1 and usual > 2:
        return False
    return numbers > usual / 2 or not words


def _ends_with_its_label(row: Row, usual: int) -> bool:
    """Return whether a row is like "171, 155, totals" or "15, minutes", with its label after its numbers."""
    last = row.filled[-1]
    short = 2 * count_values(row) <= usual
    return is_word(last) and (
        (names_statistic(last) and len(last.split()) < 3) or (short and names_detail(last))
    )


def _only_numbers_the_cans(heading: Row, rows: list[Row]) -> bool:
    """Return whether the table is 1, 2, 3 and so on, down one column under a label such as "Can"."""
    return names_cans(heading.text) and all(row.text == str(number) for number, row in enumerate(rows, 1))


def _is_header(row: Row, rows: list[Row]) -> bool:
    width = max(len(other.filled) for other in rows)
    if sum(distance_text(cell) is not None for cell in row.cells) >= max(2, width - 1):
        return True
    touches = row.line + 1 == rows[0].line or len(row.filled) >= width
    return touches and len(row.filled) >= max(2, width - 1) and not any(map(is_value, row.cells))


def _without_blank_columns(header: Row | None, rows: list[Row]) -> tuple[Row | None, list[Row]]:
    every = [header, *rows] if header else rows
    used = sorted({at for row in every for at, cell in enumerate(row.cells) if cell})
    every = [replace(row, cells=tuple(row[at] for at in used if at < len(row.cells))) for row in every]
    return (every[0], every[1:]) if header else (None, every)


def _can_columns(sheet: CanSheet, header: Row | None, rows: list[Row], columns: list[int]) -> list[int]:
    kept = [at for at in columns if header and distance_text(header[at]) is not None]
    sheet.has_x = bool(kept)
    if header and kept:
        for at in set(columns) - set(kept):
            unlabelled = is_missing(header[at]) or re.search(r"\d|^inf", header[at], re.IGNORECASE)
            if unlabelled and any(is_value(row[at]) for row in rows):
                sheet.faults.add(f'a column of cans is headed "{header[at]}", not by a distance', header.line)
    else:
        kept = [at for at in columns if any(is_value(row[at]) or row[at].upper() == "NA" for row in rows)]
        kept = [at for at in kept if not (header and _heads_no_cans(header[at]))]
        if header and not sheet.asked_layout and (len(kept) < 2 or not alike([header[at] for at in kept])):
            raise refusal(
                f'cannot tell which of {listed(header.filled)} holds the catch: head it "depth" or "volume", '
                "or add --layout grid if every column is cans",
                sheet.table.file,
                header.line,
            )
    sheet.leave_out_columns([_column_title(header, at) for at in columns if at not in kept])
    return kept


def _column_title(header: Row | None, column: int) -> str:
    if header and header[column]:
        return header[column]
    return str(column + 1)


def _heads_no_cans(label: str) -> bool:
    return names_statistic(label) or names_detail(label)


def _fill(sheet: CanSheet, header: Row | None, rows: list[Row], side: int | None, columns: list[int]) -> None:
    """Add the cans in these columns to the sheet. `side` is the column that labels the rows, if any does."""
    x = _column_places(sheet, header, columns)
    if header and side is not None and any(distance_text(row[side]) is not None for row in rows):
        sheet.has_y = not header[side].lower().startswith(("row", "fila"))
    y = _row_places(sheet, rows, side)
    if header and side is not None:
        _read_corner(sheet, header[side], header.line)
    for row, row_y in zip(rows, y, strict=True):
        if header and (any(row.cells[len(header.cells) :]) or _is_short(sheet, row, header)):
            sheet.faults.add("does not have one value for each column; write NA for a missing can", row.line)
        for at, column_x in zip(columns, x, strict=True):
            sheet.add(column_x, row_y, row[at], row.line)


def _column_places(sheet: CanSheet, header: Row | None, columns: list[int]) -> list[float]:
    """Return each column's distance as written, or else its number from 1."""
    if header is None or not sheet.has_x:
        return [float(number) for number in range(1, len(columns) + 1)]
    x = [sheet.distance(distance_text(header[at]) or "", header.line) for at in columns]
    if len(set(x)) < len(x):
        sheet.faults.add("two columns have the same distance; make those on one side negative", header.line)
    return x


def _row_places(sheet: CanSheet, rows: list[Row], side: int | None) -> list[float]:
    """Return each row's distance as written, or else a number that puts the first row at the top."""
    if side is None or not sheet.has_y:
        return [float(number) for number in range(len(rows), 0, -1)]
    y = [sheet.distance(distance_text(row[side]) or row[side], row.line) for row in rows]
    if len(set(y)) < len(y):
        sheet.faults.add("two rows have the same distance; give each test a title on a line above it")
    return y


def _read_corner(sheet: CanSheet, label: str, line: int) -> None:
    """Take the distances' unit from the corner's label, or else keep the label as a remark."""
    texts = [label, *(text for _, text in readings(label))]
    units = (known_unit(text, "length") for text in texts)
    unit = next(filter(None, units), None)
    if unit and unit.size > _LARGEST_UNIT_OF_DEPTH:
        sheet.state_distance_unit(unit, line)
    else:  # such as "Depth (mm)"
        sheet.remarks.append(label)


def _is_short(sheet: CanSheet, row: Row, header: Row) -> bool:
    return sheet.table.spaced and len(row.cells) < len(header.cells)
