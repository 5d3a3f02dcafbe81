"""A season's crop, soil and weather, day by day."""

from dataclasses import dataclass
from datetime import date
from functools import cached_property
from typing import NamedTuple

import numpy as np

from reportgen.common.arrays import Floats
from reportgen.common.constants import MINUTES_PER_DAY
from reportgen.model.hours import Span

_PEAK_DAYS = 14
_MOST_DRAINED = 0.25  # of a set, beyond which it is said to overfill the soil


class RootZone(NamedTuple):
    """The water (m) that the roots can reach, and the part that they take without stress."""

    available: float
    easy: float

    @property
    def deepest_set(self) -> float:
        """Return the most (m) that one set can give, on ground at the stress line, and not overfill it."""
        return min(self.easy / (1 - _MOST_DRAINED), self.available)


class Watering(NamedTuple):
    """An entry of the log: the day from the season's start, a position's label, and the minutes of water."""

    day: int
    label: str  # or "ALL"
    minutes: int | None  # None: as planned


class SoilReading(NamedTuple):
    """A depletion (m) that was measured on the morning of a day from the season's start."""

    day: int
    label: str  # of a position, or "ALL" for the field's mean
    depletion: float


@dataclass(frozen=True, eq=False)
class Season:
    """Arrays hold one value for each day from `start`. Depths are in metres."""

    start: date
    crop: str  # a listed name, or the user's own text
    soil: str
    kc: Floats
    root_depth: Floats
    eto: Floats
    rain: Floats  # the part that enters the soil
    available_water: float  # per metre of soil
    allowed_depletion: float  # of the available water, on a day when the crop uses 5 mm
    initial_depletion: float  # of the available water
    cuttings: tuple[int, ...] = ()  # days from the start
    averaged: bool = False  # monthly means, not a record of days
    weather_year: int | None = None
    dry_days: tuple[int, int] = (0, 0)  # with no water before each cutting, and after it
    allocation: float | None = None  # m³ that may be pumped in all
    today: int = 0  # the days before it are past, and were watered as logged
    log: tuple[Watering, ...] = ()
    crop_height: float | None = None  # at its tallest
    ky: float | None = None  # the yield response factor of the whole season
    soil_readings: tuple[SoilReading, ...] = ()
    effective_rain: float = 1.0  # the share of a gauge's rain that enters the soil

    @property
    def hay_windows(self) -> list[Span]:
        """Return the minutes about each cutting in which no water may run."""
        before, after = self.dry_days
        return [
            Span((day - before) * MINUTES_PER_DAY, (day + after + 1) * MINUTES_PER_DAY)
            for day in self.cuttings
        ]

    @property
    def days(self) -> int:
        """Return the length of the season."""
        return len(self.eto)

    @cached_property
    def crop_et(self) -> Floats:
        """Return the water that an unstressed crop uses on each day (m)."""
        return self.kc * self.eto

    def yield_loss(self, unmet: float) -> float | None:
        """Return the share of the yield lost if this depth (m) of the need is not met, or None with no Ky.

        This is FAO-56 equation 90, 1 − Ya/Ym = Ky (1 − ETa/ETc), and at most the whole yield.
        """
        if self.ky is None:
            return None
        if unmet <= 0:
            return 0.0
        return min(self.ky * unmet / float(self.crop_et.sum()), 1.0)

    @cached_property
    def peak_days(self) -> slice:
        """Return the fortnight in which the crop uses most."""
        span = min(_PEAK_DAYS, self.days)
        first = int(np.convolve(self.crop_et, np.ones(span), "valid").argmax())
        return slice(first, first + span)

    @property
    def peak_use(self) -> float:
        """Return the crop's mean daily use (m) in that fortnight."""
        return float(self.crop_et[self.peak_days].mean())

    @cached_property
    def total_available(self) -> Floats:
        """Return the water that the root zone can hold on each day (m), FAO-56's TAW."""
        return self.available_water * self.root_depth

    def root_zone(self, days: int | slice) -> RootZone:
        """Return what the soil holds on a day, or on average over some, if the crop uses 5 mm a day."""
        available = float(np.mean(self.total_available[days]))
        return RootZone(available, self.allowed_depletion * available)

    @cached_property
    def readily_available(self) -> Floats:
        """Return the depletion (m) past which the crop is stressed on each day, FAO-56's RAW.

        A thirsty day brings stress sooner: p = p₅ + 0.04 (5 − ETc in mm), from 0.1 to 0.8 (table 22). A p₅
        that is itself outside that range widens it.
        """
        at_five = self.allowed_depletion
        share = np.clip(at_five + 0.04 * (5 - self.crop_et * 1000), min(at_five, 0.1), max(at_five, 0.8))
        return np.asarray(share * self.total_available)
