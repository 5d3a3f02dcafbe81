"""The depth maps of compared plans, and the differences between them."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import islice

import numpy as np

from reportgen.analysis.comparison.basis import Basis, cycle_basis, uses_offset
from reportgen.analysis.comparison.differences import MOST_OF_THE_FIELD, Difference, depth_maps, difference
from reportgen.analysis.studies.maps import Map
from reportgen.publish.blocks import Block, Figure, Gallery, Table, Text
from reportgen.publish.comparison import FieldPlans
from reportgen.publish.figures.field_map import field_map
from reportgen.publish.figures.heatmaps import differences_heatmap, field_overlay
from reportgen.publish.figures.scales import difference_scale
from reportgen.publish.locale import Locale
from reportgen.publish.pages.comparison_tables import basis_name, quoted_title
from reportgen.publish.pages.water_maps import depth_figure, shared_depth_scale
from reportgen.publish.report import Report

_MOST_MAPS = 24
_MOST_FIELDS = 4


def depth_gallery(reports: Sequence[Report], locale: Locale) -> list[Block]:
    """Return the plans' depth maps on one colour scale."""
    _ = locale
    drawn = [(number, report) for number, report in enumerate(reports, 1) if report.result.maps]
    if not drawn:
        return []
    shown = drawn[:_MOST_MAPS]
    scale = shared_depth_scale([report for _number, report in shown], locale)
    figures = []
    for number, report in shown:
        alike = [
            other for _number, other in shown if other.system.field.outline == report.system.field.outline
        ]
        extent = np.vstack([placement.ends for other in alike for placement in other.placements])
        figure = depth_figure(report, locale, scale=scale, extent=extent)
        figures.append(replace(figure, title=f"{number}. {figure.title}"))
    note = _(
        "All of these maps share one colour scale, on which orange is under {depth}.",
        depth=locale.compact((scale.mark or 0) * scale.size, "depth"),
    )
    blocks: list[Block] = [Text(note), Gallery(figures)]
    if len(drawn) > len(shown):
        blocks.append(
            Text(_("Only the first {count} are drawn; the table links to the rest.", count=_MOST_MAPS))
        )
    return blocks


def _difference_caption(plans: FieldPlans, numbers: Sequence[int], size: Difference, locale: Locale) -> str:
    """Return what the map of the second of these plans less the first shows."""
    _ = locale
    first, second = numbers[:2]
    facts = {
        "one": second,
        "other": first,
        "reach": locale.amount(size.reach, "depth"),
        "share": locale.compact(MOST_OF_THE_FIELD, "share"),
    }
    sentences = [
        _(
            "The map starts with plan {one} less plan {other}, which differ by no more than {reach} on "
            "{share} of the field.",
            **facts,
        )
    ]
    if size.negligible:
        sentences.append(_("That is next to no difference."))
    sentences.append(
        _(
            "Blue is more water and orange is less. The scale is fitted to the difference, and its darkest "
            "shades take in all beyond them."
        )
    )
    if any(uses_offset(plans.reports[number].result) for number in numbers):
        sentences.append(_("Offset cycles are not drawn."))
    return " ".join(sentences)


def _difference_figure(plans: FieldPlans, depths: dict[int, Map], basis: Basis, locale: Locale) -> Figure:
    """Return the second of these numbered maps less the first. With scripts, the reader picks any two."""
    _ = locale
    numbers = list(depths)
    images = list(depths.values())
    sizes = [[difference(image, other) for other in images[: row + 1]] for row, image in enumerate(images)]
    shown = sizes[1][0]
    scale = difference_scale(shown.reach, shown.finest, locale.unit("depth"))
    image = replace(images[0], values=images[1].values - images[0].values)

    rows = []
    for number in numbers[1:]:
        values = depths[number].values - images[0].values
        least = locale.amount(float(np.nanmin(values)), "depth")
        greatest = locale.amount(float(np.nanmax(values)), "depth")
        rows.append((_("Plan {one} less plan {other}", one=number, other=numbers[0]), least, greatest))

    first = plans.reports[numbers[0]]
    title = _(
        "One plan less another on the field of {name}, for {basis}",
        name=quoted_title(first),
        basis=basis_name(basis, locale),
    )
    names = [f"{number}. {plans.reports[number].source.title}" for number in numbers]
    return Figure(
        title,
        _difference_caption(plans, numbers, shown, locale),
        field_map(first.system, [], locale, (image, scale)),
        Table(title, (_("Plans"), _("Least"), _("Greatest")), rows),
        plot=differences_heatmap(images, names, sizes, locale) | field_overlay(first.system, [], locale),
    )


def difference_figures(fields: Sequence[FieldPlans], locale: Locale) -> list[Block]:
    """Return a map of the differences in depth for each field on which several plans can be drawn."""
    figures: list[Block] = []
    for plans in fields:
        # A season has no map, so the maps are always those of cycles.
        basis = cycle_basis([report.result for report in plans.reports.values()])
        depths = depth_maps({number: report.result for number, report in plans.reports.items()}, basis)
        depths = dict(islice(depths.items(), _MOST_MAPS))
        if len(depths) > 1 and len(figures) < _MOST_FIELDS:
            figures.append(_difference_figure(plans, depths, basis, locale))
    return figures
