"""Twelve fields that share their people, through seasons of two lengths."""

import tempfile
from pathlib import Path

from reportgen.building.farms import farm_report
from reportgen.building.results import load_file, plain_report
from reportgen.inputs.scenario.site_schema import FarmTable
from tests.benchmarks.measure import cold_build, timed
from tests.benchmarks.whole_farms import field
from tests.support import toml, write

NAMES = [f"field-{number}" for number in range(1, 13)]
SITE = f'[[farm]]\nname = "farm"\nscenarios = {NAMES}\nshare = ["people"]\n'


def fields(days):
    files = {}
    for number, name in enumerate(NAMES):
        tables = field({"name": "pasture"}, valves=5 + number % 4, laterals=1, days=days)
        tables["work"] |= {"move_time": "10 min"}
        files[f"{name}.toml"] = toml(tables)
    return files


def seconds_to_place(days):
    with tempfile.TemporaryDirectory() as name:
        folder = write(Path(name), fields(days))
        reports = [plain_report(load_file(folder / f"{name}.toml")[0], use_cache=False) for name in NAMES]
    table = FarmTable(name="farm", scenarios=NAMES, share=["people"])
    return timed(farm_report, table, reports, False)[0]


def run():
    short, long = seconds_to_place(18), seconds_to_place(180)
    yield (
        "The one timetable of 12 fields, for 180 days",
        f"{long:.1f} s: {long / short:.0f} times that for 18 days",
    )
    seconds, megabytes = cold_build(fields(180) | {"_site.toml": SITE})
    yield "Their whole site", f"{seconds:.0f} s, {megabytes:.0f} MB"
