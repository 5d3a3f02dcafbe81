"""`reportgen design` on 40 acres, and its search against simulating every system of a small brief."""

import tempfile
import tomllib
from pathlib import Path

import reportgen
from tests.benchmarks.measure import program, timed
from tests.exhaustive import PVC, SMALL_BRIEF, every_system, yearly_cost
from tests.support import CASES, command, toml, write


def run():
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        for label, case in (
            ("40 acres", "brief-forty-acres"),
            ("40 acres with a season of hay", "brief-hay"),
        ):
            brief = CASES / f"{case}.toml"
            seconds, megabytes = program("design", brief, "--out", folder / case, cache=folder / "cache")
            yield label, f"{seconds:.0f} s, {megabytes:.0f} MB"

        def cost(tables):
            file = write(folder, {"one.toml": toml(tables | {"prices": {}})}) / "one.toml"
            return yearly_cost(tables, reportgen.run(file))

        brief = write(folder, {"brief.toml": toml(SMALL_BRIEF)}) / "brief.toml"
        searching, _ = timed(command, "design", brief, "--out", folder / "small")
        chosen = tomllib.loads((folder / "small" / "cheapest.toml").read_text())
        exhausting, costs = timed(lambda: [cost(tables) for tables in every_system(chosen, PVC)])
        yield (
            f"A small brief, against all {len(costs)} of its systems",
            f"{cost(chosen) / min(filter(None, costs)):.3f} times the least cost, "
            f"{exhausting / searching:.0f} times as fast",
        )
