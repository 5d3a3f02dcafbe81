"""The yearly cost of owning and running a system, with relative prices for any that are not given."""

import statistics
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

from reportgen.analysis.parts import Item
from reportgen.analysis.pipe_loads import is_plastic
from reportgen.common.constants import HOUR, KILOWATT_HOUR
from reportgen.model.pipes import Pipe
from reportgen.model.prices import Prices, Usage
from reportgen.model.scenario import Scenario
from reportgen.simulation.hydraulics.pipe_sizes import trade_sizes

_USUAL_CYCLES = 10

# In hours of labour. These are this project's assumptions, good only for ranking, and are no market's prices.
_FITTINGS = {
    "valve_opener": 6.0,
    "elbow": 3.0,
    "tee": 4.0,
    "reducer": 2.0,
    "end_plug": 1.5,
    "drain": 0.7,
    "foot_valve": 8.0,
    "strainer": 4.0,
}
_RELATIVE = {
    "electricity": 0.007 / KILOWATT_HOUR,
    "hose": 0.4,
    "valve": 5.0,
    "riser": 0.4,
    "sprinkler": 1.1,
    "nozzle": 0.1,
    "wheel": 8.0,
    "mover": 250.0,
    "pod": 2.5,
    **_FITTINGS,
}
_PIPE_A_METRE = 0.7
# The bore (m) that has that price, and the power of the bore with which the price grows.
_ALUMINIUM = (0.075, 1.2)
_LAID_PLASTIC = (0.105, 1.6)


def _relative_pipe(pipe: Pipe) -> float:
    bore, exponent = _LAID_PLASTIC if is_plastic(pipe) else _ALUMINIUM
    return float(_PIPE_A_METRE * (pipe.diameter / bore) ** exponent)


def _hour_by_pipes(given: Prices) -> float | None:
    """Return the cost of an hour's labour that the given prices of pipe imply, or None if there are none."""
    sizes = trade_sizes()
    ratios = []
    for quote in given.pipes:
        pipe = Pipe(quote.diameter, size=sizes.get(quote.name or ""))
        ratios.append(quote.price / _relative_pipe(pipe))
    return statistics.median(ratios) if ratios else None


def _hour(given: Prices) -> float:
    """Return the cost of an hour's labour, or else the middle one of those that the other prices imply."""
    if given.labour:
        return given.labour * HOUR
    # A fuel counts as the electricity that would do the same work.
    electric = replace(given, electricity=(given.pumping or 0) * given.pump_efficiency)
    implied = [price / relative for name, relative in _RELATIVE.items() if (price := getattr(electric, name))]
    if by_pipes := _hour_by_pipes(given):
        implied.append(by_pipes)
    return float(statistics.median(implied or [1.0]))


class Year(NamedTuple):
    """The labour (s), water (m³) and energy given to the water (J) that a year takes."""

    labour: float
    pumped: float
    energy: float


@dataclass(frozen=True)
class Costing:
    """Prices with none missing. `hour`, the cost of an hour's labour, scales the relative ones."""

    given: Prices
    prices: Prices
    hour: float
    cycles: float  # a year

    @classmethod
    def of(cls, given: Prices, scenario: Scenario) -> "Costing":
        """Return the costing of a scenario, whose season says how many cycles a year has."""
        hour = _hour(given)
        missing: dict[str, Any] = {
            name: hour * relative for name, relative in _RELATIVE.items() if getattr(given, name) is None
        }
        prices = replace(given, labour=hour / HOUR if given.labour is None else given.labour, **missing)
        season = scenario.season
        depth = scenario.system.limits.min_depth
        needed = max(float(season.crop_et.sum() - season.rain.sum()) / depth, 1) if season else _USUAL_CYCLES
        return cls(given, prices, hour, given.cycles_a_year or round(needed))

    def of_pipe(self, pipe: Pipe) -> float:
        """Return the price of a metre. One that is not given follows those that are, by its size."""
        if (price := self.given.of_pipe(pipe)) is not None:
            return price
        return _relative_pipe(pipe) * (_hour_by_pipes(self.given) or self.hour)

    @property
    def of_a_head(self) -> float:
        """Return the price of a sprinkler with its riser and nozzle."""
        return sum(price or 0.0 for price in (self.prices.riser, self.prices.sprinkler, self.prices.nozzle))

    def of_parts(self, parts: Sequence[Item]) -> float:
        """Return the price of all these parts, but for any that are `left_out`."""
        left_out = self.left_out(parts)
        return sum(item.count * self.of_one(item) for item in parts if item not in left_out)

    def of_one(self, item: Item) -> float:
        """Return the price of one part, which is assumed if it is not given."""
        if item.pipe and item.kind != "hose":
            return self.of_pipe(item.pipe) * item.size
        return item.price(self.prices) or 0.0

    def running(self, labour: float, pumped: float, energy: float) -> float:
        """Return the cost of so much labour (s), water (m³) and energy given to the water (J)."""
        prices = self.prices
        return labour * (prices.labour or 0) + pumped * (prices.water or 0) + energy * (prices.pumping or 0)

    def yearly(self, parts: float, labour: float, pumped: float, energy: float) -> float:
        """Return a year's cost from the parts' price and a cycle's labour (s), water (m³) and energy (J)."""
        return parts * self.prices.yearly_charge + self.cycles * self.running(labour, pumped, energy)

    def a_year(self, cycle: Usage, season: Usage | None) -> Year:
        """Return what a year takes: the season, unless there is none or the year's cycles are stated."""
        if season and not self.given.cycles_a_year:
            return Year(season.labour, season.pumped, season.energy)
        return Year(self.cycles * cycle.labour, self.cycles * cycle.pumped, self.cycles * cycle.energy)

    def of_plan(self, parts: Sequence[Item], year: Year) -> float:
        """Return a year's cost of a plan that is built from these parts."""
        return self.of_parts(parts) * self.prices.yearly_charge + self.running(*year)

    def is_relative(self, parts: Sequence[Item]) -> bool:
        """Return whether any price that these parts or their running need was assumed, but a fitting's."""
        chief_parts = [item for item in parts if item.kind not in _FITTINGS]
        prices = [self.given.labour, self.given.pumping, *(item.price(self.given) for item in chief_parts)]
        return None in prices

    def left_out(self, parts: Sequence[Item]) -> list[Item]:
        """Return the unpriced fittings of a cost that is otherwise at given prices, and so assumes none."""
        if self.is_relative(parts):
            return []
        return [item for item in parts if item.price(self.given) is None]
