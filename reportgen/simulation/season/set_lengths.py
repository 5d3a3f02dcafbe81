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
from reportgen.simulation.scheduling.routine import SHORT_SET_STEP, is_easily_kept
from reportgen.simulation.season.field import SeasonField

_SHORTEST_SET = 15  # minutes
_QUARTER_HOUR = 15
_MARKEDLY_LESS = 0.95
_WORTH_TRYING = 1.2  # times longer or shorter than a length that has been tried


@dataclass(frozen=True, eq=False)
class SetLengths:
    """The stop at each set, in the order of a round, and any shorter one for days when it overfills."""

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
    def poorly_served(self) -> Bools:
        """Return which positions, as at the field's ends, get markedly less from a round than most do."""
        too_little = self.usual_depths < _MARKEDLY_LESS * _typical(self.field, self.usual_depths)
        return np.asarray(too_little & self.field.zones.watered)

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


def _set_minutes(field: SeasonField, stops: Sequence[Stop]) -> Floats:
    minutes = np.zeros(len(field.scheduler.layout))
    for stop in stops:
        minutes[stop.set] = _minutes(field, stop)
    return minutes


def _depths(field: SeasonField, stops: Sequence[Stop]) -> Floats:
    minutes = field.scheduler.layout.for_each_position(_set_minutes(field, stops))
    return np.asarray(field.zones.low @ minutes)


def _typical(field: SeasonField, depths: Floats) -> float:
    return max(float(np.median(depths[field.zones.watered])), 1e-9)


def _stops(field: SeasonField, minutes: Floats, *, run_on: bool) -> list[Stop]:
    (stops,) = field.scheduler.stops(minutes, np.full(len(minutes), run_on))
    return stops


def _scaled(minutes: Floats, factor: float, step: int) -> Floats:
    """Return these minutes of each set times the factor, at the nearest multiple of `step`."""
    scaled = np.maximum(np.round(minutes * factor / step) * step, mark_after(_SHORTEST_SET, step))
    return np.where(minutes > 0, scaled, 0)


def usual_lengths(field: SeasonField) -> Iterator[SetLengths]:
    """Yield the plan's own sets, and sets of one slot if those are longer, each with any shorter ones."""
    slots = _planned_slots(field)
    if not slots:
        yield from _with_shorter_sets(_timed(field, 1, hurry=field.cycle.hurried))
        return
    yield from _with_shorter_sets(_in_slots(field, slots))
    if slots > 1:
        yield from _with_shorter_sets(_in_slots(field, 1))


def other_lengths(field: SeasonField) -> Iterator[SetLengths]:
    """Yield sets that may keep up with a crop where the usual ones do not. A given run time is kept."""
    scheduler = field.scheduler
    slots = _planned_slots(field)
    if slots == 1 and not (double := _in_slots(field, 2)).overfills.all():
        yield from _with_shorter_sets(double)
    if slots or scheduler.work.run_time:
        return
    easy = field.season.root_zone(field.season.peak_days).easy
    refill = easy / _typical(field, _timed(field, 1).usual_depths)
    factors = [1.0]
    for factor in (0.8 * refill, refill / 2, refill / 4):
        if all(max(factor / tried, tried / factor) > _WORTH_TRYING for tried in factors):
            factors.append(factor)
    for factor in factors[1:]:
        yield _timed(field, factor, hurry=field.cycle.hurried)
    if not field.cycle.hurried or scheduler.can_run_on:
        for factor in factors:
            yield _timed(field, factor, hurry=True, left_on=scheduler.can_run_on)


def _planned_minutes(field: SeasonField) -> Floats:
    return set_minutes(field.cycle.cycles[0].runs, len(field.scheduler.layout))


def _planned_slots(field: SeasonField) -> int:
    """Return for how many slots between move times a set usually runs, or 0 if sets are timed.

    The plan's cycle may have cut its sets short to suit the soil. The season then starts from a whole slot,
    and shortens it only on the days when it overfills.
    """
    counts = [stay.stop.slots for stay in field.cycle.cycles[0].stays if stay.stop.slots]
    if counts:
        return statistics.median_low(counts)
    scheduler = field.scheduler
    is_worked_out = np.isnan(scheduler.layout.given_minutes).any() and not scheduler.work.run_time
    if scheduler.fills_slots and is_worked_out:
        return 1
    return 0


def _in_slots(field: SeasonField, count: int) -> SetLengths:
    """Return sets of so many slots, but for those whose positions give their own run time."""
    given = field.scheduler.layout.given_minutes
    stops = _stops(field, _planned_minutes(field), run_on=False)
    return SetLengths(
        field, [stop._replace(slots=count) if np.isnan(given[stop.set]) else stop for stop in stops]
    )


def _timed(field: SeasonField, factor: float, *, hurry: bool = False, left_on: bool = False) -> SetLengths:
    """Return sets of the plan's own run times, or of this multiple of them."""
    minutes = _planned_minutes(field)
    if factor != 1:
        minutes = _scaled(minutes, factor, field.scheduler.work.round_to or _QUARTER_HOUR)
    return SetLengths(field, _stops(field, minutes, run_on=left_on), hurry=hurry)


def _with_shorter_sets(lengths: SetLengths) -> Iterator[SetLengths]:
    """Yield these lengths with one shorter set for the days when they overfill the soil, then as they are.

    The shorter set refills ground at the stress line or, for a system that cannot get round so soon, drier.
    """
    field = lengths.field
    work = field.scheduler.work
    usual = _set_minutes(field, lengths.usual)
    for share in _shorter_shares(lengths):
        minutes = _scaled(usual, share, work.round_to or SHORT_SET_STEP)
        short = _stops(field, np.minimum(minutes, usual), run_on=False)
        if work.has_routine and not is_easily_kept(
            field.scheduler, field.placer(hurry=False).try_cycle(short)
        ):
            continue
        yield SetLengths(field, lengths.usual, short, hurry=lengths.hurry)
        if work.has_routine and not work.pump_timer:
            yield SetLengths(field, lengths.usual, short, whole_if_unattended=True)
    yield lengths


def _shorter_shares(lengths: SetLengths) -> list[float]:
    """Return the shares of a usual set that the soil has room for, on the days when it overfills."""
    days = np.flatnonzero(lengths.overfills)
    if not len(days):
        return []
    soil = lengths.field.season.root_zone(int(days[len(days) // 2]))
    depth = _typical(lengths.field, lengths.usual_depths)
    return [room / depth for room in (soil.easy, soil.available) if room * _WORTH_TRYING < depth]
