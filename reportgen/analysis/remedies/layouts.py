"""Other positions, valves and hydrants."""

import math
from collections.abc import Iterator

import numpy as np

from reportgen.analysis.findings import place
from reportgen.analysis.remedies.trouble import Ladder, Proposal, Trouble, propose
from reportgen.changes.hose import HoseLength, Hydrants
from reportgen.changes.lateral import LateralLength, SprinklerCount
from reportgen.changes.layout import (
    AddedPositions,
    AnyAngle,
    GivenPosition,
    Moves,
    TurnedPositions,
    UsualSearch,
    WorkedOutTimes,
)
from reportgen.changes.mainline import MovedMainline, ValveSpacing
from reportgen.common.constants import FOOT
from reportgen.common.geometry import directions
from reportgen.common.messages import Amount, say
from reportgen.model.layout import Placement
from reportgen.model.pipes import Hose
from reportgen.planning.hydrants import field_points, place_hydrants
from reportgen.planning.obstacles import HoseTooShort, OutOfReach, PipeTooLong, TooFewPositions
from reportgen.planning.problem import Candidate
from reportgen.planning.rounding import round_positions
from reportgen.planning.space import Space
from reportgen.simulation.hydraulics.hoses import hose_ways

_MOST_ADDED = 4  # positions


def longer_hose(trouble: Trouble) -> Iterator[Ladder]:
    """Yield a longer hose, and more hydrants."""
    system = trouble.simulation.system if trouble.simulation else trouble.system
    assert system.hose
    yield _longer_hoses(trouble, system.hose)
    if system.hose.hydrants:
        yield _more_hydrants(trouble, system.hose)


def _beyond_the_hose(trouble: Trouble, hose: Hose) -> list[Placement]:
    if not trouble.simulation:
        return []
    placements = trouble.simulation.plan.layout.placements
    return [placement for placement in placements if placement.hose and placement.hose.length > hose.length]


def _longer_hoses(trouble: Trouble, hose: Hose) -> Iterator[Proposal]:
    needs = [hose.length + 1]
    needs += [obstacle.needed for obstacle in trouble.obstacles if isinstance(obstacle, HoseTooShort)]
    needs += [placement.hose.length for placement in _beyond_the_hose(trouble, hose) if placement.hose]
    for factor in (1, 1.3):
        length = trouble.numbers.up(max(needs) * factor, "length", 5, 25)
        yield propose(
            say("Use a hose {length} long.", length=Amount(length, "length", stated=True)), HoseLength(length)
        )


def _more_hydrants(trouble: Trouble, hose: Hose) -> Iterator[Proposal]:
    field = trouble.system.field
    if any(isinstance(obstacle, HoseTooShort) for obstacle in trouble.obstacles):
        ground = field_points(field)
    else:
        ground = np.array([placement.inlet for placement in _beyond_the_hose(trouble, hose)])
    if not len(ground):
        return
    unserved = ground[hose_ways(field, hose.hydrants).lengths(ground) > hose.length]
    for count in range(1, min(len(unserved), 3) + 1):
        added = place_hydrants(field, unserved, count, FOOT if trouble.scenario.in_feet else 1.0)
        if len(added) == 1:
            text = say("Add a hydrant at {place}.", place=place(added[0], to_measure=True))
        else:
            text = say("Add {count} hydrants.", count=len(added))
        yield propose(text, Hydrants((*hose.hydrants, *added)))


def freer_search(trouble: Trouble) -> Iterator[Ladder]:
    """Yield the changes that give the planner more room."""
    search = trouble.scenario.search
    lateral = trouble.system.lateral
    for obstacle in trouble.obstacles:
        if isinstance(obstacle, PipeTooLong | OutOfReach) and len(lateral.sections) == 1:
            longest = obstacle.longest_run if isinstance(obstacle, PipeTooLong) else lateral.length / 2
            yield [_shorter_lateral(trouble, longest)]
    if search.moves:
        yield _more_moves(trouble, search.moves)
    if search.method != "auto":
        yield [propose(say("Use the usual search method."), UsualSearch())]
    if search.angles != "any" and not lateral.is_rolled:
        yield [propose(say("Lay the pipe at any angle."), AnyAngle())]


def _shorter_lateral(trouble: Trouble, longest: float) -> Proposal:
    """Return a lateral of at most this length (m), with its sprinklers about as far apart as they are."""
    lateral = trouble.system.lateral
    length = -trouble.numbers.up(-longest, "length", 1, 5)
    count = None
    if lateral.outlets:
        count = max(round(len(lateral.outlets) * length / lateral.length), 2)
    text = say("Shorten the lateral to {length}.", length=Amount(length, "length", stated=True))
    return propose(text, SprinklerCount(count), LateralLength(length))


def _more_moves(trouble: Trouble, moves: int) -> Iterator[Proposal]:
    least = moves + 1
    for obstacle in trouble.obstacles:
        if isinstance(obstacle, TooFewPositions):
            least = max(least, math.ceil(1.5 * obstacle.fewest))
    for count in (least, math.ceil(1.4 * least)):
        yield propose(say("Make {count} moves.", count=count), Moves(count))


def worked_out_times(trouble: Trouble) -> Iterator[Proposal]:
    """Yield the given positions without their run times."""
    if any(irrigation_set.run_minutes for irrigation_set in trouble.scenario.given.sets):
        yield propose(say("Leave the run times to be worked out."), WorkedOutTimes())


def added_positions(trouble: Trouble) -> Iterator[Proposal]:
    """Yield the given positions with more beside the ground that is farthest from a sprinkler."""
    if not trouble.scenario.given or not trouble.simulation:
        return
    space = Space(trouble.simulation.system, overhang=0, any_angle=False)
    if not space.usable_lanes:
        return
    outlets = trouble.simulation.system.lateral.outlets
    heads = trouble.simulation.distribution.head_points
    ground = field_points(trouble.system.field)
    angle = np.array([trouble.scenario.given.placements[0].angle - space.turn])
    added = []
    for count in range(1, _MOST_ADDED + 1):
        driest = ground[np.linalg.norm(ground[:, None] - heads, axis=2).min(axis=1).argmax()]
        centre = np.clip(space.from_world(driest[None]), *space.centre_bounds(angle))
        candidate = Candidate(centre, angle, np.ones(1), (outlets,))
        (placement,) = round_positions(space, candidate, trouble.scenario.search.rounding, outlets)
        heads = np.vstack([heads, placement.heads])
        added.append(GivenPosition.near(placement, trouble.numbers))
        if count == 1:
            text = say("Add a position at {place}.", place=place((placement.x, placement.y), to_measure=True))
        else:
            text = say("Add {count} positions.", count=count)
        yield propose(text, WorkedOutTimes(), AddedPositions(tuple(added)))


def closer_valves(trouble: Trouble) -> Iterator[Proposal]:
    """Yield a plain mainline with its valves closer together."""
    main = trouble.system.mainline
    if not main or len(main.runs) > 1:
        return
    for spacing in _closer_spacings(trouble, main.valve_spacing):
        first_valve = min(main.runs[0].first_valve, spacing / 2)
        text = say("Set the valves {spacing} apart.", spacing=Amount(spacing, "length", stated=True))
        yield propose(text, ValveSpacing(spacing, first_valve))


def _closer_spacings(trouble: Trouble, spacing: float) -> list[float]:
    """Return round spacings (m) below this one. A wheel line's are whole or half turns of its wheels."""
    lateral = trouble.system.lateral
    if not lateral.is_rolled:
        return [trouble.numbers.up(share * spacing, "length", 1, 10) for share in (0.8, 0.65)]
    half_turns = round(2 * lateral.wheel_turns(spacing))
    rolls = [count * lateral.wheel_roll / 2 for count in (half_turns - 1, half_turns - 2) if count > 0]
    mark = FOOT if trouble.scenario.in_feet else 0.1
    return [round(roll / mark) * mark for roll in rolls]


def run_downhill(trouble: Trouble) -> Iterator[Proposal]:
    """Yield the laterals fed from their other end, where that is the higher."""

    def climbs(placement: Placement) -> bool:
        first, far = trouble.system.field.terrain.height(placement.ends)
        return bool(far > first)

    given = trouble.scenario.given.placements
    uphill = tuple(index for index, placement in enumerate(given) if climbs(placement))
    turns_on_the_way = trouble.system.lateral.is_rolled and len(uphill) < len(given)
    if uphill and not turns_on_the_way:
        yield propose(say("Feed the lateral from its high end."), TurnedPositions(uphill))

    main = trouble.system.mainline
    if not (main and main.is_one_straight_pipe and trouble.simulation):
        return
    (run,) = main.runs
    longest = max(trouble.simulation.plan.layout.placements, key=lambda placement: placement.length)
    if run.side != "both" and climbs(longest):
        shift = (longest.outlets[0] + longest.outlets[-1]) * directions(np.array(longest.angle))
        start, end = (trouble.numbers.place(point + shift) for point in run.route)
        other_side = "right" if run.side == "left" else "left"
        text = say("Lay the mainline along the high side, so that the lateral runs downhill.")
        yield propose(text, MovedMainline(start, end, other_side))
