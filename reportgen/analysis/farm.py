"""A farm's one timetable, who goes short under it, and what would mend that."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any

from reportgen.analysis.findings import Problem
from reportgen.common.constants import DAY, MINUTE, MINUTES_PER_DAY
from reportgen.common.messages import Amount, Message, say
from reportgen.model.farm import Farm, FarmField
from reportgen.model.hours import Span
from reportgen.simulation.distribution.distribute import Distribution, distribute
from reportgen.simulation.farm.simulate import simulate_farm
from reportgen.simulation.hydraulics.sets import solve_layout
from reportgen.simulation.season.choice import NOT_WORTH_PUMPING_FOR
from reportgen.simulation.verification.farm import FieldTimetable

_ALL_HOURS = ((Span(0, MINUTES_PER_DAY),),) * 7


@dataclass(frozen=True)
class FarmResult:
    """Each field's part of the timetable, if there is one, and what is wrong."""

    timetables: tuple[FieldTimetable, ...] = ()
    problems: tuple[Problem, ...] = ()
    warnings: tuple[Message, ...] = ()


def solve_farm(farm: Farm) -> FarmResult:
    """Return the farm's timetable. Every remedy for a field's going short has been tried."""
    distributions = [distribute(solve_layout(field.system, field.plan.layout)) for field in farm.fields]
    timetables, faults = _attempt(farm, distributions)
    pairs = zip(farm.fields, timetables, strict=False)
    warnings = tuple(_goes_short(field, table) for field, table in pairs if _is_worth_a_warning(field, table))
    if not faults:
        return FarmResult(timetables, (), warnings)
    remedies = []
    for text, changed in _changes(farm):
        _, faults_left = _attempt(changed, distributions)
        if not faults_left:
            remedies.append(text)
    if not remedies:
        remedies = [
            say("None of the usual changes mends it alone. Lengthen a field's cycle, or leave one out.")
        ]
    first, *others = [*_by_arithmetic(farm), *faults]
    return FarmResult(timetables, (Problem("time", first, (*others, *remedies)),), warnings)


def _attempt(
    farm: Farm, distributions: Sequence[Distribution]
) -> tuple[tuple[FieldTimetable, ...], list[Message]]:
    """Return the farm's timetables, and what sharing costs each field that suffers by it."""
    greatest = max(field.plan.greatest_flow for field in farm.fields)
    if farm.max_flow and greatest > farm.max_flow * (1 + 1e-9):
        text = say(
            "One field alone draws {flow}, and the supply gives {most}.",
            flow=Amount(greatest, "flow"),
            most=Amount(farm.max_flow, "flow"),
        )
        return (), [text]
    timetables = simulate_farm(farm, distributions)
    faults = [
        text for field, table in zip(farm.fields, timetables, strict=True) for text in _faults(field, table)
    ]
    return timetables, faults


def _is_worth_a_warning(field: FarmField, table: FieldTimetable) -> bool:
    """Return whether sharing costs a crop enough to notice, though it is still served."""
    if not table.season or any(breach.limit == "crop" for breach in table.breaches):
        return False
    return table.season.goes_short and table.season.totals.unmet > field.unmet_alone + NOT_WORTH_PUMPING_FOR


def _goes_short(field: FarmField, table: FieldTimetable) -> Message:
    assert field.season and table.season
    return say(
        "{name} goes short: its crop lacks {unmet} of the {use} that it needs, against {alone} if it shared "
        "nothing.",
        name=field.title,
        unmet=Amount(table.season.totals.unmet, "depth"),
        use=Amount(float(field.season.crop_et.sum()), "depth"),
        alone=Amount(field.unmet_alone, "depth"),
    )


def _faults(field: FarmField, table: FieldTimetable) -> Iterator[Message]:
    """Yield that a field's crop is not served, and any limit that it misses here and would meet alone."""
    broken = {breach.limit for breach in table.breaches} - field.plan.broken_limits
    if "crop" in broken:
        broken.remove("crop")
        yield _goes_short(field, table)
    if table.season:
        broken.discard("water")  # a log that is over the allocation is the field's own fault
    elif "time" in broken:
        broken.remove("time")
        yield _falls_behind(field, table)
    if "depth" in broken:
        yield say(
            "{name} goes short: waiting for the crew leaves its sets too little time.", name=field.title
        )
    if broken - {"depth"}:
        yield say(
            "The jobs of {name} cannot all be fitted round those of the other fields.", name=field.title
        )


def _falls_behind(field: FarmField, table: FieldTimetable) -> Message:
    if len(table.cycles) < table.cycles_due:
        return say(
            "{name} goes short: it is watered {count} times in these weeks, where {due} are due.",
            name=field.title,
            count=len(table.cycles),
            due=table.cycles_due,
        )
    return say(
        "{name} falls behind: it does not always get round within {every}.",
        name=field.title,
        every=Amount(field.system.limits.every * MINUTE, "duration"),
    )


def _by_arithmetic(farm: Farm) -> Iterator[Message]:
    """Yield the sum that shows why the fields cannot all keep their cycles, if there is one."""
    # Each of these is a share of all time.
    supply_busy = 0.0
    moving = 0.0
    there = 0.0
    for field in farm.fields:
        used = field.plan.metrics
        work = field.system.work
        every = field.system.limits.every * MINUTE
        if farm.max_flow and not farm.one_pipe:
            supply_busy += used.pumped / farm.max_flow / every
        else:  # the fields are watered one at a time
            supply_busy += used.pump_time / every
        moving += (used.labour - used.visits * work.visit_time * MINUTE) / every
        there += work.hours.share
    if supply_busy > 1 and farm.one_pipe:
        yield say("The fields need the pipe for {time} a day.", time=Amount(supply_busy * DAY, "hours"))
    elif supply_busy > 1:
        yield say(
            "The fields need the whole supply for {time} a day.", time=Amount(supply_busy * DAY, "hours")
        )
    elif farm.crews and moving > farm.crews * min(there, 1):
        yield say(
            "The moves take {time} a day, which is more than the working hours.",
            time=Amount(moving * DAY, "hours"),
        )


def _with_work(farm: Farm, **changes: Any) -> Farm:
    fields = []
    for field in farm.fields:
        system = replace(field.system, work=replace(field.system.work, **changes))
        fields.append(replace(field, system=system))
    return replace(farm, fields=tuple(fields))


def _changes(farm: Farm) -> Iterator[tuple[Message, Farm]]:
    """Yield the usual changes to a farm, each with what to say of it if it works."""
    works = [field.system.work for field in farm.fields]
    flows = sorted((field.plan.greatest_flow for field in farm.fields), reverse=True)
    for flow in dict.fromkeys(1.01 * total for total in (flows[0], sum(flows[:2]), sum(flows))):
        if flow > (farm.max_flow or 1.02 * flows[0]):
            text = say("It would fit with a supply of {flow}.", flow=Amount(flow, "flow"))
            yield text, replace(farm, max_flow=flow)
    if farm.one_pipe:
        yield say("It would fit if each field had its own pipe."), replace(farm, one_pipe=False)
    if farm.crews:
        crews = farm.crews + 1
        yield say("It would fit with {count} people moving pipe.", count=crews), replace(farm, crews=crews)
    if not all(work.pump_timer for work in works):
        yield say("It would fit with a pump timer."), _with_work(farm, pump_timer=True)
    if any(work.move_at for work in works):
        yield say("It would fit without fixed move times."), _with_work(farm, move_at=())
    if any(work.by_weekday != _ALL_HOURS for work in works):
        yield (
            say("It would fit if someone could be there at any hour."),
            _with_work(farm, by_weekday=_ALL_HOURS),
        )
