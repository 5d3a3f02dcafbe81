"""Rates, efficiencies and nozzle wear, after Merriam and Keller (1978), Farm Irrigation System Evaluation."""

from dataclasses import dataclass
from statistics import fmean

from reportgen.analysis.audit.cans import CanTest
from reportgen.analysis.audit.readings import Readings
from reportgen.analysis.audit.scores import Audit
from reportgen.model.stated import USUAL_DISCHARGE_COEFFICIENT
from reportgen.simulation.hydraulics.nozzles import orifice

_MEASURING_ERROR = 0.05  # the cans may seem to catch this much more than the nozzles give


@dataclass(frozen=True)
class Efficiency:
    """Rates in m/s, shares as fractions and a time in seconds. None is what the readings do not tell."""

    rate: float | None = None  # the mean, in the cans
    low_quarter_rate: float | None = None
    applied_rate: float | None = None  # from the nozzles
    loss: float | None = None  # between nozzle and can
    pelq: float | None = None  # potential efficiency of the low quarter
    aelq: float | None = None  # its actual efficiency, in a set of the grower's length
    refill_time: float | None = None  # in which the low quarter gets the soil's deficit

    @property
    def is_impossible(self) -> bool:
        """Return whether the cans caught more than the nozzles gave, so that some reading is wrong."""
        return self.loss is not None and self.loss < -_MEASURING_ERROR


def efficiency_of(test: CanTest, scores: Audit, readings: Readings) -> Efficiency:
    """Return whichever figures the readings allow.

    The rate applied is a sprinkler's flow over the two spacings. PELQ is the low quarter's rate over that.
    AELQ counts only what the soil has room for: min(low-quarter depth, deficit) / depth applied.
    """
    applied = None
    flow = readings.flows.at_cans
    if flow and readings.lateral_spacing and readings.sprinkler_spacing:
        applied = flow / (readings.lateral_spacing * readings.sprinkler_spacing)
    rate = _mean_rate(scores, readings.run_time)
    if rate is None or scores.du is None or not stands_for_field(test, scores):
        return Efficiency(applied_rate=applied)

    low_quarter = rate * scores.du
    deficit = readings.soil_deficit
    refill_time = deficit / low_quarter if deficit and low_quarter else None
    if applied is None:
        return Efficiency(rate, low_quarter, refill_time=refill_time)

    aelq = None
    if deficit and readings.set_time:
        stored = min(low_quarter * readings.set_time, deficit)
        aelq = stored / (applied * readings.set_time)
    return Efficiency(
        rate, low_quarter, applied, 1 - rate / applied, low_quarter / applied, aelq, refill_time
    )


def stands_for_field(test: CanTest, scores: Audit) -> bool:
    """Return whether the scored catches hold the water of every sprinkler that reaches them."""
    if test.layout in ("grid", "list"):
        return True
    if test.layout == "lateral" and not test.cans.surround_one_head:
        return bool(scores.lateral_spacing)
    return bool(scores.lateral_spacing and scores.sprinkler_spacing)


def _mean_rate(scores: Audit, run_time: float | None) -> float | None:
    if scores.measure == "rate":
        return scores.mean
    if scores.measure == "depth" and run_time:
        return scores.mean / run_time
    return None


def nozzle_wear(readings: Readings) -> float | None:
    """Return the share by which the measured flow exceeds a new nozzle's at the same pressure.

    A new nozzle is the catalogue's model, or else a plain orifice of the stated bore.
    """
    if readings.model:
        new_flow = readings.model.discharge
    elif readings.nozzle:
        new_flow = orifice(readings.nozzle, USUAL_DISCHARGE_COEFFICIENT)
    else:
        return None
    pressures = readings.pressures
    flows = readings.flows
    pairs = [(pressures.first, flows.first), (pressures.last, flows.last)]
    if len(pressures.others) == len(flows.others):
        pairs += zip(pressures.others, flows.others, strict=True)
    if not any(map(all, pairs)):  # no sprinkler has both readings
        pairs = [(pressures.at_cans, flows.at_cans)]
    ratios = [flow / new_flow.at(pressure) for pressure, flow in pairs if pressure and flow]
    return fmean(ratios) - 1 if ratios else None
