"""Putting the facts of a search, a simulation and a season into words."""

from collections.abc import Iterator
from dataclasses import replace

from reportgen.analysis.breaches import explain_breaches
from reportgen.analysis.cautions import cautions
from reportgen.analysis.equipment import equipment_warnings
from reportgen.analysis.findings import Findings
from reportgen.analysis.log import log_warnings
from reportgen.analysis.obstacles import explain_obstacle
from reportgen.analysis.offset import offset_effect
from reportgen.analysis.season import season_cautions, season_problems, season_warnings
from reportgen.analysis.suitability import suitability_warnings
from reportgen.analysis.timetable import layout_warnings, timetable_warnings
from reportgen.common.messages import Message, say
from reportgen.model.plan import Plan
from reportgen.model.scenario import Scenario
from reportgen.planning.bounds import beyond_the_hose, out_of_reach
from reportgen.planning.obstacles import Obstacle
from reportgen.planning.planner import Planner
from reportgen.planning.search import FoundLayout
from reportgen.simulation.simulate import Simulation
from reportgen.simulation.verification.season import SeasonPlan


def explain(
    scenario: Scenario, search: FoundLayout, simulation: Simulation, season: SeasonPlan | None
) -> Findings:
    """Return all that is to be said about the plan that a search found."""
    plan = simulation.plan
    planner = search.planner
    simulated = explain_simulation(simulation, season)
    obstacles = explain_obstacles(scenario, search).problems
    causes = [explain_obstacle(obstacle, scenario) for obstacle in likely_obstacles(search, plan)]
    remarks = _planner_remarks(planner, plan) if planner and not obstacles else ()
    unsuited = suitability_warnings(simulation.system, plan.layout, scenario.season)
    findings = replace(
        simulated,
        problems=(*obstacles, *simulated.problems, *causes),
        warnings=(*remarks, *unsuited, *simulated.warnings, *_unknown_restart(scenario, plan)),
    )
    if not season or not scenario.season:
        return findings
    return replace(
        findings,
        problems=(*findings.problems, *season_problems(season, scenario.season, simulation)),
        warnings=(*findings.warnings, *log_warnings(scenario.season, plan)),
        cautions=(*findings.cautions, *season_cautions(season, scenario.season)),
        season_warnings=tuple(season_warnings(season, scenario.season)),
    )


def likely_obstacles(search: FoundLayout, plan: Plan) -> tuple[Obstacle, ...]:
    """Return any ground that the planner can barely reach, if that is what its plan fails on."""
    if not search.planner or search.obstacles or plan.feasible:
        return ()
    for find in (out_of_reach, beyond_the_hose):
        obstacle = find(search.planner.space, search.planner.options, proof=False)
        if obstacle and obstacle.limit in plan.broken_limits:
            return (obstacle,)
    return ()


def explain_obstacles(scenario: Scenario, search: FoundLayout) -> Findings:
    """Return why the search could find no feasible plan, if it knows."""
    return Findings(tuple(explain_obstacle(obstacle, scenario) for obstacle in search.obstacles))


def explain_simulation(simulation: Simulation, season: SeasonPlan | None = None) -> Findings:
    """Return the problems and warnings of one simulated layout, wherever it came from."""
    cycle_warnings = () if season else timetable_warnings(simulation)  # with a season, nobody follows it
    return Findings(
        problems=explain_breaches(simulation),
        warnings=(
            *equipment_warnings(simulation.distribution),
            *layout_warnings(simulation),
            *cycle_warnings,
        ),
        cautions=tuple(cautions(simulation, season)),
        offset=offset_effect(simulation),
    )


def _planner_remarks(planner: Planner, plan: Plan) -> Iterator[Message]:
    if not plan.feasible:
        yield say(
            "No plan was found that meets every limit, though none is ruled out by arithmetic. "
            "This is the nearest."
        )
    outlets = planner.system.lateral.outlets
    if outlets and any(placement.outlets != outlets for placement in plan.layout.placements):
        yield say(
            "The {method} method chooses where the sprinklers stand on the pipe, and has changed yours. "
            "The timetable says where they go.",
            method=planner.search.method,
        )


def _unknown_restart(scenario: Scenario, plan: Plan) -> Iterator[Message]:
    """Yield a warning for the label of no position. A planner's are not known when the file is checked."""
    labels = {placement.label for placement in plan.layout.placements}
    if scenario.restart_at and scenario.restart_at.upper() not in labels:
        yield say("There is no position {label} to restart at.", label=scenario.restart_at)
