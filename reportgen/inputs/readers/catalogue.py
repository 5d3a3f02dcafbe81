"""A user's table of sprinkler performance: one row for each model, nozzle and pressure."""

import re
from dataclasses import dataclass
from pathlib import Path

from reportgen.common.messages import Message
from reportgen.inputs.readers.faults import refusal
from reportgen.inputs.readers.tables.cells import Row
from reportgen.inputs.readers.tables.named import Kind, NamedTable
from reportgen.inputs.readers.tables.table import Table, read_table


@dataclass(frozen=True)
class CatalogueRow:
    """One sprinkler at one pressure: the nozzle's bore and the radius in m, pressure in Pa, flow in m³/s."""

    model: str
    nozzle: float | None
    pressure: float
    flow: float
    radius: float
    source: str


@dataclass(frozen=True)
class Catalogue:
    """The rows of a user's file, and notes on how it was read."""

    rows: list[CatalogueRow]
    notes: tuple[Message, ...]


_KINDS = {
    "model": Kind(r"(sprinkler)?(model|name)(name)?|sprinkler"),
    "nozzle": Kind(r"nozzle(size|diameter|dia|bore)?|bore", ("length",), "mm", 0.5e-3, 0.06),
    "pressure": Kind(r"(nozzle|operating|working|base)?pressure|p|head", ("pressure",), "kPa", 20e3, 2e6),
    "flow": Kind(r"flow(rate)?|discharge|q", ("flow",), "L/min", 1e-6, 0.1),
    "radius": Kind(r"(wetted|throw)?radius(ofthrow)?|throw|r", ("length",), "m", 0.5, 100),
    "diameter": Kind(r"(wetted|throw|coverage)?dia(meter)?(of(throw|coverage))?", ("length",), "m", 1, 200),
    "source": Kind(r"source|reference"),
}


def is_catalogue(table: Table) -> bool:
    """Return whether a table's header names a model, a pressure and a flow."""
    named = NamedTable.find(table, _KINDS)
    return named is not None and all(name in named for name in ("model", "pressure", "flow"))


def read_catalogue(path: Path) -> Catalogue:
    """Return the rows of the file in SI."""
    return catalogue_in(read_table(path))


def catalogue_in(table: Table) -> Catalogue:
    """Return a table's rows in SI. A blank model or source is that of the row above, as in merged cells."""
    named = _with_every_column(table)
    named.check_widths()
    rows = []
    model = ""
    source = ""
    for row in named.rows:
        written = row[named.first("model").index]
        if written and written != model:
            model = written
            source = ""
        if not model:
            named.faults.add("the model has no name", row.line)
        if "source" in named:
            source = row[named.first("source").index] or source
        nozzle = _nozzle(named, row)
        pressure = _required(named, row, "pressure")
        flow = _required(named, row, "flow")
        radius = _radius(named, row)
        if pressure and flow and radius:
            rows.append(CatalogueRow(model, nozzle, pressure, flow, radius, source))
    named.faults.raise_any()
    return Catalogue(rows, named.notes())


def _with_every_column(table: Table) -> NamedTable:
    named = NamedTable.find(table, _KINDS)
    found = named.named if named else {}
    lacking = [name for name in ("model", "pressure", "flow") if name not in found]
    if "radius" not in found and "diameter" not in found:
        lacking.append("radius (or wetted diameter)")
    if not named or lacking:
        raise refusal(f"needs a header with these columns too: {', '.join(lacking)}", table.file)
    if not named.rows:
        raise named.refusal("has no rows below its header")
    return named


def _nozzle(named: NamedTable, row: Row) -> float | None:
    if "nozzle" not in named:
        return None
    column = named.first("nozzle")
    if re.match("#|[A-Za-z]", row[column.index]):
        return None  # a maker's number or colour, not a bore
    return named.measure(row, column, "nozzle", _KINDS["nozzle"])


def _radius(named: NamedTable, row: Row) -> float | None:
    if "radius" in named:
        return _required(named, row, "radius")
    diameter = _required(named, row, "diameter")
    return diameter / 2 if diameter else None


def _required(named: NamedTable, row: Row, name: str) -> float | None:
    return named.required(row, named.first(name), name, _KINDS[name])
