"""A scenario's published figures beside the computed ones."""

from collections.abc import Sequence

from reportgen.publish.blocks import Block, Row, Table, Text
from reportgen.publish.locale import Locale
from reportgen.publish.pages.measures import MEASURES, measure_label, measure_text
from reportgen.publish.report import Report


def published_table(caption: str, rows: Sequence[Row], locale: Locale) -> Table:
    """Return a table whose rows hold a figure's name, its published and computed values, and a note."""
    _ = locale
    return Table(
        caption, (_("Figure"), _("Published"), _("Computed"), _("Why they differ")), rows, words=(3,)
    )


def _as_published(name: str, value: float, locale: Locale) -> str:
    """Return a publication's figure, given in SI, with none of its digits rounded away."""
    kind = MEASURES[name].kind
    return locale.compact(value, kind, 1) if kind else locale.number(value, 2, trim=True)


def _rows(report: Report, locale: Locale) -> list[Row]:
    figures = report.source.published.figures if report.source.published else []
    return [
        (
            measure_label(figure.metric, locale),
            _as_published(figure.metric, figure.value, locale),
            measure_text(report, figure.metric, locale),
            figure.note,
        )
        for figure in figures
    ]


def published_blocks(report: Report, locale: Locale) -> list[Block]:
    """Return the source and the figures of a scenario that has a [published] table."""
    _ = locale
    source = report.source.published
    assert source
    blocks: list[Block] = [Text(_("Source: {source}.", source=source.source.rstrip(".")))]
    if source.rebuilt:
        blocks.append(Text(_("Rebuilt from prose: {what}", what=source.rebuilt)))
    if rows := _rows(report, locale):
        blocks.append(published_table(_("Published against computed"), rows, locale))
    return blocks


def compared_published_blocks(reports: Sequence[Report], locale: Locale) -> list[Block]:
    """Return a numbered table for each of the compared scenarios that has published figures."""
    _ = locale
    blocks: list[Block] = []
    for number, report in enumerate(reports, 1):
        source = report.source.published
        rows = _rows(report, locale)
        if not source or not rows:
            continue
        blocks.append(published_table(f"{number}. {report.source.title}", rows, locale))
        if source.rebuilt:
            blocks.append(Text(_("Rebuilt from prose: {what}", what=source.rebuilt)))
    return blocks
