"""What a plan must achieve, and what it may not exceed."""

import math
from dataclasses import dataclass, replace

from reportgen.common.constants import MINUTES_PER_DAY
from reportgen.model.season import RootZone

RATE_RULES = ("any-hour", "instant", "cycle-average")
LOW_QUARTER_COVER = 0.875  # the middle of the driest quarter, which a search aims at until there is a layout


@dataclass(frozen=True)
class Limits:
    """The limits that the verifier holds a timetable to."""

    min_depth: float  # m, in each cycle
    every: int  # minutes from the start of one cycle to the next
    max_rate: float  # m/s
    rate_rule: str = "any-hour"  # one of RATE_RULES: the time over which a rate is measured
    cover: float = 1.0  # the share of the field that must get min_depth
    min_du: float | None = None
    max_water: float | None = None  # m³ pumped in a cycle
    depth_from_crop: bool = False  # whether min_depth is the crop's use, and so grows with the cycle
    every_from_crop: bool = False  # whether the cycle's length may be changed to suit the routine
    for_low_quarter: bool = False  # whether min_depth is for the driest quarter, from which `cover` follows
    efficiency: float | None = None  # of the nozzles' mean depth, the share that counts towards min_depth
    peak_use: float | None = None  # m a day, in the crop's thirstiest fortnight
    root_zone: RootZone | None = None  # in that fortnight

    def for_cycle(self, every: int, most_depth: float = math.inf) -> "Limits":
        """Return the limits of a cycle of so many minutes, whose depth (m) is what the crop uses in it."""
        assert self.peak_use
        depth = min(self.peak_use * every / MINUTES_PER_DAY, most_depth)
        tenths_of_a_mm = max(math.floor(depth * 1e4 + 1e-6), 1)
        return replace(self, every=every, min_depth=tenths_of_a_mm / 1e4)
