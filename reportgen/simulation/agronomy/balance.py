"""The FAO-56 single-coefficient balance of the root zone, a day at a time. All depths are in metres."""

from dataclasses import dataclass

import numpy as np

from reportgen.common.arrays import Floats


@dataclass(frozen=True, eq=False)
class Day:
    """For each zone: the depletion at the end of the day, the water used, and the water lost below."""

    depletion: Floats
    actual_et: Floats
    drainage: Floats


def step(
    depletion: Floats,
    *,
    crop_et: Floats | float,
    rain: Floats | float,
    irrigation: Floats | float,
    total_available: Floats | float,
    readily_available: Floats | float,
) -> Day:
    """Return one day for every zone: Dr' = Dr − rain − irrigation + Ks ETc + drainage (equations 85 and 88).

    Ks follows the morning's depletion. Rain and irrigation are what enters the soil: there is no runoff
    or capillary rise. Water above field capacity drains the same day.
    """
    wetted = depletion - rain - irrigation
    wanted = stress_coefficient(depletion, total_available, readily_available) * crop_et
    # Limiting the use, and not the depletion, keeps a thin root zone from giving water that it lacks.
    actual_et = np.minimum(wanted, np.maximum(total_available - wetted, 0))
    dried = wetted + actual_et
    return Day(np.maximum(dried, 0), actual_et, np.maximum(-dried, 0))


def stress_coefficient(
    depletion: Floats, total_available: Floats | float, readily_available: Floats | float
) -> Floats:
    """Return Ks = (TAW − Dr)/(TAW − RAW), held between 0 and 1 (equation 84)."""
    hard_to_get = np.maximum(total_available - readily_available, 1e-12)
    share_left = (total_available - depletion) / hard_to_get
    return np.minimum(np.maximum(share_left, 0), 1)  # np.clip takes thrice as long on short arrays
