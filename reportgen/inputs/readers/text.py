"""The one place where a user's file becomes bytes and text."""

import codecs
import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from pathlib import Path

from reportgen.common.messages import Message, say
from reportgen.common.names import composed
from reportgen.inputs.readers.faults import refusal

# UTF-32 first: its little-endian mark begins with UTF-16's.
_BYTE_ORDER_MARKS = [
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
]
_CODE_PAGES = ["cp1252", "cp1251", "cp1250", "cp1253", "cp1256", "cp932", "gb18030", "cp949", "cp950"]
_STRAY_BYTES = "reportgen-stray-bytes"
_LARGEST_COMPARED = 50_000_000  # bytes


_files_read: ContextVar[dict[Path, bytes] | None] = ContextVar("files_read", default=None)
_allowed: ContextVar[Sequence[Path]] = ContextVar("allowed", default=())

OUTSIDE = "lies outside the project's folder, which the editor does not leave; copy it in"


@contextmanager
def confined(folders: Sequence[Path]) -> Iterator[None]:
    """Refuse meanwhile to read any file outside these folders. With no folders, any file may be read."""
    token = _allowed.set([folder.resolve() for folder in folders])
    try:
        yield
    finally:
        _allowed.reset(token)


def is_out_of_bounds(path: Path) -> bool:
    """Return whether reading is `confined`, and this path, with links followed, leads elsewhere."""
    folders = _allowed.get()
    try:
        return bool(folders) and not any(path.resolve().is_relative_to(folder) for folder in folders)
    except (OSError, ValueError, RuntimeError):  # a loop of links, or a name that no file can have
        return True


@contextmanager
def recording() -> Iterator[dict[Path, bytes]]:
    """Collect the path and bytes of every file that is read meanwhile, as it was when first read."""
    seen: dict[Path, bytes] = {}
    token = _files_read.set(seen)
    try:
        yield seen
    finally:
        _files_read.reset(token)
        if (outer := _files_read.get()) is not None:
            outer.update(seen)


def record(path: Path) -> None:
    """Count a file as read, though a library reads it or it is only looked for."""
    if (seen := _files_read.get()) is not None:
        seen.setdefault(path.absolute(), state_of(path))


def state_of(path: Path) -> bytes:
    """Return bytes that change when a file does: its contents, or the size and times of a large one."""
    try:
        if is_out_of_bounds(path) or not path.is_file():
            return b"no file"
        status = path.stat()
        if status.st_size > _LARGEST_COMPARED:
            return f"{status.st_size} {status.st_mtime_ns} {status.st_ctime_ns}".encode()
        return path.read_bytes()
    except OSError:
        return b"unreadable"


def read_start(path: Path, count: int) -> bytes:
    """Return at most the first `count` bytes of a file, or refuse it if it is unreadable."""
    if is_out_of_bounds(path):
        raise refusal(OUTSIDE, str(path))
    try:
        if path.exists() and not path.is_file():
            raise refusal("is not a file", str(path))
        with path.open("rb") as file:
            return file.read(count)
    except FileNotFoundError:
        raise refusal("no such file", str(path)) from None
    except (OSError, ValueError) as error:
        raise refusal(f"cannot be read: {getattr(error, 'strerror', error)}", str(path)) from None


def read_bytes(path: Path, limit: int) -> bytes:
    """Return the file's contents, or refuse it if it is unreadable or over `limit` bytes."""
    data = read_start(path, limit + 1)
    if len(data) > limit:
        raise refusal(f"is larger than the limit of {limit / 1e6:g} MB", str(path))
    if (seen := _files_read.get()) is not None:
        seen.setdefault(path.absolute(), data)
    return data


def read_text(path: Path, limit: int) -> str:
    """Return the decoded text of a file of at most `limit` bytes."""
    return decode(read_bytes(path, limit), str(path))


def decode(data: bytes, name: str) -> str:
    """Return the text, with plain line ends, of bytes in UTF-8, UTF-16, UTF-32 or a Windows code page."""
    encoding = encoding_of(data)
    try:
        text = data.decode(encoding, "strict" if encoding.startswith(("utf-16", "utf-32")) else _STRAY_BYTES)
    except UnicodeDecodeError:
        text = "\0"
    text = text.rstrip("\x1a")  # the end-of-file mark of old DOS programs
    if "\0" in text:
        # Fixed-width exports leave the odd NUL as padding; more than that is not text.
        if text.count("\0") > len(text) / 100 or re.search("[\x01-\x08]", text):
            raise refusal("is not text, nor of a known format; if it should be text, save it as UTF-8", name)
        text = text.replace("\0", " ")
    return composed(text).lstrip("\ufeff").replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")


def encoding_of(data: bytes) -> str:
    """Return the name of the bytes' Unicode encoding, or else a guess at their Windows code page."""
    return _unicode_encoding(data) or _code_page(data)


def encoding_notes(data: bytes, *, western_too: bool = True) -> tuple[Message, ...]:
    """Return a note that names the code page, if `decode` has to guess one.

    Without `western_too`, the usual guess of Windows-1252 passes in silence.
    """
    if _unicode_encoding(data) or (not western_too and _looks_western(data)):
        return ()
    return (
        say(
            "The file does not state its encoding and was read as {encoding}. "
            "If letters look wrong, save it as UTF-8.",
            encoding=_code_page(data),
        ),
    )


def _unicode_encoding(data: bytes) -> str | None:
    for mark, encoding in _BYTE_ORDER_MARKS:
        if data.startswith(mark):
            return encoding
    start = data[:2000]
    if start.count(0) > len(start) / 4:
        return "utf-16-le" if start[1::2].count(0) > start[::2].count(0) else "utf-16-be"
    try:
        data.decode("utf-8")
    except UnicodeDecodeError:
        return None
    return "utf-8"


def _looks_western(data: bytes) -> bool:
    """Return whether accents come one or two at a time, which is too few for a detector to judge."""
    return not re.search(rb"[\x80-\xff]{3}", data)


def _code_page(data: bytes) -> str:
    sample = b"\n".join(line for line in data.splitlines() if not line.isascii())[:20_000]
    as_utf8 = sample.decode("utf-8", "replace")
    stray = as_utf8.count("\ufffd")
    if len(re.findall("[^\0-\x7f]", as_utf8)) >= 2 * stray:
        return "utf-8"
    if _looks_western(sample):
        return "cp1252"
    from charset_normalizer import from_bytes

    best = from_bytes(sample, cp_isolation=_CODE_PAGES).best()
    return best.encoding if best else "cp1252"


def _as_western(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeDecodeError)
    return error.object[error.start : error.end].decode("cp1252", "replace"), error.end


codecs.register_error(_STRAY_BYTES, _as_western)
