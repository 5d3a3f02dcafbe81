"""The [sprinkler] table: the head's flow, throw and pattern."""

import math
import re
from collections import defaultdict
from typing import Annotated

import numpy as np
from pydantic import Field

from reportgen.changes.misfits import sprinkler_misfit
from reportgen.common.errors import Fault, InputError
from reportgen.inputs.scenario.document import Document
from reportgen.inputs.scenario.table import TomlTable
from reportgen.inputs.scenario.values import (
    Distance,
    Line,
    NameOrNumber,
    Pressure,
    Seed,
    Share,
    choice,
    number,
    pick,
    quantity,
)
from reportgen.model.profile import Profile
from reportgen.model.stated import USUAL_DISCHARGE_COEFFICIENT, SprinklerModel, StatedSprinkler
from reportgen.simulation.distribution.patterns import measured
from reportgen.simulation.distribution.spray import PATTERNS
from reportgen.simulation.distribution.throw import THROW_FORMULAS
from reportgen.simulation.hydraulics import catalogue

_LONGEST_THROW = 100  # m
NozzleBore = Annotated[float, quantity("length", "1 mm", "50 mm", usual=("1.2 mm", "35 mm"))]
HeadFlow = Annotated[float, quantity("flow", "0.1 L/min", "100000 L/min", usual=("1 L/min", "2000 L/min"))]


class SprinklerTable(TomlTable):
    """Give a nozzle, or a model from a catalogue."""

    alternatives = ({"profile"}, {"profile_points"})
    displaces = {
        "model": {"nozzle", "flow", "discharge_coefficient", "entry_loss", "radius", "radius_at", "throw"},
        "radius": {"throw"},
        "throw": {"radius", "radius_at"},
    }
    file_keys = ("catalogue", "profile")

    model: Line | None = None
    """A catalogue name, in place of nozzle and radius."""
    catalogue: Line | None = None
    """A table of your own models."""
    nozzle: NozzleBore | None = None
    """The bore of the main nozzle."""
    spreader: NozzleBore | None = None
    """The bore of a second nozzle, which waters the ground near the head."""
    spreader_angle: Annotated[float, quantity("angle", "1 deg", "60 deg")] = math.radians(7)
    """Of its jet above level."""
    discharge_coefficient: Annotated[float, number(0.1, 1)] = USUAL_DISCHARGE_COEFFICIENT
    entry_loss: Annotated[float, number(0, 10)] = 0.0
    """Velocity heads of the jet lost on the way into the nozzle."""
    flow: HeadFlow | None = None
    """A flow-control nozzle: this flow at any working pressure."""
    wear: Annotated[float, quantity("share", "0 %", "100 %", usual=("0 %", "40 %"))] = 0.0
    """Extra flow through worn nozzles."""
    pressure: Pressure | None = None
    """Wanted at the nozzles; only with supply.pressure = "auto"."""
    min_pressure: Pressure | None = None
    """With max_pressure, the working range."""
    max_pressure: Pressure | None = None
    pattern: Annotated[str, choice(*PATTERNS)] | None = None
    """Cone, unless a profile is given."""
    profile: Line | None = None
    """A file of distances and catches along one radius."""
    profile_test: NameOrNumber | None = None
    """Which of several tests in that file, such as one for each pressure: its number or its name."""
    distance_unit: Line | None = None
    """Of the file's distances, if it does not say."""
    profile_points: (
        Annotated[
            list[tuple[Distance, Annotated[float, number(0, 1e9)]]], Field(min_length=2, max_length=500)
        ]
        | None
    ) = None
    """Points [distance, catch]; only the shape matters."""
    radius: Annotated[float, quantity("length", "1 m", "100 m", usual=("3 m", "70 m"))] | None = None
    """How far it throws, from the maker's table or paced out. Estimated if left out."""
    radius_at: Pressure | None = None
    """The pressure at which the radius or profile holds. Without it the throw is the same at every head."""
    throw: Annotated[str, choice(*THROW_FORMULAS, "linear-drag")] | None = None
    """How to estimate a radius that is not given; "impact" if left out."""
    drag: Annotated[float, number(0.1, 10)] = 1.203
    """For linear-drag, per second."""
    angle: Annotated[float, quantity("angle", "0 deg", "60 deg")] = math.radians(25)
    """Of the jet above level."""
    part_circle: bool = False
    """Whether heads near the boundary may water only part of a circle."""
    spill: Share = 0.9
    """A part-circle head skips directions that throw more than this share out of the field."""
    seed: Seed = 0


def resolve_sprinkler(document: Document, table: SprinklerTable) -> StatedSprinkler:
    """Return what the table states, with its catalogue and its profile read."""
    model, same_head = _model(document, table)
    stated = StatedSprinkler(
        model=model,
        same_head=same_head,
        nozzle=table.nozzle,
        spreader=table.spreader,
        spreader_angle=table.spreader_angle,
        discharge_coefficient=table.discharge_coefficient,
        entry_loss=table.entry_loss,
        flow=table.flow,
        wear=table.wear,
        min_pressure=table.min_pressure,
        max_pressure=table.max_pressure,
        pattern=table.pattern,
        profile=_profile(document, table),
        radius=table.radius,
        radius_at=table.radius_at,
        throw=table.throw,
        drag=table.drag,
        angle=table.angle,
        part_circle=table.part_circle,
        spill=table.spill,
        seed=table.seed,
    )
    document.refuse(sprinkler_misfit(stated))
    return stated


def _profile(document: Document, table: SprinklerTable) -> Profile | None:
    key = "profile" if table.profile else "profile_points"
    if table.pattern not in (None, "measured") or not (table.profile or table.profile_points):
        if table.pattern == "measured":
            raise document.error(
                '"measured" needs profile, a file, or profile_points', "sprinkler", "pattern"
            )
        return None
    if table.profile and table.profile_points:
        raise document.error("give profile or profile_points, but not both", "sprinkler", key)
    if table.profile:
        from reportgen.inputs.readers.cans.profiles import read_profile

        distances, catches = read_profile(
            document.named_file(table.profile, "sprinkler", key),
            distance_unit=table.distance_unit,
            test=table.profile_test,
        )
    else:
        distances, catches = np.array(sorted(table.profile_points or [])).T
    if not catches.any() or len(distances) < 2 or (np.diff(distances) <= 0).any():
        raise document.error("needs two or more different distances, and some water", "sprinkler", key)
    profile = measured(distances, catches)
    if not 1 <= profile.reach <= _LONGEST_THROW:
        raise document.error(
            f"reaches {profile.reach:g} m; expected 1 m to {_LONGEST_THROW} m", "sprinkler", key
        )
    return profile


def _model(
    document: Document, table: SprinklerTable
) -> tuple[SprinklerModel | None, tuple[SprinklerModel, ...]]:
    """Return the named model, and all that its catalogue lists for the same head."""
    if table.model is None:
        return None, ()
    models = dict(catalogue.built_in())
    if table.catalogue:
        from reportgen.inputs.readers.catalogue import read_catalogue

        path, by_name = document.named_file(table.catalogue, "sprinkler", "catalogue"), defaultdict(list)
        listing = read_catalogue(path)
        document.note(*listing.notes)
        for row in listing.rows:
            by_name[row.model, row.nozzle].append(row)
        for (name, nozzle), rows in by_name.items():
            if nozzle and sum(other == name for other, _ in by_name) > 1:
                name = f"{name} {nozzle * 1000:.3g} mm"
            if len({row.pressure for row in rows}) < len(rows):
                raise InputError(Fault(f'"{name}" has two rows for one pressure', str(path)))
            points = [(row.pressure, row.flow, row.radius) for row in rows]
            models[name] = catalogue.tabulated(name, nozzle, points, rows[0].source or path.name)
    try:
        model = models[pick(table.model, models)]
    except ValueError as error:
        raise document.error(str(error), "sprinkler", "model") from None
    return model, tuple(other for other in models.values() if _head_of(other) == _head_of(model))


def _head_of(model: SprinklerModel) -> str:
    return re.sub(r"[- ][\d/.]+( mm)?$", "", model.name)
