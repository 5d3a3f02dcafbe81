"""The sizes and spacings from which a design chooses, for each kind of lateral."""

from dataclasses import dataclass
from typing import NamedTuple

from reportgen.common.constants import FOOT


class Lengths(NamedTuple):
    """Round lengths for a farm that works in feet, and for one that works in metres."""

    feet: tuple[float, ...]
    metres: tuple[float, ...]

    def in_metres(self, in_feet: bool) -> list[float]:
        """Return those of one system of units, in metres."""
        if in_feet:
            return [length * FOOT for length in self.feet]
        return [float(length) for length in self.metres]


@dataclass(frozen=True)
class Equipment:
    """What is sold for one kind of lateral. Pipes are trade names, from the smallest."""

    longest: float  # m
    sprinkler_spacings: Lengths
    valve_spacings: Lengths
    usual_valve_spacing: float  # m; the handbook's layout takes no wider
    pipes_in_feet: tuple[str, ...]
    pipes_in_metres: tuple[str, ...]
    tapers: bool = False  # whether a line may be of two sizes


_QUARTER_MILE = 403.0  # m
_CARRIED = ("2 in aluminium", "3 in aluminium", "4 in aluminium")  # a length of wider tubing is too heavy
_AXLES = ("4 in aluminium", "5 in aluminium")

EQUIPMENT = {
    "hand-line": Equipment(
        longest=_QUARTER_MILE,
        sprinkler_spacings=Lengths((30, 40), (9, 12)),
        valve_spacings=Lengths((30, 40, 50, 55, 60, 80), (9, 12, 15, 16.5, 18, 24)),
        usual_valve_spacing=60 * FOOT,
        pipes_in_feet=_CARRIED,
        pipes_in_metres=_CARRIED,
        tapers=True,
    ),
    "wheel-line": Equipment(
        longest=_QUARTER_MILE,
        sprinkler_spacings=Lengths((40,), (12,)),
        valve_spacings=Lengths((40, 50, 60), (12, 15, 18)),
        usual_valve_spacing=60 * FOOT,
        pipes_in_feet=_AXLES,
        pipes_in_metres=_AXLES,
    ),
    "pods": Equipment(
        longest=600 * FOOT,  # twelve pods
        sprinkler_spacings=Lengths((40, 50), (12, 15)),
        valve_spacings=Lengths((40, 50), (12, 15)),
        usual_valve_spacing=50 * FOOT,
        pipes_in_feet=("1.25 in HDPE DR 13.5", "1.5 in HDPE DR 13.5", "2 in HDPE DR 13.5"),
        pipes_in_metres=("32 mm PE100 PN10", "40 mm PE100 PN10", "50 mm PE100 PN10"),
    ),
}
