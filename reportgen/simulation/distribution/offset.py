"""Alternate cycles laid half a valve spacing along the mainline, which evens out the water over two."""

from dataclasses import dataclass
from functools import cached_property

from reportgen.simulation.distribution.distribute import Distribution, distribute
from reportgen.simulation.distribution.rates import RateMaps
from reportgen.simulation.hydraulics.sets import solve_layout
from reportgen.simulation.valves import offset_layout


@dataclass(frozen=True, eq=False)
class OffsetCycle:
    """The water of an offset cycle. Its rates are on the plain cycle's grid, so that the two can be added."""

    distribution: Distribution
    position_rates: RateMaps

    @cached_property
    def rates(self) -> RateMaps:
        """Return the rates of each set."""
        return self.position_rates.by_set(self.distribution.hydraulics.layout)


def offset_cycle(plain: Distribution) -> OffsetCycle:
    """Return the offset cycle that goes with this plain one, whose system must have a mainline."""
    system = plain.system
    assert system.mainline
    layout = offset_layout(system.field, system.mainline, system.lateral, plain.hydraulics.layout)
    distribution = distribute(solve_layout(system, layout))
    return OffsetCycle(distribution, distribution.position_rates_on(plain.rates.grid))
