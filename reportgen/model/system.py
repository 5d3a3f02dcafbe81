"""Everything about a farm that a simulation needs, but for where the lateral lies."""

from dataclasses import dataclass

from reportgen.model.field import Field
from reportgen.model.limits import Limits
from reportgen.model.pipes import Hose, Lateral, Mainline
from reportgen.model.sprinkler import Sprinkler
from reportgen.model.supply import Supply
from reportgen.model.weather import Air, Wind
from reportgen.model.work import Work


@dataclass(frozen=True, eq=False)
class System:
    """A field with its equipment, its weather, its limits and the way that it is worked."""

    field: Field
    supply: Supply
    lateral: Lateral
    sprinkler: Sprinkler
    winds: tuple[Wind, ...]  # whose shares add up to one
    loss: float | Air  # the share lost to evaporation and drift, or the air from which to work it out
    limits: Limits
    work: Work
    mainline: Mainline | None = None
    hose: Hose | None = None

    @property
    def has_equal_sets(self) -> bool:
        """Return whether run times are set by a routine or are all alike, so no search tunes them."""
        if self.work.has_routine or self.limits.efficiency:
            return True
        if self.work.equal_sets is None:
            return self.limits.for_low_quarter
        return self.work.equal_sets
