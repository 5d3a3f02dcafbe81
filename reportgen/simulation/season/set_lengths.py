"""How long the sets of a season run: the plan's own time first, then others that are worth trying."""

import statistics
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from reportgen.common.arrays import Bools, Floats
from reportgen.common.constants import MINUTE, MINUTES_PER_DAY
from reportgen.model.hours import mark_after
from reportgen.model.timetable import Stop, set_minutes
from reportgen.simulation.scheduling.routine import SHORT_SET_STEP
from reportgen.simulation.season.field import SeasonField

_SHORTEST_SET = 15  # minutes
_QUARTER_HOUR = 15
_WORTH_TRYING = 1.2  # times longer or shorter than a length that has been tried


@dataclass(frozen=True, eq=False)
class SetLengths:
    """The stop at each set, in the order of a round, and any shorter one for days when that would overfill."""

    field: SeasonField
    usual: Sequence[Stop]
    short: Sequence[Stop] = ()
    whole_if_unattended: bool = False  # whether a slot in which nobody could stop a short set runs in full
    hurry: bool = False

    @cached_property
    def usual_depths(self) -> Floats:
        """Return the depth (m) that a round of usual sets puts on each position's ground."""
        return _depths(self.field, self.usual)

    @cached_property
    def short_depths(self) -> Floats:
        """Return the same for a round of the shorter sets."""
        return _depths(self.field, self.short or self.usual)

    @cached_property
    def overfills(self) -> Bools:
        """Return, for each day, whether the usual sets give more than the soil has room for."""
        return np.asarray(_typical(self.field, self.usual_depths) > self.field.deepest_sets)

    @cached_property
    def round_water(self) -> float:
        """Return the water (m³) that a round of usual sets takes."""
        flows = self.field.hydraulics.supply_flows
        return float(sum(flows[stop.set] * _minutes(self.field, stop) * MINUTE for stop in self.usual))

    @cached_property
    def round_days(self) -> int:
        """Return the whole days that a round of usual sets takes."""
        return self.field.placer(hurry=self.hurry).try_cycle(self.usual).length // MINUTES_PER_DAY

    def is_short(self, day: int) -> bool:
        """Return whether the shorter sets are run on this day."""
        return bool(self.short) and bool(self.overfills[min(day, len(self.overfills) - 1)])


def _minutes(field: SeasonField, stop: Stop) -> int:
    """Return the minutes of water that a stop usually gives."""
    scheduler = field.scheduler
    if stop.slots and scheduler.slots:
        return scheduler.slots.least_water(stop.slots, scheduler.usual_move) or stop.run_minutes
    return stop.run_minutes


def _depths(field: SeasonField, stops: Sequence[Stop]) -> Floats:
    layout = field.scheduler.layout
    minutes = np.zeros(len(layout))
    for stop in stops:
        minutes[stop.set] = _minutes(field, stop)
    return np.asarray(field.zones.low @ layout.for_each_position(minutes))


def _typical(field: SeasonField, depths: Floats) -> float:
    return max(float(np.median(depths[field.zones.watered])), 1e-9)


def _stops(field: SeasonField, minutes: Floats, *, run_on: bool) -> list[Stop]:
    (stops,) = field.scheduler.stops(minutes, np.full(len(minutes), run_on))
    return stops


def _scaled(minutes: Floats, factor: float, step: int) -> Floats:
    """Return these minutes of each set times the factor, at the nearest multiple of `step`."""
    scaled = np.maximum(np.round(minutes * factor / step) * step, mark_after(_SHORTEST_SET, step))
    return np.where(minutes > 0, scaled, 0)


def set_lengths(field: SeasonField) -> Iterator[SetLengths]:
    """Yield the lengths of set to try, the most usual first. Each is followed by its shorter sets, if need be."""
    for lengths in _usual_lengths(field):
        yield from _with_shorter_sets(lengths)
        yield lengths


def _usual_lengths(field: SeasonField) -> Iterator[SetLengths]:
    scheduler = field.scheduler
    planned = set_minutes(field.cycle.cycles[0].runs, len(scheduler.layout))
    in_slots = [stay.stop for stay in field.cycle.cycles[0].stays if stay.stop.slots]
    if in_slots:
        yield from _in_slots(field, planned, in_slots)
    elif scheduler.work.run_time:
        yield SetLengths(field, _stops(field, planned, run_on=False))
    else:
        yield from _timed(field, planned)


def _in_slots(field: SeasonField, planned: Floats, in_slots: Sequence[Stop]) -> Iterator[SetLengths]:
    """Yield the plan's own number of slots for every set, then one slot, then two if the soil has room."""
    timed = _stops(field, planned, run_on=False)
    fills = {stop.set for stop in in_slots}
    own = statistics.median_low(stop.slots for stop in in_slots)
    for count in dict.fromkeys((own, 1, 2)):
        stops = [stop._replace(slots=count) if stop.set in fills else stop for stop in timed]
        lengths = SetLengths(field, stops)
        if count == 1 or not lengths.overfills.all():
            yield lengths


def _timed(field: SeasonField, planned: Floats) -> Iterator[SetLengths]:
    """Yield the plan's own run times, then longer and shorter ones, and then ways of keeping the pump going."""
    scheduler = field.scheduler
    own = SetLengths(field, _stops(field, planned, run_on=False), hurry=scheduler.work.pump_timer)
    yield own
    step = scheduler.work.round_to or _QUARTER_HOUR
    refill = field.season.root_zone(field.season.peak_days).easy / _typical(field, own.usual_depths)
    factors = [1.0]
    for factor in (refill / 2, 0.8 * refill, refill / 4):
        if all(max(factor / tried, tried / factor) > _WORTH_TRYING for tried in factors):
            factors.append(factor)
            minutes = _scaled(planned, factor, step)
            yield SetLengths(field, _stops(field, minutes, run_on=False), hurry=own.hurry)
    if scheduler.work.pump_timer:
        return
    for factor in factors:
        minutes = planned if factor == 1 else _scaled(planned, factor, step)
        yield SetLengths(field, _stops(field, minutes, run_on=scheduler.can_run_on), hurry=True)


def _with_shorter_sets(lengths: SetLengths) -> Iterator[SetLengths]:
    """Yield these lengths with one shorter set, which suits the soil on the days when they would overfill it."""
    field = lengths.field
    days = np.flatnonzero(lengths.overfills)
    if not len(days) or lengths.usual[0].left_on:
        return
    room = field.season.root_zone(int(days[len(days) // 2])).easy
    usual = np.zeros(len(field.scheduler.layout))
    for stop in lengths.usual:
        usual[stop.set] = _minutes(field, stop)
    step = field.scheduler.work.round_to or SHORT_SET_STEP
    minutes = _scaled(usual, room / _typical(field, lengths.usual_depths), step)
    short = _stops(field, np.minimum(minutes, usual), run_on=False)
    yield SetLengths(field, lengths.usual, short, hurry=lengths.hurry)
    if field.scheduler.work.has_routine and not field.scheduler.work.pump_timer:
        yield SetLengths(field, lengths.usual, short, whole_if_unattended=True)
