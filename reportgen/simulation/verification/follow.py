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
    first: dict[str, int] = {}
    for rule in rules.rules:
        for minute in _forbidden(rule, cycles, other_moves):
            first[rule.limit] = min(minute, first.get(rule.limit, minute))
    return [Breach(limit, first[limit]) for limit in sorted(first)]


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
