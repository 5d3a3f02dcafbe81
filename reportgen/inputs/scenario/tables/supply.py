"""The [supply] table: what the pump or hydrant gives."""

import itertools
import math
from dataclasses import replace
from datetime import date, datetime, time, timedelta
from typing import Annotated

from pydantic import Field

from reportgen.common.constants import ATMOSPHERE, MINUTES_PER_DAY, PASCALS_PER_METRE
from reportgen.common.errors import InputError
from reportgen.inputs.readers.pump_curve import read_pump_curve
from reportgen.inputs.scenario.document import Document
from reportgen.inputs.scenario.pipe_keys import SizeKeys, resolve_pipe
from reportgen.inputs.scenario.table import TomlTable
from reportgen.inputs.scenario.times import Days, HoursOrTurn, Turn
from reportgen.inputs.scenario.values import AS_LIST, Line, Place, choice, number, quantity, word_or
from reportgen.model.hours import ALWAYS, Hours, Span
from reportgen.model.pipes import Pipe, Section
from reportgen.model.supply import PumpPoint, Suction, Supply
from reportgen.simulation.hydraulics.suction import INTAKE_LOSSES, friction_at_unit_flow

_FARTHEST_CLOSURE = 731 * MINUTES_PER_DAY
_PRESSURE = quantity("pressure", "10 kPa", "3000 kPa", usual=("70 kPa", "1400 kPa"))
SupplyFlow = Annotated[float, quantity("flow", "0.1 L/min", "100000 L/min", usual=("3 L/min", "40000 L/min"))]
PumpFlow = Annotated[float, quantity("flow", "0 L/min", "100000 L/min", usual=("0 L/min", "40000 L/min"))]
PumpHead = Annotated[float, quantity("pressure", "0 kPa", "3000 kPa")]


class SuctionTable(SizeKeys):
    """The pipe through which the pump draws its water."""

    length: Annotated[float, quantity("length", "0.1 m", "500 m")]
    height: Annotated[float, quantity("length", "0 m", "50 m")] | None = None
    """Of the pump above the water; supply.lift if left out."""
    intake: Annotated[str, choice(*INTAKE_LOSSES)] = "foot-valve"
    """A foot valve has a strainer too."""
    intake_loss: Annotated[float, number(0, 100)] | None = None
    """Velocity heads lost in the intake and any elbows."""
    elevation: Annotated[float, quantity("length", "-450 m", "6000 m")] = 0.0
    """Above the sea."""
    npsh: Annotated[float, quantity("length", "0 m", "10 m")] = 4.0
    """The net positive suction head that the pump needs, from its curve."""


class SupplyTable(TomlTable):
    """Give a pressure, or a pump's curve."""

    alternatives = ({"pressure"}, {"pump_curve"}, {"pump_file"})
    file_keys = ("pump_file",)

    pressure: Annotated[float | str, word_or("auto", _PRESSURE)] | None = None
    """At the inlet of the lateral or the mainline, or at each hydrant. "auto" gives sprinkler.pressure."""
    pressure_is: Annotated[str, choice("gauge", "absolute")] = "gauge"
    max_flow: SupplyFlow | None = None
    """If the nozzles would draw more, the pressure falls."""
    pump_curve: Annotated[list[tuple[PumpFlow, PumpHead]], Field(min_length=2, max_length=100)] | None = None
    """Points [flow, pressure or head], in place of pressure."""
    pump_file: Line | None = None
    """A table of the pump's flow and head, in place of pressure."""
    lift: Annotated[float, quantity("length", "0 m", "600 m", usual=("0 m", "250 m"))] = 0.0
    """From the water's surface to the pump's outlet."""
    suction: SuctionTable | None = None
    """Such as { length = "20 ft", pipe = "6 in aluminium", height = "10 ft" }."""
    at: Place | None = None
    """Where the water is, as x and y."""
    hours: HoursOrTurn | None = None
    """When water may run: as work.hours, or a turn that comes round."""
    closed: Annotated[list[Days], AS_LIST, Field(max_length=100)] = []
    """Dates with no water at all, or days such as "2027-08-01 to 2027-08-10"."""
    max_water: Annotated[float, quantity("volume", "1 L", "100000000 m3")] | None = None
    """For the whole season."""

    @property
    def shortest_cycle(self) -> int:
        """Return the days of the shortest sensible cycle, which is the time from one turn to the next."""
        if isinstance(self.hours, Turn):
            return math.ceil(self.hours.every / MINUTES_PER_DAY)
        return 7 if self.hours and not all(self.hours) else 1


def resolve_supply(document: Document, table: SupplyTable, at_nozzles: float | None) -> Supply:
    """Return the supply, with gauge pressures at the pump's outlet. `at_nozzles` is sprinkler.pressure."""
    if not table.suction:
        return _resolve_pressures(document, table, at_nozzles)
    suction = _resolve_suction(document, table.suction, table.lift)
    if "lift" not in table.model_fields_set:
        table = table.model_copy(update={"lift": suction.height})
    if suction.height > table.lift + 1e-6:
        text = "is more than supply.lift, which is the whole height from the water to the pump's outlet"
        raise document.error(text, "supply", "suction", "height")
    return replace(_resolve_pressures(document, table, at_nozzles), suction=suction)


def _resolve_suction(document: Document, table: SuctionTable, lift: float) -> Suction:
    pipe = resolve_pipe(document, table, Pipe(0.0), "supply", "suction")
    return Suction(
        length=table.length,
        pipe=pipe,
        friction_at_unit_flow=friction_at_unit_flow(Section(table.length, pipe)),
        intake=table.intake,
        intake_loss=INTAKE_LOSSES[table.intake] if table.intake_loss is None else table.intake_loss,
        height=lift if table.height is None else table.height,
        elevation=table.elevation,
        npsh=table.npsh,
    )


def _resolve_pressures(document: Document, table: SupplyTable, at_nozzles: float | None) -> Supply:
    ways = [key for key in ("pressure", "pump_curve", "pump_file") if getattr(table, key) is not None]
    if len(ways) != 1:
        text = 'give pressure, such as "420 kPa", or a pump_curve or a pump_file, but not more than one'
        raise document.error(text, "supply")
    if isinstance(table.pressure, str):
        if at_nozzles is None and "pressure" in document.data.get("sprinkler", {}):
            raise InputError  # [sprinkler] has faults of its own
        if at_nozzles is None:
            text = '"auto" needs the pressure wanted at the nozzles: pressure = "50 psi" under [sprinkler]'
            raise document.error(text, "supply", "pressure")
        return Supply(at_nozzles, table.max_flow, (), table.lift, at_nozzles, table.at)
    (key,) = ways
    # A file may fix the pressure that its base leaves open.
    sprinkler_file, _ = document.place(("sprinkler", "pressure"))
    supply_file, _ = document.place(("supply", key))
    if at_nozzles and sprinkler_file == supply_file:
        raise document.error('goes only with pressure = "auto" under [supply]', "sprinkler", "pressure")
    air = ATMOSPHERE if table.pressure_is == "absolute" else 0.0
    lost = air + table.lift * PASCALS_PER_METRE
    curve = tuple(sorted(PumpPoint(flow, head - lost) for flow, head in _curve_points(document, table)))
    for point, following in itertools.pairwise(curve):
        if following.flow <= point.flow or following.pressure > point.pressure:
            text = "each flow may appear once, and pressure must not rise with flow"
            raise document.error(text, "supply", key)
    pressure = curve[0].pressure if curve else (table.pressure or 0) - air
    if pressure <= 0 and curve and table.lift:
        raise document.error("is more than the pump's greatest head, so no water comes", "supply", "lift")
    if pressure <= 0:
        raise document.error("must be above the air's pressure", "supply", key)
    return Supply(pressure, table.max_flow, curve, table.lift, at=table.at)


def _curve_points(document: Document, table: SupplyTable) -> list[tuple[float, float]]:
    """Return the flow (m³/s) and the pressure (Pa) of each point of the pump's curve, if there is one."""
    if not table.pump_file:
        return table.pump_curve or []
    curve = read_pump_curve(document.named_file(table.pump_file, "supply", "pump_file"))
    document.note(*curve.notes)
    return curve.points


def resolve_water_hours(document: Document, table: SupplyTable, start: date | None) -> Hours:
    """Return when water may run, in minutes from midnight of the timetable's `start`."""
    if not start and (table.closed or isinstance(table.hours, Turn)):
        key = "closed" if table.closed else "hours"
        raise document.error("has dates, so [work] needs a start, such as start = 2027-06-07", "supply", key)

    def minute(moment: date) -> int:
        assert start
        at = moment if isinstance(moment, datetime) else datetime.combine(moment, time())
        return (at - datetime.combine(start, time())) // timedelta(minutes=1)

    given = table.hours
    if not given:
        hours = ALWAYS
    elif isinstance(given, Turn):
        opens = minute(given.start)
        hours = Hours((Span(opens, opens + given.lasts),), given.every)
    elif any(given):
        hours = Hours.weekly(given, start.weekday() if start else 0)
    else:
        raise document.error("there is no water on any day", "supply", "hours")
    closed = [Span(minute(first), minute(last) + MINUTES_PER_DAY) for first, last in table.closed]
    if any(span.end > _FARTHEST_CLOSURE for span in closed):
        raise document.error("is more than two years after the start; check the year", "supply", "closed")
    return hours.closing(closed)
