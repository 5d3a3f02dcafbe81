"""Whether a changed scenario does harm, how near it comes to its limits, and how good a remedy it is."""

import math

from reportgen.analysis.cautions import cautions
from reportgen.analysis.evaluation import Evaluation
from reportgen.planning.ranking import shortfall
from reportgen.simulation.simulate import Simulation

_HAIR = 1e-6  # of a figure: a change this small is rounding
_NO_DEEPER = 1.05  # times the deepest set that there was before


def _pressure_range(simulation: Simulation) -> tuple[float, float]:
    pressures = [head.pressure for position in simulation.plan.positions for head in position.heads]
    return min(pressures), max(pressures)


def _outside_the_working_range(simulation: Simulation) -> tuple[float, float]:
    """Return the shares by which the lowest and the highest pressure lie outside the head's range, or 0."""
    sprinkler = simulation.system.sprinkler
    lowest, highest = _pressure_range(simulation)
    too_low = 1 - lowest / sprinkler.least_working_pressure
    too_high = highest / (sprinkler.greatest_pressure or math.inf) - 1
    return max(too_low, 0), max(too_high, 0)


def strains_the_heads(before: Evaluation, after: Simulation) -> bool:
    """Return whether a change takes a head out of its working range, or further out."""
    low_before = high_before = 0.0
    if before.simulation:
        low_before, high_before = _outside_the_working_range(before.simulation)
    too_low, too_high = _outside_the_working_range(after)
    return too_low > low_before + _HAIR or too_high > high_before + _HAIR


def leaves_heads_weak(before: Evaluation, after: Simulation) -> bool:
    """Return whether heads that did not work for want of pressure are still below their range."""
    return "pressure" in before.missed_limits and _outside_the_working_range(after)[0] > _HAIR


def overfills_the_soil(before: Evaluation, after: Evaluation) -> bool:
    """Return whether a change makes sets that give more than the soil holds, or deepens such sets."""
    assert after.simulation
    soil = after.simulation.system.limits.root_zone
    if not soil or not after.season:
        return False
    cycle_depth = before.simulation.plan.metrics.depth_reached if before.simulation else 0.0
    if after.simulation.plan.metrics.depth_reached > max(soil.available, _NO_DEEPER * cycle_depth):
        return True
    if not after.season.overfilling:
        return False
    already = before.season.overfilling if before.season else None
    return not already or after.season.overfilling.depth > _NO_DEEPER * already.depth


def distance_from_limits(evaluation: Evaluation) -> float:
    """Return how badly a plan misses its limits, as a sum of shares, to rank changes that only help."""
    simulation = evaluation.simulation
    assert simulation
    limits = simulation.system.limits
    table = simulation.schedule.uncut or simulation.schedule.timetable
    distance = shortfall(simulation.plan, limits) + _outside_the_working_range(simulation)[0]
    if not table.fits:
        distance += max(table.cycles[0].length / limits.every - 1, 0)
    if evaluation.season and evaluation.scenario.season and "crop" in evaluation.missed_limits:
        distance += evaluation.season.totals.unmet / float(evaluation.scenario.season.crop_et.sum())
    return distance


def drawbacks(evaluation: Evaluation) -> tuple[int, float]:
    """Return a working remedy's number of faults, and then its work times its water in steps of a tenth."""
    simulation = evaluation.simulation
    assert simulation
    season = evaluation.season
    faults = len(list(cautions(simulation, season)))
    used = season.totals if season else simulation.plan.metrics
    cycles = 1.0 if season else simulation.system.limits.every
    if season and season.goes_short:
        faults += 1
    burden = max(used.labour * used.pumped / cycles**2, 1e-12)
    return faults, round(math.log(burden, 1.1))
