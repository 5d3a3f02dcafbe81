"""Scenario files for tests, and running the program on them."""

import copy
import json
import math
import tomllib
from dataclasses import dataclass
from datetime import date
from pathlib import Path

from typer.testing import CliRunner

from reportgen.cli.commands import app

ROOT = Path(__file__).parent.parent
CASES = ROOT / "tests" / "cases"


def places(*spots, **each):
    """Positions from (x, y) or (x, y, angle), in metres and degrees."""
    return [{"x": f"{x} m", "y": f"{y} m", "angle": f"{(*rest, 0)[0]} deg", **each} for x, y, *rest in spots]


SMALL = {
    "title": "Small field",
    "field": {"length": "40 m", "width": "20 m"},
    "supply": {"pressure": "420 kPa"},
    "lateral": {"length": "20 m", "diameter": "10 cm", "sprinklers": 2},
    "sprinkler": {"nozzle": "6 mm", "radius": "19 m"},
    "water": {"min_depth": "10 mm", "every": "4 days", "max_rate": "7.5 mm/h"},
    "work": {"start": date(2027, 6, 7), "pump_timer": True},
    "layout": {"positions": places((20, 2), (20, 18))},
}


def _value(value):
    if isinstance(value, dict):
        return (
            "{ "
            + ", ".join(f"{key} = {_value(item)}" for key, item in value.items() if item is not None)
            + " }"
        )
    if isinstance(value, list | tuple):
        return "[" + ", ".join(map(_value, value)) + "]"
    return value.isoformat() if isinstance(value, date) else json.dumps(value, ensure_ascii=False)


def toml(data):
    lines = [f"{key} = {_value(value)}" for key, value in data.items() if not isinstance(value, dict)]
    for name, table in data.items():
        if isinstance(table, dict):
            lines += [f"[{name}]", *(f"{key} = {_value(value)}" for key, value in table.items())]
    return "\n".join(lines) + "\n"


def small(**changes):
    """The small field's text. Tables merge key by key, and None takes a key or a table out."""
    data = copy.deepcopy(SMALL)
    for name, change in changes.items():
        merged = data.get(name, {}) | change if isinstance(change, dict) else change
        data[name] = (
            {k: v for k, v in merged.items() if v is not None} if isinstance(change, dict) else change
        )
    return toml({name: value for name, value in data.items() if value is not None})


# A lone flat pattern of radius 20 m wets all of a 20 m square alike, so its figures are plain arithmetic.
EVEN_RATE = 60 * 20 / (math.pi * 20**2)  # mm/h, from 20 L/min


def even(**changes):
    """The text of a square that one position waters evenly at EVEN_RATE. Changes merge as in `small`."""
    tables = {
        "field": {"length": "20 m"},
        "lateral": {"length": "2 m", "sprinklers": 1},
        "sprinkler": {"flow": "20 L/min", "pattern": "flat", "radius": "20 m"},
        "water": {"min_depth": "5 mm"},
        "layout": {"positions": places((10, 10), run_time="10 h")},
    }
    return small(**tables | {name: tables.get(name, {}) | change for name, change in changes.items()})


def pasted(text, lines, replaces):
    """A scenario's text with these lines of TOML put in, and these keys, as "table.key", taken out."""
    data = tomllib.loads(text)
    for key in replaces:
        table, name = key.split(".")
        del data[table][name]
    for table, keys in tomllib.loads(lines).items():
        data[table] = data.get(table, {}) | keys
    return toml(data)


def extending(case, **changes):
    return toml({"extends": (CASES / f"{case}.toml").as_posix(), **changes})


def write(folder, files):
    for name, content in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(content if isinstance(content, bytes) else content.encode())
    return folder


def tree(folder):
    return {
        file.relative_to(folder).as_posix(): file.read_bytes() for file in folder.rglob("*") if file.is_file()
    }


@dataclass
class Finished:
    status: int
    out: str
    err: str


def command(*arguments):
    result = CliRunner().invoke(app, list(map(str, arguments)), catch_exceptions=False)
    return Finished(result.exit_code, result.stdout, result.stderr)


def built_site(folder, files):
    """The site of these sources, for a fixture that several tests share."""
    done = command("build", write(folder / "scenarios", files), "--out", folder / "site", "--jobs", 1)
    assert done.status == 0, done.err
    return folder / "site"
