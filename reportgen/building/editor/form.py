"""The editor's form, made from the scenario's schema, and whole values written as one text."""

import re
import tomllib
from dataclasses import dataclass
from functools import cache
from typing import Any

from pydantic import ValidationError

from reportgen.building.editor import wording
from reportgen.building.editor.controls import Control, control_of
from reportgen.inputs.scenario.table import TomlTable
from reportgen.inputs.scenario.tables.heading import Heading
from reportgen.inputs.scenario.tables.registry import TABLES
from reportgen.inputs.scenario.toml_text import toml_value
from reportgen.inputs.scenario.validation import keys_of

_FIRST_TABLES = ("", "field", "supply", "crop", "soil", "weather")

# What most plans need, by table. A table's required keys come first too, and any other is under "More".
_MAIN_KEYS = {
    "": ("title", "units"),
    "field": ("length", "width", "boundary"),
    "supply": ("pressure", "max_flow", "at", "hours"),
    "lateral": ("kind", "diameter", "sprinklers", "spacing"),
    "sprinkler": ("model", "nozzle", "radius"),
    "water": ("min_depth", "every", "max_rate"),
    "work": ("start", "hours", "move_at", "days_off", "pump_timer"),
    "layout": ("goal", "moves"),
    "wind": ("speed", "from"),
    "mainline": ("diameter", "valve_spacing", "side"),
    "hose": ("diameter",),
    "crop": ("planted", "until", "cuttings"),
    "weather": ("file", "eto", "rain"),
    "log": ("today", "watered", "rain"),
}


@dataclass(frozen=True)
class FormField:
    """One key, whose `name` is "table.key"."""

    name: str
    help: str
    main: bool
    control: Control
    default: str  # given only for a choice

    def value_of(self, text: str) -> Any:
        """Return the value that one text stands for. A list that is not TOML raises ValueError."""
        if text[0] in "[{" and (self.control.kind != "single"):
            try:
                return tomllib.loads(f"value = {text}")["value"]
            except tomllib.TOMLDecodeError:
                raise ValueError('expected a list or table in TOML, such as ["4 mm", "5 mm"]') from None
        if self.control.kind in ("list", "fixed"):
            return re.split(r",\s+|;\s*", text)
        return self.control.typed(text)


@dataclass(frozen=True)
class FormTable:
    """A table's fields. The keys before any table have an empty `name`."""

    name: str
    title: str
    help: str
    fields: tuple[FormField, ...]


def text_of(value: Any) -> str:
    """Return a value as one text: a text without quotes, and anything else as TOML."""
    if isinstance(value, str):
        return value
    return str(toml_value([value]).multiline(False).as_string())[1:-1]


def _table(table_name: str, table: type[TomlTable]) -> FormTable:
    schema = table.model_json_schema()
    fields = []
    for key, info in keys_of(table).items():
        if key == "format":
            continue
        name = f"{table_name}.{key}".lstrip(".")
        control = control_of(name, schema["properties"][key], schema.get("$defs", {}))
        has_default = control.closed and isinstance(info.default, str | bool)
        field = FormField(
            name=name,
            help=wording.HELP.get(name, wording.without_toml(info.description or "")),
            main=info.is_required() or key in _MAIN_KEYS.get(table_name, ()),
            control=control,
            default=text_of(info.default) if has_default else "",
        )
        fields.append(field)
    title = wording.TABLES.get(table_name) or wording.label_of(table_name)
    return FormTable(
        table_name, title, re.sub(r"[][]", "", table.__doc__ or "").replace("_", " "), tuple(fields)
    )


@cache
def form_tables() -> tuple[FormTable, ...]:
    """Return every table of a scenario with a field for each key, the three questions first."""
    tables: dict[str, type[TomlTable]] = {"": Heading, **TABLES}
    return tuple(_table(name, tables[name]) for name in dict.fromkeys([*_FIRST_TABLES, *tables]))


@cache
def form_fields() -> dict[str, FormField]:
    """Return every field by its name."""
    return {field.name: field for table in form_tables() for field in table.fields}


def is_slip(name: str, value: Any) -> bool:
    """Return whether the key "table.key" could not have this value in any scenario."""
    table, _, key = name.partition(".")
    try:
        TABLES[table].model_validate({key: value}, context=[])
    except ValidationError as failure:
        return any(error["loc"][:1] == (key,) for error in failure.errors())
    return False
