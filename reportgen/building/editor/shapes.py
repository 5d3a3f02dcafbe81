"""The points that can be dragged on the editor's map, and the keys that they are written to."""

import math
from collections.abc import Sequence
from typing import Any, Literal, NamedTuple

from reportgen.building.editor.draft import Change, Draft
from reportgen.building.editor.form import text_of
from reportgen.changes.round_numbers import RoundNumbers
from reportgen.common.constants import FOOT
from reportgen.inputs.scenario.tables.field import FieldTable
from reportgen.inputs.scenario.tables.hose import HoseTable
from reportgen.inputs.scenario.tables.lateral import LateralTable
from reportgen.inputs.scenario.tables.layout import LayoutTable
from reportgen.inputs.scenario.tables.mainline import MainlineTable
from reportgen.inputs.scenario.tables.registry import Tables
from reportgen.inputs.scenario.toml_text import Writer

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


def handles(tables: Tables) -> dict[Kind, list[Handle]]:
    """Return the points of each kind that the file gives. A table that has faults gives none."""
    field, hose = tables.get(FieldTable), tables.get(HoseTable)
    main, layout = tables.get(MainlineTable), tables.get(LayoutTable)
    corners = []
    if field and field.outline:
        corners = [(x * (field.outline_unit or 1), y * (field.outline_unit or 1)) for x, y in field.outline]
    elif field and field.length and field.width:
        corners = [(0, 0), (field.length, 0), (field.length, field.width), (0, field.width)]
    positions = layout.positions or () if layout else ()
    return {
        "corner": [Handle(*point) for point in corners],
        "hydrant": [Handle(*point) for point in hose.hydrants]
        if hose and isinstance(hose.hydrants, tuple)
        else [],
        "mainline": [Handle(*point) for point in (main.start, *main.via, main.to)] if main else [],
        "position": [Handle(one.x, one.y, math.degrees(one.angle)) for one in positions],
    }


def lateral_length(tables: Tables) -> float:
    """Return the length (m) at which to draw a position."""
    lateral = tables.get(LateralTable)
    return lateral.length if lateral else 0.0


def _outline_keys(draft: Draft, tables: Tables, where: slice, new: Sequence[Handle]) -> dict[str, Any]:
    field, written = tables.get(FieldTable), draft.document.data.get("field", {})
    unit = field and field.outline_unit
    size = unit or (FOOT if draft.in_feet else 1.0)

    def corners(points: Sequence[Handle]) -> list[Any]:
        return [[float(f"{point.x / size:.10g}"), float(f"{point.y / size:.10g}")] for point in points]

    outline = list(written.get("outline") or corners(handles(tables)["corner"]))
    outline[where] = [[round(value, 2) for value in corner] for corner in corners(new)]
    return {"field.outline": outline} | (
        {} if unit else {"field.outline_unit": "ft" if draft.in_feet else "m"}
    )


def _new_pipe(draft: Draft, table: str) -> dict[str, Any]:
    keys = {} if table in draft.document.data else _NEW_PIPES[table]
    return {f"{table}.{key}": values[draft.in_feet] for key, values in keys.items()}


def _keys(draft: Draft, kind: Kind, where: slice, new: Sequence[Handle]) -> dict[str, Any]:
    tables, data = Tables(draft.document.fresh()), draft.document.data
    had = bool(handles(tables)[kind])
    numbers = RoundNumbers(draft.in_feet)
    places = [Writer(draft.in_feet).place(numbers.place(point[:2])) for point in new]
    if kind == "corner":
        return _outline_keys(draft, tables, where, new)
    if kind == "hydrant":
        written = data["hose"]["hydrants"] if had else []
        hydrants = [written] if written and isinstance(written[0], str) else list(written)
        hydrants[where] = places
        return _new_pipe(draft, "hose") | {"hose.hydrants": hydrants} if hydrants else {"hose": ""}
    if kind == "mainline":
        main = data.get("mainline", {})
        route = [main["from"], *main.get("via", ()), main["to"]] if had else []
        route[where] = places
        if len(route) < 2:
            return {"mainline": ""}
        ends = {"mainline.from": route[0], "mainline.via": route[1:-1] or "", "mainline.to": route[-1]}
        return ends | _new_pipe(draft, "mainline")
    positions = list(data["layout"]["positions"]) if had else []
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
