"""A farm's printed timetable, followed field by field among the jobs of the others."""

from dataclasses import dataclass, replace

from reportgen.model.plan import Breach
from reportgen.model.timetable import Cycle, Timetable, period_past
from reportgen.simulation.farm.arrangement import Arrangement
from reportgen.simulation.farm.members import Member
from reportgen.simulation.scheduling.bookings import Share
from reportgen.simulation.scheduling.rules import timing_rules
from reportgen.simulation.season.checkbook import MARGIN_ON_A_FARM, HabitRecord, checkbook
from reportgen.simulation.season.hay import Cutting, with_needed_take_offs
from reportgen.simulation.season.rota import SeasonRota
from reportgen.simulation.verification.cycle import verify_cycles
from reportgen.simulation.verification.follow import Usage, usage
from reportgen.simulation.verification.season import SeasonPlan, verify_season


@dataclass(frozen=True, eq=False)
class FieldTimetable:
    """One field's part of a farm's timetable, in its own minutes, which begin at the farm's minute `zero`."""

    zero: int
    cycles: tuple[Cycle, ...]
    move_at: tuple[int, ...]  # the times of day at which it is moved on this farm
    used: Usage
    breaches: tuple[Breach, ...]
    season: SeasonPlan | None = None
    cycles_due: int = 0  # in the farm's weeks, if it has no season


def verify_farm(arrangement: Arrangement) -> tuple[FieldTimetable, ...]:
    """Return each field's jobs under this arrangement, with their totals and the limits that they break."""
    rotas, shares = arrangement.placed
    timetables = []
    for number, member in enumerate(arrangement.members):
        rota = rotas[number]
        if isinstance(rota, SeasonRota):
            timetables.append(_of_a_season(member, rota, shares[number]))
        else:
            fits = number not in arrangement.behind and member.simulation.schedule.timetable.fits
            timetables.append(_of_cycles(member, tuple(rota.cycles), shares[number], fits))
    return tuple(timetables)


def _of_a_season(member: Member, rota: SeasonRota, share: Share) -> FieldTimetable:
    field = rota.field
    cuttings = with_needed_take_offs(field.cuttings, rota.cycles, field.logged, field.season.today)
    cuttings = tuple(_unless_hauled_away(cutting, share) for cutting in cuttings)
    season = verify_season(field, rota.cycles, cuttings, share)
    season = replace(season, checkbook=checkbook(field, HabitRecord.of(rota.habit), MARGIN_ON_A_FARM))
    return FieldTimetable(
        zero=member.zero,
        cycles=season.cycles,
        move_at=field.scheduler.work.move_at,
        used=_usage(member, season.cycles, cuttings),
        breaches=season.breaches,
        season=season,
    )


def _unless_hauled_away(cutting: Cutting, share: Share) -> Cutting:
    """Return the cutting, with no take-off if the farm's one pipe has gone to another field by then."""
    if cutting.take_off and share.pipe and share.pipe.was_elsewhere(cutting.take_off[-1].end):
        return cutting._replace(take_off=())
    return cutting


def _of_cycles(member: Member, placed: tuple[Cycle, ...], share: Share, fits: bool) -> FieldTimetable:
    simulation = member.simulation
    system = simulation.system
    end = member.farm.end - member.zero
    period = period_past(max(placed[-1].end, end))
    table = Timetable(placed, period, fits, simulation.scheduler.routine.step, flat_out=not fits)
    rules = timing_rules(system.work, system.supply.hours, share=share)
    verdict = verify_cycles(system, simulation.distribution, table, rules, simulation.offset)
    printed = tuple(cycle for cycle in placed if cycle.start < end)
    return FieldTimetable(
        zero=member.zero,
        cycles=printed,
        move_at=system.work.move_at,
        used=_usage(member, printed, ()),
        breaches=verdict.breaches,
        cycles_due=len(member.due_times(placed[0].start)),
    )


def _usage(member: Member, cycles: tuple[Cycle, ...], cuttings: tuple[Cutting, ...]) -> Usage:
    moves = [move for cycle in cycles for move in cycle.moves]
    moves += [move for cutting in cuttings for move in cutting.take_off]
    runs = [run for cycle in cycles for run in cycle.runs]
    simulation = member.simulation
    hydraulics = simulation.distribution.hydraulics
    return usage(hydraulics, simulation.system.work, moves, runs, simulation.scheduler.routine.step)
