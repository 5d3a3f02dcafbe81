"""A design as the text of a scenario file, with the reason for each choice as a comment."""

import os
import textwrap
from pathlib import Path
from typing import Any

import tomlkit
from tomlkit.items import Table as TomlkitTable

from reportgen.design.brief import Brief, Part
from reportgen.design.choices import Choices
from reportgen.inputs.scenario.briefs import PART_KEYS
from reportgen.inputs.scenario.change_keys import change_keys
from reportgen.inputs.scenario.document import Document
from reportgen.inputs.scenario.tables.registry import TABLES
from reportgen.inputs.scenario.toml_text import Keys, Table, toml_value
from reportgen.publish.locale import Locale

_LONGEST_COMMENT = 100  # characters


def design_text(
    brief: Brief, document: Document, choices: Choices, heading: dict[str, Any], out: Path, locale: Locale
) -> str:
    """Return a whole scenario for the folder `out`: the keys of the brief's `document`, then each choice."""
    chosen = _chosen_keys(brief, document, choices)
    data = document.changed(chosen, (document.file, 1)).data
    text = tomlkit.document()
    text.update({key: value for key, value in data.items() if not isinstance(value, dict)} | heading)
    for name in TABLES:
        if name not in data:
            continue
        explained = _explained_keys(name, chosen.get(name, {}), choices)
        table = tomlkit.table()
        for key, value in data[name].items():
            if key in (*TABLES[name].file_keys, "terrain", "picture"):
                table[key] = _seen_from(out, document.named_file(value, name, key))
            elif key not in explained:
                table[key] = toml_value(value)
        _add_with_reasons(table, data[name], explained, choices, locale)
        text[name] = table
    return tomlkit.dumps(text)


def _chosen_keys(brief: Brief, document: Document, choices: Choices) -> Keys:
    """Return the keys of the choices, less those that only repeat the brief."""
    chosen = change_keys(choices.changes, brief.scenario, document)
    for part in brief.given - {Part.BRANCHES}:  # a design spaces and sizes the branches that it is given
        name, keys = PART_KEYS[part]
        for key in keys:
            chosen.get(name, {}).pop(key, None)
    return chosen


def _explained_keys(name: str, chosen: Table, choices: Choices) -> dict[str, Part]:
    """Return the part to which each chosen key of this table belongs, if there is a reason for it."""
    explained: dict[str, Part] = {}
    for part, (table, keys) in PART_KEYS.items():
        if table == name and part in choices.reasons:
            explained |= {key: part for key in keys if key in chosen}
    return explained


def _add_with_reasons(
    table: TomlkitTable, values: Table, explained: dict[str, Part], choices: Choices, locale: Locale
) -> None:
    last_reason = ""
    for key, part in explained.items():
        reason = locale.tell(choices.reasons[part])
        if reason != last_reason:
            for line in textwrap.wrap(reason, _LONGEST_COMMENT):
                table.add(tomlkit.comment(line))
        table[key] = toml_value(values[key])
        last_reason = reason


def _seen_from(folder: Path, file: Path) -> str:
    try:
        return Path(os.path.relpath(file.resolve(), folder.resolve())).as_posix()
    except ValueError:  # it is on another drive
        return file.resolve().as_posix()
