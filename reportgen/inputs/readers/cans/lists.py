"""Tables with a row for each can: x, y and catch; distance and catch; or the catch alone."""

import re
from collections.abc import Sequence
from dataclasses import replace

from reportgen.common.messages import say
from reportgen.inputs.readers.cans import words
from reportgen.inputs.readers.cans.axes import is_even, is_ordered, numbers_in
from reportgen.inputs.readers.cans.margins import rows_of_cans
from reportgen.inputs.readers.cans.sheets import CanSheet
from reportgen.inputs.readers.faults import listed, refusal
from reportgen.inputs.readers.tables.cells import Row, is_value
from reportgen.inputs.readers.tables.labels import known_unit, readings
from reportgen.inputs.readers.tables.named import Column, NamedTable
from reportgen.inputs.readers.tables.table import find_columns

_WIDEST_HEADER = 100  # columns
_COUNTER = re.compile(r"\d+|\b([a-z]|[ns][ew]|north|east|south|west)\b")


def read_list(sheet: CanSheet) -> bool:
    """Fill the sheet if a header names the catch or a radius, and return whether one does."""
    cut = find_columns(sheet.table, lambda row: _header_score(row, sheet.asked_layout))
    if cut is None:
        return False
    table = NamedTable(sheet.table, cut, words.named_columns(cut.labels), sheet.faults)
    leg = _leg_column(table)
    places = [table.first(name) for name in ("x", "y") if name in table]
    if leg:
        places.insert(0, leg)
    is_radial = leg is not None and len(places) == 1
    catches = _catch_columns(table, places, has_legs=is_radial or sheet.asked_layout == "radial")
    if catches is None:
        return False
    if not catches or not table.rows:
        raise table.refusal("has no catches below its header")

    sheet.layout = "radial" if is_radial else "list"
    sheet.has_x = bool(places)
    sheet.has_y = len(places) == 2
    sheet.catch_unit = catches[0].unit
    for place in places:
        sheet.state_distance_unit(place.unit, cut.line)
    rows = rows_of_cans(sheet, cut, [catch.index for catch in catches], bool(places))
    cans = NamedTable(sheet.table, replace(cut, body=rows), table.named, sheet.faults)
    cans.use(*places, *catches)
    cans.check_widths()
    _note_what_was_read(sheet, cans, catches)
    _fill(sheet, cans.rows, places, catches)
    return True


def _header_score(row: Row, layout: str | None) -> int:
    """Return how many kinds of column a row names, or 0 if it cannot head a list."""
    if len(row.cells) > _WIDEST_HEADER:
        return 0
    # Numbers in the row make it a grid's distances, or a line of details such as "Depth, 20".
    if any(map(is_value, row.cells)) and not _numbers_its_legs(row):
        return 0
    named = words.named_columns(row.cells).keys()
    is_leg = "radius" in named or (layout == "radial" and named & {"distance", "x"})
    has_places = is_leg or named >= {"x", "y"}
    if "catch" in named or (has_places and len(row.filled) > 1):
        return len(named)
    if len(row.filled) == 2 and words.names_cans(row.filled[0]) and not words.alike(row.filled):
        return 1
    return 0


def _numbers_its_legs(row: Row) -> bool:
    """Return whether a header is like "Radius, 1, 2" or "Radius, 0°, 90°"."""
    return row[0].lower().startswith("radi") and row[1] in ("0", "1", "0°", "1°") and len(row.cells) < 10


def _leg_column(table: NamedTable) -> Column | None:
    """Return the column of distances that stands in for x, if there is one."""
    for name in ("radius", "distance"):
        if name in table and "x" not in table:
            return table.first(name)
    return None


def _catch_columns(table: NamedTable, places: list[Column], has_legs: bool) -> list[Column] | None:
    """Return the column of catches, or one for each leg. Return None if the table is a grid."""
    if "catch" in table:
        if not places and _titles_a_grid(table):
            return None
        catches = table.named["catch"]
        if not _one_series(catches):
            return catches[:1]
    else:
        catches = _other_columns(table, places)
        if not places and len(catches) != 1:
            return None  # can numbers down the side of a grid
        if len(catches) > 1 and not _one_series(catches):
            raise table.refusal('has no column headed "depth", "rate" or "volume"')
    if len(catches) > 1 and not has_legs:
        return None
    return catches


def _titles_a_grid(table: NamedTable) -> bool:
    """Return whether a label such as "Depth (mm)" belongs to a whole grid, and not to one column."""
    labelled = [Column(index, label) for index, label in enumerate(table.cut.labels) if label]
    in_header_row = [column for column in labelled if not column.label.startswith(" (")]
    wider = [row for row in table.rows if sum(map(is_value, row.cells)) > len(in_header_row)]
    if len(in_header_row) == 1 and 2 * len(wider) > len(table.rows):
        return True
    if len(in_header_row) <= 2 and wider and len(wider) == len(table.rows):
        return True
    return table.named["catch"][0].index == 0 and len(labelled) > 2 and _one_series(labelled[1:])


def _one_series(columns: Sequence[Column]) -> bool:
    """Return whether the columns repeat one measurement, as "Leg 1, Leg 2" and "N, E, S, W" do."""
    stems = {_COUNTER.sub("", column.label.lower().replace("_", " ")) for column in columns}
    units = {column.unit for column in columns}
    return len(stems) == 1 and len(units) == 1


def _other_columns(table: NamedTable, places: list[Column]) -> list[Column]:
    """Return the columns of numbers beside the distances, such as the legs N, E, S and W."""
    taken = {place.index for place in places}
    others = []
    for column in table.unused():
        label = column.label
        is_detail = words.names_detail(label) and not words.names_test(label)
        if column.index in taken or not label or is_detail:
            continue
        if table.holds_numbers(column) and not words.names_cans(label) and not words.names_statistic(label):
            units = (known_unit(text, *words.CATCH_DIMENSIONS) for _, text in readings(label))
            others.append(replace(column, unit=next(filter(None, units), None)))
    return others


def _note_what_was_read(sheet: CanSheet, table: NamedTable, catches: list[Column]) -> None:
    """Name the columns of the catch, and the lines and columns whose numbers were not read."""
    sheet.pass_over(table.cut.above)
    unused = [column for column in table.unused() if table.holds_numbers(column)]
    sheet.leave_out_columns([column.title for column in unused if not words.names_cans(column.label)])
    sheet.notes += table.cut.notes
    names = listed([catch.label for catch in catches])
    sheet.notes.append(say("The catch was read from {columns}.", columns=names))


def _fill(sheet: CanSheet, rows: list[Row], places: list[Column], catches: list[Column]) -> None:
    lines: dict[tuple[float, float], int] = {}  # on which each place was first met
    for number, row in enumerate(rows, 1):
        if words.names_check_can(row.filled[0]):
            sheet.notes.append(say("The check can on line {line} was not scored.", line=row.line))
            continue
        x = float(number)
        y = 0.0
        if sheet.has_x:
            x = sheet.distance(row[places[0].index], row.line)
        if sheet.has_y:
            y = sheet.distance(row[places[1].index], row.line)
            first_line = lines.setdefault((x, y), row.line)
            if first_line != row.line:
                sheet.faults.add(f"this can is in the same place as the one on line {first_line}", row.line)
        for catch in catches:
            sheet.add(x, y, row[catch.index], row.line)


def read_bare_list(sheet: CanSheet, rows: list[Row]) -> bool:
    """Fill the sheet from bare columns of distance and catch, or x, y and catch. Return False if neither."""
    width = max(len(row.cells) for row in rows)
    asked = sheet.asked_layout
    first = numbers_in(sheet, [row[0] for row in rows])
    second = numbers_in(sheet, [row[1] for row in rows])
    if width == 2 and asked is None and len(rows) > 4 and is_ordered(first) and not is_even(second):
        raise refusal(
            'the first column could be distances, can numbers or catches; add a header such as "radius (m), '
            'depth (mm)" or "can, depth (mm)", or give --layout radial or --layout grid',
            sheet.table.file,
            rows[0].line,
        )
    if width == 2 and asked == "list":
        raise refusal('needs a header, such as "can, depth (mm)"', sheet.table.file, rows[0].line)
    if width == 2 and asked == "radial":
        sheet.layout = "radial"
    elif width == 3 and (asked == "list" or (asked in (None, "lateral") and _is_lattice(first, second))):
        sheet.layout = "list"
        sheet.has_y = True
        sheet.notes.append(say("The three columns have no header and were read as x, y and catch."))
    else:
        return False
    sheet.has_x = True
    for row in rows:
        y = sheet.distance(row[1], row.line) if sheet.has_y else 0.0
        sheet.add(sheet.distance(row[0], row.line), y, row[width - 1], row.line)
    return True


def _is_lattice(x: list[float], y: list[float]) -> bool:
    """Return whether the points are every crossing of several rows and columns, each met once."""
    columns = len(set(x))
    rows = len(set(y))
    return columns > 1 and rows > 1 and len(x) == len(set(zip(x, y, strict=True))) == columns * rows
