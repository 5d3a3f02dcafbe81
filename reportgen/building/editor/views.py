"""What the editor's page is told of a draft and of its plan. Lengths are in metres."""

import re
from dataclasses import replace
from typing import Any

from reportgen.analysis.findings import Caution, Problem
from reportgen.building.editor.draft import Change, Draft
from reportgen.building.editor.form import text_of
from reportgen.building.editor.shapes import handles, lateral_length
from reportgen.building.results import plain_report
from reportgen.changes.change import Change as ScenarioChange
from reportgen.changes.hose import Hydrants
from reportgen.changes.layout import GivenPosition, Positions
from reportgen.changes.round_numbers import RoundNumbers
from reportgen.common.constants import FOOT
from reportgen.common.errors import Fault
from reportgen.inputs.scenario.change_keys import change_keys
from reportgen.inputs.scenario.scenario_file import ScenarioFile
from reportgen.inputs.scenario.tables.field import FieldTable, resolve_field
from reportgen.inputs.scenario.tables.registry import Tables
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
    name = re.match(r"\w+(\.\w+)?", fault.key or "")
    own = name and name[0] == fault.key
    return {
        "name": name[0] if name else "",
        "text": fault.text if own else str(replace(fault, file=None) if name else fault),
    }


def draft_view(draft: Draft) -> Json:
    """Return a draft's values, its faults and whatever of its map can be drawn despite them."""
    tables = Tables(draft.document.fresh())
    ground = draft.source.scenario.system if draft.source else tables.resolve(FieldTable, resolve_field, ())
    return {
        "values": draft.values(),
        "faults": [fault_view(fault) for fault in draft.faults],
        "warnings": list(map(Locale().tell_author, draft.source.warnings)) if draft.source else [],
        "unit": {"size": FOOT, "symbol": "ft"} if draft.in_feet else {"size": 1, "symbol": "m"},
        "rings": [ground.field.outline, *ground.field.holes] if ground else [],
        "handles": handles(tables),
        "lateral": lateral_length(tables),
    }


def _pinning(report: Report) -> list[Change]:
    """Return the changes that write down the planner's positions and hydrants, so that they can be moved."""
    scenario = report.source.scenario
    if not scenario.is_planned:
        return []
    positions = []
    for placement in report.placements:
        position = GivenPosition.near(placement, RoundNumbers(scenario.in_feet))
        if placement.outlets != scenario.system.lateral.outlets:
            position = replace(position, outlets=placement.outlets)
        positions.append(position)
    changes: list[ScenarioChange] = [Positions(tuple(positions))]
    if report.system.hose and scenario.system.hose and not scenario.system.hose.hydrants:
        changes.append(Hydrants(report.system.hose.hydrants))
    keys = change_keys(changes, scenario, report.source.document)
    return [(f"{name}.{key}", text_of(value)) for name in keys for key, value in keys[name].items()]


def plan_view(source: ScenarioFile) -> Json:
    """Compute a draft's plan, and return its verdict, its main figures, its water and its pipes."""
    report = plain_report(source, False, "depth")
    locale = Locale(source.units)
    faults: list[Problem | Caution] = [*report.problems, *report.cautions]
    view: Json = {
        "feasible": report.feasible,
        "verdict": verdict(report, locale).sentence,
        "problems": [locale.tell(fault.text) for fault in faults],
    }
    if not report.plan.positions:
        return view
    image, scale, main = report.maps.depth, shared_depth_scale([report], locale), report.system.mainline
    rows, columns = image.values.shape
    names = ("du", "min_depth", "moves", "labour", "water")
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
        "laterals": [one.ends.tolist() for one in report.placements],
        "hoses": [one.hose.points for one in report.placements if one.hose],
        "mains": [run.route for run in main.runs] if main else [],
        "pinning": _pinning(report),
    }
