"""From letting go of a position in the editor to its new DU on the screen, in Chromium."""

import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from playwright.sync_api import sync_playwright

from tests.browser.launch import launch
from tests.support import CASES, write

DRAGS = 10


def drag(page, across):
    handle = page.locator("#position-2")
    box = handle.bounding_box()
    handle.hover()
    page.mouse.down()
    page.mouse.move(box["x"] + across, box["y"] + box["height"] / 2, steps=4)
    started = time.perf_counter()
    page.mouse.up()
    page.wait_for_function("() => !document.querySelector('.stale')")
    return time.perf_counter() - started, page.locator("#figures dd").first.inner_text()


def run():
    with tempfile.TemporaryDirectory() as name, sync_playwright() as playwright:
        files = {
            file: (CASES / file).read_bytes() for file in ("given-six.toml", "_cone.toml", "_contest.toml")
        }
        source = write(Path(name) / "scenarios", files)
        command = [sys.executable, "-m", "reportgen", "serve", str(source), "--edit", "--port", "0"]
        with subprocess.Popen(command, stderr=subprocess.PIPE, text=True) as server:
            page = launch(playwright).new_page(viewport={"width": 1400, "height": 900})
            page.goto(f"{server.stderr.readline().split()[2]}_edit/")
            page.frame_locator("iframe").locator("#map").wait_for(timeout=120_000)
            seconds, dus = zip(*(drag(page, 25) for _ in range(DRAGS)), strict=True)
            server.terminate()
    assert len(set(dus)) > DRAGS / 2
    yield (
        "A drag on the 80 × 30 m field, with six positions",
        f"{statistics.median(seconds):.2f} s; the slowest of {DRAGS}, {max(seconds):.2f} s",
    )
