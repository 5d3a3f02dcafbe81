"""What the weather reader is told, and what it gives back."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date
from typing import Literal, NamedTuple

from reportgen.common.constants import MINUTES_PER_DAY
from reportgen.common.messages import Message
from reportgen.inputs.readers.tables.cells import Row


@dataclass(frozen=True)
class WeatherOptions:
    """What a file may not state. Angles are in degrees north and east; heights in metres."""

    columns: Mapping[str, str] = field(default_factory=dict)
    units: str | None = None  # "metric" or "us", for columns that state none
    column_units: Mapping[str, str] = field(default_factory=dict)
    reference: str | None = None  # "grass" or "alfalfa"
    latitude: float | None = None
    elevation: float | None = None
    wind_height: float | None = None
    date_order: str | None = None  # a key of `ORDERS`
    compute_eto: bool = False
    sheet: str | None = None
    station: str | None = None
    running_totals: Sequence[str] | None = None  # "rain", "eto"; None leaves it to the labels
    timezone: str | None = None  # the field's, such as "America/Boise"
    longitude: float | None = None  # the field's, for want of its time zone


@dataclass(frozen=True)
class Days:
    """The rows of one station in order of time, and where among them each day starts."""

    dates: list[date]
    rows: list[Row]
    starts: list[int]
    step: int  # minutes from one row to the next
    whole: list[bool]  # for each day, whether it has all its hours
    notes: list[Message]

    @property
    def hourly(self) -> bool:
        """Whether a day has several rows."""
        return self.step < MINUTES_PER_DAY


@dataclass(frozen=True)
class WeatherDay:
    """Grass reference ET and rain in metres; None where the file has no value."""

    date: date
    eto: float | None
    rain: float | None


class WeatherMonth(NamedTuple):
    """A month's long-term mean of grass reference ET and rain."""

    eto: float  # m a day
    rain: float | None  # m a month


@dataclass(frozen=True)
class Gap:
    """A run of days, both ends included, for which the file has no value of a quantity."""

    quantity: Literal["eto", "rain"]
    first: date
    last: date


@dataclass(frozen=True)
class Weather:
    """Either `days`, in order and only those that the file has, or twelve `months`."""

    layout: str
    days: tuple[WeatherDay, ...] = ()
    months: tuple[WeatherMonth, ...] = ()
    has_rain: bool = False
    gaps: tuple[Gap, ...] = ()
    notes: tuple[Message, ...] = ()
