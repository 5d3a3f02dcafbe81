"""How far a lateral is carried, rolled or towed, and how long that takes."""

import math
import statistics
from collections.abc import Sequence
from functools import partial

from reportgen.common.constants import FOOT, MINUTE
from reportgen.model.hours import Span
from reportgen.model.layout import Layout, Placement
from reportgen.model.work import HandMove, MoveEstimate, Roll, WalkAndCarry, Work

# α and β of walk_and_carry_seconds, from its paper.
_AWKWARDNESS = 0.2  # per metre of a piece's length
_CARRYING = 0.1  # s/m
_GREATEST_EXPONENT = 12  # a very long piece would otherwise overflow the clock
WALK_AND_CARRY_LONGEST = 50.0  # m of lateral, and ...
WALK_AND_CARRY_LONGEST_PIECE = 12.5  # ... of one piece, beyond which its exponential runs away

# The figures of hand_move_seconds.
_PIECE = 40 * FOOT
_AT_THE_VALVE = 300.0  # s, to close it, let the line drain and open the next
_HANDLING = 140.0  # s, to uncouple, empty, lift and couple one piece
_WALKING = 1.0  # m/s

# The figures of roll_seconds and tow_seconds.
_DRAINING = 27 * MINUTE  # with the walks to the mover, and the changing of the hose
_ROLLING = 20 * FOOT / MINUTE  # with stops to straighten the line
_ROLL_MARK = 5 * MINUTE  # the estimate is no finer, and a sheet reads better
_HITCHING = 9.5 * MINUTE  # with the drive to the line's end, and the changing of the hose
_TOWING = 1.0  # m/s


def hand_move_seconds(distance: float, length: float) -> float:
    """Return an estimate of one person's time (s) to move a hand line of this length (m) this far (m).

    Each 40 ft piece is handled and carried, and the person walks back aslant to the next. The handling time
    is set so that a quarter mile moved 60 ft takes 1 h 45 min, the middle of one rancher's report of 1.5 to 2
    hours (tallpinesranch.blogspot.com, August 2023). No published study was found. A long carry is taken to
    go by trailer, at walking pace and with each piece handled twice, if that is quicker.
    """
    pieces = math.ceil(length / _PIECE - 1e-9)
    carried = pieces * (_HANDLING + (distance + math.hypot(distance, length / pieces)) / _WALKING)
    hauled = 2 * pieces * _HANDLING + (2 * length + distance) / _WALKING
    return _AT_THE_VALVE + min(carried, hauled)


def roll_seconds(distance: float) -> float:
    """Return an estimate of one person's time (s) to drain a wheel line and roll it this far (m).

    A move of 60 ft takes 30 min, and the roll back over a quarter mile 90 min. The figures are set so that a
    round of 40 acres takes 0.3 h an acre, the top of the range in Eisenhauer and others (2021), Irrigation
    Systems Management, Table 5.4, as read at second hand. No timed study was found.
    """
    seconds = _DRAINING + distance / _ROLLING
    return round(seconds / _ROLL_MARK) * _ROLL_MARK


def tow_seconds(distance: float) -> float:
    """Return an estimate of the time (s) to tow a line of pods this far (m), at walking pace.

    A shift of 50 ft takes 10 min, as one farm reports for 12 pods (Hay and Forage Grower,
    hayandforage.com/equipment/lowtech_solution).
    """
    return _HITCHING + distance / _TOWING


def estimated_seconds(estimate: MoveEstimate, distance: float, length: float) -> float:
    """Return the time (s) to move a lateral of this length (m) this far (m), in the way of its kind."""
    if isinstance(estimate, HandMove):
        return hand_move_seconds(distance, length)
    if isinstance(estimate, Roll):
        return roll_seconds(distance)
    return tow_seconds(distance)


def whole_minutes(seconds: float) -> int:
    """Return a time (s) rounded up to minutes, but not for the noise of converting units."""
    return math.ceil(seconds / MINUTE - 1e-9)


def walk_and_carry_seconds(walking: WalkAndCarry, distance: float, length: float, sprinklers: int) -> float:
    """Return the time (s) to carry a lateral of this length (m) over this distance (m), piece by piece.

    T = 2nt + βnd·e^(αl) + nd/v: n pieces of length l are uncoupled and coupled in t each, carried d, and
    walked back from at v. "A Simulated Annealing Approach to Irrigation" (2006), equation 12, for a 20 m
    pipe. The paper gives no t; five minutes yields its "about 30 minutes" a move.
    """
    pieces = walking.pieces or sprinklers
    awkwardness = math.exp(min(_AWKWARDNESS * length / pieces, _GREATEST_EXPONENT))
    there_and_back = distance * (_CARRYING * awkwardness + 1 / walking.walking_speed)
    return pieces * (2 * walking.coupling_time + there_and_back)


def move_minutes(work: Work, placement: Placement, distance: float) -> int:
    """Return the minutes to bring a lateral to this placement from one `distance` (m) away."""
    if placement.carried_back and work.carry_back_time:
        return work.carry_back_time
    if isinstance(work.move_time, WalkAndCarry):
        seconds = walk_and_carry_seconds(work.move_time, distance, placement.length, len(placement.outlets))
        return whole_minutes(seconds)
    if isinstance(work.move_time, MoveEstimate):
        return whole_minutes(estimated_seconds(work.move_time, distance, placement.length))
    return work.move_time


def shared_among_crews(move_minutes: Sequence[int], crews: int) -> list[Span]:
    """Return when each lateral is moved, from minute 0, if each goes to the crew that is free first."""
    free_at = [0] * crews
    spans = []
    for minutes in move_minutes:
        start = min(free_at)
        free_at[free_at.index(start)] += minutes
        spans.append(Span(start, start + minutes))
    return spans


def minutes_to_move_all(move_minutes: Sequence[int], crews: int) -> int:
    """Return how long so many crews take over laterals whose moves take these minutes."""
    return max(span.end for span in shared_among_crews(move_minutes, crews))


def carries(layout: Layout, order: Sequence[int]) -> list[list[float]]:
    """Return how far (m) each lateral is carried to each of these sets, visited in turn round a circuit."""
    lying_at: dict[int, Placement] = {}
    for index in order:  # one lap leaves each lateral where the next finds it
        lying_at.update(enumerate(layout.sets[index].placements))
    distances = []
    for index in order:
        arriving = list(enumerate(layout.sets[index].placements))
        distances.append([math.dist((lying_at[i].x, lying_at[i].y), (to.x, to.y)) for i, to in arriving])
        lying_at.update(arriving)
    return distances


def usual_carry(layout: Layout) -> float:
    """Return the median distance (m) that a lateral is carried, which a long carry back does not sway."""
    return statistics.median(far for move in carries(layout, range(len(layout))) for far in move)


def move_times(work: Work, layout: Layout, order: Sequence[int]) -> list[tuple[int, ...]]:
    """Return the minutes to move each lateral to each of these sets, visited in turn round a circuit."""
    return [
        tuple(map(partial(move_minutes, work), layout.sets[index].placements, distances))
        for index, distances in zip(order, carries(layout, order), strict=True)
    ]
