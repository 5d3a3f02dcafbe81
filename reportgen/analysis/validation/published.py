"""The published figures, and the record of a comparison with them."""

import tomllib
from dataclasses import dataclass
from fractions import Fraction
from functools import cache
from importlib.resources import files
from typing import Any, NamedTuple

import numpy as np

from reportgen.common.arrays import Floats
from reportgen.common.constants import INCH
from reportgen.common.messages import Amount


class Case(NamedTuple):
    """One published figure and the model's, in SI. `setting` tells it from the others of its check."""

    setting: tuple[Amount | str, ...]
    published: float
    predicted: float


@dataclass(frozen=True)
class Check:
    """Cases from one source. `fitted` is whether they helped to set the model, and so are no fair test."""

    cases: tuple[Case, ...]
    source: str
    fitted: bool = False

    @property
    def errors(self) -> Floats:
        """Return each prediction less its published figure."""
        return np.array([case.predicted - case.published for case in self.cases])

    @property
    def relative_errors(self) -> Floats:
        """Return each error as a share of its published figure."""
        return self.errors / self.published

    @property
    def published(self) -> Floats:
        """Return each case's published figure."""
        return np.array([case.published for case in self.cases])

    @property
    def predicted(self) -> Floats:
        """Return the model's figure for each case."""
        return np.array([case.predicted for case in self.cases])


@cache
def published(name: str) -> dict[str, Any]:
    """Return one table of published.toml."""
    return dict(
        tomllib.loads(files(__package__).joinpath("published.toml").read_text(encoding="utf-8"))[name]
    )


def inches(fraction: str) -> float:
    """Return a size such as "5/32", which is in inches, in metres."""
    return float(Fraction(fraction)) * INCH
