"""The figures that sum up how far the models lie from what was published."""

import numpy as np

from reportgen.analysis.validation.cans import LateralCheck
from reportgen.analysis.validation.published import Check
from reportgen.common.arrays import Floats


def root_mean_square(errors: Floats) -> float:
    """Return the root of the mean of the squared errors, in their unit."""
    return float(np.sqrt(np.mean(errors**2)))


def mean_absolute_error(check: Check) -> float:
    """Return the mean size of a check's errors, in SI."""
    return float(np.abs(check.errors).mean())


def correlation(check: Check) -> float:
    """Return Pearson's correlation of the predictions with the published figures."""
    return float(np.corrcoef(check.published, check.predicted)[0, 1])


def fitted_du_errors(check: LateralCheck) -> list[float]:
    """Return the fitted pattern's DU less the measured one at each spacing, or none if there is no fit."""
    if not check.fitted:
        return []
    pairs = zip(check.fitted.scores, check.test.measured, strict=False)
    return [predicted.du - measured.du for predicted, measured in pairs]


def cu_lost_to_wind(check: Check) -> tuple[float, float]:
    """Return the published and the predicted fall in CU from the lightest wind to the strongest.

    The cases run through the same rising winds for each nozzle, and the falls are means over the nozzles.
    """
    winds = {wind for _nozzle, wind in (case.setting for case in check.cases)}
    published = check.published.reshape(-1, len(winds)).mean(axis=0)
    predicted = check.predicted.reshape(-1, len(winds)).mean(axis=0)
    return published[0] - published[-1], predicted[0] - predicted[-1]
