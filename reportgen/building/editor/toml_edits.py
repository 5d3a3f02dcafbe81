"""Changing keys in a scenario's text, so that its comments and its order stay."""

from collections.abc import MutableMapping
from typing import Any

import tomlkit
from tomlkit.container import Container
from tomlkit.items import AoT, Comment, Table, Trivia

from reportgen.inputs.scenario.tables.registry import TABLES
from reportgen.inputs.scenario.toml_text import toml_value

Holder = MutableMapping[str, Any]


def _body(holder: Holder) -> list[Any]:
    """Return a table's entries with the comments between them, or none for an inline or scattered table."""
    container = holder.value if isinstance(holder, Table) else holder
    return container.body if isinstance(container, Container) else []


def _remove(holder: Holder, key: str) -> None:
    """Take a key or a table out. One that has a comment is turned into a comment itself."""
    body = _body(holder)
    found = [(at, item) for at, (name, item) in enumerate(body) if name and name.key == key]
    del holder[key]
    for at, item in found:
        if "#" in (text := tomlkit.dumps({key: item})):
            lines = (line if line.lstrip()[:1] in ("", "#") else f"# {line}" for line in text.split("\n"))
            body[at] = (None, Comment(Trivia(comment="\n".join(lines).rstrip("\n"), trail="\n")))


def _add(holder: Holder, key: str, value: Any) -> None:
    """Add a key after the table's last, and so before any comments that lead to the next table."""
    body, trailing = _body(holder) if isinstance(holder, Table) else [], list[Any]()
    while body and body[-1][0] is None:
        trailing.insert(0, body.pop())
    holder[key] = toml_value(value)
    body += trailing


def _replace(holder: Any, key: str | int, value: Any) -> None:
    """Change a value, or only the parts of it that differ, since comments may stand among them."""
    old = holder[key]
    if isinstance(old, dict) and isinstance(value, dict):
        for name in [name for name in old if name not in value]:
            _remove(old, name)
        for name, item in value.items():
            _set(old, name, item)
    elif isinstance(old, list) and isinstance(value, list) and value and abs(len(old) - len(value)) <= 1:
        at = next(
            (at for at, pair in enumerate(zip(old, value, strict=False)) if pair[0] != pair[1]),
            min(len(old), len(value)),
        )
        if len(old) > len(value):
            del old[at]
        elif len(old) < len(value):
            old.insert(at, value[at] if isinstance(old, AoT) else toml_value(value[at]))
        for index, item in enumerate(value):
            _replace(old, index, item)
    elif not _same(old, value):
        holder[key] = toml_value(value)


def _same(old: Any, new: Any) -> bool:
    """Return whether two values are alike, but for space round a text, which a form does not keep."""
    if isinstance(old, str) and isinstance(new, str):
        return old.strip() == new.strip()
    return bool(old == new) and isinstance(old, bool) == isinstance(new, bool)


def _set(holder: Holder, key: str, value: Any) -> None:
    if value is None:
        if key in holder:
            _remove(holder, key)
    elif key in holder:
        _replace(holder, key, value)
    else:
        _add(holder, key, value)


def with_change(text: str, name: str, value: Any) -> str:
    """Return the text with a "table.key", or a name at the top, set to a value, or taken out for None.

    Keys that are another way of saying the same thing give way, as they do to a file that extends another.
    """
    document = tomlkit.parse(text)
    table_name, _, key = name.rpartition(".")
    if not table_name:
        _set(document, key, value)
        return document.as_string()
    if table_name not in document and value is not None:
        document[table_name] = tomlkit.table()
    table: Any = document.get(table_name)
    if not isinstance(table, dict):
        return text
    keys = dict.fromkeys(table)
    kept = keys if value is None else TABLES[table_name].inherited(keys, {key: value})
    _set(table, key, value)
    if table_name in document and not document[table_name]:
        _remove(document, table_name)
    text = document.as_string()
    # Each is taken from fresh text, since tomlkit loses its place in dotted keys after a removal.
    for displaced in (other for other in keys if other not in kept and other != key):
        text = with_change(text, f"{table_name}.{displaced}", None)
    return text
