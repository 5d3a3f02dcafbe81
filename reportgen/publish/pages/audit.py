"""A catch-can test's page."""

from typing import Any

import numpy as np

from reportgen.analysis.audit import Audit
from reportgen.analysis.audit.cans import CanGrid
from reportgen.analysis.audit.visit import Visit
from reportgen.analysis.studies import spacing
from reportgen.analysis.studies.maps import Map
from reportgen.common.arrays import Floats
from reportgen.common.constants import FOOT
from reportgen.publish.blocks import Block, Cell, Figure, Link, Points, Section, Table, Text
from reportgen.publish.display_units import Unit
from reportgen.publish.figures.charts import Series, chart
from reportgen.publish.figures.field_map import CanMarker, FieldMap
from reportgen.publish.figures.frame import Frame
from reportgen.publish.figures.scales import plain_scale
from reportgen.publish.figures.svg import svg_path
from reportgen.publish.figures.water_layers import water_layers
from reportgen.publish.locale import Locale
from reportgen.publish.pages.answer import Headline
from reportgen.publish.pages.audit_findings import action_text, figure_tables, savings_basis
from reportgen.publish.pages.measures import du_tone, measure_label
from reportgen.publish.pages.spacing import spacing_tables

_MOST_DRAWN = 1000
_MOST_NUMBERED = 150
_MOST_ACTIONS = 3  # that lead the report


def _catch_unit(audit: Audit, locale: Locale) -> Unit:
    if audit.measure == "depth":
        return locale.unit("depth")
    if audit.measure == "rate":
        return locale.unit("rate")
    if audit.measure == "volume":
        return Unit(1e-6, "mL", 0)
    return Unit(1.0, "", 2)


def audit_headlines(audit: Audit, locale: Locale) -> list[Headline]:
    """Return a catch-can test's uniformities and its mean catch."""
    _ = locale
    size, symbol, decimals = _catch_unit(audit, locale)
    notes = {
        "du": _("driest quarter against the mean"),
        "cu": _("average closeness to the mean"),
        "du_low_half": _("drier half against the mean"),
    }
    shown = [
        Headline(locale.amount(value, "share"), measure_label(name, locale), note)
        for name, note in notes.items()
        if (value := getattr(audit, name)) is not None
    ]
    low, mean, high = (
        locale.number(value / size, decimals) for value in (audit.least, audit.mean, audit.greatest)
    )
    return [*shown, Headline(f"{mean} {symbol}", _("Mean catch"), _("{low} to {high}", low=low, high=high))]


def _can_places(grid: CanGrid) -> Floats:
    """Return the x and y of every can, with shape (cans, 2)."""
    if grid.scattered:
        return np.column_stack([grid.x, grid.y])
    x, y = np.meshgrid(grid.x, grid.y)
    return np.column_stack([x.ravel(), y.ravel()])


def _border(points: Floats) -> Floats:
    """Return a closed rectangle round these points, with a margin of most of the gap between two."""
    longest_side = float(np.ptp(points, axis=0).max())
    usual_gap = longest_side / max(np.sqrt(len(points)), 2)
    margin = max(usual_gap, 1e-6) * 0.7
    west, south = points.min(axis=0) - margin
    east, north = points.max(axis=0) + margin
    return np.array([(west, south), (east, south), (east, north), (west, north), (west, south)])


def _in_square_cells(grid: CanGrid) -> Map:
    """Return a grid as a map, each of whose square cells takes the nearest value."""
    side = float(min(np.diff(grid.x)[0], np.diff(grid.y)[0]))

    def nearest(axis: Floats) -> np.ndarray:
        cells = np.arange(axis[0], axis[-1] + side / 2, side)
        return np.asarray(np.abs(axis[:, None] - cells).argmin(axis=0))

    values = grid.values[np.ix_(nearest(grid.y), nearest(grid.x))]
    return Map(float(grid.x[0]), float(grid.y[0]), side, values)


def _can_drawing(audit: Audit, points: Floats, catches: list[str], locale: Locale) -> FieldMap:
    grid = audit.grid
    scale = plain_scale(audit.greatest, _catch_unit(audit, locale))
    border = _border(points)
    frame = Frame.around(border, 640, 480)
    layers: dict[str, Any] = {"scale": scale}
    if audit.layout == "radial":  # a computed overlap, not cans
        layers = water_layers(_in_square_cells(grid), scale, frame)
    else:
        cans = []
        shades = scale.classes(grid.values.ravel())
        for (x, y), shade, catch in zip(frame(points).round().tolist(), shades, catches, strict=True):
            colour = "#ffffff" if np.isnan(shade) else scale.colours[int(shade)]
            label = catch if len(catches) <= _MOST_NUMBERED else ""
            cans.append(CanMarker(x, y, colour, label))
        layers["cans"] = cans[:_MOST_DRAWN]
    x_ticks, y_ticks = frame.ticks(locale) if grid.to_scale else ([], [])
    outline = svg_path([frame(border)], close=True)
    return FieldMap(frame.width, frame.height, outline, x_ticks, y_ticks, **layers)


def _can_table(audit: Audit, points: Floats, catches: list[str], locale: Locale) -> Table:
    _ = locale
    step = 1
    if audit.layout == "radial":
        step = max(len(catches) // _MOST_NUMBERED, 1)
    headings = ["x", "y"]
    if audit.grid.to_scale:
        points = points / locale.unit("length").size
        headings = [locale.column_heading(axis, "length") for axis in headings]
    headings.append(f"{_('Catch')} {_catch_unit(audit, locale).symbol}".strip())
    rows = [
        (locale.number(x, 1, trim=True), locale.number(y, 1, trim=True), catch)
        for (x, y), catch in zip(points[::step][:_MOST_DRAWN], catches[::step], strict=False)
    ]
    return Table(_("What the cans caught"), headings, rows)


def _can_figure(audit: Audit, locale: Locale) -> Figure:
    _ = locale
    unit = _catch_unit(audit, locale)
    points = _can_places(audit.grid)
    catches = [
        "–" if np.isnan(value) else locale.number(value / unit.size, unit.decimals, trim=True)
        for value in audit.grid.values.ravel()
    ]
    caption = _(
        "The driest place caught {share} of the mean. Darker is wetter, and a dash is a missing can.",
        share=locale.amount(audit.least / audit.mean, "share", -1),
    )
    if audit.lateral_spacing:
        caption += " " + _(
            "The catches are overlapped for laterals {spacing} apart.",
            spacing=locale.compact(audit.lateral_spacing, "length"),
        )
    drawing = _can_drawing(audit, points, catches, locale)
    return Figure(_("What the cans caught"), caption, drawing, _can_table(audit, points, catches, locale))


def _spacing_blocks(audit: Audit, locale: Locale) -> list[Block]:
    _ = locale
    if audit.profile:
        return _radial_test_blocks(audit, locale)
    if not audit.by_spacing:
        return []
    rows = []
    for score in audit.by_spacing:
        du = Cell(locale.amount(score.du, "share"), tone=du_tone(score.du))
        rows.append((locale.compact(score.spacing, "length"), du, locale.amount(score.cu, "share")))
    return [Table(_("The same catches at other spacings"), (_("Between laterals"), "DU", "CU"), rows)]


def _radial_test_blocks(audit: Audit, locale: Locale) -> list[Block]:
    _ = locale
    profile = audit.profile
    assert profile
    headings = (
        locale.column_heading(_("Distance from the sprinkler"), "length"),
        locale.column_heading(_("Share of the greatest catch"), "share"),
    )
    relative = profile.shares / profile.shares.max()
    rows = [
        (locale.without_unit(radius, "length"), locale.without_unit(share, "share"))
        for radius, share in zip(profile.radii, relative, strict=True)
    ]
    caption = _(
        "The sprinkler throws {radius}. A plan can use these catches as its measured pattern.",
        radius=locale.amount(profile.reach, "length"),
    )
    drawing = chart(
        [Series("", profile.radii / locale.unit("length").size, relative * 100, shape="dots")],
        *headings,
        locale,
    )
    tables = spacing.spacing_tables(
        profile, spacing.round_spacings(profile.reach, 1.0 if locale.units == "metric" else FOOT)
    )
    return [
        Figure(_("One sprinkler"), caption, drawing, Table(_("One sprinkler"), headings, rows)),
        *spacing_tables(tables, locale),
    ]


def _things_to_do(visit: Visit, comparison: str | None, locale: Locale) -> list[Section]:
    """Return a section for each of the chief actions, in order of worth, and what the worth rests on."""
    _ = locale
    actions = visit.actions
    sections = []
    if not actions and visit.scores.advice:
        sections.append(
            Section("advice", _("What to do"), [Points(list(map(locale.tell, visit.scores.advice)))])
        )
    for number, action in enumerate(actions[:_MOST_ACTIONS], 1):
        anchor = "advice" if number == 1 else action.name
        title = f"{number}. {locale.tell(action.task).removesuffix('.')}"
        sections.append(Section(anchor, title, [Text(action_text(action, visit, locale))]))
    lesser = [
        f"{locale.tell(action.task)} {action_text(action, visit, locale)}"
        for action in actions[_MOST_ACTIONS:]
    ]
    if lesser:
        sections.append(Section("more-advice", _("After those"), [Points(lesser)]))

    about: list[Block] = []
    if basis := savings_basis(visit, locale):
        about.append(Text(basis))
    if comparison:
        link = Link(_("See the comparison"), f"comparisons/{comparison}.html")
        about.append(
            Text(_("What the changes cost, and how soon they pay, is in a separate report."), [link])
        )
    return [*sections, Section("savings", _("About the savings"), about)]


def _measured(visit: Visit, locale: Locale, on_paper: bool) -> list[Block]:
    """Return the tables of figures. On paper they start with those that a page shows large at its top."""
    _ = locale
    blocks: list[Block] = list(figure_tables(visit, locale))
    if on_paper:
        rows = [(item.label, item.value, item.note) for item in audit_headlines(visit.scores, locale)]
        blocks.insert(0, Table(_("The cans"), (_("Figure"), _("Value"), _("What it is")), rows, words=[2]))
    return blocks


def audit_sections(
    visit: Visit, comparison: str | None, locale: Locale, on_paper: bool = False
) -> list[Section]:
    """Return the things to do, the figures, the map, the spacing tables and the notes that a visit has."""
    _ = locale
    audit = visit.scores
    can_map = [] if audit.du is None else [_can_figure(audit, locale)]
    notes = Points([locale.tell(note) for note in visit.notes])
    sheet = Text("", [Link(_("Blank field sheet"), "field-sheet.html")])
    sections = [
        *_things_to_do(visit, comparison, locale),
        Section("figures", _("What was measured"), _measured(visit, locale, on_paper)),
        Section("map", _("Where the water goes"), can_map),
        Section("spacing", _("Uniformity by spacing"), _spacing_blocks(audit, locale)),
        Section("notes", _("How it was scored"), [notes, sheet]),
    ]
    return [section for section in sections if section.blocks]
