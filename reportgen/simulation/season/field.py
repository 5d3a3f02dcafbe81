"""A field in its season: what every way of watering it has in common."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from reportgen.common.arrays import Floats
from reportgen.common.constants import MINUTE, MINUTES_PER_DAY
from reportgen.model.hours import Hours, Span, merged
from reportgen.model.season import Season
from reportgen.model.timetable import Run, Timetable, position_minutes
from reportgen.model.work import Routine
from reportgen.simulation.agronomy.balance import step
from reportgen.simulation.hydraulics.sets import Hydraulics
from reportgen.simulation.scheduling.bookings import Share
from reportgen.simulation.scheduling.placer import Placer
from reportgen.simulation.scheduling.scheduler import Scheduler
from reportgen.simulation.season.hay import Cutting, book_cuttings
from reportgen.simulation.season.log import logged_runs
from reportgen.simulation.season.soil_water import SoilWater
from reportgen.simulation.season.zones import Zones, zones_of
from reportgen.simulation.simulate import Simulation

MOST_UNMET = 0.05  # of the crop's use in the season


@dataclass(frozen=True, eq=False)
class SeasonField:
    """A plan's equipment and ground, with its minutes counted from the season's start."""

    season: Season
    scheduler: Scheduler
    hydraulics: Hydraulics
    zones: Zones
    cycle: Timetable  # the plan's own, in the minutes of its own start
    logged: tuple[Run, ...]
    cuttings: Sequence[Cutting] = ()

    @classmethod
    def of(cls, season: Season, simulation: Simulation) -> "SeasonField":
        """Return the field of this simulation, with no pauses for hay yet."""
        scheduler = simulation.scheduler
        limits = simulation.system.limits
        later = (season.start - (scheduler.work.start or season.start)).days * MINUTES_PER_DAY
        scheduler = replace(
            scheduler,
            work=replace(scheduler.work, start=season.start, weeks=season.days // 7 + 1),
            water=scheduler.water.seen_from(later),
            routine=Routine(scheduler.routine.step),
        )
        minutes = np.array(simulation.plan.position_minutes, dtype=float)
        cover = 1.0 if limits.for_low_quarter else limits.cover
        zones = zones_of(scheduler.position_rates, minutes, cover)
        if limits.efficiency:
            zones = zones.credited_with(
                limits.efficiency * simulation.distribution.gross_depth(minutes), minutes
            )
        return cls(
            season=season,
            scheduler=scheduler,
            hydraulics=simulation.distribution.hydraulics,
            zones=zones,
            cycle=simulation.schedule.timetable,
            logged=logged_runs(season, simulation.plan),
        )

    def with_cuttings(self, share: Share | None = None) -> "SeasonField":
        """Return the field with its water off about each cutting, and a farm's crews booked for its pipe."""
        placer = self.scheduler.placer(self.scheduler.water, hurry=False, share=share)
        return replace(self, cuttings=book_cuttings(self.season, placer, self.scheduler.longest_moves))

    @property
    def end(self) -> int:
        """Return the minute at which the season's last day ends."""
        return self.season.days * MINUTES_PER_DAY

    @cached_property
    def hay_down(self) -> list[Span]:
        """Return the spans about the cuttings in which there may be neither water nor pipe on the field."""
        return merged(cutting.dry for cutting in self.cuttings)

    @cached_property
    def water(self) -> Hours:
        """Return when water may run."""
        return self.scheduler.water.closing(self.hay_down)

    @cached_property
    def first_minute(self) -> int:
        """Return the first minute that is left to plan."""
        return max([self.season.today * MINUTES_PER_DAY, *(run.end for run in self.logged)])

    @cached_property
    def deepest_sets(self) -> Floats:
        """Return the most (m) that a set can give on each day without overfilling the soil."""
        return np.array([self.season.root_zone(day).deepest_set for day in range(self.season.days)])

    def is_served(self, soil: SoilWater) -> bool:
        """Return whether the crop on this soil goes no shorter than is tolerated."""
        return soil.unmet_from_today <= self.tolerated

    @cached_property
    def tolerated(self) -> float:
        """Return the most (m) that the crop may go without from today on, and still be said to be served.

        It includes what the pauses for hay would cost even if the soil were full whenever water may run.
        """
        season = self.season
        depletion = np.zeros(1)
        lost_to_hay = 0.0
        for day in range(season.today, season.days if self.hay_down else 0):
            noon = (day + 0.5) * MINUTES_PER_DAY
            if not any(hay.start < noon < hay.end for hay in self.hay_down):
                depletion = np.zeros(1)
                continue
            result = step(
                depletion,
                crop_et=season.crop_et[day],
                rain=season.rain[day],
                irrigation=0,
                total_available=season.total_available[day],
                readily_available=season.readily_available[day],
            )
            depletion = result.depletion
            lost_to_hay += float(season.crop_et[day] - result.actual_et[0])
        return lost_to_hay + MOST_UNMET * float(season.crop_et.sum())

    def placer(self, *, hurry: bool, share: Share | None = None) -> Placer:
        """Return a placer with nothing placed."""
        changes = self.scheduler.work.clock_changes
        return self.scheduler.placer(self.water, hurry=hurry, changes=changes, share=share)

    def soil(self, runs: Sequence[Run]) -> SoilWater:
        """Return the soil on the first morning, with these runs to come."""
        soil = SoilWater(self.season, self.zones, self.scheduler.layout)
        soil.water(runs)
        return soil

    def pumped(self, runs: Sequence[Run]) -> float:
        """Return the water (m³) that these runs draw."""
        seconds = position_minutes(runs, self.scheduler.layout) * MINUTE
        return self.hydraulics.pumped(self.hydraulics.set_seconds(seconds))
