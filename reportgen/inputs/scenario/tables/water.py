"""The [water] table: how much water the field needs, how often, and how fast it may come."""

from typing import Annotated

from reportgen.common.errors import InputError
from reportgen.inputs.scenario.document import Document
from reportgen.inputs.scenario.table import TomlTable
from reportgen.inputs.scenario.tables.air import AirTable
from reportgen.inputs.scenario.values import choice, minutes, quantity, word_or
from reportgen.model.limits import LOW_QUARTER_COVER, RATE_RULES, Limits
from reportgen.model.season import Season
from reportgen.model.weather import Air
from reportgen.simulation.agronomy.peak_cycle import design_use, peak_cycle, peak_depth

_NEEDED = {
    "min_depth": 'a depth such as "2 cm" or "1.2 in"',
    "every": 'a cycle such as "4 days"',
    "max_rate": 'a rate such as "0.75 cm/h" or "0.4 in/h"',
}


class WaterTable(TomlTable):
    """What the field needs. A crop and a soil supply whatever is left out."""

    alternatives = ({"efficiency"}, {"cover", "loss"})

    min_depth: Annotated[float, quantity("length", "0.1 mm", "500 mm", usual=("1 mm", "250 mm"))] | None = (
        None
    )
    """At every point, in each cycle."""
    every: Annotated[int, minutes("1 h", "120 days", usual=("6 h", "45 days"))] | None = None
    """The length of a cycle."""
    max_rate: (
        Annotated[float, quantity("rate", "0.1 mm/h", "10000 mm/h", usual=("1 mm/h", "300 mm/h"))] | None
    ) = None
    """What the soil takes in."""
    rate_rule: Annotated[str, choice(*RATE_RULES)] = "any-hour"
    """Over what time max_rate is measured."""
    loss: Annotated[float | str, word_or("auto", quantity("share", "0 %", "90 %", usual=("0 %", "50 %")))] = (
        0.0
    )
    """Evaporation and drift."""
    cover: Annotated[float, quantity("share", "10 %", "100 %")] = 1.0
    """The share of the field that must get min_depth."""
    efficiency: Annotated[float, quantity("share", "20 %", "100 %", usual=("40 %", "90 %"))] | None = None
    """In place of cover and loss: the nozzles give min_depth over this, as a mean over the field."""


def resolve_limits(
    document: Document, table: WaterTable, intake: float | None, season: Season | None, shortest_cycle: int
) -> Limits:
    """Return the limits. Those left out follow from the soil's `intake` (m/s) and from the season.

    A cycle that is worked out lasts at least `shortest_cycle` days.
    """
    values: dict[str, float] = {}
    if season:
        every = table.every or peak_cycle(season, table.min_depth, shortest_cycle)
        values["every"] = every
        values["min_depth"] = peak_depth(season, every)
    if intake:
        values["max_rate"] = intake
    values |= table.model_dump(include=set(_NEEDED), exclude_none=True)
    if missing := [key for key in _NEEDED if key not in values]:
        raise InputError(
            *(document.fault(f"missing; expected {_NEEDED[key]}", "water", key) for key in missing)
        )
    from_crop = table.min_depth is None
    if table.efficiency and (clash := {"cover", "loss"} & table.model_fields_set):
        text = "cannot go with efficiency, which stands for cover and loss together"
        raise document.error(text, "water", min(clash))
    for_low_quarter = bool(table.efficiency) or (from_crop and "cover" not in table.model_fields_set)
    return Limits(
        values["min_depth"],
        int(values["every"]),
        values["max_rate"],
        table.rate_rule,
        LOW_QUARTER_COVER if for_low_quarter else table.cover,
        depth_from_crop=from_crop,
        every_from_crop=from_crop and table.every is None,
        for_low_quarter=for_low_quarter,
        efficiency=table.efficiency,
        peak_use=design_use(season) if season else None,
        root_zone=season.root_zone(season.peak_days) if season else None,
    )


def resolve_loss(document: Document, table: WaterTable, air: AirTable | None) -> float | Air:
    """Return the share lost on the way to the ground, or the air from which to work it out."""
    if not isinstance(table.loss, str):
        return table.loss
    if air is None:
        raise document.error('"auto" needs an [air] table with temperature and humidity', "water", "loss")
    return Air(air.temperature, air.humidity)
