"""Results kept between builds, as JSON and plain arrays. Nothing in an entry can run code."""

import contextlib
import dataclasses
import io
import json
import sys
import tempfile
import time
from collections.abc import Callable
from datetime import date
from pathlib import Path
from typing import Any, TypeVar

import numpy as np

from reportgen.common.constants import DAY
from reportgen.common.digests import cache_folder, code_digest, digest

Record = TypeVar("Record")

_KEEP_FOR = 30 * DAY  # seconds since last use
_MOST_BYTES = 1e9


def _encode(value: Any, arrays: list[np.ndarray]) -> Any:
    """Return plain JSON data. Arrays are appended to `arrays` and named by their place there."""
    if isinstance(value, np.generic):
        return value.item()
    if value is None or isinstance(value, str | int | float):
        return value
    if isinstance(value, np.ndarray):
        arrays.append(value)
        return {"array": len(arrays) - 1}
    if isinstance(value, date):
        return {"date": value.isoformat()}
    if isinstance(value, dict):
        return {"dict": {key: _encode(item, arrays) for key, item in value.items()}}
    if type(value) is tuple:
        return [_encode(item, arrays) for item in value]
    parts = value
    if not isinstance(value, tuple):
        parts = [getattr(value, field.name) for field in dataclasses.fields(value)]
    encoded = [_encode(part, arrays) for part in parts]
    return {"record": [type(value).__module__, type(value).__name__, *encoded]}


def _decode(data: Any, arrays: list[np.ndarray]) -> Any:
    """Return the value that was encoded, making no object but this package's own records."""
    if isinstance(data, list):
        return tuple(_decode(item, arrays) for item in data)
    if not isinstance(data, dict):
        return data
    ((tag, content),) = data.items()
    if tag == "array":
        return arrays[content]
    if tag == "date":
        return date.fromisoformat(content)
    if tag == "dict":
        return {key: _decode(item, arrays) for key, item in content.items()}
    module, name, *parts = content
    record = getattr(sys.modules[module], name)
    if not record.__module__.startswith("reportgen.") or not (
        dataclasses.is_dataclass(record) or issubclass(record, tuple)
    ):
        raise ValueError(f"{name} is not a record")
    return record(*(_decode(part, arrays) for part in parts))


def key_of(value: Any) -> str:
    """Return a digest of a record and of the program, so that a change to either is computed afresh."""
    arrays: list[np.ndarray] = []
    return digest(code_digest(), json.dumps(_encode(value, arrays)), *(array.tobytes() for array in arrays))


def load(key: str, kind: type[Record]) -> Record | None:
    """Return the record stored under this key, or None if it is missing or damaged in any way."""
    path = cache_folder() / f"{key}.outcome"
    try:
        checksum, _, body = path.read_bytes().partition(b"\n")
        if checksum.decode() != digest(key, body):
            return None
        stream = io.BytesIO(body)
        count, data = json.loads(stream.readline())
        result = _decode(data, [np.load(stream, allow_pickle=False) for _ in range(count)])
    except (OSError, ValueError, LookupError, TypeError, AttributeError, EOFError):
        return None
    with contextlib.suppress(OSError):
        path.touch()
    return result if isinstance(result, kind) else None


def store(key: str, result: object) -> None:
    """Keep a result under this key. A cache that cannot be written only costs time."""
    arrays: list[np.ndarray] = []
    data = _encode(result, arrays)
    stream = io.BytesIO()
    stream.write(json.dumps([len(arrays), data]).encode() + b"\n")
    for array in arrays:
        np.save(stream, array, allow_pickle=False)
    with contextlib.suppress(OSError):
        cache_folder().mkdir(parents=True, exist_ok=True)
        with tempfile.NamedTemporaryFile(dir=cache_folder(), suffix=".outcome", delete=False) as file:
            file.write(digest(key, stream.getvalue()).encode() + b"\n" + stream.getvalue())
        Path(file.name).replace(cache_folder() / f"{key}.outcome")


def prune() -> None:
    """Drop entries long unused, and the oldest beyond the size limit."""
    with contextlib.suppress(OSError):
        entries = [
            (path.stat(), path) for path in cache_folder().iterdir() if path.suffix in (".outcome", ".build")
        ]
        entries.sort(key=lambda entry: entry[0].st_mtime, reverse=True)
        size = 0
        for status, path in entries:
            size += status.st_size
            if size > _MOST_BYTES or time.time() - status.st_mtime > _KEEP_FOR:
                path.unlink()


def kept(inputs: object, kind: type[Record], make: Callable[[], Record], use_cache: bool) -> Record:
    """Return what `make` gives for these inputs: from the cache if it is there, and stored there if not."""
    if not use_cache:
        return make()
    key = key_of(inputs)
    if known := load(key, kind):
        return known
    made = make()
    store(key, made)
    return made
