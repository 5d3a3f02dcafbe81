"""What the editor's page is told of a draft and of its plan. Lengths are in metres."""

import re
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from reportgen.analysis.findings import Caution, Problem
from reportgen.building.editor.draft import Draft
from reportgen.building.editor.edits import Edit, edits_between, values_of
from reportgen.building.editor.form import text_of
from reportgen.building.editor.ground import ground_view
from reportgen.building.editor.shapes import handles, lateral_length, new_pipe, outline_unit
from reportgen.building.results import plain_report
from reportgen.changes.change import Change as ScenarioChange
from reportgen.changes.hose import Hydrants
from reportgen.changes.layout import GivenPosition, Positions
from reportgen.changes.round_numbers import RoundNumbers
from reportgen.common.constants import FOOT
from reportgen.common.errors import Fault, InputError
from reportgen.inputs.scenario.change_keys import change_keys
from reportgen.publish.figures.shapes import MapShapes
from reportgen.publish.figures.water_layers import water_png
from reportgen.publish.locale import Locale
from reportgen.publish.page import data_uri
from reportgen.publish.pages.measures import measure_label, measure_text
from reportgen.publish.pages.water_maps import shared_depth_scale
from reportgen.publish.report import Report
from reportgen.publish.verdict import verdict

Json = dict[str, Any]

_MAP_PIXELS = 700


def fault_view(fault: Fault) -> Json:
    """Return a fault with the name of the field or table beside which it belongs, if any."""
    key = re.fullmatch(r"(\w+(?:\.\w+)?)(.*)", fault.key or "")
    if not key:
        return {"name": "", "text": str(fault)}
    part = re.sub(r"\[(\d+)\]", r" number \1,", key[2]).replace(".", " ").replace("_", " ").strip(" ,")
    text = re.sub(r" in (quotes|square brackets)", "", fault.text)
    return {"name": key[1], "text": f"{part.capitalize()}: {text}" if part else text}


def _at_its_key(fault: Fault, draft: Draft) -> Fault:
    """Return a fault in a data file as one of the key that names the file."""
    if fault.key or not fault.file:
        return fault
    file_name = Path(fault.file).name
    for name, value in draft.data.items():
        if isinstance(value, str) and Path(value).name == file_name:
            return Fault(str(replace(fault, file=file_name)), key=name)
    return fault


def draft_view(draft: Draft) -> Json:
    """Return a draft's values, its faults and whatever of its map can be drawn despite them."""
    return ground_view(draft) | {
        "values": draft.values(),
        "data": draft.data,
        "faults": [fault_view(_at_its_key(fault, draft)) for fault in draft.faults],
        "warnings": list(map(Locale().tell_author, draft.source.warnings)) if draft.source else [],
        "unit": {"size": FOOT, "symbol": "ft"} if draft.in_feet else {"size": 1, "symbol": "m"},
        "outlineUnit": outline_unit(draft),
        "newPipes": {table: new_pipe(draft, table) for table in ("hose", "mainline")},
        "handles": handles(draft),
        "lateral": lateral_length(draft),
        "hasSeason": bool(draft.source and draft.source.scenario.season),
    }


def edits_for(changes: Sequence[ScenarioChange], draft: Draft) -> list[Json]:
    """Return the edits that make these changes in a draft that has no faults."""
    assert draft.source
    keys = change_keys(changes, draft.source.scenario, draft.source.document)
    return [edit.model_dump() for edit in edits_between(draft.data, draft.data | values_of(keys))]


def _pinning(report: Report) -> list[ScenarioChange]:
    """Return the changes that write down the planner's positions and hydrants, so that they can be moved."""
    scenario = report.source.scenario
    if not scenario.is_planned:
        return []
    positions = []
    for placement, minutes in zip(report.placements, report.plan.position_minutes, strict=True):
        position = GivenPosition.near(placement, RoundNumbers(scenario.in_feet))
        position = replace(position, run_minutes=minutes or None)
        if placement.outlets != scenario.system.lateral.outlets:
            position = replace(position, outlets=placement.outlets)
        positions.append(position)
    changes: list[ScenarioChange] = [Positions(tuple(positions))]
    if report.system.hose and scenario.system.hose and not scenario.system.hose.hydrants:
        changes.append(Hydrants(report.system.hose.hydrants))
    return changes


def plan_view(draft: Draft, *, with_season: bool) -> Json:
    """Compute a draft's plan, and return its verdict, its main figures, its water and its pipes.

    One cycle takes far less time than a season, but the verdict on it alone is not the page's.
    """
    source = draft.source
    if not source:
        raise InputError(*draft.faults)
    if not with_season:
        source = replace(source, scenario=replace(source.scenario, season=None))
    report = plain_report(source, False, "depth")
    locale = Locale(source.units)
    faults: list[Problem | Caution] = [*report.problems, *report.cautions]
    standing = verdict(report, locale)
    view: Json = {
        "feasible": report.feasible,
        "verdict": standing.sentence,
        "state": standing.state,
        "problems": [locale.tell(fault.text) for fault in faults],
    }
    if not report.plan.positions:
        return view
    image = report.maps.depth
    scale = shared_depth_scale([report], locale)
    shapes = MapShapes(report.system, report.placements, locale)
    rows, columns = image.values.shape
    names = ("du", "min_depth", "moves", "labour", "water")
    pinning = _pinning(report)
    pinned = values_of(change_keys(pinning, source.scenario, source.document))
    return view | {
        "figures": [(measure_label(name, locale), measure_text(report, name, locale)) for name in names],
        "water": {
            "picture": data_uri("map.png", water_png(image, scale, _MAP_PIXELS)),
            "box": (
                image.x - image.step / 2,
                image.y - image.step / 2,
                columns * image.step,
                rows * image.step,
            ),
            "levels": [locale.number(level, 2, trim=True) for level in scale.levels],
            "colours": scale.colours,
            "unit": scale.unit,
        },
        "laterals": [ends.tolist() for ends in shapes.laterals],
        "hoses": [hose.tolist() for hose in shapes.hoses],
        "mains": [route.tolist() for route in shapes.mains],
        "pinning": [(name, text_of(value)) for name, value in pinned.items()],
        "takeOver": [Edit(name=name, value=value).model_dump() for name, value in pinned.items()],
    }
