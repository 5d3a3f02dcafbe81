"""The footprint that a sprinkler makes at each pressure, in the wind that blows."""

from collections.abc import Sequence
from functools import cached_property

from reportgen.model.curve import PressureCurve
from reportgen.model.profile import Arc, Profile
from reportgen.model.sprinkler import Nozzle, Sprinkler
from reportgen.model.weather import Wind
from reportgen.simulation.distribution.droplets.jet import Jet
from reportgen.simulation.distribution.droplets.patterns import BALLISTIC_MODELS
from reportgen.simulation.distribution.droplets.wind import in_wind
from reportgen.simulation.distribution.footprints import Footprint, Mixture, Raster, Sector
from reportgen.simulation.distribution.patterns import FORMULA_PATTERNS, with_spreader
from reportgen.simulation.hydraulics.nozzles import THROW_EXPONENT, jet_speed

PATTERNS = (*FORMULA_PATTERNS, "measured", *BALLISTIC_MODELS)
_WHOLE_HEAD = ("measured", "two-nozzle")  # patterns that hold a spreader's water already
_SHORTEST_THROW = 1.0  # m
_WEAKEST_JET = 20e3  # Pa; the droplet models need a jet to fly


class Spray:
    """The footprints of one sprinkler near one working pressure.

    Droplets are flown once, at that pressure, and the result is stretched to each head's own throw.
    """

    def __init__(self, sprinkler: Sprinkler, pressure: float, height: float, winds: Sequence[Wind]) -> None:
        self.sprinkler = sprinkler
        self.winds = winds
        self.pressure = max(round(pressure, -3), _WEAKEST_JET)
        speed = jet_speed(self.pressure, sprinkler.entry_loss)
        self.jet = Jet(sprinkler.nozzle, speed, sprinkler.angle, height)
        self._profiles: dict[float, Profile] = {}
        self._windy: dict[tuple[Wind, Arc | None], Raster] = {}
        self._stretched: dict[tuple[Wind, Arc | None, Profile], Raster] = {}

    @cached_property
    def _shape(self) -> Profile:
        sprinkler = self.sprinkler
        if sprinkler.measured:
            return sprinkler.measured
        throw = self.throw(self.pressure) if sprinkler.throw else None
        return BALLISTIC_MODELS[sprinkler.pattern](self.jet, throw, sprinkler.seed)

    def throw(self, pressure: float, nozzle: Nozzle | None = None) -> float:
        """Return the throw (m) at this pressure (Pa).

        Where it varies it is rounded to 5 cm, so that heads at nearly one pressure share a pattern.
        """
        curve = (nozzle or self.sprinkler).throw
        if not curve:
            curve = PressureCurve.through([(self.pressure, self._shape.reach)], THROW_EXPONENT)
        if curve.is_constant:
            return curve.values[0]
        return max(round(curve.at(pressure) * 20) / 20, _SHORTEST_THROW)

    def profile(self, pressure: float, nozzle: Nozzle | None = None) -> Profile:
        """Return the still-air, full-circle pattern at this pressure (Pa), with any other nozzle's throw."""
        throw = self.throw(pressure, nozzle)
        if throw not in self._profiles:
            formula = FORMULA_PATTERNS.get(self.sprinkler.pattern)
            profile = formula(throw) if formula else self._shape.stretched(throw / self._shape.reach)
            if self.sprinkler.spreader and self.sprinkler.pattern not in _WHOLE_HEAD:
                profile = with_spreader(profile, self.sprinkler.spreader)
            self._profiles[throw] = profile
        return self._profiles[throw]

    def footprint(self, profile: Profile, arc: Arc | None = None) -> Footprint:
        """Return where the water of a head with this pattern and arc lands, over all of the winds."""
        parts = tuple(self.footprint_in(wind, profile, arc) for wind in self.winds)
        return Mixture(parts, tuple(wind.share for wind in self.winds)) if len(parts) > 1 else parts[0]

    def footprint_in(self, wind: Wind, profile: Profile, arc: Arc | None) -> Footprint:
        """Return where the water of a head with this pattern and arc lands in one wind."""
        if wind.speed == 0:
            return Sector(profile, arc) if arc else profile
        typical = self.profile(self.pressure)
        if (wind, arc) not in self._windy:
            self._windy[wind, arc] = in_wind(typical, self.jet, wind.speed, wind.bearing, arc)
        if (wind, arc, profile) not in self._stretched:
            raster = self._windy[wind, arc]
            stretch = profile.reach / typical.reach
            self._stretched[wind, arc, profile] = Raster(raster.step * stretch, raster.shares / stretch**2)
        return self._stretched[wind, arc, profile]
