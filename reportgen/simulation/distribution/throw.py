"""How far a sprinkler throws, where no catalogue says."""

import math
from collections.abc import Callable
from dataclasses import dataclass

from reportgen.common.constants import GRAVITY, INCH, PASCALS_PER_METRE, PSI
from reportgen.model.curve import PressureCurve


@dataclass(frozen=True)
class ThrowFormula:
    """R = k d^a h^b, with R in m, the nozzle d in mm and the pressure h in m of head, and its range in SI."""

    k: float
    a: float
    b: float
    nozzles: tuple[float, float] | None
    pressures: tuple[float, float]

    def __call__(self, nozzle: float, pressure: float) -> float:
        """Return the throw (m) for this bore (m) and gauge pressure (Pa)."""
        return self.k * math.pow(nozzle * 1000, self.a) * math.pow(pressure / PASCALS_PER_METRE, self.b)

    def curve(self, nozzle: float) -> PressureCurve:
        """Return the throw (m) of this bore (m) at every pressure."""
        return PressureCurve.through(
            [(pressure, self(nozzle, pressure)) for pressure in (10e3, 3000e3)], self.b
        )


# A least-squares fit, in logarithms, to the 146 rows of the catalogue's brass impact heads.
IMPACT = ThrowFormula(3.55, 0.488, 0.194, (3 / 32 * INCH, 9 / 32 * INCH), (25 * PSI, 80 * PSI))
# Wang, Wen and Yu, "A Schedule for Lazy but Smart Ranchers", UMAP Journal 27(3), for their medium class. It
# overshoots their own catalogue of 6 mm heads by up to a quarter.
EMPIRICAL = ThrowFormula(1.70, 0.487, 0.45, None, (200e3, 500e3))
THROW_FORMULAS = {"impact": IMPACT, "empirical": EMPIRICAL}


def linear_drag_throw(speed: float, angle: float, height: float, drag: float) -> float:
    """Return the throw (m) of a drop at `speed` (m/s), `angle` (rad) and `height` (m), with `drag` k (1/s).

    x = v cos θ (1 − e^(−kt))/k when y = y0 − gt/k + (kv sin θ + g)(1 − e^(−kt))/k² falls to zero.
    Fischer, Levin and Bliznashki, "Fastidious Farmer Algorithms", UMAP Journal 27(3). Real drag is
    nearer quadratic, so k holds only near the speed that it was fitted at.
    """
    if drag < 0 or height < 0:
        raise ValueError("drag and height cannot be negative")

    def coasting(time: float) -> float:
        return -math.expm1(-drag * time) / drag if drag else time

    def aloft(time: float) -> bool:
        # The closed form cancels to nothing as k tends to zero.
        fallen = (time - coasting(time)) / drag if drag * time > 1e-6 else time * time / 2
        return height + speed * math.sin(angle) * coasting(time) > GRAVITY * fallen

    return speed * math.cos(angle) * coasting(_last_true(aloft))


def fit_linear_drag(throw: float, speed: float, angle: float, height: float) -> float:
    """Return the drag constant (1/s) for which `linear_drag_throw` gives this throw (m).

    Raises ValueError if the jet could not throw so far even in a vacuum.
    """
    farthest = linear_drag_throw(speed, angle, height, 0.0)
    if not 0 < throw <= farthest:
        raise ValueError(f"a throw of {throw:g} m is out of reach: in a vacuum this jet goes {farthest:g} m")
    return _last_true(lambda drag: linear_drag_throw(speed, angle, height, drag) > throw)


def _last_true(holds: Callable[[float], bool]) -> float:
    """Bisect for the point where a condition that holds just above zero stops holding."""
    low = 0.0
    high = 1.0
    while holds(high):
        low = high
        high = 2 * high
    for _ in range(52):
        middle = (low + high) / 2
        if holds(middle):
            low = middle
        else:
            high = middle
    return low
