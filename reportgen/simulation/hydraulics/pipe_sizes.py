"""Pipes by their trade sizes, which are not their bores."""

import tomllib
from functools import cache
from importlib.resources import files
from typing import Any

from reportgen.common.constants import INCH, PSI
from reportgen.model.pipes import TradeSize

_UNITS = {"in": INCH, "mm": 1e-3}
_BAR = 1e5  # Pa


def _rating(kind: dict[str, Any]) -> float | None:
    """Return the pressure (Pa) for which a kind of pipe is rated, if it has a rating."""
    if "rated_psi" in kind:
        return float(kind["rated_psi"] * PSI)
    if "rated_bar" in kind:
        return float(kind["rated_bar"] * _BAR)
    return None


@cache
def trade_sizes() -> dict[str, TradeSize]:
    """Return the pipes of pipe_sizes.toml by name, such as "3 in aluminium", small to large in each kind."""
    kinds = tomllib.loads(files(__package__).joinpath("pipe_sizes.toml").read_text(encoding="utf-8"))
    sizes = [
        TradeSize(
            name=f"{nominal} {name}",
            material=kind["material"],
            diameter=round(inside * _UNITS[kind["unit"]], 9),
            hazen_williams_c=float(kind["hazen_williams_c"]),
            rating=_rating(kind),
            source=kind["source"],
        )
        for name, kind in kinds.items()
        for nominal, inside in kind["inside"].items()
    ]
    return {size.name: size for size in sizes}
