"""A farm's fields, made ready to be placed together."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cache, cached_property

from reportgen.common.constants import MINUTES_PER_DAY
from reportgen.model.farm import Farm, FarmField
from reportgen.model.hours import Hours
from reportgen.model.timetable import Cycle, Run, Stay, Stop
from reportgen.model.work import Routine
from reportgen.simulation.distribution.distribute import Distribution
from reportgen.simulation.scheduling.bookings import Share
from reportgen.simulation.scheduling.calendar import catching_up
from reportgen.simulation.scheduling.dispatch import CycleRota
from reportgen.simulation.season.choice import Outcome, best_watering, flat_out, within_the_allocation
from reportgen.simulation.season.field import SeasonField
from reportgen.simulation.season.set_lengths import SetLengths, other_lengths
from reportgen.simulation.simulate import Simulation, simulate


@dataclass(frozen=True, eq=False)
class Member:
    """A field of a farm, simulated with the crews and the move times that it has there."""

    farm: Farm
    field: FarmField
    simulation: Simulation

    @classmethod
    def of(cls, farm: Farm, field: FarmField, distribution: Distribution, lag: int = 0) -> "Member":
        """Return the field with no more crews than the farm has, and its moves `lag` minutes later."""
        work = field.system.work
        work = replace(
            work,
            crews=min(work.crews, farm.crews or work.crews),
            move_at=tuple(sorted((time + lag) % MINUTES_PER_DAY for time in work.move_at)),
        )
        assert field.plan.timetable
        routine = Routine(field.plan.timetable.step)
        return cls(
            farm, field, simulate(replace(field.system, work=work), field.plan.layout, distribution, routine)
        )

    @cached_property
    def zero(self) -> int:
        """Return the farm's minute at which its own minutes begin."""
        return self.farm.zero_of(self.field)

    @property
    def movers(self) -> int:
        """Return the crews that move its laterals at once."""
        return min(self.simulation.system.work.crews, len(self.simulation.scheduler.longest_moves))

    @cached_property
    def season(self) -> SeasonField:
        """Return the field in its season. Days before the farm's start went as in its own timetable."""
        season = self.field.season
        assert season
        field = SeasonField.of(season, self.simulation)
        first_day = min(-self.zero // MINUTES_PER_DAY, season.days)
        if first_day <= season.today:
            return field
        past = [run for stay in self.stays_before_the_start for run in _as_logged(stay)]
        return replace(field, season=replace(season, today=first_day), logged=(*field.logged, *past))

    @property
    def stays_before_the_start(self) -> list[Stay]:
        """Return the stays of its own season that begin before the farm does."""
        stays = [stay for cycle in self.field.season_cycles for stay in cycle.stays]
        return [stay for stay in stays if stay.start + self.zero < 0]

    @cached_property
    def alone(self) -> Outcome:
        """Return the way in which its season is best watered, if it shares nothing."""
        return within_the_allocation(best_watering(self.season.with_cuttings()))

    @cached_property
    def busiest_sets(self) -> SetLengths:
        """Return the lengths of set with which the field makes most of the time that it is given."""
        usual = self.alone.habit.lengths
        if self.simulation.system.work.has_routine:
            return usual
        return max([usual, *other_lengths(usual.field)], key=_room_filled)

    @cached_property
    def flat_out_cycles(self) -> Callable[[SetLengths], Sequence[Cycle]]:
        """Return a function that gives its rounds worked flat out, and works out each only once."""
        return cache(lambda lengths: flat_out(lengths).cycles)

    @property
    def interval(self) -> int:
        """Return the minutes from one of its cycles to the next."""
        table = self.simulation.schedule.timetable
        if table.fits and not table.flat_out:
            return self.simulation.system.limits.every
        return table.interval

    @cached_property
    def load(self) -> float:
        """Return the share of its hours of water that its cycle needs. The more, the harder to fit in."""
        pumping = self.simulation.plan.metrics.pump_time / 60
        return pumping / (self.interval * self.simulation.system.supply.hours.share)

    def cycle_rota(self, share: Share, water: Hours, *, hurry: bool) -> CycleRota:
        """Return a rota that repeats the field's cycle to the farm's end, from its first turn on."""
        scheduler = self.simulation.scheduler
        hurry = hurry or self.simulation.schedule.timetable.hurried
        placer = scheduler.placer(water, hurry=hurry, changes=scheduler.work.clock_changes, share=share)
        rota = CycleRota(placer, self.zero)

        def cycles_due() -> Iterator[list[Stop]]:
            yield self._stops_from(self._first_minute)
            for due in self.due_times(rota.cycles[0].start)[1:]:
                yield self._stops_from(due)

        rota.follow(catching_up(cycles_due(), placer, self.interval, water.closed))
        return rota

    def due_times(self, first_start: int) -> range:
        """Return the minutes at which its cycles are due, if the first could start at this one."""
        own_start = self.simulation.schedule.timetable.cycles[0].start
        opens = min(first_start, self._first_minute + own_start + self.interval)
        return range(opens, max(self.farm.end - self.zero, opens + 1), self.interval)

    @property
    def _first_minute(self) -> int:
        return max(-self.zero, 0)

    def _stops_from(self, due: int) -> list[Stop]:
        stops = [stay.stop for stay in self.simulation.schedule.timetable.cycles[0].stays]
        return [stop._replace(not_before=due + stop.not_before - stops[0].not_before) for stop in stops]


def _as_logged(stay: Stay) -> Iterator[Run]:
    """Yield one run for each lateral of a stay, with all of its minutes, that ends when the stay does."""
    for move in stay.moves:
        minutes = sum(run.minutes for run in stay.runs if move.lateral in run.laterals)
        yield Run(stay.end - minutes, stay.end, move.set, (move.lateral,))


def _room_filled(lengths: SetLengths) -> float:
    """Return the water (m³) that these sets could pump in a season, or none if they overfill the soil."""
    if lengths.overfills.all():
        return 0.0
    return flat_out(lengths).pumped
