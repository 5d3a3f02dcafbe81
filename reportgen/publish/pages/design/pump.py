"""Each loss from the water's surface to the weakest nozzle, and the pump and motor that make them up."""

from collections.abc import Iterator

import numpy as np

from reportgen.analysis.studies.pumping import Leg, Pumping
from reportgen.common.constants import GRAVITY, PASCALS_PER_METRE
from reportgen.model.pipes import Pipe
from reportgen.model.supply import Suction
from reportgen.publish.blocks import Text
from reportgen.publish.locale import Locale
from reportgen.publish.pages.design.steps import Step, factor
from reportgen.publish.pages.parts import PART_NAMES
from reportgen.publish.pages.pump import motor_name, section_name
from reportgen.publish.report import Report
from reportgen.simulation.hydraulics.friction import hazen_williams
from reportgen.simulation.hydraulics.motors import MOTOR_EFFICIENCY
from reportgen.simulation.hydraulics.suction import most_suction_lift


def _head(metres: float, locale: Locale) -> str:
    return f"{locale.without_unit(metres, 'length')} {locale.unit('length').symbol}"


def _as_head(pressure: float, locale: Locale) -> str:
    """Return the working that turns a pressure (Pa) into a head."""
    to_a_head = locale.unit("pressure").size / PASCALS_PER_METRE / locale.unit("length").size
    return f"{locale.amount(pressure, 'pressure')} × {factor(to_a_head, locale)}"


def _friction_working(length: float, gradient: float, flow: float, pipe: Pipe, locale: Locale) -> str:
    """Return a length (m) times its gradient (m/m), with the flow (m³/s) and the pipe that give it."""
    _ = locale
    return _(
        "{length} × {gradient}, for {flow} at {speed} in a bore of {bore}, C {c}",
        length=locale.compact(length, "length"),
        gradient=locale.compact(gradient, "share", 2),
        flow=locale.amount(flow, "flow"),
        speed=locale.amount(flow / pipe.area, "velocity"),
        bore=locale.compact(pipe.diameter, "bore", 1),
        c=pipe.hazen_williams_c,
    )


def _fitting_working(velocity_heads: float, speed: float, locale: Locale) -> str:
    twice_gravity = factor(2 * GRAVITY / locale.unit("length").size, locale)
    count = locale.number(velocity_heads, 2, trim=True)
    return f"K {count} × ({locale.amount(speed, 'velocity', 1)})² ÷ {twice_gravity}"


def losses(report: Report, pumping: Pumping, locale: Locale) -> Iterator[Step]:
    """Yield each head that the pump must give, in the order in which the water meets them, and their sum."""
    _ = locale
    supply = report.system.supply
    budget = pumping.budget
    yield Step(_("Lift from the water"), _head(supply.lift, locale), _("to the pump's outlet, as stated"))
    if supply.suction:
        yield from _suction_losses(supply.suction, budget.flow, locale)
    else:
        yield Step(_("Suction pipe and intake"), "–", _("none is given, so no loss is counted"))
    for leg in pumping.legs:
        yield from _leg_losses(report, leg, locale)
    ground = _("Rise of the ground") if budget.rise >= 0 else _("Fall of the ground")
    yield Step(ground, _head(budget.rise / PASCALS_PER_METRE, locale), _("from the supply to the sprinkler"))
    yield Step(
        _("Riser"), _head(budget.riser / PASCALS_PER_METRE, locale), _("its height, and any loss in it")
    )
    yield Step(
        _("Left at the nozzle"),
        _head(budget.nozzle / PASCALS_PER_METRE, locale),
        _as_head(budget.nozzle, locale),
    )
    total = supply.duty(budget.flow, budget.supply).head
    yield Step(_("Total head"), _head(total, locale), _("the sum of these"))


def _suction_losses(suction: Suction, flow: float, locale: Locale) -> Iterator[Step]:
    _ = locale
    intake = _("{intake}, and elbow", intake=PART_NAMES[suction.intake.replace("-", "_")])
    working = _fitting_working(suction.intake_loss, flow / suction.pipe.area, locale)
    yield Step(intake, _head(suction.at_the_intake(flow), locale), working)
    friction = suction.friction(flow)
    working = _friction_working(suction.length, friction / suction.length, flow, suction.pipe, locale)
    yield Step(_("Suction pipe"), _head(friction, locale), working)


def _leg_losses(report: Report, leg: Leg, locale: Locale) -> Iterator[Step]:
    _ = locale
    kind = leg.part.kind
    if leg.friction:
        name, _length = section_name(leg, report.system, locale)
        working = _friction_working(leg.length, leg.gradient / PASCALS_PER_METRE, leg.flow, leg.pipe, locale)
        if kind == "lateral":
            working = f"F {locale.number(leg.outlet_factor, 3)} × {working}"
        yield Step(name, _head(leg.friction / PASCALS_PER_METRE, locale), working)
    names = {
        "mainline": _("Bends"),
        "hose": _("Hydrant"),
        "valve": _("Valve and opener"),
        "lateral": _("Tees of the sprinklers"),
    }
    head = _head(leg.fittings / PASCALS_PER_METRE, locale)
    if leg.fittings and kind == "lateral":
        yield Step(names[kind], head, _("the sum of K v² / 2g at each, as the water slows"))
    elif leg.fittings:
        yield Step(names[kind], head, _fitting_working(leg.velocity_heads, leg.speed, locale))
    elif kind == "valve" and report.system.mainline:
        yield Step(names[kind], "–", _("none is given, so no loss is counted"))


def friction_note(report: Report, locale: Locale) -> Text:
    """Return how to check a pipe's gradient, in the page's units."""
    _ = locale
    law = report.system.lateral.sections[0].pipe.law
    outlets = _(
        "F allows for the water that leaves a lateral at each sprinkler. It is simulated; Christiansen's is "
        "about 0.36 for a whole lateral with many. K is in velocity heads."
    )
    if law != "hazen-williams":
        return Text(
            f"{_('The gradients of the mainline and the laterals follow the law {law}.', law=law)} {outlets}"
        )
    flow = locale.unit("flow")
    bore = locale.unit("bore")
    of_one_unit = hazen_williams(Pipe(bore.size, hazen_williams_c=1.0), np.array(flow.size))
    formula = _(
        "A pipe's gradient in % is {factor} × (Q ÷ C)^1.852 ÷ D^4.871, by Hazen-Williams, for a flow Q "
        "({flow}) and a bore D ({bore}).",
        factor=factor(100 * float(of_one_unit) / PASCALS_PER_METRE, locale),
        flow=flow.symbol,
        bore=bore.symbol,
    )
    return Text(f"{formula} {outlets}")


def pump_and_motor(report: Report, pumping: Pumping, locale: Locale) -> Iterator[Step]:
    """Yield the pump's duty at the most demanding set, its powers and its motor."""
    _ = locale
    supply = report.system.supply
    duty = report.plan.duty
    assert duty
    running = [position for position in report.plan.positions if position.set == pumping.busiest_set]
    heads = sum(len(position.heads) for position in running)
    flow = locale.amount(duty.flow, "flow")
    working = _(
        "{count} sprinklers × {flow}",
        count=heads,
        flow=locale.amount(sum(position.flow for position in running) / heads, "flow", 1),
    )
    if leaks := report.system.lateral.leaks:
        working = _("{flow}, and {share} for leaks", flow=working, share=locale.compact(leaks, "share"))
    if supply.capacity:
        working += "; " + _("the supply gives {flow}", flow=locale.amount(supply.capacity, "flow"))
    yield Step(_("Flow"), flow, working)

    head = _head(duty.head, locale)
    working = _(
        "{outlet} at the outlet + {lift} of lift and suction losses",
        outlet=_as_head(running[0].supply_pressure, locale),
        lift=_head(supply.lift + supply.suction_loss(duty.flow), locale),
    )
    yield Step(_("Total head"), head, working)
    if supply.suction:
        yield _suction_lift(supply.suction, supply.suction_loss(duty.flow), locale)

    of_one_unit = locale.unit("flow").size * locale.unit("length").size * PASCALS_PER_METRE
    working = f"{flow} × {head} ÷ {factor(locale.unit('power').size / of_one_unit, locale)}"
    yield Step(_("Power given to the water"), locale.amount(duty.power, "power", 1), working)
    yield from _motor(report, duty.power, locale)


def _suction_lift(suction: Suction, loss: float, locale: Locale) -> Step:
    _ = locale
    working = _(
        "{height} + {loss} of losses; a pump that needs an NPSH of {npsh} draws up to {most}, at {elevation} "
        "above the sea",
        height=_head(suction.height, locale),
        loss=_head(loss, locale),
        npsh=_head(suction.npsh, locale),
        most=_head(most_suction_lift(suction), locale),
        elevation=locale.compact(suction.elevation, "place"),
    )
    return Step(_("Suction lift"), _head(suction.height + loss, locale), working)


def _motor(report: Report, water_power: float, locale: Locale) -> Iterator[Step]:
    _ = locale
    motor = report.motor
    efficiency = locale.compact(motor.pump_efficiency, "share")
    working = _(
        "{plant} from the meter to the water ÷ {motor} for the motor; check it on the chosen pump's curve",
        plant=locale.compact(report.source.prices.pump_efficiency, "share"),
        motor=locale.compact(MOTOR_EFFICIENCY, "share"),
    )
    yield Step(_("Pump's efficiency"), efficiency, working)
    shaft = locale.amount(motor.shaft_power, "power", 1)
    yield Step(_("Power at the shaft"), shaft, f"{locale.amount(water_power, 'power', 1)} ÷ {efficiency}")
    working = _(
        "the next {standard} size from {shaft} × {margin} = {least}",
        standard="NEMA" if report.source.units == "us" else "IEC",
        shaft=shaft,
        margin=motor.margin,
        least=locale.amount(motor.shaft_power * motor.margin, "power", 1),
    )
    if report.source.prices.fuel:
        working += "; " + _("an engine must give as much continuously, at the site's height and heat")
    yield Step(_("Motor size"), motor_name(report, locale), working)
