"""Values in SI that are round numbers in a scenario's own units."""

import math
from dataclasses import dataclass
from fractions import Fraction
from typing import Literal, NamedTuple

from reportgen.common.arrays import Floats, Point
from reportgen.common.constants import FOOT, GALLON, INCH, MINUTE, PSI

Measure = Literal["length", "depth", "pressure", "flow", "volume"]  # a bore is measured as a depth is


class Unit(NamedTuple):
    """A unit's size in SI, and its symbol."""

    size: float
    symbol: str


METRIC_UNITS: dict[Measure, Unit] = {
    "length": Unit(1, "m"),
    "depth": Unit(1e-3, "mm"),
    "pressure": Unit(1e3, "kPa"),
    "flow": Unit(1e-3 / MINUTE, "L/min"),
    "volume": Unit(1, "m3"),
}
US_UNITS: dict[Measure, Unit] = {
    "length": Unit(FOOT, "ft"),
    "depth": Unit(INCH, "in"),
    "pressure": Unit(PSI, "psi"),
    "flow": Unit(GALLON / MINUTE, "gpm"),
    "volume": Unit(GALLON, "gal"),
}


def _as_read(value: float) -> float:
    """Return the value to the twelve digits that are kept of one in a file."""
    return float(f"{value:.12g}")


@dataclass(frozen=True)
class RoundNumbers:
    """Rounds values that are in SI to metric or US units."""

    in_feet: bool

    def unit(self, measure: Measure) -> Unit:
        """Return the unit in which this is measured."""
        return US_UNITS[measure] if self.in_feet else METRIC_UNITS[measure]

    def near(self, value: float, measure: Measure) -> float:
        """Return the value to a thousandth of its unit."""
        size = self.unit(measure).size
        return _as_read(round(value / size, 3) * size)

    def up(self, value: float, measure: Measure, metric: float, us: float) -> float:
        """Return the value raised to a multiple of so many metric or US units."""
        step = self.unit(measure).size * (us if self.in_feet else metric)
        return _as_read(math.ceil(value / step - 1e-9) * step)

    def place(self, point: Point | Floats) -> Point:
        """Return x and y (m) to a thousandth of their unit."""
        x, y = point
        return self.near(float(x), "length"), self.near(float(y), "length")

    def nozzle(self, bore: float) -> float:
        """Return the bore (m) to a 64th of an inch, or to a tenth of a millimetre."""
        step = INCH / 64 if self.in_feet else 1e-4
        return _as_read(round(bore / step) * step)

    def nozzle_name(self, bore: float) -> str:
        """Return the name under which a nozzle of about this bore (m) is sold, such as "5/32 in"."""
        if self.in_feet:
            return f"{Fraction(round(bore / INCH * 64), 64)} in"
        return f"{bore * 1e3:.1f} mm"
