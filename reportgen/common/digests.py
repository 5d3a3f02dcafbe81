"""Fingerprints of files and of this program, and the folder that keeps what is filed under them."""

import hashlib
import os
from collections.abc import Iterable
from functools import cache
from importlib.metadata import version
from pathlib import Path

from platformdirs import user_cache_path

_LIBRARIES = ("numpy", "scipy", "shapely", "networkx", "babel", "plotly", "typst")


def digest(*parts: bytes | str) -> str:
    """Return one SHA-256, in hex, that depends on the parts, their order and where each ends."""
    whole = hashlib.sha256()
    for part in parts:
        data = part.encode("utf-8", "replace") if isinstance(part, str) else part
        whole.update(hashlib.sha256(data).digest())
    return whole.hexdigest()


def files_digest(folder: Path, files: Iterable[Path]) -> str:
    """Return a digest of the files' contents and of their paths within the folder."""
    parts: list[bytes | str] = []
    for file in sorted(files):
        if file.is_file():
            parts += [file.relative_to(folder).as_posix(), file.read_bytes()]
    return digest(*parts)


@cache
def code_digest() -> str:
    """Return a digest of this program and of the versions of the libraries that shape its output."""
    package = Path(__file__).parents[1]
    files = [*package.rglob("*.py"), *package.rglob("*.toml")]
    sources = [file for file in files if "_bundled" not in file.relative_to(package).parts]
    return digest(files_digest(package, sources), *map(version, _LIBRARIES))


def cache_folder() -> Path:
    """Return REPORTGEN_CACHE, or else the user's cache folder. It may not exist yet."""
    return Path(os.environ.get("REPORTGEN_CACHE") or user_cache_path("reportgen", appauthor=False))
