"""A pump's curve as a table: a row for each flow, with its head or pressure."""

from dataclasses import dataclass
from pathlib import Path

from reportgen.common.messages import Message
from reportgen.inputs.readers.faults import refusal
from reportgen.inputs.readers.tables.named import Column, Kind, NamedTable
from reportgen.inputs.readers.tables.table import Table, read_table

MOST_POINTS = 100
_KINDS = {
    "flow": Kind(r"flow(rate)?|discharge|capacity|q|caudal|gasto", ("flow",), "L/min", 0, 100 / 60),
    "head": Kind(
        r"(total)?(dynamic)?head|tdh|h|pressure|altura(manometrica|total)?|carga|presion",
        ("pressure",),
        "m",
        0,
        3e6,
    ),
}


@dataclass(frozen=True)
class PumpCurve:
    """Points of flow (m³/s) and pressure (Pa) in the file's order, and notes on how they were read."""

    points: list[tuple[float, float]]
    notes: tuple[Message, ...]


def is_pump_curve(table: Table) -> bool:
    """Return whether a table's header names a flow and a head."""
    return NamedTable.find(table, _KINDS, fewest=2) is not None


def read_pump_curve(path: Path) -> PumpCurve:
    """Return the curve in this file."""
    return pump_curve_in(read_table(path))


def pump_curve_in(table: Table) -> PumpCurve:
    """Return the curve in a table."""
    named = NamedTable.find(table, _KINDS, fewest=2)
    if not named:
        raise refusal('needs a header such as "flow (L/min), head (m)"', table.file)
    named.check_widths()
    flows = _one_quantity(named, "flow")
    heads = _one_quantity(named, "head")
    points = []
    for row in named.rows:
        flow = named.required(row, flows, "flow", _KINDS["flow"])
        head = named.required(row, heads, "head", _KINDS["head"])
        if flow is not None and head is not None:
            points.append((flow, head))
    named.faults.raise_any()
    if not 2 <= len(points) <= MOST_POINTS:
        raise named.refusal(f"has {len(points)} points; a pump's curve needs 2 to {MOST_POINTS}")
    return PumpCurve(points, named.notes())


def _one_quantity(named: NamedTable, name: str) -> Column:
    """Return the first of columns that differ in their units, as gpm and L/min do.

    Several in one unit are the curves of different impellers, and are refused.
    """
    units = [column.unit for column in named.named[name]]
    if len(set(units)) == len(units):
        return named.first(name)
    return named.only(name)
