"""The sprinkler that stands at every outlet."""

import math
from dataclasses import dataclass

from reportgen.common.constants import PSI
from reportgen.model.curve import PressureCurve
from reportgen.model.profile import Profile

# Without a maker's range, the least pressures (Pa) come from the catalogue's brass heads. It lists none under
# 25 psi, and the throw of nozzles over 5/32 in falls away below 30 psi.
_LEAST_FOR_SMALL = 25 * PSI
_LEAST_FOR_LARGE = 30 * PSI
_LARGEST_SMALL = 4e-3  # m
_STILL_WORKS = 0.85  # of the least working pressure; a head a little below its range only waters less evenly


@dataclass(frozen=True)
class Spreader:
    """A head's second nozzle: its bore (m), its share of the flow, and its throw over the main nozzle's."""

    nozzle: float
    share: float
    throw: float


@dataclass(frozen=True)
class Nozzle:
    """A catalogue's size for a head: its bore (m), and its flow (m³/s) and throw (m) by pressure."""

    model: str
    bore: float
    discharge: PressureCurve
    throw: PressureCurve


@dataclass(frozen=True, eq=False)
class Sprinkler:
    """A nozzle's bore (m), and its flow (m³/s) and throw (m) at each pressure (Pa)."""

    nozzle: float
    discharge: PressureCurve
    throw: PressureCurve | None  # None: a droplet model finds its own
    throw_basis: str  # "given", "catalogue", "measured", "linear-drag", "droplets" or one of THROW_FORMULAS
    pattern: str = "cone"  # one of PATTERNS
    measured: Profile | None = None  # for the pattern "measured"
    spreader: Spreader | None = None  # its flow is part of `discharge`
    angle: float = math.radians(25)  # of the jet above level
    entry_loss: float = 0.0  # velocity heads of the jet lost on the way into the nozzle
    least_pressure: float | None = None
    greatest_pressure: float | None = None
    spill: float | None = None  # part-circle heads skip directions that lose more than this share
    model: str | None = None  # its name in a catalogue
    source: str | None = None  # of the catalogue's figures
    seed: int = 0  # for patterns made from random drops
    other_nozzles: tuple[Nozzle, ...] = ()  # that the catalogue has for the same head

    @property
    def least_working_pressure(self) -> float:
        """Return the pressure (Pa) below which this head's pattern cannot be trusted."""
        usual = _LEAST_FOR_SMALL if self.nozzle <= _LARGEST_SMALL else _LEAST_FOR_LARGE
        return self.least_pressure or usual

    @property
    def failing_pressure(self) -> float:
        """Return the pressure (Pa) below which this head is taken not to work at all."""
        return _STILL_WORKS * self.least_working_pressure

    def nozzle_for(self, share: float, pressure: float) -> Nozzle | None:
        """Return the nozzle nearest to this share of the flow at a pressure (Pa); None for its own."""
        wanted = share * self.discharge.at(pressure)
        flows: dict[Nozzle | None, PressureCurve] = {None: self.discharge}
        flows |= {nozzle: nozzle.discharge for nozzle in self.other_nozzles}
        return min(flows, key=lambda nozzle: abs(flows[nozzle].at(pressure) - wanted))
