"""Changing keys in a scenario's text, so that its comments and its order stay."""

import re
import tomllib
from collections import Counter
from collections.abc import MutableMapping
from contextlib import suppress
from typing import Any

import tomlkit
from tomlkit.container import Container
from tomlkit.items import AoT, Comment, Table, Trivia

from reportgen.building.editor.controls import plain
from reportgen.building.editor.form import is_slip
from reportgen.inputs.scenario.lines import key_lines
from reportgen.inputs.scenario.tables.registry import TABLES
from reportgen.inputs.scenario.toml_text import toml_value

Holder = MutableMapping[str, Any]

_STRING_OR_COMMENT = re.compile(
    r'"""(?:\\.|[^\\])*?"""|"(?:\\.|[^"\\\n])*"|' r"'''.*?'''|'[^'\n]*'|(#[^\n]*)", re.DOTALL
)
_LONGEST_ROW = 30  # lines


def _body(holder: Holder) -> list[Any]:
    """Return a table's entries with the comments between them, or none for an inline or scattered table."""
    container = holder.value if isinstance(holder, Table) else holder
    return container.body if isinstance(container, Container) else []


def _as_comment(line: str) -> str:
    return line if line.lstrip()[:1] in ("", "#") else re.sub(r"^\s*", r"\g<0># ", line)


def _remove(holder: Holder, key: str) -> None:
    """Take a key or a table out. One that has a comment is turned into a comment itself."""
    body = _body(holder)
    found = [(at, item) for at, (name, item) in enumerate(body) if name and name.key == key]
    del holder[key]
    for at, item in found:
        if "#" in (text := tomlkit.dumps({key: item})):
            lines = map(_as_comment, text.split("\n"))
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
    if isinstance(new, str):
        return bool(plain(old) == new)
    return bool(old == new) and isinstance(old, bool) == isinstance(new, bool)


def _set(holder: Holder, key: str, value: Any) -> None:
    if value is None:
        if key in holder:
            _remove(holder, key)
    elif key in holder:
        _replace(holder, key, value)
    else:
        _add(holder, key, value)


def _comments(text: str) -> list[str]:
    return [comment.strip() for comment in _STRING_OR_COMMENT.findall(text) if comment]


def _keeping_comments(old: str, new: str, name: str) -> str:
    """Return the new text, with any comment that it has lost put back above the key, along with its line."""
    lost = [comment for comment, count in Counter(_comments(old)).items() if new.count(comment) < count]
    if not lost:
        return new
    kept = [_as_comment(line.strip()) for line in old.split("\n") if line.rstrip().endswith(tuple(lost))]
    lines = new.split("\n")
    at = key_lines(new).get(tuple(name.split(".")), len(lines) + 1) - 1
    lines[at:at] = kept
    return "\n".join(lines)


def _without_displaced(text: str, name: str) -> str:
    """Return the text without the keys that say what this key says in another way. A slip displaces none."""
    table_name, _, key = name.partition(".")
    table = tomllib.loads(text).get(table_name)
    if not isinstance(table, dict) or key not in table or is_slip(name, table[key]):
        return text
    kept = TABLES[table_name].inherited(dict.fromkeys(table), {key: table[key]})
    # Each is taken from fresh text, since tomlkit loses its place in dotted keys after a removal.
    for other in table:
        if other not in kept and other != key:
            text = with_change(text, f"{table_name}.{other}", None)
    return text


def with_change(text: str, name: str, value: Any) -> str:
    """Return the text with a "table.key", or a name at the top, set to a value, or taken out for None.

    Keys that are another way of saying the same thing give way, as they do to a file that extends another.
    """
    document = tomlkit.parse(text)
    table_name, _, key = name.rpartition(".")
    if table_name and table_name not in document and value is not None:
        document[table_name] = tomlkit.table()
    table: Any = document.get(table_name) if table_name else document
    if not isinstance(table, dict):
        return text
    _set(table, key, value)
    if table_name in document and not document[table_name]:
        _remove(document, table_name)
    return _without_displaced(_keeping_comments(text, document.as_string(), name), name)


def _rows(document: Any, name: str) -> Any:
    for part in name.split("."):
        document = document[part]
    return document


def with_row(text: str, name: str, index: int, value: Any, *, insert: bool) -> str:
    """Return the text with one row of a list changed, or with a new one before that row."""
    document = tomlkit.parse(text)
    rows = _rows(document, name)
    if not insert:
        _replace(rows, index, value)
    else:
        rows.insert(index, value if isinstance(rows, AoT) else toml_value(value))
        if not isinstance(rows, AoT) and isinstance(value, dict) and "#" not in rows.as_string():
            rows.multiline(True)
    return _without_displaced(_keeping_comments(text, document.as_string(), name), name)


def without_row(text: str, name: str, index: int) -> str:
    """Return the text without one row of a list. A row that has a comment becomes a comment in its place."""
    wanted = tomllib.loads(text)
    del _rows(wanted, name)[index]
    if not _rows(wanted, name):
        return with_change(text, name, None)
    lines = text.split("\n")
    start = key_lines(text).get((*name.split("."), index), 1) - 1
    for stop in range(start + 1, start + _LONGEST_ROW):
        with suppress(tomllib.TOMLDecodeError):
            if tomllib.loads("\n".join(lines[:start] + lines[stop:])) == wanted:
                has_comment = _comments("\n".join(lines[start:stop])) or lines[start - 1].lstrip()[:1] == "#"
                lines[start:stop] = map(_as_comment, lines[start:stop]) if has_comment else []
                return "\n".join(lines)
    document = tomlkit.parse(text)  # the row shares its lines with others
    del _rows(document, name)[index]
    return _keeping_comments(text, document.as_string(), name)
