"""`python -m tests.benchmarks [NAME...]` prints the figures of docs/performance.md."""

import importlib
import os
import sys

os.environ["OPENBLAS_NUM_THREADS"] = "1"

for name in sys.argv[1:] or (
    "planner",
    "rivals",
    "design",
    "network",
    "droplets",
    "calibration",
    "maps",
    "calculator",
    "terrain",
    "builds",
    "release",
    "farms",
    "editor",
    "cores",
):
    print(f"\n| {name.capitalize()} | Measured |\n|---|---|", flush=True)
    for label, result in importlib.import_module(f"tests.benchmarks.bench_{name}").run():
        print(f"| {label} | {result} |", flush=True)
