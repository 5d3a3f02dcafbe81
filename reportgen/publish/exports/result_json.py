"""result.json: a plan in the units that its keys name."""

import json
import math
from collections.abc import Sequence
from datetime import timedelta
from typing import Any

import numpy as np

from reportgen.analysis.calibration import Calibration
from reportgen.analysis.can_comparison import Prediction
from reportgen.analysis.findings import Remedy
from reportgen.common.constants import HOUR, KILOWATT_HOUR, MINUTE, MINUTES_PER_DAY
from reportgen.common.version import FORMAT
from reportgen.inputs.scenario.times import WEEKDAYS
from reportgen.model.field_test import Uniformity
from reportgen.model.hours import ALWAYS, Hours, Span
from reportgen.model.pipes import Lateral
from reportgen.model.plan import Head, Plan
from reportgen.model.supply import Duty
from reportgen.model.timetable import Cycle, Move, Run
from reportgen.model.weather import Wind, mean_speed
from reportgen.publish.locale import Locale, clock_time, closing_time
from reportgen.publish.pages.remedies import concern_texts, problem_text
from reportgen.publish.report import Report
from reportgen.simulation.verification.season import SeasonPlan, Totals

# How many of each unit there are in the SI unit.
_MM = 1e3
_MM_H = 1e3 * HOUR
_L_MIN = 1e3 * MINUTE
Json = dict[str, Any]


def rounded(value: Any) -> Any:
    """Return data with its floats cut to about ten digits, which hides the noise of unit conversion."""
    if isinstance(value, dict):
        return {key: rounded(item) for key, item in value.items()}
    if isinstance(value, list | tuple | np.ndarray):
        return [rounded(item) for item in value]
    if not isinstance(value, float):
        return value
    if abs(value) > 1e4:
        return float(f"{value:.12g}")
    return float(f"{round(value, 13):.10g}") + 0.0  # adding zero turns −0.0 into 0.0


def to_text(data: Json) -> str:
    """Return JSON with a line for each top-level key, in ASCII so that any console can carry it."""
    lines = (f"  {json.dumps(key)}: {json.dumps(value, allow_nan=False)}" for key, value in data.items())
    return "{\n" + ",\n".join(lines) + "\n}\n"


def result_json(report: Report, locale: Locale) -> Json:
    """Return the contents of result.json, with its sentences in the locale's language and units."""
    plan = report.plan
    result = report.result
    field = report.system.field
    cycles = plan.timetable.cycles if plan.timetable else ()
    warnings = [*report.warnings, *(caution.text for caution in report.cautions)]
    data: Json = {
        "format": FORMAT,
        "title": report.title(locale),
        "feasible": report.feasible,
        "problems": [problem_text(problem, report, locale) for problem in report.problems],
        "warnings": [*dict.fromkeys(map(locale.tell_author, warnings)), *concern_texts(report, locale)],
        "remedies": [_remedy(remedy, report, locale) for remedy in result.findings.remedies],
        "notes": [locale.tell(note) for note in report.notes],
        "unmet": [{"limit": problem.limit, "where_m": problem.where} for problem in report.problems],
        "field": {"outline_m": field.outline, "holes_m": field.holes, "area_m2": field.area},
        "lateral": _lateral(report.system.lateral),
        "limits": _limits(report),
        "patterns": [
            {"radius_m": pattern.radii, "share_per_m2": pattern.shares} for pattern in plan.patterns
        ],
        "pattern_is_estimate": report.system.sprinkler.pattern != "measured",
        "positions": [_position(report, number) for number in range(len(plan.positions))],
        "timetable": cycle_steps(plan, cycles[0]) if cycles else [],
        "metrics": _metrics(report),
    }
    if len(cycles) > 1:
        data["later_cycles"] = [cycle_steps(plan, cycle) for cycle in cycles[1:]]
    if plan.timetable:
        data["repeats_after_min"] = plan.timetable.period
    if rounding := result.rounding:
        data["routine"] = {
            "round_to_min": rounding.step,
            "equal_sets": rounding.equal_sets,
            "extra_water": rounding.extra_water,
        }
    winds = report.system.winds
    if mean_speed(winds):
        data["wind"] = _wind(max(winds, key=lambda wind: wind.share * wind.speed))
        if len(winds) > 1:
            data["winds"] = [_wind(wind) | {"share": wind.share} for wind in winds]
    if field.keep_dry:
        data["field"]["keep_dry"] = [
            {"name": strip.name, "outline_m": strip.outline} for strip in field.keep_dry
        ]
    if hose := report.system.hose:
        data["hose"] = {"length_m": hose.length, "hydrants_m": hose.hydrants}
    if plan.duty:
        data["pump"] = _pump(plan.duty, report)
    if result.calibration:
        data["field_test"] = _field_test(report, result.calibration)
    if report.offset:
        data["offset"] = {
            "in_use": bool(report.system.mainline and report.system.mainline.offset),
            "distance_m": report.offset.distance,
            "du_two_cycles": report.offset.du,
            "depth_reached_mm": report.offset.depth_reached * _MM,
        }
    if costs := report.costs(plan.metrics):
        data["cost"] = {**costs, "total": sum(costs.values())}
    if result.season:
        data["season"] = _season(report)
    return dict(rounded(data))


def _remedy(remedy: Remedy, report: Report, locale: Locale) -> Json:
    metrics = remedy.metrics
    paste = report.to_paste(remedy)
    return {
        "mends": remedy.mends,
        "text": locale.tell(remedy.text),
        "toml": paste.lines,
        "replaces": paste.replaces,
        "still_unmet": [],
        "same_positions": remedy.same_positions,
        "metrics": {
            "du": metrics.du,
            "moves": metrics.moves,
            "labour_h": metrics.labour / HOUR,
            "pumped_m3": metrics.pumped,
        },
        "season": _totals(remedy.season) if remedy.season else None,
    }


def _pump(duty: Duty, report: Report) -> Json:
    motor = report.motor
    return {
        "flow_l_min": duty.flow * _L_MIN,
        "head_m": duty.head,
        "water_kw": duty.power / 1e3,
        "shaft_kw": motor.shaft_power / 1e3,
        "motor_kw": motor.rating / 1e3 if motor.rating else None,
    }


def _lateral(lateral: Lateral) -> Json:
    data: Json = {"kind": lateral.kind}
    if lateral.is_rolled:
        data["wheel_diameter_m"] = lateral.wheel_diameter
    return data


def _wind(wind: Wind) -> Json:
    return {"speed_m_s": wind.speed, "from_deg": math.degrees(wind.bearing)}


def _field_test(report: Report, calibration: Calibration) -> Json:
    def scores(listed: Sequence[Uniformity]) -> list[Json]:
        return [{"spacing_m": score.spacing, "du": score.du, "cu": score.cu} for score in listed]

    def prediction(predicted: Prediction | None) -> Json | None:
        if not predicted:
            return None
        return {
            "throw_m": predicted.throw,
            "misfit": predicted.misfit,
            "by_spacing": scores(predicted.scores),
        }

    assert report.scenario.field_test
    return {
        "calibrated": calibration.fitted is not None,
        "measured": scores(report.scenario.field_test.measured),
        "estimated": prediction(calibration.model),
        "fitted": prediction(calibration.fitted),
    }


def _spans(spans: Sequence[Span]) -> list[list[str]]:
    return [[clock_time(start), closing_time(end)] for start, end in spans]


def _limits(report: Report) -> Json:
    limits = report.system.limits
    work = report.system.work
    water = report.system.supply.hours
    any_day = Hours(tuple(span for day in work.by_weekday for span in day))
    data = {
        "min_depth_mm": limits.min_depth * _MM,
        "every_h": limits.every / 60,
        "max_rate_mm_h": limits.max_rate * _MM_H,
        "rate_rule": limits.rate_rule,
        "loss": report.plan.loss,
        "cover": limits.cover,
        "efficiency": limits.efficiency,
        "work_hours": _spans(any_day.lap or ALWAYS.spans),
        "pump_timer": work.pump_timer,
        "min_du": limits.min_du,
        "max_water_m3": limits.max_water,
        "start": work.start.isoformat() if work.start else None,
    }
    if work.hours.period != MINUTES_PER_DAY:
        data["work_hours_by_day"] = dict(zip(WEEKDAYS, map(_spans, work.by_weekday), strict=True))
    if water != ALWAYS:
        cycles = report.plan.timetable.cycles if report.plan.timetable else ()
        until = max((max(cycle.start + limits.every, cycle.end) for cycle in cycles), default=limits.every)
        data["supply_min"] = water.between(0, until)
    return data


def _sprinkler(head: Head) -> Json:
    data: Json = {
        "x_m": head.x,
        "y_m": head.y,
        "pressure_kpa": head.pressure / 1e3,
        "flow_l_min": head.flow * _L_MIN,
        "pattern": head.pattern,
    }
    if head.arc:
        data["arc_deg"] = [math.degrees(head.arc.start), math.degrees(head.arc.start + head.arc.width)]
    if head.nozzle:
        data["model"] = head.nozzle.model
    return data


def _position(report: Report, number: int) -> Json:
    position = report.plan.positions[number]
    placement = position.placement
    data = {
        "label": placement.label,
        "x_m": placement.x,
        "y_m": placement.y,
        "angle_deg": math.degrees(placement.angle),
        "length_m": placement.length,
        "run_min": report.plan.position_minutes[number],
        "supply_kpa": position.supply_pressure / 1e3,
        "sprinklers": [_sprinkler(head) for head in position.heads],
    }
    if placement.valve:
        data |= {"valve": placement.valve.number, "side": placement.valve.side}
    if placement.inlet_at:
        data["inlet_m"] = placement.inlet
    if placement.hose:
        data |= {"hydrant": placement.hose.hydrant + 1, "hose_m": placement.hose.points}
    if anchor := report.source.anchor:
        centre = np.array([[placement.x, placement.y]])
        data["longitude"], data["latitude"] = anchor.to_lon_lat(centre)[0].tolist()
    return data


def cycle_steps(plan: Plan, cycle: Cycle) -> list[Json]:
    """Return a cycle's moves and runs in order, with a row for each lateral."""
    steps: list[tuple[str, int, Move | Run]] = [("move", move.lateral, move) for move in cycle.moves]
    steps += [("run", lateral, run) for run in cycle.runs for lateral in run.laterals]
    rows = []
    for action, lateral, step in steps:
        row: Json = {
            "action": action,
            "lateral": lateral + 1,
            "position": plan.layout.sets[step.set].placements[lateral].label,
            "start_min": step.start,
            "end_min": step.end,
        }
        if isinstance(step, Run) and step.gain:
            row["minutes"] = step.minutes
        rows.append(row)
    return sorted(rows, key=lambda row: (row["start_min"], row["lateral"]))


def _metrics(report: Report) -> Json:
    metrics = report.metrics
    return {
        "du": metrics.du,
        "du_range": report.result.du_range,
        "cu": metrics.cu,
        "min_depth_mm": metrics.min_depth * _MM,
        "mean_depth_mm": metrics.mean_depth * _MM,
        "peak_rate_mm_h": metrics.peak_rate * _MM_H,
        "moves": metrics.moves,
        "labour_h": metrics.labour / HOUR,
        "pump_h": metrics.pump_time / HOUR,
        "water_m3": metrics.water,
        "pumped_m3": metrics.pumped,
        "outside_m3": metrics.outside,
        "efficiency": metrics.efficiency,
        "du_low_half": metrics.du_low_half,
        "scheduling_coefficient": metrics.scheduling_coefficient,
        "variance_mm2": metrics.variance * _MM**2,
        "max_depth_mm": metrics.max_depth * _MM,
        "depth_reached_mm": metrics.depth_reached * _MM,
        "covered": metrics.covered,
        "unreached": metrics.unreached,
        "visits": metrics.visits,
        "carried_m": metrics.carried,
        "farthest_m": report.result.farthest,
        "fewest_moves": report.result.fewest_moves,
    }


def _totals(totals: Totals) -> Json:
    return {
        "moves": totals.moves,
        "labour_h": totals.labour / HOUR,
        "pump_h": totals.pump_time / HOUR,
        "pumped_m3": totals.pumped,
        "hydraulic_kwh": totals.energy / KILOWATT_HOUR,
        "irrigation_mm": totals.irrigation * _MM,
        "drainage_mm": totals.drainage * _MM,
        "correction_mm": totals.correction * _MM,
        "unmet_mm": totals.unmet * _MM,
        "stress_days": totals.stress_days,
        "yield_loss": totals.yield_loss,
    }


def _season(report: Report) -> Json:
    season = report.season_plan
    assert season.fixed
    return {
        **season_json(report, season),
        "fixed_totals": _totals(season.fixed),
        "unpaused_totals": _totals(season.unpaused) if season.unpaused else None,
        "cycles": [cycle_steps(report.plan, cycle) for cycle in season.cycles],
    }


def season_json(report: Report, season: SeasonPlan, zero: int = 0) -> Json:
    """Return the days, cuttings and totals of a field's season, which begins at the minute `zero`."""
    inputs = report.season

    def date_of(day: int) -> str:
        return (inputs.start + timedelta(day)).isoformat()

    days = [
        {
            "date": date_of(day),
            "eto_mm": float(inputs.eto[day]) * _MM,
            "kc": float(inputs.kc[day]),
            "rain_mm": float(inputs.rain[day]) * _MM,
            "irrigation_mm": float(season.irrigation[day]) * _MM,
            "available_mm": float(inputs.total_available[day]) * _MM,
            "stress_line_mm": float(inputs.readily_available[day]) * _MM,
            "depletion_mm": (season.depletion[day] * _MM).round(2),
        }
        for day in range(inputs.days)
    ]
    short_weeks = [
        {
            "monday": date_of(week.first_day),
            "unmet_mm": week.unmet * _MM,
            "worst_unmet_mm": week.worst_unmet * _MM,
        }
        for week in season.weeks
        if week.lacks_any
    ]
    cuttings = [
        {
            "date": date_of(cutting.day),
            "dry_min": [cutting.dry.start + zero, cutting.dry.end + zero],
            "take_off_min": [[move.start + zero, move.end + zero] for move in cutting.take_off],
        }
        for cutting in season.cuttings
    ]
    return {
        "start": date_of(0),
        "today": date_of(season.today),
        "crop": inputs.crop,
        "soil": inputs.soil,
        "totals": _totals(season.totals),
        "left_out": season.left_out,
        "short_weeks": short_weeks,
        "cuttings": cuttings,
        "depletion_at": [
            [report.placements[position].label for position in ground] for ground in season.grounds
        ],
        "days": days,
    }
