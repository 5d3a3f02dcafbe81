"""The changes that are worth trying for each thing that can be wrong, the most usual first."""

import math
from collections.abc import Callable, Iterable, Iterator

from reportgen.analysis.audit.advice import POOR_DU
from reportgen.analysis.pressure import short_of_pressure
from reportgen.analysis.remedies.equipment import (
    flow_control_nozzles,
    other_nozzles,
    other_pressures,
    wider_feeds,
    wider_laterals,
)
from reportgen.analysis.remedies.layouts import (
    added_positions,
    closer_valves,
    freer_search,
    longer_hose,
    run_downhill,
    worked_out_times,
)
from reportgen.analysis.remedies.trouble import Ladder, Proposal, Trouble, propose
from reportgen.analysis.remedies.working import other_hours, quicker_rounds
from reportgen.changes.limits import Cover, LeastDu, MostWater, RateRule
from reportgen.changes.sprinkler import PartCircles
from reportgen.common.messages import Amount, say
from reportgen.planning.obstacles import TooFast


def _depth(trouble: Trouble) -> Iterator[Ladder]:
    simulation = trouble.simulation
    if not simulation or short_of_pressure(simulation):
        yield from _more_pressure(trouble)
    elif simulation.schedule.uncut:
        yield from quicker_rounds(trouble)
    elif trouble.scenario.is_planned:
        yield from freer_search(trouble)
    else:
        yield worked_out_times(trouble)
        yield added_positions(trouble)
        yield closer_valves(trouble)
        yield _full_circles(trouble)
    yield _less_cover(trouble)


def _less_cover(trouble: Trouble) -> Iterator[Proposal]:
    if trouble.system.limits.efficiency:  # a share of the field would count on more of the water
        return
    covered = 0  # per cent
    if trouble.simulation:
        covered = math.floor(100 * trouble.simulation.plan.metrics.covered - 1e-9)
    for percent in sorted({95, 90, 80, max(covered, 50)}, reverse=True):
        # Each trial of a planned layout is a whole search, so only the likely ones are made.
        worth_a_trial = percent <= covered or percent == 80 or not trouble.scenario.is_planned
        if percent / 100 < trouble.system.limits.cover and worth_a_trial:
            yield _accept_cover(percent / 100)


def _accept_cover(share: float) -> Proposal:
    text = say("Accept the full depth on {share} of the field.", share=Amount(share, "share"))
    return propose(text, Cover(share))


def _more_pressure(trouble: Trouble) -> Iterator[Ladder]:
    yield wider_laterals(trouble)
    yield wider_feeds(trouble)
    yield other_pressures(trouble, (1.25, 1.6, 2.2, 3, 5))
    yield other_nozzles(trouble, 0.6)


def _gentler(trouble: Trouble) -> Iterator[Ladder]:
    rates = [obstacle.rate for obstacle in trouble.obstacles if isinstance(obstacle, TooFast)]
    fastest = max([*rates, trouble.simulation.distribution.rates.peaks.max() if trouble.simulation else 0])
    share = min(trouble.system.limits.max_rate / max(fastest, 1e-12), 0.97)
    if trouble.simulation and "rate" in trouble.simulation.plan.broken_limits:
        share = trouble.system.limits.max_rate / trouble.simulation.plan.metrics.peak_rate
    yield other_nozzles(trouble, min(share, 0.97))
    yield other_pressures(trouble, (share**2, 0.85 * share**2, 0.7 * share**2))


def _rate(trouble: Trouble) -> Iterator[Ladder]:
    if trouble.simulation and not trouble.simulation.schedule.timetable.fits:
        yield from quicker_rounds(trouble)
    yield from _gentler(trouble)
    if trouble.system.limits.rate_rule != "any-hour":
        yield [propose(say("Water in pulses, if the soil takes short bursts."), RateRule("any-hour"))]


def _evenness(trouble: Trouble) -> Iterator[Ladder]:
    if trouble.simulation and short_of_pressure(trouble.simulation):
        yield from _more_pressure(trouble)
    elif trouble.scenario.is_planned:
        yield from freer_search(trouble)
    else:
        yield closer_valves(trouble)
        yield added_positions(trouble)
    if trouble.simulation and trouble.simulation.plan.metrics.du >= POOR_DU:
        du = math.floor(100 * trouble.simulation.plan.metrics.du) / 100
        yield [propose(say("Accept a DU of {du}.", du=Amount(du, "share")), LeastDu(du))]


def _water(trouble: Trouble) -> Iterator[Ladder]:
    yield worked_out_times(trouble)
    yield _more_water(trouble)
    if trouble.system.limits.cover > 0.9 and not trouble.system.limits.efficiency:
        yield [_accept_cover(0.9)]


def _more_water(trouble: Trouble) -> Iterator[Proposal]:
    if not trouble.simulation:
        return
    for factor in (1.001, 1.3):
        volume = trouble.numbers.up(trouble.simulation.plan.metrics.pumped * factor, "volume", 1, 100)
        text = say("Allow {volume} a cycle.", volume=Amount(volume, "volume", stated=True))
        yield propose(text, MostWater(volume))


def _part_circles(trouble: Trouble) -> Iterator[Proposal]:
    if trouble.system.sprinkler.spill is None:
        yield propose(say("Set part circles beside it."), PartCircles(True))
    if trouble.system.limits.cover > 0.85 and not trouble.system.limits.efficiency:
        text = say("Set part circles beside it, and accept a drier edge.")
        yield propose(text, PartCircles(True), Cover(0.85))


def _full_circles(trouble: Trouble) -> Iterator[Proposal]:
    if trouble.system.sprinkler.spill is not None:
        yield propose(say("Use full circles."), PartCircles(False))


def _along_the_lateral(trouble: Trouble) -> Iterator[Ladder]:
    yield wider_laterals(trouble)
    yield run_downhill(trouble)
    yield other_nozzles(trouble, 0.8)
    yield flow_control_nozzles(trouble)


def _along_the_mainline(trouble: Trouble) -> Iterator[Ladder]:
    yield wider_feeds(trouble)
    yield flow_control_nozzles(trouble)


LADDERS: dict[str, Callable[[Trouble], Iterable[Ladder]]] = {
    "depth": _depth,
    "rate": _rate,
    "time": quicker_rounds,
    "pressure": _more_pressure,
    "crop": quicker_rounds,
    "hours": other_hours,
    "supply": other_hours,
    "du": _evenness,
    "water": _water,
    "hose": longer_hose,
    "dry": lambda trouble: [_part_circles(trouble)],
    "layout": freer_search,
    "pulses": _gentler,
    "lateral": _along_the_lateral,
    "mainline": _along_the_mainline,
    "surge": lambda trouble: [wider_feeds(trouble)],
}
