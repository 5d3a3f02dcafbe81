"""A catch-can test as it was measured: where the cans stood, and what they caught."""

from dataclasses import dataclass, field
from typing import Literal

import numpy as np

from reportgen.analysis.audit.readings import Readings
from reportgen.common.arrays import Floats
from reportgen.common.errors import Fault, InputError
from reportgen.common.messages import Message

CanLayout = Literal["grid", "list", "lateral", "radial"]
Measure = Literal["depth", "rate", "volume", "unknown"]

DRY_EDGE = 0.5  # an outer column with less than this share of the wettest lies near the end of the spray


@dataclass(frozen=True, eq=False)
class CanGrid:
    """The cans' places and catches, with NaN for a missing can.

    `values` has shape (rows, columns), and `values[row, column]` stands at `x[column]`, `y[row]`, both
    ascending. For scattered cans, all three arrays have shape (cans,).
    """

    x: Floats
    y: Floats
    values: Floats
    to_scale: bool  # x and y are metres, not mere labels

    @property
    def scattered(self) -> bool:
        """Return whether the cans are a flat list, and not rows and columns."""
        return self.values.ndim == 1

    @property
    def surround_one_head(self) -> bool:
        """Return whether rows of cans dry out both ways along the lateral, as round a lone sprinkler."""
        return bool(self.y[0] < 0 < self.y[-1]) and tapers(self.values.T)


@dataclass(frozen=True, eq=False)
class CanTest:
    """One test, whose catches are in m, m/s, m³ or as written, according to `measure`.

    A lateral runs along y at x = 0. A radial leg is scattered cans with x the distance from the head.
    """

    layout: CanLayout
    cans: CanGrid
    measure: Measure = "unknown"
    notes: tuple[Message, ...] = ()
    file: str | None = None
    readings: Readings = field(default_factory=Readings)  # from the sheet's own details
    in_us_units: bool = False  # as those are written

    def refusal(self, text: str) -> InputError:
        """Return an error that names the test's file."""
        return InputError(Fault(text, self.file))


def tapers(values: Floats) -> bool:
    """Return whether both outer columns are much drier than the wettest, as beside a lone lateral.

    `values` has shape (rows, columns), in any unit.
    """
    means = np.nansum(values, axis=0) / np.maximum(1, (~np.isnan(values)).sum(axis=0))
    return len(means) > 2 and bool(max(means[0], means[-1]) < DRY_EDGE * means.max())
