"""From a scenario to its result: its evaluation, and what a page adds to that."""

from dataclasses import replace
from typing import Literal

from threadpoolctl import threadpool_limits

from reportgen.analysis.evaluation import Evaluation, evaluate
from reportgen.analysis.remedies.trials import find_remedies
from reportgen.analysis.result import Result
from reportgen.analysis.studies.choices import other_choices
from reportgen.analysis.studies.maps import display_maps
from reportgen.analysis.studies.pumping import pumping
from reportgen.analysis.studies.shapes import du_by_shape
from reportgen.analysis.studies.stability import farthest_from_a_head
from reportgen.analysis.studies.study import study
from reportgen.common.constants import FOOT
from reportgen.common.cores import start_helpers
from reportgen.model.plan import Plan
from reportgen.model.scenario import Scenario
from reportgen.planning.search import fewest_moves_for
from reportgen.simulation.season.simulate import with_comparisons

Detail = Literal["figures", "depth", "page"]


def compute(scenario: Scenario, *, detail: Detail, remedies: bool = False, cores: int = 1) -> Result:
    """Return the scenario's plan and what is said about it, which is the same on any number of cores.

    To the "figures", "depth" adds that map, and "page" every map, the studies and other choices.
    """
    # More threads would add in another order, and a search can magnify the last digit.
    with threadpool_limits(1):
        if detail == "page" and scenario.is_planned:
            start_helpers(cores)
        evaluation = evaluate(scenario, cores)
        findings = evaluation.findings
        if remedies:
            findings = replace(findings, remedies=find_remedies(evaluation, cores))
        return replace(_result(evaluation, detail), findings=findings)


def _result(evaluation: Evaluation, detail: Detail) -> Result:
    search = evaluation.search
    simulation = evaluation.simulation
    if not simulation:
        return Result(
            system=search.system,
            plan=Plan(),
            findings=evaluation.findings,
            fewest_moves=fewest_moves_for(search),
            calibration=evaluation.calibration,
        )
    distribution = simulation.distribution
    season = evaluation.season
    if season and evaluation.scenario.season:
        season = with_comparisons(season, evaluation.scenario.season, simulation)
    figures = Result(
        system=simulation.system,
        plan=simulation.plan,
        findings=evaluation.findings,
        fewest_moves=fewest_moves_for(search, distribution),
        farthest=farthest_from_a_head(distribution),
        running_rate=float(distribution.rates.peaks.max()),
        rounding=evaluation.rounding,
        season=season,
        calibration=evaluation.calibration,
        du_by_shape=du_by_shape(simulation, evaluation.findings.offset),
    )
    if detail == "figures":
        return figures
    if detail == "depth":
        return replace(figures, maps=display_maps(simulation, depth_alone=True))
    return replace(
        figures,
        maps=display_maps(simulation, depth_alone=False),
        pumping=pumping(distribution.hydraulics),
        study=study(simulation, FOOT if evaluation.scenario.in_feet else 1.0),
        choices=other_choices(search, simulation.plan),
    )
