"""The files that the editor may change. Nothing is written outside the project, or over another's change."""

import codecs
import itertools
import os
import re
import shutil
import tempfile
import threading
from collections import defaultdict
from collections.abc import Mapping, Sequence
from pathlib import Path

from reportgen.building.discovery import discover, project_folders
from reportgen.building.editor.toml_edits import with_change
from reportgen.common.bundled import bundled
from reportgen.common.digests import digest
from reportgen.common.errors import Fault, InputError
from reportgen.common.names import name_key, source_name
from reportgen.inputs.readers.text import read_bytes
from reportgen.inputs.scenario.document import LARGEST_FILE
from reportgen.publish.site_files import SHARED_FOLDERS

# What a new scenario can start from, each within the bundled folder that is named first.
TEMPLATES = {
    "A small field, in metres": ("templates", "starter/metric/my-field.toml"),
    "A small field, in feet": ("templates", "starter/us/my-field.toml"),
    "A paddock with a hydrant and hose": ("scenarios", "paddock-on-one-hydrant.toml"),
    "Forty acres on a mainline": ("scenarios", "forty-acres.toml"),
}
_SAVING = ".saving-"  # how the name of a folder starts in which a save is made ready


class ChangedOutside(Exception):
    """The file is no longer the one that the editor was working from."""


def encoded_like(original: bytes, text: str) -> bytes:
    """Return the text as UTF-8, with the original's line ends and any byte-order mark."""
    mark = codecs.BOM_UTF8 if original.startswith(codecs.BOM_UTF8) else b""
    return mark + text.replace("\n", "\r\n" if b"\r\n" in original else "\n").encode()


def _plain_name(text: str) -> str:
    """Return the text's letters and digits, joined by hyphens, as a name that any system takes for a file."""
    return "-".join(re.findall(r"[^\W_]+", text))[:60] or "field"


class ProjectFiles:
    """The scenarios among some source paths, with the saves that can still be undone.

    A file's version is the digest of its content.
    """

    def __init__(self, paths: Sequence[Path]) -> None:
        self.paths, self.root = paths, discover(paths).root
        self.folders = project_folders(paths)  # those that may be read
        self._lock = threading.Lock()
        # For each save, the content before it and the version after it.
        self._saves = defaultdict[Path, list[tuple[bytes, str]]](list)
        for folder in {file.parent for file in self.scenarios().values()}:
            for left_by_a_crash in folder.glob(f"{_SAVING}*"):
                shutil.rmtree(left_by_a_crash, ignore_errors=True)

    def scenarios(self) -> dict[str, Path]:
        """Return the scenario files by name."""
        return {source_name(file): file for file in discover(self.paths).scenarios}

    def file(self, name: str) -> Path:
        """Return the scenario file of this name, or raise InputError."""
        if file := self.scenarios().get(name):
            return file
        raise InputError(Fault(f'there is no scenario "{name}"'))

    def read(self, file: Path, version: str | None = None) -> bytes:
        """Return a scenario's content. Raise ChangedOutside if it is not of the `version` given."""
        content = read_bytes(file, LARGEST_FILE)
        if version and version != digest(content):
            raise ChangedOutside
        return content

    def _inside(self, file: Path) -> Path:
        """Return the file with links followed, or raise InputError if that leads out of the project."""
        if not file.resolve().is_relative_to(self.root.resolve()):
            raise InputError(Fault("lies outside the project's folder, so it is not written", str(file)))
        return file.resolve()

    def _replace(self, file: Path, content: bytes, version: str) -> bytes:
        """Put the content in the place of this version in one step, and return what was there."""
        file = self._inside(file)
        if len(content) > LARGEST_FILE:
            raise InputError(Fault(f"would be larger than the limit of {LARGEST_FILE / 1e6:g} MB", str(file)))
        if not os.access(file, os.W_OK):
            raise InputError(Fault("is read-only", str(file)))
        with tempfile.TemporaryDirectory(dir=file.parent, prefix=_SAVING) as folder:
            draft = Path(folder) / file.name
            with draft.open("wb") as stream:
                stream.write(content)
                stream.flush()
                os.fsync(stream.fileno())
            shutil.copymode(file, draft)
            before = self.read(file, version)
            draft.replace(file)
        return before

    def save(self, file: Path, content: bytes, version: str) -> None:
        """Write a scenario, if it is still of this version."""
        with self._lock:
            self._saves[file].append((self._replace(file, content, version), digest(content)))

    def can_undo(self, file: Path, version: str) -> bool:
        """Return whether this version of the file is the editor's last save of it."""
        return bool(self._saves[file]) and self._saves[file][-1][1] == version

    def undo(self, file: Path) -> None:
        """Bring back what the last save replaced, unless the file has changed since."""
        with self._lock:
            if not self._saves[file]:
                raise InputError(Fault("there is no save to undo"))
            self._replace(file, *self._saves[file][-1])
            self._saves[file].pop()

    def create(self, title: str, template: str) -> str:
        """Write a new scenario from one of `TEMPLATES`, and return its name."""
        if not discover(self.paths).whole:
            raise InputError(Fault("only some files are served; serve the whole folder to add one"))
        name = _plain_name(title).lower()
        if name_key(name) in map(name_key, (*self.scenarios(), *SHARED_FOLDERS, "farms")):
            raise InputError(Fault(f'the name "{name}" is taken; choose another title'))
        folder, path = TEMPLATES[template]
        text = with_change((bundled(folder) / path).read_text(encoding="utf-8"), "title", title)
        with self._inside(self.root / f"{name}.toml").open("xb") as stream:
            stream.write(with_change(text, "description", None).encode())
        return name

    def add_data(self, stem: str, contents: Mapping[str, bytes]) -> Path:
        """Put files, keyed by suffix, in the data folder under one stem, and return the stem's path.

        A stem that other files have gets a number.
        """
        folder, stem = self._inside(self.root / "data"), _plain_name(stem)
        folder.mkdir(exist_ok=True)
        with self._lock:
            for number in itertools.count(1):
                name = stem if number == 1 else f"{stem}-{number}"
                files = {self._inside(folder / f"{name}{suffix}"): data for suffix, data in contents.items()}
                if all(not file.exists() or file.read_bytes() == data for file, data in files.items()):
                    break
            for file, data in files.items():
                if not file.exists():
                    file.write_bytes(data)
        return folder / name
