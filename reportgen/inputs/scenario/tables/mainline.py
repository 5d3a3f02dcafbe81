"""The [mainline] table: the pipes whose valves set the positions."""

from typing import Annotated

import shapely
from pydantic import Field

from reportgen.changes.misfits import mainline_misfit
from reportgen.inputs.scenario.document import Document
from reportgen.inputs.scenario.pipe_keys import PieceLength, PipeKeys, resolve_sections
from reportgen.inputs.scenario.table import without
from reportgen.inputs.scenario.values import Distance, Place, Spacing, VelocityHeads, choice, number
from reportgen.model.pipes import MOST_LATERALS, Mainline, Pipe, PipeRun, joined


class BranchTable(PipeKeys):
    """A pipe that starts on an earlier one. Keys left out are the mainline's."""

    start: Place = Field(alias="from")
    """The inlet end, as x and y."""
    via: Annotated[list[Place], Field(max_length=100)] = []
    """Bends on the way."""
    to: Place
    """The far end, as x and y."""
    valves: bool = True
    """False for a plain supply pipe."""
    valve_spacing: Spacing | None = None
    """Between valves, and so between positions of the lateral."""
    first_valve: Distance | None = None
    """From the inlet; half a spacing if left out."""
    side: Annotated[str, choice("left", "right", "both")] = "left"
    """Looking along the flow."""


class MainlineTable(BranchTable):
    """A pipe with evenly spaced valves, from which the lateral runs square."""

    branches: Annotated[list[BranchTable], Field(max_length=50)] = []
    """Pipes that start on it, each with from and to."""
    laterals: Annotated[int, number(1, MOST_LATERALS, whole=True)] = 1
    """How many run at once."""
    order: Annotated[str, choice("straight", "skip")] = "straight"
    offset: bool = False
    """Lay every other cycle half a spacing past the valves."""
    valve_loss: VelocityHeads = 0.0
    """Velocity heads of the lateral that are lost in a valve and its elbow."""
    bend_loss: VelocityHeads = 0.0
    """Velocity heads lost at each bend, and in turning into a branch."""
    piece_length: PieceLength | None = None
    """As it is bought, for the parts list."""


def resolve_mainline(document: Document, table: MainlineTable, usual: Pipe) -> Mainline:
    """Return the mainline with its branches. Their friction law is that of the `usual` pipe."""
    runs = [_run(document, table, usual, "mainline")]
    for index, branch in enumerate(table.branches):
        runs.append(_run(document, _completed(branch, table), usual, "mainline", "branches", index))
    document.refuse(mainline_misfit(runs))
    return Mainline(
        joined(runs),
        table.order,
        table.offset,
        table.laterals,
        table.valve_loss,
        table.bend_loss,
        table.piece_length,
    )


def _completed(branch: BranchTable, main: MainlineTable) -> BranchTable:
    """Return the branch with the mainline's keys, and its last size, for those that it leaves out."""
    inherited = {
        key: getattr(main, key) for key in ("valve_spacing", "first_valve", "side", "hazen_williams_c")
    }
    if branch.pipe:
        del inherited["hazen_williams_c"]
    elif not (branch.diameter or branch.sections):
        last = main.sections[-1] if main.sections else main
        inherited |= last.model_dump(include={"diameter", "hazen_williams_c"}, exclude_none=True) | {
            "pipe": last.pipe
        }
    return branch.model_copy(update=without(inherited, branch.model_fields_set))


def _run(document: Document, table: BranchTable, usual: Pipe, *path: str | int) -> PipeRun:
    route = (table.start, *table.via, table.to)
    sections = resolve_sections(document, table, usual, shapely.LineString(route).length, *path)
    if not table.valves:
        return PipeRun(route, sections)
    if table.valve_spacing is None:
        raise document.error(
            'missing; expected a length such as "60 ft", or valves = false', *path, "valve_spacing"
        )
    first = table.valve_spacing / 2 if table.first_valve is None else table.first_valve
    return PipeRun(route, sections, table.valve_spacing, first, table.side)
