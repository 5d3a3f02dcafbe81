"""What each weather service's layout states that its labels do not. The layouts are in layouts.toml."""

import re
import tomllib
import unicodedata
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from reportgen.inputs.readers.tables.labels import in_brackets
from reportgen.inputs.readers.tables.table import Columns

_BODY_ROWS_IN_BANNER = 12  # SILO writes its site down a last column


@dataclass(frozen=True)
class WeatherLayout:
    """How to know one service's files, and how to read them.

    Every text but a unit, a zone or a suffix is a regular expression.
    """

    name: str
    labels: Sequence[str] = ()  # each must match a label of its own
    banner: str = ""  # must be found in the lines above the header
    or_banner: str = ""  # marks the layout whatever the labels are
    some_cell: Mapping[str, str] = field(default_factory=dict)  # by label: a cell below it must match
    no_cell: Mapping[str, str] = field(default_factory=dict)
    bare_row: str = ""  # for a file without a header: its first row, with | between the cells
    bare_labels: Mapping[str, str] = field(default_factory=dict)  # by column, from 0

    columns: Mapping[str, Sequence[str]] = field(default_factory=dict)  # labels by our name, the best first
    own_names_only: bool = False
    rain_parts: Sequence[str] = ()  # labels that add up to the rain, where its total is not given
    units: str | None = None
    column_units: Mapping[str, str] = field(default_factory=dict)
    unit_pattern: str = ""  # finds a label and its unit in the banner
    reference: str | None = None
    makkink: bool = False  # its reference ET is Makkink's
    date_order: str | None = None
    site: Mapping[str, float] = field(default_factory=dict)
    site_patterns: Mapping[str, str] = field(default_factory=dict)
    flags: Mapping[str, str] = field(default_factory=dict)  # the label of a flag after a value, and its marks
    trace: str = ""  # how too little rain to measure is written
    stamps_end: bool = False  # a row's time is the end of the period that it covers
    country_zone: str = ""  # the time zone of its stations, if its times are in UTC
    offset_pattern: str = ""  # finds in the banner the seconds ahead of UTC; an empty group is none
    zero_without_sensor: bool = False  # its ET is 0 throughout if the station cannot work it out
    rain_beside: str = ""  # the suffix of a file of the same name that holds the rain
    always_filled: int = 0  # leading columns; the others may be left blank between spaces

    def fits_labels(self, labels: Sequence[str]) -> bool:
        """Return whether a row has every label that marks this layout."""
        names = [label_words(label) for label in labels]
        for pattern in self.labels:
            found = next((name for name in names if re.fullmatch(pattern, name)), None)
            if found is None:
                return False
            names.remove(found)
        return True

    def fits(self, columns: Columns) -> bool:
        """Return whether a table with a header is in this layout."""
        if self.or_banner and re.search(self.or_banner, banner_text(columns), re.MULTILINE):
            return True
        return (
            not self.bare_row
            and self.fits_labels(columns.labels)
            and bool(re.search(self.banner, banner_text(columns), re.MULTILINE))
            and all(_has_cell(columns, *wanted) for wanted in self.some_cell.items())
            and not any(_has_cell(columns, *unwanted) for unwanted in self.no_cell.items())
        )

    def column_named(self, label: str) -> tuple[str, int] | None:
        """Return our name for a label of this layout's own, and its rank among that name's labels from 0."""
        name = label_words(label)
        for key, patterns in self.columns.items():
            for rank, pattern in enumerate(patterns):
                if re.fullmatch(pattern, name):
                    return key, rank
        return None


def label_words(label: str) -> str:
    """Return a label in lower case, without its brackets and accents, and with spaces for punctuation."""
    letters = unicodedata.normalize("NFKD", in_brackets(label)[0]).encode("ascii", "ignore").decode()
    return re.sub(r"[^a-z0-9]+", " ", letters.lower()).strip()


def banner_text(columns: Columns) -> str:
    """Return the lines in which a file may describe its station, with single spaces between their words."""
    rows = (*columns.above, *columns.body[:_BODY_ROWS_IN_BANNER])
    return "\n".join(" ".join(row.text.split()) for row in rows)


def _has_cell(columns: Columns, name: str, pattern: str) -> bool:
    places = [at for at, label in enumerate(columns.labels) if label_words(label) == name]
    return any(re.fullmatch(pattern, cell) for at in places for cell in {row[at] for row in columns.body})


_DATA = tomllib.loads(Path(__file__).with_suffix(".toml").read_text(encoding="utf-8"))
LAYOUTS = [WeatherLayout(**entry) for entry in _DATA["layout"]]
PLAIN_TABLE = WeatherLayout("table")
