"""A catch-can test from a file: its layout, its units and its cans in SI."""

import math
import re
from dataclasses import replace
from pathlib import Path
from typing import cast, get_args

import numpy as np

from reportgen.analysis.audit.cans import CanGrid, CanLayout, CanTest, Measure
from reportgen.common.arrays import Floats
from reportgen.common.messages import say
from reportgen.inputs.readers.cans.choice import chosen_rows
from reportgen.inputs.readers.cans.grids import read_grid
from reportgen.inputs.readers.cans.lists import read_list
from reportgen.inputs.readers.cans.places import (
    as_leg,
    beside_one_lateral,
    from_lateral,
    gridded,
    only_unit,
    placed,
)
from reportgen.inputs.readers.cans.sheets import CanSheet
from reportgen.inputs.readers.cans.words import CATCH_DIMENSIONS
from reportgen.inputs.readers.faults import Faults, refusal
from reportgen.inputs.readers.tables.labels import known_unit
from reportgen.inputs.readers.tables.table import Table, read_table
from reportgen.inputs.scenario.readings import readings_among

# A unit that follows a number belongs to that number, as in "soil deficit 4.4 in".
_CATCH_UNIT = re.compile(
    r"(?<![\w/])(?<!\d )((?:mm|cm|in|inch|inches|millimet\w+) ?(?:/|per) ?(?:hr?|hour|min)"
    r"|mm|cm|ml|inches|millimet\w+|millilit\w+|(?<=\()in(?=\)))(?![\w/])",
    re.IGNORECASE,
)
_OTHER_SUBJECT = re.compile(r"nozzle|diameter|dist|spacing|deficit|radius|height|opening", re.IGNORECASE)


def read_cans(
    path: Path,
    *,
    layout: str | None = None,
    unit: str | None = None,
    distance_unit: str | None = None,
    can_diameter: float | None = None,
    can_spacing: float | None = None,
    lateral_at: float | None = None,
    sheet: str | None = None,
    test: str | None = None,
    with_details: bool = False,
) -> CanTest:
    """Return the test in a file, with its distances and catches in SI where their units are known.

    Lengths are in metres. `lateral_at` is the lateral's x, or its distance from the first column of a
    grid without coordinates. `unit` and `distance_unit` override what the file states. `test` chooses
    among several tests by number or name. The sheet's details, such as its run time, are left out unless
    `with_details` is set.
    """
    table = read_table(path, sheet)
    return cans_in(
        table, layout, unit, distance_unit, can_diameter, can_spacing, lateral_at, test, with_details
    )


def cans_in(
    table: Table,
    layout: str | None = None,
    unit: str | None = None,
    distance_unit: str | None = None,
    can_diameter: float | None = None,
    can_spacing: float | None = None,
    lateral_at: float | None = None,
    test: str | None = None,
    with_details: bool = False,
) -> CanTest:
    """Return the test in a table. The options are those of `read_cans`."""
    sheet = CanSheet(table, Faults(table.file), layout, notes=list(table.notes), with_details=with_details)
    _check_options(sheet.faults, layout, unit, distance_unit, can_diameter, can_spacing, lateral_at)
    sheet.table = replace(table, rows=tuple(chosen_rows(sheet, test)))
    if not read_list(sheet):
        read_grid(sheet)
    sheet.faults.raise_any()
    if np.isnan(sheet.catches).all():
        raise refusal("has no catches: every can is missing", table.file)
    _note_stray(sheet)
    details = sheet.details.settle() if with_details else {}
    measure, catches = _catches_in_si(sheet, unit or details.get("unit"), can_diameter)
    if measure == "volume" and "can_diameter" in details:
        measure, catches = "depth", _as_depths(catches, details["can_diameter"])
    cans = placed(sheet, catches, distance_unit, can_spacing)
    if not cans.to_scale and "can_spacing" in details:
        cans = placed(sheet, catches, distance_unit, details["can_spacing"])
    found, cans = _laid_out(sheet, cans, layout, lateral_at)
    in_us_units = with_details and sheet.details.in_us_units
    return CanTest(found, cans, measure, sheet.all_notes(), table.file, readings_among(details), in_us_units)


def _laid_out(
    sheet: CanSheet, cans: CanGrid, layout: str | None, lateral_at: float | None
) -> tuple[CanLayout, CanGrid]:
    """Return the layout that was asked for or is recognised, and the cans arranged for it."""
    if layout == "radial" or (layout is None and sheet.layout == "radial" and min(sheet.x) >= 0):
        return "radial", as_leg(sheet, cans)
    cans = gridded(cans)
    if layout is None and not cans.scattered and beside_one_lateral(sheet, cans, lateral_at):
        layout = "lateral"
    if layout == "lateral":
        cans = from_lateral(sheet, cans, lateral_at)
    return cast(CanLayout, layout or ("grid" if sheet.layout == "grid" else "list")), cans


def _as_depths(volumes: Floats, can_diameter: float) -> Floats:
    return volumes / (math.pi / 4 * can_diameter**2)


def _note_stray(sheet: CanSheet) -> None:
    """Point out a can far fuller than the rest. It is still scored, since a leak may have filled it."""
    *rest, most = sorted(catch for catch in sheet.catches if not math.isnan(catch))
    if len(rest) >= 5 and most > 4 * rest[-1] > 0:
        text = say(
            "One can holds {catch}, over four times as much as any other. Check it.", catch=f"{most:g}"
        )
        sheet.notes.append(text)


def _check_options(
    faults: Faults,
    layout: str | None,
    unit: str | None,
    distance_unit: str | None,
    can_diameter: float | None,
    can_spacing: float | None,
    lateral_at: float | None,
) -> None:
    if layout not in (None, *get_args(CanLayout)):
        faults.add(f'the layout is grid, list, lateral or radial, not "{layout}"')
    if unit is not None and not known_unit(unit, *CATCH_DIMENSIONS):
        faults.add(f'"{unit}" is not a unit of depth, rate or volume, such as mm, in/h or mL')
    if distance_unit is not None and not known_unit(distance_unit, "length"):
        faults.add(f'"{distance_unit}" is not a unit of distance, such as m or ft')
    if can_diameter is not None and not 0.01 <= can_diameter <= 1:
        faults.add("the can's diameter must be between 1 cm and 1 m")
    if can_spacing is not None and not 0.01 <= can_spacing <= 100:
        faults.add("the can spacing must be between 1 cm and 100 m")
    if lateral_at is not None and not math.isfinite(lateral_at):
        faults.add("the lateral's position must be a finite distance")
    faults.raise_any()


def _catches_in_si(sheet: CanSheet, given: str | None, can_diameter: float | None) -> tuple[Measure, Floats]:
    catches = np.array(sheet.catches)
    unit = known_unit(given, *CATCH_DIMENSIONS) if given else sheet.catch_unit
    if unit is None:
        phrases = [phrase for remark in sheet.remarks for phrase in re.split("[;,]", remark[:1000])]
        stated = [text for p in phrases if not _OTHER_SUBJECT.search(p) for text in _CATCH_UNIT.findall(p)]
        if unit := only_unit(stated, *CATCH_DIMENSIONS):
            sheet.notes.append(
                say("The catch's unit ({unit}) was read from the file's heading.", unit=unit.text)
            )
    if can_diameter and (unit is None or unit.dimension != "volume"):
        note = say("The can's diameter was not used. If the catches are volumes, give their unit.")
        sheet.notes.append(note.about("--unit mL"))
    if unit is None:
        return "unknown", catches
    if unit.dimension == "volume" and can_diameter:
        return "depth", _as_depths(catches * unit.size, can_diameter)
    return cast(Measure, unit.dimension.replace("length", "depth")), catches * unit.size
