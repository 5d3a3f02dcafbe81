"""Round ticks, and colour scales in blue and orange, which colour-blind readers can tell apart."""

import math
from dataclasses import dataclass

import numpy as np

from reportgen.common.arrays import Floats
from reportgen.publish.display_units import Unit

_BLUES = ("#e1eef8", "#b9d7ec", "#8bbcde", "#5c9ccb", "#3679b5", "#1d5796", "#0f3a6b")
_ORANGES = ("#fdd9a8", "#f5a04a", "#c85a0c")


@dataclass(frozen=True)
class Scale:
    """A colour scale, whose class i runs from `levels[i]` to `levels[i + 1]` in display units.

    `mark` is the level of the limit.
    """

    levels: tuple[float, ...]
    colours: tuple[str, ...]
    unit: str
    size: float  # of the unit, in SI
    mark: float | None = None
    mark_label: str = ""
    floor: float = -math.inf  # less than this is left blank

    def classes(self, values: Floats) -> Floats:
        """Return the class of each value in SI, in the same shape. NaN stays NaN."""
        inner = np.array(self.levels[1:-1]) * self.size
        return np.where(
            np.isnan(values), np.nan, np.searchsorted(inner - 1e-9 * np.abs(inner), values, side="right")
        )


def round_step(span: float, most: int) -> float:
    """Return the smallest round step that crosses the span in at most `most` steps."""
    rough = max(span, 1e-12) / most
    power = 10.0 ** math.floor(math.log10(rough))
    return next(size * power for size in (1, 2, 2.5, 5, 10) if size * power >= rough * (1 - 1e-9))


def ticks(low: float, high: float, most: int) -> list[float]:
    """Return round values from `low` to `high`, at most `most` steps apart."""
    step = round_step(high - low, most)
    return [
        round(i * step, 10) for i in range(math.ceil(low / step - 1e-9), math.floor(high / step + 1e-9) + 1)
    ]


def _spread(colours: tuple[str, ...], count: int) -> tuple[str, ...]:
    return tuple(colours[round(i)] for i in np.linspace(0, len(colours) - 1, count))


def _up_from(start: float, top: float, classes: int) -> list[float]:
    span = max(top - start, 0.1 * start, 1e-6)
    step = round_step(span, classes)
    return [start + i * step for i in range(math.ceil(span / step - 1e-9) + 1)]


def depth_scale(required: float, greatest: float, unit: Unit, label: str) -> Scale:
    """Return a scale for depths in metres, on which orange is short of the required depth."""
    mark = required / unit.size
    above = _up_from(mark, greatest / unit.size, len(_BLUES))
    if greatest > 3 * required:  # even steps would put most of the field in the first
        ratios = [ratio for ratio in (1, 1.25, 1.5, 2, 3, 4, 6) if ratio * required < greatest]
        above = [mark * ratio for ratio in (*ratios, math.ceil(greatest / required))]
    return Scale(
        (0, mark / 2, 0.75 * mark, *above),
        _ORANGES[::-1] + _spread(_BLUES, len(above) - 1),
        unit.symbol,
        unit.size,
        mark,
        label,
    )


def rate_scale(limit: float, greatest: float, unit: Unit, label: str) -> Scale:
    """Return a scale for rates in m/s. Orange is over the limit, which is left off if none comes near it."""
    mark = limit / unit.size
    if greatest < limit / 2:
        return plain_scale(greatest, unit)
    above = _up_from(mark, greatest / unit.size, 3)[1:] if greatest > limit * (1 + 1e-6) else []
    levels = (*(mark * i / 5 for i in range(6)), *above)
    return Scale(
        levels, _BLUES[:5] + _ORANGES[-len(above) :][: len(above)], unit.symbol, unit.size, mark, label
    )


def plain_scale(greatest: float, unit: Unit) -> Scale:
    """Return a scale of blues from zero to a value in SI."""
    levels = _up_from(0, greatest / unit.size, len(_BLUES))
    return Scale(tuple(levels), _spread(_BLUES, len(levels) - 1), unit.symbol, unit.size)


def difference_scale(reach: float, finest: float, unit: Unit) -> Scale:
    """Return a scale about zero, with orange for less and blue for more, that takes in ± `reach` (SI).

    No step is smaller than `finest` (SI).
    """
    step = round_step(max(reach, 4 * finest) / unit.size, 4)
    step = max(math.ceil(100 * step - 1e-9), 1) / 100  # a legend shows two decimals
    levels = tuple(round(step * i, 2) for i in (-4, -3, -2, -1, 1, 2, 3, 4))
    return Scale(
        levels, (*_ORANGES[::-1], "#f4f4f0", _BLUES[1], _BLUES[3], _BLUES[5]), unit.symbol, unit.size
    )
