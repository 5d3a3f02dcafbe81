"""The systems on a mainline that could serve, with estimates that are quick to make."""

import math
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cache, cached_property, partial
from typing import NamedTuple

import numpy as np

from reportgen.analysis.pipe_loads import FASTEST_IN_PLASTIC
from reportgen.common.arrays import Floats
from reportgen.common.constants import MINUTE, MINUTES_PER_DAY, PASCALS_PER_METRE
from reportgen.design.brief import VALVE_LOSS, Brief, HeadChoice, Part
from reportgen.design.routines import SetRoutine, Shifts, shifts
from reportgen.design.sizes import LateralSize, lateral_sizes, size_mainline
from reportgen.design.spacings import Arrangement
from reportgen.model.hours import mark_after
from reportgen.model.pipes import MOST_LATERALS, Mainline, Pipe
from reportgen.model.timetable import Timetable, set_minutes
from reportgen.model.work import Work
from reportgen.planning.lateral_option import bare_scheduler
from reportgen.simulation.distribution.uniformity import distribution_uniformity
from reportgen.simulation.hydraulics.capacity import MOST_VARIATION
from reportgen.simulation.hydraulics.friction import velocity_pressure
from reportgen.simulation.scheduling.labour import count_visits, labour_minutes
from reportgen.simulation.scheduling.moving import move_times
from reportgen.simulation.scheduling.rules import timing_rules
from reportgen.simulation.scheduling.scheduler import Scheduler
from reportgen.simulation.verification.follow import broken_rules

DU_DOUBT = 0.015  # by which a quick look may be too harsh
_DEPTH_DOUBT = 0.995
_TIME_DOUBT = 0.97
_SAME_THROW = 1 / 3  # m; heads whose throws are so alike water alike
_NEAR_THE_RULE = 0.8  # of the variation allowed; beyond it the next size of lateral is kept too
_SPARE_COUNTS = 2  # numbers of laterals that are kept, of those that get round with ease
_TOO_DEEP = 1.5  # times the depth that is asked for, which a whole set may give
_FAR_TOO_SMALL = 0.6  # of the crop's peak use
_ABOVE_THE_MEAN = 0.7  # of a lateral's range of pressure, by which its best head is above the mean
_OF_A_FIXED_SUPPLY = (0.65, 1.0)  # the shares of it that the valves may need; a lesser is throttled


class Pace(NamedTuple):
    """How a system is worked: its sets' minutes, the days that a round takes, and a round's labour (s)."""

    routine: SetRoutine
    work: Work
    laterals: int
    minutes: float
    days: float
    labour: float


@dataclass(frozen=True, eq=False)
class Option:
    """A system with its estimates, in SI. `mainline` is None until its sizes are worked out."""

    arrangement: Arrangement
    head: HeadChoice
    lateral: LateralSize
    pace: Pace
    du: float
    efficiency: float  # the share of the nozzles' water that is counted on
    flow: float  # the greatest
    stress: float = 0.0  # by which its crop would pass the stress line
    rounds: float = 0.0  # a year
    cost: float = 0.0  # a year
    mainline: Mainline | None = None

    @property
    def labour(self) -> float:
        """Return a year's labour (s)."""
        return self.rounds * self.pace.labour

    @property
    def net_depth(self) -> float:
        """Return the depth (m) that a round is counted on to give."""
        return self.efficiency * self.arrangement.gross_rate(self.head) * self.pace.minutes * MINUTE


class _OnTheClock(NamedTuple):
    minutes: Floats  # of each set
    days: float
    labour: float


class Options:
    """Makes and refines one brief's options. `refusals` counts the rules on which the others fell."""

    def __init__(self, brief: Brief, routines: list[SetRoutine]) -> None:
        self.brief = brief
        self.routines = routines
        self.capacity = brief.system.supply.capacity or math.inf
        self.refusals = Counter[str]()
        self._with_laterals = cache(Arrangement.with_laterals)
        self._timetable = cache(self._lay_out)
        self._shifts = cache(self._find_shifts)

    # At a glance

    def of(self, arrangement: Arrangement) -> Iterator[Option]:
        """Yield each sprinkler, routine, size and number of laterals that keeps the rules at a glance."""
        system = arrangement.system
        by_throw = {round(head.profile.reach / _SAME_THROW): head.profile for head in self.brief.heads}
        evenness = cache(lambda throw: arrangement.evenness(by_throw[throw]))
        for head in self.brief.heads:
            if not (arrangement.keeps_the_rule(head) or arrangement.is_customary_for(head)):
                self.refusals["spacing"] += 1
                continue
            if self.brief.landing * head.peak(arrangement.along) > system.limits.max_rate:
                self.refusals["rate"] += 1
                continue
            du, low_quarter, at_cover = evenness(round(head.profile.reach / _SAME_THROW))
            efficiency = self.brief.efficiency(low_quarter, at_cover)
            if du < self.brief.least_du - DU_DOUBT or efficiency <= 0:
                self.refusals["evenness"] += 1
                continue
            yield from self._with_sizes(arrangement, head, du, efficiency)

    def _with_sizes(
        self, arrangement: Arrangement, head: HeadChoice, du: float, efficiency: float
    ) -> Iterator[Option]:
        net_rate = efficiency * arrangement.gross_rate(head)
        paces = [
            pace for routine in self.routines for pace in self._paces(arrangement, head, routine, net_rate)
        ]
        if not paces:
            return
        sizes = self._sizes(arrangement, head)
        for pace in paces:
            flow = self._flow(arrangement, head, pace.laterals)
            options = [Option(arrangement, head, size, pace, du, efficiency, flow) for size in sizes]
            fed = [self._estimated(option) for option in options if self._suits_the_pump(option)]
            if options and not fed:
                self.refusals["pressure"] += 1
            for option in sorted(fed, key=lambda option: option.cost):
                yield option
                if option.lateral.spread < _NEAR_THE_RULE * MOST_VARIATION * head.pressure:
                    break

    def _sizes(self, arrangement: Arrangement, head: HeadChoice) -> list[LateralSize]:
        """Return the sizes of lateral that keep its pressure even enough, and within the head's range."""
        sizes = lateral_sizes(self.brief, arrangement, head.flow)
        even = [size for size in sizes if size.spread <= MOST_VARIATION * head.pressure]
        in_range = [size for size in even if head.tolerates(_ABOVE_THE_MEAN * size.spread)]
        if not even:
            self.refusals["variation"] += 1
        elif not in_range:
            self.refusals["pressure"] += 1
        return in_range

    def _flow(self, arrangement: Arrangement, head: HeadChoice, laterals: int) -> float:
        return arrangement.most_at_once(laterals) * head.flow * (1 + arrangement.system.lateral.leaks)

    def _paces(
        self, arrangement: Arrangement, head: HeadChoice, routine: SetRoutine, net_rate: float
    ) -> Iterator[Pace]:
        """Yield the fewest laterals that could keep this routine and give the crop its water."""
        ample = 0
        for laterals in arrangement.lateral_counts(self.brief.laterals, MOST_LATERALS):
            pace = self._pace(arrangement, routine, laterals, net_rate)
            if not pace or not self._could_serve(net_rate * pace.minutes * MINUTE, pace):
                continue
            if self._flow(arrangement, head, laterals) > self.capacity:
                if not ample:
                    self.refusals["flow"] += 1
                return
            yield pace
            if self._stress(net_rate * pace.minutes * MINUTE, pace.days) <= self.brief.unavoidable_stress:
                ample += 1
            if ample == _SPARE_COUNTS:
                return
        if not ample:
            self.refusals["time"] += 1

    def _find_shifts(self, routine: SetRoutine, laterals: int, move: int) -> Shifts | None:
        may_stagger = not self.brief.gives(Part.STAGGER)
        return shifts(routine, self.brief.system.work, laterals, move, may_stagger)

    def _pace(
        self, arrangement: Arrangement, routine: SetRoutine, laterals: int, net_rate: float
    ) -> Pace | None:
        """Return by arithmetic how these laterals would get round; None if they cannot keep the routine."""
        kept = self._shifts(routine, laterals, arrangement.usual_move)
        if not kept:
            return None
        work = kept.work
        system = arrangement.system
        needed = system.limits.min_depth / net_rate / MINUTE
        minutes = kept.minutes or needed
        sets = math.ceil(len(arrangement.heads) / laterals)
        if not work.move_at:
            busy = sets * minutes + arrangement.moving / MINUTE / laterals
            days = busy / MINUTES_PER_DAY / system.supply.hours.share
            return Pace(routine, work, laterals, minutes, days, arrangement.moving)

        slot = MINUTES_PER_DAY / len(work.move_at)
        water_share = system.supply.hours.share
        if system.supply.hours.period <= MINUTES_PER_DAY and not work.run_time:  # as with night power
            minutes = min(minutes, water_share * MINUTES_PER_DAY)
            water_share = 1.0
        slots = 1
        if routine.is_given and not work.run_time and not system.limits.every_from_crop:
            slots += math.ceil(max(_DEPTH_DOUBT * needed - minutes, 0) / slot)
        minutes += (slots - 1) * slot
        days_worked = len([spans for spans in work.by_weekday if spans]) / 7
        days = sets * slots / len(work.move_at) / min(water_share, days_worked)
        return Pace(routine, work, laterals, minutes, days, arrangement.moving)

    def _could_serve(self, depth: float, pace: Pace) -> bool:
        """Return whether rounds of this net depth (m) suit the soil, and come often enough."""
        limits = self.brief.system.limits
        is_chosen = pace.work.has_routine and not pace.routine.is_given
        if limits.every_from_crop and pace.work.has_routine:
            assert limits.root_zone and limits.peak_use
            if is_chosen and depth > limits.root_zone.deepest_set:
                return False
            return depth / pace.days >= _FAR_TOO_SMALL * limits.peak_use
        if is_chosen and depth > _TOO_DEEP * limits.min_depth:
            return False
        if pace.work.has_routine and depth < _DEPTH_DOUBT * limits.min_depth:
            return False
        return _TIME_DOUBT * pace.days * MINUTES_PER_DAY <= limits.every

    def _stress(self, depth: float, days: float) -> float:
        thirst = self.brief.thirst
        return thirst.stress(depth, days) if thirst else 0.0

    # What it would cost

    def _at_valves(self, option: Option) -> float:
        """Return the pressure (Pa) needed in the mainline at a valve, on level ground."""
        inlet = option.lateral.sections[0].pipe
        speed = option.arrangement.most_heads * option.head.flow / inlet.area
        valve = VALVE_LOSS * float(velocity_pressure(np.array(speed)))
        riser = option.arrangement.system.lateral.riser_height * PASCALS_PER_METRE
        return option.head.pressure + option.lateral.loss + valve + riser

    def _least_pressure(self, option: Option) -> float:
        """Return the pressure (Pa) that the pump must give, with no friction in the mainline."""
        return self._at_valves(option) + option.arrangement.highest * PASCALS_PER_METRE

    def _suits_the_pump(self, option: Option) -> bool:
        supply = self.brief.system.supply
        if supply.wanted_at_nozzles:
            return True
        least, most = _OF_A_FIXED_SUPPLY
        return least <= self._least_pressure(option) / max(supply.pressure_at(option.flow), 1) <= most

    def _least_mainline(self, option: Option) -> float:
        """Return the price of a mainline that only just carries all of the water half way, and then less."""
        pipes = self._plastic

        def price(flow: float) -> float:
            for pipe, pipe_price in pipes:
                if flow / pipe.area <= FASTEST_IN_PLASTIC:
                    return pipe_price
            _widest, pipe_price = pipes[-1]
            return pipe_price

        arrangement = option.arrangement
        one_lateral = price(option.flow / option.pace.laterals)
        return arrangement.feed_length * price(option.flow) + arrangement.valved_length * one_lateral

    @cached_property
    def _plastic(self) -> list[tuple[Pipe, float]]:
        return [(pipe, self.brief.costing.of_pipe(pipe)) for pipe in self.brief.mainline_pipes]

    def _pumped(self, option: Option) -> float:
        """Return the water (m³) of a year."""
        system = option.arrangement.system
        gross_depth = option.net_depth / option.efficiency
        return option.rounds * gross_depth * system.field.area * (1 + system.lateral.leaks)

    def _estimated(self, option: Option) -> Option:
        """Return the option with its crop's stress, its rounds, and the least that it could cost."""
        thirst = self.brief.thirst
        rounds = self.brief.costing.cycles
        if thirst and not self.brief.costing.given.cycles_a_year:
            rounds = thirst.rounds(option.net_depth)
        option = replace(option, rounds=rounds, stress=self._stress(option.net_depth, option.pace.days))
        least_cost = self._cost(option, self._least_mainline(option), self._least_pressure(option))
        return replace(option, cost=least_cost)

    def _cost(self, option: Option, mainline_price: float, pressure: float) -> float:
        """Return a year's cost with a pump that is chosen for this pressure (Pa), or with the brief's own."""
        costing = self.brief.costing
        arrangement = option.arrangement
        supply = arrangement.system.supply
        a_lateral = option.lateral.price + arrangement.most_heads * costing.of_a_head
        if arrangement.system.lateral.kind == "wheel-line":
            a_lateral += (costing.prices.mover or 0) + arrangement.most_heads * (costing.prices.wheel or 0)
        parts = mainline_price + arrangement.valves * (costing.prices.valve or 0)
        parts += option.pace.laterals * a_lateral
        if not supply.wanted_at_nozzles:
            pressure = supply.pressure_at(option.flow)
        pumped = self._pumped(option)
        energy = pumped * max(supply.duty(option.flow, pressure).head, 0) * PASCALS_PER_METRE
        return parts * costing.prices.yearly_charge + costing.running(option.labour, pumped, energy)

    # Closer looks

    def on_the_clock(self, option: Option) -> Option | None:
        """Return the option with its timetable's run time and labour, or None if that does not serve."""
        pace = option.pace
        minutes = round(pace.minutes)
        if not pace.work.has_routine:
            minutes = mark_after(math.ceil(_TIME_DOUBT * pace.minutes), pace.work.round_to or 1)
        found = self._timetable(option.arrangement, pace.work, pace.laterals, minutes)
        if found:
            pace = pace._replace(minutes=float(found.minutes.mean()), days=found.days, labour=found.labour)
            # Sets of unequal length add to the pattern's unevenness.
            du = 1 - math.hypot(1 - option.du, 1 - distribution_uniformity(found.minutes))
            option = replace(option, pace=pace, du=du)
        if not found or not self._could_serve(option.net_depth, pace):
            self.refusals["time"] += 1
            return None
        return self._estimated(option)

    def _lay_out(
        self, arrangement: Arrangement, work: Work, laterals: int, minutes: int
    ) -> _OnTheClock | None:
        """Return what a timetable of these sets gives, or None if they do not fit."""
        _, layout = self._with_laterals(arrangement, laterals)
        system = replace(arrangement.system, work=work)
        scheduler = bare_scheduler(system, len(layout), 0.0, partial(move_times, work, layout))
        table = self._fitted(scheduler, minutes)
        if not table or broken_rules(table.cycles, timing_rules(work, scheduler.water.regular)):
            return None
        cycle = table.cycles[0]
        visits = count_visits(cycle.moves, cycle.runs, work, table.step)
        return _OnTheClock(
            minutes=set_minutes(cycle.runs, len(layout)).astype(float),
            days=(table.interval if table.flat_out else cycle.length) / MINUTES_PER_DAY,
            labour=labour_minutes(cycle.moves, visits, work) * MINUTE,
        )

    def _fitted(self, scheduler: Scheduler, minutes: int) -> Timetable | None:
        work = scheduler.work
        count = len(scheduler.layout)
        fills_slots = bool(work.move_at) and not work.run_time
        if fills_slots and scheduler.slots and not self.brief.system.work.move_at:
            minutes = 1  # a routine that is chosen has sets of one slot
        if scheduler.limits.every_from_crop and work.has_routine:
            (stops,) = scheduler.stops(np.full(count, minutes), np.full(count, fills_slots))
            return scheduler.flat_out(stops, hurry=False)
        may_run_on = scheduler.can_run_on and not work.run_time
        ways = [fills_slots]
        if may_run_on and not fills_slots:
            ways.append(True)
        for run_on in ways:
            table = scheduler.lay_out(np.full(count, minutes), np.full(count, run_on))
            if table.fits:
                return table
        return None

    def with_mainline(self, option: Option) -> Option | None:
        """Return the option with its mainline sized, or None if no sizes serve."""
        main, layout = self._with_laterals(option.arrangement, option.pace.laterals)
        per_pascal = 0.0
        if self.brief.system.supply.wanted_at_nozzles:
            per_pascal = self.brief.costing.running(0, 0, self._pumped(option))
        sized = size_mainline(self.brief, main, layout, option.head, self._at_valves(option), per_pascal)
        if not sized or not option.head.tolerates(_ABOVE_THE_MEAN * option.lateral.spread + sized.spread):
            self.refusals["pressure"] += 1
            return None
        return replace(option, mainline=sized.mainline, cost=self._cost(option, sized.price, sized.pressure))
