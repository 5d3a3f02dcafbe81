"""The units in which pages show each kind of quantity."""

import math
from typing import NamedTuple

from reportgen.common.constants import (
    ACRE,
    FOOT,
    GALLON,
    HORSEPOWER,
    HOUR,
    INCH,
    KILOWATT_HOUR,
    MINUTE,
    MPH,
    PSI,
)
from reportgen.common.messages import Kind


class Unit(NamedTuple):
    """A unit as a page shows it."""

    size: float  # in SI
    symbol: str
    decimals: int


class _LargeUnit(NamedTuple):
    threshold: float  # in SI; from here up, this unit reads better
    unit: Unit


_SHARED: dict[Kind, Unit] = {
    "share": Unit(0.01, "%", 1),
    "hours": Unit(HOUR, "h", 1),
    "energy": Unit(KILOWATT_HOUR, "kWh", 0),
}
_UNITS: dict[str, dict[Kind, Unit]] = {
    "metric": {
        **_SHARED,
        "area": Unit(1, "m²", 0),
        "bore": Unit(1e-3, "mm", 0),
        "depth": Unit(1e-3, "mm", 1),
        "flow": Unit(1e-3 / MINUTE, "L/min", 1),
        "length": Unit(1, "m", 1),
        "nozzle": Unit(1e-3, "mm", 1),
        "fuel": Unit(1e-3, "L", 0),
        "place": Unit(1, "m", 0),
        "power": Unit(1e3, "kW", 1),
        "pressure": Unit(1e3, "kPa", 0),
        "rate": Unit(1e-3 / HOUR, "mm/h", 1),
        "speed": Unit(1, "m/s", 1),
        "velocity": Unit(1, "m/s", 1),
        "volume": Unit(1, "m³", 1),
    },
    "us": {
        **_SHARED,
        "area": Unit(FOOT**2, "ft²", 0),
        "bore": Unit(INCH, "in", 2),
        "depth": Unit(INCH, "in", 2),
        "flow": Unit(GALLON / MINUTE, "gpm", 1),
        "length": Unit(FOOT, "ft", 1),
        "nozzle": Unit(INCH, "in", 3),
        "fuel": Unit(GALLON, "gal", 0),
        "place": Unit(FOOT, "ft", 0),
        "power": Unit(HORSEPOWER, "hp", 1),
        "pressure": Unit(PSI, "psi", 1),
        "rate": Unit(INCH / HOUR, "in/h", 2),
        "speed": Unit(MPH, "mph", 1),
        "velocity": Unit(FOOT, "ft/s", 1),
        "volume": Unit(GALLON, "gal", 0),
    },
}
_LARGE: dict[str, dict[Kind, _LargeUnit]] = {
    "metric": {"area": _LargeUnit(1e4, Unit(1e4, "ha", 2)), "volume": _LargeUnit(1000, Unit(1, "m³", 0))},
    "us": {
        "area": _LargeUnit(ACRE / 2, Unit(ACRE, "acres", 2)),
        "volume": _LargeUnit(10 * ACRE * INCH, Unit(ACRE * INCH, "acre-in", 1)),
    },
}
_FIGURES = 3
_TOTALS: set[Kind] = {"energy", "fuel", "hours", "volume"}  # which are never known to more figures
_MEASURED: set[Kind] = {"depth", "flow", "length", "power", "pressure", "rate"}  # which lose only decimals


def significant_decimals(number: float) -> int:
    """Return the decimals that leave a number three figures: 1 for 12.34, and -3 for 180,839."""
    rounded = abs(float(f"{number:.{_FIGURES}g}"))
    if not 0 < rounded < math.inf:
        return _FIGURES
    return _FIGURES - 1 - math.floor(math.log10(rounded))


def deserved_decimals(kind: Kind, number: float, usual: int) -> int:
    """Return the decimals, no more than the `usual`, that a computed number in its page's unit deserves."""
    if kind in _TOTALS:
        return min(usual, significant_decimals(number))
    if kind in _MEASURED:
        return min(usual, max(significant_decimals(number), 0))
    return usual


def needs_a_digit_more(number: float, decimals: int) -> bool:
    """Return whether these decimals would leave a number one figure, or cut a typed one such as 0.125."""
    last_digits = abs(number) * 10**decimals
    is_typed = math.isclose(10 * last_digits, round(10 * last_digits, 0))
    return last_digits < 10 or is_typed


def display_unit(system: str, kind: Kind, value: float) -> Unit:
    """Return the unit of the "metric" or "us" system that suits a value, which is in SI."""
    large = _LARGE[system].get(kind)
    return large.unit if large and abs(value) >= large.threshold else _UNITS[system][kind]
