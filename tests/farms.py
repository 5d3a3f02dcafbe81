"""Small whole farms for tests: their tables, and their results."""

import os
from datetime import date, timedelta

from reportgen.building.farms import farm_report
from reportgen.building.results import load_file, plain_report
from reportgen.inputs.scenario.site_schema import FarmTable
from reportgen.publish.exports.result_json import result_json
from reportgen.publish.farm import farm_json
from tests.support import toml, write

START = date(2027, 6, 7)


def day(number):
    return START + timedelta(number)


def hand_line(valves=4, days=35, eto=6, **changes):
    """The tables of a pasture with a lateral on a mainline. Changes merge key by key; None takes out."""
    tables = {
        "field": {"length": f"{12 * valves} m", "width": "24 m"},
        "supply": {"pressure": "350 kPa"},
        "mainline": {
            "from": ["0 m", "0 m"],
            "to": [f"{12 * valves} m", "0 m"],
            "diameter": "100 mm",
            "valve_spacing": "12 m",
        },
        "lateral": {"length": "24 m", "diameter": "75 mm", "spacing": "8 m"},
        "sprinkler": {"flow": "8 L/min", "radius": "12 m"},
        "water": {"max_rate": "15 mm/h"},
        "work": {"start": START, "hours": "06:00-21:00", "move_time": "1 h"},
        "crop": {
            "name": "pasture",
            "until": day(days - 1),
            "kc": [1, 1, 1],
            "root_depth": "1 m",
            "allowed_depletion": "50 %",
        },
        "soil": {"texture": "loam", "available_water": "120 mm/m"},
        "weather": {"eto": [f"{eto} mm/day"] * 12, "rain": "none"},
    }
    for name, change in changes.items():
        if change is None:
            tables.pop(name, None)
        else:
            merged = tables.get(name, {}) | change
            tables[name] = {key: value for key, value in merged.items() if value is not None}
    return tables


NO_CROP = {"crop": None, "soil": None, "weather": None}


def solved(folder, fields, **keys):
    """The result of a farm of these fields, given by name as tables or text, and that of each field alone."""
    texts = {name: field if isinstance(field, str) else toml(field) for name, field in fields.items()}
    write(folder, {f"{name}.toml": text for name, text in texts.items()})
    sources, locales = zip(*(load_file(folder / f"{name}.toml") for name in texts), strict=True)
    reports = [plain_report(source, use_cache=False) for source in sources]
    farm = farm_report(FarmTable(name="farm", scenarios=list(texts), **keys), reports, use_cache=False)
    results = {report.source.name: result_json(report, locales[0]) for report in reports}
    return farm_json(farm, locales[0]), results


MORE = int(os.environ.get("REPORTGEN_TEST_SEEDS", 1))  # times as many seeds, for a longer search
TURN = {"from": "2027-06-08 07:00", "every": "7 days", "lasts": "4 days"}


def drawn_work(draw):
    routine = draw.choice(
        [
            {},
            {"equal_sets": draw.choice([True, False]), "round_to": draw.choice(["auto", "30 min"])},
            {"style": "rotating", "rounds": 2},
            {"move_at": ["07:00", "19:00"]},
            {"move_at": ["07:00", "19:00"]},
            {"move_at": ["06:30", "17:00"]},
            {"move_at": ["08:00"]},
            {"run_time": "11 h"},
            {"run_time": "7 h", "move_at": ["07:00", "15:00"]},
        ]
    )
    return routine | {
        "hours": draw.choice(["06:00-21:00", "06:00-21:00", ["06:00-10:00", "15:00-21:00"]]),
        "days_off": draw.choice([None, None, ["sunday"]]),
        "pump_timer": draw.random() < 0.4,
        "move_time": draw.choice(["20 min", "45 min", "auto"]),
        "carry_back_time": draw.choice([None, None, "1 h"]),
        "crews": draw.choice([1, 1, 2]),
        "stagger": draw.random() < 0.4,
        "restart_at": draw.choice([None, None, 2]),
    }


def drawn_field(draw):
    water_hours = [None, None, None, TURN, "18:00-08:00", {"default": "00:00-24:00", "monday": "off"}]
    tables = {
        "work": drawn_work(draw),
        "mainline": {"laterals": draw.choice([1, 2]), "order": draw.choice(["straight", "skip"])},
        "sprinkler": {"flow": draw.choice(["5 L/min", "8 L/min", "12 L/min"])},
        "supply": {
            "hours": draw.choice(water_hours),
            "closed": draw.choice([None, None, "2027-06-20 to 2027-06-23"]),
        },
        "water": {
            "cover": draw.choice([None, "85 %"]),
            "max_rate": draw.choice(["15 mm/h"] * 5 + ["6 mm/h"]),
        },
    }
    typed = {"min_depth": "25 mm", "every": "7 days", "cover": "85 %"}
    kind = draw.random()
    if kind < 0.35:
        tables["water"] |= typed
    if kind < 0.2:
        return hand_line(draw.choice([4, 5]), **tables, **NO_CROP)
    tables["crop"] = {
        "planted": draw.choice([None, None, day(3)]),
        "root_depth": draw.choice(["0.4 m", "1 m"]),
        "cuttings": draw.choice([None, [day(22)]]),
    }
    tables["supply"]["max_water"] = draw.choice([None, None, None, "150 m3"])
    if draw.random() < 0.25:
        watered = [{"date": day(6), "position": draw.choice(["1", "1-2", "all"]), "run_time": "6 h"}]
        tables["log"] = {"today": day(9), "watered": watered, "rain": [{"date": day(4), "depth": "9 mm"}]}
    return hand_line(draw.choice([4, 5]), eto=draw.choice([4, 7]), **tables)
