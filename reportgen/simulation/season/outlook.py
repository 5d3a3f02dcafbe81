"""Looking ahead: whether a field can wait, or must be watered now to stay out of stress.

The answer rests on what the system could do flat out from any later moment. So it fills the soil ahead of a
gap in the water, a pause for hay or a peak in the crop's use, and otherwise waits.
"""

from bisect import bisect_left
from collections.abc import Sequence

import numpy as np

from reportgen.common.arrays import Floats
from reportgen.common.constants import MINUTES_PER_DAY
from reportgen.model.timetable import Cycle
from reportgen.simulation.season.set_lengths import SetLengths


class Outlook:
    """The latest that each position can be watered, given the rounds of the field worked `flat_out`.

    Depletion is to stay within the share `margin` of the stress line: `for_all` positions, or else for those
    that are not poorly served, which saves water on all the rest. To make days comparable, a depletion is
    counted less the crop's use since the season began, so that it stays level until water comes.
    """

    def __init__(
        self, lengths: SetLengths, flat_out: Sequence[Cycle], margin: float, *, for_all: bool = True
    ) -> None:
        field = lengths.field
        season = field.season
        self._days = season.days
        self._sets = len(lengths.usual)
        stays = [stay for cycle in flat_out for stay in cycle.stays]
        self._starts = [stay.start for stay in stays]
        # Rain is counted on only where it is an average, which the sheets tell the grower to check.
        net_use = np.maximum(season.crop_et - season.rain, 0) if season.averaged else season.crop_et
        self._used = np.concatenate([[0], np.cumsum(net_use)])
        self._line = margin * season.readily_available - self._used[1:]
        self._lowest_to_come = np.minimum.accumulate(self._line[::-1])[::-1]

        layout = field.scheduler.layout
        places = {
            position: place
            for place, stop in enumerate(lengths.usual)
            for position in layout.positions_of(stop.set)
        }
        counted = lengths.usual_depths > 0
        if not for_all:
            counted &= ~lengths.poorly_served
        self._positions = np.array([position for position in places if counted[position]], dtype=int)
        self._places = np.array([places[position] for position in self._positions], dtype=int)
        never = [season.days] * (2 * self._sets)
        self._watered_on = np.array([stay.end // MINUTES_PER_DAY for stay in stays] + never).clip(
            max=season.days
        )
        self._most_before = self._most_before_each_stay(lengths)

    def _most_before_each_stay(self, lengths: SetLengths) -> Floats:
        """Return how dry each position may be, as [stay, position], if it is first watered in that stay."""
        most = np.full((len(self._watered_on), len(self._positions)), np.inf)
        usual = lengths.usual_depths[self._positions]
        short = lengths.short_depths[self._positions]
        for stay in reversed(range(len(self._starts))):
            day = self._watered_on[stay]
            if day == self._days:
                continue
            next_round = stay + self._sets
            until_then = self._line[day : self._watered_on[next_round]].min(initial=np.inf)
            afterwards = np.minimum(most[next_round], until_then)
            full = -self._used[day]  # no set can leave the ground wetter than this
            most[stay] = np.maximum(afterwards, full) + (short if lengths.is_short(day) else usual)
        return most

    def lasts_the_season(self, lacking: Floats, day: int) -> bool:
        """Return whether ground that lacks this much (m) on this morning needs no more water at all."""
        driest = lacking[self._positions].max(initial=0)
        return bool(driest - self._used[day] <= self._lowest_to_come[day])

    def can_wait(self, lacking: Floats, day: int, place: int, until: int) -> bool:
        """Return whether all ground is reached in time if the round goes on from this place at `until`."""
        stays = bisect_left(self._starts, until) + (self._places - place) % self._sets
        lowest = np.concatenate([[np.inf], np.minimum.accumulate(self._line[day:])])
        until_watered = lowest[np.maximum(self._watered_on[stays] - day, 0)]
        most = np.minimum(until_watered, self._most_before[stays, np.arange(len(stays))])
        return bool((lacking[self._positions] - self._used[day] <= most).all())
