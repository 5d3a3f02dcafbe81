"""Finding a weather table's header, its layout, and the columns that could hold each quantity."""

import re
from collections.abc import Mapping
from dataclasses import replace

from reportgen.common.errors import did_you_mean
from reportgen.common.messages import say
from reportgen.inputs.readers.faults import listed
from reportgen.inputs.readers.tables.cells import Row, is_value
from reportgen.inputs.readers.tables.labels import in_brackets, squash
from reportgen.inputs.readers.tables.named import Column, NamedTable
from reportgen.inputs.readers.tables.table import Columns, Table, find_columns, left_out_notes, line_numbers
from reportgen.inputs.readers.weather.layouts import (
    LAYOUTS,
    PLAIN_TABLE,
    WeatherLayout,
    banner_text,
    label_words,
)
from reportgen.inputs.readers.weather.quantities import (
    QUANTITIES,
    names_running_total,
    recognise,
    unit_stated,
)
from reportgen.inputs.readers.weather.shapes import plain_tables

_WIDEST_SEARCHED = 200  # columns
# Of several columns for one quantity the lowest rank is read, and a layout's own names rank from 0.
_DAILY_RANK, _USUAL_RANK, _RUNNING_RANK = 10, 11, 12
_ET = {"eto", "etr", "et"}
# The user's choice of a column also rules out the others that could do its job.
_SAME_JOB = [_ET, {"date", "year"}, {"wind", "wind_run"}, {"solar", "sunshine"}]
_SURE_SIGN = 3  # what a layout's labels, or one that the user named, add to a row's score as a header


class Header(NamedTable):
    """A weather table cut at its header, with the columns that fit each of our names equally well.

    `units` has the text of each column's unit, which may be unknown, and `site` the figures in the banner.
    """

    def __init__(self, table: Table, cut: Columns, layout: WeatherLayout) -> None:
        self.layout = layout
        self.banner = banner_text(cut)
        self.site, described = _site(self.banner, layout)
        above = tuple(row for at, row in enumerate(cut.above) if at not in described)
        remarks = [row for row in table.rows if row.comment and row.line > cut.line]
        named, self.units = _candidates(cut, layout)
        super().__init__(table, replace(cut, above=above, notes=cut.notes + left_out_notes(remarks)), named)

    @property
    def found(self) -> dict[str, Column]:
        """The first column for each of our names."""
        return {key: columns[0] for key, columns in self.named.items()}

    def has_dates(self) -> bool:
        """Return whether the columns give a date, whole or in parts."""
        keys = self.named.keys()
        return "date" in keys or keys >= {"year", "doy"} or keys >= {"year", "month", "day"}


def find_header(table: Table, mapping: Mapping[str, str]) -> Header | None:
    """Return the header of the file's table that best gives reference ET, or None if no row is one."""
    return next(iter(find_headers(table, mapping)), None)


def find_headers(table: Table, mapping: Mapping[str, str]) -> list[Header]:
    """Return the header of each of the file's tables, the best first, with the user's choice of columns."""
    headers = [header for part in plain_tables(table) if (header := _header_of(part, mapping))]
    headers.sort(key=lambda header: _worth(header, mapping), reverse=True)
    for key, wanted in mapping.items():
        holders = [header for header in headers if _labelled(header.cut.labels, wanted)]
        for header in holders or headers[:1]:
            _assign(header, key, wanted, mapping)
    for header in headers:
        header.faults.raise_any()
        if not header.has_dates():
            _find_unnamed_dates(header)
    return headers


def is_snapshot(header: Header) -> bool:
    """Return whether the table has one time of day alone, as that of the current weather has."""
    column = header.found.get("date")
    times = {row[column.index] for row in header.rows} if column else set()
    return len(times) == 1 and not re.fullmatch(r"\d{4}-\d\d-\d\d", times.pop())


def _worth(header: Header, mapping: Mapping[str, str]) -> tuple[bool, bool, int]:
    """Return what ranks a table: that it is a record, has ET, and has few rows or else many quantities."""
    is_record = not is_snapshot(header)
    is_mapped = any(_labelled(header.cut.labels, mapping[key]) for key in _ET & mapping.keys())
    if is_mapped or _ET & header.named.keys():
        return is_record, True, -len(header.rows)
    return is_record, False, len(header.named.keys() - {"rain"})


def _header_of(table: Table, mapping: Mapping[str, str]) -> Header | None:
    """Return a table's columns and layout, or None. `mapping` holds the columns that the user has named."""
    if headerless := _bare_layout(table):
        layout, columns = headerless
        return Header(table, columns, layout)
    found = find_columns(table, lambda row: _score(row, mapping))
    if found is None:
        return None
    layout = next((layout for layout in LAYOUTS if layout.fits(found)), PLAIN_TABLE)
    if layout.always_filled and table.spaced:  # between spaces, an empty cell leaves no trace
        found = _padded(found, layout.always_filled)
    return Header(table, found, layout)


def _site(banner: str, layout: WeatherLayout) -> tuple[dict[str, float], set[int]]:
    """Return the banner's figures about the station, and which of its lines, from 0, hold them."""
    site = {}
    lines = set()
    for key, pattern in layout.site_patterns.items():
        if found := re.search(pattern, banner, re.IGNORECASE | re.MULTILINE):
            lines.add(banner.count("\n", 0, found.start(1)))
            if (figure := site_figure(found[1])) is not None:
                site[key] = figure
    return site, lines


def site_figure(text: str) -> float | None:
    """Return a latitude, longitude or height as a number, or None if it is none or is marked missing."""
    if not re.fullmatch(r"-?\d{1,5}([.,]\d*)?", text) or re.fullmatch(r"-99+([.,][09]*)?", text):
        return None
    return float(text.replace(",", "."))


def _name(label: str) -> str:
    return squash(in_brackets(label)[0])


def _score(row: Row, mapping: Mapping[str, str]) -> int:
    cells = row.filled[:_WIDEST_SEARCHED]
    if len(cells) < 2 or sum(map(is_value, cells)) > len(cells) / 3:
        return 0
    keys = {found[0] for cell in cells if (found := recognise(cell))} - {"station", "latitude", "elevation"}
    wanted = {_name(label) for label in mapping.values()}
    score = len(keys) + _SURE_SIGN * sum(_name(cell) in wanted for cell in cells)
    if any(layout.labels and layout.fits_labels(cells) for layout in LAYOUTS):
        score += _SURE_SIGN
    return score


def _bare_layout(table: Table) -> tuple[WeatherLayout, Columns] | None:
    rows = tuple(row for row in table.rows if not row.comment)
    for layout in LAYOUTS:
        if rows and layout.bare_row and re.fullmatch(layout.bare_row, "|".join(rows[0].cells)):
            labels = tuple(layout.bare_labels.get(str(at), "") for at in range(len(rows[0].cells)))
            return layout, Columns((), rows[0].line, labels, rows, ())
    return None


def _padded(cut: Columns, always_filled: int) -> Columns:
    """Return the table with each short row cut to its leading cells, since the rest cannot be placed."""
    width = len(cut.labels)
    blanks = ("NA",) * (width - always_filled)
    body = []
    for row in cut.body:
        if always_filled <= len(row.cells) < width:
            body.append(replace(row, cells=row.cells[:always_filled] + blanks))
        else:
            body.append(row)
    notes = cut.notes
    if shortened := [row for row in cut.body if always_filled < len(row.cells) < width]:
        notes += (say("The ends of these lines were left out: {lines}.", lines=line_numbers(shortened)),)
    return replace(cut, body=tuple(body), notes=notes)


def _candidates(columns: Columns, layout: WeatherLayout) -> tuple[dict[str, list[Column]], dict[Column, str]]:
    """Return the best columns for each of our names, and the unit that the file gives each column."""
    units = {}
    pattern = layout.unit_pattern
    banner_units = dict(re.findall(pattern, banner_text(columns), re.MULTILINE)) if pattern else {}
    ranked: dict[str, dict[int, list[Column]]] = {}
    for index, label in enumerate(columns.labels[:_WIDEST_SEARCHED]):
        if in_layout := layout.column_named(label):
            key, rank = in_layout
            unit = unit_stated(label, key) if key in QUANTITIES else ""
        elif not layout.own_names_only and (usual := recognise(label)):
            key, unit = usual
            rank = _rank(label)
        else:
            continue
        column = Column(index, label)
        units[column] = unit or banner_units.get(label) or layout.column_units.get(key, "")
        ranked.setdefault(key, {}).setdefault(rank, []).append(column)
    found = {key: by_rank[min(by_rank)] for key, by_rank in ranked.items()}
    if found.keys() & {"year", "month", "day", "doy"} == {"year", "day"}:
        found["doy"] = found.pop("day")
    return found, units


def _rank(label: str) -> int:
    if names_running_total(label):
        return _RUNNING_RANK
    is_daily = re.search(r"daily|diari[ao]", label, re.IGNORECASE) or label_words(label) == "date"
    return _DAILY_RANK if is_daily else _USUAL_RANK


def _assign(header: Header, key: str, wanted: str, mapping: Mapping[str, str]) -> None:
    """Make the column that the user named the only one for `key`, or add a fault."""
    labels = header.cut.labels
    matches = _labelled(labels, wanted)
    if len(matches) > 1:
        header.faults.add(f'{len(matches)} columns are headed "{wanted}"; give a number', header.cut.line)
        return
    if not matches:
        names = [label for label in labels if label]
        text = f'has no column "{wanted}" for {key}.{did_you_mean(wanted, names)} It has {listed(names)}'
        header.faults.add(text, header.cut.line)
        return
    chosen = Column(matches[0], labels[matches[0]])
    if chosen not in header.named.get(key, ()):
        header.units[chosen] = unit_stated(chosen.label, key) if key in QUANTITIES else ""
    beaten = {name for group in _SAME_JOB if key in group for name in group} - mapping.keys()
    named = {}
    for name, columns in header.named.items():
        free = [column for column in columns if column != chosen or name in mapping]
        if free and name not in beaten:
            named[name] = free
    header.named = named | {key: [chosen]}


def _labelled(labels: tuple[str, ...], wanted: str) -> list[int]:
    """Return the columns that a label, or else a number from 1, names."""
    return (
        [at for at, label in enumerate(labels) if label == wanted]
        or [at for at, label in enumerate(labels) if squash(label) == squash(wanted) != ""]
        or [at for at, label in enumerate(labels) if _name(label) == squash(wanted) != ""]
        or [at for at in range(len(labels)) if str(at + 1) == wanted]
    )


def _find_unnamed_dates(header: Header) -> None:
    """Take a column of whole dates under no label, or one such as "Day", as the table's dates."""
    body = header.rows[:20]
    for index, label in enumerate(header.cut.labels[:_WIDEST_SEARCHED]):
        spelt = r"\w+([-/. ])\w+\.?,?\1\d+(\b|T).*"
        if _name(label) in ("", "day"):
            spelt += r"|\d{5}|\d{8}"
        if sum(bool(re.fullmatch(spelt, row[index][:60])) for row in body) > len(body) / 2:
            header.named = {**header.named, "date": [Column(index, label)]}
            return
