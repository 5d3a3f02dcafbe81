"""A brief's file: a scenario without its equipment."""

from dataclasses import replace

from reportgen.common.errors import InputError
from reportgen.design.brief import Brief, Part
from reportgen.design.costs import Costing
from reportgen.design.equipment import EQUIPMENT
from reportgen.inputs.scenario.document import Document
from reportgen.inputs.scenario.loading import resolve
from reportgen.inputs.scenario.scenario_file import Defaults
from reportgen.inputs.scenario.tables.field import FieldTable, resolve_field
from reportgen.inputs.scenario.tables.registry import Tables
from reportgen.inputs.scenario.toml_text import Keys, Table, Writer
from reportgen.inputs.scenario.values import pick
from reportgen.model.scenario import Scenario

_SIZE_KEYS = ("pipe", "diameter", "sections")

# The table and keys that say each part, in the order in which a design's file has them.
PART_KEYS: dict[Part, tuple[str, tuple[str, ...]]] = {
    Part.SUPPLY_PRESSURE: ("supply", ("pressure",)),
    Part.LATERAL_LENGTH: ("lateral", ("length",)),
    Part.OUTLETS: ("lateral", ("sprinklers", "spacing", "first_at", "sprinklers_at")),
    Part.LATERAL_SIZE: ("lateral", _SIZE_KEYS),
    Part.NOZZLE: ("sprinkler", ("model", "nozzle", "flow")),
    Part.NOZZLE_PRESSURE: ("sprinkler", ("pressure",)),
    Part.COVER: ("water", ("cover",)),
    Part.LOSS: ("water", ("loss",)),
    Part.EFFICIENCY: ("water", ("efficiency",)),
    Part.ROUTINE: ("work", ("move_at", "run_time")),
    Part.STAGGER: ("work", ("stagger",)),
    Part.MOVE_TIME: ("work", ("move_time",)),
    Part.EQUAL_SETS: ("work", ("equal_sets",)),
    Part.ROUND_TO: ("work", ("round_to",)),
    Part.LEAST_DU: ("layout", ("min_du",)),
    Part.POSITIONS: ("layout", ("positions",)),
    Part.ROUTE: ("mainline", ("from", "via", "to", "valves")),
    Part.SIDE: ("mainline", ("side",)),
    Part.FIRST_VALVE: ("mainline", ("first_valve",)),
    Part.VALVE_SPACING: ("mainline", ("valve_spacing",)),
    Part.MAINLINE_SIZE: ("mainline", _SIZE_KEYS),
    Part.LATERALS: ("mainline", ("laterals",)),
    Part.VALVE_LOSS: ("mainline", ("valve_loss",)),
    Part.BEND_LOSS: ("mainline", ("bend_loss",)),
    Part.BRANCHES: ("mainline", ("branches",)),
    Part.HYDRANTS: ("hose", ("hydrants",)),
    Part.HOSE_LENGTH: ("hose", ("length",)),
    Part.HOSE_SIZE: ("hose", ("diameter", "pipe")),
    Part.HYDRANT_LOSS: ("hose", ("valve_loss",)),
}

# What lets a brief be read as a scenario, for each part that it leaves open. None is kept in a design.
_STAND_INS: dict[Part, Table] = {
    Part.LATERAL_SIZE: {"pipe": "3 in aluminium"},
    Part.OUTLETS: {"spacing": "12 m"},
    Part.NOZZLE: {"model": "impact-5/32"},
    Part.MAINLINE_SIZE: {"pipe": "4 in PVC"},
    Part.VALVE_SPACING: {"valve_spacing": "18 m"},
    Part.HOSE_SIZE: {"diameter": "2 in"},
    Part.HOSE_LENGTH: {"length": "50 m"},
}


def read_brief(document: Document, defaults: Defaults) -> Brief:
    """Return the brief, read as a scenario with stand-ins for what it leaves open."""
    if "at" not in _table(document, "supply"):
        raise document.error(
            'missing; a brief needs the place of the water, as at = ["0 m", "15 m"]', "supply", "at"
        )
    given = frozenset(part for part in Part if _gives(document, part))
    if Part.POSITIONS in given:
        raise document.error("a design finds its own positions; leave these out", "layout", "positions")
    source = resolve(document.changed(_stand_ins(document, given), (document.file, 1)), defaults)
    scenario = source.scenario
    if Part.ROUTE not in given:
        scenario = _with_ground_to_the_water(scenario, source.document)
    cover = scenario.system.limits.cover if Part.COVER in given else None
    return Brief(scenario, given, Costing.of(source.prices, scenario), cover)


def _table(document: Document, name: str) -> Table:
    """Return a table as it is written. One that is no table is empty here, and is refused when it is read."""
    table = document.data.get(name)
    return table if isinstance(table, dict) else {}


def _gives(document: Document, part: Part) -> bool:
    name, keys = PART_KEYS[part]
    return any(key in _table(document, name) for key in keys)


def _stand_ins(document: Document, given: frozenset[Part]) -> Keys:
    supply = _table(document, "supply")
    keys: Keys = {"supply": {}, "lateral": {}, "sprinkler": {}}
    keys |= {name: {} for name in ("mainline", "hose") if isinstance(document.data.get(name), dict)}
    for part, stand_in in _STAND_INS.items():
        name, _ = PART_KEYS[part]
        if name in keys and part not in given:
            keys[name] |= stand_in
    if Part.LATERAL_LENGTH not in given:
        keys["lateral"]["length"] = f"{_longest_lateral(document):.0f} m"
    if not {"pump_curve", "pump_file"} & supply.keys() and supply.get("pressure", "auto") == "auto":
        keys["supply"]["pressure"] = "auto"
        if Part.NOZZLE_PRESSURE not in given:
            keys["sprinkler"]["pressure"] = "50 psi"
    if "hose" in keys and Part.HYDRANTS not in given:
        keys["hose"]["hydrants"] = [supply["at"]]
    # Sections and branches belong to one route, so the brief must give that too.
    needs_its_route = {"sections", "branches"} & _table(document, "mainline").keys()
    if "mainline" in keys and Part.ROUTE not in given and not needs_its_route:
        keys["mainline"] |= _across_the_field(document)
    return keys


def _longest_lateral(document: Document) -> float:
    """Return the most (m) for the brief's kind of lateral. A kind that is misspelt is refused later."""
    try:
        return EQUIPMENT[pick(_table(document, "lateral").get("kind", "hand-line"), EQUIPMENT)].longest
    except ValueError:
        return EQUIPMENT["hand-line"].longest


def _across_the_field(document: Document) -> Table:
    """Return a stand-in for the route of a mainline of which the brief gives only other things."""
    tables = Tables(document)
    ground = tables.resolve(FieldTable, resolve_field, ())
    if not ground:
        raise InputError(*(fault for fault in tables.faults.found if (fault.key or "").startswith("field")))
    west, south, east, north = ground.field.bounds
    write = Writer(in_feet=False)
    return {"from": write.place((west, south)), "to": write.place((east, north))}


def _with_ground_to_the_water(scenario: Scenario, document: Document) -> Scenario:
    """Return the scenario with any terrain file read as far as the water, where a design's pipe starts."""
    table = Tables(document).get(FieldTable)
    assert table and scenario.system.supply.at
    if not table.terrain:
        return scenario
    ground = resolve_field(document.fresh(), table, [scenario.system.supply.at])
    return replace(scenario, system=replace(scenario.system, field=ground.field))
