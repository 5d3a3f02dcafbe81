"""The trade's rule for how far apart sprinklers may stand in a wind."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
import shapely

from reportgen.common.constants import MPH
from reportgen.common.messages import Amount, Message, say
from reportgen.model.weather import mean_speed
from reportgen.simulation.distribution.distribute import Distribution


class SpacingRule(NamedTuple):
    """The widest spacings, as shares of the wetted diameter, in winds up to `wind` (m/s)."""

    wind: float
    along: float  # the lateral
    between: float  # laterals
    square: float  # both ways, as another way to keep the rule

    def allows(self, along: float, between: float) -> bool:
        """Return whether spacings of these shares of the wetted diameter keep the rule."""
        closer, wider = sorted((along - 1e-6, between - 1e-6))
        return (closer <= self.along and wider <= self.between) or wider <= self.square


# Eisenhauer, Martin, Heeren and Hoffman (2021), Irrigation Systems Management, Table 11.3, second-hand. Its
# classes are 0 to 3, 4 to 7 and 8 to 12 mph.
_RULES = (
    SpacingRule(3.5 * MPH, 0.50, 0.60, 0.55),
    SpacingRule(7.5 * MPH, 0.45, 0.60, 0.50),
    SpacingRule(12.5 * MPH, 0.40, 0.60, 0.45),
)


def spacing_rule(speed: float) -> SpacingRule:
    """Return the rule for this wind (m/s), or the last rule for a wind beyond the table."""
    return next((rule for rule in _RULES if speed <= rule.wind), _RULES[-1])


def wind_warnings(distribution: Distribution) -> Iterator[Message]:
    """Yield a warning if the heads stand too far apart for the mean wind, or it is too strong for any."""
    speed = mean_speed(distribution.system.winds)
    if not speed:
        return
    rule = spacing_rule(speed)
    diameter = 2 * distribution.spray.throw(distribution.hydraulics.mean_pressure)
    along, between = _spacings(distribution)
    if not rule.allows(along / diameter, between / diameter):
        yield say(
            "Sprinklers {along} apart on laterals {between} apart are too widely spaced for a wind of "
            "{wind}. With this throw the trade's rule is at most {most_along} by {most_between}.",
            along=Amount(along, "length"),
            between=Amount(between, "length"),
            wind=Amount(speed, "speed"),
            most_along=Amount(rule.along * diameter, "length"),
            most_between=Amount(rule.between * diameter, "length"),
        )
    elif speed > rule.wind:
        yield say(
            "The trade's rule for spacing ends at a wind of {limit}. Water in the calmer hours if you can.",
            limit=Amount(12 * MPH, "speed"),
        )


def _spacings(distribution: Distribution) -> tuple[float, float]:
    """Return the usual distance (m) between heads on a lateral, and between neighbouring laterals."""
    placements = distribution.hydraulics.layout.placements
    gaps = np.concatenate([np.diff(placement.outlets) for placement in placements])
    if mainline := distribution.system.mainline:
        between = mainline.valve_spacing
    else:
        rows = np.array([shapely.multipoints(placement.heads) for placement in placements])
        nearest = shapely.STRtree(rows).query_nearest(rows, exclusive=True, return_distance=True)[1]
        between = float(np.median(nearest)) if len(nearest) else 0.0
    along = float(np.median(gaps)) if len(gaps) else between
    return along, between
