"""The keys that name a catch-can file and say how to read it, for an audit or a scenario's field test."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from typing import Annotated

from reportgen.analysis.audit.cans import CanTest
from reportgen.common.errors import InputError
from reportgen.inputs.scenario.document import Document
from reportgen.inputs.scenario.table import TomlTable
from reportgen.inputs.scenario.times import Date
from reportgen.inputs.scenario.values import Length, Line, NameOrNumber, choice, quantity

_READING = ("layout", "unit", "distance_unit", "can_diameter", "can_spacing", "lateral_at", "sheet", "test")


class CanTestTable(TomlTable):
    """A file of catches."""

    file_keys = ("file",)

    file: Line
    """A table of the catches."""
    date: Date | None = None
    layout: Annotated[str, choice("grid", "list", "lateral", "radial")] | None = None
    lateral_spacing: Length | None = None
    sprinkler_spacing: Length | None = None
    unit: Line | None = None
    """Of the catch: a depth, a rate or a volume."""
    distance_unit: Line | None = None
    """Of the cans' places, if the file does not say."""
    can_diameter: Annotated[float, quantity("length", "1 cm", "1 m")] | None = None
    can_spacing: Length | None = None
    lateral_at: Annotated[float, quantity("length", "-1000 m", "1000 m")] | None = None
    sheet: Line | None = None
    """Of a workbook."""
    test: NameOrNumber | None = None
    """Which of several tests in the file: its number, its name, or "all"."""


def read_can_test(
    document: Document, table: CanTestTable, *path: str | int, with_details: bool = False
) -> CanTest:
    """Return the cans of the file that this table names."""
    from reportgen.inputs.readers.cans.read import read_cans

    with messages_with_keys():
        return read_cans(
            document.named_file(table.file, *path, "file"),
            with_details=with_details,
            **{name: getattr(table, name) for name in _READING},
        )


@contextmanager
def messages_with_keys() -> Iterator[None]:
    """Reword the faults of a can file, which name the command's flags, to name a table's keys."""
    try:
        yield
    except InputError as error:
        raise InputError(
            *(replace(fault, text=_flags_as_keys(fault.text)) for fault in error.faults)
        ) from None


def _flags_as_keys(text: str) -> str:
    """Return a message with the command's flags rewritten as a table's keys."""

    def key(flag: re.Match[str]) -> str:
        value = flag[2] or flag[3]
        return flag[1].replace("-", "_") + (f' = "{value}"' if value else "")

    return re.sub(r'--([a-z-]+)(?: "([^"]+)"| (ft|m|mm|mL|grid|list|lateral|radial|1|all)\b)?', key, text)
