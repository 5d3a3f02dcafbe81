"""The inputs that a scenario's figures rest on, in words."""

import math

from reportgen.common.messages import say
from reportgen.model.hours import Hours
from reportgen.model.limits import Limits
from reportgen.model.pipes import Lateral
from reportgen.model.system import System
from reportgen.model.terrain import Survey
from reportgen.model.weather import Wind
from reportgen.model.work import Roll, Tow, WalkAndCarry, Work
from reportgen.publish.blocks import Block, Points, Table
from reportgen.publish.locale import Locale
from reportgen.publish.pages.measures import RULE_NAMES
from reportgen.publish.pages.parts import pipe_name
from reportgen.publish.report import Report

PATTERN_NAMES = {
    "cone": say("cone formula (an estimate)"),
    "exponential": say("exponential formula (an estimate)"),
    "elliptical": say("elliptical formula (an estimate)"),
    "flat": say("flat formula (an estimate)"),
    "measured": say("measured"),
    "ballistic": say("droplet ballistics (an estimate)"),
    "break-up": say("drops that break up in flight (an estimate)"),
    "two-nozzle": say("two-nozzle drop spectrum (an estimate)"),
}


def _working_hours(report: Report, locale: Locale) -> str:
    days: dict[str, list[str]] = {}
    for day, spans in enumerate(report.system.work.by_weekday):
        text = ", ".join(f"{locale.time(start)}–{locale.time(end)}" for start, end in spans) or locale("off")
        days.setdefault(text, []).append(locale.weekday(day))
    return "; ".join(
        text if len(days) == 1 else f"{', '.join(names)}: {text}" for text, names in days.items()
    )


def _water_hours(water: Hours, locale: Locale) -> str:
    _ = locale
    regular = _("all")
    if not water.unbroken:
        time = locale.duration(round(water.share * water.period))
        regular = _("{time} in every {period}", time=time, period=locale.duration(water.period))
    if not water.closed:
        return regular
    closed = locale.duration(sum(end - start for start, end in water.closed))
    return _("{hours}, but closed for {time}", hours=regular, time=closed)


def _wind(wind: Wind, locale: Locale) -> str:
    _ = locale
    speed = locale.compact(wind.speed, "speed")
    text = _("{speed} from {bearing}°", speed=speed, bearing=round(math.degrees(wind.bearing)))
    if not wind.speed:
        text = _("calm")
    return text if wind.share == 1 else f"{text} ({locale.compact(wind.share, 'share')})"


def _water_needed(limits: Limits, locale: Locale) -> str:
    _ = locale
    depth = locale.compact(limits.min_depth, "depth")
    cycle = locale.duration(limits.every)
    if limits.efficiency:
        share = locale.compact(limits.efficiency, "share")
        return _(
            "{depth} net every {cycle}, at an efficiency of {share}", depth=depth, cycle=cycle, share=share
        )
    if limits.for_low_quarter:
        return _("{depth} every {cycle} on the driest quarter", depth=depth, cycle=cycle)
    return _(
        "{depth} every {cycle} on {share}",
        depth=depth,
        cycle=cycle,
        share=locale.compact(limits.cover, "share"),
    )


def _move_time(work: Work, locale: Locale) -> str:
    _ = locale
    if isinstance(work.move_time, int):
        return locale.duration(work.move_time)
    if isinstance(work.move_time, WalkAndCarry):
        return _("by walking and carrying")
    if isinstance(work.move_time, Roll):
        return _("estimated for draining and rolling")
    if isinstance(work.move_time, Tow):
        return _("estimated for towing")
    return _("estimated from the lateral's length")


def _lateral(lateral: Lateral, locale: Locale) -> str:
    _ = locale
    bore = ", ".join(pipe_name(section.pipe, locale) for section in lateral.sections)
    pipe = f"{locale.compact(lateral.length, 'length')} × {bore}"
    if lateral.is_rolled:
        roll = locale.distance(lateral.wheel_roll)
        return _("wheel line of {pipe}, which rolls {roll} in a turn", pipe=pipe, roll=roll)
    if lateral.is_towed:
        return _("pod line of {pipe}", pipe=pipe)
    return pipe


def _feed(system: System, locale: Locale) -> str:
    _ = locale
    if main := system.mainline:
        sizes = dict.fromkeys(
            pipe_name(section.pipe, locale) for run in main.runs for section in run.sections
        )
        length = locale.amount(sum(run.length for run in main.runs), "length", trim=True)
        return _("mainline of {length} × {size}", length=length, size=", ".join(sizes))
    if hose := system.hose:
        return _(
            "hose of {length} × {size}",
            length=locale.compact(hose.length, "length"),
            size=pipe_name(hose.pipe, locale),
        )
    return _("none planned")


def assumptions(report: Report, locale: Locale) -> dict[str, str]:
    """Return what the figures rest on, by heading. A comparison shows those that differ."""
    _ = locale
    system = report.system
    sprinkler = system.sprinkler
    limits = system.limits
    work = system.work
    supply = system.supply
    field = system.field
    west, south, east, north = field.bounds
    flow = (
        _("up to {flow}", flow=locale.compact(supply.capacity, "flow")) if supply.capacity else _("any flow")
    )
    throw = _("follows the pressure")
    if sprinkler.throw and sprinkler.throw.exponent_below == 0:
        throw = locale.compact(sprinkler.throw.values[0], "length")
    elif sprinkler.throw:
        throw = _(
            "{radius} at {pressure}",
            radius=locale.compact(sprinkler.throw.at(supply.pressure), "length"),
            pressure=locale.compact(supply.pressure, "pressure"),
        )
    nozzle = sprinkler.model or locale.compact(sprinkler.nozzle, "nozzle")
    if sprinkler.spreader:
        nozzle += f" × {locale.compact(sprinkler.spreader.nozzle, 'nozzle')}"
    pattern = locale.tell(PATTERN_NAMES[sprinkler.pattern])
    if sprinkler.spill is not None:
        pattern += ", " + _("part-circle at the edges")
    size = (
        f"{locale.without_unit(east - west, 'length', trim=True)} × {locale.compact(north - south, 'length')}"
    )
    pressure = _("pump curve") if supply.pump_curve else locale.compact(supply.pressure, "pressure")
    rate_limit = f"{locale.compact(limits.max_rate, 'rate')} {locale.tell(RULE_NAMES[limits.rate_rule])}"
    slope = locale.compact(field.slope, "share") if field.slope else _("level")
    if isinstance(field.terrain, Survey):
        slope = _("surveyed; {slope} in its steeper parts", slope=slope)
    return {
        _("Field"): f"{locale.compact(field.area, 'area')}, {size}",
        _("Slope"): slope,
        _("Supply"): f"{pressure}, {flow}",
        _("Feed"): _feed(system, locale),
        _("Lateral"): _lateral(system.lateral, locale),
        _("Sprinkler"): _(
            "{nozzle}: {flow} at {pressure}",
            nozzle=nozzle,
            flow=locale.compact(sprinkler.discharge.at(supply.pressure), "flow"),
            pressure=locale.compact(supply.pressure, "pressure"),
        ),
        _("Throw"): throw,
        _("Pattern"): pattern,
        _("Wind"): "; ".join(_wind(wind, locale) for wind in system.winds),
        _("Evaporation and drift"): locale.compact(report.plan.loss, "share"),
        _("Water needed"): _water_needed(limits, locale),
        _("Rate limit"): rate_limit,
        _("Working hours"): _working_hours(report, locale),
        _("Hours with water"): _water_hours(supply.hours, locale),
        _("Time for a move"): _move_time(work, locale),
        _("Pump timer"): _("Yes") if work.pump_timer else _("No"),
    }


def assumption_blocks(report: Report, locale: Locale) -> list[Block]:
    """Return the table of what the figures rest on, and any notes on that."""
    _ = locale
    rows = list(assumptions(report, locale).items())
    blocks: list[Block] = [Table(_("What the figures rest on"), (_("Input"), _("Value")), rows, words=(1,))]
    if report.notes:
        blocks.append(Points([locale.tell(note) for note in report.notes]))
    return blocks
