"""A season's weather and crop, month by month."""

from dataclasses import dataclass
from datetime import timedelta
from itertools import groupby

import numpy as np

from reportgen.model.season import Season

_FEWEST_DAYS = 7  # of a month within the season, for it to be offered


@dataclass(frozen=True)
class Month:
    """A month's mean reference ET, and the crop's use and roots in its thirstiest fortnight. All are in m."""

    number: int  # January is 1
    eto: float  # a day
    use: float  # a day
    root_depth: float
    is_peak: bool


def season_months(season: Season) -> list[Month]:
    """Return the months of a season in order, each once.

    The fortnight for which the season's plan is sized counts for the month that holds its middle.
    """
    peak = season.peak_days
    middle = (peak.start + peak.stop) // 2
    months: dict[int, Month] = {}
    for number, group in groupby(range(season.days), lambda day: (season.start + timedelta(day)).month):
        days = list(group)
        is_peak = middle in days
        if is_peak:
            thirstiest = peak
        elif len(days) >= _FEWEST_DAYS and number not in months:
            span = min(peak.stop - peak.start, len(days))
            first = days[int(np.convolve(season.crop_et[days], np.ones(span), "valid").argmax())]
            thirstiest = slice(first, first + span)
        else:
            continue
        months[number] = Month(
            number=number,
            eto=float(season.eto[days].mean()),
            use=float(season.crop_et[thirstiest].mean()),
            root_depth=float(season.root_depth[thirstiest].mean()),
            is_peak=is_peak,
        )
    return list(months.values())
