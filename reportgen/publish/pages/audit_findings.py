"""A visit's finding, the things to do and their worth, and its figures as tables."""

from collections.abc import Iterator

from reportgen.analysis.audit.actions import (
    MOST_FLOW_VARIATION,
    MOST_PRESSURE_VARIATION,
    Action,
    Saving,
    practical_set,
)
from reportgen.analysis.audit.advice import GOOD_DU
from reportgen.analysis.audit.pump import PumpTest
from reportgen.analysis.audit.readings import AlongLateral
from reportgen.analysis.audit.visit import Visit
from reportgen.common.constants import FOOT, HOUR, KILOWATT_HOUR, PASCALS_PER_METRE
from reportgen.common.messages import Kind, say
from reportgen.publish.blocks import Table
from reportgen.publish.costs import with_currency
from reportgen.publish.locale import Locale
from reportgen.publish.pages.pump import FUEL_NAMES

FigureRow = tuple[str, str, str]  # a name, a value, and what the value is
_FUEL_NAMES = FUEL_NAMES | {"natural gas": say("Natural gas")}


def _percent(share: float, locale: Locale) -> str:
    return locale.amount(share, "share", -1)


def finding(visit: Visit, locale: Locale) -> str:
    """Return the state of the system in a few sentences, or nothing if the cans do not stand for a field."""
    _ = locale
    efficiency = visit.efficiency
    sentences = []
    if visit.is_of_field and visit.scores.du is not None:
        du = locale.against(visit.scores.du, GOOD_DU, "share")
        if visit.scores.du >= GOOD_DU:
            sentences.append(_("The water is spread evenly enough, with a DU of {du}.", du=du))
        else:
            sentences.append(_("The water is uneven, with a DU of {du}.", du=du))
    if efficiency.pelq is not None and not efficiency.is_impossible:
        potential = _percent(efficiency.pelq, locale)
        if efficiency.aelq is not None and round(efficiency.aelq, 2) < round(efficiency.pelq, 2):
            sentences.append(
                _(
                    "As it is run, the system is {actual} efficient. Sets of the right length would make "
                    "that {potential}.",
                    actual=_percent(efficiency.aelq, locale),
                    potential=potential,
                )
            )
        else:
            sentences.append(_("At best, the system is {potential} efficient.", potential=potential))
    return " ".join([*sentences, *map(locale.tell, visit.doubts)])


def action_text(action: Action, visit: Visit, locale: Locale) -> str:
    """Return what an action is worth, and what that rests on."""
    _ = locale
    sentences = []
    if action.water:
        sentences.append(_("It saves {share} of the water.", share=_percent(action.water, locale)))
    elif action.energy:
        sentences.append(_("It saves {share} of the energy.", share=_percent(action.energy, locale)))
    elif action.for_the_crop:
        sentences.append(_("It saves no water, but keeps the crop from going short."))
    else:
        sentences.append(_("The readings put no figure on its worth."))
    if amounts := _saved_amounts(visit.saving(action), visit, locale):
        sentences.append(_("In a year, that is about {amounts}.", amounts=amounts))
    return " ".join([*sentences, *map(locale.tell, action.reasons)])


def savings_basis(visit: Visit, locale: Locale) -> str:
    """Return what the savings rest on, or nothing if there are none."""
    _ = locale
    savings = [visit.saving(action) for action in visit.actions if action.energy]
    sentences = []
    if len(savings) > 1:
        sentences.append(_("Each saving is for that change alone, so they do not add up."))
    readings = visit.readings
    if savings and readings.hours_a_year and readings.pump_flow:
        sentences.append(
            _(
                "A year is {hours} of pumping at {flow}.",
                hours=locale.compact(readings.hours_a_year, "hours"),
                flow=locale.compact(readings.pump_flow, "flow"),
            )
        )
    if any(saving.money for saving in savings):
        prices = locale.listed(list(_prices_used(visit, locale)))
        sentences.append(_("Money is at {prices}, before the cost of the change.", prices=prices))
    return " ".join(sentences)


def _prices_used(visit: Visit, locale: Locale) -> Iterator[str]:
    def per(price: float, size: float, symbol: str) -> str:
        per_unit = price * size
        number = locale.number(per_unit, 2)
        if per_unit < 1:
            number = locale.number(per_unit, 3, trim=True)
        return f"{with_currency(number, visit.prices.currency)}/{symbol}"

    if visit.pump and (price := visit.pump.price(visit.prices)) is not None:
        unit = locale.unit("fuel")
        yield per(price, unit.size, unit.symbol) if visit.pump.fuel else per(price, KILOWATT_HOUR, "kWh")
    if visit.prices.water is not None:
        unit = locale.unit("volume", float("inf"))
        yield per(visit.prices.water, unit.size, unit.symbol)


def _saved_amounts(saving: Saving, visit: Visit, locale: Locale) -> str:
    amounts = []
    if saving.water:
        amounts.append(locale.amount(saving.water, "volume"))
    if saving.energy and visit.pump:
        amounts.append(_energy_text(saving.energy, visit.pump, locale))
    if saving.money:
        amounts.append(with_currency(locale.number(saving.money), visit.prices.currency))
    return locale.listed(amounts) if amounts else ""


def _energy_text(amount: float, pump: PumpTest, locale: Locale, extra_decimals: int = 0) -> str:
    """Return joules of electricity, or m³ of the pump's fuel, in the unit in which it is bought."""
    _ = locale
    if not pump.fuel:
        return locale.amount(amount, "energy", extra_decimals)
    if pump.fuel != "natural gas":
        quantity = locale.amount(amount, "fuel", extra_decimals)
    elif locale.units == "us":
        quantity = f"{locale.number(amount / FOOT**3)} ft³"
    else:
        quantity = locale.amount(amount, "volume")
    return _("{amount} of {fuel}", amount=quantity, fuel=locale.tell(_FUEL_NAMES[pump.fuel]).lower())


def _efficiency_rows(visit: Visit, locale: Locale) -> Iterator[FigureRow]:
    _ = locale
    efficiency = visit.efficiency
    readings = visit.readings
    if readings.run_time:
        yield _("Run time"), locale.amount(readings.run_time, "duration"), _("of the test")
    if efficiency.applied_rate and readings.sprinkler_spacing and readings.lateral_spacing:
        note = _(
            "one sprinkler's flow over {along} by {between}",
            along=locale.compact(readings.sprinkler_spacing, "length"),
            between=locale.compact(readings.lateral_spacing, "length"),
        )
        yield _("Rate applied"), locale.amount(efficiency.applied_rate, "rate"), note
    if efficiency.rate is not None and efficiency.low_quarter_rate is not None:
        yield _("Mean rate"), locale.amount(efficiency.rate, "rate"), _("in the cans")
        low_quarter = locale.amount(efficiency.low_quarter_rate, "rate")
        yield _("Low-quarter rate"), low_quarter, _("in the driest quarter of the cans")
    if efficiency.loss is not None and efficiency.loss >= 0:
        note = _("drift, evaporation and errors of measurement")
        yield _("Lost between nozzle and can"), _percent(efficiency.loss, locale), note
    if efficiency.pelq is not None:
        note = _("the low quarter's rate against the rate applied")
        yield _("Potential efficiency (PELQ)"), _percent(efficiency.pelq, locale), note
    if efficiency.aelq is not None and readings.set_time:
        note = _(
            "counting only what the soil holds of a set of {time}",
            time=locale.amount(readings.set_time, "duration"),
        )
        yield _("Actual efficiency (AELQ)"), _percent(efficiency.aelq, locale), note
    if efficiency.refill_time and readings.soil_deficit:
        note = _("gives the driest quarter {depth}", depth=locale.compact(readings.soil_deficit, "depth"))
        time = locale.amount(practical_set(efficiency.refill_time), "duration")
        yield _("Set that refills the soil"), time, note


def _along_row(name: str, along: AlongLateral, kind: Kind, rule: float, locale: Locale) -> FigureRow:
    _ = locale
    value = locale.span(min(along.values), max(along.values), kind)
    if along.variation is None:
        return name, value, _("one reading")
    note = _(
        "varies by {share} of the mean; the rule is at most {rule}",
        share=locale.against(along.variation, rule, "share"),
        rule=_percent(rule, locale),
    )
    return name, value, note


def _nozzle_rows(visit: Visit, locale: Locale) -> Iterator[FigureRow]:
    _ = locale
    readings = visit.readings
    if readings.pressures.values:
        yield _along_row(_("Pressure"), readings.pressures, "pressure", MOST_PRESSURE_VARIATION, locale)
    if readings.flows.values:
        yield _along_row(_("Nozzle flow"), readings.flows, "flow", MOST_FLOW_VARIATION, locale)
    if visit.wear is None:
        return
    if readings.model:
        note = _("extra flow, against the catalogue's {model}", model=readings.model.name)
    else:
        size = locale.compact(readings.nozzle or 0, "nozzle")
        note = _("extra flow, against a new nozzle of {size}", size=size)
    yield _("Nozzle wear"), _percent(visit.wear, locale), note


def _pump_rows(visit: Visit, locale: Locale) -> Iterator[FigureRow]:
    _ = locale
    pump = visit.pump
    if not pump:
        return
    duty = _(
        "{flow} against a head of {head}",
        flow=locale.amount(pump.flow, "flow"),
        head=locale.amount(pump.head / PASCALS_PER_METRE, "length"),
    )
    yield _("Power given to the water"), locale.amount(pump.water_power, "power"), duty
    yield _("Used in an hour"), _energy_text(pump.use * HOUR, pump, locale, 1), _("as measured")
    yield _("Pump rating"), _percent(pump.rating, locale), _("of the Nebraska criteria")
    if amounts := _saved_amounts(visit.pump_saving, visit, locale):
        yield _("Saved by meeting them"), amounts, _("in a year")


def figure_tables(visit: Visit, locale: Locale) -> list[Table]:
    """Return a table for each part of the evaluation that has figures."""
    _ = locale
    parts = {
        _("Rates and efficiency"): list(_efficiency_rows(visit, locale)),
        _("Along the lateral"): list(_nozzle_rows(visit, locale)),
        _("The pump test"): list(_pump_rows(visit, locale)),
    }
    headings = (_("Figure"), _("Value"), _("What it is"))
    return [Table(caption, headings, rows, words=[2]) for caption, rows in parts.items() if rows]
