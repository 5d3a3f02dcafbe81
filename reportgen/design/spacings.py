"""Each way of laying out valves and sprinklers, with a quick look at how evenly it would water."""

import itertools
import math
import statistics
from collections.abc import Hashable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np
import shapely

from reportgen.analysis.wind_spacing import spacing_rule
from reportgen.common.arrays import Floats, Ints
from reportgen.common.constants import FOOT, MINUTE
from reportgen.design.brief import Brief, HeadChoice, Part
from reportgen.design.routes import Route, routes, runs_along
from reportgen.model.field import Field
from reportgen.model.layout import MOST_POSITIONS, Layout
from reportgen.model.pipes import Lateral, Mainline, PipeRun
from reportgen.model.profile import Profile
from reportgen.model.system import System
from reportgen.model.weather import mean_speed
from reportgen.simulation.distribution.reach import LOW_QUARTER
from reportgen.simulation.distribution.uniformity import depth_reached, distribution_uniformity, low_mean
from reportgen.simulation.rolling import strips
from reportgen.simulation.scheduling.moving import move_times
from reportgen.simulation.valves import shared_among_laterals, valve_layout

_SAMPLES = 5000
_CUSTOMARY = (40 * FOOT, 60 * FOOT)
_CUSTOMARY_SHARE = 0.68  # of the wetted diameter: 60 ft for a 5/32 in nozzle at 45 psi
_FARTHEST_THROW = 30.0  # m, as far as which a sample's sprinklers are kept
_LEAST_REACHED = 0.85  # of the field that must lie near a sprinkler for a layout to be looked at


class Evenness(NamedTuple):
    """A DU, and the shares of the nozzles' mean depth on the driest quarter and at the edge of `cover`."""

    du: float
    low_quarter: float
    at_cover: float


@dataclass(frozen=True, eq=False)
class Arrangement:
    """A mainline and a lateral with their spacings, but with stand-ins for their sizes."""

    system: System
    route: Route | None  # None if the brief gives it
    layout: Layout  # with one lateral
    ground: Floats  # samples of the field, as [n, 2], and then of its boundary

    @cached_property
    def heads(self) -> Ints:
        """Return the number of sprinklers at each position, in the order of the circuit."""
        return np.array([len(placement.outlets) for placement in self.layout.placements])

    @cached_property
    def most_heads(self) -> int:
        """Return the number of sprinklers on the longest lateral."""
        return int(self.heads.max())

    @cached_property
    def _heads_per_area(self) -> float:
        return float(self.heads.sum()) / self.system.field.area

    @property
    def spacings(self) -> tuple[float, float]:
        """Return the spacings (m) of the sprinklers and of the valves."""
        return self.along, self.between

    def keeps_the_rule(self, head: HeadChoice) -> bool:
        """Return whether its spacings are within the trade's rule for this head's throw and the wind."""
        wetted = 2 * head.profile.reach
        shares = [round(spacing / wetted, 2) for spacing in self.spacings]  # the rule is in whole per cents
        return spacing_rule(mean_speed(self.system.winds)).allows(*shares)

    def is_customary_for(self, head: HeadChoice) -> bool:
        """Return whether it is the usual 40 by 60 ft in still air, which may be a little past the rule."""
        if mean_speed(self.system.winds) or self.between > _CUSTOMARY_SHARE * 2 * head.profile.reach:
            return False
        return np.allclose(self.spacings, _CUSTOMARY, rtol=0.02)

    def gross_rate(self, head: HeadChoice) -> float:
        """Return the mean depth (m) over the field that a second at every position gives."""
        return self._heads_per_area * head.flow

    @cached_property
    def _most_at_once(self) -> dict[int, int]:
        return {}

    def most_at_once(self, laterals: int) -> int:
        """Return the most sprinklers that run together on so many laterals."""
        if laterals not in self._most_at_once:
            stretches = np.array_split(self.heads, laterals)
            together = itertools.zip_longest(*stretches, fillvalue=0)
            self._most_at_once[laterals] = int(max(map(sum, together)))
        return self._most_at_once[laterals]

    def lateral_counts(self, given: int | None, most: int) -> range:
        """Return the numbers of laterals that could work it. A wheel line keeps to one strip of ground."""
        if given:
            return range(given, given + 1)
        step = 1
        if self.system.lateral.kind == "wheel-line":
            step = self._strips
        return range(step, min(most, len(self.heads)) + 1, step)

    @cached_property
    def _strips(self) -> int:
        return len(strips(self.layout.placements))

    @property
    def _mainline(self) -> Mainline:
        assert self.system.mainline
        return self.system.mainline

    @cached_property
    def valves(self) -> int:
        """Return the number of valves."""
        return self._mainline.valve_count

    @cached_property
    def feed_length(self) -> float:
        """Return the length (m) of a first pipe that has no valves, and so carries all of the water."""
        first, *others = self._mainline.runs
        feeds_them_all = all(run.parent != 0 or run.joins_at > 0 for run in others)
        return first.length if feeds_them_all and not first.valves else 0.0

    @cached_property
    def valved_length(self) -> float:
        """Return the length (m) of the rest of the mainline."""
        return sum(run.length for run in self._mainline.runs) - self.feed_length

    @cached_property
    def highest(self) -> float:
        """Return the height (m) above the mainline's inlet of the lateral whose heads stand highest."""
        return float(mean_rises(self.system.field, self._mainline, self.layout).max())

    @cached_property
    def usual_move(self) -> int:
        """Return the minutes of an ordinary move of one lateral."""
        minutes = move_times(self.system.work, self.layout, range(len(self.layout)))
        return statistics.median_low(move for (move,) in minutes)

    @cached_property
    def along(self) -> float:
        """Return the spacing (m) of the sprinklers."""
        gaps = np.diff(self.system.lateral.outlets)
        return float(gaps.mean()) if len(gaps) else self.between

    @property
    def between(self) -> float:
        """Return the spacing (m) of the valves."""
        return self._mainline.valve_spacing

    @cached_property
    def moving(self) -> float:
        """Return the seconds that a cycle's moves take."""
        return MINUTE * sum(map(sum, move_times(self.system.work, self.layout, range(len(self.layout)))))

    @cached_property
    def rises(self) -> Floats:
        """Return the height (m) above the inlet as [distinct positions, outlets], and 0 past the end."""
        rises = np.zeros((len(self.layout), self.heads.max()))
        for row, placement in zip(rises, self.layout.placements, strict=True):
            heights = self.system.field.terrain.height(np.vstack([placement.inlet, placement.heads]))
            row[: len(heights) - 1] = heights[1:] - heights[0]
        return np.unique(rises.round(1), axis=0)

    @cached_property
    def _near(self) -> tuple[Ints, Floats]:
        from scipy.spatial import cKDTree

        heads = cKDTree(np.vstack([placement.heads for placement in self.layout.placements]))
        reach = max(_FARTHEST_THROW, 2 * self.between)
        pairs = cKDTree(self.ground).sparse_distance_matrix(heads, reach, output_type="ndarray")
        return pairs["i"], pairs["v"]

    @cached_property
    def reaches_the_field(self) -> bool:
        """Return whether nearly all of the field lies within a valve spacing of a sprinkler."""
        samples, distances = self._near
        near = np.unique(samples[(distances < max(self.between, self.along)) & (samples < _SAMPLES)])
        return len(near) >= _LEAST_REACHED * _SAMPLES

    def evenness(self, profile: Profile) -> Evenness:
        """Return how evenly equal sets of this pattern would water."""
        samples, distances = self._near
        shares = np.bincount(samples, profile.at(distances), len(self.ground)).astype(float)
        shares /= self._heads_per_area
        return Evenness(
            du=distribution_uniformity(shares[:_SAMPLES]),
            low_quarter=low_mean(shares[:_SAMPLES], LOW_QUARTER),
            at_cover=depth_reached(shares, _SAMPLES, self.system.limits.cover),
        )

    @property
    def signature(self) -> Hashable:
        """Return what it has in common with its mirror image on an even field, and with little else."""
        runs = [(round(run.length), run.side == "both", len(run.valves)) for run in self._mainline.runs]
        lengths = [round(placement.length) for placement in self.layout.placements]
        ground = (round(self.highest, 1), self.rises.tobytes())
        return self.spacings, tuple(runs), tuple(lengths), ground

    def with_laterals(self, count: int) -> tuple[Mainline, Layout]:
        """Return the mainline and the layout with so many laterals running at once."""
        main = replace(self._mainline, laterals=count)
        return main, shared_among_laterals(self.layout.placements, main, self.system.lateral)


def mean_rises(field: Field, mainline: Mainline, layout: Layout) -> Floats:
    """Return the mean height (m) of each position's sprinklers above the mainline's inlet."""
    inlet = field.terrain.height(np.array([mainline.runs[0].route[0]]))[0]
    return np.array([field.terrain.height(placement.heads).mean() - inlet for placement in layout.placements])


def _ground(field: Field) -> Floats:
    """Return points spread evenly but on no lattice, which would beat against the sprinklers' own."""
    from scipy.stats import qmc

    west, south, east, north = field.bounds
    count = math.ceil(1.2 * _SAMPLES * (east - west) * (north - south) / field.area)
    points = (west, south) + qmc.Halton(2, scramble=False).random(count) * (east - west, north - south)
    edge = shapely.get_coordinates(field.polygon.boundary.segmentize(field.polygon.length / 600))
    inside = points[shapely.contains_xy(field.polygon, *points.T)]
    return np.vstack([np.resize(inside, (_SAMPLES, 2)), edge])


def arrangements(brief: Brief) -> Iterator[Arrangement]:
    """Yield every route with every pair of spacings that the brief leaves open."""
    system = brief.system
    ground = _ground(brief.system.field)
    seen = set()
    for route, runs in _pipe_runs(brief):
        main = replace(system.mainline or Mainline(()), runs=runs, laterals=1, order="straight")
        for lateral in _laterals(brief, route):
            layout = valve_layout(system.field, main, lateral)
            if not 0 < len(layout) <= MOST_POSITIONS:
                continue
            laid = lateral if brief.gives(Part.LATERAL_LENGTH) else _no_longer_than(lateral, layout)
            found = Arrangement(replace(system, mainline=main, lateral=laid), route, layout, ground)
            if found.signature in seen or not _suits_its_kind(found):
                continue
            if found.reaches_the_field:
                seen.add(found.signature)
                yield found


def _suits_its_kind(arrangement: Arrangement) -> bool:
    """Return whether its laterals can be moved from position to position. A wheel line keeps its length."""
    return arrangement.system.lateral.kind != "wheel-line" or not np.ptp(arrangement.heads)


def _pipe_runs(brief: Brief) -> Iterator[tuple[Route | None, tuple[PipeRun, ...]]]:
    """Yield each route with its pipes, at each spacing of valves. No pipe crosses a hole."""
    field = brief.system.field
    given = brief.system.mainline
    spacings = brief.lengths(brief.equipment.valve_spacings)
    if given and brief.gives(Part.VALVE_SPACING):
        spacings = [given.valve_spacing]
    if given and brief.gives(Part.ROUTE):
        for spacing in spacings:
            yield None, tuple(_respaced(run, spacing, brief) for run in given.runs)
        return
    holes = shapely.MultiPolygon([shapely.Polygon(ring) for ring in field.holes]).buffer(-1)
    for route, spacing in itertools.product(routes(field, brief.system.lateral.length), spacings):
        runs = runs_along(
            route, field, brief.source, spacing, brief.edges_matter, brief.scenario.search.rounding
        )
        if not holes.intersects(shapely.MultiLineString([run.route for run in runs])):
            yield route, runs


def _respaced(run: PipeRun, spacing: float, brief: Brief) -> PipeRun:
    if brief.gives(Part.VALVE_SPACING) or not run.valve_spacing:
        return run
    return replace(
        run,
        valve_spacing=spacing,
        first_valve=run.first_valve if brief.gives(Part.FIRST_VALVE) else spacing / 2,
    )


def _laterals(brief: Brief, route: Route | None) -> Iterator[Lateral]:
    given = brief.system.lateral
    if brief.gives(Part.OUTLETS):
        yield given
        return
    for spacing in brief.lengths(brief.equipment.sprinkler_spacings):
        first = 0.0 if brief.edges_matter and route and route.side != "both" else spacing / 2
        count = math.floor((given.length - first) / spacing + 1e-6) + 1
        yield replace(given, outlets=tuple(first + number * spacing for number in range(count)))


def _no_longer_than(lateral: Lateral, layout: Layout) -> Lateral:
    """Return the lateral cut off after the last sprinkler that is ever used."""
    last = max(max(placement.outlets[-1] for placement in layout.placements), 1.0)
    return replace(lateral, length=last, outlets=tuple(at for at in lateral.outlets if at <= last + 1e-6))
