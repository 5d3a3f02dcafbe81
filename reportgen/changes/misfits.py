"""Why the parts of a scenario cannot go together. A file and a change are held to the same rules."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

import shapely

from reportgen.model.layout import MOST_POSITIONS, Placement
from reportgen.model.pipes import MOST_SPRINKLERS, Mainline, PipeRun
from reportgen.model.scenario import Scenario
from reportgen.model.stated import StatedOutlets, StatedSprinkler
from reportgen.simulation.hydraulics.hoses import GRAZE
from reportgen.simulation.rolling import can_roll, is_turned, strips
from reportgen.simulation.sprinklers import main_bore
from reportgen.simulation.valves import valve_layout

FOR_THE_PLANNER = "is for the planner, and cannot go with positions or a mainline"
HOSE_OR_MAINLINE = "feeds a lateral that has no mainline; give one or the other"
POSITIONS_ARE_VALVES = "with a mainline, the positions are its valves"
_TOUCHING = 0.5  # m

KeyPath = tuple[str | int, ...]


@dataclass(frozen=True)
class Misfit:
    """What is wrong, and the table and key at which a file would have that fault."""

    text: str
    path: KeyPath


def out_of_range(*path: str) -> Misfit:
    """Return the misfit of a value that this key does not take."""
    return Misfit("is out of range", path)


def sprinkler_misfit(stated: StatedSprinkler) -> Misfit | None:
    """Return why no sprinkler can be made from what is stated, or None."""
    model = stated.model
    if stated.least_pressure and stated.least_pressure >= (stated.greatest_pressure or math.inf):
        return Misfit("min_pressure must be below max_pressure", ("sprinkler",))
    if not (stated.flow or model or stated.nozzle):
        text = 'missing; expected a size such as "6 mm" or "5/32 in", or else a model'
        return Misfit(text, ("sprinkler", "nozzle"))
    if model and model.nozzle and not stated.flow and abs(main_bore(stated) / model.nozzle - 1) > 0.01:
        text = f"{model.name} has a {model.nozzle * 1000:.3g} mm nozzle; give one or the other"
        return Misfit(text, ("sprinkler", "nozzle"))
    if stated.radius and stated.throw:
        return Misfit("give radius, or a way to estimate it, but not both", ("sprinkler", "throw"))
    if stated.spreader and stated.flow:
        return Misfit("cannot go with flow, which is the whole head's", ("sprinkler", "spreader"))
    if stated.spreader and stated.spreader > main_bore(stated):
        return Misfit("must be no larger than the main nozzle", ("sprinkler", "spreader"))
    return None


def outlets_misfit(outlets: Sequence[float], length: float, path: KeyPath) -> Misfit | None:
    """Return why these outlets (m from the inlet) do not fit a pipe of this length (m), or None."""
    if len(outlets) > MOST_SPRINKLERS:
        return Misfit(f"this gives {len(outlets):,} sprinklers; the limit is {MOST_SPRINKLERS}", path)
    if max(outlets, default=0) > length + 1e-6:
        return Misfit("a sprinkler lies beyond the end of the lateral", path)
    if len(set(outlets)) < len(outlets):
        return Misfit("two sprinklers are at one place", path)
    return None


def lateral_misfit(stated: StatedOutlets, length: float) -> Misfit | None:
    """Return why the stated outlets do not fit a lateral of this length (m), or None."""
    key = "sprinklers_at" if stated.places else "spacing"
    return outlets_misfit(stated.along(length), length, ("lateral", key))


def mainline_misfit(runs: Sequence[PipeRun]) -> Misfit | None:
    """Return why these runs make no tree of pipes with valves, or None."""
    positions = 0
    for number, run in enumerate(runs):
        path: KeyPath = ("mainline", "branches", number - 1) if number else ("mainline",)
        if misfit := _run_misfit(run, path) or _joint_misfit(run, runs[:number], path):
            return misfit
        sides = 2 if run.side == "both" else 1
        positions += sides * len(run.valves)
    if not positions:
        return Misfit("neither the mainline nor any branch has valves", ("mainline", "valves"))
    if positions > MOST_POSITIONS:
        text = f"this gives {positions:,} positions; the limit is {MOST_POSITIONS}"
        return Misfit(text, ("mainline", "valve_spacing"))
    return None


def _run_misfit(run: PipeRun, path: KeyPath) -> Misfit | None:
    if len(run.route) == 2 and run.length < 0.1:
        return Misfit("the mainline ends where it starts", (*path, "to"))
    if min(math.dist(*leg) for leg in pairwise(run.route)) < 0.1:
        return Misfit("two points that follow each other are at one place", (*path, "via"))
    line = shapely.LineString(run.route)
    if line.is_closed or not line.is_simple:
        return Misfit("the pipe meets itself and makes a loop, which cannot be solved", (*path, "via"))
    if run.valve_spacing and not run.valves:
        return Misfit("the first valve lies beyond the end of the mainline", (*path, "first_valve"))
    return None


def _joint_misfit(branch: PipeRun, earlier: Sequence[PipeRun], path: KeyPath) -> Misfit | None:
    """Return the misfit of a branch, unless it touches the earlier pipes at its start alone."""
    if not earlier:
        return None
    pipes = shapely.MultiLineString([run.route for run in earlier])
    gap = round(pipes.distance(shapely.Point(branch.route[0])), 6)
    starts_on_a_pipe = gap <= _TOUCHING
    ends_on_a_pipe = pipes.distance(shapely.Point(branch.route[-1])) <= _TOUCHING
    if starts_on_a_pipe and ends_on_a_pipe:
        text = "the branch ends on another pipe and makes a loop, which cannot be solved; stop it short"
        return Misfit(text, (*path, "to"))
    if ends_on_a_pipe:
        text = "the branch touches no earlier pipe at its start, but does at its end; swap from and to"
        return Misfit(text, (*path, "from"))
    if not starts_on_a_pipe:
        text = f"the branch touches no earlier pipe; the nearest passes {gap:,.1f} m from its start"
        return Misfit(text, (*path, "from"))
    return None


def scenario_misfit(scenario: Scenario) -> Misfit | None:
    """Return why tables that are each sound cannot go together, or None."""
    return _hydrant_misfit(scenario) or _nozzle_misfit(scenario) or _positions_misfit(scenario)


def _hydrant_misfit(scenario: Scenario) -> Misfit | None:
    hose = scenario.system.hose
    if not hose:
        return None
    holes = [shapely.Polygon(ring).buffer(-GRAZE) for ring in scenario.system.field.holes]
    for number, hydrant in enumerate(hose.hydrants, 1):
        if shapely.intersects(holes, shapely.Point(hydrant)).any():
            text = (
                f"hydrant {number} stands within a hole, which a hose may not cross; "
                "put it on the hole's edge"
            )
            return Misfit(text, ("hose", "hydrants"))
    return None


def _nozzle_misfit(scenario: Scenario) -> Misfit | None:
    narrowest = min(section.pipe.diameter for section in scenario.system.lateral.sections)
    if scenario.system.sprinkler.nozzle >= narrowest:
        return Misfit("must be smaller than the lateral's diameter", ("sprinkler", "nozzle"))
    return None


def _positions_misfit(scenario: Scenario) -> Misfit | None:
    system = scenario.system
    if not system.mainline:
        for index, placement in enumerate(scenario.given.placements):
            path = ("layout", "positions", index, "sprinklers_at")
            if misfit := outlets_misfit(placement.outlets, system.lateral.length, path):
                return misfit
        if system.lateral.is_rolled and (misfit := _rolling_misfit(scenario)):
            return misfit
        return _label_misfit(scenario, [placement.label for placement in scenario.given.placements])
    lateral = system.lateral if system.lateral.outlets else system.lateral.densely_fitted()
    placements = valve_layout(system.field, system.mainline, lateral).placements
    if not placements:
        return Misfit("no lateral reaches the field; check from, to and side", ("mainline",))
    if len(placements) < system.mainline.laterals:
        return Misfit(f"there are only {len(placements)} positions", ("mainline", "laterals"))
    if system.lateral.is_rolled and (misfit := _strips_misfit(system.mainline, placements)):
        return misfit
    return _label_misfit(scenario, [placement.label for placement in placements])


def _rolling_misfit(scenario: Scenario) -> Misfit | None:
    """Return why a wheel line cannot take the given positions, or be planned as is asked."""
    if scenario.search.angles == "any":
        return Misfit("a wheel line cannot be turned between positions; leave this out", ("layout", "angles"))
    if scenario.search.method != "auto":
        return Misfit("a wheel line is planned along one strip; leave this out", ("layout", "method"))
    placements = scenario.given.placements
    for index, placement in enumerate(placements):
        if can_roll(placements[0], placement):
            continue
        fault = "shifts it along its own length"
        if is_turned(placements[0], placement):
            fault = "turns it"
        text = f"a wheel line only rolls square to itself, and from position 1, position {index + 1} {fault}"
        return Misfit(text, ("layout", "positions", index))
    return None


def _strips_misfit(main: Mainline, placements: Sequence[Placement]) -> Misfit | None:
    """Return the misfit of a mainline whose valves need more wheel lines than it has."""
    rolled = strips(placements)
    if len(rolled) <= main.laterals:
        return None
    if main.is_one_straight_pipe:
        text = "a wheel line stays on its own side of the mainline, so both sides need laterals = 2 or more"
        return Misfit(text, ("mainline", "side"))
    first = rolled[0][-1].label
    second = rolled[1][0].label
    text = (
        f"a wheel line only rolls square to itself, so it cannot get from valve {first} to valve {second}; "
        f"these valves need laterals = {len(rolled)} or more, or else a straight mainline"
    )
    return Misfit(text, ("mainline",))


def _label_misfit(scenario: Scenario, labels: list[str]) -> Misfit | None:
    """Return the misfit of a label that names none of these positions. A planner's are not known yet."""
    if not labels:
        return None
    named = [(scenario.restart_at, ("work", "restart_at"))]
    if scenario.season:
        named += [(entry.label, ("log", "watered")) for entry in scenario.season.log if entry.label != "ALL"]
        readings = scenario.season.soil_readings
        named += [(reading.label, ("log", "soil")) for reading in readings if reading.label != "ALL"]
    listed = ", ".join(labels if len(labels) < 8 else [*labels[:3], "…", labels[-1]])
    for label, path in named:
        if label and label.upper() not in labels:
            return Misfit(f'"{label}" is not a position; expected one of {listed}', path)
    return None
