"""Files that are dropped on the editor, which are told apart by what they hold."""

import os
import re
import tempfile
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path, PurePosixPath
from typing import Any

from reportgen.building.editor.files import ProjectFiles
from reportgen.common.errors import Fault, InputError
from reportgen.inputs.readers.inspection import inspect_file
from reportgen.inputs.readers.maps.sources import holds_map
from reportgen.inputs.readers.picture import is_picture, read_picture
from reportgen.inputs.readers.weather.types import WeatherOptions
from reportgen.publish.locale import Locale

_KEYS = {
    "boundary": "field.boundary",
    "weather": "weather.file",
    "cans": "field_test.file",
    "picture": "field.picture",
    "log": "log.file",
    "pump curve": "supply.pump_file",
    "catalogue": "sprinkler.catalogue",
}
# Of formats that come as several files, the one that a scenario names.
_LEADING = (".shp", ".pen", ".png", ".jpg", ".jpeg", ".tif", ".tiff")


def _suffix(name: str) -> str:
    suffix = PurePosixPath(name).suffix.lower()
    # Under these suffixes, a data file would be taken for a source.
    return suffix if re.fullmatch(r"\.\w{1,10}", suffix) and suffix not in (".toml", ".md") else ".txt"


def _inspect(file: Path) -> dict[str, Any]:
    """Return what a file holds. One that lacks only a hint is known too; the form asks for the hint."""
    if is_picture(file):
        read_picture(file)
        return {"kind": "picture"}
    try:
        return inspect_file(file, WeatherOptions())
    except InputError as error:
        if holds_map(file) and "crs" in str(error):
            return {"kind": "boundary"}
        if "[weather]" in str(error):
            return {"kind": "weather"}
        raise


def _kind(name: str, contents: Mapping[str, bytes]) -> str:
    """Return which of `_KEYS` the named file is, or raise InputError. `contents` are keyed by suffix."""
    with tempfile.TemporaryDirectory() as folder:
        for suffix, content in contents.items():
            Path(folder, f"file{suffix}").write_bytes(content)
        try:
            found = _inspect(Path(folder, f"file{_suffix(name)}"))
        except InputError as error:
            raise InputError(*(replace(fault, file=name) for fault in error.faults)) from None
    if found["kind"] not in _KEYS:
        reasons = f"It was read as this kind of file: {found['kind']}."
        if found["kind"] == "table":
            reasons = " ".join(map(Locale().tell, found["notes"]))
        raise InputError(
            Fault(f"is not a boundary, a picture, weather, a log or catch cans. {reasons}", name)
        )
    return str(found["kind"])


def take_in(uploads: Mapping[str, bytes], scenario: Path, files: ProjectFiles) -> list[tuple[str, str]]:
    """Copy files, keyed by name, into the project, and return the changes that make a scenario use them.

    Files with one stem belong together. If any cannot be read, none is copied.
    """
    groups: dict[str, list[str]] = {}
    for name in sorted(uploads, key=lambda name: _suffix(name) not in _LEADING):
        stem = PurePosixPath(name).stem
        together = stem in groups and _suffix(groups[stem][0]) in _LEADING
        groups.setdefault(stem if together or stem not in groups else name, []).append(name)
    contents = {names[0]: {_suffix(name): uploads[name] for name in names} for names in groups.values()}
    kinds = {name: _kind(name, parts) for name, parts in contents.items()}
    changes = []
    for name, parts in contents.items():
        stored = f"{files.add_data(PurePosixPath(name).stem, parts)}{_suffix(name)}"
        changes.append(
            (_KEYS[kinds[name]], Path(os.path.relpath(stored, scenario.parent.resolve())).as_posix())
        )
    return changes
