"""The whole evaluation of a running system: its cans, its nozzles, its set time and its pump."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

from reportgen.analysis.audit import actions
from reportgen.analysis.audit.actions import Action, Saving, yearly_saving
from reportgen.analysis.audit.cans import CanTest
from reportgen.analysis.audit.efficiency import Efficiency, efficiency_of, nozzle_wear, stands_for_field
from reportgen.analysis.audit.pump import PumpTest, pump_test
from reportgen.analysis.audit.readings import Readings
from reportgen.analysis.audit.run import audit
from reportgen.analysis.audit.scores import Audit
from reportgen.common.errors import InputError
from reportgen.common.messages import Message, say
from reportgen.model.prices import Prices

_MOST_LOSS = 0.35  # beyond this, a wrong reading is likelier than drift and evaporation
_MOST_WEAR = 0.5  # and beyond this, a wrong size or a second nozzle


@dataclass(frozen=True, eq=False)
class Visit:
    """What was read on a visit, and what follows from it. `wear` is extra flow, as a fraction."""

    scores: Audit
    readings: Readings
    efficiency: Efficiency
    wear: float | None
    pump: PumpTest | None
    prices: Prices
    is_of_field: bool  # and not of one lateral or sprinkler without its neighbours

    @property
    def is_wear_plausible(self) -> bool:
        """Return whether wear or a blockage could explain the nozzles' flow."""
        return self.wear is not None and abs(self.wear) <= _MOST_WEAR

    @property
    def actions(self) -> list[Action]:
        """Return the things to do, the one that is worth most first. Doubtful readings give none."""
        wear = self.wear if self.is_wear_plausible else None
        refill_time = None if self.efficiency.is_impossible else self.efficiency.refill_time
        candidates = (
            actions.change_set_time(self.readings, refill_time, wear),
            actions.mend_nozzles(self.readings, refill_time, wear),
            actions.even_out(self.scores) if self.is_of_field else None,
            actions.level_lateral(self.readings),
            actions.service_pump(self.pump),
        )
        return sorted(filter(None, candidates), key=self._worth, reverse=True)

    @property
    def pump_saving(self) -> Saving:
        """Return what meeting the Nebraska criteria would save in a year."""
        excess = self.pump.excess if self.pump else 0.0
        return yearly_saving(0.0, excess, self.readings, self.pump, self.prices)

    @property
    def notes(self) -> list[Message]:
        """Return doubts about the readings, what is missing from them, and the notes on the cans."""
        return [*self.doubts, *_missing_readings(self), *self.scores.notes]

    @property
    def doubts(self) -> list[Message]:
        """Return a warning for each result that no working system would give."""
        doubts = []
        if self.efficiency.is_impossible:
            doubts.append(
                say("The cans caught more than the nozzles gave. Check the run time, flow and spacings.")
            )
        elif (self.efficiency.loss or 0) > _MOST_LOSS:
            doubts.append(
                say("Much of the water missed the cans. Check the run time, flow and spacings, and the wind.")
            )
        if self.wear is not None and not self.is_wear_plausible:
            doubts.append(
                say("The flow is far from that of the nozzle named. Check its size, and for a second nozzle.")
            )
        if self.pump and not self.pump.is_plausible:
            doubts.append(say("No working pump has such a rating. Check its readings and their units."))
        return doubts

    def saving(self, action: Action) -> Saving:
        """Return what an action would save in a year."""
        return yearly_saving(action.water, action.energy, self.readings, self.pump, self.prices)

    def _worth(self, action: Action) -> tuple[bool, float, float]:
        return action.for_the_crop, self.saving(action).money or 0.0, action.water + action.energy


def evaluate_visit(test: CanTest, given: Readings, prices: Prices) -> Visit:
    """Return the evaluation from the sheet's own readings and those `given`, which win over them."""
    readings = test.readings.overridden_by(given)
    scores = _scores(test, readings, given)
    return Visit(
        scores=scores,
        readings=readings,
        efficiency=efficiency_of(test, scores, readings),
        wear=nozzle_wear(readings),
        pump=pump_test(readings),
        prices=prices,
        is_of_field=stands_for_field(test, scores),
    )


def _scores(test: CanTest, readings: Readings, given: Readings) -> Audit:
    """Return the cans' scores. A spacing that is only on the sheet does not stop them being scored."""
    try:
        return audit(
            test, lateral_spacing=readings.lateral_spacing, sprinkler_spacing=readings.sprinkler_spacing
        )
    except InputError:
        scores = audit(test, lateral_spacing=given.lateral_spacing, sprinkler_spacing=given.sprinkler_spacing)
    note = say("The catches could not be overlapped at the sheet's spacings. Check the cans' distances.")
    return replace(scores, notes=(note.about("--can-spacing or --distance-unit"), *scores.notes))


def _missing_readings(visit: Visit) -> Iterator[Message]:
    """Yield what else is needed for each part of the evaluation that was begun."""
    readings = visit.readings
    efficiency = visit.efficiency
    wants_rates = readings.flows.values or readings.soil_deficit or readings.set_time
    if wants_rates and visit.scores.measure == "depth" and not readings.run_time:
        yield say("The rates need the time for which the test ran.").about("--run-time")
    if readings.flows.values and efficiency.applied_rate is None:
        note = say("The rate applied needs the spacing of the laterals and of the sprinklers.")
        yield note.about("--lateral-spacing and --sprinkler-spacing")
    if (readings.model or readings.nozzle) and visit.wear is None:
        yield say("Wear needs a nozzle's pressure and its flow.").about("--pressure and --nozzle-flow")
    if readings.set_time and not readings.soil_deficit:
        yield say("Judging the set time needs the soil's deficit.").about("--soil-deficit")
    of_pump = (readings.pump_pressure, readings.pump_head, readings.pump_power, readings.fuel_use)
    if any(of_pump) and not visit.pump:
        yield say(
            "A pump test needs the flow, the lift (0 if there is none), the pressure, and either the power "
            "or the fuel and its use."
        )
    if visit.pump and not readings.hours_a_year:
        yield say("Yearly savings need the hours of pumping in a year.").about("--hours-a-year")
