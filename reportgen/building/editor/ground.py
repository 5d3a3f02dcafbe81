"""What the editor's map shows of the ground, whatever faults the draft has. Lengths are in metres."""

import math
import re
from contextlib import suppress
from typing import Any

import numpy as np
import shapely

from reportgen.building.editor.draft import Draft
from reportgen.building.editor.form import is_slip
from reportgen.building.editor.shapes import handles
from reportgen.common.constants import ACRE
from reportgen.common.digests import digest
from reportgen.common.errors import InputError
from reportgen.inputs.readers.maps.boundaries import read_map
from reportgen.inputs.readers.picture import AerialPicture, read_picture
from reportgen.inputs.readers.text import confined
from reportgen.inputs.scenario.picture import resolve_picture
from reportgen.inputs.scenario.tables.field import FieldTable, Ground, resolve_field
from reportgen.inputs.scenario.validation import Faults, validate
from reportgen.model.field import Field

_HECTARE = 1e4  # m²
_SQUARE = Field(((0, 0), (100, 0), (100, 100), (0, 100)))  # stands in for a field that cannot be drawn


def ground_view(draft: Draft) -> dict[str, Any]:
    """Return the field's rings, area and picture, where its outline crosses, and any fields to pick."""
    document = draft.document.fresh()
    written = {
        name.removeprefix("field."): value
        for name, value in draft.data.items()
        if name.startswith("field.") and not is_slip(name, value)
    }
    table = validate(FieldTable, document, written, "field")
    with confined(draft.folders):
        ground = Faults().attempt(resolve_field, document, table.model_copy(update={"terrain": None}), ())
        return {
            "rings": [ground.field.outline, *ground.field.holes] if ground else [],
            "area": _area(ground.field.area, draft.in_feet) if ground else "",
            "crossing": _crossing(draft),
            "fields": _fields(draft, table, ground),
            "picture": _picture(draft, table, ground or Ground(_SQUARE, None)),
        }


def picture_of(draft: Draft) -> AerialPicture:
    """Return the aerial picture that a draft names, or raise InputError."""
    with confined(draft.folders):
        return read_picture(
            draft.document.named_file(str(draft.data.get("field.picture")), "field", "picture")
        )


def _area(area: float, in_feet: bool) -> str:
    size, unit = (ACRE, "acres") if in_feet else (_HECTARE, "ha")
    return f"{area / size:.3g} {unit}" if area < 100 * size else f"{area / size:,.0f} {unit}"


def _crossing(draft: Draft) -> list[float] | None:
    corners = [corner[:2] for corner in handles(draft)["corner"] if corner]
    if len(corners) < 4:
        return None
    where = re.search(r"\[(\S+) (\S+)\]", shapely.is_valid_reason(shapely.Polygon(corners)))
    return [float(where[1]), float(where[2])] if where else None


def _fields(draft: Draft, table: FieldTable, ground: Ground | None) -> list[dict[str, Any]]:
    """Return the fields of a boundary file that has several, but for the chosen one, in its x and y."""
    fields = []
    with suppress(InputError):  # the draft's faults say why
        if table.boundary:
            found = read_map(draft.document.named_file(table.boundary, "field", "boundary"), crs=table.crs)
            fields = [field for field in found.fields if field.outline.corners]
    if len(fields) < 2:
        return []
    chosen = ground.anchor if ground else None
    anchor = chosen or fields[0].outline.anchor
    return [
        {
            "number": field.number,
            "name": f"{field.name} ({_area(field.outline.area, draft.in_feet)})",
            "ring": anchor.to_xy(field.outline.anchor.to_lon_lat(np.array(field.outline.corners))).tolist(),
        }
        for field in fields
        if field.outline.anchor != chosen
    ]


def _picture(draft: Draft, table: FieldTable, ground: Ground) -> dict[str, Any] | None:
    """Return the picture's size and corners. One that has no scale yet is laid over the field."""
    if not table.picture:
        return None
    faults = Faults()
    placed = faults.attempt(resolve_picture, draft.document.fresh(), table, ground)
    picture = placed.picture if placed else faults.attempt(picture_of, draft)
    if not picture:
        return None
    west, south, east, north = ground.field.bounds
    width, height = picture.size
    scale = math.dist((west, south), (east, north)) / math.hypot(width, height)
    top = south + height * scale
    return {
        "id": digest(picture.jpeg),
        "size": picture.size,
        "corners": placed.corners if placed else [(west, top), (west + width * scale, top), (west, south)],
        "scaled": bool(placed),
    }
