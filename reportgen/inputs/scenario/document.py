"""A TOML file with its bases merged in, which remembers where each key came from."""

import copy
import re
import tomllib
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from reportgen.changes.misfits import Misfit
from reportgen.common.errors import Fault, InputError, did_you_mean
from reportgen.common.messages import Message
from reportgen.common.names import on_disk
from reportgen.inputs.readers.formats import identify, wrong_format
from reportgen.inputs.readers.text import OUTSIDE, decode, encoding_notes, is_out_of_bounds, read_bytes
from reportgen.inputs.scenario.lines import KeyPath, key_lines
from reportgen.inputs.scenario.table import TomlTable

LARGEST_FILE = 1_000_000
_DEEPEST_EXTENDS = 20


@dataclass(frozen=True)
class Document:
    """A file's data, with the file and line of each key, and notes on how it was read."""

    file: Path
    data: dict[str, Any]
    places: dict[KeyPath, tuple[Path, int]]
    tables: Mapping[str, type[TomlTable]] = field(default_factory=dict)  # they know which keys give way
    notes: list[Message] = field(default_factory=list)
    warnings: list[Message] = field(default_factory=list)  # about values that are allowed but unlikely

    def note(self, *notes: Message) -> None:
        """Keep these for the reader of the report."""
        self.notes.extend(notes)

    def fresh(self) -> "Document":
        """Return a copy that can gather notes and warnings without touching this one's."""
        return replace(self, notes=list(self.notes), warnings=[])

    def place(self, path: KeyPath) -> tuple[Path, int]:
        """Return the file and line of this key, or of the nearest table above it that is there."""
        return next(
            (self.places[path[:n]] for n in range(len(path), 0, -1) if path[:n] in self.places),
            (self.file, 1),
        )

    def fault(self, text: str, *path: str | int) -> Fault:
        """Return a fault at this key."""
        file, line = self.place(path)
        key = "".join(f"[{part + 1}]" if isinstance(part, int) else f".{part}" for part in path)
        return Fault(text, str(file), line, key.lstrip(".") or None)

    def error(self, text: str, *path: str | int) -> InputError:
        """Return an error at this key, to be raised."""
        return InputError(self.fault(text, *path))

    def refuse(self, misfit: Misfit | None) -> None:
        """Raise InputError at the key of a misfit, if there is one."""
        if misfit:
            raise self.error(misfit.text, *misfit.path)

    def named_file(self, name: str, *path: str | int) -> Path:
        """Return the file that this key names, relative to the file in which the key is written."""
        target = on_disk(self.place(path)[0].parent / name.replace("\\", "/"))
        if is_out_of_bounds(target):
            raise self.error(f'"{name}" {OUTSIDE}', *path)
        try:
            if target.is_file() or (target.suffix and target.is_dir()):  # a reader names a .gdb folder
                return target
            beside = [file.name for file in target.parent.iterdir()] if target.parent.is_dir() else []
        except (OSError, ValueError):
            beside = []
        raise self.error(f'there is no file "{name}".{did_you_mean(target.name, beside)}', *path)

    def over(self, base: "Document") -> "Document":
        """Return this document merged, key by key, over its base."""
        data = copy.deepcopy(base.data)
        for name, table in self.tables.items():
            mine, theirs = self.data.get(name), data.get(name)
            if isinstance(mine, dict) and isinstance(theirs, dict):
                data[name] = table.inherited(theirs, mine)
        merged, places = _merged(data, self.data), base.places | self.places
        return Document(self.file, merged, places, self.tables, self.notes or base.notes)

    def changed(self, changes: dict[str, Any], place: tuple[Path, int]) -> "Document":
        """Return the document with these values in force, as if they were written at `place`."""
        places: dict[KeyPath, tuple[Path, int]] = {
            (table, key): place for table, keys in changes.items() for key in keys
        }
        return Document(self.file, changes, places, self.tables).over(self)


def _merged(base: dict[str, Any], top: dict[str, Any]) -> dict[str, Any]:
    both = base | top
    for key, value in top.items():
        if isinstance(value, dict) and isinstance(base.get(key), dict):
            both[key] = _merged(base[key], value)
    return both


def read_document(
    path: Path,
    tables: Mapping[str, type[TomlTable]],
    through: tuple[Path, ...] = (),
    content: bytes | None = None,
) -> Document:
    """Return the file with its bases merged in. `through` is the files that extend it.

    Any `content` is read in place of what the file holds.
    """
    content = read_bytes(path, LARGEST_FILE) if content is None else content
    if found := identify(content, str(path)):
        raise wrong_format(found, "scenario", str(path))
    data, text = parse_toml(decode(content, str(path)), path)
    places = {key: (path, line) for key, line in key_lines(text).items()}
    document = Document(path, data, places, tables, list(encoding_notes(content, western_too=False)))
    base = data.pop("extends", None)
    if base is None:
        return document
    if not isinstance(base, str):
        raise document.error('expected the name of a file, such as "_base.toml"', "extends")
    target, chain = document.named_file(base, "extends"), (*through, path)
    if target.resolve() in {file.resolve() for file in chain}:
        loop = " -> ".join(file.name for file in (*chain, target))
        raise document.error(f"these files extend each other in a loop: {loop}", "extends")
    if len(chain) > _DEEPEST_EXTENDS:
        raise document.error(f"more than {_DEEPEST_EXTENDS} files extend one another", "extends")
    return document.over(read_document(target, tables, chain))


def parse_toml(text: str, path: Path) -> tuple[dict[str, Any], str]:
    """Return the data and the text, with lines mended that fail only for a word processor's quotes."""
    lines = text.split("\n")
    for _ in range(300):
        try:
            return tomllib.loads(text), text
        except RecursionError:
            raise InputError(Fault("is nested too deeply", str(path))) from None
        except ValueError as error:
            where = re.search(r" \(at (?:line (\d+), column \d+|end of document)\)", str(error))
            number = int(where[1]) if where and where[1] else len(text.rstrip().split("\n"))
            line, reason = lines[number - 1], str(error)[: where.start() if where else None]
        lines[number - 1] = line.translate({0x201C: '"', 0x201D: '"', 0x201E: '"', 0xA0: " ", 0x200B: None})
        if lines[number - 1] == line:
            break
        text = "\n".join(lines)
    raise InputError(Fault(f"not valid TOML ({reason}).{_syntax_hint(line, reason)}", str(path), number))


def _syntax_hint(line: str, reason: str) -> str:
    if "overwrite" in reason or "twice" in reason:
        return " A key or table may appear only once."
    if "\\" in line:
        return " Write paths with / in place of \\."
    if bare := re.fullmatch(r"\s*([\w-]+)\s*=\s*([^\"'\[{#]*?[^\"'\[{#\s])\s*(?:#.*)?", line):
        value = bare[2].lower() if bare[2].lower() in ("true", "false") else f'"{bare[2]}"'
        return f" Did you mean {bare[1]} = {value}?"
    return ""
