"""The [prices] table: what labour, water, energy and parts cost."""

import re
from contextlib import suppress
from typing import Annotated, Self

from pydantic import model_validator

from reportgen.common.constants import KILOWATT_HOUR
from reportgen.inputs.scenario.pipe_names import trade_size
from reportgen.inputs.scenario.table import TomlTable
from reportgen.inputs.scenario.values import MEGALITRES, Line, Parsed, number, quantity, read_quantity, shown
from reportgen.inputs.units import parse_number, parse_quantity, refuse_dotted_thousands, split_quantity, tidy
from reportgen.model.prices import FuelPrice, PipePrice, Prices

_FUEL_KEYS = {"diesel": "diesel", "petrol": "petrol", "gasoline": "petrol", "propane": "propane"}
_HUNDREDTHS = r"¢|\b(c|cts?|c[eé]nt(s|avos?|imos?|imes?)?|p|pence|paise)\b"


def _price(dimension: str, example: str) -> Parsed:
    def parse(value: object) -> float:
        match = re.fullmatch(r"([^\d-]*?)(\.?\d[\d.,]*)([^\d/]*?)(?:/|\bper\b) ?(.+)", tidy(str(value)))
        if not match:
            raise ValueError(f'expected a price for a unit, such as "{example}"; got {shown(value)}')
        before, amount, after, unit = match.groups()
        unit = unit if unit[0].isdigit() else f"1 {unit}"
        if (size := parse_quantity(unit, dimension)) <= 0:
            raise ValueError(f"the amount priced must be greater than zero; got {shown(value)}")
        if dimension == "volume" and re.search(r"\bml\b", unit.lower()) and size < 1:
            raise ValueError(f"water is not priced so finely; got {shown(value)}{MEGALITRES}")
        refuse_dotted_thousands(amount, split_quantity(unit)[1])
        refuse_dotted_thousands(*split_quantity(unit))
        in_cents = "¢" in before or re.search(_HUNDREDTHS, after.lower())
        return parse_number(amount) / size / (100 if in_cents else 1)

    return Parsed(parse)


LabourPrice = Annotated[float, _price("time", "18 per hour")]
WaterPrice = Annotated[float, _price("volume", "0.05 per m3")]
EnergyPrice = Annotated[float, _price("energy", "0.20 per kWh")]
VolumePrice = Annotated[float, _price("volume", "3.80 per gal")]
LengthPrice = Annotated[float, _price("length", "4.50 per ft")]


def _part_price(value: object) -> float:
    match = re.fullmatch(r"[^\d-]*?(\.?\d[\d.,]*)\s*\D?\s*(?:each|ea\.?|cada un[oa])?", tidy(str(value)))
    if not match or isinstance(value, bool):
        raise ValueError(f"expected the price of one, such as 18.50; got {shown(value)}")
    return parse_number(match[1]) if isinstance(value, str) else float(match[1])


def _priced_pipe(key: object) -> tuple[str | None, float]:
    """Return the trade name, if it is one, and the bore (m) of a key such as "3 in aluminium" or "75 mm"."""
    with suppress(ValueError):
        return None, read_quantity(key, "length", "8 mm", "1 m")
    size = trade_size(key)
    return size.name, size.diameter


PartPrice = Annotated[float, Parsed(_part_price, {"type": ["number", "string"]})]
PricedPipe = Annotated[tuple[str | None, float], Parsed(_priced_pipe)]


class PricesTable(TomlTable):
    """Prices, from which the costs of a cycle and of the parts are worked out."""

    alternatives = ({"energy"}, *({key} for key in _FUEL_KEYS))

    currency: Line = ""
    """Such as "$"."""
    labour: LabourPrice | None = None
    """Such as "18 per hour"."""
    water: WaterPrice | None = None
    """Such as "40 per acre-ft"."""
    energy: EnergyPrice | None = None
    """Such as "0.12 per kWh"."""
    pump_efficiency: Annotated[float, quantity("share", "5 %", "100 %")] = 0.65
    """From the meter to the water."""
    diesel: VolumePrice | None = None
    """In place of energy, for a pump with a diesel engine."""
    petrol: VolumePrice | None = None
    """In place of energy, for a pump with a petrol engine."""
    gasoline: VolumePrice | None = None
    """Another name for petrol."""
    propane: VolumePrice | None = None
    """In place of energy, by the volume of the liquid."""
    pipe: dict[PricedPipe, LengthPrice] = {}
    """By trade name or bore, as { "3 in aluminium" = "2.90 per ft" }."""
    hose: LengthPrice | None = None
    """Such as "3 per m"."""
    valve: PartPrice | None = None
    """Or hydrant."""
    riser: PartPrice | None = None
    sprinkler: PartPrice | None = None
    nozzle: PartPrice | None = None
    valve_opener: PartPrice | None = None
    """The elbow that joins a lateral to a valve."""
    elbow: PartPrice | None = None
    tee: PartPrice | None = None
    reducer: PartPrice | None = None
    end_plug: PartPrice | None = None
    drain: PartPrice | None = None
    foot_valve: PartPrice | None = None
    strainer: PartPrice | None = None
    wheel: PartPrice | None = None
    mover: PartPrice | None = None
    """The engine and carriage of a wheel line."""
    pod: PartPrice | None = None
    """Without its sprinkler."""
    yearly_charge: Annotated[float, quantity("share", "1 %", "100 %")] = 0.12
    """Of the parts' price, for interest, wear and repair."""
    cycles_a_year: Annotated[float, number(1, 400)] | None = None
    """What the season needs, or else 10."""

    @model_validator(mode="after")
    def _has_one_fuel_at_most(self) -> Self:
        given = [key for key in _FUEL_KEYS if getattr(self, key) is not None]
        if len(given) > 1:
            raise ValueError(f"a pump runs on one fuel, so give {' or '.join(given)}, but only one")
        return self

    @property
    def fuel(self) -> FuelPrice | None:
        """Return the fuel that has a price, if any has."""
        for key, name in _FUEL_KEYS.items():
            if (price := getattr(self, key)) is not None:
                return FuelPrice(name, price)
        return None


def resolve_prices(scenario: PricesTable | None, site: PricesTable | None) -> Prices:
    """Return the scenario's own prices, with the site's for those that it leaves out."""
    scenario = scenario or PricesTable()
    site = site or PricesTable()
    table = site.model_copy(update={key: getattr(scenario, key) for key in scenario.model_fields_set})
    names_its_power = scenario.fuel or scenario.energy is not None
    pipes = site.pipe | scenario.pipe
    return Prices(
        currency=table.currency,
        labour=table.labour,
        water=table.water,
        electricity=None if table.energy is None else table.energy / KILOWATT_HOUR,
        fuel=scenario.fuel if names_its_power else site.fuel,
        pump_efficiency=table.pump_efficiency,
        pipes=tuple(PipePrice(name, bore, price) for (name, bore), price in pipes.items()),
        hose=table.hose,
        valve=table.valve,
        riser=table.riser,
        sprinkler=table.sprinkler,
        nozzle=table.nozzle,
        valve_opener=table.valve_opener,
        elbow=table.elbow,
        tee=table.tee,
        reducer=table.reducer,
        end_plug=table.end_plug,
        drain=table.drain,
        foot_valve=table.foot_valve,
        strainer=table.strainer,
        wheel=table.wheel,
        mover=table.mover,
        pod=table.pod,
        yearly_charge=table.yearly_charge,
        cycles_a_year=table.cycles_a_year,
    )
