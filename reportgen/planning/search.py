"""Finding a scenario's layout, whether it is given, set by a mainline's valves, or left to the planner."""

import math
from dataclasses import dataclass, replace

import numpy as np
import shapely

from reportgen.model.layout import Layout, Placement
from reportgen.model.plan import Plan
from reportgen.model.scenario import Scenario
from reportgen.model.system import System
from reportgen.planning.bounds import fewest_moves
from reportgen.planning.hydrants import with_hydrants
from reportgen.planning.lateral_option import outlet_choices
from reportgen.planning.obstacles import Obstacle
from reportgen.planning.planner import Planner
from reportgen.planning.ranking import best_plan
from reportgen.planning.route import shortest_route
from reportgen.planning.routine import Rounding, keep_routine
from reportgen.planning.space import Space
from reportgen.simulation.distribution.arcs import matched_settings
from reportgen.simulation.distribution.distribute import Distribution
from reportgen.simulation.simulate import Simulation, simulate
from reportgen.simulation.valves import valve_layout

_ON_THE_BOUNDARY = 0.1  # m


@dataclass(frozen=True, eq=False)
class FoundLayout:
    """The layout to simulate, with its system. It is empty if the obstacles leave nothing to show."""

    system: System
    layout: Layout
    obstacles: tuple[Obstacle, ...] = ()  # each rules out a feasible plan
    planner: Planner | None = None  # if the positions were left to it


def find_layout(scenario: Scenario, cores: int = 1) -> FoundLayout:
    """Return the scenario's layout, beginning at `restart_at`."""
    scenario = with_hydrants(scenario)
    first_label = (scenario.restart_at or "").upper()
    if scenario.given or scenario.system.mainline:
        system = _with_best_outlets(scenario)
        layout = _with_heads_set(scenario, system, _fixed_layout(scenario, system))
        return FoundLayout(system, layout.starting_at(first_label))
    planner = Planner(scenario.system, scenario.search, cores)
    plan, obstacles = planner.run()
    layout = plan.layout.starting_at(first_label) if plan else Layout()
    return FoundLayout(scenario.system, layout, obstacles, planner)


def fewest_moves_for(search: FoundLayout, distribution: Distribution | None = None) -> int:
    """Return a lower bound on the moves with which this equipment can wet the field.

    The planner has its own. For a fixed layout it rests on the throws of that layout's `distribution`.
    """
    if search.planner:
        return search.planner.fewest_moves
    assert distribution
    system = search.system
    placements = search.layout.placements
    span = max(placement.outlets[-1] - placement.outlets[0] for placement in placements)
    heads = max(len(placement.outlets) for placement in placements)
    reach = max(distribution.spray.footprint(pattern).reach for pattern in distribution.patterns)
    space = Space(system, overhang=0, any_angle=False)
    return fewest_moves(space, heads, span, reach, system.limits.cover)


def _fixed_layout(scenario: Scenario, system: System) -> Layout:
    """Return the layout of the mainline's valves or of the given positions, with this system's outlets."""
    if system.mainline:
        return valve_layout(system.field, system.mainline, system.lateral)
    given = scenario.given
    order = shortest_route(given.placements) if scenario.reorder else range(len(given))
    sets = []
    for turn, index in enumerate(order):  # positions keep the numbers that they have in the file
        (placement,) = given.sets[index].placements
        placement = replace(
            placement, outlets=placement.outlets or system.lateral.outlets, carried_back=turn == 0
        )
        sets.append(replace(given.sets[index], placements=(placement,)))
    return Layout(tuple(sets))


def _with_heads_set(scenario: Scenario, system: System, layout: Layout) -> Layout:
    """Return a fixed layout with smaller nozzles in its part circles, if those help.

    Arcs stay as `spill` sets them unless the plan then fails, and passes with arcs only on the boundary or
    none.
    """
    if system.sprinkler.spill is None or not layout:
        return layout
    first = simulate(system, layout)
    pressure = first.distribution.hydraulics.mean_pressure
    edge = system.field.polygon.boundary
    heads = {position.placement.label: position.heads for position in first.plan.positions}

    def with_arcs_within(gap: float) -> Plan:
        def set_heads(placement: Placement) -> Placement:
            near = shapely.distance(edge, shapely.points(placement.heads)) < gap
            arcs = [
                head.arc if kept else None for head, kept in zip(heads[placement.label], near, strict=True)
            ]
            return replace(placement, settings=matched_settings(arcs, system.sprinkler, pressure))

        return simulate(system, layout.with_each(set_heads)).plan

    plans = [first.plan]
    if system.sprinkler.other_nozzles:
        plans.append(with_arcs_within(math.inf))
    if not any(plan.feasible for plan in plans):
        with_fewer_arcs = [with_arcs_within(_ON_THE_BOUNDARY), with_arcs_within(0)]
        plans += [plan for plan in with_fewer_arcs if plan.feasible]
    return best_plan(plans, scenario.search, system.limits).layout


def _with_best_outlets(scenario: Scenario) -> System:
    """Return the system with the number of sprinklers that suits its fixed positions, if that is open."""
    system = scenario.system
    if system.lateral.outlets:
        return system
    systems: dict[Plan, System] = {}
    for outlets in outlet_choices(system):
        choice = replace(system, lateral=replace(system.lateral, outlets=outlets))
        if layout := _fixed_layout(scenario, choice):
            systems[simulate(choice, layout).plan] = choice
    if not systems:  # the field is a strip that falls between the sprinklers of every choice
        return replace(system, lateral=system.lateral.densely_fitted())
    return systems[best_plan(list(systems), scenario.search, system.limits)]


def simulate_found(search: FoundLayout) -> tuple[Simulation, Rounding | None]:
    """Return the simulation of a layout that was found, kept to a routine. A planner's times may change."""
    free = np.isnan(search.layout.given_minutes)
    if search.system.work.run_time:
        free[:] = False
    elif search.planner:
        free[:] = True
    return keep_routine(simulate(search.system, search.layout), free)
