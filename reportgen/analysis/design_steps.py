"""A plan's figures as the handbook's steps find them, from the soil to the set time."""

from dataclasses import dataclass

import numpy as np

from reportgen.common.constants import MINUTE
from reportgen.model.plan import Plan
from reportgen.model.season import Season
from reportgen.model.system import System


@dataclass(frozen=True)
class SoilSteps:
    """Means over the crop's thirstiest fortnight. Depths are in metres."""

    root_depth: float
    available: float  # within reach of the roots
    allowed: float  # of that, if the crop uses 5 mm a day
    allowed_at_peak: float  # at its use in that fortnight
    eto: float  # a day
    use: float  # a day

    @property
    def kc(self) -> float:
        """Return the crop coefficient."""
        return self.use / self.eto

    @property
    def share_at_peak(self) -> float:
        """Return the share of the available water that the crop takes without stress."""
        return self.allowed_at_peak / self.available

    @property
    def longest_interval(self) -> float:
        """Return the days in which the crop uses that."""
        return self.allowed_at_peak / self.use


def soil_steps(season: Season) -> SoilSteps:
    """Return what the soil holds, and what the crop takes, when it uses most."""
    days = season.peak_days
    zone = season.root_zone(days)
    return SoilSteps(
        root_depth=float(season.root_depth[days].mean()),
        available=zone.available,
        allowed=zone.easy,
        allowed_at_peak=float(season.readily_available[days].mean()),
        eto=max(float(season.eto[days].mean()), 1e-9),
        use=max(season.peak_use, 1e-9),
    )


@dataclass(frozen=True)
class DepthSteps:
    """One cycle, in SI. Flows and times are means over the positions that are watered."""

    area: float
    interval: float
    net: float  # the depth that is needed
    efficiency: float  # the depth that counts, over what the nozzles give
    landing: float  # the share of the water that reaches the ground which does so within the field
    evenness: float  # the depth that the share `cover` gets, over the mean
    positions: int
    lateral_flow: float
    set_time: float
    time_on: float  # of a lateral, in the whole cycle

    @property
    def gross(self) -> float:
        """Return the depth that the nozzles must give, as a mean over the field."""
        return self.net / self.efficiency

    @property
    def area_of_a_position(self) -> float:
        """Return each position's share of the field."""
        return self.area / self.positions

    @property
    def rate(self) -> float:
        """Return the rate at which a lateral waters that."""
        return self.lateral_flow / self.area_of_a_position

    @property
    def least_set_time(self) -> float:
        """Return the time in which it gives the gross depth."""
        return self.gross / self.rate

    @property
    def gross_given(self) -> float:
        """Return the depth that the nozzles do give."""
        return self.rate * self.set_time

    @property
    def net_given(self) -> float:
        """Return the part of that which counts."""
        return self.gross_given * self.efficiency

    @property
    def down_time(self) -> float:
        """Return the share of the interval in which a lateral gives no water."""
        return 1 - self.time_on / self.interval


def depth_steps(system: System, plan: Plan) -> DepthSteps:
    """Return the steps of a plan that waters its field. With no stated efficiency, its map gives one."""
    metrics = plan.metrics
    area = system.field.area
    seconds = np.array(plan.position_minutes) * MINUTE
    volume = float(seconds @ [position.flow for position in plan.positions])
    positions = int(np.count_nonzero(seconds))
    laterals = max(len(irrigation_set.placements) for irrigation_set in plan.layout.sets)
    return DepthSteps(
        area=area,
        interval=system.limits.every * MINUTE,
        net=system.limits.min_depth,
        efficiency=system.limits.efficiency or metrics.depth_reached * area / volume,
        landing=metrics.mean_depth * area / (volume * (1 - plan.loss)),
        evenness=metrics.depth_reached / metrics.mean_depth,
        positions=positions,
        lateral_flow=volume / float(seconds.sum()),
        set_time=float(seconds.sum()) / positions,
        time_on=float(seconds.sum()) / laterals,
    )
