"""A scenario's sprinkler, compared with the farm's own catch cans and fitted to them."""

from dataclasses import dataclass, replace

import numpy as np

from reportgen.analysis.can_comparison import Prediction, compare
from reportgen.common.messages import Message
from reportgen.model.curve import PressureCurve
from reportgen.model.field_test import FieldTest
from reportgen.model.scenario import Scenario
from reportgen.model.sprinkler import Sprinkler
from reportgen.model.system import System
from reportgen.model.weather import CALM
from reportgen.simulation.distribution.spray import Spray
from reportgen.simulation.distribution.throw import IMPACT
from reportgen.simulation.hydraulics.capacity import solve_alone


@dataclass(frozen=True, eq=False)
class Calibration:
    """The model's prediction of a test and, if one was asked for and could be made, a fit to it."""

    model: Prediction
    fitted: Prediction | None = None
    sprinkler: Sprinkler | None = None  # with the fitted pattern
    warnings: tuple[Message, ...] = ()


def with_calibration(scenario: Scenario, calibration: Calibration | None) -> Scenario:
    """Return the scenario with the fitted sprinkler in place of its own, if there is one."""
    if not calibration or not calibration.sprinkler:
        return scenario
    return replace(scenario, system=replace(scenario.system, sprinkler=calibration.sprinkler))


def calibrate(system: System, test: FieldTest, usual_pressure: float | None = None) -> Calibration:
    """Return how the system's sprinkler compares with the test, which is taken to be in still air.

    A test that gives no pressure is taken to be at the `usual_pressure` (Pa), or else at the system's own.
    """
    pressure = test.pressure or usual_pressure or _usual_pressure(system)
    profile = Spray(system.sprinkler, pressure, system.lateral.riser_height, CALM).profile(pressure)
    outlets = () if test.sprinkler_spacing else system.lateral.outlets
    along = test.sprinkler_spacing or (float(np.median(np.diff(outlets))) if len(outlets) > 1 else None)
    comparison = compare(profile, test, along, outlets)
    if not comparison.profile:
        return Calibration(comparison.model, warnings=comparison.warnings)
    throw = PressureCurve.through([(pressure, comparison.profile.reach)], IMPACT.b)
    fitted = replace(
        system.sprinkler, pattern="measured", measured=comparison.profile, throw=throw, throw_basis="measured"
    )
    return Calibration(comparison.model, comparison.fitted, fitted, comparison.warnings)


def _usual_pressure(system: System) -> float:
    lateral = system.lateral
    return max(solve_alone(system, lateral.outlets or (0.0,)).mean_pressure, 1.0)
