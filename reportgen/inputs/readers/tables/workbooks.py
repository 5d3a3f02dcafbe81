"""Rows of cells from one sheet of an xlsx, xls or ods workbook."""

import io
from datetime import date, datetime, time
from typing import TYPE_CHECKING, NamedTuple

from reportgen.common.errors import InputError, did_you_mean
from reportgen.common.messages import Message, say
from reportgen.common.names import composed
from reportgen.inputs.readers.faults import listed, refusal
from reportgen.inputs.readers.formats import ODS, XLS, XLSX, Format
from reportgen.inputs.readers.tables.cells import Row, is_value
from reportgen.inputs.readers.tables.delimited import make_row
from reportgen.inputs.readers.tables.sheet_sizes import check_cells, check_ods, check_xlsx

if TYPE_CHECKING:
    from python_calamine import CalamineWorkbook

WORKBOOKS = (XLSX, XLS, ODS)
_ROWS_SAMPLED = 300  # to tell whether a sheet holds a table


class Sheet(NamedTuple):
    """The rows that are not blank, and a note that names the sheet if there was a choice."""

    rows: list[Row]
    notes: tuple[Message, ...]


def split_workbook(data: bytes, kind: Format, file: str, sheet: str | None) -> Sheet:
    """Return the sheet of this name, or else the first visible one that holds a table."""
    from python_calamine import PasswordError

    if kind == XLSX:
        check_xlsx(data, file)
    elif kind == ODS:
        check_ods(data, file)
    try:
        return _read_sheet(data, file, sheet)
    except (InputError, KeyboardInterrupt, SystemExit):
        raise
    except PasswordError:
        raise refusal("is protected by a password; save a copy without the password", file) from None
    except BaseException as error:  # a panic in the Rust library is not an Exception
        raise refusal(f"is a damaged workbook ({str(error)[:80]}); save it again", file) from None


def _read_sheet(data: bytes, file: str, sheet: str | None) -> Sheet:
    from python_calamine import CalamineWorkbook

    book = CalamineWorkbook.from_filelike(io.BytesIO(data))
    candidates = _candidates(book, sheet, file)
    name, rows = _likeliest_sheet(book, candidates, file)
    if sheet is not None or len(candidates) < 2:
        return Sheet(rows, ())
    note = say(
        'Sheet "{sheet}" was read. The workbook has {sheets}; '
        "to read another, name it or move it to the front.",
        sheet=name,
        sheets=listed(candidates),
    )
    return Sheet(rows, (note.about("--sheet"),))


def _candidates(book: "CalamineWorkbook", sheet: str | None, file: str) -> list[str]:
    """Return the names that match the `sheet` asked for, or with none, those of the visible sheets."""
    from python_calamine import SheetTypeEnum, SheetVisibleEnum

    sheets = [meta for meta in book.sheets_metadata if meta.typ == SheetTypeEnum.WorkSheet]
    if sheet is None:
        return [meta.name for meta in sheets if meta.visible == SheetVisibleEnum.Visible]
    names = [meta.name for meta in sheets]
    wanted = composed(sheet).casefold().strip()
    matches = [name for name in names if composed(name).casefold().strip() == wanted]
    if not matches:
        raise refusal(f'has no sheet "{sheet}", only {listed(names)}.{did_you_mean(sheet, names)}', file)
    return matches


def _likeliest_sheet(book: "CalamineWorkbook", names: list[str], file: str) -> tuple[str, list[Row]]:
    """Return the name and rows of the first sheet that holds a table, or else of that with most values."""
    best_name = ""
    best_rows: list[Row] = []
    for name in names:
        rows = _rows(book, name, file)
        if _holds_table(rows):  # a cover sheet of notes often comes first
            return name, rows
        if not best_rows or _count_values(rows) > _count_values(best_rows):
            best_name = name
            best_rows = rows
    return best_name, best_rows


def _rows(book: "CalamineWorkbook", name: str, file: str) -> list[Row]:
    """Return the rows of a sheet that are not blank."""
    sheet = book.get_sheet_by_name(name)
    check_cells(sheet.height, sheet.width, file)
    rows_above, _ = sheet.start or (0, 0)
    rows = []
    for line, values in enumerate(sheet.to_python(), rows_above + 1):
        row = make_row(line, [_as_text(value) for value in values])
        if any(row.cells):
            rows.append(row)
    return rows


def _holds_table(rows: list[Row]) -> bool:
    records = [row for row in rows[:_ROWS_SAMPLED] if len(row.filled) > 1 and any(map(is_value, row.cells))]
    return len(records) > 2


def _count_values(rows: list[Row]) -> int:
    return sum(is_value(cell) for row in rows[:_ROWS_SAMPLED] for cell in row.cells)


def _as_text(value: object) -> str:
    if isinstance(value, float):
        return f"{value:.15g}"
    if isinstance(value, datetime) and value.time() == time():
        return value.date().isoformat()
    return value.isoformat() if isinstance(value, date) else str(value)
