"""Small whole farms for tests: their tables, and their results."""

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
