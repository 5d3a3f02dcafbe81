"""Follows a result.json minute by minute, as a check that shares no code with the program."""

import math

import numpy as np
import shapely

WEEKDAYS = ["monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday"]


def rates_by_position(result, cells=3000):
    """mm/h at points over the field (the first `inner` of them) and along its edge, and that number."""
    field = shapely.Polygon(result["field"]["outline_m"], result["field"]["holes_m"])
    side, (west, south, east, north) = (field.area / cells) ** 0.5, field.bounds
    counts = [round(size / side) for size in (east - west, north - south)]
    x, y = (
        low + (np.arange(n) + 0.5) * (high - low) / n
        for low, high, n in zip((west, south), (east, north), counts, strict=True)
    )
    points = (x + 1j * y[:, None])[shapely.contains_xy(field, x, y[:, None])]
    inner = len(points)
    points = np.r_[points, shapely.get_coordinates(field.boundary.segmentize(side)) @ (1, 1j)]
    rates = {}
    for position in result["positions"]:
        rates[position["label"]] = 0
        for head in position["sprinklers"]:
            pattern = result["patterns"][head["pattern"]]
            away = abs(points - complex(head["x_m"], head["y_m"]))
            share = np.interp(away, pattern["radius_m"], pattern["share_per_m2"], right=0)
            if "arc_deg" in head:
                first, last = head["arc_deg"]
                turned = (np.angle(points - complex(head["x_m"], head["y_m"]), deg=True) - first + 1e-6) % 360
                share *= ((turned <= last - first + 2e-6) | (away < 1e-6)) * 360 / (last - first)
            rates[position["label"]] += share * head["flow_l_min"] * 60 * (1 - result["limits"]["loss"])
    return rates, inner


def attended_minutes(limits, days):
    first = np.datetime64(limits["start"]).astype(object).weekday() if limits["start"] else 0
    present = np.zeros((days + 3) * 1440, dtype=bool)
    for day in range(-1, days):
        spans = limits.get("work_hours_by_day", {}).get(WEEKDAYS[(first + day) % 7], limits["work_hours"])
        for span in spans:
            start, end = (int(time[:2]) * 60 + int(time[3:]) for time in span)
            present[max(day * 1440 + start, 0) : max(day * 1440 + end + 1440 * (end <= start) + 1, 0)] = True
    return present


def step_faults(steps, limits):
    """Steps that nobody could follow, or that need someone out of hours."""
    last_day = max(step["end_min"] for step in steps) // 1440
    present, faults, free, at = attended_minutes(limits, last_day + 9), set(), {}, {}
    for step in steps:
        start, end, lateral = step["start_min"], step["end_min"], step["lateral"]
        if start < free.get(lateral, 0) or end <= start:
            faults.add("overlap")
        free[lateral] = end
        if step["action"] == "move":
            at[lateral], needed = step["position"], present[start : end + 1]
        else:
            needed = present[[] if limits["pump_timer"] else [start, end]]
            if not any(
                first <= start and end <= last for first, last in limits.get("supply_min", [[start, end]])
            ):
                faults.add("supply")
        if at.get(lateral) != step["position"]:
            faults.add("no move")
        if not needed.all():
            faults.add("hours")
    return faults


def hose_faults(result):
    """Hoses that miss their hydrant or inlet, are too short, or cross a hole."""
    holes = shapely.MultiPolygon([shapely.Polygon(ring) for ring in result["field"]["holes_m"]]).buffer(-0.05)
    for position in result["positions"] if "hose" in result else ():
        route, turn = position["hose_m"], np.radians(position["angle_deg"])
        back = position["length_m"] / 2 * np.array([np.cos(turn), np.sin(turn)])
        inlet = position.get("inlet_m", [position["x_m"], position["y_m"]] - back)
        joined = (
            min(math.dist(route[0], one) for one in result["hose"]["hydrants_m"])
            + math.dist(route[-1], inlet)
            < 0.01
        )
        line = shapely.LineString(route)
        if not joined or line.length > result["hose"]["length_m"] + 0.001 or line.intersects(holes):
            return {"hose"}
    return set()


def wettest(steps, rates, window):
    """The greatest mean rate over any `window` minutes."""
    running = np.zeros((len(rates), max(step["end_min"] for step in steps) + window))
    for step in steps:
        running[list(rates).index(step["position"]), step["start_min"] : step["end_min"]] += (
            step["action"] == "run"
        )
    totals = np.lib.stride_tricks.sliding_window_view(running, window, axis=1).sum(axis=2)
    mixes = np.array(list({tuple(column) for column in totals.T.tolist()}))
    return (mixes @ np.array(list(rates.values()))).max() / window


def longest_lateral(cycle):
    """The most minutes that any lateral takes over a cycle."""
    spans = {}
    for step in cycle:
        spans[step["lateral"]] = (spans.get(step["lateral"], (step["start_min"],))[0], step["end_min"])
    return max(end - start for start, end in spans.values())


def follow(result, cells=3000, closed_from=math.inf):
    """The limits that the timetable breaks, and its own figures. A closure may draw out later cycles."""
    limits, cycles = result["limits"], [result["timetable"], *result.get("later_cycles", [])]
    rates, inner = rates_by_position(result, cells)
    period = (
        result["repeats_after_min"] if result["feasible"] else round(limits["every_h"] * 60) * len(cycles)
    )
    again = [step | {key: step[key] + period for key in ("start_min", "end_min")} for step in cycles[0]]
    steps = [step for cycle in cycles for step in cycle]
    broken = step_faults(steps, limits) | step_faults(steps + again, limits) - {"hours", "supply"}
    broken |= hose_faults(result)
    figures = []
    for cycle in cycles:
        runs = [step for step in cycle if step["action"] == "run"]
        depth = sum(rates[run["position"]] * (run["end_min"] - run["start_min"]) / 60 for run in runs)
        ground = np.sort(depth[:inner])
        reached = depth.min() if limits["cover"] == 1 else ground[int((1 - limits["cover"]) * inner)]
        pumping = sum(end - start for start, end in {(run["start_min"], run["end_min"]) for run in runs}) / 60
        undisturbed = runs[-1]["end_min"] <= closed_from
        if result["feasible"] and undisturbed and longest_lateral(cycle) > limits["every_h"] * 60:
            broken.add("time")
        figures.append({"du": ground[: inner // 4].mean() / ground.mean(), "mean_depth_mm": ground.mean()})
        peak = depth.max() / pumping
        if reached < limits["min_depth_mm"] * (0.99 if limits["cover"] == 1 else 0.96):
            broken.add("depth")
    if limits["rate_rule"] != "cycle-average":
        peak = wettest(steps + again, rates, 60 if limits["rate_rule"] == "any-hour" else 1)
    if peak > limits["max_rate_mm_h"] * 1.01:
        broken.add("rate")
    return broken, figures[0]
