"""Rows of cells from one sheet of an xlsx, xls or ods workbook."""

import io
from datetime import date, datetime, time
from typing import NamedTuple

from reportgen.common.errors import InputError, did_you_mean
from reportgen.common.messages import Message, say
from reportgen.common.names import composed
from reportgen.inputs.readers.faults import listed, refusal
from reportgen.inputs.readers.formats import ODS, XLS, XLSX, Format
from reportgen.inputs.readers.tables.cells import Row, is_value
from reportgen.inputs.readers.tables.delimited import make_row
from reportgen.inputs.readers.tables.sheet_sizes import check_cells, check_ods, check_xlsx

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
    from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    book = CalamineWorkbook.from_filelike(io.BytesIO(data))
    sheets = [meta for meta in book.sheets_metadata if meta.typ == SheetTypeEnum.WorkSheet]
    names = [meta.name for meta in sheets]
    if sheet is None:
        candidates = [meta.name for meta in sheets if meta.visible == SheetVisibleEnum.Visible]
    else:
        wanted = composed(sheet).casefold().strip()
        candidates = [name for name in names if composed(name).casefold().strip() == wanted]
        if not candidates:
            raise refusal(f'has no sheet "{sheet}", only {listed(names)}.{did_you_mean(sheet, names)}', file)
    fallback: tuple[list[Row], str] = ([], "")
    for name in candidates:
        found = book.get_sheet_by_name(name)
        check_cells(found.height, found.width, file)
        first_line = (found.start or (0, 0))[0] + 1
        cells = enumerate(found.to_python(), first_line)
        rows = [make_row(line, [_as_text(value) for value in values]) for line, values in cells]
        rows = [row for row in rows if any(row.cells)]
        # A cover sheet of notes often comes first.
        if sum(any(map(is_value, row.cells)) and len(row.filled) > 1 for row in rows[:_ROWS_SAMPLED]) > 2:
            break
        fallback = max(
            fallback, (rows, name), key=lambda pair: sum(map(_count_values, pair[0][:_ROWS_SAMPLED]))
        )
        fallback = fallback if fallback[0] else (rows, name)
    else:
        rows, name = fallback
    if sheet is not None or len(candidates) < 2:
        return Sheet(rows, ())
    note = say(
        'Sheet "{sheet}" was read. The workbook has {sheets}; '
        "to read another, name it or move it to the front.",
        sheet=name,
        sheets=listed(candidates),
    )
    return Sheet(rows, (note.about("--sheet"),))


def _count_values(row: Row) -> int:
    return sum(map(is_value, row.cells))


def _as_text(value: object) -> str:
    if isinstance(value, float):
        return f"{value:.15g}"
    if isinstance(value, datetime) and value.time() == time():
        return value.date().isoformat()
    return value.isoformat() if isinstance(value, date) else str(value)
