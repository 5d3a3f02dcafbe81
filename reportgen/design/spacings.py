"""Each way of laying out valves and sprinklers, with a quick look at how evenly it would water."""

import itertools
import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import shapely

from reportgen.common.arrays import Floats, Ints
from reportgen.common.constants import MINUTE
from reportgen.design.brief import Brief, Part
from reportgen.design.routes import Route, routes, runs_along
from reportgen.model.field import Field
from reportgen.model.layout import MOST_POSITIONS, Layout
from reportgen.model.pipes import Lateral, Mainline, PipeRun
from reportgen.model.profile import Profile
from reportgen.model.system import System
from reportgen.simulation.distribution.uniformity import depth_reached, distribution_uniformity
from reportgen.simulation.scheduling.moving import move_times
from reportgen.simulation.valves import shared_among_laterals, valve_layout

_SAMPLES = 5000
_FARTHEST_THROW = 30.0  # m, as far as which a sample's sprinklers are kept
_EDGES_MATTER = 0.95  # of cover, above which the outer valves and heads go right to the boundary
_LEAST_REACHED = 0.85  # of the field that must lie near a sprinkler for a layout to be looked at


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
    def along(self) -> float:
        """Return the spacing (m) of the sprinklers."""
        gaps = np.diff(self.system.lateral.outlets)
        return float(gaps.mean()) if len(gaps) else self.between

    @property
    def between(self) -> float:
        """Return the spacing (m) of the valves."""
        assert self.system.mainline
        return self.system.mainline.valve_spacing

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

    def evenness(self, profile: Profile) -> tuple[float, float]:
        """Return the DU of equal sets, and the share per m² of a head's water that `cover` gets."""
        samples, distances = self._near
        shares = np.bincount(samples, profile.at(distances), len(self.ground)).astype(float)
        return distribution_uniformity(shares[:_SAMPLES]), depth_reached(
            shares, _SAMPLES, self.system.limits.cover
        )

    def with_laterals(self, count: int) -> tuple[Mainline, Layout]:
        """Return the mainline and the layout with so many laterals running at once."""
        assert self.system.mainline
        main = replace(self.system.mainline, laterals=count)
        return main, shared_among_laterals(self.layout.placements, main, self.system.lateral)


def _ground(field: Field) -> Floats:
    """Return points spread evenly but on no lattice, which would beat against the sprinklers' own."""
    from scipy.stats import qmc

    west, south, east, north = field.bounds
    count = math.ceil(1.2 * _SAMPLES * (east - west) * (north - south) / field.area)
    points = (west, south) + qmc.Halton(2, scramble=False).random(count) * (east - west, north - south)
    edge = shapely.get_coordinates(field.polygon.boundary.segmentize(field.polygon.length / 600))
    return np.vstack([np.resize(points[shapely.contains_xy(field.polygon, *points.T)], (_SAMPLES, 2)), edge])


def arrangements(brief: Brief) -> Iterator[Arrangement]:
    """Yield every route with every pair of spacings that the brief leaves open."""
    system, ground = brief.system, _ground(brief.system.field)
    for route, runs in _pipe_runs(brief):
        main = replace(system.mainline or Mainline(()), runs=runs, laterals=1, order="straight")
        for lateral in _laterals(brief, route):
            layout = valve_layout(system.field, main, lateral)
            if not 0 < len(layout) <= MOST_POSITIONS:
                continue
            laid = lateral if brief.gives(Part.LATERAL_LENGTH) else _no_longer_than(lateral, layout)
            found = Arrangement(replace(system, mainline=main, lateral=laid), route, layout, ground)
            if found.reaches_the_field:
                yield found


def _pipe_runs(brief: Brief) -> Iterator[tuple[Route | None, tuple[PipeRun, ...]]]:
    """Yield each route with its pipes, at each spacing of valves. No pipe crosses a hole."""
    field, given = brief.system.field, brief.system.mainline
    spacings = brief.lengths((30, 40, 50, 55, 60, 80), (9, 12, 15, 16.5, 18, 24))
    if given and brief.gives(Part.VALVE_SPACING):
        spacings = [given.valve_spacing]
    if given and brief.gives(Part.ROUTE):
        yield from (
            (None, tuple(_respaced(run, spacing, brief) for run in given.runs)) for spacing in spacings
        )
        return
    holes = shapely.MultiPolygon([shapely.Polygon(ring) for ring in field.holes]).buffer(-1)
    for route, spacing in itertools.product(routes(field, brief.system.lateral.length), spacings):
        runs = runs_along(
            route, field, brief.source, spacing, _edges_matter(brief), brief.scenario.search.rounding
        )
        if not holes.intersects(shapely.MultiLineString([run.route for run in runs])):
            yield route, runs


def _edges_matter(brief: Brief) -> bool:
    return brief.system.limits.cover > _EDGES_MATTER


def _respaced(run: PipeRun, spacing: float, brief: Brief) -> PipeRun:
    if brief.gives(Part.VALVE_SPACING) or not run.valve_spacing:
        return run
    return replace(
        run,
        valve_spacing=spacing,
        first_valve=run.first_valve if brief.gives(Part.FIRST_VALVE) else spacing / 2,
    )


def _laterals(brief: Brief, route: Route | None) -> Iterator[Lateral]:
    own = brief.system.lateral
    if brief.gives(Part.OUTLETS):
        yield own
        return
    for spacing in brief.lengths((30, 40), (9, 12)):
        first = 0.0 if _edges_matter(brief) and route and route.side != "both" else spacing / 2
        count = math.floor((own.length - first) / spacing + 1e-6) + 1
        yield replace(own, outlets=tuple(first + number * spacing for number in range(count)))


def _no_longer_than(lateral: Lateral, layout: Layout) -> Lateral:
    """Return the lateral cut off after the last sprinkler that is ever used."""
    last = max(max(placement.outlets[-1] for placement in layout.placements), 1.0)
    return replace(lateral, length=last, outlets=tuple(at for at in lateral.outlets if at <= last + 1e-6))
