"""The [hose] table: the hydrants and the hose that feed a lateral with no mainline."""

from dataclasses import replace
from functools import partial
from typing import Annotated

from reportgen.changes.misfits import HOSE_OR_MAINLINE
from reportgen.common.arrays import Point
from reportgen.inputs.scenario.document import Document
from reportgen.inputs.scenario.pipe_keys import SizeKeys, resolve_pipe
from reportgen.inputs.scenario.values import TEXT, Parsed, VelocityHeads, number, quantity, read_quantity
from reportgen.model.pipes import HOSE_C, MOST_HYDRANTS, Hose, Pipe


def _hydrants(value: object) -> int | tuple[Point, ...]:
    if not isinstance(value, list):
        return int(number(1, MOST_HYDRANTS, whole=True).parse(value))
    pairs = [value] if value and isinstance(value[0], str) else value
    are_pairs = all(isinstance(pair, list) and len(pair) == 2 for pair in pairs)
    if not are_pairs or not 1 <= len(pairs) <= MOST_HYDRANTS:
        raise ValueError(f'expected a number, or up to {MOST_HYDRANTS} places such as [["0 m", "15 m"]]')
    read = partial(read_quantity, dimension="length", least="-20000 km", most="20000 km")
    return tuple((read(x), read(y)) for x, y in pairs)


_PLACES = {"type": "array", "items": {"type": "array", "items": TEXT, "minItems": 2, "maxItems": 2}}
_HYDRANTS = Parsed(
    _hydrants, {"anyOf": [_PLACES, {"type": "integer"}]}, 'places such as [["0 m", "15 m"]], or a number'
)


class HoseTable(SizeKeys):
    """A hose that feeds the lateral from the nearest hydrant."""

    alternatives = ({"diameter"}, {"pipe"})

    length: Annotated[float, quantity("length", "0.5 m", "2000 m", usual=("2 m", "600 m"))]
    """Of the whole hose."""
    hydrants: Annotated[int | tuple[Point, ...], _HYDRANTS]
    """Places as x and y, or a number for the planner to place."""
    valve_loss: VelocityHeads = 0.0
    """Velocity heads of the hose that are lost in a hydrant."""


def resolve_hose(document: Document, table: HoseTable, usual: Pipe) -> Hose:
    """Return the hose, whose friction law is that of the `usual` pipe."""
    if "mainline" in document.data:
        raise document.error(HOSE_OR_MAINLINE, "hose")
    pipe = resolve_pipe(document, table, replace(usual, hazen_williams_c=HOSE_C), "hose")
    if isinstance(table.hydrants, int):
        return Hose(table.length, pipe, (), table.hydrants, table.valve_loss)
    return Hose(table.length, pipe, table.hydrants, len(table.hydrants), table.valve_loss)
