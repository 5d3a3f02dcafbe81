"""Follows a season or a farm minute by minute, against its keys, with none of the program."""

from datetime import date, datetime

import numpy as np

from tests.follow import WEEKDAYS, rates_by_position, step_faults, wettest

DAY = 1440


def minutes(text):
    """Reads "07:00", "45 min", "2 h" or "7 days"."""
    if ":" in text:
        return int(text[:-3]) * 60 + int(text[-2:])
    number, unit = text.split()
    return round(float(number) * {"m": 1, "h": 60, "d": DAY}[unit[0]])


def has_water(supply, start, length):
    """Whether the [supply] table gives water, for each minute from midnight of `start`."""
    clock = np.arange(length)
    hours = supply.get("hours")
    water = np.ones(length, dtype=bool)
    if isinstance(hours, str):
        first, last = map(minutes, hours.split("-"))
        water = (clock - first) % DAY < (last - first) % DAY
    elif hours and "every" in hours:
        since = datetime.fromisoformat(hours["from"]) - datetime.fromisoformat(start.isoformat())
        water = (clock - since.total_seconds() // 60) % minutes(hours["every"]) < minutes(hours["lasts"])
    elif hours:
        days_off = [WEEKDAYS.index(day) for day, span in hours.items() if span == "off"]
        water = ~np.isin((clock // DAY + start.weekday()) % 7, days_off)
    if closed := supply.get("closed"):
        first, last = ((date.fromisoformat(day) - start).days for day in closed.split(" to "))
        water[max(first, 0) * DAY : max(last + 1, 0) * DAY] = False
    return water


def steps_of(cycles, action=None):
    steps = [step for cycle in cycles for step in cycle if action in (None, step["action"])]
    return sorted(steps, key=lambda step: step["start_min"])


def take_offs(season):
    return [tuple(span) for cutting in (season or {}).get("cuttings", ()) for span in cutting["take_off_min"]]


def busy(spans, length):
    """How many of these spans hold each minute."""
    count = np.zeros(length, dtype=int)
    for start, end in spans:
        count[start:end] += 1
    return count


def spans_of(steps):
    return [(step["start_min"], step["end_min"]) for step in steps]


def field_faults(tables, result, cycles, start, season=None):
    """What is wrong with one field's cycles, which count from `start`, as does any `season`'s hay."""
    steps, moves, runs = (steps_of(cycles, action) for action in (None, "move", "run"))
    if not steps:
        return set()
    length = max(step["end_min"] for step in steps) + 40 * DAY
    limits = {key: value for key, value in result["limits"].items() if key != "supply_min"}
    faults = step_faults(steps, limits | {"start": start.isoformat()})
    running = busy(spans_of(runs), length) > 0
    moving = busy(spans_of(moves) + take_offs(season), length)
    if (running & ~has_water(tables["supply"], start, length)).any():
        faults.add("supply")
    if moving.max() > tables["work"].get("crews", 1):
        faults.add("crews")
    if not tables["work"].get("stagger") and (running & (moving > 0)).any():
        faults.add("water on during a move")
    if wettest_hour(result, runs) > 1.02 * limits["max_rate_mm_h"]:
        faults.add("rate")
    if season:
        faults |= season_faults(result, season, steps, start)
    return faults


def wettest_hour(result, runs):
    """The greatest depth in any hour. Long runs and long waits are shortened first, which changes no hour."""
    times = sorted({time for span in spans_of(runs) for time in span})
    shortened = dict(zip(times, np.cumsum([0, *np.minimum(np.diff(times), 61)]).tolist(), strict=True))
    runs = [run | {key: shortened[run[key]] for key in ("start_min", "end_min")} for run in runs]
    return wettest(runs, rates_by_position(result, 300)[0], 60)


def season_faults(result, season, steps, start):
    """Jobs outside the season or on cut hay, and totals that are not those of the jobs."""
    faults = set()
    first, today = ((date.fromisoformat(season[key]) - start).days for key in ("start", "today"))
    for step_start, step_end in spans_of(steps):
        if step_start < today * DAY or step_end > (first + len(season["days"])) * DAY:
            faults.add("outside the season")
        if any(step_start < cut["dry_min"][1] and cut["dry_min"][0] < step_end for cut in season["cuttings"]):
            faults.add("hay")
    if today > first:  # the totals include the log
        return faults
    flows = {
        position["label"]: sum(head["flow_l_min"] for head in position["sprinklers"])
        for position in result["positions"]
    }
    runs = [step for step in steps if step["action"] == "run"]
    litres = sum(flows[run["position"]] * (run["end_min"] - run["start_min"]) for run in runs)
    pumping = np.count_nonzero(busy(spans_of(runs), steps[-1]["end_min"] + 40 * DAY))
    followed = (len(steps) - len(runs) + len(take_offs(season)), litres / 1000, pumping / 60)
    stated = [season["totals"][key] for key in ("moves", "pumped_m3", "pump_h")]
    if not np.allclose(followed, stated):
        faults.add("totals")
    return faults


def farm_faults(farm, keys, tables, results):
    """What is wrong with a farm's result, given its own keys and each field's tables and result by name."""
    start = date.fromisoformat(farm["start"])
    share = keys.get("share", ["supply", "people"])
    travel = minutes(keys.get("travel_time", "0 min"))
    length = max(field["repeats_after_min"] for field in farm["fields"]) + DAY
    flow, fields_running, people, pipes = np.zeros((4, length))
    faults = set()
    for field in farm["fields"]:
        result = results[field["name"]]
        season = field.get("season")
        faults |= field_faults(tables[field["name"]], result, field["cycles"], start, season)
        moves, runs = (steps_of(field["cycles"], action) for action in ("move", "run"))
        for run in runs:
            position = next(each for each in result["positions"] if each["label"] == run["position"])
            flow[run["start_min"] : run["end_min"]] += sum(
                head["flow_l_min"] for head in position["sprinklers"]
            )
        fields_running += busy(spans_of(runs), length) > 0
        jobs = spans_of(moves) + take_offs(season)
        needed = busy(jobs, length)
        if not result["limits"]["pump_timer"]:
            jobs += [(max(time - 1, 0), time) for span in spans_of(runs) for time in span]
        # Whoever has done a job here is of no use elsewhere until they have travelled.
        people += np.maximum(needed, busy([(begin, end + travel) for begin, end in jobs], length) > 0)
        pipes += busy([(begin, end + travel) for begin, end in spans_of(moves + runs)], length) > 0
    most_flow = float(keys.get("max_flow", "0 L/min").split()[0])
    if "supply" in share and (flow.max() > most_flow if most_flow else fields_running.max() > 1):
        faults.add("shared supply")
    if "people" in share and people.max() > keys.get("crews", 1):
        faults.add("shared people")
    if "pipe" in share and pipes.max() > 1:
        faults.add("shared pipe")
    return faults
