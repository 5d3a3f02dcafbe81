"""What is measured on a visit besides the catches."""

from dataclasses import dataclass, replace
from statistics import fmean
from typing import NamedTuple, Self

from reportgen.model.stated import SprinklerModel

# Readings that say the same thing in different ways, so that a given one displaces all of the sheet's.
_POWER_SOURCES = ({"pump_power"}, {"fuel", "fuel_use"})
_HEADS = ({"pump_head"}, {"pump_lift", "pump_pressure"})
_NOZZLES = ({"model"}, {"nozzle"})


class AlongLateral(NamedTuple):
    """Pressures (Pa) or flows (m³/s) at the first sprinkler, at any others, and at the last."""

    first: float | None
    others: tuple[float, ...]
    last: float | None

    @property
    def values(self) -> list[float]:
        """Return every reading, from the first sprinkler to the last."""
        return [value for value in (self.first, *self.others, self.last) if value is not None]

    @property
    def at_cans(self) -> float | None:
        """Return the reading that names no place, if there is just one, or else the mean of all."""
        if len(self.others) == 1:
            return self.others[0]
        return fmean(self.values) if self.values else None

    @property
    def variation(self) -> float | None:
        """Return the range of the readings as a share of their mean, or None with fewer than two."""
        if len(self.values) < 2:
            return None
        return (max(self.values) - min(self.values)) / fmean(self.values)


@dataclass(frozen=True)
class Readings:
    """A visit's readings in SI, under the names of their keys. Any may be missing."""

    run_time: float | None = None  # of the test
    lateral_spacing: float | None = None
    sprinkler_spacing: float | None = None
    pressure: tuple[float, ...] | None = None
    first_pressure: float | None = None
    last_pressure: float | None = None
    nozzle_flow: tuple[float, ...] | None = None
    first_flow: float | None = None
    last_flow: float | None = None
    nozzle: float | None = None  # its bore when new
    model: SprinklerModel | None = None
    soil_deficit: float | None = None
    set_time: float | None = None  # as the grower runs it
    pump_flow: float | None = None
    pump_lift: float | None = None  # from the water's surface, while pumping, to the gauge
    pump_pressure: float | None = None
    pump_head: float | None = None  # Pa; lift and pressure together
    pump_power: float | None = None  # at the electricity meter
    fuel: str | None = None  # one of WORK_FROM_FUEL
    fuel_use: float | None = None
    hours_a_year: float | None = None  # s of pumping

    @property
    def pressures(self) -> AlongLateral:
        """Return the pressures (Pa) at the nozzles."""
        return AlongLateral(self.first_pressure, self.pressure or (), self.last_pressure)

    @property
    def flows(self) -> AlongLateral:
        """Return the flows (m³/s) of single sprinklers."""
        return AlongLateral(self.first_flow, self.nozzle_flow or (), self.last_flow)

    def overridden_by(self, given: "Readings") -> Self:
        """Return these readings with those that are `given` in their place."""
        changes = {name: value for name, value in vars(given).items() if value is not None}
        displaced: set[str] = set()
        for first_way, second_way in (_POWER_SOURCES, _HEADS, _NOZZLES):
            if first_way & changes.keys():
                displaced |= second_way
            if second_way & changes.keys():
                displaced |= first_way
        return replace(self, **(dict.fromkeys(displaced) | changes))
