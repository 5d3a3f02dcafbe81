"""The [lateral] table: the pipe that is moved, and where its sprinklers stand."""

from dataclasses import replace
from typing import Annotated

from pydantic import Field

from reportgen.changes.misfits import lateral_misfit
from reportgen.inputs.scenario.document import Document
from reportgen.inputs.scenario.pipe_keys import PieceLength, PipeKeys, resolve_sections
from reportgen.inputs.scenario.values import (
    Bore,
    Distance,
    Spacing,
    choice,
    number,
    quantity,
    word_or,
)
from reportgen.model.pipes import LATERAL_KINDS, MOST_SPRINKLERS, USUAL_WHEEL, Lateral, Pipe, within_pipe
from reportgen.model.stated import StatedOutlets
from reportgen.simulation.hydraulics.friction import FRICTION_LAWS

Outlets = Annotated[list[Distance], Field(min_length=1, max_length=MOST_SPRINKLERS)]


class LateralTable(PipeKeys):
    """The pipe that is moved. Give sprinklers, spacing or sprinklers_at."""

    alternatives = ({"sprinklers"}, {"spacing", "first_at"}, {"sprinklers_at"})
    qualifiers = {"first_at"}

    kind: Annotated[str, choice(*LATERAL_KINDS)] = "hand-line"
    """Whether it is carried, rolled or towed."""
    wheel_diameter: Annotated[float, quantity("length", "0.5 m", "5 m", usual=("1.2 m", "3.1 m"))] | None = (
        None
    )
    """Of a wheel line; 76.4 in if left out."""
    length: Annotated[float, quantity("length", "0.5 m", "2000 m", usual=("2 m", "1200 m"))]
    """Of the pipe that is moved."""
    diameter: Annotated[float, quantity("length", "8 mm", "1 m", usual=("12 mm", "210 mm"))] | None = None
    """Inside."""
    fed_at: Annotated[str, choice("end", "middle")] = "end"
    """With "middle", the sections are those of each half, and other distances are from one end."""
    piece_length: PieceLength | None = None
    """As it is bought, for the parts list."""
    sprinklers: Annotated[int | str, word_or("auto", number(1, MOST_SPRINKLERS, whole=True))] | None = None
    """Evenly spread, one at each end; a single one in the middle."""
    spacing: Spacing | None = None
    """Between sprinklers."""
    first_at: Distance | None = None
    """From the inlet; half a spacing if left out."""
    sprinklers_at: Outlets | None = None
    """From the inlet."""
    riser_height: Annotated[float, quantity("length", "0 m", "10 m", usual=("0 m", "5 m"))] = 1.0
    """Of the nozzles above the ground."""
    riser_diameter: Bore | None = None
    """Give it to count the riser's friction."""
    friction: Annotated[str, choice(*FRICTION_LAWS)] = "hazen-williams"
    roughness: Annotated[float, quantity("length", "0 mm", "3 mm")] = 1.5e-6
    """For darcy-weisbach."""
    tee_loss: Annotated[float, number(0, 10)] = 0.0
    """Velocity heads lost in passing each outlet."""
    junction: Annotated[str, choice("static", "energy-balance")] = "static"
    leaks: Annotated[float, quantity("share", "0 %", "50 %", usual=("0 %", "25 %"))] = 0.0
    """Water lost at couplers, as a share of the nozzles' flow."""

    @property
    def usual_pipe(self) -> Pipe:
        """Return a pipe with the friction law and the C that the other pipes take from the lateral."""
        return Pipe(0.0, self.friction, self.hazen_williams_c or Pipe.hazen_williams_c, self.roughness)

    @property
    def outlets(self) -> StatedOutlets:
        """Return what the table states of where the sprinklers stand."""
        count = self.sprinklers if isinstance(self.sprinklers, int) else None
        return StatedOutlets(count, self.spacing, self.first_at, tuple(self.sprinklers_at or ()))


def resolve_lateral(document: Document, table: LateralTable) -> Lateral:
    """Return the lateral with its outlets and risers."""
    if table.wheel_diameter and table.kind != "wheel-line":
        raise document.error('goes with kind = "wheel-line"', "lateral", "wheel_diameter")
    inlet_at = table.length / 2 if table.fed_at == "middle" else 0.0
    sections = resolve_sections(document, table, table.usual_pipe, table.length - inlet_at, "lateral")
    pipe = sections[0].pipe
    return Lateral(
        length=table.length,
        sections=sections,
        outlets=_outlets(document, table),
        riser_height=table.riser_height,
        riser=replace(pipe, diameter=table.riser_diameter, size=None) if table.riser_diameter else None,
        tee_loss=table.tee_loss,
        energy_balance=table.junction == "energy-balance",
        leaks=table.leaks,
        inlet_at=inlet_at,
        piece_length=table.piece_length,
        kind=table.kind,
        wheel_diameter=table.wheel_diameter or USUAL_WHEEL,
    )


def _outlets(document: Document, table: LateralTable) -> tuple[float, ...]:
    """Return the outlets (m from the inlet), or none if they are left to the planner."""
    stated = table.outlets
    if stated.first_at is not None and stated.spacing is None:
        raise document.error("goes with spacing", "lateral", "first_at")
    if table.sprinklers == "auto" and (stated.spacing or stated.places):
        raise document.error('"auto" cannot go with spacing or sprinklers_at', "lateral", "sprinklers")
    if stated.places and (stated.spacing or stated.count not in (None, len(stated.places))):
        raise document.error(
            "disagrees with spacing or sprinklers; give one of them", "lateral", "sprinklers_at"
        )
    if not (table.sprinklers or stated.spacing or stated.places):
        raise document.error(
            'missing; expected a number or "auto", or else spacing or sprinklers_at', "lateral", "sprinklers"
        )
    document.refuse(lateral_misfit(stated, table.length))
    return within_pipe(stated.along(table.length), table.length)
