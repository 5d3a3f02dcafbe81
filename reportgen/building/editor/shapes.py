"""The points that can be dragged on the editor's map, and the keys that they are written to."""

import math
from collections.abc import Sequence
from typing import Any, Literal, NamedTuple

from reportgen.building.editor.draft import Change, Draft
from reportgen.building.editor.form import form_fields, text_of
from reportgen.changes.round_numbers import RoundNumbers
from reportgen.common.constants import FOOT
from reportgen.inputs.scenario.toml_text import Writer
from reportgen.inputs.units import parse_quantity

Kind = Literal["corner", "hydrant", "mainline", "position"]

# What a pipe that is first drawn is given, in metric and in US units, for the user to change.
_NEW_PIPES = {
    "hose": {"length": ("60 m", "200 ft"), "diameter": ("50 mm", "2 in")},
    "mainline": {"diameter": ("150 mm", "6 in"), "valve_spacing": ("18 m", "60 ft")},
}


class Handle(NamedTuple):
    """A point (m), with the lateral's angle (degrees) if it is a position."""

    x: float
    y: float
    angle: float = 0.0


def _amount(value: Any, dimension: str = "length") -> float | None:
    """Return a written quantity in SI, or None if it is a slip."""
    try:
        return parse_quantity(value, dimension) if isinstance(value, str) else None
    except ValueError:
        return None


def _place(written: Any, angle: Any = "0 deg") -> Handle | None:
    if not isinstance(written, list) or len(written) != 2:
        return None
    x, y = map(_amount, written)
    if x is None or y is None:
        return None
    return Handle(x, y, math.degrees(_amount(angle, "angle") or 0))


def outline_unit(draft: Draft) -> float | None:
    """Return the size (m) of the unit that the file gives to corners, if it gives a sound one."""
    return _amount(f"1 {draft.data.get('field.outline_unit')}")


def _corners(draft: Draft) -> list[Handle | None]:
    unit = draft.data.get("field.outline_unit", "ft" if draft.in_feet else "m")
    corners = [
        _place([f"{value} {unit}" for value in corner]) if isinstance(corner, list) else None
        for corner in _rows(draft, "field.outline")
    ]
    size = _place([draft.data.get("field.length"), draft.data.get("field.width")])
    if corners or not size:
        return corners
    return [Handle(0, 0), Handle(size.x, 0), size, Handle(0, size.y)]


def _rows(draft: Draft, name: str) -> list[Any]:
    return form_fields()[name].control.rows(draft.data.get(name))


def _route(draft: Draft) -> list[Any]:
    """Return the mainline's points as they are written, with None for an end that is missing."""
    route = [draft.data.get("mainline.from"), *_rows(draft, "mainline.via"), draft.data.get("mainline.to")]
    return route if any(route) else []


def handles(draft: Draft) -> dict[str, list[Handle | None]]:
    """Return the points of each kind as they are written. A point with a slip is None, and hides no other."""
    positions = [row if isinstance(row, dict) else {} for row in _rows(draft, "layout.positions")]
    known = [row if isinstance(row, dict) else {} for row in _rows(draft, "field.picture_points")]
    return {
        "corner": _corners(draft),
        "hydrant": [_place(row) for row in _rows(draft, "hose.hydrants")],
        "mainline": [_place(row) for row in _route(draft)],
        "position": [_place([row.get("x"), row.get("y")], row.get("angle")) for row in positions],
        "water": [_place(draft.data["supply.at"])] if "supply.at" in draft.data else [],
        "picture": [_place(row.get("at")) for row in known],
    }


def lateral_length(draft: Draft) -> float:
    """Return the length (m) at which to draw a position."""
    return _amount(draft.data.get("lateral.length")) or 0.0


def _outline_keys(draft: Draft, where: slice, new: Sequence[Handle]) -> dict[str, Any]:
    unit = outline_unit(draft)
    size = unit or (FOOT if draft.in_feet else 1.0)

    def corners(points: Sequence[Handle | None]) -> list[Any]:
        return [[float(f"{value / size:.10g}") for value in point[:2]] for point in points if point]

    outline = _rows(draft, "field.outline") or corners(_corners(draft))
    outline[where] = [[round(value, 2) for value in corner] for corner in corners(new)]
    keys: dict[str, Any] = {"field.outline": outline}
    if not unit:
        keys["field.outline_unit"] = "ft" if draft.in_feet else "m"
    return keys


def new_pipe(draft: Draft, table: str) -> dict[str, Any]:
    """Return the keys that a "hose" or a "mainline" starts with, or none if the draft has that table."""
    keys = {} if table in draft.document.data else _NEW_PIPES[table]
    return {f"{table}.{key}": values[draft.in_feet] for key, values in keys.items()}


def _keys(draft: Draft, kind: Kind, where: slice, new: Sequence[Handle]) -> dict[str, Any]:
    numbers = RoundNumbers(draft.in_feet)
    places = [Writer(draft.in_feet).place(numbers.place(point[:2])) for point in new]
    if kind == "corner":
        return _outline_keys(draft, where, new)
    if kind == "hydrant":
        hydrants = _rows(draft, "hose.hydrants")
        hydrants[where] = places
        return new_pipe(draft, "hose") | {"hose.hydrants": hydrants} if hydrants else {"hose": ""}
    if kind == "mainline":
        route = [point or "" for point in _route(draft)]
        route[where] = places
        if not any(route):
            return {"mainline": ""}
        if len(route) == 1:  # the pipe's size stays, until its other end is drawn again
            route.append("")
        ends = {"mainline.from": route[0], "mainline.via": route[1:-1] or "", "mainline.to": route[-1]}
        return ends | new_pipe(draft, "mainline")
    positions = _rows(draft, "layout.positions")
    kept = positions[where][0] if len(positions[where]) == len(new) == 1 else {}  # such as its run time
    positions[where] = [
        kept
        | {"x": x, "y": y}
        | ({"angle": f"{point.angle % 360:.6g} deg"} if point.angle or "angle" in kept else {})
        for (x, y), point in zip(places, new, strict=True)
    ]
    return {"layout.positions": positions or ""}


def splice(draft: Draft, kind: Kind, where: slice, new: Sequence[Handle]) -> list[Change]:
    """Return the changes that put new points in the place of a slice of those of their kind.

    The other points stay as they are written.
    """
    return [(name, text_of(value)) for name, value in _keys(draft, kind, where, new).items()]
