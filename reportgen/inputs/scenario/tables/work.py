"""The [work] table: when people are there, and how long their jobs take."""

from datetime import date
from typing import Annotated

from pydantic import Field

from reportgen.common.constants import MINUTE, MINUTES_PER_DAY
from reportgen.inputs.scenario.document import Document
from reportgen.inputs.scenario.table import TomlTable
from reportgen.inputs.scenario.times import ClockStyle, ClockTime, Date, TimeZone, Weekday, WeeklyHours
from reportgen.inputs.scenario.values import (
    AS_LIST,
    YES_OR_NO,
    Parsed,
    choice,
    minutes,
    number,
    quantity,
    word_or,
)
from reportgen.model.hours import Span, Week
from reportgen.model.work import MOST_WEEKS, MOVE_ESTIMATES, MoveEstimate, WalkAndCarry, Work


class WorkTable(TomlTable):
    """When people can be at the field, and how long their jobs take."""

    start: Date | None = None
    """The timetable's first day."""
    timezone: TimeZone | None = None
    """Such as "America/Boise", for the calendar file and daylight saving."""
    clock: ClockStyle | None = None
    """12-hour with US units, unless the site says otherwise."""
    round_to: Annotated[int | str, word_or("auto", minutes("1 min", "12 h"))] = "auto"
    """Jobs start on multiples of it. "auto" is a quarter hour wherever that costs little."""
    equal_sets: Annotated[bool | str, word_or("auto", YES_OR_NO)] = "auto"
    """Whether every set runs equally long. "auto" is wherever that costs little."""
    weeks: Annotated[int, number(1, MOST_WEEKS, whole=True)] | None = None
    """How many to print."""
    hours: WeeklyHours = ((Span(7 * 60, 19 * 60),),) * 7
    """When someone can be at the field: a span, a list of spans, or a table by weekday."""
    days_off: Annotated[list[Weekday], AS_LIST] = []
    """Weekdays on which nobody comes."""
    move_time: Annotated[
        int | str, word_or(("auto", "walk-and-carry"), minutes("1 min", "24 h", usual=("2 min", "10 h")))
    ] = 30
    """A time, or "auto" for an estimate that suits the kind of lateral."""
    coupling_time: Annotated[float, quantity("time", "0 s", "1 h")] = 300.0
    """For walk-and-carry: to couple or uncouple one piece."""
    walking_speed: Annotated[float, quantity("speed", "0.1 m/s", "10 m/s")] = 1.0
    pieces: Annotated[int, number(1, 500, whole=True)] | None = None
    carry_back_time: Annotated[int, minutes("1 min", "24 h")] | None = None
    """For the move from the last position back to the first."""
    visit_time: Annotated[float, quantity("time", "0 min", "4 h")] = 300.0
    """A trip only to start or stop the water."""
    pump_timer: bool = False
    """Whether the water starts and stops with nobody there."""
    move_at: Annotated[list[ClockTime], AS_LIST, Field(max_length=48)] = []
    """Moves start at these times and the water runs between them."""
    run_time: Annotated[int, minutes("1 min", "120 days", usual=("15 min", "3 days"))] | None = None
    """Of every set whose position gives none."""
    stagger: bool = False
    """Whether laterals are moved in turn, while the others keep running."""
    crews: Annotated[int, number(1, 12, whole=True)] = 1
    """How many laterals can be moved at the same time."""
    style: Annotated[str, choice("grouped", "rotating")] = "grouped"
    rounds: Annotated[int, number(1, 24, whole=True)] | None = None
    """For the rotating style: visits to each position in a cycle."""
    restart_at: Annotated[str, Parsed(str, {"type": ["string", "integer"]})] | None = None
    """The valve or position at which the timetable begins, on the start date."""

    @property
    def by_weekday(self) -> Week:
        """Return the working hours from Monday to Sunday, with none on days off."""
        return tuple(() if day in self.days_off else spans for day, spans in enumerate(self.hours))

    @property
    def shortest_cycle(self) -> int:
        """Return the days of the shortest sensible cycle. One under a week could fall mostly on days off."""
        return 1 if all(self.by_weekday) else 7


def resolve_work(
    document: Document, table: WorkTable, kind: str, planted: date | None, timezone: str | None
) -> Work:
    """Return the way of working this kind of lateral. With no start, it begins when the crop is planted."""
    if not any(table.by_weekday):
        key = "days_off" if table.days_off else "hours"
        raise document.error("there are no working hours on any day", "work", key)
    if table.rounds and table.style != "rotating":
        raise document.error('goes with style = "rotating"', "work", "rounds")
    if isinstance(table.round_to, int) and MINUTES_PER_DAY % table.round_to:
        raise document.error('must go evenly into a day, as "15 min" or "2 h" does', "work", "round_to")
    return Work(
        by_weekday=table.by_weekday,
        move_time=_move_time(document, table, kind),
        move_time_assumed=kind == "hand-line" and "move_time" not in table.model_fields_set,
        visit_time=table.visit_time / MINUTE,
        pump_timer=table.pump_timer,
        move_at=tuple(sorted({time % MINUTES_PER_DAY for time in table.move_at})),
        carry_back_time=table.carry_back_time,
        crews=table.crews,
        style=table.style,
        rounds=table.rounds,
        start=table.start or planted,
        weeks=table.weeks,
        round_to=table.round_to if isinstance(table.round_to, int) else None,
        equal_sets=table.equal_sets if isinstance(table.equal_sets, bool) else None,
        timezone=table.timezone or timezone,
        run_time=table.run_time,
        stagger=table.stagger,
    )


def _move_time(document: Document, table: WorkTable, kind: str) -> int | WalkAndCarry | MoveEstimate:
    """Return the minutes of a move, or the way to estimate them. Only a hand line has a fixed default."""
    is_carried = kind == "hand-line"
    if not is_carried and "move_time" not in table.model_fields_set:
        return MOVE_ESTIMATES[kind]
    if isinstance(table.move_time, int):
        return table.move_time
    if table.move_time == "auto":
        return MOVE_ESTIMATES[kind]
    if not is_carried:
        raise document.error(
            '"walk-and-carry" is for a hand line; give a time or "auto"', "work", "move_time"
        )
    return WalkAndCarry(table.coupling_time, table.walking_speed, table.pieces)
