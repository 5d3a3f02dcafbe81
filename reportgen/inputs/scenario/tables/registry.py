"""The tables of a scenario file by name, and the checking of a document against them."""

from collections.abc import Callable
from functools import partial
from typing import Any, Concatenate, ParamSpec, TypeVar

from reportgen.common.errors import did_you_mean
from reportgen.inputs.scenario.document import Document
from reportgen.inputs.scenario.table import TomlTable
from reportgen.inputs.scenario.tables.air import AirTable
from reportgen.inputs.scenario.tables.calendar import CalendarTable
from reportgen.inputs.scenario.tables.crop import CropTable
from reportgen.inputs.scenario.tables.field import FieldTable
from reportgen.inputs.scenario.tables.field_test import FieldTestTable
from reportgen.inputs.scenario.tables.heading import Heading
from reportgen.inputs.scenario.tables.hose import HoseTable
from reportgen.inputs.scenario.tables.lateral import LateralTable
from reportgen.inputs.scenario.tables.layout import LayoutTable
from reportgen.inputs.scenario.tables.log import LogTable
from reportgen.inputs.scenario.tables.mainline import MainlineTable
from reportgen.inputs.scenario.tables.prices import PricesTable
from reportgen.inputs.scenario.tables.published import PublishedTable
from reportgen.inputs.scenario.tables.soil import SoilTable
from reportgen.inputs.scenario.tables.sprinkler import SprinklerTable
from reportgen.inputs.scenario.tables.supply import SupplyTable
from reportgen.inputs.scenario.tables.water import WaterTable
from reportgen.inputs.scenario.tables.weather import WeatherTable
from reportgen.inputs.scenario.tables.wind import WindTable
from reportgen.inputs.scenario.tables.work import WorkTable
from reportgen.inputs.scenario.validation import Faults, keys_of, validate

SomeTable = TypeVar("SomeTable", bound=TomlTable)
Value = TypeVar("Value")
Arguments = ParamSpec("Arguments")

TABLES: dict[str, type[TomlTable]] = {
    "field": FieldTable,
    "supply": SupplyTable,
    "lateral": LateralTable,
    "sprinkler": SprinklerTable,
    "water": WaterTable,
    "work": WorkTable,
    "layout": LayoutTable,
    "wind": WindTable,
    "mainline": MainlineTable,
    "hose": HoseTable,
    "air": AirTable,
    "crop": CropTable,
    "soil": SoilTable,
    "weather": WeatherTable,
    "log": LogTable,
    "calendar": CalendarTable,
    "field_test": FieldTestTable,
    "prices": PricesTable,
    "published": PublishedTable,
}
REQUIRED = ("field", "supply", "lateral", "sprinkler")
_DEFAULTED = ("water", "work", "layout", "wind")


def all_keys() -> list[str]:
    """Return every key of every table, as "table.key"."""
    return [f"{name}.{key}" for name, table in TABLES.items() for key in keys_of(table)]


class Tables:
    """A document's sound tables. The faults of the others are kept, so that all are reported together."""

    def __init__(self, document: Document) -> None:
        self.document = document
        self.faults = Faults()
        self._sound: dict[type[TomlTable], Any] = {}
        self._refuse_unknown()
        data = document.data
        heading = {key: value for key, value in data.items() if key in keys_of(Heading)}
        self._sound[Heading] = self.faults.attempt(validate, Heading, document, heading)
        elsewhere = (
            *(f".{key}" for key in (*keys_of(Heading), "extends")),
            *all_keys(),
        )
        for name, table in TABLES.items():
            if name in data or name in _DEFAULTED:
                check = partial(validate, table, document, data.get(name, {}), name, others=elsewhere)
                self._sound[table] = self.faults.attempt(check)
            elif name in REQUIRED:
                self.faults.found.append(document.fault(f"missing; a scenario needs a [{name}] table", name))

    def get(self, table: type[SomeTable]) -> SomeTable | None:
        """Return this table, or None if it is absent or has faults."""
        sound: SomeTable | None = self._sound.get(table)
        return sound

    def resolve(
        self,
        table: type[SomeTable],
        resolver: Callable[Concatenate[Document, SomeTable, Arguments], Value],
        *args: Arguments.args,
        **kwargs: Arguments.kwargs,
    ) -> Value | None:
        """Return what `resolver` makes of this table, or None if it is absent or a fault is recorded."""
        checked = self.get(table)
        if not checked:
            return None
        return self.faults.attempt(resolver, self.document, checked, *args, **kwargs)

    def _refuse_unknown(self) -> None:
        known = (*TABLES, *keys_of(Heading), "sweep", "extends")
        for key, value in self.document.data.items():
            if key not in known:
                home = next((name for name, table in TABLES.items() if key in keys_of(table)), None)
                hint = f" Did you mean to put it under [{home}]?" if home else did_you_mean(key, known)
                kind = "table" if isinstance(value, dict) else "key"
                self.faults.found.append(self.document.fault(f"unknown {kind}.{hint}", key))
