"""A scenario file once it has been read and checked."""

from dataclasses import dataclass

from reportgen.common.messages import Message
from reportgen.inputs.readers.maps.geography import GeoAnchor
from reportgen.inputs.scenario.document import Document
from reportgen.inputs.scenario.picture import PlacedPicture
from reportgen.inputs.scenario.tables.calendar import CalendarOptions
from reportgen.inputs.scenario.tables.log import Log
from reportgen.inputs.scenario.tables.prices import PricesTable
from reportgen.inputs.scenario.tables.published import PublishedTable
from reportgen.inputs.scenario.tables.sweep import Sweep
from reportgen.model.prices import Prices
from reportgen.model.scenario import Scenario


@dataclass(frozen=True)
class Defaults:
    """What the site's settings give a scenario that does not say."""

    units: str = "metric"
    timezone: str | None = None
    prices: PricesTable | None = None


@dataclass(frozen=True, eq=False)
class ScenarioFile:
    """What is to be computed, as `scenario`, and what only shapes its pages."""

    name: str
    title: str
    description: str
    units: str
    tags: tuple[str, ...]
    group: str
    design_sheet: bool
    scenario: Scenario
    document: Document
    defaults: Defaults
    anchor: GeoAnchor | None
    clock: str | None
    calendar: CalendarOptions
    prices: Prices
    published: PublishedTable | None
    notes: tuple[Message, ...]  # how the files that it names were read
    warnings: tuple[Message, ...]  # about values that no farm is likely to have
    sweep: Sweep | None = None
    log: Log | None = None  # as it was written, for the logbook on today's page
    picture: PlacedPicture | None = None
