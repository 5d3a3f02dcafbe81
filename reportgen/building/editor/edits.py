"""An edit touches one key, or one row of a list, and leaves all else as it is written."""

import json
import tomllib
from collections.abc import Iterator, Mapping, Sequence
from difflib import SequenceMatcher
from typing import Annotated, Any, Literal

from pydantic import BaseModel, Field

from reportgen.building.editor.controls import plain
from reportgen.building.editor.form import form_fields
from reportgen.building.editor.toml_edits import with_change, with_row, without_row
from reportgen.common.errors import Fault, InputError
from reportgen.inputs.scenario.tables.registry import TABLES

Values = dict[str, Any]  # by "table.key", or by the name of a key at the top


class Edit(BaseModel):
    """A key's new value, or that of its `row`. No value takes out the key, the row or a whole table.

    A row is counted from 0, in the list as the text that the page started from and the earlier edits left it.
    """

    name: str
    value: Any = None
    row: Annotated[int, Field(ge=0)] | None = None
    action: Literal["set", "insert"] = "set"


def values_of(data: Mapping[str, Any]) -> Values:
    """Return a file's values that the form has fields for, as JSON can hold them."""
    values = {}
    for name in form_fields():
        table_name, _, key = name.rpartition(".")
        table = data.get(table_name) if table_name else data
        if isinstance(table, dict) and key in table:
            values[name] = plain(table[key])
    return values


def with_edit(text: str, edit: Edit, inherited: Values) -> str:
    """Return the text with an edit made. A list that is `inherited` is copied in before its row changes."""
    if edit.name in TABLES and edit.value is None:
        return with_change(text, edit.name, None)
    if edit.name not in form_fields():
        raise InputError(Fault("is not a key of a scenario", key=edit.name))
    control = form_fields()[edit.name].control
    if edit.row is None:
        value = None if edit.value is None else control.typed(edit.value)
        return with_change(text, edit.name, None if value == "" else value)

    written = values_of(tomllib.loads(text)).get(edit.name)
    rows = control.rows(inherited.get(edit.name) if written is None else written)
    inserts = edit.action == "insert"
    last = len(rows) if inserts else len(rows) - 1
    if not control.row or edit.row > last:
        raise InputError(Fault(f"has no row {edit.row + 1}", key=edit.name))
    value = control.row.typed(edit.value)
    if not rows:
        return with_change(text, edit.name, [value])
    if rows != written:
        text = with_change(with_change(text, edit.name, None), edit.name, control.typed(rows))
    if edit.value is None and not inserts:
        return without_row(text, edit.name, edit.row)
    return with_row(text, edit.name, edit.row, value, insert=inserts)


def gave_way(base: str, values: Values, edits: Sequence[Edit]) -> list[str]:
    """Return the labels of a text's keys that are not among these values, though no edit took them out."""
    touched = {edit.name for edit in edits}
    return [
        form_fields()[name].control.label
        for name in values_of(tomllib.loads(base))
        if name not in values and not touched & {name, name.partition(".")[0]}
    ]


def _cells(row: Any) -> set[str]:
    if isinstance(row, dict):
        return set(map(repr, row.items()))
    return set(map(repr, enumerate(row))) if isinstance(row, list) else set()


def counterparts(old: Sequence[Any], new: Sequence[Any]) -> dict[int, int]:
    """Return where each row of an old list stands in a new one. A row that went is absent.

    A row is the same one if it is equal, wherever it has moved to. Failing that, it is the most alike of
    those that took its place.
    """
    before = [json.dumps(row, sort_keys=True) for row in old]
    after = [json.dumps(row, sort_keys=True) for row in new]
    steps = SequenceMatcher(None, before, after, autojunk=False).get_opcodes()
    found: dict[int, int] = {}
    for step, start, stop, new_start, new_stop in steps:
        if step == "equal":
            found |= zip(range(start, stop), range(new_start, new_stop), strict=True)
    free = set(range(len(new))) - set(found.values())

    def pair(index: int, place: int) -> None:
        if index not in found and place in free:
            found[index] = place
            free.remove(place)

    for place in sorted(free):
        for index, row in enumerate(before):
            if row == after[place]:
                pair(index, place)
    for _, start, stop, new_start, new_stop in (step for step in steps if step[0] == "replace"):
        pairs = [(index, place) for index in range(start, stop) for place in range(new_start, new_stop)]
        pairs.sort(key=lambda rows: -len(_cells(old[rows[0]]) & _cells(new[rows[1]])))
        for index, place in pairs:
            pair(index, place)
    return found


def edits_between(old: Values, new: Values) -> list[Edit]:
    """Return the edits that turn these values into those, row by row where both are lists."""
    edits = [Edit(name=name) for name in old if name not in new]
    for name, value in new.items():
        was = old.get(name)
        if was == value:
            continue
        if form_fields()[name].control.kind == "list" and isinstance(was, list) and isinstance(value, list):
            edits += _row_edits(name, was, value)
        else:
            edits.append(Edit(name=name, value=value))
    return edits


def _row_edits(name: str, old: list[Any], new: list[Any]) -> Iterator[Edit]:
    places = dict(sorted(counterparts(old, new).items()))
    if not places or list(places.values()) != sorted(places.values()):
        yield Edit(name=name, value=new)
        return
    for index in reversed(range(len(old))):
        if index not in places:
            yield Edit(name=name, row=index)
        elif old[index] != new[places[index]]:
            yield Edit(name=name, row=index, value=new[places[index]])
    for place in sorted(set(range(len(new))) - set(places.values())):
        yield Edit(name=name, row=place, value=new[place], action="insert")
