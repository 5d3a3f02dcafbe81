"""Sharing independent pieces of work among the machine's cores."""

import atexit
import importlib
import os
import signal
import threading
import time
from collections import deque
from collections.abc import Callable, Sequence
from concurrent.futures import BrokenExecutor, Future, wait
from contextlib import suppress
from functools import lru_cache
from typing import Any, TypeVar

from threadpoolctl import threadpool_limits

Item = TypeVar("Item")
Value = TypeVar("Value")

_MOST_CORES = 8  # unless more are asked for
_IDLE = 20  # seconds after which a helper process ends
_PARENT_POLL = 0.2  # seconds


def usable_cores(asked: int | None) -> int:
    """Return the number of cores asked for, or else those of the machine."""
    from joblib import cpu_count

    return asked or min(int(cpu_count()), _MOST_CORES)


def end_with_parent(parent: int) -> None:
    """Make a helper process end when the process of this id does, even if that is killed.

    One that outlived a build would write into the next one's staging folder, and hold its output open.
    """

    def watch() -> None:
        while os.getppid() == parent:
            time.sleep(_PARENT_POLL)
        os._exit(1)

    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is for the parent, which then ends its helpers
    if os.name == "posix":  # elsewhere an orphan keeps its parent's id
        threading.Thread(target=watch, daemon=True).start()


def _warm_up() -> None:
    for module in ("reportgen.pipeline", "scipy.optimize", "scipy.spatial"):
        importlib.import_module(module)


def _on_one_thread(function: Callable[[Item], Value], item: Item) -> Value:
    with threadpool_limits(1):  # more would add in another order, and a search can magnify the last digit
        return function(item)


@lru_cache(maxsize=1)
def _pool(helpers: int) -> Any:
    # Not loky's one reusable pool, which a build's joblib takes for its own.
    from joblib.externals.loky import ProcessPoolExecutor

    pool = ProcessPoolExecutor(
        helpers,
        timeout=_IDLE,
        initializer=end_with_parent,
        initargs=(os.getpid(),),
        env={"OPENBLAS_NUM_THREADS": "1"},
    )
    atexit.register(pool.shutdown)  # left to the collector, it prints a traceback as Python ends
    return pool


def start_helpers(cores: int) -> Any:
    """Return the pool of helper processes, which start to load the program at once. None with one core."""
    if cores < 2:
        return None
    helpers = cores - 1
    try:
        _pool(helpers).submit(int)
    except BrokenExecutor:  # a helper was killed
        _pool.cache_clear()
    pool = _pool(helpers)
    for _ in range(helpers):
        pool.submit(_warm_up)
    return pool


def on_cores(function: Callable[[Item], Value], items: Sequence[Item], cores: int) -> list[Value]:
    """Return the function's value for each item. This process works too, while the helpers start."""
    if cores < 2 or len(items) < 2:
        return list(map(function, items))
    pool = start_helpers(cores)
    waiting = deque(enumerate(items))
    futures: dict[int, Future[Value]] = {}

    def feed_a_helper() -> None:
        with suppress(IndexError, RuntimeError):  # nothing is left, or the program is ending
            pool.submit(int).result()
            while True:
                with lock:
                    number, item = waiting.popleft()
                    futures[number] = pool.submit(_on_one_thread, function, item)
                wait([futures[number]])

    lock = threading.Lock()
    for _ in range(min(cores, len(items)) - 1):
        threading.Thread(target=feed_a_helper, daemon=True).start()
    done_here = {}
    while True:
        with lock:
            if not waiting:
                break
            number, item = waiting.popleft()
        done_here[number] = function(item)
    return [
        done_here[number] if number in done_here else futures[number].result() for number in range(len(items))
    ]
