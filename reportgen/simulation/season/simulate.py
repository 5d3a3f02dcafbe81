"""A plan's season: the way of watering that serves it best, verified, with others to set beside it."""

from dataclasses import replace

from reportgen.common.constants import MINUTES_PER_DAY
from reportgen.model.season import Season
from reportgen.model.timetable import Cycle
from reportgen.simulation.scheduling.calendar import on_the_calendar
from reportgen.simulation.season.checkbook import MARGIN_ALONE, HabitRecord, checkbook
from reportgen.simulation.season.choice import best_watering, within_the_allocation
from reportgen.simulation.season.field import SeasonField
from reportgen.simulation.season.hay import with_needed_take_offs
from reportgen.simulation.season.set_lengths import SetLengths
from reportgen.simulation.simulate import Simulation
from reportgen.simulation.verification.season import Pace, SeasonPlan, season_totals, verify_season


def simulate_season(season: Season, simulation: Simulation) -> SeasonPlan | None:
    """Return the season's timetables with the soil's water under them; None if the plan gives no water."""
    if simulation.plan.metrics.mean_depth <= 0:
        return None
    field = SeasonField.of(season, simulation).with_cuttings()
    ample = best_watering(field)
    chosen = within_the_allocation(ample)
    cuttings = with_needed_take_offs(field.cuttings, chosen.cycles, field.logged, season.today)
    plan = verify_season(field, chosen.cycles, cuttings)
    plan = replace(plan, flat_out=_pace(chosen.habit.lengths), habit=HabitRecord.of(chosen.habit))
    if chosen is not ample:
        plan = replace(plan, unrationed=season_totals(field, ample.cycles))
    return plan


def with_comparisons(plan: SeasonPlan, season: Season, simulation: Simulation) -> SeasonPlan:
    """Return the season with its checkbook, the plain cycle's totals, and its own with no pauses for hay."""
    uncut = SeasonField.of(season, simulation)
    field = uncut.with_cuttings()
    unlogged = replace(field, logged=(), season=replace(season, soil_readings=()))
    plan = replace(plan, fixed=season_totals(unlogged, _fixed_cycles(field)))
    if plan.habit:
        plan = replace(plan, checkbook=checkbook(field, plan.habit, MARGIN_ALONE))
    if field.cuttings:
        plan = replace(plan, unpaused=season_totals(uncut, best_watering(uncut).cycles))
    return plan


def _pace(lengths: SetLengths) -> Pace:
    """Return how fast sets of these lengths can go round."""
    scheduler = lengths.field.scheduler
    table = scheduler.flat_out(lengths.usual, hurry=lengths.hurry)
    zones = lengths.field.zones
    return Pace(table.interval / MINUTES_PER_DAY, float(lengths.usual_depths @ zones.areas))


def _fixed_cycles(field: SeasonField) -> tuple[Cycle, ...]:
    """Return the plan's own cycle, repeated from the season's start whatever the weather."""
    scheduler = replace(field.scheduler, water=field.water)
    table = scheduler.for_new_dates(field.cycle)
    return on_the_calendar(scheduler, table, field.end).cycles
