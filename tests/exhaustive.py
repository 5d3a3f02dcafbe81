"""A small brief, every system that it leaves open, and their yearly cost with none of the package's code."""

import itertools
import math

NOZZLES = ("3/32", "7/64", "1/8", "9/64", "5/32", "11/64", "3/16", "13/64", "7/32")
# Made up, for the tests alone. The first two are by the foot.
TUBING = {"2 in aluminium": 1.5, "3 in aluminium": 2.5, "4 in aluminium": 3.5}
PVC = {f"{size} in PVC class 160": size**1.5 / 2 for size in (2, 3, 4, 5, 6, 8)}
VALVE, HEAD, HOUR, KILOWATT_HOUR, CHARGE, CYCLES = 80, 30, 18, 0.12, 0.1, 12

SMALL_BRIEF = {
    "units": "us",
    "field": {"length": "300 ft", "width": "400 ft"},
    "supply": {"at": ["0 ft", "0 ft"], "max_flow": "80 gpm"},
    "mainline": {
        "from": ["0 ft", "0 ft"],
        "to": ["300 ft", "0 ft"],
        "side": "left",
        "valve_spacing": "50 ft",
        "first_valve": "25 ft",
        "laterals": 1,
    },
    "lateral": {"length": "380 ft", "spacing": "40 ft", "first_at": "20 ft"},
    "sprinkler": {"pressure": "50 psi"},
    "water": {"min_depth": "1 in", "every": "3 days", "max_rate": "0.4 in/h", "efficiency": "65 %"},
    "work": {"hours": "06:00-20:00"},
    "prices": {
        "labour": f"{HOUR} per hour",
        "energy": f"{KILOWATT_HOUR} per kWh",
        "pump_efficiency": "65 %",
        "pipe": {f'"{name}"': f"{price} per ft" for name, price in (TUBING | PVC).items()},
        "valve": VALVE,
        "riser": 5,
        "sprinkler": HEAD - 7,
        "nozzle": 2,
        "yearly_charge": f"{CHARGE * 100:g} %",
        "cycles_a_year": CYCLES,
    },
}


def every_system(design, mainlines=("2 in PVC class 160", "3 in PVC class 160")):
    """The design's tables with each nozzle and each size of lateral and mainline."""
    sizeless = {
        name: {key: value for key, value in design[name].items() if key not in ("pipe", "sections")}
        for name in ("lateral", "mainline")
    }
    for nozzle, tubing, main in itertools.product(NOZZLES, TUBING, mainlines):
        yield design | {
            "prices": {},
            "sprinkler": design["sprinkler"] | {"model": f"impact-{nozzle}"},
            "lateral": sizeless["lateral"] | {"pipe": tubing},
            "mainline": sizeless["mainline"] | {"pipe": main},
        }


def _feet(text):
    return float(text.removesuffix(" ft"))


def _pipe_price(table, length, piece):
    sections = [(_feet(one["length"]), one["pipe"]) for one in table.get("sections", ())] or [
        (length, table["pipe"])
    ]
    return sum(math.ceil(feet / piece - 1e-6) * piece * (TUBING | PVC)[pipe] for feet, pipe in sections)


def yearly_cost(tables, result):
    """The cost of a system on one straight mainline, or None if it breaks a rule."""
    lateral, main, metrics, pump = tables["lateral"], tables["mainline"], result["metrics"], result["pump"]
    pressures = [[head["pressure_kpa"] for head in one["sprinklers"]] for one in result["positions"]]
    uneven = any(max(own) - min(own) > 0.2 * sum(own) / len(own) for own in pressures)
    if not result["feasible"] or uneven or any("ft/s" in warning for warning in result["warnings"]):
        return None
    line = _pipe_price(lateral, _feet(lateral["length"]), _feet(lateral["spacing"])) + HEAD * max(
        map(len, pressures)
    )
    parts = _pipe_price(main, math.dist(*([*map(_feet, main[end])] for end in ("from", "to"))), 20)
    parts += VALVE * len({one["valve"] for one in result["positions"]}) + line * main.get("laterals", 1)
    kilowatt_hours = metrics["pumped_m3"] * pump["head_m"] * 9.81 / 3600 / 0.65
    return CHARGE * parts + CYCLES * (HOUR * metrics["labour_h"] + KILOWATT_HOUR * kilowatt_hours)
