"""Several fields that share a supply, the people or the pipe."""

from dataclasses import dataclass
from datetime import date

from reportgen.common.constants import MINUTES_PER_DAY, MINUTES_PER_WEEK
from reportgen.model.plan import Plan
from reportgen.model.season import Season
from reportgen.model.system import System
from reportgen.model.timetable import Cycle


@dataclass(frozen=True, eq=False)
class FarmField:
    """A field with the plan and any season that it has on its own."""

    title: str
    system: System
    plan: Plan
    season: Season | None = None
    season_cycles: tuple[Cycle, ...] = ()  # with nothing shared
    unmet_alone: float = 0.0  # m of the crop's use, with nothing shared

    @property
    def start(self) -> date | None:
        """Return the day from whose midnight its own minutes count."""
        if self.season:
            return self.season.start
        return self.system.work.start


@dataclass(frozen=True, eq=False)
class Farm:
    """The fields, and what they share. Its minutes count from midnight of `start`, or else of a Monday."""

    fields: tuple[FarmField, ...]
    start: date | None
    weeks: int
    max_flow: float | None  # m³/s; infinite if each has its own supply, and None for one field at a time
    crews: int | None  # None if each field has its own people
    one_pipe: bool = False  # whether one set of laterals serves all of the fields
    travel_time: int = 0  # minutes from one field to another

    def zero_of(self, field: FarmField) -> int:
        """Return the farm's minute at which a field's own minutes begin."""
        if not self.start:
            return 0
        if not field.start:
            return -self.start.weekday() * MINUTES_PER_DAY
        return (field.start - self.start).days * MINUTES_PER_DAY

    @property
    def end(self) -> int:
        """Return the minute at which its last week ends."""
        weekday = self.start.weekday() if self.start else 0
        return self.weeks * MINUTES_PER_WEEK - weekday * MINUTES_PER_DAY
