"""Other nozzles, pipes and pressures, in sizes that can be bought."""

import math
from collections.abc import Iterable, Iterator

from reportgen.analysis.pipe_loads import is_plastic
from reportgen.analysis.remedies.trouble import Proposal, Trouble, propose
from reportgen.changes.hose import HoseBore
from reportgen.changes.lateral import LateralSizes
from reportgen.changes.mainline import MainlineAtLeast
from reportgen.changes.sprinkler import CatalogueNozzle, FlowControl, NozzleBore, Radius, WorkingPressure
from reportgen.common.constants import INCH
from reportgen.common.messages import Amount, say
from reportgen.model.pipes import Section, TradeSize
from reportgen.simulation.distribution.throw import IMPACT
from reportgen.simulation.hydraulics.pipe_sizes import trade_sizes

STOCK_NOZZLES = tuple(sixty_fourths / 64 * INCH for sixty_fourths in range(6, 25))
HOSE_INCHES = (1, 1.25, 1.5, 2, 2.5, 3, 4, 6)
_HIGHEST_PRESSURE = 700e3  # Pa; little hand-move equipment is made for more
_GARDEN_PIPE = "poly"  # listed in two small sizes only
_MOST_SIZES = 4  # tried of one part
_WIDER = 1.08  # times the present bore, beyond which a pipe is worth trying


def other_nozzles(trouble: Trouble, share: float) -> list[Proposal]:
    """Return stock nozzles, from one that gives about this share of the present flow."""
    direction = 1 if share > 1 else -1
    least_step = max(0.8 * abs(math.log(share)), 0.02)
    steps = [(direction * math.log(ratio), proposal) for ratio, proposal in _stock_nozzles(trouble, share)]
    steps.sort(key=lambda pair: pair[0])
    far_enough = [proposal for step, proposal in steps if step > least_step]
    return far_enough[:_MOST_SIZES]


def _stock_nozzles(trouble: Trouble, share: float) -> Iterator[tuple[float, Proposal]]:
    """Yield each nozzle that suits the head, after its flow over the present one's."""
    sprinkler = trouble.system.sprinkler
    present = sprinkler.discharge.at(trouble.pressure)
    if sprinkler.discharge.exponent_above == 0:
        wanted = [present * share * factor for factor in (0.7, 0.8, 0.9, 1, 1.1, 1.25, 1.5)]
        for flow in {trouble.numbers.up(flow, "flow", 1, 0.5) for flow in wanted}:
            yield flow / present, _flow_control(flow)
    elif sprinkler.model:
        for nozzle in sprinkler.other_nozzles:
            proposal = propose(say("Fit {model}.", model=nozzle.model), CatalogueNozzle(nozzle.model))
            yield nozzle.discharge.at(trouble.pressure) / present, proposal
    else:
        for bore in STOCK_NOZZLES:
            text = say("Fit nozzles of {size}.", size=trouble.numbers.nozzle_name(bore))
            radius = _scaled_radius(trouble, (bore / sprinkler.nozzle) ** IMPACT.a)
            proposal = propose(text, NozzleBore(trouble.numbers.nozzle(bore)), *radius)
            yield (bore / sprinkler.nozzle) ** 2, proposal


def _scaled_radius(trouble: Trouble, factor: float) -> list[Radius]:
    """Return a radius that was given or measured, times this factor. An estimated one follows by itself."""
    sprinkler = trouble.system.sprinkler
    if not sprinkler.throw or sprinkler.throw_basis not in ("given", "measured") or factor == 1:
        return []
    return [Radius(trouble.numbers.up(sprinkler.throw.values[0] * factor, "length", 0.1, 0.5))]


def _flow_control(flow: float) -> Proposal:
    return propose(say("Fit flow-control nozzles of {flow}.", flow=Amount(flow, "flow")), FlowControl(flow))


def flow_control_nozzles(trouble: Trouble) -> Iterator[Proposal]:
    """Yield flow-control nozzles that give about what the present ones do."""
    sprinkler = trouble.system.sprinkler
    if sprinkler.discharge.exponent_above == 0 or sprinkler.spreader:
        return
    present = sprinkler.discharge.at(trouble.pressure)
    for share in (0.95, 0.8):
        yield _flow_control(trouble.numbers.up(present * share, "flow", 1, 0.5))


def other_pressures(trouble: Trouble, shares: Iterable[float]) -> Iterator[Proposal]:
    """Yield round pressures at about these shares of the present one."""
    sprinkler = trouble.system.sprinkler
    supply = trouble.system.supply
    if supply.pump_curve:
        return
    present = supply.wanted_at_nozzles or supply.pressure
    least = sprinkler.least_working_pressure * (1 - 1e-9)  # so that rounding does not rule out that one
    for share in shares:
        pressure = trouble.numbers.up(present * share, "pressure", 25, 5)
        is_workable = least <= pressure <= _HIGHEST_PRESSURE
        if not is_workable or abs(pressure / present - 1) < 0.02:
            continue
        radius = []
        if sprinkler.throw and sprinkler.throw.is_constant and share < 1:
            radius = _scaled_radius(trouble, (pressure / present) ** IMPACT.b)
        text = say("Run at {pressure}.", pressure=Amount(pressure, "pressure"))
        yield propose(text, *radius, WorkingPressure(pressure))


def _wider_than(sections: Iterable[Section], usual_kind: str) -> list[TradeSize]:
    """Return the next wider sizes of the same kind of pipe, or of the usual kind if it has no such range."""
    narrowest = min((section.pipe for section in sections), key=lambda pipe: pipe.diameter)
    kind = usual_kind
    if narrowest.size and narrowest.size.kind != _GARDEN_PIPE:
        kind = narrowest.size.kind
    sizes = [size for size in trade_sizes().values() if size.kind == kind]
    return [size for size in sizes if size.diameter > _WIDER * narrowest.diameter][:_MOST_SIZES]


def wider_laterals(trouble: Trouble) -> Iterator[Proposal]:
    """Yield the lateral in each wider trade size."""
    lateral = trouble.system.lateral
    usual_kind = "HDPE DR 11" if lateral.is_towed else "aluminium"  # rigid pipe cannot be towed
    for size in _wider_than(lateral.sections, usual_kind):
        yield propose(say("Use {pipe} for the lateral.", pipe=size.name), LateralSizes((size,)))


def wider_feeds(trouble: Trouble) -> Iterator[Proposal]:
    """Yield the hose, or the mainline with its branches, in each wider size."""
    if hose := trouble.system.hose:
        bores = [inches * INCH for inches in HOSE_INCHES if inches * INCH > _WIDER * hose.pipe.diameter]
        for bore in bores[:_MOST_SIZES]:
            yield propose(say("Use a hose of {bore}.", bore=Amount(bore, "bore")), HoseBore(bore))
    if main := trouble.system.mainline:
        sections = [section for run in main.runs for section in run.sections]
        for size in _wider_than(sections, "PVC class 160" if is_plastic(sections[0].pipe) else "aluminium"):
            yield propose(say("Use at least {pipe} for the mainline.", pipe=size.name), MainlineAtLeast(size))
