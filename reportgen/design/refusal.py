"""Why a brief has no design."""

from dataclasses import replace

from reportgen.changes.change import Change, with_system
from reportgen.changes.limits import LeastDu
from reportgen.changes.work import MOST_CREWS, Crews
from reportgen.common.messages import Amount, Message, say
from reportgen.design.search import Designer
from reportgen.design.spacings import arrangements

_MORE_CREWS = (2, 4)  # times those of the brief
_ANY_DU = 0.5
_USUAL_PRESSURE = 350e3  # Pa
_REASONS = {
    "time": say("None of the systems that were tried gets round the field within the cycle and the hours."),
    "pressure": say(
        "The supply's pressure suits no sprinkler once the pipes and the ground have taken their share."
    ),
    "variation": say("On this ground no lateral keeps its pressure within 20 %, whichever way it lies."),
    "crop": say("Every system that was simulated left the crop short through the season."),
    "limits": say("Every system that was simulated missed the depth, or another of the brief's limits."),
    "evenness": say("On a field of this shape, none of the layouts reaches the DU that is needed."),
    "rate": say("The sprinklers that would suit otherwise water faster than the soil takes it."),
    "spacing": say("No sprinkler throws far enough for these spacings in this wind."),
}


def _eased(designer: Designer, change: Change) -> Designer:
    """Return a search of the brief with this change."""
    return Designer(designer.brief.changed(change), designer.options.routines, designer.progress)


def _with_ample_flow(designer: Designer) -> Designer:
    """Return a search of the brief with no limit to the flow, and a pump to suit in place of its curve."""
    brief = designer.brief
    supply = replace(brief.system.supply, max_flow=None)
    if supply.pump_curve:
        supply = replace(supply, pump_curve=(), wanted_at_nozzles=_USUAL_PRESSURE)
    ample = replace(brief, scenario=with_system(brief.scenario, supply=supply))
    return Designer(ample, designer.options.routines, designer.progress)


def _flow_that_serves(designer: Designer, capacity: float) -> Message | None:
    designer.progress(4, 5, "the flow that would serve")
    if not (design := designer.least_flow()):
        return None
    area = designer.brief.system.field.area
    needed = design.plan.greatest_flow
    return say(
        "The supply's {flow} cannot serve {area}. The least flow with which a design was found is {needed}. "
        "In proportion, this supply would serve about {served}.",
        flow=Amount(capacity, "flow"),
        area=Amount(area, "area"),
        needed=Amount(needed, "flow"),
        served=Amount(area * min(capacity / needed, 0.99), "area"),
    )


def _crews_that_serve(designer: Designer) -> Message | None:
    for times in _MORE_CREWS:
        crews = times * designer.brief.system.work.crews
        if crews > MOST_CREWS:
            break
        designer.progress(4, 5, f"{crews} crews")
        if design := _eased(designer, Crews(crews)).least_flow():
            return say(
                "There is more pipe to move than the hours allow. With {crews} crews a design "
                "was found, which draws {flow}.",
                crews=crews,
                flow=Amount(design.plan.greatest_flow, "flow"),
            ).about(f"crews = {crews} in [work]")
    return None


def _du_that_is_reached(designer: Designer) -> Message | None:
    designer.progress(4, 5, "the DU that can be reached")
    if not (design := _eased(designer, LeastDu(_ANY_DU)).most_even()):
        return None
    return say(
        "On a field of this shape, the most even design that was found has a DU of {du}. To have it, ask "
        "for a lower DU.",
        du=Amount(design.plan.metrics.du, "share"),
    ).about("min_du in [layout]")


def why_none(designer: Designer) -> Message:
    """Return the flow, the crews or the DU with which a design is found, or else the rule that stopped it."""
    capacity = designer.brief.system.supply.capacity

    if designer.brief.system.lateral.kind == "wheel-line" and not any(arrangements(designer.brief)):
        return say("A wheel line keeps its length, and on a field of this shape no layout lets it.")

    def fell_on(rule: str) -> bool:
        return bool(designer.options.refusals[rule] or designer.failures[rule])

    if capacity and fell_on("flow"):
        designer = _with_ample_flow(designer)
        if answer := _flow_that_serves(designer, capacity):
            return answer
    for rule, ease in (("time", _crews_that_serve), ("evenness", _du_that_is_reached)):
        if fell_on(rule) and (answer := ease(designer)):
            return answer
    if broken := [rule for rule, _count in designer.failures.most_common() if rule in _REASONS]:
        return _REASONS[broken[0]]
    # The last rule that anything reached is the one that nothing passed.
    return next((reason for rule, reason in _REASONS.items() if fell_on(rule)), _REASONS["evenness"])
