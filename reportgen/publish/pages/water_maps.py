"""A scenario's maps, each with its finding and its numbers."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from reportgen.analysis.studies.maps import Map
from reportgen.common.arrays import Floats, Point
from reportgen.common.constants import MINUTE
from reportgen.model.terrain import Survey
from reportgen.publish.blocks import Figure, Link, Table
from reportgen.publish.figures.field_map import FULL_SIZE, GALLERY_SIZE, field_map
from reportgen.publish.figures.heatmaps import field_overlay, heatmap
from reportgen.publish.figures.scales import Scale, depth_scale, plain_scale, rate_scale
from reportgen.publish.locale import Locale
from reportgen.publish.pages.measures import RULE_NAMES, measure_text
from reportgen.publish.report import Report


def shared_depth_scale(reports: Sequence[Report], locale: Locale) -> Scale:
    """Return one colour scale for several plans' depths, with the greatest required depth marked."""
    unit = locale.unit("depth")
    required = max(report.system.limits.min_depth for report in reports)
    return depth_scale(
        required, max(report.metrics.max_depth for report in reports), unit, locale("required")
    )


def class_table(caption: str, image: Map, scale: Scale, locale: Locale) -> Table:
    """Return the share of the field that falls in each class of a map's scale."""
    _ = locale
    classes = scale.classes(image.values)
    in_field = classes[~np.isnan(classes)].astype(int)
    shares = np.bincount(in_field, minlength=len(scale.colours)) / max(len(in_field), 1)
    levels = [locale.number(level, 1 if abs(level) >= 10 else 2, trim=True) for level in scale.levels]
    rows = [
        (_("{low} to {high}", low=levels[i], high=levels[i + 1]), locale.amount(share, "share"))
        for i, share in enumerate(shares)
    ]
    return Table(caption, (scale.unit, _("Share of the field")), rows)


def _crosses(report: Report, *limits: str) -> list[Point]:
    return [problem.where for problem in report.problems if problem.where and problem.limit in limits]


def _download(report: Report, locale: Locale) -> Link:
    return Link(locale("Every cell (CSV)"), f"{report.folder}/map.csv")


def depth_figure(
    report: Report, locale: Locale, *, scale: Scale | None = None, extent: Floats | None = None
) -> Figure:
    """Return the map of one cycle's depth. Given a scale, it is one of a gallery: small and static."""
    _ = locale
    metrics = report.metrics
    image = report.maps.depth
    alone = scale is None
    crosses = _crosses(report, "depth", "dry")
    scale = scale or shared_depth_scale([report], locale)
    caption = _(
        "Each cycle gives from {least} to {greatest}, and {covered} of the field gets the {required} "
        "required.",
        least=locale.amount(metrics.min_depth, "depth"),
        greatest=locale.amount(metrics.max_depth, "depth"),
        covered=measure_text(report, "covered", locale),
        required=locale.compact(report.system.limits.min_depth, "depth"),
    )
    if alone:
        caption += " " + _(
            "Lines are the positions of the lateral, dots its sprinklers and squares its inlet."
        )
    if alone and report.system.hose:
        caption += " " + _("Dashes are the hose, from a hydrant marked H.")
    if alone and isinstance(report.system.field.terrain, Survey):
        caption += " " + _("Brown lines are contours.")
    if crosses:
        caption += " " + _("A cross marks each point that the verdict names.")
    title = report.source.title
    size = GALLERY_SIZE
    plot = None
    if alone:
        title = _("Depth in one cycle")
        size = FULL_SIZE
        plot = heatmap([image], scale, locale, crosses) | field_overlay(
            report.system, report.placements, locale
        )
    drawing = field_map(
        report.system, report.placements, locale, (image, scale), crosses=crosses, size=size, extent=extent
    )
    return Figure(
        title, caption, drawing, class_table(title, image, scale, locale), _download(report, locale), plot
    )


def rate_figure(report: Report, locale: Locale) -> Figure:
    """Return the map of the peak application rate under the scenario's rate rule."""
    _ = locale
    limits = report.system.limits
    image = report.maps.peak_rate
    assert image
    unit = locale.unit("rate")
    scale = rate_scale(limits.max_rate, report.metrics.peak_rate, unit, _("limit"))
    crosses = _crosses(report, "rate")
    peak = locale.amount(report.metrics.peak_rate, "rate")
    if "rate" in report.plan.broken_limits:
        peak = locale.against(report.metrics.peak_rate, limits.max_rate, "rate")
    caption = _(
        "The fastest watering {rule} is {peak}, against a limit of {limit}. "
        "Water that comes faster than the soil takes it runs off.",
        rule=RULE_NAMES[limits.rate_rule],
        peak=peak,
        limit=locale.compact(limits.max_rate, "rate", 1),
    )
    return Figure(
        title=_("Peak rate"),
        caption=caption,
        drawing=field_map(report.system, report.placements, locale, (image, scale), crosses=crosses),
        table=class_table(_("Peak rate"), image, scale, locale),
        download=_download(report, locale),
        plot=heatmap([image], scale, locale, crosses),
    )


def _cycle(report: Report, locale: Locale) -> list[dict[str, Any]]:
    """Return the sets in the order of their first watering, for the script that plays the cycle."""
    _ = locale
    plan = report.plan
    assert plan.timetable
    order = list(dict.fromkeys(run.set for run in plan.timetable.cycles[0].runs))
    steps = []
    for number, index in enumerate(order, 1):
        running = {
            at: position.placement.label
            for at, position in enumerate(plan.positions)
            if position.set == index
        }
        text = _(
            "Set {number} of {count}: position {label}, for {time}",
            number=number,
            count=len(order),
            label=", ".join(running.values()),
            time=locale.amount(plan.run_minutes[index] * MINUTE, "duration"),
        )
        steps.append({"positions": list(running), "minutes": plan.run_minutes[index], "text": text})
    return steps


def position_figure(report: Report, locale: Locale) -> Figure:
    """Return the map of each position's rate alone, with a table of run times, flows and pressures."""
    _ = locale
    images = report.maps.positions
    plan = report.plan
    unit = locale.unit("rate")
    scale = plain_scale(report.result.running_rate, unit)
    first = images[0]
    scale = replace(scale, floor=scale.levels[1] / 100)
    dry_around = Map(
        first.x - first.step, first.y - first.step, first.step, np.pad(np.nan_to_num(first.values), 1)
    )
    rows = [
        (
            position.placement.label,
            locale.amount(minutes * MINUTE, "duration"),
            locale.without_unit(position.flow, "flow"),
            locale.without_unit(min(head.pressure for head in position.heads), "pressure"),
            locale.without_unit(max(head.pressure for head in position.heads), "pressure"),
        )
        for position, minutes in zip(plan.positions, plan.position_minutes, strict=True)
    ]
    headings = (
        _("Position"),
        _("Run time"),
        locale.column_heading(_("Flow"), "flow"),
        locale.column_heading(_("Least pressure"), "pressure"),
        locale.column_heading(_("Greatest pressure"), "pressure"),
    )
    return Figure(
        title=_("Each position alone"),
        caption=_(
            "While it runs, one position gives up to {rate}. Its water thins out to the sides, where its "
            "neighbours make it up.",
            rate=locale.amount(report.result.running_rate, "rate"),
        ),
        drawing=field_map(report.system, report.placements[:1], locale, (dry_around, scale)),
        table=Table(_("Each position alone"), headings, rows),
        download=Link(_("Every sprinkler (CSV)"), f"{report.folder}/sprinklers.csv"),
        plot=heatmap(images, scale, locale) | {"cycle": _cycle(report, locale)},
    )
