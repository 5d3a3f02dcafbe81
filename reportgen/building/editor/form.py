"""The editor's form, made from the scenario's schema, and values as they are typed into it."""

import re
import tomllib
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from functools import cache
from typing import Any, get_args

from pydantic.fields import FieldInfo

from reportgen.inputs.scenario.table import TomlTable
from reportgen.inputs.scenario.tables.heading import Heading
from reportgen.inputs.scenario.tables.registry import TABLES
from reportgen.inputs.scenario.toml_text import toml_value
from reportgen.inputs.scenario.validation import keys_of
from reportgen.inputs.scenario.values import Parsed
from reportgen.simulation.hydraulics.catalogue import built_in
from reportgen.simulation.hydraulics.pipe_sizes import trade_sizes

# What most plans need, by table. A table's required keys come first too, and any other is under "More".
_MAIN_KEYS = {
    "": ("title", "units"),
    "field": ("length", "width", "boundary"),
    "supply": ("pressure", "max_flow"),
    "lateral": ("diameter", "sprinklers", "spacing"),
    "sprinkler": ("model", "nozzle", "radius"),
    "water": ("min_depth", "every", "max_rate"),
    "work": ("start", "hours", "pump_timer"),
    "layout": ("goal", "moves"),
    "wind": ("speed", "from"),
    "mainline": ("diameter", "valve_spacing", "side"),
    "hose": ("diameter",),
    "crop": ("planted",),
    "weather": ("file", "eto", "rain"),
}


@dataclass(frozen=True)
class FormField:
    """One key. `name` is "table.key", and `types` are those of JSON Schema that its value may have."""

    name: str
    label: str
    help: str
    main: bool
    types: frozenset[str]
    choices: tuple[str, ...]
    closed: bool  # nothing but the choices will do
    default: str  # given only for a choice

    def value_of(self, text: str) -> Any:
        """Return the TOML value that this text stands for. A list that is not TOML raises ValueError."""
        if text[0] in "[{" and self.types & {"array", "object"}:
            try:
                return _toml(text)
            except tomllib.TOMLDecodeError:
                raise ValueError('expected a list or table in TOML, such as ["4 mm", "5 mm"]') from None
        kinds = {
            "boolean": "true|false",
            "integer": r"-?\d+",
            "number": r"-?\d+(\.\d+)?",
            "date": r"[\d-]{10}",
        }
        if any(re.fullmatch(kinds[kind], text) for kind in self.types & kinds.keys()):
            with suppress(tomllib.TOMLDecodeError):  # the scenario's own check says what is wrong
                return _toml(text)
        return re.split(r",\s+|;\s*", text) if self.types == {"array"} else text


@dataclass(frozen=True)
class FormTable:
    """A table's fields. The keys before any table have an empty `name`."""

    name: str
    title: str
    help: str
    fields: tuple[FormField, ...]


def _toml(text: str) -> Any:
    return tomllib.loads(f"value = {text}")["value"]


def text_of(value: Any) -> str:
    """Return a TOML value as the form shows it: text without quotes, and anything else as TOML."""
    if isinstance(value, str):
        return value
    return str(toml_value([value]).multiline(False).as_string())[1:-1]


def _options(schema: dict[str, Any]) -> Iterator[dict[str, Any]]:
    """Yield each kind of value that a key's schema allows."""
    if "anyOf" not in schema and schema.get("type") != "null":
        yield schema
    for option in schema.get("anyOf", ()):
        yield from _options(option)


def _expects(info: FieldInfo) -> str:
    notes = [*info.metadata, *(note for one in get_args(info.annotation) for note in get_args(one))]
    return next((note.expects for note in notes if isinstance(note, Parsed)), "")


def _field(table: str, key: str, info: FieldInfo, schema: dict[str, Any]) -> FormField:
    types, choices, closed = set[str](), list[str](), True
    for option in _options(schema):
        kind = option.get("format") or option.get("type", "object" if "$ref" in option else "string")
        types |= {kind} if isinstance(kind, str) else set(kind)
        own = option.get("enum") or (
            [option["const"]] if "const" in option else [True, False] * (kind == "boolean")
        )
        choices += map(text_of, own)
        closed &= bool(own)
    name = f"{table}.{key}".lstrip(".")
    choices += built_in() if name == "sprinkler.model" else trade_sizes() if key == "pipe" else ()
    expects = "" if closed else _expects(info)
    return FormField(
        name=name,
        label=key.replace("_", " ").capitalize(),
        help=" ".join(filter(None, (info.description, expects and f"Give {expects}."))),
        main=info.is_required() or key in _MAIN_KEYS.get(table, ()),
        types=frozenset(types),
        choices=tuple(choices),
        closed=closed,
        default=text_of(info.default) if closed and isinstance(info.default, str | bool) else "",
    )


def _table(name: str, table: type[TomlTable]) -> FormTable:
    schemas = table.model_json_schema()["properties"]
    fields = (
        _field(name, key, info, schemas[key]) for key, info in keys_of(table).items() if key != "format"
    )
    return FormTable(
        name, name.replace("_", " ").capitalize() or "Scenario", table.__doc__ or "", tuple(fields)
    )


@cache
def form_tables() -> tuple[FormTable, ...]:
    """Return every table of a scenario, with a field for each of its keys."""
    return (_table("", Heading), *(_table(name, table) for name, table in TABLES.items()))


@cache
def form_fields() -> dict[str, FormField]:
    """Return every field by its name."""
    return {field.name: field for table in form_tables() for field in table.fields}
