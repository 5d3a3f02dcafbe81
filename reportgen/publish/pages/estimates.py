"""Saying, beside a DU, that it rests on an estimated pattern, and how far out that may be."""

import math
from collections.abc import Sequence

from reportgen.analysis.validation.cans import estimate_errors
from reportgen.publish.blocks import Link, Text
from reportgen.publish.locale import Locale
from reportgen.publish.report import Report


def is_estimated(report: Report) -> bool:
    """Return whether the report has a DU, and that rests on a pattern that nobody measured."""
    return bool(report.plan.positions) and report.system.sprinkler.pattern != "measured"


def du_range_text(du_range: tuple[float, float], locale: Locale) -> str:
    """Return a range of DU in whole points, rounded outwards so that it holds the figure beside it."""
    _ = locale
    low = math.floor(round(100 * du_range[0], 1))
    high = math.ceil(round(100 * du_range[1], 1))
    if low == high:
        return f"{high} %"
    return _("{low} to {high}", low=low, high=f"{high} %")


def estimate_caveat(report: Report, locale: Locale) -> str:
    """Return a few words to stand right beside such a DU."""
    _ = locale
    assert report.result.du_range
    du_range = du_range_text(report.result.du_range, locale)
    return _("an estimate: {range}, depending on the shape of the spray", range=du_range)


def general_caveat(locale: Locale) -> str:
    """Return the same for a DU that has no range of its own, such as the calculator's."""
    _ = locale
    return _("an estimate, up to {points} points high in tests", points=round(100 * max(estimate_errors())))


def estimate_note(reports: Sequence[Report], locale: Locale) -> list[Text]:
    """Return a paragraph on the estimate if any of these reports rests on one, or else nothing."""
    _ = locale
    if not any(map(is_estimated, reports)):
        return []
    low, high = (locale.number(100 * error) for error in (min(estimate_errors()), max(estimate_errors())))
    text = _(
        "DU here rests on an estimated sprinkler pattern. Against one published can test, in some wind, "
        "such an estimate was {low} to {high} points too high. A catch-can test of your own gives a "
        "truer figure.",
        low=low,
        high=high,
    )
    return [Text(text, [Link(_("How well the models match measurements"), "validation.html")])]
