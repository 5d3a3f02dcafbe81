"""The output folder. Files are made aside and then moved in, and a manifest says which are ours."""

import contextlib
import hashlib
import json
import shutil
import tempfile
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import asdict, dataclass, field
from pathlib import Path, PureWindowsPath

from reportgen.common.errors import Fault, InputError
from reportgen.common.names import composed, name_key, portable

MANIFEST = ".reportgen-manifest.json"
_STAGING = ".reportgen-staging"
_UNSETTLED = "unsettled"  # the one part of a manifest while files are being moved in
_MOST_OBSTACLES = 10  # to name in one message


@dataclass(frozen=True)
class Part:
    """Files that are made together, with their checksums. They stand for as long as `key` does."""

    key: str
    files: dict[str, str]
    warnings: list[str] = field(default_factory=list)
    feasible: bool = True


@dataclass(frozen=True)
class Changes:
    """The files that a build took from the user, by their paths in the site."""

    overwritten: list[str] = field(default_factory=list)  # though edited since they were written
    removed: list[str] = field(default_factory=list)


def _checksum(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()[:32]


def _holds(file: Path, checksum: str) -> bool:
    try:
        return file.is_file() and not file.is_symlink() and _checksum(file.read_bytes()) == checksum
    except OSError:
        return False


def stage(staging: Path, contents: Mapping[str, bytes]) -> dict[str, str]:
    """Write files into the staging folder, and return each one's checksum by its portable path."""
    checksums: dict[str, str] = {}
    for path, content in sorted(contents.items()):
        name = portable(path)
        checksum = _checksum(content)
        if checksums.setdefault(name, checksum) != checksum:
            raise InputError(Fault(f'two different files would both be "{name}" in the site; rename one'))
        (staging / name).parent.mkdir(parents=True, exist_ok=True)
        (staging / name).write_bytes(content)
    return checksums


def renamings(paths: Iterable[str]) -> list[str]:
    """Return a warning for each file or folder in these paths that is staged under another name."""
    names = {name for path in paths for name in composed(path).split("/")}
    return [
        f'Windows cannot store the name "{name}", so the site has it as "{portable(name)}"'
        for name in sorted(names)
        if portable(name) != name
    ]


class Output:
    """An output folder, with the parts that the `previous` build left in it."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.staging = folder / _STAGING
        self.previous = self._read_manifest()

    def _inside(self, name: str) -> bool:
        """Return False for a path that leads out of the folder, by its spelling or through a link."""
        path = PureWindowsPath(name)
        plain = bool(path.parts) and ".." not in path.parts and not path.root and "\0" not in name
        return plain and (self.folder / name).parent.resolve() == (self.folder.resolve() / name).parent

    def _read_manifest(self) -> dict[str, Part]:
        parts = {}
        try:
            for name, part in json.loads((self.folder / MANIFEST).read_bytes())["parts"].items():
                files = {path: checksum for path, checksum in part["files"].items() if self._inside(path)}
                parts[name] = Part(**part | {"files": files})
        except (OSError, ValueError, LookupError, TypeError, AttributeError):
            return {}  # then no file is known to be ours, and none is touched
        return parts

    def _write_manifest(self, parts: Mapping[str, Part]) -> None:
        text = json.dumps(
            {"format": 1, "parts": {name: asdict(parts[name]) for name in sorted(parts)}}, indent=1
        )
        stage(self.staging, {MANIFEST: text.encode()})
        (self.staging / MANIFEST).replace(self.folder / MANIFEST)

    def unchanged(self, name: str, key: str) -> Part | None:
        """Return the previous part of this name if it has this key and its files are intact, else None."""
        part = self.previous.get(name)
        if not part or part.key != key:
            return None
        is_intact = all(_holds(self.folder / path, checksum) for path, checksum in part.files.items())
        return part if is_intact else None

    def _other_spellings(self, names: Iterable[str], others: Iterable[str]) -> dict[str, str]:
        """Return each name's twin among the others: the same file, on a disk that ignores case or accents."""
        by_key = {name_key(other): other for other in others}
        same = {}
        for name in names:
            other = by_key.get(name_key(name), name)
            with contextlib.suppress(OSError):
                if other != name and (self.folder / name).samefile(self.folder / other):
                    same[name] = other
        return same

    def _obstacles(self, files: Mapping[str, str], ours: Mapping[str, str]) -> Iterator[Fault]:
        for name, checksum in files.items():
            file = self.folder / name
            parents = [self.folder / parent for parent in Path(name).parents[:-1]]
            if blocked := next(
                (parent for parent in parents if parent.is_symlink() or parent.is_file()), None
            ):
                yield Fault("is in the way of the site; move it, or choose another --out", str(blocked))
            elif file.is_dir() or (
                name not in ours and (file.is_symlink() or file.exists()) and not _holds(file, checksum)
            ):
                yield Fault("was not written by reportgen; move it, or choose another --out", str(file))

    def _remove(self, name: str) -> None:
        """Delete a file of the site, and the folders that this leaves empty."""
        (self.folder / name).unlink()
        for parent in Path(name).parents[:-1]:
            with contextlib.suppress(OSError):
                (self.folder / parent).rmdir()

    def commit(self, parts: Mapping[str, Part]) -> Changes:
        """Move the staged files in, remove those of ours that no part holds, and return the changes.

        Every step leaves whole files, and a manifest that lists all that may be ours.
        """
        files = {name: checksum for part in parts.values() for name, checksum in part.files.items()}
        ours = {name: checksum for part in self.previous.values() for name, checksum in part.files.items()}
        staged = {name: checksum for name, checksum in files.items() if (self.staging / name).is_file()}
        ours |= {new: ours[old] for new, old in self._other_spellings(staged, ours).items()}
        if obstacles := list(dict.fromkeys(self._obstacles(staged, ours))):
            raise InputError(*obstacles[:_MOST_OBSTACLES])
        changes = Changes()
        if not staged and parts == self.previous:
            return changes
        self._write_manifest({_UNSETTLED: Part("", files | ours)})
        # What a page needs goes in before the page, and the index last.
        for name in sorted(staged, key=lambda name: (name.endswith(".html"), name == "index.html")):
            file = self.folder / name
            file.parent.mkdir(parents=True, exist_ok=True)
            if not _holds(file, staged[name]):
                if file.exists() and _UNSETTLED not in self.previous and not _holds(file, ours[name]):
                    changes.overwritten.append(name)
                (self.staging / name).replace(file)
        unwanted = ours.keys() - files.keys()
        for name in sorted(unwanted - self._other_spellings(unwanted, files).keys()):
            if _holds(self.folder / name, ours[name]):  # one that was edited since is the user's now
                self._remove(name)
                changes.removed.append(name)
        self._write_manifest(parts)
        return changes


def check_clear_of(folder: Path, sources: Iterable[Path]) -> None:
    """Raise InputError if the output folder is a file or holds any of the sources."""
    if folder.exists() and not folder.is_dir():
        raise InputError(Fault("is a file; --out must name a folder", str(folder)))
    for source in sources:
        if source.resolve().is_relative_to(folder.resolve()):
            raise InputError(
                Fault(f"the output folder holds the sources ({source}); choose another --out", str(folder))
            )


@contextlib.contextmanager
def opened(folder: Path) -> Iterator[Output]:
    """Yield the output folder with an empty staging folder. Builds into one folder take turns."""
    from filelock import FileLock

    name = _checksum(bytes(folder.resolve()))
    with FileLock(Path(tempfile.gettempdir()) / f"reportgen-{name}.lock", mode=0o666):
        new = not folder.exists()
        output = Output(folder)
        if output.staging.is_symlink():
            raise InputError(Fault("is in the way of the site; remove it", str(output.staging)))
        shutil.rmtree(output.staging, ignore_errors=True)  # left by a build that was killed
        output.staging.mkdir(parents=True, exist_ok=True)
        try:
            yield output
        finally:
            shutil.rmtree(output.staging, ignore_errors=True)
            if new:
                with contextlib.suppress(OSError):
                    folder.rmdir()
