"""The ground under each position, and what every position puts on it."""

from dataclasses import dataclass, replace

import numpy as np

from reportgen.common.arrays import Bools, Floats, Ints
from reportgen.common.constants import MINUTE
from reportgen.simulation.distribution.rates import RateMaps
from reportgen.simulation.distribution.reach import is_reached

_WETTEST_POINTS = 16  # that stand for a position with no ground of its own


@dataclass(frozen=True, eq=False)
class Zones:
    """`low[z, p]` is the depth (m) that a minute at position p puts on the driest quarter of zone z.

    Scheduling for that quarter keeps nearly all of the crop out of stress; the rest gets more, which drains.
    """

    low: Floats
    watered: Bools  # false for a position that the plan leaves out
    areas: Floats  # shares of the field
    landed: Floats  # the mean depth on the whole field from a minute at each position
    left_out: float  # the share of the field that is spared or unreached, and has no part in the balance

    def credited_with(self, most: float, minutes: Floats) -> "Zones":
        """Return the zones with none credited with more than this depth (m) for these minutes at each."""
        depths = np.maximum(self.low @ minutes, 1e-12)
        shares = np.minimum(most / depths, 1)
        return replace(self, low=self.low * shares[:, None])


def zones_of(rates: RateMaps, minutes: Floats, cover: float) -> Zones:
    """Return the ground under each position, given the rates of each and the minutes for which it runs.

    A cell belongs to the position that gives it most. Ground that `cover` spares, or that no sprinkler
    reaches, does not set the pace.
    """
    cells = rates.grid.cells
    nobody = len(minutes)
    owners = _owners(rates, minutes)
    areas = np.bincount(owners, minlength=nobody + 1)[:nobody]
    depths = rates.depths(minutes)[:cells]
    left_out = max(int((1 - cover) * cells), cells - int(is_reached(depths).sum()))
    counted = np.argsort(depths, kind="stable")[left_out:]
    counted_owners = owners[counted]

    quarter_of = np.full(rates.grid.size, nobody)
    for position in np.flatnonzero(minutes).tolist():
        ground = counted[counted_owners == position]
        if not len(ground):  # its neighbours outdo it everywhere, or all of its ground is left out
            patch = rates.patches[position]
            ground = patch.points[np.argsort(-patch.rates)[:_WETTEST_POINTS]]
        quarter_of[ground[: max(len(ground) // 4, 1)]] = position
    sizes = np.maximum(np.bincount(quarter_of, minlength=nobody + 1)[:nobody], 1)
    sums = [
        np.bincount(quarter_of[patch.points], patch.rates, nobody + 1)[:nobody] for patch in rates.patches
    ]
    landed = np.array([patch.rates[patch.points < cells].sum() / cells for patch in rates.patches])
    return Zones(
        low=np.column_stack(sums) / sizes[:, None] * MINUTE,
        watered=minutes > 0,
        areas=areas / max(areas.sum(), 1),
        landed=landed * MINUTE,
        left_out=left_out / cells,
    )


def _owners(rates: RateMaps, minutes: Floats) -> Ints:
    """Return the position that gives each cell most, or the number of positions if none wets it."""
    most = np.zeros(rates.grid.size)
    owners = np.full(rates.grid.size, len(minutes))
    for position, patch in enumerate(rates.patches):
        depths = patch.rates * minutes[position]
        wins = depths > most[patch.points]
        most[patch.points[wins]] = depths[wins]
        owners[patch.points[wins]] = position
    return owners[: rates.grid.cells]
