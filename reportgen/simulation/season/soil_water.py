"""The soil under each position through a season, as the water is run."""

from collections.abc import Iterable

import numpy as np

from reportgen.common.arrays import Floats
from reportgen.common.constants import MINUTES_PER_DAY
from reportgen.model.layout import Layout
from reportgen.model.season import Season
from reportgen.model.timetable import Run
from reportgen.simulation.agronomy.balance import step
from reportgen.simulation.season.readings import corrected
from reportgen.simulation.season.zones import Zones


class SoilWater:
    """The daily balance of every position's ground. Arrays are [day, position], and depths are in metres.

    `depletion[d]` is that on the morning of day d, after any soil readings, and is known as far as `today`.
    """

    def __init__(self, season: Season, zones: Zones, layout: Layout) -> None:
        self.season = season
        self.zones = zones
        self.layout = layout
        self.today = 0
        shape = (season.days, len(zones.areas))
        self.minutes = np.zeros(shape)
        self.actual_et = np.zeros(shape)
        self.drainage = np.zeros(shape)
        at_first = season.initial_depletion * season.total_available[0]
        self.depletion = np.full((season.days + 1, shape[1]), at_first)
        self._last_watered = 0  # day
        self.correction = 0.0  # the water that readings have added, as a mean over the field
        self._days_read = {reading.day for reading in season.soil_readings}
        if 0 in self._days_read:
            self._correct_this_morning()

    def water(self, runs: Iterable[Run]) -> None:
        """Add these runs' minutes to the days on which they fall."""
        for run in runs:
            positions = self.layout.positions_of(run.set, run.laterals)
            last_day = run.end // MINUTES_PER_DAY
            for day in range(run.start // MINUTES_PER_DAY, min(last_day + 1, self.season.days)):
                midnight = day * MINUTES_PER_DAY
                minutes = min(run.end, midnight + MINUTES_PER_DAY) - max(run.start, midnight)
                if day == last_day:
                    minutes += run.gain
                for position in positions:
                    self.minutes[day, position] += minutes
            self._last_watered = max(self._last_watered, last_day)

    def advance(self, to_day: int) -> None:
        """Work the balance forward to the morning of this day."""
        season = self.season
        for day in range(self.today, min(to_day, season.days)):
            result = step(
                self.depletion[day],
                crop_et=season.crop_et[day],
                rain=season.rain[day],
                irrigation=self.zones.low @ self.minutes[day],
                total_available=season.total_available[day],
                readily_available=season.readily_available[day],
            )
            self.depletion[day + 1] = result.depletion
            self.actual_et[day] = result.actual_et
            self.drainage[day] = result.drainage
            self.today = day + 1
            if self.today in self._days_read:
                self._correct_this_morning()

    def _correct_this_morning(self) -> None:
        readings = [reading for reading in self.season.soil_readings if reading.day == self.today]
        labels = [placement.label for placement in self.layout.placements]
        available = float(self.season.total_available[self.today])
        expected = self.depletion[self.today]
        measured = corrected(expected, readings, labels, self.zones.areas, available)
        self.correction += float((expected - measured) @ self.zones.areas)
        self.depletion[self.today] = measured

    def lacking(self) -> Floats:
        """Return each position's depletion (m) this morning, less the water already run or running since."""
        if self._last_watered < self.today:
            return np.asarray(self.depletion[self.today])
        on_its_way = self.minutes[self.today : self._last_watered + 1].sum(axis=0)
        return np.asarray(np.maximum(self.depletion[self.today] - self.zones.low @ on_its_way, 0))

    @property
    def unmet(self) -> Floats:
        """Return the crop's use (m) that stress has cost, as [day, position]."""
        return np.asarray(self.season.crop_et[:, None] - self.actual_et) * self.zones.watered

    @property
    def mean_unmet(self) -> float:
        """Return the season's sum of it (m), as a mean over the field."""
        return float(self.unmet.sum(axis=0) @ self.zones.areas)

    @property
    def unmet_from_today(self) -> float:
        """Return the same for the days that are left to plan."""
        return float(self.unmet[self.season.today :].sum(axis=0) @ self.zones.areas)

    @property
    def stress_days(self) -> int:
        """Return the days on which any position's ground is past the stress line."""
        stressed = self.depletion[1:] > self.season.readily_available[:, None]
        return int((stressed & self.zones.watered).any(axis=1).sum())
