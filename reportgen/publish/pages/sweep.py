"""The table of a sweep: one scenario at other settings."""

import itertools
from collections.abc import Sequence
from dataclasses import replace

from reportgen.common.constants import MINUTE
from reportgen.common.messages import say
from reportgen.publish.blocks import Cell, Figure, Row, Table
from reportgen.publish.figures.field_map import GALLERY_SIZE, field_map
from reportgen.publish.figures.scales import Scale
from reportgen.publish.locale import Locale
from reportgen.publish.pages.measures import du_key, du_tone, measure_cell, measure_text, verdict_cell
from reportgen.publish.pages.water_maps import class_table, shared_depth_scale
from reportgen.publish.report import Report
from reportgen.publish.verdict import verdict

_MOST_HEADS = 60  # more would hide the water on a small map
_SWEPT_KEYS = {
    "sprinkler.nozzle": say("Nozzle"),
    "sprinkler.model": say("Sprinkler"),
    "sprinkler.radius": say("Throw"),
    "sprinkler.pattern": say("Pattern"),
    "sprinkler.part_circle": say("Part-circle"),
    "supply.pressure": say("Pressure"),
    "lateral.spacing": say("Sprinkler spacing"),
    "lateral.sprinklers": say("Sprinklers"),
    "lateral.riser_height": say("Riser height"),
    "mainline.valve_spacing": say("Between laterals"),
    "wind.speed": say("Wind"),
    "field.slope": say("Slope"),
}


def _case_figure(report: Report, title: str, scale: Scale, locale: Locale) -> Figure:
    """Return a small map of one case, drawn lightly since a page may hold a hundred."""
    _ = locale
    plan = report.plan
    image = report.maps.depth
    heads = [head for position in plan.positions for head in position.heads]
    caption = _(
        "DU {du} and CU {cu}. A sprinkler gives {flow} on average, and the longest set runs for {time}.",
        du=measure_text(report, "du", locale),
        cu=measure_text(report, "cu", locale),
        flow=locale.amount(sum(head.flow for head in heads) / len(heads), "flow"),
        time=locale.amount(max(plan.run_minutes) * MINUTE, "duration"),
    )
    standing = verdict(report, locale)
    if standing.state != "met":
        caption += f" {standing.brief}."
    placements = report.placements if len(heads) <= _MOST_HEADS else []
    drawing = field_map(report.system, placements, locale, (image, scale), size=GALLERY_SIZE, as_picture=True)
    return Figure(title, caption, drawing, class_table(title, image, scale, locale))


def _one_key(key: str, values: Sequence[str], cases: Sequence[Report], locale: Locale) -> Table:
    _ = locale
    names = ("du", "cu", "moves", "labour", "water")
    rows: list[Row] = [
        (
            Cell(value, case=number if case.result.maps else None),
            verdict_cell(case, locale),
            *(measure_cell(case, name, locale) for name in names),
        )
        for number, (value, case) in enumerate(zip(values, cases, strict=True))
    ]
    headings = (key, _("Meets the limits"), "DU", "CU", _("Moves"), _("Work"), _("Water"))
    return Table(_("If one thing is changed"), headings, rows)


def _two_keys(
    keys: Sequence[str], values: Sequence[Sequence[str]], cases: Sequence[Report], locale: Locale
) -> Table:
    cells = []
    for number, case in enumerate(cases):
        text = locale.amount(case.metrics.du, "share")
        if not case.feasible:
            text += " *"
        cells.append(Cell(text, tone=du_tone(case.metrics.du), case=number if case.result.maps else None))
    down, across = values
    rows: list[Row] = []
    for index, value in enumerate(down):
        first = index * len(across)
        rows.append((value, *cells[first : first + len(across)]))
    headings = (f"{keys[0]} ↓, {keys[1]} →", *across)
    return Table(locale("DU in each case; * misses a limit"), headings, rows, key=du_key(locale))


def sweep_table(report: Report, locale: Locale) -> Table:
    """Return the main figures at each setting of one swept key, or the DU at each pair of two, with maps."""
    sweep = report.source.sweep
    assert sweep
    keys = [locale.tell(_SWEPT_KEYS[key]) if key in _SWEPT_KEYS else key for key in sweep.keys]
    cases = [replace(report, result=result) for result in report.swept]
    if len(keys) == 1:
        table = _one_key(keys[0], sweep.values[0], cases, locale)
    else:
        table = _two_keys(keys, sweep.values, cases, locale)
    scale = shared_depth_scale([report, *cases], locale)
    figures = {}
    for number, (case, values) in enumerate(zip(cases, itertools.product(*sweep.values), strict=True)):
        if case.result.maps:
            title = ", ".join(f"{key} {value}" for key, value in zip(keys, values, strict=True))
            figures[number] = _case_figure(case, title, scale, locale)
    present = _case_figure(report, locale("As planned"), scale, locale) if report.result.maps else None
    return replace(table, present=present, cases=figures)
