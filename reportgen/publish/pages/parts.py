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

PART_NAMES = {
    "mainline": say("Mainline pipe"),
    "lateral": say("Lateral pipe"),
    "hose": say("Hose"),
    "valve": say("Valve"),
    "hydrant": say("Hydrant"),
    "riser": say("Riser"),
    "sprinkler": say("Sprinkler"),
    "nozzle": say("Nozzle"),
    "suction": say("Suction pipe"),
    "foot_valve": say("Foot valve with strainer"),
    "strainer": say("Strainer"),
    "valve_opener": say("Valve opener"),
    "elbow": say("Elbow"),
    "tee": say("Tee"),
    "reducer": say("Reducer"),
    "end_plug": say("End plug"),
    "drain": say("Drain"),
    "wheel": say("Wheel"),
    "mover": say("Mover"),
    "pod": say("Pod"),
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
    if item.fits:
        return " → ".join(pipe_name(pipe, locale) for pipe in item.fits)
    sizes = {
        "riser": locale.compact(item.size, "length"),
        "nozzle": nozzle_name(item.size, locale),
        "sprinkler": report.system.sprinkler.model or "",
    }
    return sizes.get(item.kind, "")


def parts_table(report: Report, locale: Locale) -> Table:
    """Return the table of parts, with costs if any part has a price."""
    _ = locale
    headings = [_("Part"), _("Size"), _("Count")]
    rows = [
        [locale.tell(PART_NAMES[item.kind]), _size(item, report, locale), locale.number(item.count)]
        for item in report.parts
    ]
    prices = [item.price(report.source.prices) for item in report.parts]

    def money(amount: float) -> str:
        return money_text(report, amount, locale, to_the_cent=True)

    if any(price is not None for price in prices):
        headings += [_("Each"), _("Cost")]
        total = 0.0
        for row, item, price in zip(rows, report.parts, prices, strict=True):
            if price is None:
                row += ["–", "–"]
            else:
                row += [money(price), money(price * item.count)]
                total += price * item.count
        label = _("Total of those priced") if None in prices else _("Total")
        rows.append([label, "", "", "", money(total)])
    return Table(_("What it is built from"), headings, rows, words=(1,))


def parts_note(report: Report, locale: Locale) -> Text:
    """Return what the table of parts leaves out, with a link to its CSV."""
    _ = locale
    note = _(
        "Pipe is counted in whole lengths. The pump, air and relief valves, filters and thrust blocks are "
        "not listed, nor are drains for dips in the mainline."
    )
    return Text(note, [Link(_("Parts (CSV)"), f"{report.folder}/parts.csv")])


def parts_blocks(report: Report, locale: Locale) -> list[Block]:
    """Return the table of parts, and what it leaves out."""
    return [parts_table(report, locale), parts_note(report, locale)]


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
