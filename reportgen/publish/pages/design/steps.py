"""A table of steps, each with its figure and the working that gives it."""

from collections.abc import Iterable
from typing import NamedTuple

from reportgen.publish.blocks import Table
from reportgen.publish.display_units import significant_decimals
from reportgen.publish.locale import Locale


class Step(NamedTuple):
    """A figure of a design, and how it follows from those above it or where it comes from."""

    item: str
    value: str
    working: str = ""


def steps_table(caption: str, steps: Iterable[Step], locale: Locale) -> Table:
    """Return a table with a row for each step."""
    _ = locale
    return Table(caption, (_("Item"), _("Value"), _("Working")), list(steps), words=(2,))


def factor(value: float, locale: Locale) -> str:
    """Return a number that converts units, to four figures."""
    return locale.number(value, significant_decimals(value) + 1, trim=True)
