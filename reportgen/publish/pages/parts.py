"""The parts list, for the page and as CSV."""

from fractions import Fraction

from reportgen.analysis.parts import Item
from reportgen.common.constants import INCH
from reportgen.common.messages import say
from reportgen.model.pipes import Pipe
from reportgen.publish.blocks import Block, Link, Table, Text
from reportgen.publish.exports.csv_files import csv_bytes
from reportgen.publish.locale import Locale
from reportgen.publish.pages.measures import money_text
from reportgen.publish.report import Report

_NAMES = {
    "mainline": say("Mainline pipe"),
    "lateral": say("Lateral pipe"),
    "hose": say("Hose"),
    "valve": say("Valve"),
    "hydrant": say("Hydrant"),
    "riser": say("Riser"),
    "sprinkler": say("Sprinkler"),
    "nozzle": say("Nozzle"),
}


def pipe_name(pipe: Pipe, locale: Locale) -> str:
    """Return a pipe's trade name, or else its bore."""
    return pipe.size.name if pipe.size else locale.compact(pipe.diameter, "bore")


def nozzle_name(bore: float, locale: Locale) -> str:
    """Return a bore (m) as it is stamped on a nozzle: a fraction of an inch in US units, if it is one."""
    steps = bore / INCH * 128
    if locale.units == "us" and abs(steps - round(steps)) < 0.05:
        return f"{Fraction(round(steps), 128)} in"
    return locale.compact(bore, "nozzle", 1 if locale.units == "metric" else 0)


def _size(item: Item, report: Report, locale: Locale) -> str:
    if item.pipe:
        return f"{pipe_name(item.pipe, locale)} × {locale.compact(item.size, 'length')}"
    sizes = {
        "riser": locale.compact(item.size, "length"),
        "nozzle": nozzle_name(item.size, locale),
        "sprinkler": report.system.sprinkler.model or "",
    }
    return sizes.get(item.kind, "")


def parts_blocks(report: Report, locale: Locale) -> list[Block]:
    """Return the table of parts, with costs if any part has a price."""
    _, prices = locale, [item.price(report.source.prices) for item in report.parts]
    width = 5 if any(price is not None for price in prices) else 3
    rows = []
    for item, price in zip(report.parts, prices, strict=True):
        costs = (
            "–" if price is None else money_text(report, price * count, locale, to_the_cent=True)
            for count in (1, item.count)
        )
        rows.append(
            (locale.tell(_NAMES[item.kind]), _size(item, report, locale), locale.number(item.count), *costs)[
                :width
            ]
        )
    if width > 3:
        total = sum(item.count * (price or 0) for item, price in zip(report.parts, prices, strict=True))
        label = _("Total of those priced") if None in prices else _("Total")
        rows.append((label, "", "", "", money_text(report, total, locale, to_the_cent=True)))
    headings = (_("Part"), _("Size"), _("Count"), _("Each"), _("Cost"))[:width]
    note = _("Pipe is counted in whole lengths. The pump, elbows, reducers and end plugs are not listed.")
    return [
        Table(_("What it is built from"), headings, rows, words=(1,)),
        Text(note, [Link(_("Parts (CSV)"), f"{report.folder}/parts.csv")]),
    ]


def parts_csv(report: Report, locale: Locale) -> bytes:
    """Return a row for each kind and size of part. Prices that are not known are left empty."""
    rows = []
    for item in report.parts:
        price = item.price(report.source.prices)
        length = round(item.count * item.size / locale.unit("length").size, 2) if item.pipe else ""
        costs = ("", "") if price is None else (round(price, 2), round(price * item.count, 2))
        rows.append((item.kind, _size(item, report, locale), item.count, length, *costs))
    return csv_bytes(
        ["part", "size", "count", locale.column_heading("length", "length"), "each", "cost"], rows
    )
