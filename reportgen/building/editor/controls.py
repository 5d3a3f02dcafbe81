"""The control that each kind of value gets in the form, worked out from its JSON Schema."""

import calendar
import re
import tomllib
from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from datetime import date, time
from typing import Any, Literal

from reportgen.building.editor.wording import PARTS, WAYS, hint_of, label_of
from reportgen.simulation.hydraulics.catalogue import built_in
from reportgen.simulation.hydraulics.pipe_sizes import trade_sizes

Schema = Mapping[str, Any]
Kind = Literal["single", "list", "fixed", "group", "pairs", "either"]

_SPELLINGS = {"boolean": "true|false", "integer": r"-?\d+", "number": r"-?\d+(\.\d+)?", "date": r"[\d-]{10}"}


@dataclass(frozen=True)
class Control:
    """How one value is entered.

    A "single" is one box. The `parts` of the others are a "list"'s row, the places of a "fixed" list, the
    keys of a "group", the value of "pairs" that the user names, or the ways among which "either" chooses.
    """

    kind: Kind
    label: str
    key: str = ""  # within a group
    hint: str = ""
    parts: tuple["Control", ...] = ()
    types: tuple[str, ...] = ()  # a single's types and formats in JSON Schema
    choices: tuple[str, ...] = ()
    closed: bool = False  # nothing but the choices will do

    @property
    def row(self) -> "Control | None":
        """Return the control of one row, if the value can be a list of any length."""
        if self.kind == "either":
            return next((way.row for way in self.parts if way.row), None)
        return self.parts[0] if self.kind == "list" else None

    def rows(self, value: Any) -> list[Any]:
        """Return the rows of a list's value, in which a lone row may be written without its list."""
        if value is None or (self.kind == "either" and not isinstance(value, list)):
            return []
        if not isinstance(value, list):
            return [value]
        if self.row and self.row.kind == "fixed" and value and not isinstance(value[0], list):
            return [value]
        return list(value)

    def typed(self, value: Any) -> Any:
        """Return what was entered, with numbers, dates and yes or no as TOML has them. A slip stays text."""
        if isinstance(value, list):
            return [self._part(index, list).typed(item) for index, item in enumerate(value)]
        if isinstance(value, dict):
            return {key: self._part(key, dict).typed(item) for key, item in value.items()}
        if not isinstance(value, str):
            return "" if value is None else value
        if self.kind == "either":
            return next((way for way in self.parts if way.kind == "single"), _TEXT).typed(value)
        text = value.strip()
        if any(re.fullmatch(_SPELLINGS[kind], text) for kind in _SPELLINGS.keys() & self.types):
            with suppress(tomllib.TOMLDecodeError):
                return tomllib.loads(f"value = {text}")["value"]
        return text

    def _part(self, key: str | int, holder: type) -> "Control":
        if self.kind == "either":
            found = (way._part(key, holder) for way in self.parts)
            return next((part for part in found if part is not _TEXT), _TEXT)
        if (self.kind, holder) in (("list", list), ("pairs", dict)):
            return self.parts[0]
        if self.kind == "fixed" and isinstance(key, int) and key < len(self.parts):
            return self.parts[key]
        return next((part for part in self.parts if part.key == key), _TEXT)


_TEXT = Control("single", "")


def plain(value: Any) -> Any:
    """Return a TOML value as JSON can hold it, with dates, times and endless numbers as text."""
    if isinstance(value, dict):
        return {key: plain(item) for key, item in value.items()}
    if isinstance(value, list):
        return [plain(item) for item in value]
    if isinstance(value, date | time):
        return value.isoformat()
    if isinstance(value, float) and str(value) in ("nan", "inf", "-inf"):
        return str(value)
    return value


def _ways(schema: Schema, definitions: Schema) -> Iterator[Schema]:
    """Yield each kind of value that a schema allows."""
    if "$ref" in schema:
        yield definitions[schema["$ref"].rpartition("/")[2]]
    elif "anyOf" in schema and "format" not in schema:
        for option in schema["anyOf"]:
            for way in _ways(option, definitions):
                yield {**way, "$comment": schema["$comment"]} if "$comment" in schema else way
    elif schema.get("type") != "null":
        yield schema


def _single(name: str, ways: list[Schema]) -> Control:
    types: list[str] = []
    choices: list[Any] = []
    closed = True
    for way in ways:
        kind = way.get("format") or way.get(
            "type", ["string"] if way.keys() & {"enum", "const"} else "number"
        )
        types += [kind] if isinstance(kind, str) else kind
        allowed = list(way.get("enum", []))
        if "const" in way:
            allowed = [way["const"]]
        if kind == "boolean":
            allowed = ["true", "false"]
        closed = closed and bool(allowed)
        choices += allowed or way.get("examples", [])
    if name == "sprinkler.model":
        choices += built_in()
    if name.endswith(".pipe"):
        choices += trade_sizes()
    hint = "" if closed else hint_of(ways[-1].get("$comment", ""))
    return Control(
        "single", "", hint=hint, types=tuple(types), choices=tuple(map(str, choices)), closed=closed
    )


def _array(name: str, schema: Schema, definitions: Schema) -> Control:
    places = schema.get("prefixItems")
    if not places and schema.get("minItems", -1) == schema.get("maxItems"):
        places = [schema["items"]] * schema["minItems"]
    if not places:
        return Control("list", "", parts=(control_of(name, schema.get("items", {}), definitions),))
    labels = PARTS.get(name) or {2: ["East (x)", "North (y)"], 12: calendar.month_name[1:]}.get(len(places))
    labels = labels or [f"Value {number}" for number in range(1, len(places) + 1)]
    parts = [
        replace(control_of(name, place, definitions), label=label)
        for place, label in zip(places, labels, strict=True)
    ]
    return Control("fixed", "", parts=tuple(parts))


def _object(name: str, schema: Schema, definitions: Schema) -> Control:
    if "properties" not in schema:
        values = schema.get("additionalProperties") or next(iter(schema["patternProperties"].values()))
        return Control("pairs", "", parts=(control_of(name, values, definitions),))
    parts = [
        replace(control_of(f"{name}.{key}", part, definitions), key=key)
        for key, part in schema["properties"].items()
    ]
    return Control("group", schema.get("title", ""), parts=tuple(parts))


def control_of(name: str, schema: Schema, definitions: Schema) -> Control:
    """Return the control for the value of this dotted name. `definitions` are what the schema refers to."""
    singles = []
    controls = []
    for way in _ways(schema, definitions):
        if way.get("type") == "array":
            controls.append(_array(name, way, definitions))
        elif way.get("type") == "object":
            controls.append(_object(name, way, definitions))
        else:
            singles.append(way)
    if singles:
        controls.insert(0, _single(name, singles))
    if len(controls) == 1:
        return replace(controls[0], label=label_of(name))
    ways = [replace(way, label=way.label or WAYS.get((name, way.kind), way.kind.title())) for way in controls]
    return Control("either", label_of(name), parts=tuple(ways))
