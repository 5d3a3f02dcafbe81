"""What `inspect` shows of a map file."""

from typing import Any

from reportgen.common.messages import Message, say
from reportgen.inputs.readers.maps.boundaries import Boundary, FieldMap

_OPEN_PATHS_SHOWN = 5


def describe_map(found: FieldMap) -> dict[str, Any]:
    """Return the fields as plain data for JSON, but for `notes`, which holds messages."""
    fields = [_describe_field(field, found.short_name(field)) for field in found.fields]
    if len({field.layer for field in found.fields}) > 1:
        fields = [{"layer": field.layer} | facts for field, facts in zip(found.fields, fields, strict=True)]
    nearest_to_closing = sorted(found.open_paths, key=lambda path: path.outline.gap or 0.0)
    notes = [*found.notes, *found.sliver_notes]
    for boundary in (*found.fields, *nearest_to_closing[:_OPEN_PATHS_SHOWN]):
        notes += _notes(boundary)
    return {"kind": "boundary", "fields": fields, "notes": notes}


def _describe_field(field: Boundary, name: str) -> dict[str, Any]:
    outline = field.outline
    described = {"number": field.number, "name": name, "area_m2": None, "problem": outline.problem}
    if outline.problem:
        return described
    return described | {
        "area_m2": round(outline.area, 2),
        "corners": len(outline.corners),
        "holes": len(outline.holes),
        "latitude": round(outline.anchor.lat, 6),
        "longitude": round(outline.anchor.lon, 6),
    }


def _notes(boundary: Boundary) -> list[Message]:
    if boundary.outline.problem:
        return [say('"{name}" cannot be used: {why}', name=boundary.name, why=boundary.outline.problem)]
    return [say("{name}: {note}", name=boundary.name, note=note) for note in boundary.outline.notes]
