"""The [layout] table: the positions, or what the planner is to look for."""

from dataclasses import replace
from typing import Annotated

from pydantic import Field

from reportgen.changes.misfits import FOR_THE_PLANNER, POSITIONS_ARE_VALVES, outlets_misfit
from reportgen.common.constants import INCH, MINUTES_PER_DAY
from reportgen.inputs.scenario.document import Document
from reportgen.inputs.scenario.table import TomlTable
from reportgen.inputs.scenario.tables.lateral import Outlets
from reportgen.inputs.scenario.values import Coordinate, Seed, Share, choice, minutes, number, quantity
from reportgen.model.layout import MOST_POSITIONS, Layout, Placement
from reportgen.model.limits import Limits
from reportgen.model.pipes import within_pipe
from reportgen.model.prices import Prices
from reportgen.model.scenario import GOALS, SearchOptions
from reportgen.planning.methods import SEARCH_METHODS

DEFAULT_MIN_DU = 0.75  # or the least work and the least water would both be a few uneven sets
_PLANNER_KEYS = {"moves", "angles", "overhang", "method"}
_LONGEST_PUMPING = 366 * MINUTES_PER_DAY


class PositionTable(TomlTable):
    """Where the lateral's centre lies for one set."""

    x: Coordinate
    y: Coordinate
    angle: Annotated[float, quantity("angle", "-720 deg", "720 deg")] = 0.0
    """Anticlockwise from east, from the inlet to the far end."""
    run_time: Annotated[int, minutes("1 min", "120 days")] | None = None
    """In each cycle; worked out if left out."""
    sprinklers_at: Outlets | None = None
    """Where this position's differ from the lateral's."""


class LayoutTable(TomlTable):
    """Give the positions, or leave them to the planner."""

    alternatives = ({"positions", "order"}, {"goal", "moves", "angles", "overhang", "method", "seed"})

    positions: Annotated[list[PositionTable], Field(min_length=1, max_length=MOST_POSITIONS)] | None = None
    """Each with the x and y of the pipe's centre, and its angle from east."""
    order: Annotated[str, choice("given", "shortest")] = "given"
    goal: Annotated[str, choice(*GOALS)] = "least-labour"
    """What the planner looks for."""
    min_du: Share | None = None
    """The least uniformity that will do."""
    moves: Annotated[int, number(1, MOST_POSITIONS, whole=True)] | None = None
    """In a cycle. The planner chooses if left out."""
    max_water: (
        Annotated[float, quantity("volume", "1 L", "10000000 m3", usual=("1 m3", "1000000 m3"))] | None
    ) = None
    """In a cycle."""
    angles: Annotated[str, choice("square", "any")] = "square"
    overhang: Annotated[float, quantity("length", "0 m", "500 m")] = 0.0
    """How far the pipe may reach past the boundary."""
    method: Annotated[str, choice(*SEARCH_METHODS)] = "auto"
    seed: Seed = 0

    @property
    def planner_keys(self) -> tuple[str, ...]:
        """Return those of its keys that only the planner can use, in order."""
        return tuple(sorted(self.model_fields_set & _PLANNER_KEYS))


def resolve_search(
    document: Document, table: LayoutTable, has_mainline: bool, units: str, prices: Prices
) -> SearchOptions:
    """Return what the planner is asked for. Positions are rounded to suit the user's units."""
    if table.positions and has_mainline:
        raise document.error(POSITIONS_ARE_VALVES, "layout", "positions")
    if table.planner_keys and (table.positions or has_mainline):
        raise document.error(FOR_THE_PLANNER, "layout", table.planner_keys[0])
    by_cost = table.goal == "least-cost"
    if by_cost and not any((prices.labour, prices.water, prices.pumping)):
        raise document.error(
            '"least-cost" needs a price for labour, water or energy under [prices]', "layout", "goal"
        )
    rounding = 6 * INCH if units == "us" else 0.1
    return SearchOptions(
        table.goal,
        table.moves,
        table.angles,
        table.overhang,
        table.method,
        table.seed,
        rounding,
        prices if by_cost else Prices(),
    )


def resolve_positions(document: Document, table: LayoutTable, length: float) -> Layout:
    """Return the given positions of a lateral of this length (m), or an empty layout."""
    placements = []
    for index, position in enumerate(table.positions or ()):
        stated = position.sprinklers_at or []
        document.refuse(outlets_misfit(stated, length, ("layout", "positions", index, "sprinklers_at")))
        outlets = within_pipe(stated, length)
        placements.append(Placement("", position.x, position.y, position.angle, length, outlets))
    times = [position.run_time for position in table.positions or ()]
    if sum(filter(None, times)) > _LONGEST_PUMPING:
        raise document.error("the run times add up to more than the limit of a year", "layout", "positions")
    return Layout.of_one_lateral(placements).timed(times)


def with_layout_limits(limits: Limits, table: LayoutTable, planned: bool) -> Limits:
    """Return the limits with this table's added. `planned` is whether the planner chooses the positions."""
    needs_default = planned and table.goal != "most-uniform" and table.min_du is None
    return replace(
        limits, min_du=DEFAULT_MIN_DU if needs_default else table.min_du, max_water=table.max_water
    )
