"""What work, water, energy and parts cost, in one currency. None is a price that was not given."""

from dataclasses import dataclass
from typing import NamedTuple, Protocol

from reportgen.model.fuels import WORK_FROM_FUEL
from reportgen.model.pipes import Pipe

_SAME_BORE = 0.01


class Usage(Protocol):
    """What a cycle or a season takes: labour (s), water (m³) and energy given to the water (J)."""

    @property
    def labour(self) -> float: ...  # noqa: D102
    @property
    def pumped(self) -> float: ...  # noqa: D102
    @property
    def energy(self) -> float: ...  # noqa: D102


class PipePrice(NamedTuple):
    """The price of a metre of pipe of this bore (m), and its trade name if it was priced by that."""

    name: str | None
    diameter: float
    price: float


class FuelPrice(NamedTuple):
    """The price of a m³ of one of the fuels of `WORK_FROM_FUEL`."""

    name: str
    price: float


@dataclass(frozen=True)
class Prices:
    """Prices for one SI unit, or for one part."""

    currency: str = ""
    labour: float | None = None
    water: float | None = None
    electricity: float | None = None
    fuel: FuelPrice | None = None  # if given, the pump runs on it
    pump_efficiency: float = 0.65  # from the meter to the water
    pipes: tuple[PipePrice, ...] = ()
    hose: float | None = None
    valve: float | None = None  # or hydrant
    riser: float | None = None
    sprinkler: float | None = None
    nozzle: float | None = None
    valve_opener: float | None = None
    elbow: float | None = None
    tee: float | None = None
    reducer: float | None = None
    end_plug: float | None = None
    drain: float | None = None
    foot_valve: float | None = None
    strainer: float | None = None
    wheel: float | None = None
    mover: float | None = None
    pod: float | None = None
    yearly_charge: float = 0.12  # of the parts' price, for interest, wear and repair
    cycles_a_year: float | None = None

    @property
    def pumping(self) -> float | None:
        """Return the price of a joule given to the water."""
        if self.fuel:
            return self.fuel.price / WORK_FROM_FUEL[self.fuel.name]
        return None if self.electricity is None else self.electricity / self.pump_efficiency

    def running_costs(self, used: Usage) -> dict[str, float]:
        """Return the cost of whichever of "labour", "water" and "energy" has a price."""
        items = {
            "labour": (used.labour, self.labour),
            "water": (used.pumped, self.water),
            "energy": (used.energy, self.pumping),
        }
        return {name: amount * price for name, (amount, price) in items.items() if price is not None}

    def of_pipe(self, pipe: Pipe) -> float | None:
        """Return the price of a metre of this pipe: by its name, or else by its bore."""
        name = pipe.size.name if pipe.size else None
        for quote in self.pipes:
            if name and quote.name == name:
                return quote.price
        for quote in self.pipes:
            named_otherwise = name and quote.name
            if not named_otherwise and abs(quote.diameter / pipe.diameter - 1) < _SAME_BORE:
                return quote.price
        return None
