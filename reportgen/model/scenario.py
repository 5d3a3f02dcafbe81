"""All that is to be computed for one scenario, with nothing that only changes how its pages look."""

from dataclasses import dataclass, field

from reportgen.model.field_test import FieldTest
from reportgen.model.layout import Layout
from reportgen.model.prices import Prices
from reportgen.model.season import Season
from reportgen.model.stated import Stated
from reportgen.model.system import System

GOALS = ("least-labour", "most-uniform", "least-water", "least-cost")


@dataclass(frozen=True)
class SearchOptions:
    """What a search for the layout is asked for."""

    goal: str = "least-labour"  # one of GOALS
    moves: int | None = None  # None: the search chooses
    angles: str = "square"  # to the field's main edge; or "any"
    overhang: float = 0.0  # m that the pipe may reach past the boundary
    method: str = "auto"  # one of SEARCH_METHODS
    seed: int = 0
    rounding: float = 0.1  # m; the finest mark that a tape is read to
    prices: Prices = field(default_factory=Prices)  # for the goal "least-cost"


@dataclass(frozen=True, eq=False)
class Scenario:
    """A system, with its positions or the options for finding them."""

    system: System
    search: SearchOptions
    given: Layout  # empty if the positions are not given; a placement with no outlets takes the lateral's
    stated: Stated
    reorder: bool = False  # whether the given positions are visited by the shortest route
    restart_at: str | None = None  # the label of the position at which the timetable begins
    season: Season | None = None
    field_test: FieldTest | None = None
    in_feet: bool = False  # whether sizes that are tried or offered are round in US units
    file_digests: tuple[str, ...] = ()  # of the files that it names, so that a cache sees them change

    @property
    def is_planned(self) -> bool:
        """Return whether the positions are left to the planner."""
        return not self.given and not self.system.mainline
