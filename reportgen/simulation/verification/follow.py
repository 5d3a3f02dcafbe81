"""What every timetable goes through, be it a cycle's, a season's or a farm's: its rules, and its totals."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from reportgen.common.constants import MINUTE
from reportgen.model.plan import Breach
from reportgen.model.timetable import Cycle, Move, Run, position_minutes
from reportgen.model.work import Work
from reportgen.simulation.hydraulics.sets import Hydraulics
from reportgen.simulation.scheduling.labour import count_visits, labour_minutes, pump_minutes
from reportgen.simulation.scheduling.rules import Rule, Rules


@dataclass(frozen=True)
class Usage:
    """What some moves and runs take, in s, m³ and J."""

    moves: int
    visits: int  # trips made only to start or stop the water
    labour: float
    pump_time: float
    sprayed: float
    pumped: float
    energy: float


def usage(
    hydraulics: Hydraulics,
    work: Work,
    moves: Sequence[Move],
    runs: Sequence[Run],
    step: int,
    next_moves: Sequence[Move] = (),
) -> Usage:
    """Return the work, water and energy of these jobs, which wait for multiples of `step` minutes."""
    visits = count_visits(moves, runs, work, step, next_moves)
    seconds = hydraulics.set_seconds(position_minutes(runs, hydraulics.layout) * MINUTE)
    return Usage(
        moves=len(moves),
        visits=visits,
        labour=labour_minutes(moves, visits, work) * MINUTE,
        pump_time=pump_minutes(runs) * MINUTE,
        sprayed=float(seconds @ hydraulics.nozzle_flows),
        pumped=hydraulics.pumped(seconds),
        energy=hydraulics.energy(seconds),
    )


def broken_rules(cycles: Sequence[Cycle], rules: Rules, other_moves: Sequence[Move] = ()) -> list[Breach]:
    """Return, for each limit whose rules are broken, the minute of the first job that breaks one."""
    _check_each_lateral(cycles)
    first: dict[str, int] = {}
    for rule in rules.rules:
        for minute in _forbidden(rule, cycles, other_moves):
            first[rule.limit] = min(minute, first.get(rule.limit, minute))
    return [Breach(limit, first[limit]) for limit in sorted(first)]


def _check_each_lateral(cycles: Sequence[Cycle]) -> None:
    """Check that each lateral is off while it is moved, and runs only where it lies.

    No input can excuse a timetable that fails in this, so it is an error of the program and not a breach.
    """
    lying_at: dict[int, int] = {}
    free_from: dict[int, int] = {}
    for stay in (stay for cycle in cycles for stay in cycle.stays):
        for move in stay.moves:
            assert move.start >= free_from.get(move.lateral, move.start), f"{move} finds its lateral busy"
            lying_at[move.lateral] = move.set
            free_from[move.lateral] = move.end
        for run in stay.runs:
            for lateral in run.laterals:
                assert lying_at.get(lateral) == run.set, f"{run} has no lateral there"
                assert run.start >= free_from[lateral], f"{run} finds its lateral busy"
                free_from[lateral] = run.end


def _forbidden(rule: Rule, cycles: Sequence[Cycle], other_moves: Sequence[Move]) -> Iterator[int]:
    """Yield the minute at which each job breaks this rule."""
    moves = [move for cycle in cycles for move in cycle.moves]
    for move in (*moves, *other_moves):
        if rule.move_start(move.start, move.end) != move.start:
            yield move.start
    for cycle in cycles:
        for stay in cycle.stays:
            if rule.stay_start(stay.start, stay.end) != stay.start:
                yield stay.start
        for run in cycle.runs:
            if rule.run_start(run.start, run.end, run.set) != run.start:
                yield rule.fault_in_run(run.start, run.end)
