"""Long work, each piece in a process of its own, so that it can be stopped at any moment."""

import multiprocessing
import os
import secrets
import threading
from collections.abc import Callable
from multiprocessing.connection import Connection
from typing import Any

from reportgen.building.editor.views import Json, fault_view
from reportgen.building.options import Progress
from reportgen.common.cores import end_with_parent
from reportgen.common.errors import Fault, InputError

Work = Callable[[Progress], Json]

_MOST_JOBS = 4  # beyond this the oldest is stopped, since its page has most likely been closed


def _run(work: Work, pipe: Connection, parent: int) -> None:
    end_with_parent(parent)
    try:
        result = work(lambda done, steps, step: pipe.send({"done": done, "steps": steps, "step": step}))
        pipe.send({"result": result})
    except InputError as error:
        pipe.send({"faults": [fault_view(fault) for fault in error.faults]})


class Jobs:
    """The work in hand, by an id that only the page that asked for it has."""

    def __init__(self) -> None:
        self._running: dict[str, tuple[Any, Connection]] = {}
        self._lock = threading.RLock()

    def start(self, work: Work) -> str:
        """Start work that can be pickled, and return its id."""
        context = multiprocessing.get_context("spawn")  # a fork would copy the locks of the server's threads
        ours, theirs = context.Pipe(duplex=False)
        process = context.Process(target=_run, args=(work, theirs, os.getpid()), daemon=True)
        process.start()
        theirs.close()
        job = secrets.token_urlsafe()
        with self._lock:
            self._running[job] = (process, ours)
            if len(self._running) > _MOST_JOBS:
                self.cancel(next(iter(self._running)))
        return job

    def news(self, job: str) -> Json:
        """Return a job's latest progress, its "result" or its "faults", or nothing if there is no news."""
        stopped = {"faults": [fault_view(Fault("The work stopped before it was done. Try it again."))]}
        with self._lock:
            if job not in self._running:
                return stopped
            _, pipe = self._running[job]
            news: Json = {}
            while not news.keys() & {"result", "faults"}:
                try:
                    if not pipe.poll():
                        return news
                    news = pipe.recv()
                except (EOFError, OSError):
                    news = stopped
            self.cancel(job)
            return news

    def cancel(self, job: str) -> None:
        """End a job's process, if it still has one."""
        with self._lock:
            if job in self._running:
                process, pipe = self._running.pop(job)
                process.kill()
                process.join()
                pipe.close()
