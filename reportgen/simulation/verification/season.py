"""A season's printed timetable, followed through the soil."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from reportgen.common.arrays import Floats
from reportgen.common.constants import MINUTE, MINUTES_PER_DAY
from reportgen.model.hours import Span
from reportgen.model.plan import Breach
from reportgen.model.timetable import Cycle, Move, position_minutes
from reportgen.simulation.scheduling.bookings import Share
from reportgen.simulation.scheduling.labour import labour_minutes
from reportgen.simulation.scheduling.rate_limit import in_elapsed_minutes, peak_rates
from reportgen.simulation.scheduling.rules import timing_rules
from reportgen.simulation.season.checkbook import Checkbook, HabitRecord
from reportgen.simulation.season.field import SeasonField
from reportgen.simulation.season.hay import Cutting, with_needed_take_offs
from reportgen.simulation.season.log import logged_moves, logged_pump_minutes
from reportgen.simulation.season.soil_water import SoilWater
from reportgen.simulation.verification.cycle import too_fast
from reportgen.simulation.verification.follow import broken_rules, usage

_ANY_IN_A_WEEK = 5e-4  # m of the crop's use, at the worst position
_NOTICEABLE_IN_A_WEEK = 2.5e-3  # m of it, which is about half a summer's day
_NOTICEABLE_IN_A_SEASON = 7.5e-3  # m of it, over the field


@dataclass(frozen=True)
class Totals:
    """A season's sums, in s, m³, J and m. Depths are means over the field."""

    moves: int
    labour: float
    pump_time: float
    pumped: float
    energy: float
    irrigation: float
    drainage: float
    correction: float  # the water that soil readings added to the balance; negative if they took some away
    unmet: float
    stress_days: int  # on which any position is past the stress line
    yield_loss: float | None  # a share, estimated; None for a crop with no Ky


@dataclass(frozen=True)
class WeekBalance:
    """A week's water, as depths (m). `unmet` is the field's mean, and `worst_unmet` the worst position's."""

    first_day: int  # a Monday, so the first may be negative
    crop_et: float
    rain: float
    irrigation: float
    unmet: float
    worst_unmet: float
    daily_use: float

    @property
    def lacks_any(self) -> bool:
        """Return whether the crop at some position goes without at all."""
        return self.worst_unmet > _ANY_IN_A_WEEK

    @property
    def short(self) -> bool:
        """Return whether the crop at some position noticeably goes without."""
        return self.worst_unmet > _NOTICEABLE_IN_A_WEEK


@dataclass(frozen=True)
class Overfilling:
    """The sets that give more than the whole root zone holds: how many, their last day, and the worst (m)."""

    sets: int
    last_day: int
    depth: float
    available: float


@dataclass(frozen=True)
class Pace:
    """The days from one round to the next, and the depth (m) that a round gives each driest quarter."""

    days: float
    depth: float


@dataclass(frozen=True, eq=False)
class SeasonPlan:
    """A season's timetables, what they do to the soil, and the limits that they break."""

    today: int  # the first day that is planned
    cycles: tuple[Cycle, ...]
    cuttings: tuple[Cutting, ...]
    grounds: tuple[tuple[int, ...], ...]  # the watered positions, with those that always run together joined
    depletion: Floats  # [day, ground], of its driest position at the end of each day
    irrigation: Floats  # the field's mean, each day
    weeks: tuple[WeekBalance, ...]
    totals: Totals
    left_out: float  # the share of the field that the soil's figures leave out
    unmet_from_today: float  # m of the crop's use ...
    tolerated: float  # ... and the most of it with which the crop is said to be served
    overfilling: Overfilling | None
    breaches: tuple[Breach, ...]
    flat_out: Pace | None = None  # the most that its sets could do, with no closures or hay
    fixed: Totals | None = None  # of the plan's own cycle, repeated all season
    unpaused: Totals | None = None  # if the water went on through the cuttings
    unrationed: Totals | None = None  # if there were no allocation, where that binds
    habit: HabitRecord | None = None  # by which it was planned
    checkbook: Checkbook | None = None  # for a page's logbook

    @property
    def goes_short(self) -> bool:
        """Return whether the crop lacks enough for a grower to notice."""
        return self.totals.unmet > _NOTICEABLE_IN_A_SEASON and any(week.short for week in self.weeks)


def verify_season(
    field: SeasonField, cycles: Sequence[Cycle], cuttings: Sequence[Cutting], share: Share | None = None
) -> SeasonPlan:
    """Return what these cycles and take-offs do after the field's log, among any other fields' jobs."""
    scheduler = field.scheduler
    soil = _soil_under(field, cycles)
    totals = _totals(field, cycles, cuttings, soil)
    changes = scheduler.work.clock_changes
    after_the_season = Span(field.end, 2 * field.end)
    rules = timing_rules(
        scheduler.work, field.water.closing([after_the_season]), changes=changes, share=share
    )
    breaches = broken_rules(cycles, rules, _take_offs(cuttings))
    limits = scheduler.limits
    elapsed = in_elapsed_minutes(cycles, changes)
    peak = float(peak_rates(scheduler.position_rates, scheduler.layout, elapsed, limits.rate_rule).max())
    if too_fast(peak, limits):
        breaches.append(Breach("rate", peak))
    if field.season.allocation and totals.pumped > field.season.allocation * (1 + 1e-9):
        breaches.append(Breach("water", totals.pumped))
    if not field.is_served(soil):
        breaches.append(Breach("crop", soil.unmet_from_today))
    grounds = _grounds(field)
    return SeasonPlan(
        today=field.season.today,
        cycles=tuple(cycles),
        cuttings=tuple(cuttings),
        grounds=grounds,
        depletion=np.column_stack([soil.depletion[1:, list(ground)].max(axis=1) for ground in grounds]),
        irrigation=soil.minutes @ field.zones.landed,
        weeks=weekly_balance(soil),
        totals=totals,
        left_out=field.zones.left_out,
        unmet_from_today=soil.unmet_from_today,
        tolerated=field.tolerated,
        overfilling=_overfilling(field, cycles),
        breaches=tuple(breaches),
    )


def season_totals(field: SeasonField, cycles: Sequence[Cycle]) -> Totals:
    """Return the sums of these cycles, for a season that is only set beside the printed one."""
    cuttings = with_needed_take_offs(field.cuttings, cycles, field.logged, field.season.today)
    return _totals(field, cycles, cuttings, _soil_under(field, cycles))


def _take_offs(cuttings: Sequence[Cutting]) -> list[Move]:
    return [move for cutting in cuttings for move in cutting.take_off]


def _soil_under(field: SeasonField, cycles: Sequence[Cycle]) -> SoilWater:
    soil = field.soil([*field.logged, *(run for cycle in cycles for run in cycle.runs)])
    soil.advance(field.season.days)
    return soil


def _totals(
    field: SeasonField, cycles: Sequence[Cycle], cuttings: Sequence[Cutting], soil: SoilWater
) -> Totals:
    scheduler = field.scheduler
    step = scheduler.routine.step
    moves = [move for cycle in cycles for move in cycle.moves if move.start < field.end]
    runs = [run for cycle in cycles for run in cycle.runs if run.start < field.end]
    planned = usage(field.hydraulics, scheduler.work, [*moves, *_take_offs(cuttings)], runs, step)
    past_moves = logged_moves(field.logged, scheduler)
    past = usage(field.hydraulics, scheduler.work, past_moves, field.logged, step)
    zones = field.zones
    minutes = soil.minutes.sum(axis=0)
    irrigation = float(minutes @ zones.landed)
    beyond_low_quarter = max(irrigation - float(zones.areas @ zones.low @ minutes), 0.0)
    return Totals(
        moves=planned.moves + past.moves,
        labour=planned.labour + labour_minutes(past_moves, 0, scheduler.work) * MINUTE,
        pump_time=planned.pump_time + logged_pump_minutes(field.logged) * MINUTE,
        pumped=planned.pumped + past.pumped,
        energy=planned.energy + past.energy,
        irrigation=irrigation,
        drainage=float(soil.drainage.sum(axis=0) @ zones.areas) + beyond_low_quarter,
        correction=soil.correction,
        unmet=soil.mean_unmet,
        stress_days=soil.stress_days,
        yield_loss=field.season.yield_loss(soil.mean_unmet),
    )


def _grounds(field: SeasonField) -> tuple[tuple[int, ...], ...]:
    """Return the positions of each set that is watered, or each alone if the log tells laterals apart."""
    layout = field.scheduler.layout
    sets = [layout.positions_of(index) for index in range(len(layout))]
    sets = [positions for positions in sets if field.zones.watered[positions[0]]]
    logged = field.soil(field.logged).minutes
    read_apart = any(reading.label != "ALL" for reading in field.season.soil_readings)
    if read_apart or any(np.ptp(logged[:, positions], axis=1).any() for positions in sets):
        return tuple((position,) for positions in sets for position in positions)
    return tuple(map(tuple, sets))


def _overfilling(field: SeasonField, cycles: Sequence[Cycle]) -> Overfilling | None:
    layout = field.scheduler.layout
    per_minute = field.zones.low.sum(axis=1)  # with the neighbours' overlap, if they run as long
    found = []
    for stay in (stay for cycle in cycles for stay in cycle.stays):
        day = stay.start // MINUTES_PER_DAY
        depth = float((position_minutes(stay.runs, layout) * per_minute).max())
        available = float(field.season.total_available[day])
        if depth > available:
            found.append((depth - available, day, depth, available))
    if not found:
        return None
    _, _, depth, available = max(found)
    return Overfilling(len(found), max(day for _, day, _, _ in found), depth, available)


def weekly_balance(soil: SoilWater) -> tuple[WeekBalance, ...]:
    """Return the water of each week of a season whose balance has been worked through."""
    season = soil.season
    unmet = soil.unmet
    weeks = []
    for monday in range(-season.start.weekday(), season.days, 7):
        days = slice(max(monday, 0), monday + 7)
        weeks.append(
            WeekBalance(
                first_day=monday,
                crop_et=float(season.crop_et[days].sum()),
                rain=float(season.rain[days].sum()),
                irrigation=float(soil.minutes[days].sum(axis=0) @ soil.zones.landed),
                unmet=float(unmet[days].sum(axis=0) @ soil.zones.areas),
                worst_unmet=float(unmet[days].sum(axis=0).max()),
                daily_use=float(season.crop_et[days].mean()),
            )
        )
    return tuple(weeks)
