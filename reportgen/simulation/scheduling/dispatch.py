"""Going through time with a list of fields, and giving each its next stay in turn.

A cycle, a season and a farm are all placed here. What differs is the rota that says what each field wants.
"""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator, Sequence

from reportgen.model.timetable import Cycle, Stay, Stop
from reportgen.simulation.scheduling.placer import Placer

_TOGETHER = 120  # minutes; fields that would start within this of one another compete


class Rota(ABC):
    """What one field wants done next, with the cycles that it has been given so far."""

    def __init__(self, placer: Placer, zero: int = 0) -> None:
        self.placer = placer
        self.zero = zero  # the farm's minute at which the field's own minutes begin
        self.cycles: list[Cycle] = []
        self._stays: list[Stay] = []  # of the cycle in hand

    @abstractmethod
    def propose(self) -> Stay | None:
        """Return the next stay that the field wants, at the first time that it is allowed, or None."""

    @abstractmethod
    def claim(self, stay: Stay) -> float:
        """Return how strong a claim this stay has, if another field wants the same time."""

    def keep(self, stay: Stay) -> None:
        """Commit to the stay that was proposed."""
        self.placer.keep(stay, same_cycle=self.is_underway)
        self._stays.append(stay)

    @property
    def is_underway(self) -> bool:
        """Return whether a cycle has been begun and not finished."""
        return bool(self._stays)

    def end_cycle(self) -> None:
        """Close the cycle in hand, if it has any stays."""
        if self._stays:
            self.cycles.append(Cycle(tuple(self._stays)))
        self._stays = []


class CycleRota(Rota):
    """Cycles whose stops are known beforehand.

    Their source is read a cycle at a time, so what it gives next may depend on what has been placed.
    """

    def __init__(self, placer: Placer, zero: int = 0) -> None:
        super().__init__(placer, zero)
        self._coming: Iterator[Sequence[Stop]] = iter(())
        self._left: list[Stop] = []

    def follow(self, stops: Iterable[Sequence[Stop]]) -> None:
        """Take the stops of each cycle from this source."""
        self._coming = iter(stops)

    def propose(self) -> Stay | None:
        """Return the next stop on the clock."""
        if not self._left:
            self._left = list(next(self._coming, ()))
        if not self._left:
            return None
        return self.placer.plan(self._left[0])

    def claim(self, stay: Stay) -> float:
        """Return a claim that puts a cycle in hand first, and then the one that has waited longest."""
        if self.is_underway:
            return float("inf")
        return stay.start - stay.stop.not_before

    def keep(self, stay: Stay) -> None:
        """Commit to the stay, and close its cycle if it is the last."""
        super().keep(stay)
        del self._left[0]
        if not self._left:
            self.end_cycle()


def dispatch(rotas: Sequence[Rota]) -> None:
    """Place all that these fields want, in order of time. Of those that compete, the strongest claim wins."""
    proposals = {rota: stay for rota in rotas if (stay := rota.propose())}
    while proposals:
        winner = _winner(proposals)
        winner.keep(proposals[winner])
        for rota, stay in list(proposals.items()):
            if rota is not winner and rota.placer.still_allows(stay):
                continue
            if next_stay := rota.propose():
                proposals[rota] = next_stay
            else:
                del proposals[rota]


def _winner(proposals: dict[Rota, Stay]) -> Rota:
    if len(proposals) == 1:
        return next(iter(proposals))
    starts = {rota: rota.zero + stay.start for rota, stay in proposals.items()}
    soonest = min(starts.values())
    competing = [rota for rota, start in starts.items() if start <= soonest + _TOGETHER]
    return max(competing, key=lambda rota: (rota.claim(proposals[rota]), -starts[rota]))
