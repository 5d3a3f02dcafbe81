"""What to change in a system, and what each change is worth in a year."""

from collections.abc import Iterator

from reportgen.analysis.comparison.savings import ELECTRICITY, LONGEST_PAYBACK, Saving, best_first
from reportgen.common.messages import say
from reportgen.publish.blocks import Block, Cell, Points, Row, Table, Text
from reportgen.publish.comparison import Changes
from reportgen.publish.costs import with_currency
from reportgen.publish.display_units import deserved_decimals, significant_decimals
from reportgen.publish.locale import Locale
from reportgen.publish.pages.comparison_tables import plan_link, quoted_title
from reportgen.publish.pages.estimates import estimate_caveat, is_estimated
from reportgen.publish.report import Report
from reportgen.publish.verdict import verdict

_MOST_TO_DO = 3
_CENTS_BELOW = 10
_NO_FIGURE = "–"
_PRICED = {"labour": say("work"), "water": say("water"), "energy": say("energy")}
_FUELS = {
    "diesel": say("{amount} of diesel"),
    "petrol": say("{amount} of petrol"),
    "propane": say("{amount} of propane"),
}


def _money(amount: float, changes: Changes, locale: Locale) -> str:
    """Return a year's sum with its currency, to three figures, and with cents only if it is very small."""
    size = abs(amount)
    decimals = min(significant_decimals(size), 0)
    if 0 < size < _CENTS_BELOW:
        decimals = 2
    text = with_currency(locale.number(size, decimals), changes.currency)
    if amount < 0:
        return f"−{text}"
    return text


def _cost(saving: Saving, changes: Changes, locale: Locale) -> str:
    """Return the cost of a change as it was given."""
    if saving.cost is None:
        return _NO_FIGURE
    decimals = 2 if saving.cost % 1 else 0
    return with_currency(locale.number(saving.cost, decimals), changes.currency)


def _water(volume: float, changes: Changes, locale: Locale) -> str:
    """Return a volume (m³) in the unit that suits the baseline's year, so that all can be compared."""
    size, symbol, decimals = locale.unit("volume", changes.year.pumped)
    number = volume / size
    return f"{locale.number(number, deserved_decimals('volume', number, decimals))} {symbol}"


def _energy(source: str, amount: float, locale: Locale) -> str:
    if source == ELECTRICITY:
        return locale.amount(amount, "energy")
    return locale(_FUELS[source].text, amount=locale.amount(amount, "fuel"))


def _years(years: float, locale: Locale) -> str:
    _ = locale
    if round(years, 1) <= 1:  # the saving comes only while the water runs, so months would mislead
        return _("a year or less")
    return _("{count} years", count=locale.number(years, 1 if years < LONGEST_PAYBACK else 0))


def _finding(changes: Changes, locale: Locale) -> str:
    """Return a paragraph on the system as it is."""
    _ = locale
    baseline = changes.baseline
    year = changes.year
    ((source, bought),) = year.bought.items()
    sentences = [
        _(
            "In a year, {name} takes {water} of water, {energy} and {labour} of work.",
            name=quoted_title(baseline),
            water=_water(year.pumped, changes, locale),
            energy=_energy(source, bought, locale),
            labour=locale.amount(year.labour, "hours"),
        )
    ]
    if year.costs:
        sentences.append(_("That costs {money}.", money=_money(sum(year.costs.values()), changes, locale)))

    du = locale.amount(baseline.metrics.du, "share")
    evenness = _("Its driest quarter gets {du} of the mean depth", du=du)
    if is_estimated(baseline):
        evenness += f" ({estimate_caveat(baseline, locale)})"
    sentences.append(f"{evenness}.")
    if year.yield_loss is not None and round(year.yield_loss, 2):
        share = locale.amount(year.yield_loss, "share", -1)
        sentences.append(_("Lack of water costs an estimated {share} of the yield.", share=share))
    sentences.append(f"{verdict(baseline, locale).brief}.")
    return " ".join(sentences)


def _amounts(saving: Saving, sign: int, changes: Changes, locale: Locale) -> list[str]:
    """Return the water, energy and work that are saved, or for a `sign` of −1, those that are added."""
    _ = locale
    amounts = []
    if sign * saving.water > 0:
        amounts.append(_("{amount} of water", amount=_water(abs(saving.water), changes, locale)))
    for source, saved in saving.energy.items():
        if sign * saved > 0:
            amounts.append(_energy(source, abs(saved), locale))
    if sign * saving.labour > 0:
        amounts.append(_("{amount} of work", amount=locale.amount(abs(saving.labour), "hours")))
    return amounts


def _worth(report: Report, saving: Saving, changes: Changes, locale: Locale) -> Iterator[str]:
    """Yield sentences on what one change is worth."""
    _ = locale
    name = quoted_title(report)
    if saving.money is not None and saving.money > 0:
        yield _("{name} saves {money} a year.", name=name, money=_money(saving.money, changes, locale))
    elif saving.money:
        money = _money(-saving.money, changes, locale)
        yield _("{name} costs {money} more a year to run.", name=name, money=money)
    else:
        yield f"{name}."

    if saving.cost == 0:
        yield _("The change costs nothing.")
    elif saving.payback is not None:
        cost = _cost(saving, changes, locale)
        yield _("It costs {cost}, and pays back in {time}.", cost=cost, time=_years(saving.payback, locale))
    elif saving.cost is not None:
        yield _("The change costs {cost}.", cost=_cost(saving, changes, locale))

    if saved := _amounts(saving, 1, changes, locale):
        yield _("Saved each year: {amounts}.", amounts=locale.listed(saved))
    if added := _amounts(saving, -1, changes, locale):
        yield _("Added each year: {amounts}.", amounts=locale.listed(added))
    if saving.relieves_crop:
        yield _("The crop goes less short of water.")
        yield from _yield_change(saving, locale)
    standing = verdict(report, locale)
    if standing.state != "met":
        yield f"{standing.brief}."


def _yield_change(saving: Saving, locale: Locale) -> Iterator[str]:
    _ = locale
    if saving.before.yield_loss is not None and saving.after.yield_loss is not None:
        yield _(
            "The estimated yield lost goes from {before} to {after}.",
            before=locale.amount(saving.before.yield_loss, "share"),
            after=locale.amount(saving.after.yield_loss, "share"),
        )


def _objection(report: Report, saving: Saving | None, changes: Changes, locale: Locale) -> str:
    """Return why a change is not advised."""
    _ = locale
    if not saving:
        reasons = [_("It does not water the field, so it has no figures.")]
    elif saving.starves_crop:
        reasons = [_("It leaves the crop shorter of water, so what it saves is no gain.")]
        reasons += _yield_change(saving, locale)
    elif saving.misses_more:
        reasons = [f"{verdict(report, locale).brief}."]
    elif saving.payback and saving.payback > LONGEST_PAYBACK:
        reasons = [_("At these prices it takes {time} to pay back.", time=_years(saving.payback, locale))]
    elif saving.money and saving.money < 0:
        reasons = [_("It costs {money} more a year to run.", money=_money(-saving.money, changes, locale))]
    else:
        reasons = [_("It saves next to nothing.")]
    return " ".join([_("Not advised: {name}.", name=quoted_title(report)), *reasons])


def _advice(changes: Changes, locale: Locale) -> list[Block]:
    """Return the few changes that are most worth making, and then those that are not advised."""
    _ = locale
    advised = best_first(changes.savings)
    to_do = [
        " ".join(_worth(changes.reports[number], changes.savings[number], changes, locale))
        for number in advised[:_MOST_TO_DO]
    ]
    if not to_do:
        blocks: list[Block] = [Text(_("None of these changes is worth making for what it saves."))]
    elif len(to_do) == 1:
        blocks = [Text(_("What to do:")), Points(to_do)]
    else:
        lead = _("What to do, best first. Each is set against the system as it is, so they do not add up.")
        blocks = [Text(lead), Points(to_do)]

    for number, report in changes.reports.items():
        if number not in advised:
            blocks.append(Text(_objection(report, changes.savings.get(number), changes, locale)))
    return blocks


def _payback_cell(saving: Saving, locale: Locale) -> Cell:
    _ = locale
    if saving.starves_crop:
        return Cell(_("the crop goes short"), tone="poor")
    if saving.payback is not None:
        return Cell(_years(saving.payback, locale))
    if saving.cost and saving.money is not None:
        return Cell(_("never"))
    return Cell(_NO_FIGURE)


def _has_yields(changes: Changes) -> bool:
    return any(saving.after.yield_loss is not None for saving in changes.savings.values())


def _savings_table(changes: Changes, locale: Locale) -> Table:
    _ = locale
    headings = [
        _("Plan"),
        _("Water"),
        _("Energy"),
        _("Work"),
        _("Money"),
        _("Cost of the change"),
        _("Payback"),
    ]
    has_yields = _has_yields(changes)
    if has_yields:
        headings.append(_("Yield lost (estimate)"))

    rows: list[Row] = []
    for number, saving in changes.savings.items():
        money = _NO_FIGURE
        if saving.money is not None:
            money = _money(saving.money, changes, locale)
        row: list[Cell | str] = [
            plan_link(changes.reports[number], number),
            _water(saving.water, changes, locale),
            "; ".join(_energy(source, saved, locale) for source, saved in saving.energy.items()),
            locale.amount(saving.labour, "hours"),
            money,
            _cost(saving, changes, locale),
            _payback_cell(saving, locale),
        ]
        if saving.after.yield_loss is not None:
            row.append(locale.amount(saving.after.yield_loss, "share"))
        elif has_yields:
            row.append(_NO_FIGURE)
        rows.append(row)
    return Table(_("Saved in a year, against {name}", name=quoted_title(changes.baseline)), headings, rows)


def _year_notes(changes: Changes, locale: Locale) -> Iterator[str]:
    """Yield sentences on what a year is."""
    _ = locale
    savings = changes.savings
    by_cycles = [changes.reports[number] for number, saving in savings.items() if not saving.from_seasons]
    if len(by_cycles) < len(savings):
        yield _(
            "A year is the season, as each plan's timetables water it. Those go by whole sets, so a few "
            "moves either way may be chance."
        )
    if not by_cycles:
        return
    if len(by_cycles) < len(savings):
        names = locale.listed([quoted_title(report) for report in by_cycles])
        yield _("There is no such season for {names}.", names=names)
    yield _(
        "With no season in common, a year is {count} cycles of the system as it is, and as many of the "
        "changed one as do the same job.",
        count=float(changes.cycles),
    )
    if not changes.baseline.source.prices.cycles_a_year:
        yield _("That number of cycles is an assumption.")


def _money_notes(changes: Changes, locale: Locale) -> Iterator[str]:
    """Yield sentences on what the money and the energy count."""
    _ = locale
    savings = changes.savings.values()
    prices = changes.baseline.source.prices
    if not prices.fuel:
        share = locale.compact(prices.pump_efficiency, "share")
        yield _("Energy is at the meter, for a pump and motor that are now {share} efficient.", share=share)
    if any(source != ELECTRICITY for saving in savings for source in saving.energy):
        yield _("Fuel is for a pumping plant that meets the Nebraska criteria; most burn more.")

    if not any(saving.priced for saving in savings):
        yield _("No prices were given, so there is no money or payback.")
        return
    yield _(
        "Money is at the prices given for each plan. It leaves out interest, upkeep and the crop's value."
    )
    unpriced = [name for name in _PRICED if any(name not in saving.priced for saving in savings)]
    if unpriced:
        names = locale.listed([locale.tell(_PRICED[name]) for name in unpriced])
        yield _("It also leaves out what has no price: {names}.", names=names)


def savings_blocks(changes: Changes, locale: Locale) -> list[Block]:
    """Return the finding, the things to do, a table of the savings, and what those rest on."""
    _ = locale
    if not changes.savings:
        name = quoted_title(changes.baseline)
        return [Text(_("No savings can be worked out against {name}.", name=name))]
    notes = [*_year_notes(changes, locale), *_money_notes(changes, locale)]
    if _has_yields(changes):
        notes.append(_("The yield lost is a rough estimate, from the need not met and the FAO's factor Ky."))
    return [
        Text(_finding(changes, locale)),
        *_advice(changes, locale),
        _savings_table(changes, locale),
        Text(" ".join(notes)),
    ]
