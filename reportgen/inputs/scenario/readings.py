"""The readings of a visit, which are read alike from keys, from flags and from the can sheet."""

from collections.abc import Mapping
from dataclasses import fields
from functools import partial
from typing import Annotated, Any

from reportgen.analysis.audit.readings import Readings
from reportgen.common.constants import HOUR
from reportgen.inputs.scenario.table import TomlTable
from reportgen.inputs.scenario.values import TEXT, Parsed, number, pick, read_quantity, slug
from reportgen.inputs.units import split_quantity
from reportgen.model.fuels import WORK_FROM_FUEL
from reportgen.simulation.hydraulics import catalogue

_PRESSURE = ("pressure", "10 kPa", "3000 kPa")
_NOZZLE_FLOW = ("flow", "0.1 L/min", "2000 L/min")
_SPACING = ("length", "0.1 m", "200 m")
# The dimension of each reading that is a quantity, with the least and the most that it may be.
QUANTITIES = {
    "run_time": ("time", "1 min", "72 h"),
    "lateral_spacing": _SPACING,
    "sprinkler_spacing": _SPACING,
    "can_diameter": ("length", "1 cm", "1 m"),
    "can_spacing": ("length", "1 cm", "100 m"),
    "pressure": _PRESSURE,
    "first_pressure": _PRESSURE,
    "last_pressure": _PRESSURE,
    "nozzle_flow": _NOZZLE_FLOW,
    "first_flow": _NOZZLE_FLOW,
    "last_flow": _NOZZLE_FLOW,
    "nozzle": ("length", "1 mm", "50 mm"),
    "soil_deficit": ("length", "1 mm", "500 mm"),
    "set_time": ("time", "5 min", "72 h"),
    "pump_flow": ("flow", "1 L/min", "100000 L/min"),
    "pump_lift": ("length", "-200 m", "600 m"),
    "pump_pressure": ("pressure", "0 kPa", "3000 kPa"),
    "pump_head": ("pressure", "10 kPa", "9000 kPa"),
    "pump_power": ("power", "0.05 kW", "2000 kW"),
    "fuel_use": ("flow", "0.05 L/h", "1000 m3/h"),
    "hours_a_year": ("time", "1 h", "8784 h"),
}
REPEATED = ("pressure", "nozzle_flow")  # which may be read at several sprinklers
FUELS = {slug(name): name for name in WORK_FROM_FUEL} | {
    "gasoline": "petrol",
    "gasolina": "petrol",
    "diésel": "diesel",
    "gasoil": "diesel",
    "propano": "propane",
    "gas-natural": "natural gas",
}


def read_reading(key: str, value: object) -> Any:
    """Return the value of one of the fields of `Readings`, or raise ValueError."""
    if key == "model":
        return catalogue.built_in()[pick(value, catalogue.built_in())]
    if key == "fuel":
        return FUELS.get(slug(str(value))) or pick(value, WORK_FROM_FUEL)
    if key == "hours_a_year" and not split_quantity(str(value))[1]:
        return float(number(1, 8784).parse(value)) * HOUR
    if key in REPEATED:
        values = value if isinstance(value, list) else [value]
        return tuple(read_quantity(item, *QUANTITIES[key]) for item in values)
    return read_quantity(value, *QUANTITIES[key])


def readings_among(values: Mapping[str, Any]) -> Readings:
    """Return those of these values, already in SI, that are readings."""
    return Readings(**{field.name: values.get(field.name) for field in fields(Readings)})


def _reading(key: str, schema: dict[str, Any] = TEXT) -> Parsed:
    return Parsed(partial(read_reading, key), schema)


_ONE_OR_MORE = {"anyOf": [TEXT, {"type": "array", "items": TEXT}]}


class ReadingsTable(TomlTable):
    """What was measured besides the catches. A key wins over the sheet's own line."""

    run_time: Annotated[float, _reading("run_time")] | None = None
    """How long the water ran into the cans."""
    pressure: Annotated[Any, _reading("pressure", _ONE_OR_MORE)] = None
    """At a nozzle by the cans, or a list of readings along the lateral."""
    first_pressure: Annotated[float, _reading("first_pressure")] | None = None
    last_pressure: Annotated[float, _reading("last_pressure")] | None = None
    nozzle_flow: Annotated[Any, _reading("nozzle_flow", _ONE_OR_MORE)] = None
    """Of a sprinkler by the cans, or a list of readings along the lateral."""
    first_flow: Annotated[float, _reading("first_flow")] | None = None
    last_flow: Annotated[float, _reading("last_flow")] | None = None
    nozzle: Annotated[float, _reading("nozzle")] | None = None
    """Its size when new."""
    model: Annotated[Any, _reading("model")] = None
    """A catalogue name, in place of nozzle."""
    soil_deficit: Annotated[float, _reading("soil_deficit")] | None = None
    """The depth of water that the root zone had room for."""
    set_time: Annotated[float, _reading("set_time")] | None = None
    """How long the grower runs a set."""
    pump_flow: Annotated[float, _reading("pump_flow")] | None = None
    pump_lift: Annotated[float, _reading("pump_lift")] | None = None
    """From the water's surface, while pumping, up to the gauge."""
    pump_pressure: Annotated[float, _reading("pump_pressure")] | None = None
    pump_head: Annotated[float, _reading("pump_head")] | None = None
    """In place of pump_lift and pump_pressure."""
    pump_power: Annotated[float, _reading("pump_power")] | None = None
    """At the electricity meter."""
    fuel: Annotated[str, _reading("fuel")] | None = None
    """Diesel, petrol, propane or natural gas."""
    fuel_use: Annotated[float, _reading("fuel_use")] | None = None
    """Such as "1.2 gal/h"."""
    hours_a_year: Annotated[float, _reading("hours_a_year", {"type": ["number", "string"]})] | None = None
    """Of pumping."""
