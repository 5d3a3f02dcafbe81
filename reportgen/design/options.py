"""The systems on a mainline that could serve, with estimates that are quick to make."""

import itertools
import math
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cache, cached_property, lru_cache, partial

import numpy as np

from reportgen.analysis.pipe_loads import FASTEST_IN_PLASTIC
from reportgen.analysis.wind_spacing import spacing_rule
from reportgen.common.arrays import Floats
from reportgen.common.constants import MINUTE, PASCALS_PER_METRE
from reportgen.design.brief import VALVE_LOSS, Brief, HeadChoice, Part
from reportgen.design.sizes import LateralSize, lateral_sizes, size_mainline
from reportgen.design.spacings import Arrangement
from reportgen.model.hours import mark_after
from reportgen.model.pipes import Mainline, Pipe
from reportgen.model.timetable import set_minutes
from reportgen.model.weather import mean_speed
from reportgen.planning.lateral_option import bare_scheduler
from reportgen.simulation.distribution.uniformity import distribution_uniformity
from reportgen.simulation.hydraulics.capacity import MOST_VARIATION
from reportgen.simulation.hydraulics.friction import velocity_pressure
from reportgen.simulation.scheduling.labour import count_visits, labour_minutes
from reportgen.simulation.scheduling.moving import move_times
from reportgen.simulation.scheduling.rules import timing_rules
from reportgen.simulation.verification.follow import broken_rules

DU_DOUBT, _TIME_DOUBT = 0.015, 0.97  # by which a quick look may be too harsh
_SAME_THROW = 1 / 3  # m; heads whose throws are so alike water alike
_NEAR_THE_RULE = 0.8  # of the variation allowed; beyond it the next size of lateral is kept too
_MOST_LATERALS, _MORE_LATERALS = 12, 3  # in all, and beyond the fewest that could get round
_OF_A_FIXED_SUPPLY = (0.65, 1.0)  # the shares of it that the valves may need; a lesser is throttled


@dataclass(frozen=True, eq=False)
class Option:
    """A system with its estimates for a cycle, in SI. `mainline` is None until its sizes are worked out."""

    arrangement: Arrangement
    head: HeadChoice
    lateral: LateralSize
    laterals: int
    du: float
    minutes: float  # of each set
    labour: float
    cost: float  # a year
    flow: float  # the greatest
    mainline: Mainline | None = None


class Options:
    """Makes and refines one brief's options. `refusals` counts the rules on which the others fell."""

    def __init__(self, brief: Brief, capacity: float | None) -> None:
        self.brief, self.capacity, self.refusals = brief, capacity or math.inf, Counter[str]()
        self._with_laterals = cache(Arrangement.with_laterals)
        self._timetable = cache(self._lay_out)

    def of(self, arrangement: Arrangement) -> Iterator[Option]:
        """Yield each sprinkler, size of lateral and number of laterals that keeps the rules at a glance."""
        system, rule = arrangement.system, spacing_rule(mean_speed(arrangement.system.winds))
        landing = 1 - (system.loss if isinstance(system.loss, float) else 0)
        by_throw = {round(head.profile.reach / _SAME_THROW): head.profile for head in self.brief.heads}
        evenness = cache(lambda throw: arrangement.evenness(by_throw[throw]))
        for head in self.brief.heads:
            wetted = 2 * head.profile.reach
            if not rule.allows(arrangement.along / wetted, arrangement.between / wetted):
                self.refusals["spacing"] += 1
                continue
            if landing * head.peak(arrangement.along) > system.limits.max_rate:
                self.refusals["rate"] += 1
                continue
            du, share = evenness(round(head.profile.reach / _SAME_THROW))
            if du < self.brief.least_du - DU_DOUBT or share <= 0:
                self.refusals["evenness"] += 1
                continue
            minutes = system.limits.min_depth / (share * head.flow * landing) / MINUTE
            yield from self._with_sizes(arrangement, head, du, minutes)

    def _flows(self, arrangement: Arrangement, head: HeadChoice, minutes: float) -> dict[int, float]:
        """Return the greatest flow (m³/s) for each number of laterals that could get round on the supply."""
        system, given, positions = arrangement.system, self.brief.system.mainline, len(arrangement.heads)
        busy = positions * minutes + arrangement.moving / MINUTE
        fewest = math.ceil(_TIME_DOUBT * busy / (system.limits.every * system.supply.hours.share))
        counts = range(fewest, min(fewest + _MORE_LATERALS, _MOST_LATERALS, positions) + 1)
        if given and self.brief.gives(Part.LATERALS):
            counts = range(given.laterals, given.laterals + 1)
        each = head.flow * (1 + system.lateral.leaks)
        flows = {count: _most_at_once(arrangement, count) * each for count in counts}
        flows = {count: flow for count, flow in flows.items() if flow <= self.capacity}
        self.refusals["flow" if counts else "time"] += not flows
        return flows

    def _with_sizes(
        self, arrangement: Arrangement, head: HeadChoice, du: float, minutes: float
    ) -> Iterator[Option]:
        if not (flows := self._flows(arrangement, head, minutes)):
            return
        sizes = [
            one
            for one in lateral_sizes(self.brief, arrangement, head.flow)
            if one.spread <= MOST_VARIATION * head.pressure
        ]
        self.refusals["variation"] += not sizes
        for count, flow in flows.items():
            options = [
                Option(arrangement, head, size, count, du, minutes, arrangement.moving, 0.0, flow)
                for size in sizes
            ]
            fed = [
                replace(one, cost=self._cost(one, self._least_mainline(one), 0.0))
                for one in options
                if self._suits_the_pump(one)
            ]
            self.refusals["pressure"] += bool(options and not fed)
            for option in sorted(fed, key=lambda one: one.cost):
                yield option
                if option.lateral.spread < _NEAR_THE_RULE * MOST_VARIATION * head.pressure:
                    break

    def _at_valves(self, option: Option) -> float:
        """Return the pressure (Pa) needed in the mainline at a valve."""
        system, inlet = option.arrangement.system, option.lateral.sections[0].pipe
        speed = option.arrangement.heads.max() * option.head.flow / inlet.area
        valve = VALVE_LOSS * float(velocity_pressure(np.array(speed)))
        return (
            option.head.pressure
            + option.lateral.loss
            + valve
            + system.lateral.riser_height * PASCALS_PER_METRE
        )

    def _suits_the_pump(self, option: Option) -> bool:
        supply, (least, most) = self.brief.system.supply, _OF_A_FIXED_SUPPLY
        return (
            bool(supply.wanted_at_nozzles)
            or least <= self._at_valves(option) / max(supply.pressure_at(option.flow), 1) <= most
        )

    def _least_mainline(self, option: Option) -> float:
        """Return the price of a mainline that only just carries one lateral's water."""
        assert option.arrangement.system.mainline
        flow, pipes = option.flow / option.laterals, self._plastic
        price = next((price for pipe, price in pipes if flow / pipe.area <= FASTEST_IN_PLASTIC), pipes[-1][1])
        return price * sum(run.length for run in option.arrangement.system.mainline.runs)

    @cached_property
    def _plastic(self) -> list[tuple[Pipe, float]]:
        return [(pipe, self.brief.costing.of_pipe(pipe)) for pipe in self.brief.mainline_pipes]

    def _pumped(self, option: Option) -> float:
        leaks = option.arrangement.system.lateral.leaks
        return (
            float(option.arrangement.heads.sum()) * option.head.flow * (1 + leaks) * option.minutes * MINUTE
        )

    def _cost(self, option: Option, mainline_price: float, pressure: float) -> float:
        """Return a year's cost with the pump at this pressure (Pa), or at the least that the valves need."""
        costing, system = self.brief.costing, option.arrangement.system
        assert system.mainline
        parts = mainline_price + system.mainline.valve_count * (costing.prices.valve or 0)
        parts += option.laterals * (option.lateral.price + option.arrangement.heads.max() * costing.of_a_head)
        pressure = (
            max(pressure, self._at_valves(option))
            if system.supply.wanted_at_nozzles
            else system.supply.pressure_at(option.flow)
        )
        pumped = self._pumped(option)
        return costing.yearly(
            parts, option.labour, pumped, pumped * (pressure + system.supply.lift * PASCALS_PER_METRE)
        )

    def on_the_clock(self, option: Option) -> Option | None:
        """Return the option with its timetable's run time and labour, or None if that does not fit."""
        minutes = mark_after(math.ceil(_TIME_DOUBT * option.minutes), self.brief.system.work.round_to or 1)
        if not (found := self._timetable(option.arrangement, option.laterals, minutes)):
            self.refusals["time"] += 1
            return None
        runs, labour = found
        # Sets that run on through the night get more than the rest, which adds to the pattern's unevenness.
        du = 1 - math.hypot(1 - option.du, 1 - distribution_uniformity(runs))
        option = replace(option, du=du, minutes=float(runs.mean()), labour=labour)
        return replace(option, cost=self._cost(option, self._least_mainline(option), 0.0))

    def _lay_out(self, arrangement: Arrangement, laterals: int, minutes: int) -> tuple[Floats, float] | None:
        """Return each set's minutes and the cycle's labour (s), or None if the sets do not fit."""
        work, layout = arrangement.system.work, self._with_laterals(arrangement, laterals)[1]
        scheduler = bare_scheduler(arrangement.system, len(layout), 0.0, partial(move_times, work, layout))
        for run_on in dict.fromkeys((bool(work.move_at), bool(work.move_at) or scheduler.can_run_on)):
            table = scheduler.lay_out(np.full(len(layout), minutes), np.full(len(layout), run_on))
            if table.fits and not broken_rules(table.cycles, timing_rules(work, scheduler.water.regular)):
                moves, runs = table.cycles[0].moves, table.cycles[0].runs
                visits = count_visits(moves, runs, work, table.step)
                return set_minutes(runs, len(layout)).astype(float), labour_minutes(
                    moves, visits, work
                ) * MINUTE
        return None

    def with_mainline(self, option: Option) -> Option | None:
        """Return the option with its mainline sized, or None if no sizes serve."""
        main, layout = self._with_laterals(option.arrangement, option.laterals)
        per_pascal = self.brief.costing.yearly(0, 0, 0, self._pumped(option)) * bool(
            self.brief.system.supply.wanted_at_nozzles
        )
        if not (
            sized := size_mainline(self.brief, main, layout, option.head, self._at_valves(option), per_pascal)
        ):
            self.refusals["pressure"] += 1
            return None
        return replace(option, mainline=sized.mainline, cost=self._cost(option, sized.price, sized.pressure))


@lru_cache(maxsize=64)
def _most_at_once(arrangement: Arrangement, laterals: int) -> int:
    """Return the most sprinklers that run together."""
    stretches = np.array_split(arrangement.heads, laterals)
    return int(max(map(sum, itertools.zip_longest(*stretches, fillvalue=0))))
