"""Going through a season set by set, and choosing at each chance whether to move the pipe and water."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from reportgen.common.arrays import Floats
from reportgen.common.constants import MINUTES_PER_DAY
from reportgen.model.hours import mark_after
from reportgen.model.timetable import Stay, Stop
from reportgen.simulation.scheduling.bookings import Share
from reportgen.simulation.scheduling.dispatch import Rota
from reportgen.simulation.season.field import SeasonField
from reportgen.simulation.season.outlook import Outlook
from reportgen.simulation.season.set_lengths import SetLengths

_STILL_WET = 0.5  # of what the driest position lacks; logged ground that lacks less is passed over


@dataclass(frozen=True, eq=False)
class Habit:
    """A way of watering a season.

    The next set is watered only if its ground lacks `dry_enough` of what a set gives. With no `outlook`, that
    is all: it is the grower's plain rule. With one, a round also waits for as long as it safely can, and once
    begun is carried through unless it rains.
    """

    lengths: SetLengths
    dry_enough: float
    outlook: Outlook | None = None
    pace: Floats | None = None  # the water (m³) that may have been pumped by each day, if it is rationed
    finishes_rounds: bool = True  # whether a round in hand keeps what a farm shares, whatever others need


class SeasonRota(Rota):
    """A field that follows its soil. Rain is acted on only once it has fallen."""

    def __init__(self, field: SeasonField, habit: Habit, share: Share | None = None, zero: int = 0) -> None:
        super().__init__(field.placer(hurry=habit.lengths.hurry, share=share), zero)
        self.field = field
        self.habit = habit
        self.lengths = habit.lengths
        self.soil = field.soil(field.logged)
        self.pumped = field.pumped(field.logged)
        self._layout = field.scheduler.layout
        self._time = field.first_minute
        self._place = self._place_after_the_log()
        self._going = False  # whether the last chance to water was taken
        self._logged = {
            position for run in field.logged for position in self._layout.positions_of(run.set, run.laterals)
        }

    def _place_after_the_log(self) -> int:
        """Return the place in the round after the last set that was logged."""
        order = [stop.set for stop in self.lengths.usual]
        logged = [run.set for run in self.field.logged if run.set in order]
        if not logged:
            return 0
        return (order.index(logged[-1]) + 1) % len(order)

    def propose(self) -> Stay | None:
        """Go on to the first chance at which the ground wants water, and return the stay for it."""
        while self._time < self.field.end:
            day = self._time // MINUTES_PER_DAY
            self.soil.advance(day)
            laterals = self._laterals_to_run()
            if not laterals:
                self._go_to_next_set()
            elif not self._is_wanted(day, laterals):
                self._going = False
                self._time = self._next_chance()
            elif stay := self._stay_today_or_skip_ahead(day, laterals):
                return stay
        self.end_cycle()
        self.soil.advance(self.field.season.days)
        return None

    def claim(self, stay: Stay) -> float:
        """Return how far the next ground is past the stress line, as a share of the way to wilting."""
        if self._going and self.is_underway and self.habit.finishes_rounds:
            return math.inf
        season = self.field.season
        day = self.soil.today
        lacking = self.soil.lacking()[self._layout.positions_of(stay.stop.set)].mean()
        line = season.readily_available[day]
        return float((lacking - line) / max(season.total_available[day] - line, 1e-9))

    def keep(self, stay: Stay) -> None:
        """Commit to the stay, and water the soil."""
        super().keep(stay)
        self.soil.water(stay.runs)
        if self.habit.pace is not None:
            self.pumped += self.field.pumped(stay.runs)
        self._time = stay.first_free
        self._going = True
        self._go_to_next_set()

    def _go_to_next_set(self) -> None:
        self._logged -= set(self._layout.positions_of(self.lengths.usual[self._place].set))
        self._place = (self._place + 1) % len(self.lengths.usual)
        if self._place == 0:
            self.end_cycle()
            self._going = False

    def _next_chance(self) -> int:
        """Return the next fixed move time or, with none, the start of the next day."""
        slots = self.field.scheduler.slots
        if slots:
            return slots.after(self._time)
        return mark_after(self._time + 1, MINUTES_PER_DAY)

    def _laterals_to_run(self) -> list[int]:
        """Return the laterals of the next set, but for any on ground that the log has left far wetter."""
        positions = self._layout.positions_of(self.lengths.usual[self._place].set)
        if not self._logged.intersection(positions):
            return list(range(len(positions)))
        lacking = self.soil.lacking()
        driest = lacking[self.field.zones.watered].max()
        season = self.field.season
        if driest < _STILL_WET * season.readily_available[self.soil.today]:
            return list(range(len(positions)))
        return [
            lateral
            for lateral, position in enumerate(positions)
            if position not in self._logged or lacking[position] >= _STILL_WET * driest
        ]

    def _is_wanted(self, day: int, laterals: Sequence[int]) -> bool:
        lacking = self.soil.lacking()
        outlook = self.habit.outlook
        if outlook and self._going and not self._has_rained(day):
            return not outlook.lasts_the_season(lacking, day)
        if not self._is_dry_enough(lacking, day, laterals):
            return False
        if not self._going and self._is_ahead_of_pace(day):
            return False
        return not outlook or not outlook.can_wait(lacking, day, self._place, self._next_chance())

    def _has_rained(self, day: int) -> bool:
        """Return whether more rain has fallen than the crop used, on any day since the last stay began."""
        assert self.placer.last
        season = self.field.season
        days = slice(self.placer.last.start // MINUTES_PER_DAY, day)
        return bool((season.rain[days] > season.crop_et[days]).any())

    def _is_dry_enough(self, lacking: Floats, day: int, laterals: Sequence[int]) -> bool:
        positions = self._layout.positions_of(self.lengths.usual[self._place].set, laterals)
        depths = self.lengths.short_depths if self.lengths.is_short(day) else self.lengths.usual_depths
        gives = sum(depths[position] for position in positions)
        return bool(sum(lacking[position] for position in positions) >= self.habit.dry_enough * gives)

    def _is_ahead_of_pace(self, day: int) -> bool:
        """Return whether a round begun today would spend more of a ration than is due by its middle."""
        pace = self.habit.pace
        if pace is None or self._place:
            return False
        round_water = min(self.lengths.round_water, pace[-1] - self.pumped)
        middle = min(day + self.lengths.round_days // 2, len(pace) - 1)
        return bool(self.pumped + round_water / 2 > pace[middle])

    def _stay_today_or_skip_ahead(self, day: int, laterals: Sequence[int]) -> Stay | None:
        """Return the next stay if it can begin today. If not, go on to the time at which to think again."""
        stay = self._planned(day, laterals)
        for hay in self.field.hay_down:
            if stay.start < hay.end and hay.start < stay.end:
                self._time = hay.end
                self._going = False
                return None
        over_the_ration = (
            self.habit.pace is not None and self.pumped + self.field.pumped(stay.runs) > self.habit.pace[-1]
        )
        if stay.end > self.field.end or over_the_ration:
            self._time = self.field.end
            return None
        if stay.start // MINUTES_PER_DAY > day:  # decide on that morning, knowing the night's rain
            self._time = stay.start
            return None
        return stay

    def _planned(self, day: int, laterals: Sequence[int]) -> Stay:
        usual = self.lengths.usual[self._place]
        if not self.lengths.is_short(day):
            return self._plan(usual, laterals)
        short = self._plan(self.lengths.short[self._place], laterals)
        if self.lengths.whole_if_unattended:
            whole = self._plan(usual, laterals)
            if whole.start < short.start:
                return whole
        return short

    def _plan(self, stop: Stop, laterals: Sequence[int]) -> Stay:
        """Return the stop on the clock, with each lateral brought from wherever it lies."""
        move_minutes = [0] * len(stop.move_minutes)
        usual_from = self.lengths.usual[self._place - 1].set
        for lateral in laterals:
            move_minutes[lateral] = stop.move_minutes[lateral]
            lying = self.placer.laterals.get(lateral)
            if lying and lying.set not in (usual_from, stop.set):
                move_minutes[lateral] = self.field.scheduler.move_times([lying.set, stop.set])[1][lateral]
        return self.placer.plan(stop._replace(move_minutes=tuple(move_minutes), not_before=self._time))
