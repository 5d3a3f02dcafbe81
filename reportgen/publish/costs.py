"""A cost in words, which always have its unit."""

from reportgen.design.costs import Costing
from reportgen.publish.display_units import significant_decimals
from reportgen.publish.locale import Locale


def with_currency(number: str, currency: str) -> str:
    """Return a written number with a currency's sign before it, or its name after it."""
    if len(currency) <= 1:
        return f"{currency}{number}"
    return f"{number} {currency}"


def cost_text(
    cost: float, costing: Costing, locale: Locale, *, relative: bool, to_check: bool = False
) -> str:
    """Return a cost such as "$10,300", or "574 hours of labour" if it is `relative`.

    It has three figures, but one that the reader is `to_check` keeps its whole units, or its parts of a cent.
    """
    _ = locale
    if relative:
        cost /= costing.hour
    number = locale.money(cost)
    if to_check and cost >= 100:
        number = locale.number(cost)
    elif to_check and cost < 1 and round(cost, 2) != round(cost, 6):
        number = locale.number(cost, significant_decimals(cost), trim=True)
    if relative:
        return _("{count} hours of labour", count=number)
    if not costing.given.currency:
        return _("{cost} in your currency", cost=number)
    return with_currency(number, costing.given.currency)
