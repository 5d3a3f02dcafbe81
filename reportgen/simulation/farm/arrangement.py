"""Placing all of a farm's fields in one way, which says who has first call on what they share."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

from reportgen.model.farm import Farm
from reportgen.model.timetable import Cycle
from reportgen.simulation.farm.members import Member
from reportgen.simulation.farm.sharing import new_shares
from reportgen.simulation.scheduling.bookings import Share
from reportgen.simulation.scheduling.dispatch import Rota, dispatch
from reportgen.simulation.season.outlook import Outlook
from reportgen.simulation.season.rota import Habit, SeasonRota


class Keenness(NamedTuple):
    """How soon every field asks for water. One that may have to queue must ask sooner than it would alone."""

    dry_enough: float
    margin: float | None  # None for the plain rule


@dataclass(frozen=True, eq=False)
class Arrangement:
    """The fields in `groups`, each of which is placed to the end before the next gets what is left."""

    farm: Farm
    members: Sequence[Member]
    groups: Sequence[Sequence[int]]
    keenness: Keenness | None = None  # None: each field waters as it would alone
    finishes_rounds: bool = True
    hurry: bool = False  # for the fields with no season
    busiest_sets: bool = False  # with `keenness`: whether sets are as long as keeps the pump going

    @cached_property
    def placed(self) -> "Placed":
        """Return the fields on the clock."""
        return self._place(with_closures=True)

    @cached_property
    def behind(self) -> list[int]:
        """Return the fields with no season that cannot keep to their cycles, leaving aside closed dates."""
        cycling = [number for number, member in enumerate(self.members) if not member.field.season]
        placed = self.placed
        if any(self.members[number].simulation.system.supply.hours.closed for number in cycling):
            placed = self._place(with_closures=False)
        return [
            number for number in cycling if not _keeps_up(self.members[number], placed.rotas[number].cycles)
        ]

    def _place(self, *, with_closures: bool) -> "Placed":
        shares = new_shares(self.farm, self.members)
        rotas: list[Rota] = []
        for member, share in zip(self.members, shares, strict=True):
            water = member.simulation.system.supply.hours
            if member.field.season:
                for stay in member.stays_before_the_start[-1:]:  # it may still be running
                    share.book_runs(stay.runs, by_hand=not member.simulation.system.work.pump_timer)
                    share.book_pipe(stay, None)
                field = member.season.with_cuttings(share)
                rotas.append(SeasonRota(field, self._habit(member), share, member.zero))
            else:
                rotas.append(
                    member.cycle_rota(share, water if with_closures else water.regular, hurry=self.hurry)
                )
        for group in self.groups:
            dispatch([rotas[number] for number in group])
        return Placed(rotas, shares)

    def _habit(self, member: Member) -> Habit:
        habit = replace(member.alone.habit, finishes_rounds=self.finishes_rounds)
        if not self.keenness:
            return habit
        if self.busiest_sets:
            habit = replace(habit, lengths=member.busiest_sets)
        outlook = None
        if self.keenness.margin:
            outlook = Outlook(habit.lengths, member.flat_out_cycles(habit.lengths), self.keenness.margin)
        return replace(habit, dry_enough=self.keenness.dry_enough, outlook=outlook)


class Placed(NamedTuple):
    """Each field's rota once it has been dispatched, and its share, in which everything is booked."""

    rotas: Sequence[Rota]
    shares: Sequence[Share]


def _keeps_up(member: Member, cycles: Sequence[Cycle]) -> bool:
    """Return whether every cycle that was due was made, and ended before the next could begin."""
    scheduler = member.simulation.scheduler
    due_times = member.due_times(cycles[0].start)
    if len(cycles) < len(due_times):
        return False
    alone = scheduler.placer(scheduler.water.regular, hurry=False)
    for cycle, due in zip(cycles, due_times, strict=True):
        next_due = alone.earliest_move(due + member.interval, max(cycle.stays[0].stop.move_minutes))
        if cycle.length > member.interval or cycle.end_of(0) > next_due:
            return False
    return True
