"""The schema of _site.toml."""

import re
from typing import Annotated, Any
from urllib.parse import quote

from pydantic import Field

from reportgen.common.names import composed
from reportgen.common.version import FORMAT
from reportgen.inputs.scenario.can_tests import CanTestTable
from reportgen.inputs.scenario.readings import ReadingsTable
from reportgen.inputs.scenario.table import TomlTable
from reportgen.inputs.scenario.tables.heading import UNITS, Format
from reportgen.inputs.scenario.tables.prices import PricesTable
from reportgen.inputs.scenario.tables.supply import SupplyFlow
from reportgen.inputs.scenario.times import ClockStyle, Date, TimeZone
from reportgen.inputs.scenario.values import AS_LIST, Line, Parsed, Prose, choice, minutes, number, shown

LANGUAGES = ("en", "es")


def _colour(value: object) -> str:
    match = re.fullmatch(r"#?([0-9a-f]{3}|[0-9a-f]{6})", str(value).strip().lower())
    if not match:
        raise ValueError(f'expected a colour such as "#1d6b4f"; got {shown(value)}')
    return "#" + (match[1] if len(match[1]) == 6 else "".join(digit * 2 for digit in match[1]))


def _address(value: object) -> str:
    """Return the address of the site's folder, with its scheme and a last slash, however it was typed."""
    text = value.strip() if isinstance(value, str) else ""
    match = re.fullmatch(r"(?i)(https?://)?([\w-]+(?:\.[\w-]+)*(?::\d+)?)(/[^?#]{0,200})?", text)
    if not match or not (match[1] or "." in match[2]):
        raise ValueError(f'expected a web address such as "https://example.org/plans/"; got {shown(value)}')
    folder = quote((match[3] or "").removesuffix("/index.html").rstrip("/"), safe="/%~:@")
    return f"{(match[1] or 'https://').lower()}{match[2]}{folder}/"


def _page_name(value: object) -> str:
    if not isinstance(value, str) or not re.fullmatch(r"\w[\w-]{0,79}", composed(value)):
        raise ValueError(f'expected letters, digits and hyphens, such as "north-pasture"; got {shown(value)}')
    return composed(value)


PageName = Annotated[str, Parsed(_page_name, expects='a name for its page, such as "north-pasture"')]
Language = Annotated[str, choice(*LANGUAGES)]


class ComparisonTable(TomlTable):
    """A page that sets scenarios side by side."""

    name: PageName
    title: Line | None = None
    description: Prose = ""
    """Markdown."""
    scenarios: Annotated[list[Line], Field(min_length=1, max_length=200)]
    """File names without .toml."""
    baseline: Line | None = None
    """The one of them that is the system as it is. The others' savings are measured against it."""
    costs: dict[Line, Annotated[float, number(0, 1e12)]] = {}
    """What it costs to change to each of the others, in the currency of the prices."""
    same_terms: dict[str, dict[str, Any]] | None = None
    """Scenario tables that replace each scenario's own; every plan is then run under each rate rule."""
    paper_figures: bool = False
    """Add the five papers' worked figures beside the computed ones."""
    group: Line | None = None
    """A heading of the index, under which it stands with the plans of that group."""

    @property
    def baseline_name(self) -> str | None:
        """Return the name of the baseline, which may have been typed with .toml."""
        return self.baseline and self.baseline.removesuffix(".toml")

    @property
    def costs_by_name(self) -> dict[str, float]:
        """Return the costs by their scenarios' names, which may have been typed with .toml."""
        return {name.removesuffix(".toml"): cost for name, cost in self.costs.items()}


class FarmTable(TomlTable):
    """Fields that get one timetable, since they share a supply, the people or the pipe."""

    name: PageName
    title: Line | None = None
    description: Prose = ""
    """Markdown."""
    scenarios: Annotated[list[Line], Field(min_length=2, max_length=12)]
    """File names without .toml."""
    share: Annotated[
        list[Annotated[str, choice("supply", "people", "pipe")]], AS_LIST, Field(min_length=1)
    ] = [
        "supply",
        "people",
    ]
    """With "pipe", one set of laterals serves all of the fields."""
    travel_time: Annotated[int, minutes("0 min", "4 h")] = 0
    """From one field to another, for people and pipe that are shared."""
    max_flow: SupplyFlow | None = None
    """Of the shared supply. Without it, the least that its fields give, or else one field runs at a time."""
    crews: Annotated[int, number(1, 12, whole=True)] = 1
    start: Date | None = None
    """If left out, the start of the earliest season, or else the latest of the fields' own."""
    weeks: Annotated[int, number(1, 26, whole=True)] = 4


class AuditTable(ReadingsTable, CanTestTable):
    """A page and a PDF that evaluate a running system from its catch cans and other readings."""

    file_keys = CanTestTable.file_keys

    name: PageName
    title: Line | None = None
    description: Prose = ""
    units: Annotated[str, choice(*UNITS)] | None = None
    prices: PricesTable | None = None
    """This farm's, where they are not the site's."""
    comparison: PageName | None = None
    """The name of a comparison that has the changes and their payback."""


class SiteSettings(TomlTable):
    """How the site looks, and which pages it has besides those of its scenarios."""

    format: Format = FORMAT
    name: Line | None = None
    description: Prose = ""
    """Markdown, for the front page."""
    address: Annotated[str, Parsed(_address)] | None = None
    """Where the site is published. Printed sheets then carry a QR code to today's job."""
    logo: Line | None = None
    colour: Annotated[str, Parsed(_colour)] = "#1d6b4f"
    contact: Prose = ""
    """Markdown."""
    disclaimer: Line | None = None
    units: Annotated[str, choice(*UNITS)] = "metric"
    language: Language = "en"
    timetable_languages: Annotated[list[Language], AS_LIST] = list(LANGUAGES)
    paper: Annotated[str, choice("a4", "letter")] | None = None
    """For the PDFs; Letter with US units, else A4."""
    fonts: Line | None = None
    """A folder of fonts for scripts that the PDF's own lack."""
    timezone: TimeZone | None = None
    clock: ClockStyle | None = None
    """12-hour with US units, else 24-hour."""
    calendar_id: Line | None = None
    """Any text that keeps this site's calendar events apart from another's; by default its name."""
    prices: PricesTable | None = None
    comparison: list[ComparisonTable] = []
    audit: list[AuditTable] = []
    farm: list[FarmTable] = []
