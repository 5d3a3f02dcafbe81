import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from reportgen.inputs.scenario.loading import load_scenario
from reportgen.inputs.scenario.scenario_file import Defaults
from tests.support import CASES, write


def scenario_of(case):
    return load_scenario(CASES / f"{case}.toml", Defaults()).scenario


def timed(function, *arguments, repeats=1):
    """The least of its times, and its value."""
    times = []
    for _ in range(repeats):
        started = time.perf_counter()
        value = function(*arguments)
        times.append(time.perf_counter() - started)
    return min(times), value


def program(*arguments, cache, python=sys.executable):
    """Seconds, and peak megabytes, of the command in a process of its own."""
    started = time.perf_counter()
    process = subprocess.Popen(
        [python, "-P", "-m", "reportgen", *map(str, arguments)],
        stdout=subprocess.DEVNULL,
        stderr=subprocess.DEVNULL,
        env=os.environ | {"REPORTGEN_CACHE": str(cache)},
    )
    seconds, megabytes = 0, 0
    # The system's own peak would include this large process, from which the child is forked.
    status = Path(f"/proc/{process.pid}/status")
    while process.poll() is None:
        peaks = (
            [line for line in status.read_text().splitlines() if "VmHWM" in line] if status.exists() else []
        )
        megabytes = int(peaks[0].split()[1]) / 1024 if peaks else megabytes
        time.sleep(0.01)
        seconds = time.perf_counter() - started
    assert process.returncode == 0, arguments
    return seconds, megabytes


def cold_build(files, *flags, python=sys.executable):
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        arguments = ("build", write(folder / "in", files), "--out", folder / "out", *flags)
        return program(*arguments, cache=folder / "cache", python=python)
