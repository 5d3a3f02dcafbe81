"""A catch-can test's page."""

from typing import Any

import numpy as np

from reportgen.analysis.audit import Audit
from reportgen.analysis.audit.visit import Visit
from reportgen.analysis.studies import spacing
from reportgen.analysis.studies.maps import Map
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

_MOST_DRAWN, _MOST_NUMBERED = 1000, 150
_MOST_ACTIONS = 3  # that lead the report


def _catch_unit(audit: Audit, locale: Locale) -> Unit:
    if audit.measure in ("depth", "rate"):
        return locale.unit("depth" if audit.measure == "depth" else "rate")
    return Unit(1e-6, "mL", 0) if audit.measure == "volume" else Unit(1.0, "", 2)


def audit_headlines(audit: Audit, locale: Locale) -> list[Headline]:
    """Return a catch-can test's uniformities and its mean catch."""
    _, (size, symbol, decimals) = locale, _catch_unit(audit, locale)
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


def _can_figure(audit: Audit, locale: Locale) -> Figure:
    _, grid, (size, symbol, decimals) = locale, audit.grid, _catch_unit(audit, locale)
    points = np.column_stack(
        [axis.ravel() for axis in ((grid.x, grid.y) if grid.scattered else np.meshgrid(grid.x, grid.y))]
    )
    values, scale = grid.values.ravel(), plain_scale(audit.greatest, _catch_unit(audit, locale))
    gap = max(float(np.ptp(points, axis=0).max()) / max(np.sqrt(len(points)), 2), 1e-6) * 0.7
    (west, south), (east, north) = points.min(axis=0) - gap, points.max(axis=0) + gap
    corners = np.array([(west, south), (east, south), (east, north), (west, north), (west, south)])
    frame = Frame.around(corners, 640, 480)
    texts = ["–" if np.isnan(value) else locale.number(value / size, decimals, trim=True) for value in values]
    layers: dict[str, Any] = {"scale": scale}
    if audit.layout == "radial":  # a computed overlap, not cans
        side = float(min(np.diff(grid.x)[0], np.diff(grid.y)[0]))
        rows, columns = (
            np.abs(axis[:, None] - np.arange(axis[0], axis[-1] + side / 2, side)).argmin(axis=0)
            for axis in (grid.y, grid.x)
        )
        layers = water_layers(
            Map(float(grid.x[0]), float(grid.y[0]), side, grid.values[np.ix_(rows, columns)]), scale, frame
        )
    else:
        colours = [
            "#ffffff" if np.isnan(kind) else scale.colours[int(kind)] for kind in scale.classes(values)
        ]
        cans = zip(frame(points).round().tolist(), colours, texts, strict=True)
        layers["cans"] = [
            CanMarker(x, y, colour, text * (len(texts) <= _MOST_NUMBERED)) for (x, y), colour, text in cans
        ][:_MOST_DRAWN]
    x_ticks, y_ticks = frame.ticks(locale) if grid.to_scale else ([], [])
    drawing = FieldMap(
        frame.width, frame.height, svg_path([frame(corners)], close=True), x_ticks, y_ticks, **layers
    )
    step = max(len(values) // _MOST_NUMBERED, 1) if audit.layout == "radial" else 1
    unit = locale.unit("length")
    places = [
        [locale.number(v / (unit.size if grid.to_scale else 1), 1, trim=True) for v in point]
        for point in points[::step][:_MOST_DRAWN]
    ]
    headings = [f"{axis} ({unit.symbol})" if grid.to_scale else axis for axis in "xy"] + [
        f"{_('Catch')} {symbol}".strip()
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
    return Figure(
        _("What the cans caught"),
        caption,
        drawing,
        Table(
            _("What the cans caught"),
            headings,
            [(*place, text) for place, text in zip(places, texts[::step], strict=False)],
        ),
    )


def _radial_test_blocks(audit: Audit, locale: Locale) -> list[Block]:
    _, profile = locale, audit.profile
    assert profile
    headings = (
        locale.column_heading(_("Distance from the sprinkler"), "length"),
        locale.column_heading(_("Share of the greatest catch"), "share"),
    )
    relative = profile.shares / profile.shares.max()
    rows = [
        (locale.without_unit(r, "length"), locale.without_unit(share, "share"))
        for r, share in zip(profile.radii, relative, strict=True)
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
    rows = [
        (
            locale.compact(s.spacing, "length"),
            Cell(locale.amount(s.du, "share"), tone=du_tone(s.du)),
            locale.amount(s.cu, "share"),
        )
        for s in audit.by_spacing
    ]
    by_spacing: list[Block] = (
        [Table(_("The same catches at other spacings"), (_("Between laterals"), "DU", "CU"), rows)]
        if rows
        else []
    )
    sheet = Text("", [Link(_("Blank field sheet"), "field-sheet.html")])
    sections = [
        *_things_to_do(visit, comparison, locale),
        Section("figures", _("What was measured"), _measured(visit, locale, on_paper)),
        Section(
            "map", _("Where the water goes"), [_can_figure(audit, locale)] if audit.du is not None else []
        ),
        Section(
            "spacing",
            _("Uniformity by spacing"),
            _radial_test_blocks(audit, locale) if audit.profile else by_spacing,
        ),
        Section(
            "notes",
            _("How it was scored"),
            [Points([locale.tell(note) for note in visit.notes]), sheet],
        ),
    ]
    return [section for section in sections if section.blocks]
