"""What a reader is told about a plan."""

from dataclasses import dataclass

from reportgen.changes.change import Change
from reportgen.common.arrays import Point
from reportgen.common.messages import Amount, Kind, Message, say
from reportgen.model.plan import Metrics
from reportgen.simulation.verification.season import Totals

_ON_THE_AXIS = 0.01  # m


@dataclass(frozen=True)
class Problem:
    """A limit that is not met: one that a `Breach` names, or "layout". `causes` say more of why."""

    limit: str
    text: Message
    causes: tuple[Message, ...] = ()
    where: Point | None = None


@dataclass(frozen=True)
class Caution:
    """A fault that breaks no limit: "uneven", "waste", "short" or "overfilled"."""

    name: str
    text: Message


@dataclass(frozen=True)
class Remedy:
    """A change that was simulated, and after which every limit is met. It mends one, or one of `CONCERNS`."""

    mends: str
    text: Message
    changes: tuple[Change, ...]
    metrics: Metrics
    every: int  # the minutes of its cycle
    season: Totals | None
    same_positions: bool = False  # whether it was tried without planning them again


@dataclass(frozen=True)
class OffsetEffect:
    """What it does, or would do, to lay alternate cycles half a valve spacing along the mainline."""

    distance: float  # m
    du: float  # over two cycles
    depth_reached: float  # m, in the offset cycle alone
    unshifted: tuple[str, ...]  # the labels of positions that would leave the field


@dataclass(frozen=True)
class Findings:
    """A plan is called feasible only if it has no problems. Warnings break no limit."""

    problems: tuple[Problem, ...] = ()
    warnings: tuple[Message, ...] = ()
    cautions: tuple[Caution, ...] = ()  # faults that an adviser would name first, whatever the limits
    remedies: tuple[Remedy, ...] = ()
    season_warnings: tuple[Message, ...] = ()
    offset: OffsetEffect | None = None  # if there is a mainline


def place(point: Point, *, to_measure: bool = False) -> Message:
    """Return a point (m) in words, by the map's scales. Only one that is to be measured out has decimals."""
    kind: Kind = "length" if to_measure else "place"
    x, y = (Amount(abs(distance), kind, stated=to_measure) for distance in point)
    along = say("{distance} east", distance=x)
    across = say("{distance} north", distance=y)
    if point[0] < -_ON_THE_AXIS:
        along = say("{distance} west", distance=x)
    if point[1] < -_ON_THE_AXIS:
        across = say("{distance} south", distance=y)
    return say("{along}, {across} on the map", along=along, across=across)
