"""Which of the plans for one field lead in work, water and evenness, and when that is a tie."""

from collections.abc import Mapping
from dataclasses import dataclass

from reportgen.analysis.comparison.basis import Figures
from reportgen.common.constants import MINUTE

_SAME_DU = 0.005  # the coarse grid on which shapes are tried cannot tell less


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


def _is_more_even(plan: Figures, rival: Figures, margin: float) -> bool:
    """Return whether a plan's DU leads by more than the margin, and still leads under every plausible shape.

    A plan keeps its own DU under a shape that is not plausible for it, as under all if it was measured.
    """
    if plan.du - rival.du <= margin:
        return False
    return all(
        plan.du_by_shape.get(shape, plan.du) > rival.du_by_shape.get(shape, rival.du) + _SAME_DU
        for shape in {*plan.du_by_shape, *rival.du_by_shape}
    )


def find_leaders(plans: Mapping[int, Figures], margins: Margins = MARGINS) -> Leaders:
    """Return the numbered plans that are within the margins of the best. There must be at least one plan."""
    least_labour = min(plan.labour for plan in plans.values())
    least_water = min(plan.pumped for plan in plans.values())

    labour_limit = least_labour + max(margins.labour_share * least_labour, margins.labour_time)
    water_limit = least_water * (1 + margins.water_share)
    most_even = [
        number
        for number, plan in plans.items()
        if not any(_is_more_even(rival, plan, margins.du) for rival in plans.values())
    ]
    return Leaders(
        labour=[number for number, plan in plans.items() if plan.labour <= labour_limit],
        du=most_even,
        water=[number for number, plan in plans.items() if plan.pumped <= water_limit],
    )
