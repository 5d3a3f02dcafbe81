"""A design as changes to its brief, with the reason for each choice."""

import math
from dataclasses import dataclass, replace

from reportgen.analysis.pipe_loads import FASTEST_IN_PLASTIC
from reportgen.changes.change import Change
from reportgen.changes.hose import HoseBore, HoseLength, HydrantLoss, Hydrants, NewHose
from reportgen.changes.lateral import LateralLength, LateralSizes, SprinklerSpacing
from reportgen.changes.layout import GivenPosition, Positions
from reportgen.changes.limits import Cover, Efficiency, LeastDu
from reportgen.changes.mainline import BendLoss, Laterals, NewMainline, ValveLoss
from reportgen.changes.sprinkler import CatalogueNozzle, WorkingPressure
from reportgen.changes.work import EqualSets, EstimatedMoveTime, MoveAt, RoundTo, RunTime, Staggered
from reportgen.common.constants import DAY
from reportgen.common.messages import Amount, Message, say
from reportgen.design.brief import (
    BEND_LOSS,
    DRIFT,
    LEAST_DU,
    MOST_EFFICIENCY,
    VALVE_LOSS,
    Brief,
    HeadChoice,
    Part,
)
from reportgen.design.options import Option, Pace
from reportgen.model.pipes import Hose, Lateral, PipeRun, Section, section_ends
from reportgen.model.plan import Plan

_ASSUMED = say("Assumed, in velocity heads. Put in the maker's figures.")


@dataclass(frozen=True)
class Choices:
    """Changes to a brief, in the order in which they are made, and the reason for each part."""

    changes: tuple[Change, ...]
    reasons: dict[Part, Message]

    def __add__(self, later: "Choices") -> "Choices":
        return Choices(self.changes + later.changes, self.reasons | later.reasons)


_USUAL_COVER = 0.9


def _left_open(brief: Brief, changes: dict[Part, Change]) -> tuple[Change, ...]:
    """Return the changes to those parts that the brief does not give."""
    return tuple(change for part, change in changes.items() if not brief.gives(part))


def usual_choices(brief: Brief) -> Choices:
    """Return what every design adds to a brief that does not say."""
    changes = {
        Part.MOVE_TIME: EstimatedMoveTime(),
        Part.EQUAL_SETS: EqualSets(),
        Part.ROUND_TO: RoundTo(15),
        Part.LEAST_DU: LeastDu(LEAST_DU),
    }
    one_set_time = say("One set time for the whole field, in quarter hours.")
    reasons = {
        Part.MOVE_TIME: say("An estimate from the lateral's length. Put in your own."),
        Part.EQUAL_SETS: one_set_time,
        Part.ROUND_TO: one_set_time,
        Part.LEAST_DU: say("The least evenness that the trade accepts."),
    }
    has_own_basis = brief.gives(Part.EFFICIENCY) or brief.gives(Part.COVER)
    if not has_own_basis and not brief.system.limits.for_low_quarter:
        changes[Part.COVER] = Cover(_USUAL_COVER)
        reasons[Part.COVER] = say(
            "The brief does not say. To give the very edges their depth would waste most of the water."
        )
    return Choices(_left_open(brief, changes), reasons)


def efficiency_choice(brief: Brief, share: float) -> Choices:
    """Return the choice of the share of the nozzles' water that is counted on."""
    most = Amount(MOST_EFFICIENCY, "share")
    reason = say("Assumed: the most that the NRCS gives for such systems. Put in what your cans show.")
    if share < MOST_EFFICIENCY:
        reason = say(
            "Assumed: what this pattern gives its driest ground, less {drift} for drift and evaporation. The "
            "NRCS gives at most {most} for such systems.",
            drift=Amount(DRIFT, "share"),
            most=most,
        )
    if brief.cover:
        reason = say(
            "{reason} It stands for the brief's full depth on {cover} of the field, which it also gives.",
            reason=reason,
            cover=Amount(brief.cover, "share"),
        )
    return Choices((Efficiency(share),), {Part.EFFICIENCY: reason})


def _routine_choices(brief: Brief, pace: Pace) -> Choices:
    changes: list[Change] = []
    if not pace.routine.is_given and pace.work.move_at:
        changes.append(MoveAt(pace.work.move_at))
        if pace.work.run_time:
            changes.append(RunTime(pace.work.run_time))
    if pace.work.stagger and not brief.gives(Part.STAGGER):
        changes.append(Staggered())
    reasons = {
        Part.ROUTINE: say("The same hours every day. Other times will do, if they are as far apart."),
        Part.STAGGER: say("The laterals are moved in turn, so that each stands idle only for its own move."),
    }
    return Choices(tuple(changes), reasons)


def _sprinkler_choices(brief: Brief, head: HeadChoice, spacing: float) -> Choices:
    reasons = {
        Part.NOZZLE: say(
            "It gives {flow} and throws {throw}. The soil takes {limit}, and the lateral gives at most "
            "about {peak}.",
            flow=Amount(head.flow, "flow"),
            throw=Amount(head.profile.reach, "length"),
            limit=Amount(brief.system.limits.max_rate, "rate"),
            peak=Amount(head.peak(spacing), "rate"),
        ),
        Part.NOZZLE_PRESSURE: say("More would throw a little farther, and cost more to pump."),
        Part.SUPPLY_PRESSURE: say("The least that serves every set. The page gives the pump's duty."),
    }
    changes: list[Change] = []
    if not brief.gives(Part.NOZZLE):
        assert head.sprinkler.model
        changes.append(CatalogueNozzle(head.sprinkler.model))
    if brief.system.supply.wanted_at_nozzles:
        changes.append(WorkingPressure(head.pressure))
    return Choices(tuple(changes), reasons)


def _lateral_choices(brief: Brief, head: HeadChoice, lateral: Lateral, spacing: float) -> Choices:
    def near(length: float) -> float:
        return brief.numbers.near(length, "length")

    sizes = tuple(section.pipe.size for section in lateral.sections if section.pipe.size)
    reducers = tuple(map(near, section_ends(lateral.sections)[:-1]))
    changes = {
        Part.OUTLETS: SprinklerSpacing(near(spacing), near(lateral.outlets[0])),
        Part.LATERAL_LENGTH: LateralLength(near(lateral.length)),
        Part.LATERAL_SIZE: LateralSizes(sizes, reducers),
    }
    reasons = {
        Part.OUTLETS: say(
            "One sprinkler on each length of pipe, {share} of the wetted diameter apart.",
            share=_of_wetted_diameter(spacing, head),
        ),
        Part.LATERAL_LENGTH: say("To its last sprinkler."),
        Part.LATERAL_SIZE: say("The cheapest to own and pump through that keeps the pressure within 20 %."),
    }
    return Choices(_left_open(brief, changes), reasons)


def _of_wetted_diameter(spacing: float, head: HeadChoice) -> Amount:
    return Amount(round(spacing / 2 / head.profile.reach, 2), "share")


def mainline_choices(brief: Brief, option: Option) -> Choices:
    """Return the choices of a system on a mainline that has been sized."""
    arrangement = option.arrangement
    lateral = replace(arrangement.system.lateral, sections=option.lateral.sections)
    changes = _left_open(
        brief,
        {
            Part.LATERALS: Laterals(option.pace.laterals),
            Part.VALVE_LOSS: ValveLoss(VALVE_LOSS),
            Part.BEND_LOSS: BendLoss(BEND_LOSS),
        },
    )
    if not all(map(brief.gives, (Part.ROUTE, Part.VALVE_SPACING, Part.MAINLINE_SIZE))):
        changes = (NewMainline(_runs(brief, option)), *changes)
    choices = (
        _sprinkler_choices(brief, option.head, arrangement.along)
        + _lateral_choices(brief, option.head, lateral, arrangement.along)
        + Choices(changes, _mainline_reasons(brief, option))
        + _routine_choices(brief, option.pace)
    )
    if brief.assumes_efficiency:
        choices += efficiency_choice(brief, option.efficiency)
    return choices


def _runs(brief: Brief, option: Option) -> tuple[PipeRun, ...]:
    """Return the option's pipes in round numbers, with whatever the brief gives of them."""
    assert option.mainline
    runs = [_in_round_numbers(brief, run) for run in option.mainline.runs]
    given = brief.system.mainline
    if not given:
        return tuple(runs)
    if brief.gives(Part.ROUTE):
        runs = [replace(run, route=kept.route) for run, kept in zip(runs, given.runs, strict=True)]
    if brief.gives(Part.ROUTE) and brief.gives(Part.MAINLINE_SIZE):
        runs = [replace(run, sections=kept.sections) for run, kept in zip(runs, given.runs, strict=True)]
    if brief.gives(Part.SIDE):
        runs[0] = replace(runs[0], side=given.runs[0].side)
    if brief.gives(Part.FIRST_VALVE):
        runs[0] = replace(runs[0], first_valve=given.runs[0].first_valve)
    return tuple(runs)


def _in_round_numbers(brief: Brief, run: PipeRun) -> PipeRun:
    numbers = brief.numbers
    return replace(
        run,
        route=tuple(map(numbers.place, run.route)),
        sections=tuple(Section(numbers.near(length, "length"), pipe) for length, pipe in run.sections),
        first_valve=numbers.near(run.first_valve, "length"),
    )


def _spacing_reason(option: Option) -> Message:
    share = _of_wetted_diameter(option.arrangement.between, option.head)
    if option.arrangement.keeps_the_rule(option.head):
        return say("That is {share} of the wetted diameter, within the rule for this wind.", share=share)
    return say(
        "The customary spacing. It is {share} of the wetted diameter, a little past the rule, so it suits "
        "only a calm place. Give the wind if there is any.",
        share=share,
    )


def _mainline_reasons(brief: Brief, option: Option) -> dict[Part, Message]:
    route = option.arrangement.route
    if route and route.side != "both":
        where = say("The valves run along one edge, so that there are few moves.")
    else:
        where = say("The valves run through the field, so that a short lateral serves both sides.")
    reasons = {
        Part.ROUTE: where,
        Part.SIDE: where,
        Part.FIRST_VALVE: where,
        Part.VALVE_SPACING: _spacing_reason(option),
        Part.MAINLINE_SIZE: say(
            "The least yearly cost of pipe and pumping, with the water under {speed}.",
            speed=Amount(FASTEST_IN_PLASTIC, "velocity"),
        ),
        Part.LATERALS: say(
            "They get round in about {days}.", days=Amount(math.ceil(option.pace.days) * DAY, "duration")
        ),
        Part.VALVE_LOSS: _ASSUMED,
        Part.BEND_LOSS: _ASSUMED,
    }
    if not brief.gives(Part.MAINLINE_SIZE):
        reasons[Part.BRANCHES] = say("Each is sized with the rest.")
    return reasons


def hose_choices(brief: Brief, head: HeadChoice, lateral: Lateral, spacing: float, hose: Hose) -> Choices:
    """Return the choices of a system on a hose, whose positions are left to the planner."""
    if brief.system.hose:
        changes = _left_open(
            brief,
            {
                Part.HYDRANTS: Hydrants((brief.source,)),
                Part.HOSE_LENGTH: HoseLength(hose.length),
                Part.HOSE_SIZE: HoseBore(hose.pipe.diameter),
                Part.HYDRANT_LOSS: HydrantLoss(VALVE_LOSS),
            },
        )
    else:
        changes = (NewHose(hose.length, hose.pipe.diameter, brief.source), HydrantLoss(VALVE_LOSS))
    reasons = {
        Part.HYDRANTS: say("At the water, so that no pipe need be buried."),
        Part.HOSE_LENGTH: say("To bring the lateral to the farthest ground."),
        Part.HOSE_SIZE: say("The narrowest that loses under a fifth of the nozzles' pressure."),
        Part.HYDRANT_LOSS: _ASSUMED,
    }
    return (
        _sprinkler_choices(brief, head, spacing)
        + _lateral_choices(brief, head, lateral, spacing)
        + Choices(changes, reasons)
    )


def planned_positions(brief: Brief, plan: Plan) -> Choices:
    """Return the planner's positions, with their run times unless an efficiency is to follow."""
    positions = []
    for placement, minutes in zip(plan.layout.placements, plan.run_minutes, strict=True):
        position = GivenPosition.near(placement, brief.numbers)
        if not brief.assumes_efficiency:
            position = replace(position, run_minutes=minutes or None)
        positions.append(position)
    reason = say("Found by the planner. Take them out to plan again.")
    return Choices((Positions(tuple(positions)),), {Part.POSITIONS: reason})
