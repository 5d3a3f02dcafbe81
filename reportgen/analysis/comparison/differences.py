"""How much two plans' maps of depth differ."""

from collections.abc import Hashable, Mapping
from dataclasses import dataclass, replace

import numpy as np

from reportgen.analysis.comparison.basis import SameCycle, SameDepth, figures_on
from reportgen.analysis.result import Result
from reportgen.analysis.studies.maps import Map

MOST_OF_THE_FIELD = 0.98  # the rest is a few spots, such as those under a sprinkler
_NEXT_TO_NONE = 0.05  # of the mean depth
_FINEST = 1 / 250  # of the greatest depth: a page holds depths no more finely


@dataclass(frozen=True)
class Difference:
    """The size of the difference between two maps, in metres."""

    reach: float  # which it stays within on MOST_OF_THE_FIELD
    finest: float  # the least that is worth a colour
    negligible: bool


def depth_maps(results: Mapping[int, Result], basis: SameCycle | SameDepth) -> dict[int, Map]:
    """Return the depth (m) that each plan gives on the basis, if its map is on the commonest grid."""
    grids: dict[Hashable, dict[int, Map]] = {}
    for number, result in results.items():
        figures = figures_on(basis, result)
        if not figures or not result.maps:
            continue
        image = result.maps.depth
        cells = (image.values.shape, np.isnan(image.values).tobytes())
        grids.setdefault(cells, {})[number] = replace(image, values=figures.cycles * image.values)
    return max(grids.values(), key=len, default={})


def difference(first: Map, second: Map) -> Difference:
    """Return the size of the difference between two maps of depth (m) on one grid."""
    inside = ~np.isnan(first.values)
    depths = np.array([first.values[inside], second.values[inside]])
    reach = float(np.quantile(np.abs(depths[0] - depths[1]), MOST_OF_THE_FIELD))
    return Difference(reach, _FINEST * float(depths.max()), reach <= _NEXT_TO_NONE * float(depths.mean()))
