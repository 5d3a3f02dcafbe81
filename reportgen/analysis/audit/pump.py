"""A pumping plant's test, against the Nebraska Pumping Plant Performance Criteria."""

from dataclasses import dataclass

from reportgen.analysis.audit.readings import Readings
from reportgen.common.constants import PASCALS_PER_METRE
from reportgen.model.fuels import WORK_FROM_ELECTRICITY, WORK_FROM_FUEL
from reportgen.model.prices import Prices

_BEST_RATING = 1.3  # an electric plant would then give the water 86 % of what the meter shows
_WORST_RATING = 0.15


@dataclass(frozen=True)
class PumpTest:
    """A plant's flow (m³/s) and head (Pa), and what it uses: m³/s of its fuel, or else W of electricity."""

    flow: float
    head: float
    fuel: str | None
    use: float

    @property
    def water_power(self) -> float:
        """Return the power (W) given to the water."""
        return self.flow * self.head

    @property
    def rating(self) -> float:
        """Return the work got from the fuel or electricity, as a share of what the criteria expect."""
        expected = WORK_FROM_FUEL[self.fuel] if self.fuel else WORK_FROM_ELECTRICITY
        return self.water_power / (self.use * expected)

    @property
    def is_plausible(self) -> bool:
        """Return whether a working plant could have this rating."""
        return _WORST_RATING <= self.rating <= _BEST_RATING

    @property
    def excess(self) -> float:
        """Return the share of its fuel or electricity that meeting the criteria would save."""
        return max(1 - self.rating, 0.0)

    def price(self, prices: Prices) -> float | None:
        """Return the price of a m³ of its fuel, or of a joule of electricity."""
        if not self.fuel:
            return prices.electricity
        if prices.fuel and prices.fuel.name == self.fuel:
            return prices.fuel.price
        return None


def pump_test(readings: Readings) -> PumpTest | None:
    """Return the test, or None if the flow, the head or what the plant uses is missing."""
    head = readings.pump_head
    if head is None and readings.pump_lift is not None and readings.pump_pressure is not None:
        head = readings.pump_lift * PASCALS_PER_METRE + readings.pump_pressure
    if not readings.pump_flow or head is None or head <= 0:
        return None
    if readings.fuel and readings.fuel_use:
        return PumpTest(readings.pump_flow, head, readings.fuel, readings.fuel_use)
    if readings.pump_power:
        return PumpTest(readings.pump_flow, head, None, readings.pump_power)
    return None
