"""Makers' figures for sprinklers."""

import tomllib
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cache
from importlib.resources import files
from typing import Any

from reportgen.common.constants import FOOT, GALLON, HOUR, INCH, MINUTE, PASCALS_PER_METRE, PSI
from reportgen.model.curve import PressureCurve
from reportgen.model.stated import SprinklerModel
from reportgen.simulation.hydraulics.nozzles import THROW_EXPONENT


@dataclass(frozen=True)
class PressureClass:
    """The ranges of pressure (Pa), throw (m) and flow (m³/s) of a class of sprinkler. None is open."""

    name: str
    pressure: tuple[float | None, float | None]
    throw: tuple[float | None, float | None]
    flow: tuple[float | None, float | None]


# Wang, Wen and Yu (2006), Table 4.
PRESSURE_CLASSES = (
    PressureClass("low", (None, 200e3), (None, 15.5), (None, 2.5 / HOUR)),
    PressureClass("medium", (200e3, 500e3), (15.5, 42), (2.5 / HOUR, 32 / HOUR)),
    PressureClass("high", (500e3, None), (42, None), (32 / HOUR, None)),
)


def tabulated(
    name: str, nozzle: float | None, rows: Sequence[tuple[float, float, float]], source: str
) -> SprinklerModel:
    """Return a model from rows of pressure (Pa), flow (m³/s) and radius (m).

    Two or more rows also give its working range.
    """
    discharge = PressureCurve.through([(pressure, flow) for pressure, flow, _ in rows], 0.5)
    throw = PressureCurve.through([(pressure, radius) for pressure, _, radius in rows], THROW_EXPONENT)
    if len(rows) == 1:
        return SprinklerModel(name, nozzle, discharge, throw, None, None, source)
    return SprinklerModel(
        name, nozzle, discharge, throw, discharge.pressures[0], discharge.pressures[-1], source
    )


def _impact_heads(table: dict[str, Any], sources: dict[str, str]) -> Iterator[SprinklerModel]:
    for inches, figures in table["nozzles"].items():
        listed = zip(table["psi"], figures["gpm"], figures["feet"], strict=False)
        rows = [(psi * PSI, gpm * GALLON / MINUTE, feet * FOOT / 2) for psi, gpm, feet in listed]
        yield tabulated(f"impact-{inches}", float(Fraction(inches)) * INCH, rows, sources[table["source"]])


@cache
def built_in() -> dict[str, SprinklerModel]:
    """Return the models of catalogue.toml, by name."""
    data = tomllib.loads(files(__package__).joinpath("catalogue.toml").read_text(encoding="utf-8"))
    models = {model.name: model for model in _impact_heads(data["impact"], data["sources"])}
    for name, entry in data["models"].items():
        rows = [(kpa * 1e3, flow / HOUR, float(radius)) for kpa, flow, radius in entry["rows"]]
        models[name] = tabulated(name, entry["nozzle_mm"] / 1e3, rows, data["sources"][entry["source"]])
        if "least_kpa" in entry:
            models[name] = replace(models[name], least_pressure=entry["least_kpa"] * 1e3)
    rotators = data["rotators"]
    for name, (k, x, a, b) in rotators["fits"].items():
        rows = [(head * PASCALS_PER_METRE, k * head**x, a * head**b) for head in rotators["head_m"]]
        nozzle = int(name.rpartition("-")[2]) / 128 * INCH
        models[name] = tabulated(name, nozzle, rows, data["sources"][rotators["source"]])
    return models
