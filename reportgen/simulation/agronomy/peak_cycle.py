"""The cycle of watering that meets a crop's thirstiest days."""

from reportgen.common.constants import MINUTES_PER_DAY
from reportgen.model.season import Season

_LONGEST_CYCLE = 21  # days
_LEAST_USE = 1e-4  # m a day, which keeps the cycle of a dormant crop finite


def design_use(season: Season) -> float:
    """Return the crop's use of water (m a day) that a cycle must keep up with."""
    return max(season.peak_use, _LEAST_USE)


def peak_cycle(season: Season, depth: float | None, shortest: int) -> int:
    """Return the minutes for which a `depth` (m) lasts, or with none the soil's readily available water.

    The cycle is in whole days, from `shortest` days up to three weeks.
    """
    stored = depth or float(season.readily_available[season.peak_days].mean())
    days = int(stored / design_use(season) + 1e-9)
    return min(max(days, shortest), _LONGEST_CYCLE) * MINUTES_PER_DAY


def peak_depth(season: Season, every: int) -> float:
    """Return the depth (m) that the crop uses in a cycle of `every` minutes, to a tenth of a millimetre."""
    return round(design_use(season) * every / MINUTES_PER_DAY, 4)
