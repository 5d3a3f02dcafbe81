"""Which of the plans for one field lead in work, water and evenness, and when that is a tie."""

from collections.abc import Mapping
from dataclasses import dataclass

from reportgen.analysis.comparison.basis import Figures
from reportgen.common.constants import MINUTE


@dataclass(frozen=True)
class Margins:
    """How far a plan may be behind the best, and still tie with it."""

    labour_share: float = 0.03
    labour_time: float = 10 * MINUTE  # s; it counts where it is more than the share
    water_share: float = 0.03
    du: float = 0.01


MARGINS = Margins()


@dataclass(frozen=True)
class Leaders:
    """The numbers of the plans that lead in each measure. Several numbers are a tie."""

    labour: list[int]
    du: list[int]
    water: list[int]

    @property
    def outright(self) -> int | None:
        """Return the number of the plan that leads alone in all three, if any does."""
        leading = {*self.labour, *self.du, *self.water}
        if len(leading) == 1:
            return leading.pop()
        return None


def find_leaders(plans: Mapping[int, Figures], margins: Margins = MARGINS) -> Leaders:
    """Return the numbered plans that are within the margins of the best. There must be at least one plan."""
    least_labour = min(plan.labour for plan in plans.values())
    least_water = min(plan.pumped for plan in plans.values())
    best_du = max(plan.du for plan in plans.values())

    labour_limit = least_labour + max(margins.labour_share * least_labour, margins.labour_time)
    water_limit = least_water * (1 + margins.water_share)
    du_limit = best_du - margins.du
    return Leaders(
        labour=[number for number, plan in plans.items() if plan.labour <= labour_limit],
        du=[number for number, plan in plans.items() if plan.du >= du_limit],
        water=[number for number, plan in plans.items() if plan.pumped <= water_limit],
    )
