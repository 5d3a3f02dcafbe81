"""What it takes to keep a field's balance away from the package, and to say from it when to water."""

from dataclasses import dataclass
from typing import NamedTuple

from reportgen.common.arrays import Floats
from reportgen.common.constants import MINUTES_PER_DAY
from reportgen.model.hours import Span
from reportgen.model.timetable import Stop
from reportgen.simulation.season.choice import flat_out
from reportgen.simulation.season.field import SeasonField
from reportgen.simulation.season.rota import Habit
from reportgen.simulation.season.set_lengths import SetLengths

MARGIN_ALONE = 0.9  # of the stress line, as a season's plan usually keeps to
MARGIN_ON_A_FARM = 0.7  # which leaves time to wait for other fields
_LEAST_DRY_ENOUGH = 0.1  # of a set; even a plan that runs flat out does not water full soil


class HabitRecord(NamedTuple):
    """The habit by which a season was planned, in a form that can be stored with its result."""

    usual: tuple[Stop, ...]
    short: tuple[Stop, ...]
    whole_if_unattended: bool
    hurry: bool
    dry_enough: float
    looks_ahead: bool

    @classmethod
    def of(cls, habit: Habit) -> "HabitRecord":
        """Return the record of a habit."""
        lengths = habit.lengths
        return cls(
            usual=tuple(lengths.usual),
            short=tuple(lengths.short),
            whole_if_unattended=lengths.whole_if_unattended,
            hurry=lengths.hurry,
            dry_enough=habit.dry_enough,
            looks_ahead=habit.outlook is not None,
        )


@dataclass(frozen=True, eq=False)
class Checkbook:
    """A field's ground, its round and its chances to water. Depths are in metres, for each position."""

    wetting: Floats  # [ground, position], from a minute of water
    areas: Floats  # shares of the field
    round: tuple[tuple[int, ...], ...]  # the positions of each set, in order
    usual_depths: Floats  # from a round
    short_depths: Floats
    short_days: tuple[int, ...]  # on which the sets are the shorter ones
    chances: tuple[Span, ...]  # the stays of the field worked flat out, from today on
    turn_ends: tuple[int, ...]  # minutes at which the supply stops for over a day
    dry_enough: float  # the share of a set that the ground must lack
    margin: float | None  # the share of the stress line to stay within; None if the plan does not look ahead


def checkbook(field: SeasonField, habit: HabitRecord, margin: float) -> Checkbook:
    """Return the checkbook of a field whose season was planned by this habit."""
    lengths = SetLengths(field, habit.usual, habit.short, habit.whole_if_unattended, habit.hurry)
    layout = field.scheduler.layout
    stays = [stay for cycle in flat_out(lengths).cycles for stay in cycle.stays]
    supply = field.scheduler.water
    turns = supply.between(0, field.end)
    return Checkbook(
        wetting=field.zones.low,
        areas=field.zones.areas,
        round=tuple(tuple(layout.positions_of(stop.set)) for stop in habit.usual),
        usual_depths=lengths.usual_depths,
        short_depths=lengths.short_depths,
        short_days=tuple(day for day in range(field.season.days) if lengths.is_short(day)),
        chances=tuple(Span(stay.start, stay.end) for stay in stays),
        turn_ends=tuple(
            turn.end for turn in turns if not supply.between(turn.end, turn.end + MINUTES_PER_DAY + 1)
        ),
        dry_enough=max(habit.dry_enough, _LEAST_DRY_ENOUGH),
        margin=margin if habit.looks_ahead else None,
    )
