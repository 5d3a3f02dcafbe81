"""The details on a can sheet, such as its run time and pressure: labels and their values."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from reportgen.common.messages import Message, say
from reportgen.inputs.readers.cans import words
from reportgen.inputs.readers.cans.detail_labels import is_unit, read_label
from reportgen.inputs.readers.cans.detail_values import WORDED, read_values, time_between
from reportgen.inputs.readers.tables.cells import Row, is_missing
from reportgen.inputs.scenario.readings import REPEATED

_FIRST_NUMBER = re.compile(r"(?<![\w/.])(?!1st)[-+]?\.?\d")
_LONGEST_ROW = 400  # characters
US_UNITS = re.compile(r"(?<![a-z])(ft|feet|psi|gpm)\b", re.IGNORECASE)


class Statement(NamedTuple):
    """A label, and the cells that follow it."""

    name: str
    cells: list[str]


class Detail(NamedTuple):
    """One key's value in SI, with the row that states it."""

    key: str
    value: Any
    row: Row


@dataclass
class Details:
    """The details found so far, and the rows whose label was known but whose value was not understood."""

    found: list[Detail] = field(default_factory=list)
    unclear: list[Row] = field(default_factory=list)

    @property
    def in_us_units(self) -> bool:
        """Return whether any detail is written in feet, psi or gpm."""
        return any(US_UNITS.search(detail.row.text) for detail in self.found)

    def read(self, row: Row, spaced: bool = False) -> bool:
        """Take in a row's details, and return whether it holds nothing else, not even cans."""
        starts_with_words = row.comment or words.is_word(row.filled[0])
        if not starts_with_words or len(row.text) > _LONGEST_ROW:
            return False
        statements = list(_statements([row.text] if spaced else row.filled))
        known = [self._read_statement(statement, row) for statement in statements]
        return bool(known) and all(known)

    def _read_statement(self, statement: Statement, row: Row) -> bool:
        name, cells = statement
        label = read_label(name)
        if not label:
            return False
        if all(map(is_missing, cells)):  # a blank that was not filled in
            return True
        try:
            values = read_values(name, label, cells)
        except ValueError:
            if len(cells) > 2 or re.search(r"\d$", name):  # perhaps cans, as after "Nozzle 2"
                return False
            self.unclear.append(Row(row.line, (name, *cells)))
            return True
        self.found += [Detail(key, value, Row(row.line, (name, *cells))) for key, value in values.items()]
        return True

    def keep_to_test(self, chosen: Sequence[Row], tests: Sequence[Sequence[Row]]) -> list[Row]:
        """Keep the details of the chosen rows of cans, among several tests. Return the others' rows.

        A detail that is stated once, above or below all of the tests, holds for all of them.
        """
        top = min(rows[0].line for rows in tests)
        bottom = max(rows[-1].line for rows in tests)
        ends_before = max((rows[-1].line for rows in tests if rows[-1].line < chosen[0].line), default=0)
        starts_after = min((rows[0].line for rows in tests if rows[0].line > chosen[-1].line), default=None)
        kept = []
        for details in self._by_key().values():
            lines = [detail.row.line for detail in details]
            if len(details) == 1 and not top <= lines[0] <= bottom:
                # Several values on a line may be one for each test.
                if details[0].key not in REPEATED or len(details[0].value) == 1:
                    kept += details
            elif lines[0] < top:
                kept += [detail for detail in details if ends_before < detail.row.line < chosen[0].line]
            elif lines[-1] > bottom:
                end = starts_after or lines[-1] + 1
                kept += [detail for detail in details if chosen[-1].line < detail.row.line < end]
        dropped = [detail.row for detail in self.found if detail not in kept]
        self.found = kept
        return dropped

    def settle(self) -> dict[str, Any]:
        """Return each key's value. Lines that disagree are not used, and become unclear."""
        values: dict[str, Any] = {}
        for key, details in self._by_key().items():
            if key in REPEATED:
                values[key] = tuple(reading for detail in details for reading in detail.value)
            elif all(detail.value == details[0].value for detail in details):
                values[key] = details[0].value
            else:
                self._doubt(key)
        if "run_time" not in values and {"start", "stop"} <= values.keys():
            with suppress(ValueError):
                values["run_time"] = time_between(values["start"], values["stop"])
        if "run_time" not in values:
            self._doubt("start", "stop")
        return values

    def unclear_notes(self) -> list[Message]:
        """Return a note for each detail that could not be used."""
        return [
            say(
                'Line {line}, "{text}", was not understood and is left out. Check its value and its unit.',
                line=row.line,
                text=row.text[:80],
            )
            for row in sorted(self.unclear, key=lambda row: row.line)
        ]

    def _by_key(self) -> dict[str, list[Detail]]:
        by_key = defaultdict(list)
        for detail in sorted(self.found, key=lambda detail: detail.row.line):
            by_key[detail.key].append(detail)
        return by_key

    def _doubt(self, *keys: str) -> None:
        self.unclear += [detail.row for detail in self.found if detail.key in keys]
        self.found = [detail for detail in self.found if detail.key not in keys]


def _statements(cells: list[str]) -> Iterator[Statement]:
    """Yield the labels of a row with their values, which may be in the same cell or in the next ones."""
    if statement := _whole_row_statement(cells):
        yield statement
        return
    name = ""
    values: list[str] = []
    for phrase in (part for cell in cells for part in re.split(r";\s*|,\s+", cell) if part):
        phrase = re.sub(r"^(\d.* (?:gpm|L/min)) each$", r"nozzle flow \1", phrase)
        number = _FIRST_NUMBER.search(phrase)
        text = phrase[: number.start()] if number else phrase
        if values and not number and (is_unit(text) or text.lower() in ("am", "pm")):
            values.append(text)
            continue
        if text.strip() and values:
            yield Statement(name, values)
            name, values = "", []
        name = f"{name} {text}".strip()
        if number:
            values.append(phrase[number.start() :])
    yield Statement(name, values)


def _whole_row_statement(cells: list[str]) -> Statement | None:
    """Return a row such as "Fuel: diesel" or "Pressure at sprinkler 3, 45 psi", or None for any other."""
    name, *values = cells
    if not values and (parts := re.fullmatch(r"([^:=]+)[:=]\s*([^;]+)", name)):
        name, values = parts[1], [parts[2]]
    label = read_label(name)
    if not label or not values:
        return None
    if label.key in WORDED:
        return Statement(name, values)
    if len(values) > 1 or read_label(values[0]):
        return None
    is_numbered = label.key in REPEATED and values[0][0].isdigit() and not re.search(r"[:=]\s*\d", name)
    is_in_words = not re.search(r"\d", name + values[0]) and not _heads_cans(values[0])
    if is_numbered or is_in_words:
        return Statement(name, values)
    return None


def _heads_cans(cell: str) -> bool:
    return words.catch_named(cell)[0] or bool(words.place_named(cell)) or words.names_cans(cell)
