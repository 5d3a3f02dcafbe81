"""The [wind] table: the wind, or the several winds, that blow while the water runs."""

from typing import Annotated

from pydantic import Field

from reportgen.inputs.scenario.document import Document
from reportgen.inputs.scenario.table import TomlTable
from reportgen.inputs.scenario.values import Bearing, quantity
from reportgen.model.weather import Wind

Speed = Annotated[float, quantity("speed", "0 m/s", "15 m/s")]
_NEAR_ENOUGH = 0.015  # three shares of 33 % are meant as thirds


class OneWindTable(TomlTable):
    """One of several winds."""

    speed: Speed
    """At 2 m."""
    bearing: Bearing | None = Field(None, alias="from")
    share: Annotated[float, quantity("share", "0.1 %", "100 %")] | None = None
    """Of the running time. Winds without one divide what is left."""


class WindTable(TomlTable):
    """Give one steady wind, or several as winds."""

    alternatives = ({"speed", "from"}, {"winds"})

    speed: Speed = 0.0
    """At 2 m."""
    bearing: Bearing | None = Field(None, alias="from")
    winds: Annotated[list[OneWindTable], Field(min_length=1, max_length=16)] | None = None
    """Several, each with its speed, from and share."""


def resolve_winds(document: Document, table: WindTable) -> tuple[Wind, ...]:
    """Return the winds, whose shares add up to one. With none given it is calm."""
    if table.winds is None:
        return (_wind(document, table, 1.0, "wind"),)
    if table.model_fields_set != {"winds"}:
        raise document.error("give speed and from, or winds, but not both", "wind", "winds")
    shares = _shares(document, table.winds)
    return tuple(
        _wind(document, wind, share, "wind", "winds", index)
        for index, (wind, share) in enumerate(zip(table.winds, shares, strict=True))
    )


def _shares(document: Document, winds: list[OneWindTable]) -> list[float]:
    """Return each wind's share of the running time. Those that state none divide what is left."""
    given = sum(wind.share or 0 for wind in winds)
    open_count = sum(wind.share is None for wind in winds)
    total = f"the shares add up to {100 * given:.4g} %"
    if open_count and given >= 1:
        raise document.error(f"{total}, which leaves nothing for the rest", "wind", "winds")
    if not open_count and abs(given - 1) > _NEAR_ENOUGH:
        raise document.error(f'{total}. For calm, add one with speed = "0 m/s"', "wind", "winds")
    shares = [wind.share or (1 - given) / open_count for wind in winds]
    return [share / sum(shares) for share in shares]


def _wind(document: Document, table: WindTable | OneWindTable, share: float, *path: str | int) -> Wind:
    if not table.speed:
        return Wind(share=share)
    if table.bearing is None:
        raise document.error('missing; expected where the wind blows from, such as "west"', *path, "from")
    return Wind(table.speed, table.bearing, share)
