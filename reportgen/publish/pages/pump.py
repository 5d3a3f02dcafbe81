"""The pump and the pipework on a scenario's page."""

from collections.abc import Sequence

import numpy as np

from reportgen.analysis.pipe_loads import PipeLoad
from reportgen.analysis.studies.pumping import Leg, Pumping
from reportgen.common.constants import PASCALS_PER_METRE
from reportgen.common.messages import say
from reportgen.model.fuels import WORK_FROM_FUEL
from reportgen.model.supply import Duty
from reportgen.model.system import System
from reportgen.publish.blocks import Block, Figure, Table
from reportgen.publish.figures.charts import Series, chart
from reportgen.publish.locale import Locale
from reportgen.publish.pages.measures import money_text
from reportgen.publish.pages.parts import pipe_name
from reportgen.publish.report import Report

_MOST_PROFILE_ROWS = 15
_LEAST_LOSS_SHOWN = 1  # Pa
FUEL_NAMES = {"diesel": say("Diesel"), "petrol": say("Petrol"), "propane": say("Propane")}


def motor_name(report: Report, locale: Locale) -> str:
    """Return the standard size of motor for the duty, such as "7.5 hp"."""
    _ = locale
    if rating := report.motor.rating:
        return locale.compact(rating, "power", 1)
    return _("beyond the standard sizes")


def budget_table(report: Report, pumping: Pumping, locale: Locale) -> Table:
    """Return what each thing takes of the pump's head, from the source to the weakest nozzle."""
    _ = locale
    system = report.system
    budget = pumping.budget
    lift = system.supply.lift * PASCALS_PER_METRE
    steps = [
        (_("Lift from the water"), lift),
        (_("Suction pipe and intake"), budget.suction),
        (_("Friction in the hose") if system.hose else _("Friction in the mainline"), budget.feed_friction),
        (_("Valves and bends"), budget.fittings),
        (_("Friction in the lateral"), budget.lateral_friction),
        (_("Rise of the ground") if budget.rise > 0 else _("Fall of the ground"), budget.rise),
        (_("Riser"), budget.riser),
    ]
    shown = [(label, taken) for label, taken in steps if abs(taken) >= _LEAST_LOSS_SHOWN]
    shown += [
        (_("Left at the nozzle"), budget.nozzle),
        (_("Total head"), budget.supply + lift + budget.suction),
    ]
    return Table(
        _("Where the pressure goes, to the weakest nozzle (position {label})", label=pumping.label),
        (
            _("Item"),
            locale.column_heading(_("Pressure"), "pressure"),
            locale.column_heading(_("Head"), "length"),
        ),
        [
            (
                label,
                locale.without_unit(taken, "pressure"),
                locale.without_unit(taken / PASCALS_PER_METRE, "length"),
            )
            for label, taken in shown
        ],
    )


def duty_table(report: Report, locale: Locale) -> Table:
    """Return the flow, head and power of the most demanding set, and a cycle's energy and its cost."""
    _ = locale
    duty = report.plan.duty
    prices = report.source.prices
    energy = report.metrics.energy
    assert duty
    efficiency = locale.compact(prices.pump_efficiency, "share")
    pressures = [position.supply_pressure for position in report.plan.positions]
    rows = [
        (_("Flow"), locale.amount(duty.flow, "flow")),
        (_("Total head"), locale.amount(duty.head, "length")),
        (_("Pressure at the supply"), locale.span(min(pressures), max(pressures), "pressure")),
        (_("Power given to the water"), locale.amount(duty.power, "power")),
        (_("Power at the shaft"), locale.amount(report.motor.shaft_power, "power")),
        (_("Motor size"), motor_name(report, locale)),
    ]
    if prices.fuel is None:
        rows += [
            (
                _("Power drawn, at {efficiency} efficiency", efficiency=efficiency),
                locale.amount(duty.power / prices.pump_efficiency, "power"),
            ),
            (_("Electricity in a cycle"), locale.amount(energy / prices.pump_efficiency, "energy")),
        ]
    else:
        label = _(
            "{fuel} in a cycle, for a plant that meets the Nebraska criteria",
            fuel=FUEL_NAMES[prices.fuel.name],
        )
        rows.append((label, locale.amount(energy / WORK_FROM_FUEL[prices.fuel.name], "fuel")))
    if prices.pumping is not None:
        rows.append((_("Its cost"), money_text(report, energy * prices.pumping, locale)))
    return Table(_("The pump's duty, at the most demanding set"), (_("Measure"), _("Value")), rows)


def curve_figure(report: Report, pumping: Pumping, locale: Locale) -> Figure:
    """Return the head that the system needs at each flow, with any curve of the pump."""
    _ = locale
    supply = report.system.supply
    duty = report.plan.duty
    assert duty

    def series(name: str, duties: Sequence[Duty], style: str, shape: str = "line") -> Series:
        flows = np.array([point.flow for point in duties]) / locale.unit("flow").size
        heads = np.array([point.head for point in duties]) / locale.unit("length").size
        return Series(name, flows, heads, style, shape)

    lines = [series(_("What the system needs"), pumping.system_curve, "main")]
    caption = _(
        "Choose a pump whose curve passes through {flow} at {head}.",
        flow=locale.amount(duty.flow, "flow"),
        head=locale.amount(duty.head, "length"),
    )
    if curve := supply.pump_curve:
        flows = np.linspace(curve[0].flow, curve[-1].flow, 25).tolist()
        lines.append(
            series(
                _("What the pump gives"),
                [supply.duty(flow, supply.pressure_at(flow)) for flow in flows],
                "limit",
            )
        )
        caption = _(
            "The pump works at {flow} and {head}.",
            flow=locale.amount(duty.flow, "flow"),
            head=locale.amount(duty.head, "length"),
        )
    lines.append(series(_("Duty"), [duty], "second", "points"))
    title = _("The pump against the system")
    headings = (locale.column_heading(_("Flow"), "flow"), locale.column_heading(_("Total head"), "length"))
    rows = [
        (locale.without_unit(flow, "flow"), locale.without_unit(head, "length"))
        for flow, head in pumping.system_curve
    ]
    return Figure(
        title, caption, chart(lines, *headings, locale), Table(_("What the system needs"), headings, rows)
    )


def section_name(load: PipeLoad | Leg, system: System, locale: Locale) -> tuple[str, float]:
    """Return which pipe a section is of, with its size, and its length (m)."""
    _ = locale
    kind, number, section = load.part
    if kind == "mainline" and system.mainline:
        name = _("Branch {number}", number=number) if number else _("Mainline")
        length = system.mainline.runs[number].sections[section].length
    elif kind == "hose" and system.hose:
        name = _("Hose")
        length = system.hose.length
    else:
        name = _("Lateral {number}", number=number + 1) if number else _("Lateral")
        length = system.lateral.sections[section].length
    return f"{name}, {pipe_name(load.pipe, locale)}", length


def pipes_table(report: Report, pumping: Pumping, locale: Locale) -> Table:
    """Return each section of pipe with its greatest flow, speed and friction."""
    _ = locale
    system = report.system
    rows = []
    for load in pumping.loads:
        name, length = section_name(load, system, locale)
        rows.append(
            (
                name,
                locale.without_unit(length, "length", -1),
                locale.without_unit(load.flow, "flow", -1),
                locale.without_unit(load.speed, "velocity"),
                locale.without_unit(load.friction, "pressure"),
            )
        )
    headings = (
        _("Pipe"),
        locale.column_heading(_("Length"), "length"),
        locale.column_heading(_("Flow"), "flow"),
        locale.column_heading(_("Speed"), "velocity"),
        locale.column_heading(_("Friction"), "pressure"),
    )
    return Table(_("Each pipe at its busiest"), headings, rows)


def ground_profile_figure(pumping: Pumping, locale: Locale) -> Figure:
    """Return the ground and the hydraulic grade line, from the supply to the weakest nozzle."""
    _ = locale
    size = locale.unit("length").size
    along = pumping.distances / size
    grade = pumping.grade_line
    lines = [
        Series(_("Height to which the water would rise"), along, grade / size),
        Series(_("Ground"), along, pumping.heights / size, "limit"),
    ]
    title = _("Ground and pressure along the worst run")
    caption = _(
        "The gap between the lines is the pressure in the pipe: {first} at the supply, and {last} at the "
        "foot of the weakest sprinkler's riser, at position {label}.",
        first=locale.amount(pumping.pressures[0], "pressure"),
        last=locale.amount(pumping.pressures[-1], "pressure"),
        label=pumping.label,
    )
    headings = (
        locale.column_heading(_("Along the pipe"), "length"),
        locale.column_heading(_("Height"), "length"),
        locale.column_heading(_("Pressure"), "pressure"),
    )
    rows = [
        (
            locale.without_unit(distance, "length"),
            locale.without_unit(height, "length"),
            locale.without_unit(pressure, "pressure"),
        )
        for distance, height, pressure in zip(
            pumping.distances, pumping.heights, pumping.pressures, strict=True
        )
    ]
    every_few = rows[:: 1 + len(rows) // _MOST_PROFILE_ROWS]
    shown = list(dict.fromkeys([*every_few, rows[-1]]))
    return Figure(
        title, caption, chart(lines, *headings[:2], locale, from_zero=False), Table(title, headings, shown)
    )


def pump_blocks(report: Report, pumping: Pumping, locale: Locale) -> list[Block]:
    """Return the pump's duty, where its pressure goes, and how hard each pipe works."""
    system = report.system
    blocks: list[Block] = [
        duty_table(report, locale),
        budget_table(report, pumping, locale),
        pipes_table(report, pumping, locale),
    ]
    if system.mainline or system.hose or system.field.slope:
        blocks.append(ground_profile_figure(pumping, locale))
    if system.mainline or system.hose or system.supply.pump_curve:
        blocks.append(curve_figure(report, pumping, locale))
    return blocks
