"""A scenario file with changes that are not saved yet."""

import tomllib
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

from reportgen.building.discovery import root_of
from reportgen.building.editor.edits import Edit, Values, values_of, with_edit
from reportgen.building.editor.files import encoded_like
from reportgen.building.editor.form import form_fields, text_of
from reportgen.building.editor.toml_edits import with_change
from reportgen.building.settings import defaults_of, read_settings
from reportgen.common.errors import Fault, InputError
from reportgen.inputs.readers.text import confined, decode
from reportgen.inputs.scenario.document import Document, parse_toml, read_document
from reportgen.inputs.scenario.loading import resolve
from reportgen.inputs.scenario.scenario_file import Defaults, ScenarioFile
from reportgen.inputs.scenario.tables.registry import TABLES
from reportgen.inputs.scenario.validation import Faults

Change = tuple[str, str]  # a key's name and its whole value as one text; nothing takes it, or a table, out


@dataclass(frozen=True)
class Draft:
    """What a file would hold with the changes made. It has a `source` only if it has no faults."""

    text: str
    content: bytes
    document: Document
    defaults: Defaults
    source: ScenarioFile | None
    faults: Sequence[Fault]
    folders: Sequence[Path]  # within which the files that it names must lie

    @property
    def in_feet(self) -> bool:
        """Return whether lengths are shown and written in feet."""
        return str(self.document.data.get("units", self.defaults.units)).lower() == "us"

    @cached_property
    def data(self) -> Values:
        """Return every value as it is written, slips and what is inherited included."""
        return values_of(self.document.data)

    @cached_property
    def written(self) -> Values:
        """Return the values that are not inherited."""
        return values_of(tomllib.loads(self.text))

    def values(self) -> dict[str, dict[str, str]]:
        """Return the "text" of each field that has a value, and the "base" file of one that is inherited."""
        values = {}
        for name in self.data:
            path = tuple(name.split("."))
            table = self.document.data[path[0]] if len(path) > 1 else self.document.data
            base = "" if name in self.written else self.document.place(path)[0].name
            values[name] = {"text": text_of(table[path[-1]]), "base": base}
        return values


def _value(name: str, text: str) -> Any:
    if name not in form_fields() and (text or name not in TABLES):
        raise InputError(Fault("is not a key of a scenario", key=name))
    try:
        return form_fields()[name].value_of(text) if text else None
    except ValueError as error:
        raise InputError(Fault(str(error), key=name)) from None


def text_in(content: bytes, file: Path) -> str:
    """Return the text of a scenario's content. One that is not TOML raises InputError."""
    return parse_toml(decode(content, str(file)), file)[1]


def make_draft(
    file: Path, content: bytes, changes: Sequence[Change | Edit], folders: Sequence[Path]
) -> Draft:
    """Return the draft of a file that holds this content, reading no file outside the folders."""
    text = text_in(content, file)
    defaults = defaults_of(read_settings(root_of(file.parent))[0])
    faults = Faults()
    with confined(folders):
        inherited = _inherited(file, text)
        for change in changes:
            try:
                if isinstance(change, Edit):
                    text = with_edit(text, change, inherited)
                else:
                    name, typed = change
                    text = with_change(text, name, _value(name, typed.strip()))
            except InputError as error:
                faults.found += error.faults
        if changes:
            content = encoded_like(content, text)
        document = read_document(file, TABLES, content=content)
        source = faults.attempt(resolve, document, defaults)
    return Draft(text, content, document, defaults, None if faults.found else source, faults.found, folders)


def _inherited(file: Path, text: str) -> Values:
    """Return the values that a file's bases have."""
    base = tomllib.loads(text).get("extends")
    if not isinstance(base, str):
        return {}
    return values_of(read_document(file, TABLES, content=with_change("", "extends", base).encode()).data)
