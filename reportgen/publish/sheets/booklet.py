"""Fitting each week onto one page of A4 or Letter. Sizes are in millimetres, and type in points."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

from reportgen.publish.figures.field_map import FieldMap, field_map, side_by_side
from reportgen.publish.locale import Locale
from reportgen.publish.report import Report
from reportgen.publish.sheets.laying import marked_points
from reportgen.publish.sheets.printed import PrintedTimetable
from reportgen.publish.sheets.qr import QrCode, qr_code
from reportgen.publish.sheets.weekly import Sheet, SheetTable, weekly_sheets
from reportgen.publish.site import Site

# What both papers have inside their margins.
_WIDTH = 186
_HEIGHT = 252
_MAP_WIDTH = 108
_MAP_HEIGHTS = (100, 85, 70, 58, 48)  # tried in turn
_MAP_UNITS = 4.4  # of the drawing, in a millimetre
_LEAST_MAP_UNITS = 140
_QR_HEIGHT = 24
_TYPE_SIZES = (11, 10, 9, 8.5, 8, 7.5, 7, 6.5)
_COMFORTABLE_TYPE = 9
_OVERFLOW_TYPE = 8  # for a week that fits on no page
_GAP = 4  # between columns, and under a table
_FIRST_WIDE_LETTER = 0x2E80  # East Asian letters take the room of two
_POINT = 25.4 / 72
# In ems, and on the generous side, since the browser chooses the font.
_LETTER = 0.54
_ROW = 1.5
_LINE = 1.35
_GUTTER = 0.9
_TICK_BOX = 2.2
_PARAGRAPH_GAP = 0.3


@dataclass(frozen=True)
class FittedSheet:
    """A sheet with its tables cut into columns."""

    sheet: Sheet
    jobs: Sequence[SheetTable]
    places: Sequence[SheetTable]
    type_size: float


@dataclass(frozen=True)
class Booklet:
    """Every week's sheet and the map that they share, ready for HTML or PDF."""

    title: str
    footer: str
    pages: Sequence[FittedSheet]
    map: FieldMap
    map_width: float
    map_text: str
    qr: QrCode | None
    timezone: str

    @property
    def leaves(self) -> Sequence[FittedSheet]:
        """Return the pages, under the name that templates written for format 1 use."""
        return self.pages


def _text_height(texts: Sequence[str], width: float, em: float) -> float:
    """Return the height of paragraphs wrapped to a width, in type whose em is `em` millimetres."""

    ems = []
    for text in filter(None, texts):
        letters = sum(2 if ord(letter) > _FIRST_WIDE_LETTER else 1 for letter in text)
        lines = math.ceil(letters * _LETTER * em / width + 0.1)
        ems.append(lines * _LINE + _PARAGRAPH_GAP)
    return sum(ems) * em


def _columns(table: SheetTable, em: float, tick_boxes: bool) -> tuple[int, float]:
    """Return how many columns fit side by side, up to two, and the height of a row."""
    letters = [max(map(len, column)) for column in zip(table.headings, *table.rows, strict=True)]
    ems = sum(letters) * _LETTER + len(letters) * _GUTTER
    if tick_boxes:
        ems += _TICK_BOX
    width = ems * em
    lines = math.ceil(width / _WIDTH)
    if width > _WIDTH:
        lines += 1  # cells wrap unevenly
    columns = 2 if 2 * width + _GAP <= _WIDTH else 1
    return columns, lines * _ROW * em + 0.3


def _cut(table: SheetTable, columns: int) -> list[SheetTable]:
    depth = max(math.ceil(len(table.rows) / columns), 1)
    return [
        SheetTable(table.headings, table.rows[at : at + depth]) for at in range(0, len(table.rows), depth)
    ]


def _table_height(columns: Sequence[SheetTable], row_height: float) -> float:
    """Return the height of a table that is cut into these columns, of which the first is the longest."""
    if not columns:
        return 0
    return (len(columns[0].rows) + 1) * row_height + _GAP


def _room_for_tables(sheet: Sheet, room: float, drawing: FieldMap, qr_height: float, em: float) -> float:
    """Return what is left of the height `room` by all but the tables of jobs and places."""
    map_height = drawing.height / _MAP_UNITS + 2
    notes_width = _WIDTH - drawing.width / _MAP_UNITS - _GAP
    notes_height = _text_height(sheet.notes, notes_width, 0.9 * em) + qr_height
    left = room - max(map_height, notes_height)
    left -= _text_height(sheet.alerts, _WIDTH - 8, 1.1 * em)
    left -= 3 * len(sheet.alerts)
    left -= _text_height(sheet.routine, _WIDTH, 1.2 * em) + _text_height(sheet.setup, _WIDTH, 0.9 * em) + 2
    if sheet.gauge:
        left -= 2 * _ROW * em + 6
    return left


def _fitted(sheet: Sheet, room: float, drawing: FieldMap, qr_height: float) -> FittedSheet | None:
    """Return the sheet in the largest type that fits, in one column if that is enough; or None."""
    for size in _TYPE_SIZES:
        em = size * _POINT
        left = _room_for_tables(sheet, room, drawing, qr_height, em)
        job_columns, job_row = _columns(sheet.jobs, em, tick_boxes=True)
        place_columns, place_row = _columns(sheet.places, em, tick_boxes=False)
        for jobs_across, places_across in ((1, 1), (1, place_columns), (job_columns, place_columns)):
            jobs = _cut(sheet.jobs, jobs_across)
            places = _cut(sheet.places, places_across)
            if _table_height(jobs, job_row) + _table_height(places, place_row) <= left:
                return FittedSheet(sheet, jobs, places, size)
    return None


def _map(reports: Sequence[Report], size: tuple[int, int], locale: Locale) -> FieldMap:
    """Return the map of one field, or of several side by side, each to its own scale."""
    across = min(len(reports), 2)
    down = math.ceil(len(reports) / across)
    width, height = size
    tile = (width // across, max(height // down, _LEAST_MAP_UNITS))
    maps = []
    for report in reports:
        marks = marked_points(report.system)
        aerial = report.source.picture if len(reports) == 1 else None
        maps.append(
            field_map(report.system, report.placements, locale, corners=marks, size=tile, aerial=aerial)
        )
    if len(maps) == 1:
        return maps[0]
    titles = [report.source.title for report in reports]
    return side_by_side(list(zip(titles, maps, strict=True)), across)


def make_booklet(
    timetable: PrintedTimetable, site: Site, locale: Locale, today: str | None = None
) -> Booklet:
    """Return the timetable of one field or of a farm, laid out at a page for each week.

    The map gives way before the type gets small. A week too full for any page runs on to a second. If
    the site has an address, each sheet has a QR code of the path `today`.
    """
    address = site.address_of(today) if today else None
    qr = qr_code(address, locale("Scan for today's job on your phone.")) if address else None
    agendas = timetable.agendas
    title = timetable.title(locale)
    notices = timetable.notices(locale)
    sheets = [replace(sheet, alerts=[*notices, *sheet.alerts]) for sheet in weekly_sheets(agendas, locale)]
    footer = f"{site.name(locale)}. {site.disclaimer(locale)}"
    room = _HEIGHT - 12 - _text_height([title], _WIDTH, 5.6) - _text_height([footer], _WIDTH, 2.6)
    for height in _MAP_HEIGHTS:
        size = (round(_MAP_WIDTH * _MAP_UNITS), round(height * _MAP_UNITS))
        drawing = _map([agenda.report for agenda in agendas], size, locale)
        pages = [_fitted(sheet, room, drawing, _QR_HEIGHT if qr else 0) for sheet in sheets]
        if all(page and page.type_size >= _COMFORTABLE_TYPE for page in pages):
            break
    return Booklet(
        title=title,
        footer=footer,
        pages=[
            page or FittedSheet(sheet, _cut(sheet.jobs, 1), _cut(sheet.places, 1), _OVERFLOW_TYPE)
            for page, sheet in zip(pages, sheets, strict=True)
        ],
        map=drawing,
        map_width=round(drawing.width / _MAP_UNITS, 1),
        map_text=locale("Map of the field, north up, with the numbered positions of the lateral."),
        qr=qr,
        timezone=agendas[0].report.system.work.timezone or "",
    )
