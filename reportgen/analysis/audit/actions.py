"""What the figures of a visit say to do, and what each thing is worth if it is done alone."""

from dataclasses import dataclass

from reportgen.analysis.audit.advice import GOOD_DU
from reportgen.analysis.audit.pump import PumpTest
from reportgen.analysis.audit.readings import Readings
from reportgen.analysis.audit.scores import Audit
from reportgen.common.constants import MINUTE
from reportgen.common.messages import Amount, Message, say
from reportgen.model.prices import Prices

MOST_PRESSURE_VARIATION = 0.20
MOST_FLOW_VARIATION = 0.10
MOST_WEAR = 0.10
LEAST_RATING = 0.90
_SET_TOLERANCE = 0.10  # a soil's deficit is known no better
_SET_STEP = 15 * MINUTE
_LONGEST_SET = 48 * 60 * MINUTE


@dataclass(frozen=True)
class Action:
    """A thing to do, the figures that it rests on, and the shares of the water and energy that it saves."""

    name: str
    task: Message
    reasons: tuple[Message, ...]
    water: float = 0.0
    energy: float = 0.0
    for_the_crop: bool = False  # it ends a shortage, which comes before any saving


@dataclass(frozen=True)
class Saving:
    """A year's water (m³), energy (J of electricity, or m³ of fuel) and money. None is not known."""

    water: float | None = None
    energy: float | None = None
    money: float | None = None


def yearly_saving(
    water_share: float, energy_share: float, readings: Readings, pump: PumpTest | None, prices: Prices
) -> Saving:
    """Return what these shares come to in the year's hours of pumping, with whichever prices there are."""
    if not readings.hours_a_year or not readings.pump_flow:
        return Saving()
    water = water_share * readings.pump_flow * readings.hours_a_year
    energy = None
    costs = []
    if water and prices.water is not None:
        costs.append(water * prices.water)
    if pump and pump.is_plausible:
        energy = energy_share * pump.use * readings.hours_a_year
        if (price := pump.price(prices)) is not None:
            costs.append(energy * price)
    return Saving(water, energy, sum(costs) if costs else None)


def change_set_time(readings: Readings, refill_time: float | None, wear: float | None) -> Action | None:
    """Return the advice to run shorter or longer sets, unless they are about right."""
    set_time = readings.set_time
    if not (set_time and refill_time and readings.soil_deficit):
        return None
    if abs(refill_time / set_time - 1) <= _SET_TOLERANCE or refill_time > _LONGEST_SET:
        return None
    reasons = [
        say(
            "A set of {time} gives the driest quarter {depth}, and the soil had room for {deficit}. "
            "This holds if the soil is usually that dry when you water.",
            time=Amount(set_time, "duration"),
            depth=Amount(readings.soil_deficit * set_time / refill_time, "depth"),
            deficit=Amount(readings.soil_deficit, "depth"),
        )
    ]
    if wear and wear > MOST_WEAR:
        with_new = Amount(practical_set(refill_time * (1 + wear)), "duration")
        reasons.append(say("With new nozzles, a set should last {time}.", time=with_new))
    advised = practical_set(refill_time)
    if refill_time > set_time:
        task = say("Lengthen the sets to {time}, or water sooner.", time=Amount(advised, "duration"))
        return Action("longer-sets", task, tuple(reasons), for_the_crop=True)
    saved = max(1 - advised / set_time, 0.0)
    task = say("Shorten the sets to {time}.", time=Amount(advised, "duration"))
    return Action("shorter-sets", task, tuple(reasons), saved, saved)


def practical_set(time: float) -> float:
    """Return a set's time (s) to the quarter of an hour, or as it is if it is under two hours."""
    if time < 8 * _SET_STEP:
        return time
    return round(time / _SET_STEP) * _SET_STEP


def mend_nozzles(readings: Readings, refill_time: float | None, wear: float | None) -> Action | None:
    """Return the advice to replace worn nozzles or clear blocked ones. Only spare water counts as saved."""
    if wear is None or abs(wear) <= MOST_WEAR:
        return None
    share = Amount(round(abs(wear), 2), "share")
    if wear < 0:
        reason = say("They give {share} less than new ones at the same pressure.", share=share)
        return Action("blocked-nozzles", say("Clear the nozzles, and check their size."), (reason,))
    reasons = [say("The old ones give {share} more than new ones at the same pressure.", share=share)]
    saved = wear / (1 + wear)
    if not (refill_time and readings.set_time):
        reasons.append(say("The saving holds if the crop can spare that water."))
    elif (spare := 1 - refill_time / readings.set_time) < saved:
        saved = max(spare, 0.0)
        longer = Amount(practical_set(refill_time * (1 + wear)), "duration")
        reasons.append(say("With new nozzles, a set should last {time}.", time=longer))
    if not saved:
        task = say("If you fit new nozzles, lengthen the sets.")
        reasons.append(say("The crop needs that extra water, so new nozzles alone would leave it short."))
        return Action("new-nozzles", task, tuple(reasons))
    return Action("new-nozzles", say("Fit new nozzles."), tuple(reasons), saved, saved)


def even_out(scores: Audit) -> Action | None:
    """Return the advice for a poor DU: a closer spacing if the catches show one, or else a search."""
    if scores.du is None or scores.du >= GOOD_DU:
        return None
    found = Amount(scores.du, "share")
    spacing = scores.lateral_spacing or 0
    closer = [score for score in scores.by_spacing if score.du >= GOOD_DU and score.spacing < spacing]
    if not closer:
        task = say("Look for blocked or mixed nozzles, heads that stick and leaning risers, and test again.")
        reason = say(
            "DU is {found}. The saving is that of reaching {good}, with the sets shortened to match.",
            found=found,
            good=Amount(GOOD_DU, "share"),
        )
        saved = 1 - scores.du / GOOD_DU
        return Action("uniformity", task, (reason,), saved, saved)
    best = closer[-1]
    task = say(
        "Move the lateral {closer} each time, not {spacing}.",
        closer=Amount(best.spacing, "length"),
        spacing=Amount(spacing, "length"),
    )
    saved = 1 - scores.du / best.du
    reason = say(
        "The same catches then give a DU of {du}, not {found}, so a set {shorter} shorter gives the driest "
        "quarter as much. It takes {more} more moves, which are not priced here.",
        du=Amount(best.du, "share"),
        found=found,
        shorter=Amount(round(1 - (1 - saved) * best.spacing / spacing, 2), "share"),
        more=Amount(round(spacing / best.spacing - 1, 2), "share"),
    )
    return Action("closer-sets", task, (reason,), saved, saved)


def level_lateral(readings: Readings) -> Action | None:
    """Return the advice for a lateral whose flows, or else whose pressures, differ by more than the rule."""
    pressure = readings.pressures.variation
    flow = readings.flows.variation
    if flow is not None and flow <= MOST_FLOW_VARIATION:
        return None
    if pressure is not None and pressure > MOST_PRESSURE_VARIATION:
        task = say("Even out the pressure along the lateral: look for leaks, and check the pipe's size.")
        reason = say("The pressure varies by {share}, and the rule is 20 %.", share=Amount(pressure, "share"))
        return Action("pressure", task, (reason,))
    if flow is not None:
        task = say("Check that the nozzles are clear and all of one size.")
        reason = say("The flow varies by {share}, and the rule is 10 %.", share=Amount(flow, "share"))
        return Action("flow", task, (reason,))
    return None


def service_pump(pump: PumpTest | None) -> Action | None:
    """Return the advice for a plant that falls well short of the criteria."""
    if not pump or not pump.is_plausible or pump.rating >= LEAST_RATING:
        return None
    reason = say(
        "It reaches {rating} of the Nebraska criteria for a sound pumping plant. "
        "The saving is that of meeting them at the same flow and pressure.",
        rating=Amount(round(pump.rating, 2), "share"),
    )
    return Action("pump", say("Ask for a price to repair or replace the pump."), (reason,), 0.0, pump.excess)
