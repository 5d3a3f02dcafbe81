"""Finding a site's source files."""

import os
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

from reportgen.building.output import MANIFEST
from reportgen.common.bundled import bundled
from reportgen.common.digests import digest, files_digest
from reportgen.common.errors import Fault, InputError, did_you_mean
from reportgen.common.names import on_disk

SETTINGS = "_site.toml"
_NOT_SOURCES = ("guides", "templates", "node_modules", "venv")
_LEVELS_UP = 3


@dataclass(frozen=True)
class Sources:
    """A site's scenario and guide files.

    `root` is the source folder. `whole` is false if only files or a part of it were asked for.
    """

    root: Path
    whole: bool
    scenarios: tuple[Path, ...]
    guides: tuple[Path, ...]

    @property
    def template_folders(self) -> tuple[Path, ...]:
        """Return the user's own template folders, the one that wins first."""
        root = self.root.resolve()
        folders = (root / "templates", root.parent / "templates")
        return tuple(folder for folder in folders if folder.is_dir() and folder != bundled("templates"))

    @cached_property
    def templates_digest(self) -> str:
        """Return a digest of every template, the user's and the built-in ones."""
        folders = (*self.template_folders, bundled("templates"))
        return digest(*(files_digest(folder, folder.rglob("[!.]*")) for folder in folders))


def _files(folder: Path, suffix: str, out: Path | None) -> Iterator[Path]:
    for parent, folders, names in os.walk(folder):
        here = Path(parent)
        folders[:] = sorted(
            name
            for name in folders
            if name[0] not in "._"
            and name not in _NOT_SOURCES
            and not (here / name / MANIFEST).exists()
            and (out is None or (here / name).resolve() != out.resolve())
        )
        for name in sorted(names):
            if name.lower().endswith(suffix) and name[0] not in "._~" and name != "pyproject.toml":
                yield here / name


def _source_folder(folder: Path) -> Path:
    """Return scenarios/ for a project's folder, and any other folder as it is."""
    scenarios = [file for file in folder.glob("*.toml") if file.name not in ("pyproject.toml", SETTINGS)]
    return folder / "scenarios" if (folder / "scenarios").is_dir() and not scenarios else folder


def root_of(folder: Path) -> Path:
    """Return the nearest folder, this or one a little above, that has site settings; else this one."""
    above = [folder, *folder.resolve().parents[:_LEVELS_UP]]
    return next((candidate for candidate in above if (candidate / SETTINGS).is_file()), folder)


def _missing(path: Path) -> Fault:
    beside = [other.name for other in path.parent.iterdir()] if path.parent.is_dir() else []
    hint = " Start a project with: reportgen new FOLDER" if path == Path("scenarios") else ""
    return Fault(f"no such file or folder.{did_you_mean(path.name, beside) or hint}", str(path))


def check_exist(paths: Sequence[Path]) -> None:
    """Raise InputError that names each path that does not exist."""
    if missing := [path for path in paths if not on_disk(path).exists()]:
        raise InputError(*map(_missing, missing))


def discover(paths: Sequence[Path], out: Path | None = None) -> Sources:
    """Return the sources among these files and folders, passing over the output folder `out`."""
    check_exist(paths)
    paths = [_source_folder(path) if path.is_dir() else path for path in map(on_disk, paths)]
    folders = [path for path in paths if path.is_dir()]
    roots = [root_of(folder) for folder in folders or [path.parent for path in paths]]
    root = next((candidate for candidate in roots if (candidate / SETTINGS).is_file()), roots[0])
    scenarios: list[Path] = []
    guides: list[Path] = []
    for path in paths:
        if path.is_dir():
            scenarios += _files(path, ".toml", out)
            guides += _files(path / "guides", ".md", out)
        elif path.name[0] not in "._":
            if path.suffix.lower() == ".md":
                guides.append(path)
            else:
                scenarios.append(path)
    if not scenarios and not guides and not (folders and (root / SETTINGS).is_file()):
        text = "holds no scenario. Scenarios are .toml files whose names do not start with _"
        raise InputError(Fault(text, str(paths[0])))
    whole = any(folder.resolve() in (root.resolve(), _source_folder(root).resolve()) for folder in folders)

    def once(files: list[Path]) -> tuple[Path, ...]:
        return tuple({file.parent.resolve() / file.name: file for file in files}.values())

    return Sources(root, whole, once(scenarios), once(guides))


def project_folders(paths: Sequence[Path]) -> tuple[Path, ...]:
    """Return the folders that make up the project at these paths: its root, and any folder that is named."""
    return (discover(paths).root, *(path for path in map(on_disk, paths) if path.is_dir()))
