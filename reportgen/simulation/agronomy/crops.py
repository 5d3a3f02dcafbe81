"""Crops by name, with the FAO-56 figures of `crops.toml`, and their growth from day to day."""

import math
import tomllib
from collections.abc import Sequence
from dataclasses import dataclass
from importlib import resources
from itertools import pairwise
from typing import Any

import numpy as np

from reportgen.common.arrays import Floats

Stages = tuple[int, int, int, int]

SEEDLING_ROOT_DEPTH = 0.2  # m: pyfao56's default
USUAL_SEASON = 180  # days, for crops that the tables let grow until frost


@dataclass(frozen=True)
class Crop:
    """A crop's single coefficients, which go with grass reference ET, and its stages and roots."""

    name: str
    kc: tuple[float, float, float]  # initial, mid-season and end
    stages: Stages  # days: initial, development, mid-season and late; to the first cutting of a cut crop
    root_depth: float  # m, when grown
    depletion: float  # the share of the available water that it takes without stress, at 5 mm of ET a day
    height: float | None = None  # m, at its tallest
    ky: float | None = None  # the share of the yield lost for each share of the season's need not met
    stages_from: str | None = None  # the crop whose stages it borrows
    cutting_stages: Stages | None = None  # from one cutting to the next
    perennial: bool = False  # established: its roots are full-grown from the first day
    bare: bool = True  # the ground under it is uncovered for some of the season
    open_ended: bool = False  # grows for as long as the season lasts, and does not ripen

    @property
    def initial_root_depth(self) -> float:
        """Return the depth (m) of the roots on the first day."""
        if self.perennial:
            return self.root_depth
        return min(SEEDLING_ROOT_DEPTH, self.root_depth)


def _crop(name: str, table: dict[str, Any]) -> Crop:
    row = table[name]
    perennial = row.get("perennial", False)
    stages_from = row.get("stages_from")
    return Crop(
        name=name,
        kc=tuple(row["kc"]),
        stages=tuple(table[stages_from or name]["stages"]),
        root_depth=row["root_depth"],
        depletion=row["depletion"],
        height=row["height"],
        ky=row.get("ky"),
        stages_from=stages_from,
        cutting_stages=tuple(row["cutting_stages"]) if "cutting_stages" in row else None,
        perennial=perennial,
        bare=row.get("bare", not perennial),
        open_ended=row.get("open_ended", False),
    )


_TABLE = tomllib.loads(
    resources.files("reportgen.simulation.agronomy").joinpath("crops.toml").read_text("utf-8")
)
CROPS: dict[str, Crop] = {name: _crop(name, _TABLE) for name in _TABLE}
CROP_ALIASES: dict[str, str] = {alias: name for name, row in _TABLE.items() for alias in row.get("also", [])}


def season_length(crop: Crop) -> int:
    """Return the days from planting to harvest. A cut crop gets whole cycles to 180 days or more."""
    first = sum(crop.stages)
    if crop.cutting_stages is None:
        return first
    cycle = sum(crop.cutting_stages)
    return first + cycle * max(math.ceil((USUAL_SEASON - first) / cycle), 0)


def default_cuttings(crop: Crop, days: int) -> list[int]:
    """Return the days within the season on which the tabulated cycles put a cutting."""
    if crop.cutting_stages is None:
        return []
    return list(range(sum(crop.stages), days, sum(crop.cutting_stages)))


def crop_curve(crop: Crop, days: int, cuttings: Sequence[int] | None = None) -> tuple[Floats, Floats]:
    """Return Kc and root depth (m) on each of `days` days, where day 0 is planting or green-up.

    Kc is level in the initial and middle stages and straight between them (FAO-56 chapter 6). A crop
    that ripens keeps its last Kc after harvest; an open-ended one is fitted to `days`. Roots deepen
    through the development stage. `cuttings` are the days on which regrowth starts, or None for the
    tabulated cycles. They change nothing for pasture and the like, whose Kc is an average over cuttings.
    """
    if days < 1:
        raise ValueError("a season needs at least one day")
    if cuttings and not crop.open_ended:
        raise ValueError(f"{crop.name} is not a crop that is cut and grows again")
    if cuttings and min(cuttings) < 1:
        raise ValueError("a cutting must come after the first day")

    if crop.cutting_stages is None:
        # A season cut short is not a crop that greens up faster.
        length = max(days, sum(crop.stages[:2]) + crop.stages[3]) if crop.open_ended else sum(crop.stages)
        cycles = [(_with_middle_to_fill(crop.stages, length), days)]
    else:
        cut_on = default_cuttings(crop, days) if cuttings is None else sorted(set(cuttings))
        cycles = _cutting_cycles(crop.stages, crop.cutting_stages, cut_on, days)

    initial, middle, end = crop.kc
    corners = [initial, middle, middle, end]
    kc = np.concatenate([np.interp(np.arange(span), ends, corners) for ends, span in cycles])[:days]
    roots = np.interp(np.arange(days), cycles[0][0][:2], [crop.initial_root_depth, crop.root_depth])
    return kc, np.asarray(roots)


def _cutting_cycles(first: Stages, later: Stages, cuttings: list[int], days: int) -> list[tuple[Floats, int]]:
    """Return, for each growth, the days from its start on which its four stages end, and its length."""
    cycles = []
    for start, stop in pairwise([0, *cuttings, None]):
        if start is None or start >= days:
            break
        stages = later if start else first
        span = (days if stop is None else stop) - start
        length = max(span, sum(stages))
        # Growth that is cut early is taken to be quicker, which errs towards more water.
        hurry = 1.0 if stop is None else span / length
        cycles.append((_with_middle_to_fill(stages, length) * hurry, span))
    return cycles


def _with_middle_to_fill(stages: Stages, length: int) -> Floats:
    """Return the days on which the stages end, when the middle one takes up the rest of `length`."""
    initial, development, _, late = stages
    return np.array([initial, initial + development, length - late, length], dtype=np.float64)
