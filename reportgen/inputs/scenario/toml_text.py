"""Values and keys as people write them in TOML."""

import math
import re
from dataclasses import dataclass
from typing import Any

import tomlkit

from reportgen.changes.round_numbers import Measure, RoundNumbers
from reportgen.common.arrays import Point
from reportgen.common.constants import MINUTES_PER_DAY

Table = dict[str, Any]  # values by key
Keys = dict[str, Table]  # by the table's name

_LONGEST_ARRAY = 70  # characters on one line


@dataclass(frozen=True)
class Writer:
    """Writes values that are in SI in metric or US units, so that they are read back as they were."""

    in_feet: bool

    def __call__(self, value: float, measure: Measure) -> str:
        """Return the value with its unit. One that is round only in the other units is written in those."""
        in_feet = self.in_feet
        if not _is_round(value, measure, in_feet) and _is_round(value, measure, not in_feet):
            in_feet = not in_feet
        unit = RoundNumbers(in_feet).unit(measure)
        number = f"{value / unit.size + 0.0:.10g}"
        if not in_feet and re.fullmatch(r"-?[1-9]\d{0,2}\.\d{3}", number):
            number += "0"  # 9.125 m is refused, since its point could mark thousands
        return f"{number} {unit.symbol}"

    def place(self, point: Point) -> list[str]:
        """Return x and y."""
        return [self(value, "length") for value in point]

    def nozzle(self, bore: float) -> str:
        """Return a nozzle's bore (m), by its name if it is a size that is sold."""
        numbers = RoundNumbers(self.in_feet)
        if math.isclose(numbers.nozzle(bore), bore):
            return numbers.nozzle_name(bore)
        return self(bore, "depth")


def _is_round(value: float, measure: Measure, in_feet: bool) -> bool:
    return math.isclose(RoundNumbers(in_feet).near(value, measure), value, abs_tol=1e-12)


def share_text(share: float) -> str:
    """Return a share as a percentage."""
    return f"{100 * share:.10g} %"


def angle_text(angle: float) -> str:
    """Return an angle (rad) in degrees."""
    return f"{round(math.degrees(angle), 7) + 0.0:.10g} deg"


def cycle_text(minutes: int) -> str:
    """Return the length of a cycle, in days if it is whole ones."""
    days, rest = divmod(minutes, MINUTES_PER_DAY)
    return f"{minutes} min" if rest else f"{days} days"


def clock_text(minutes: int) -> str:
    """Return the time of day that is so many minutes after a midnight."""
    hour, minute = divmod(minutes % MINUTES_PER_DAY, 60)
    return f"{hour:02}:{minute:02}"


def toml_value(value: Any) -> Any:
    """Return a value for tomlkit, with its tables inline and a long list of them one to a line."""
    if isinstance(value, dict):
        table = tomlkit.inline_table()
        table.update({key: toml_value(item) for key, item in value.items()})
        return table
    if isinstance(value, list):
        array = tomlkit.array()
        array.extend(map(toml_value, value))
        return array.multiline(len(array.as_string()) > _LONGEST_ARRAY and isinstance(value[0], dict | list))
    return value


def toml_lines(keys: Keys) -> str:
    """Return these keys under their tables' headings."""
    return tomlkit.dumps(
        {name: {key: toml_value(value) for key, value in table.items()} for name, table in keys.items()}
    ).strip()
