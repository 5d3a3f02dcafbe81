"""What is asked of a terrain file, and what it gives."""

from dataclasses import dataclass

from reportgen.common.arrays import Floats
from reportgen.common.messages import Message
from reportgen.inputs.readers.maps.geography import GeoAnchor


@dataclass(frozen=True)
class HeightOptions:
    """The ground of interest as west, south, east and north (m), and what a file may leave unsaid."""

    bounds: tuple[float, float, float, float]
    anchor: GeoAnchor | None
    unit: float | None = None  # m, of the heights and of any x and y that name no unit
    crs: str | None = None


@dataclass(frozen=True, eq=False)
class Heights:
    """Rows of x, y and height (m) in the field's own coordinates, and how they were read."""

    spots: Floats
    notes: tuple[Message, ...] = ()
    warnings: tuple[Message, ...] = ()
    lines: tuple[int, ...] = ()  # of each spot, in a table
    why_few: str = ""  # a sentence for the refusal, should the spots not cover the field
