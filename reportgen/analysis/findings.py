"""What a reader is told about a plan."""

from dataclasses import dataclass

from reportgen.changes.change import Change
from reportgen.common.arrays import Point
from reportgen.common.messages import Amount, Message, say
from reportgen.model.plan import Metrics
from reportgen.simulation.verification.season import Totals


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


def place(point: Point) -> Message:
    """Return a point of the field in words."""
    return say("x = {x}, y = {y}", x=Amount(point[0], "length"), y=Amount(point[1], "length"))
