"""A site that is rebuilt as its sources change, and that keeps any fault to be shown."""

import contextlib
import threading
import time
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from reportgen.building.build import build_site
from reportgen.building.discovery import discover
from reportgen.building.options import BuildOptions
from reportgen.common.errors import InputError
from reportgen.common.names import on_disk
from reportgen.inputs.readers.text import recording


def _modified(files: Iterable[Path]) -> dict[Path, int]:
    times = {}
    for file in files:
        times[file] = 0
        with contextlib.suppress(OSError):
            times[file] = file.stat().st_mtime_ns
    return times


@dataclass(frozen=True)
class Status:
    """What an open page asks for: how many builds have ended, and the last one's error, if any."""

    build: int = 0
    error: str = ""
    began: float = 0.0  # when the last one began, in seconds since the epoch
    building: bool = False  # another is under way


class Preview:
    """A site that is kept up to date in `out`. `tell` is given each build's messages."""

    def __init__(
        self, paths: Sequence[Path], out: Path, options: BuildOptions, tell: Callable[[str], None]
    ) -> None:
        self.paths, self.out, self.options, self.tell = paths, out, options, tell
        self.status = Status()
        self._read: dict[Path, int] = {}  # each file that a build read, and when it had last changed

    def rebuild(self) -> None:
        """Build once, and put any failure in the status in place of raising it."""
        error = ""
        began = time.time()
        self.status = replace(self.status, building=True)
        read: dict[Path, bytes] = {}
        before = _modified(self._read)
        try:
            with recording() as read:
                built = build_site(self.paths, self.out, self.options)
            self.tell("\n".join([*built.warnings, f"Built {len(built.feasible)} scenario(s)."]))
        except Exception as failure:  # whatever went wrong, the next edit may mend it
            error = str(failure) or repr(failure)
            self.tell(error)
        self._read = _modified(read) | before
        self.status = Status(self.status.build + 1, error, began)

    def watch(self, stop: threading.Event | None = None) -> None:
        """Build, then build again on every change, until stopped."""
        from watchfiles import DefaultFilter, watch

        folders = {(path if path.is_dir() else path.parent).resolve() for path in map(on_disk, self.paths)}
        with contextlib.suppress(InputError):  # the build will say what is wrong
            folders.add(discover(self.paths).root.resolve())
        # These may lie outside the watched folders, or not exist yet, so they are polled.
        beside, templates = [folder.parent / "templates" for folder in folders], dict[Path, int]()
        only_sources = DefaultFilter(ignore_paths=[self.out.resolve()])
        # The first build waits for the watcher, so that an edit made during it is not missed.
        for changes in watch(
            *folders, watch_filter=only_sources, stop_event=stop, rust_timeout=100, yield_on_timeout=True
        ):
            last = templates
            templates = _modified(file for folder in beside for file in folder.rglob("[!.]*"))
            if changes or not self.status.build or templates != last or _modified(self._read) != self._read:
                self.rebuild()
