"""The [soil] table: how much water the ground holds, and how fast it takes it in."""

from typing import Annotated

from reportgen.common.messages import Amount, say
from reportgen.inputs.scenario.document import Document
from reportgen.inputs.scenario.table import TomlTable
from reportgen.inputs.scenario.values import Share, choice, quantity
from reportgen.simulation.agronomy.crops import Crop
from reportgen.simulation.agronomy.soils import SOILS, STEEPEST_TABULATED_SLOPE, intake_rate


class SoilTable(TomlTable):
    """A texture, and any of its figures that differ here."""

    texture: Annotated[str, choice(*SOILS)]
    available_water: (
        Annotated[float, quantity("ratio", "10 mm/m", "500 mm/m", usual=("20 mm/m", "400 mm/m"))] | None
    ) = None
    intake_rate: (
        Annotated[float, quantity("rate", "0.1 mm/h", "1000 mm/h", usual=("1 mm/h", "300 mm/h"))] | None
    ) = None
    bare: bool | None = None
    """Whether the ground is bare when watered; true unless the crop is a perennial that covers it."""
    initial_depletion: Share = 0.0
    """Of the available water, on the first day."""


def resolve_intake(document: Document, table: SoilTable, slope: float, crop: Crop | None) -> float:
    """Return the rate (m/s) at which the soil takes water on this slope, for use as the rate limit."""
    bare = table.bare
    if bare is None:
        bare = crop is None or crop.bare
    rate = table.intake_rate or intake_rate(SOILS[table.texture], slope, bare)
    document.note(
        say("The rate limit of {rate} comes from the soil and the slope.", rate=Amount(rate, "rate"))
    )
    if slope > STEEPEST_TABULATED_SLOPE and not table.intake_rate:
        document.note(say("The slope is steeper than the intake table covers, so the soil may take less."))
    return rate
