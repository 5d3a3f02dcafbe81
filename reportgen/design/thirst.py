"""A quick look at how a system would carry its crop through the season."""

from functools import cache

import numpy as np

from reportgen.common.constants import MINUTES_PER_DAY
from reportgen.model.hours import Hours
from reportgen.model.season import Season

_BRISK_ROUND = 5.0  # days; nobody buys pipe to get round sooner, unless the soil's water lasts no longer


class Thirst:
    """One soil balance for a whole field, which is watered flat out on the days when it may be.

    `water` counts its minutes from the season's start.
    """

    def __init__(self, season: Season, water: Hours) -> None:
        self._season = season
        dry = [*season.hay_windows, *water.closed]
        noons = (np.arange(season.days) + 0.5) * MINUTES_PER_DAY
        self._may_water = [not any(start < noon < end for start, end in dry) for noon in noons]
        self._net_use = np.maximum(season.crop_et - season.rain, 0) if season.averaged else season.crop_et
        self._turn_days = water.longest_absence / MINUTES_PER_DAY
        self._deficits = cache(self._find_deficits)

    def stress(self, depth: float, round_days: float) -> float:
        """Return how far (m) the last position passes the stress line, with rounds that give this depth (m).

        It is negative if the crop has water in hand all season.
        """
        deficits = self._deficits(round(depth / round_days, 4))
        wait = max(round_days, self._turn_days)
        return float((deficits + self._net_use * wait - self._season.readily_available).max())

    def _find_deficits(self, a_day: float) -> np.ndarray:
        """Return the depth (m) by which a system that gives so much a day has fallen behind, on each day."""
        behind = 0.0
        deficits = []
        losses = (self._season.crop_et - self._season.rain).tolist()
        for loss, may_water in zip(losses, self._may_water, strict=True):
            behind += loss
            if may_water:
                behind -= a_day
            behind = max(behind, 0.0)
            deficits.append(behind)
        return np.array(deficits)

    @property
    def unavoidable_stress(self) -> float:
        """Return the stress (m) that an ample system would leave, as in a long pause for hay."""
        season = self._season
        lasts = float(season.readily_available[season.peak_days].mean()) / max(season.peak_use, 1e-9)
        return max(self.stress(1.0, min(_BRISK_ROUND, lasts / 2)), 0.0)

    def rounds(self, depth: float) -> float:
        """Return about how many rounds of this depth (m) the season takes."""
        season = self._season
        from_store = float(season.readily_available[-1]) / 2
        need = float((season.crop_et - season.rain).sum()) - from_store
        kept = min(depth, season.root_zone(season.peak_days).easy)
        return max(need / kept, 1.0)
