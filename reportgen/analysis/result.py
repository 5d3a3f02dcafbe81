"""Everything that is computed for a scenario."""

from dataclasses import dataclass

from reportgen.analysis.calibration import Calibration
from reportgen.analysis.findings import Findings
from reportgen.analysis.studies.choices import Choices
from reportgen.analysis.studies.maps import Maps
from reportgen.analysis.studies.pumping import Pumping
from reportgen.analysis.studies.shapes import DuByShape
from reportgen.analysis.studies.study import Study
from reportgen.model.plan import Plan
from reportgen.model.system import System
from reportgen.planning.routine import Rounding
from reportgen.simulation.verification.season import SeasonPlan


@dataclass(frozen=True, eq=False)
class Result:
    """A plan with its findings. The maps and all that follows them are made only for a page."""

    system: System  # as it was simulated: calibrated, with its hydrants placed and its pressure found
    plan: Plan
    findings: Findings
    fewest_moves: int  # a lower bound for this equipment
    farthest: float = 0.0  # m from any point of the field to a sprinkler
    running_rate: float = 0.0  # m/s: the greatest while the water is on
    rounding: Rounding | None = None  # if any run time was worked out
    season: SeasonPlan | None = None
    calibration: Calibration | None = None
    du_by_shape: DuByShape | None = None  # if the pattern is an estimate
    maps: Maps | None = None
    pumping: Pumping | None = None
    study: Study | None = None
    choices: Choices | None = None

    @property
    def feasible(self) -> bool:
        """Return whether the plan meets every limit."""
        return not self.findings.problems

    @property
    def du_range(self) -> tuple[float, float] | None:
        """Return the least and greatest DU of one cycle, over its own pattern and the plausible shapes."""
        if not self.du_by_shape:
            return None
        dus = [self.plan.metrics.du, *self.du_by_shape.one_cycle.values()]
        return min(dus), max(dus)
