"""The value of a detail, from the text that follows its label."""

import re
from typing import Any, NamedTuple

from reportgen.common.constants import DAY, HOUR, MINUTE
from reportgen.inputs.readers.cans.detail_labels import Label, is_unit
from reportgen.inputs.readers.cans.words import CATCH_DIMENSIONS
from reportgen.inputs.readers.tables.labels import known_unit, squash
from reportgen.inputs.scenario.readings import FUELS, REPEATED, read_reading
from reportgen.inputs.units import split_quantity

WORDED = ("model", "fuel", "unit")  # the keys whose values are no numbers
_BETWEEN_VALUES = r"\s*[x×]\s*(?=\d)|\s+(?:to|and|by|y|a|por|/)\s+(?=\d)|(?<=:\d\d)\s*[-–]\s*"
_CLOCK = re.compile(r"(\d{1,2})(?:[:.h]?([0-5]\d)(?::[0-5]\d)?)? ?(?:([ap])\.? ?m\.?|h|hrs?)?", re.IGNORECASE)
_WIDEST_RATIO = 3  # between readings on one lateral; beyond it, a decimal comma has split a number


class Clock(NamedTuple):
    """Seconds from midnight, and whether that might be twelve hours out, as "1:30" might."""

    time: float
    is_vague: bool


def read_values(name: str, label: Label, cells: list[str]) -> dict[str, Any]:
    """Return what the cells after a label say, by key and in SI. Raise ValueError if they are not clear."""
    key = label.key
    if key in WORDED:
        return _read_word(key, " ".join(cells))
    texts = [text for cell in cells for text in re.split(_BETWEEN_VALUES, cell)]
    if key in ("start", "stop"):
        return {key: _clock(" ".join(texts))}
    if key == "run_time" and len(texts) == 2 and all(":" in text for text in texts):
        return {key: time_between(_clock(texts[0]), _clock(texts[1]))}
    texts = _with_units(texts, label.unit)
    if key in REPEATED:
        readings = read_reading(key, texts)
        if max(readings) > _WIDEST_RATIO * min(readings):
            raise ValueError("the readings are too far apart")
        return {key: readings}
    if key == "spacings":
        along, between = sorted(read_reading("lateral_spacing", text) for text in texts)
        return {"sprinkler_spacing": along, "lateral_spacing": between}
    (value,) = {read_reading(key, text) for text in texts}
    if key == "fuel_use":
        fuels = [fuel for word, fuel in FUELS.items() if squash(word) in squash(name)]
        if fuels:
            return {key: value, "fuel": fuels[0]}
    return {key: value}


def _read_word(key: str, text: str) -> dict[str, Any]:
    if key == "unit":
        if not known_unit(text, *CATCH_DIMENSIONS):
            raise ValueError("not a unit of the catch")
        return {key: text}
    if key == "fuel" and squash(text).startswith("electric"):
        return {}
    return {key: read_reading(key, text)}


def _with_units(texts: list[str], label_unit: str) -> list[str]:
    """Return each number with its unit: its own, or that of the last number, or the label's."""
    *numbers, last = texts
    if numbers and is_unit(last):
        unit = last
    else:
        numbers.append(last)
        unit = split_quantity(last)[1] or label_unit
    quantities = []
    for text in numbers:
        if hours := re.fullmatch(r"(\d+):([0-5]\d)(:[0-5]\d)? ?h?", text):
            # Without seconds or a unit, 15:00 could be minutes or hours.
            if hours[3] or text.endswith("h") or label_unit.lower().startswith("h"):
                text = f"{hours[1]} h {hours[2]} min"
        elif not split_quantity(text)[1]:
            text = f"{text} {unit}"
        quantities.append(text.strip(" ."))
    return quantities


def _clock(text: str) -> Clock:
    match = _CLOCK.fullmatch(text)
    if not match or int(match[1]) > 24:
        raise ValueError("not a time of day")
    hour = int(match[1])
    half = (match[3] or "").lower()
    if half:
        hour %= 12
    if half == "p":
        hour += 12
    is_vague = not half and hour <= 12 and not text.startswith("0")
    return Clock(hour * HOUR + int(match[2] or 0) * MINUTE, is_vague)


def time_between(start: Clock, stop: Clock) -> float:
    """Return the seconds from one time of day to the next, which may be after noon or midnight."""
    period = DAY / 2 if start.is_vague and stop.is_vague else DAY
    elapsed = (stop.time - start.time) % period
    if not elapsed:
        raise ValueError("the times are the same")
    return elapsed
