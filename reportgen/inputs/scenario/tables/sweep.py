"""The [sweep] table: other values of one or two keys, each computed as a scenario of its own."""

import itertools
import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

from reportgen.common.errors import InputError, did_you_mean
from reportgen.inputs.scenario.document import Document
from reportgen.inputs.scenario.tables.registry import all_keys
from reportgen.model.scenario import Scenario

_MOST_SWEEP_CASES = 100


@dataclass(frozen=True, eq=False)
class Sweep:
    """A scenario for each combination of the values, the last key changing fastest."""

    keys: tuple[str, ...]
    values: tuple[tuple[str, ...], ...]
    scenarios: tuple[Scenario, ...]


def resolve_sweep(document: Document, resolve: Callable[[Document], Scenario]) -> Sweep:
    """Return the document's sweep. `resolve` turns each changed document into its scenario."""
    axes = _axes(document)
    scenarios = []
    for combination in itertools.product(*axes.values()):
        case = dict(zip(axes, combination, strict=True))
        changes: dict[str, dict[str, Any]] = {}
        for name, value in case.items():
            table, _, key = name.partition(".")
            changes.setdefault(table, {})[key] = value
        try:
            scenario = resolve(document.changed(changes, document.place(("sweep",))))
        except InputError as error:
            listed = ", ".join(f"{name} = {value}" for name, value in case.items())
            faults = (replace(fault, text=f"{fault.text} (sweeping {listed})") for fault in error.faults)
            raise InputError(*faults) from None
        scenarios.append(scenario)
    written = tuple(tuple(map(_as_written, values)) for values in axes.values())
    return Sweep(tuple(axes), written, tuple(scenarios))


def _as_written(value: object) -> str:
    return str(value).lower() if isinstance(value, bool) else str(value)


def _axes(document: Document) -> dict[str, list[Any]]:
    """Return the values to try, by "table.key"."""
    table = document.data["sweep"]
    if not isinstance(table, dict):
        table = {}
    axes: dict[str, list[Any]] = {}
    for name, value in table.items():
        if isinstance(value, dict):
            axes |= {f"{name}.{key}": values for key, values in value.items()}
        else:
            axes[name] = value
    if not 1 <= len(axes) <= 2 or not all(isinstance(values, list) and values for values in axes.values()):
        raise document.error(
            'expected one or two lists, such as sprinkler.nozzle = ["4 mm", "5 mm"]', "sweep"
        )
    keys = all_keys()
    for key in axes.keys() - keys:
        meant = next((full for full in keys if full.endswith(f".{key}")), None)
        hint = f' Did you mean "{meant}"?' if meant else did_you_mean(key, keys)
        raise document.error(f'"{key}" is not a key that can be swept.{hint}', "sweep")
    if math.prod(map(len, axes.values())) > _MOST_SWEEP_CASES:
        raise document.error(f"the limit is {_MOST_SWEEP_CASES} combinations", "sweep")
    return axes
