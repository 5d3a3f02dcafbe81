"""Plain-text summaries for the terminal."""

from collections.abc import Iterable, Iterator
from itertools import zip_longest
from typing import TYPE_CHECKING, Any

from reportgen.analysis.audit.actions import Saving
from reportgen.analysis.audit.visit import Visit
from reportgen.common.constants import HOUR, KILOWATT_HOUR, MINUTE, PASCALS_PER_METRE
from reportgen.publish.locale import Locale

if TYPE_CHECKING:
    from reportgen.publish.report import Report

_ROWS_AT_EACH_END = 6
_RUN_FIGURES = (
    "moves",
    "labour",
    "water",
    "pump_time",
    "du",
    "cu",
    "min_depth",
    "mean_depth",
    "peak_rate",
    "cost",
)
# For each thing that a can may measure: the unit of the JSON, and its size in SI.
_CATCH_UNITS = {"depth": ("mm", 1e-3), "rate": ("mm/h", 1e-3 / HOUR), "volume": ("mL", 1e-6)}


def _aligned(rows: Iterable[Iterable[object]]) -> Iterator[str]:
    cells = [["–" if cell is None else str(cell) for cell in row] for row in rows]
    widths = [max(map(len, column)) for column in zip_longest(*cells, fillvalue="")]
    return ("  " + "  ".join(map(str.ljust, row, widths)).rstrip() for row in cells)


def run_summary(report: "Report", locale: Locale) -> Iterator[str]:
    """Yield the lines of a scenario's verdict, main figures, problems and warnings."""
    from reportgen.publish.pages.estimates import estimate_caveat, estimate_note, is_estimated
    from reportgen.publish.pages.measures import measure_label, measure_text, measure_value
    from reportgen.publish.pages.remedies import concern_texts, problem_text
    from reportgen.publish.pages.season import season_summary, totals_table
    from reportgen.publish.verdict import verdict

    yield report.title(locale)
    yield verdict(report, locale).sentence
    shown = [name for name in _RUN_FIGURES if measure_value(report, name) is not None]
    texts = {name: measure_text(report, name, locale) for name in shown}
    if is_estimated(report):
        texts["du"] += f" ({estimate_caveat(report, locale)})"
    yield from _aligned((measure_label(name, locale), text) for name, text in texts.items())
    if report.result.season:
        table = totals_table(report, locale)
        yield season_summary(report, locale)
        yield from _aligned([table.headings, *table.rows])
    yield from (
        f"{locale('Problem')}: {problem_text(problem, report, locale)}" for problem in report.problems
    )
    warnings = [*(caution.text for caution in report.cautions), *report.other_warnings]
    yield from (f"{locale('Warning')}: {locale.tell_author(warning)}" for warning in warnings)
    yield from concern_texts(report, locale)
    notes = [*map(locale.tell, report.notes), *(note.text for note in estimate_note([report], locale))]
    yield from (f"{locale('Note')}: {note}" for note in notes)


def _in_units(value: float | None, size: float) -> float | None:
    return None if value is None else round(value / size, 6)


def _saving_json(saving: Saving, visit: Visit) -> dict[str, float | None]:
    burns_fuel = visit.pump and visit.pump.fuel
    return {
        "energy_saved_kwh": None if burns_fuel else _in_units(saving.energy, KILOWATT_HOUR),
        "fuel_saved_l": _in_units(saving.energy, 1e-3) if burns_fuel else None,
    }


def _pump_json(visit: Visit) -> dict[str, Any] | None:
    pump = visit.pump
    if not pump:
        return None
    return {
        "head_m": _in_units(pump.head, PASCALS_PER_METRE),
        "water_power_kw": _in_units(pump.water_power, 1e3),
        "fuel": pump.fuel,
        "rating": pump.rating,
        **_saving_json(visit.pump_saving, visit),
    }


def _evaluation_json(visit: Visit, locale: Locale) -> dict[str, Any]:
    readings = visit.readings
    efficiency = visit.efficiency
    mm_an_hour = 1e-3 / HOUR
    actions = [
        {
            "name": action.name,
            "text": locale.tell(action.task),
            "water_share": action.water,
            "energy_share": action.energy,
            "water_saved_m3": _in_units(visit.saving(action).water, 1),
            **_saving_json(visit.saving(action), visit),
        }
        for action in visit.actions
    ]
    return {
        "run_time_h": _in_units(readings.run_time, HOUR),
        "rate_mm_h": _in_units(efficiency.rate, mm_an_hour),
        "low_quarter_rate_mm_h": _in_units(efficiency.low_quarter_rate, mm_an_hour),
        "applied_rate_mm_h": _in_units(efficiency.applied_rate, mm_an_hour),
        "loss": efficiency.loss,
        "pelq": efficiency.pelq,
        "aelq": efficiency.aelq,
        "refill_time_h": _in_units(efficiency.refill_time, HOUR),
        "pressure_kpa": _in_units(readings.pressures.at_cans, 1e3),
        "pressure_variation": readings.pressures.variation,
        "nozzle_flow_l_min": _in_units(readings.flows.at_cans, 1e-3 / MINUTE),
        "flow_variation": readings.flows.variation,
        "wear": visit.wear,
        "pump": _pump_json(visit),
        "actions": actions,
    }


def audit_json(visit: Visit, locale: Locale) -> dict[str, Any]:
    """Return what `audit --json` prints: shares as fractions, and catches in the unit that it names."""
    audit = visit.scores
    unit, size = _CATCH_UNITS.get(audit.measure, (None, 1.0))
    plain = ("du", "cu", "du_low_half", "cans", "cans_read", "missing", "layout")
    return {
        **{name: getattr(audit, name) for name in plain},
        "unit": unit,
        **{name: round(getattr(audit, name) / size, 6) for name in ("mean", "least", "greatest")},
        "lateral_spacing_m": audit.lateral_spacing,
        "sprinkler_spacing_m": audit.sprinkler_spacing,
        "by_spacing": [
            {"spacing_m": round(score.spacing, 6), "du": score.du, "cu": score.cu}
            for score in audit.by_spacing
        ],
        **_evaluation_json(visit, locale),
        "notes": list(map(locale.tell_author, visit.notes)),
        "advice": list(map(locale.tell, audit.advice)),
    }


def audit_summary(visit: Visit, locale: Locale) -> Iterator[str]:
    """Yield the lines of a visit's scores, figures and advice."""
    from reportgen.publish.pages.audit import audit_headlines
    from reportgen.publish.pages.audit_findings import action_text, figure_tables, savings_basis

    audit = visit.scores
    yield f"Layout: {audit.layout}"
    yield f"Cans read: {audit.cans_read}, missing: {audit.missing}, scored: {audit.cans}"
    yield from _aligned(
        (headline.label, headline.value, headline.note) for headline in audit_headlines(audit, locale)
    )
    for table in figure_tables(visit, locale):
        yield f"{table.caption}:"
        yield from _aligned(table.rows)
    if audit.by_spacing:
        yield "By lateral spacing:"
        yield from _aligned(
            (locale.compact(score.spacing, "length"), f"DU {score.du:.1%}", f"CU {score.cu:.1%}")
            for score in audit.by_spacing
        )
    yield from map(locale.tell, audit.advice)
    for number, action in enumerate(visit.actions, 1):
        yield f"{number}. {locale.tell(action.task)} {action_text(action, visit, locale)}"
    if basis := savings_basis(visit, locale):
        yield basis
    yield from (f"Note: {locale.tell_author(note)}" for note in visit.notes)


def inspection_summary(found: dict[str, Any]) -> Iterator[str]:
    """Yield the lines of what was read from a file, leaving out the middle of a long table."""
    for key, value in found.items():
        if key == "notes":
            yield from (f"Note: {note}" for note in value)
        elif not isinstance(value, list):
            yield f"{key}: {'not stated' if value is None else value}"
        elif value:
            rows = [row.values() for row in value]
            if len(rows) > 3 * _ROWS_AT_EACH_END and key != "fields":
                rows[_ROWS_AT_EACH_END:-_ROWS_AT_EACH_END] = [["…"]]
            yield f"{key} ({len(value)}):"
            yield from _aligned([max(value, key=len), *rows])
