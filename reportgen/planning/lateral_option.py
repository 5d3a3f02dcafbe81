"""One arrangement of sprinklers on the pipe, and what it can deliver in a cycle."""

import math
from dataclasses import replace
from functools import cached_property

import numpy as np

from reportgen.common.constants import MINUTE
from reportgen.model.field import Field
from reportgen.model.layout import IrrigationSet, Layout, Placement
from reportgen.model.pipes import evenly_spread
from reportgen.model.system import System
from reportgen.model.work import Routine
from reportgen.planning import tuning
from reportgen.simulation.distribution.distribute import distribute
from reportgen.simulation.distribution.grid import Grid, Patch, checking_grid
from reportgen.simulation.distribution.rates import RateMaps
from reportgen.simulation.hydraulics.capacity import most_sprinklers, solve_alone
from reportgen.simulation.scheduling.moving import move_minutes
from reportgen.simulation.scheduling.rate_limit import minutes_an_hour
from reportgen.simulation.scheduling.scheduler import MoveTimes, Scheduler

_PASCALS_PER_METRE_FALL = 1e4  # rounded up, as a proof needs


class LateralOption:
    """A lateral with these outlets (m from the inlet), running alone on level ground with full circles."""

    def __init__(self, system: System, outlets: tuple[float, ...]) -> None:
        self.system = system
        self.outlets = outlets
        self._placement = Placement("", 0, 0, 0, system.lateral.length, outlets)
        hydraulics = solve_alone(replace(system, sprinkler=replace(system.sprinkler, spill=None)), outlets)
        self._alone = distribute(hydraulics)
        spray = self._alone.spray
        solved = hydraulics.sets[0]
        self.profile = spray.profile(hydraulics.mean_pressure)
        self.pressure = hydraulics.mean_pressure
        self.footprint = spray.footprint(self.profile)
        self.flow = solved.nozzle_flow
        self.supply_flow = solved.supply_flow
        self.loss = self._alone.loss
        self.span = outlets[-1] - outlets[0]
        # Slope can add pressure, and with it throw, which a proof of impossibility must allow for.
        fed_over = system.lateral.length + (system.hose.length if system.hose else 0.0)
        extra = system.field.slope * fed_over * _PASCALS_PER_METRE_FALL
        self.reach = spray.footprint(spray.profile(float(solved.pressures[0].max()) + extra)).reach

    @cached_property
    def peak(self) -> float:
        """Return the greatest rate under one position (m/s)."""
        y = self.footprint.reach
        x = self.system.lateral.length / 2 + y
        around = Field(((-x, -y), (x, -y), (x, y), (-x, y)))
        grid = checking_grid(around, self._alone.head_points, y / 30)
        return float(self._alone.position_rates_on(grid).peaks[0])

    @property
    def pulsed_by_hand(self) -> bool:
        """Return whether the rate limit needs pulses, with no timer to make them."""
        return not self.system.work.pump_timer and minutes_an_hour(self.peak, self.system.limits) < 60

    def move_minutes(self, distance: float) -> int:
        """Return the minutes of an ordinary move over this distance (m)."""
        return move_minutes(self.system.work, self._placement, distance)

    def least_labour(self, count: int) -> float:
        """Return the minutes that no plan of `count` positions can beat: moves, and visits for pulses."""
        limits = self.system.limits
        moving = count * self.move_minutes(0)
        if not self.pulsed_by_hand:
            return moving
        pumping = limits.min_depth * self.system.field.area * limits.cover / (self.flow * MINUTE)
        pulses = pumping / minutes_an_hour(self.peak, limits)
        return moving + 2 * max(pulses - count, 0) * self.system.work.visit_time

    def most_minutes(self, count: int) -> int:
        """Return the longest equal run, to within 2 %, that the timetable can hold at `count` positions."""
        system = self.system
        move = (self.move_minutes(math.sqrt(system.field.area / count)),)
        scheduler = bare_scheduler(system, count, self.peak, lambda order: [move] * len(order))

        def longest(fill: bool) -> int:
            low = 0
            high = system.limits.every // count + 1
            while high - low > max(low // 50, 1):
                middle = (low + high) // 2
                if scheduler.lay_out(np.full(count, middle), np.full(count, fill)).fits:
                    low = middle
                else:
                    high = middle
            return low

        if system.work.run_time:
            fits = scheduler.lay_out(np.full(count, system.work.run_time)).fits
            return system.work.run_time if fits else 0
        exact = longest(fill=bool(system.work.move_at))
        left_on = longest(fill=True) if scheduler.can_run_on else 0
        return left_on if left_on > tuning.RUN_ON_GAIN * exact else exact


def bare_scheduler(system: System, count: int, peak: float, move_times: MoveTimes) -> Scheduler:
    """Return a scheduler for so many sets with no map. Each position is a spot with this peak rate (m/s)."""
    nowhere = np.empty(0)
    anywhere = Placement("", 0, 0, 0, 0, ())
    layout = Layout(tuple(IrrigationSet((anywhere,) * len(moves)) for moves in move_times(range(count))))
    spots = len(layout.placements)
    grid = Grid(1, nowhere, nowhere, np.zeros((0, 0), dtype=bool), np.zeros((spots, 2)))
    rates = RateMaps(grid, [Patch(np.array([spot]), np.array([peak])) for spot in range(spots)])
    return Scheduler(
        layout=layout,
        position_rates=rates,
        rates=rates.by_set(layout),
        flows=nowhere,
        area=system.field.area,
        move_times=move_times,
        limits=system.limits,
        work=system.work,
        water=system.supply.hours,
        routine=Routine(system.work.round_to or 1),
    )


def outlet_choices(system: System) -> list[tuple[float, ...]]:
    """Return the outlets (m) to try, most sprinklers first: the lateral's own, or else even spreads."""
    if system.lateral.outlets:
        return [system.lateral.outlets]
    length = system.lateral.length
    most = max(most_sprinklers(system), 1)
    throw = LateralOption(system, evenly_spread(length, 1)).profile.reach
    counts = {min(round(length / (spacing * throw)) + 1, most) for spacing in tuning.SPRINKLER_SPACINGS}
    if max(counts) <= tuning.FEW_SPRINKLERS:
        counts |= set(range(1, min(max(counts) + 1, most) + 1))
    return [evenly_spread(length, count) for count in sorted(counts, reverse=True)]
