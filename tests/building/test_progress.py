"""Long work shows how far it has come, and can be stopped."""

import os
import signal
import subprocess
import sys

import pytest

from reportgen.building import cache
from tests.support import small, write

SWEEP = '[sweep]\n"sprinkler.radius" = ["17 m", "18 m", "19 m"]\n'


def test_each_case_of_a_sweep_is_a_step_and_the_first_line_comes_before_any_work(build):
    lines = build({"swept.toml": small() + SWEEP}).err.splitlines()
    assert lines[:6] == [
        "[0/5] 1 scenario(s) to compute",
        "[1/5] swept, case 1",
        "[2/5] swept, case 2",
        "[3/5] swept, case 3",
        "[4/5] swept",
        "[5/5] the shared pages",
    ]


@pytest.mark.skipif(os.name != "posix", reason="needs process groups")
def test_ctrl_c_stops_a_build_quietly_and_leaves_no_page_and_no_unfinished_result(
    tmp_path, monkeypatch, source, site
):
    radii = ", ".join(f'"{15 + number / 10} m"' for number in range(100))
    write(source, {"swept.toml": small() + f'[sweep]\n"sprinkler.radius" = [{radii}]\n'})
    folder = tmp_path / "cache"
    monkeypatch.setenv("REPORTGEN_CACHE", str(folder))
    arguments = [sys.executable, "-m", "reportgen", "build", source, "--out", site, "--jobs", "2"]
    with subprocess.Popen(
        arguments,
        stderr=subprocess.PIPE,
        text=True,
        start_new_session=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.default_int_handler),
    ) as process:
        while "case" not in process.stderr.readline():
            assert process.poll() is None
        os.killpg(process.pid, signal.SIGINT)  # as a terminal does
        afterwards = process.stderr.read()
    assert process.returncode == 130
    assert "Traceback" not in afterwards
    assert not list(site.rglob("*.html"))
    kept = [cache.load(entry.stem, object) for entry in folder.glob("*.outcome")]
    assert 0 < len(kept) < 100 and all(kept)
