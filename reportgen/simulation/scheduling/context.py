"""What the parts of the placer all work from."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

from reportgen.common.arrays import Floats
from reportgen.model.hours import Span
from reportgen.model.limits import Limits
from reportgen.model.timetable import Move, Stop
from reportgen.model.work import Work
from reportgen.simulation.scheduling.moving import shared_among_crews
from reportgen.simulation.scheduling.rate_limit import RateGuard, minutes_an_hour, pulse_lengths
from reportgen.simulation.scheduling.rules import Rules
from reportgen.simulation.scheduling.slots import Slots


class LateralGroup(NamedTuple):
    """The laterals that are moved together and then run together, with each move timed from minute 0."""

    set: int
    moves: dict[int, Span]  # by lateral

    @property
    def laterals(self) -> tuple[int, ...]:
        """Return their places in the set."""
        return tuple(self.moves)

    @property
    def minutes(self) -> int:
        """Return how long it takes to move them all."""
        return max(span.end for span in self.moves.values())

    def moves_from(self, start: int) -> list[Move]:
        """Return the moves, if the first starts at this minute."""
        return [
            Move(start + span.start, start + span.end, self.set, lateral)
            for lateral, span in self.moves.items()
        ]


@lru_cache(maxsize=1024)
def _groups(index: int, move_minutes: tuple[int, ...], crews: int, stagger: bool) -> Sequence[LateralGroup]:
    moved = [lateral for lateral, minutes in enumerate(move_minutes) if minutes]
    size = crews if stagger else len(moved)
    groups = []
    for first in range(0, len(moved), size):
        laterals = moved[first : first + size]
        spans = shared_among_crews([move_minutes[lateral] for lateral in laterals], crews)
        groups.append(LateralGroup(index, dict(zip(laterals, spans, strict=True))))
    return groups


@dataclass(frozen=True, eq=False)
class Context:
    """What does not change as a field's stops are placed.

    With `hurry` the placer finishes as early as can be; otherwise it would rather wait than add a visit.
    """

    rules: Rules
    work: Work
    limits: Limits
    peaks: Floats  # the greatest rate of each set, m/s
    guard: RateGuard
    slots: Slots | None  # if the moves have fixed times
    water_comes_and_goes: bool
    same_hours: bool  # whether each day's first move is at one time
    hurry: bool
    haul_minutes: int  # to lay a lateral that comes from another field

    def groups(self, index: int, move_minutes: tuple[int, ...]) -> Sequence[LateralGroup]:
        """Return one group for all of a set's laterals or, if staggered, as many as the crews need."""
        return _groups(index, move_minutes, self.work.crews, self.work.stagger)

    def pulses(self, stop: Stop) -> list[int]:
        """Return the minutes of each pulse of a timed stop, or of its one run."""
        return pulse_lengths(stop.run_minutes, minutes_an_hour(self.peaks[stop.set], self.limits))

    def is_left_on(self, stop: Stop) -> bool:
        """Return whether a stop runs on until someone is there, which it cannot if it must be pulsed."""
        too_fast = self.limits.rate_rule == "any-hour" and self.peaks[stop.set] > self.limits.max_rate
        return stop.left_on and not too_fast

    def attended(self, time: int) -> int:
        """Return the first minute from this one at which someone is there."""
        return self.work.hours.next_fit(time) or time
