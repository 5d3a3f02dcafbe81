"""Cold builds beside the latest release, which is installed from this repository's history."""

import subprocess
import sys
import tempfile
import venv
from pathlib import Path

from tests.benchmarks.measure import cold_build, program
from tests.benchmarks.whole_farms import FARMS
from tests.support import ROOT, toml

RELEASE = "560837f"


def release_python():
    folder = ROOT / ".venv" / RELEASE
    python = folder / "bin" / "python"
    if not (folder / "bin" / "reportgen").exists():
        venv.create(folder, with_pip=True)
        subprocess.run([python, "-m", "pip", "install", "-q", f"git+{ROOT.as_uri()}@{RELEASE}"], check=True)
    return python


def from_new_to_first_page(units, python):
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        shared = {"cache": folder / "cache", "python": python}
        starting, _ = program("new", folder / "farm", "--units", units, **shared)
        building, megabytes = program("build", folder / "farm/scenarios", "--out", folder / "site", **shared)
    return starting + building, megabytes


def example_site(python):
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        return program("build", "--examples", "--out", folder / "site", cache=folder / "cache", python=python)


def beside(now, released):
    cells = [f"{seconds:.1f} s, {megabytes:.0f} MB" for seconds, megabytes in (now, released)]
    return f"{cells[0]}, against {cells[1]}: {now[0] / released[0]:.2f} of the time"


def run():
    pythons = (sys.executable, release_python())
    for units in ("metric", "us"):
        yield f"The {units} starter", beside(*(from_new_to_first_page(units, python) for python in pythons))
    for label, tables in FARMS.items():
        yield label, beside(*(cold_build({"farm.toml": toml(tables)}, python=python) for python in pythons))
    yield "The example site", beside(*map(example_site, pythons))
