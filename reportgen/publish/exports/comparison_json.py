"""comparisons/NAME.json: the compared plans, and what each saves in a year against a baseline."""

from reportgen.analysis.comparison.savings import ELECTRICITY, Saving
from reportgen.common.constants import HOUR, KILOWATT_HOUR
from reportgen.common.version import FORMAT
from reportgen.publish.comparison import Comparison
from reportgen.publish.exports.result_json import Json, rounded
from reportgen.publish.report import Report

_LITRES = 1e3  # in a m³
_SAVING_KEYS = (
    "water_saved_m3",
    "energy_saved_kwh",
    "fuel_saved_l",
    "labour_saved_h",
    "saved",
    "priced",
    "cost",
    "payback_years",
    "from_seasons",
    "yield_loss",
    "starves_crop",
)


def comparison_json(comparison: Comparison) -> Json:
    """Return the contents of a comparison's JSON file. Its `plans` are empty if it has no baseline."""
    data: Json = {
        "format": FORMAT,
        "title": comparison.title,
        "scenarios": [_scenario(report) for report in comparison.reports],
        "baseline": comparison.baseline,
        "currency": None,
        "cycles_a_year": None,
        "plans": [],
    }
    if changes := comparison.changes:
        data["currency"] = changes.currency or None
        if not all(saving.from_seasons for saving in changes.savings.values()):
            data["cycles_a_year"] = changes.cycles
        for number, report in changes.reports.items():
            data["plans"].append({"name": report.source.name, **_saving(changes.savings.get(number))})
    return dict(rounded(data))


def _scenario(report: Report) -> Json:
    return {
        "name": report.source.name,
        "feasible": report.feasible,
        "du": report.metrics.du,
        "du_range": report.result.du_range,
    }


def _saving(saving: Saving | None) -> Json:
    if not saving:
        return {**dict.fromkeys(_SAVING_KEYS), "advised": False}
    fuels = saving.energy
    electricity = fuels.pop(ELECTRICITY, None)
    return {
        "water_saved_m3": saving.water,
        "energy_saved_kwh": None if electricity is None else electricity / KILOWATT_HOUR,
        "fuel_saved_l": {fuel: volume * _LITRES for fuel, volume in fuels.items()},
        "labour_saved_h": saving.labour / HOUR,
        "saved": saving.money,
        "priced": saving.priced,
        "cost": saving.cost,
        "payback_years": saving.payback,
        "from_seasons": saving.from_seasons,
        "yield_loss": saving.after.yield_loss,
        "starves_crop": saving.starves_crop,
        "advised": saving.is_worthwhile,
    }
