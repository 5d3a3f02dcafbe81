"""The [crop] table: what is grown and when, which with the soil and the weather makes a season."""

import math
from collections.abc import Iterator, Mapping, Set
from dataclasses import replace
from datetime import date
from typing import Annotated, ClassVar, Self

from pydantic import Field, ValidationError, model_validator

from reportgen.common.constants import MINUTES_PER_DAY
from reportgen.common.messages import Message, say
from reportgen.inputs.scenario.crop_names import CropName, ListedCrop, not_listed
from reportgen.inputs.scenario.document import Document
from reportgen.inputs.scenario.table import TomlTable
from reportgen.inputs.scenario.tables.log import Log, with_soil_readings, within_the_season
from reportgen.inputs.scenario.tables.soil import SoilTable
from reportgen.inputs.scenario.tables.weather import LocalTime, WeatherTable, resolve_weather
from reportgen.inputs.scenario.times import Date
from reportgen.inputs.scenario.values import minutes, number, quantity
from reportgen.model.season import Season, Watering
from reportgen.simulation.agronomy.crops import CROPS, Crop, crop_curve, default_cuttings, season_length
from reportgen.simulation.agronomy.soils import SOILS

LONGEST_SEASON = 400  # days
_DRY_BEFORE = 3  # days; UNL CropWatch (2024) gives 2 to 3, against compaction
_DRY_AFTER = 5  # days, to cure and bale. An assumption
_NEEDED_IF_UNLISTED = ("kc", "stages", "root_depth", "allowed_depletion")

Coefficient = Annotated[float, number(0.05, 1.6)]
DryDays = Annotated[int, minutes("0 days", "30 days")]
Stage = Annotated[int, number(1, 400, whole=True)]


class CropTable(TomlTable):
    """A crop of FAO-56, with any of its figures that differ here, or a crop of your own."""

    displaces: ClassVar[Mapping[str, Set[str]]] = {"name": {"like"}}

    name: CropName
    """One that is not listed needs like, or else kc, stages, root_depth and allowed_depletion."""
    like: ListedCrop | None = None
    """The listed crop whose figures stand in for those that are not given."""
    planted: Date | None = None
    """Planting, or green-up; work.start if left out."""
    until: Date | None = None
    """The season's last day."""
    kc: tuple[Coefficient, Coefficient, Coefficient] | None = None
    """Initial, mid-season and end."""
    stages: tuple[Stage, Stage, Stage, Stage] | None = None
    """Days of the initial, development, mid-season and late stages."""
    root_depth: Annotated[float, quantity("length", "5 cm", "4 m", usual=("10 cm", "3 m"))] | None = None
    allowed_depletion: Annotated[float, quantity("share", "5 %", "90 %")] | None = None
    perennial: bool | None = None
    """Whether it is established, with its roots full-grown from the first day."""
    height: Annotated[float, quantity("length", "1 cm", "40 m")] | None = None
    """At its tallest."""
    ky: Annotated[float, number(0.05, 3)] | None = None
    """The yield response factor: the share of the yield lost for each share of the need not met."""
    cuttings: Annotated[list[Date], Field(max_length=20)] | None = None
    """The dates on which hay is cut."""
    cut_every: Annotated[int, minutes("7 days", "200 days")] | None = None
    """From the last of the cuttings on, or from the first tabulated one."""
    dry_before_cutting: DryDays | None = None
    """No water from the start of the day so many days before a cutting; 3 days if left out."""
    dry_after_cutting: DryDays | None = None
    """Nor to the end of the day so many days after it; 5 days if left out."""

    @model_validator(mode="after")
    def _has_its_figures(self) -> Self:
        """Refuse, at its name, a crop that is neither listed nor described."""
        missing = [key for key in _NEEDED_IF_UNLISTED if getattr(self, key) is None]
        if self.name in CROPS or self.like or not missing:
            return self
        text = (
            f"{not_listed(self.name)} For a crop of your own, give {', '.join(missing)}; "
            'or start from a listed one, as in like = "barley"'
        )
        raise ValidationError.from_exception_data(
            "crop", [{"type": "value_error", "loc": ("name",), "input": self.name, "ctx": {"error": text}}]
        )

    @property
    def crop(self) -> Crop:
        """Return the crop, with this table's own figures in place of any tabulated ones."""
        crop = CROPS.get(self.like or self.name) or self._unlisted_crop()
        if self.perennial is not None and self.perennial != crop.perennial:
            crop = replace(crop, perennial=self.perennial, bare=not self.perennial)
        if self.stages:
            crop = replace(crop, stages=self.stages, stages_from=None)
        return replace(
            crop,
            name=self.name,
            kc=self.kc or crop.kc,
            root_depth=self.root_depth or crop.root_depth,
            depletion=self.allowed_depletion or crop.depletion,
            height=self.height or crop.height,
            ky=self.ky or crop.ky,
        )

    def _unlisted_crop(self) -> Crop:
        assert self.kc and self.stages and self.root_depth and self.allowed_depletion
        is_cut = bool(self.cuttings or self.cut_every)
        return Crop(
            self.name, self.kc, self.stages, self.root_depth, self.allowed_depletion, open_ended=is_cut
        )


def resolve_season(
    document: Document,
    table: CropTable,
    soil: SoilTable,
    climate: WeatherTable,
    work_start: date | None,
    log: Log | None,
    local: LocalTime,
) -> Season:
    """Return the crop, its soil and its weather, day by day."""
    crop = table.crop
    start = table.planted or work_start
    if start is None:
        raise document.error(
            "missing; expected the date of planting or green-up, such as 2027-04-15", "crop", "planted"
        )
    days = (table.until - start).days + 1 if table.until else min(season_length(crop), LONGEST_SEASON)
    if not 7 <= days <= LONGEST_SEASON:
        raise document.error(
            f"the season would last {days} days; expected 7 to {LONGEST_SEASON}", "crop", "until"
        )
    cuttings = _cuttings(document, table, start, days)
    try:
        kc, roots = crop_curve(crop, days, cuttings)
    except ValueError as error:
        raise document.error(str(error), "crop", "cuttings") from None
    if log:
        log = within_the_season(document, log, start, days)
    weather = resolve_weather(document, climate, start, days, log, local)
    cut_on = tuple(default_cuttings(crop, days) if cuttings is None else cuttings)
    dry_before = _whole_days(table.dry_before_cutting, usual=_DRY_BEFORE)
    dry_after = _whole_days(table.dry_after_cutting, usual=_DRY_AFTER)
    document.note(*_crop_notes(table), *weather.notes)
    season = Season(
        start=start,
        crop=crop.name,
        soil=soil.texture,
        kc=kc,
        root_depth=roots,
        eto=weather.eto,
        rain=weather.rain,
        available_water=soil.available_water or SOILS[soil.texture].available_water,
        allowed_depletion=crop.depletion,
        initial_depletion=soil.initial_depletion,
        crop_height=crop.height,
        ky=crop.ky,
        cuttings=cut_on,
        averaged=weather.averaged,
        weather_year=weather.year,
        dry_days=(dry_before, dry_after),
        today=(log.today - start).days if log else 0,
        log=_waterings(log, start) if log else (),
        effective_rain=1.0 if climate.effective_rain is None else climate.effective_rain,
    )
    if log:
        return with_soil_readings(document, log, season)
    return season


def _whole_days(duration: int | None, usual: int) -> int:
    """Return a duration in minutes as days, rounded up, or the `usual` days if none is given."""
    if duration is None:
        return usual
    return math.ceil(duration / MINUTES_PER_DAY)


def _waterings(log: Log, start: date) -> tuple[Watering, ...]:
    return tuple(Watering((day - start).days, label, time) for day, label, time in log.watered)


def _crop_notes(table: CropTable) -> Iterator[Message]:
    """Yield what the reader should know of figures that are borrowed, and of a season that is cut short."""
    crop = table.crop
    if table.like:
        yield say(
            "Figures that were not given for this crop are those of another: {crop}.", crop=say(table.like)
        )
    if crop.stages_from:
        yield say(
            "FAO-56 gives no lengths for this crop's stages of growth, so they are those of another: {crop}. "
            "Local ones are better.",
            crop=say(crop.stages_from),
        ).about("crop.stages")
    if not table.until and season_length(crop) > LONGEST_SEASON:
        yield say(
            "The crop takes {days} days, and the season covers only the first {covered}.",
            days=season_length(crop),
            covered=LONGEST_SEASON,
        )


def _cuttings(document: Document, table: CropTable, start: date, days: int) -> list[int] | None:
    """Return the days from the start on which the crop is cut, or None for those of the tables."""
    cuttings = None if table.cuttings is None else sorted({(day - start).days for day in table.cuttings})
    if cuttings and not 0 < cuttings[0] <= cuttings[-1] < days:
        raise document.error("every cutting must fall within the season", "crop", "cuttings")
    if not table.cut_every:
        return cuttings
    interval = round(table.cut_every / MINUTES_PER_DAY)
    *earlier, last = cuttings or default_cuttings(table.crop, days)[:1] or [interval]
    return [*earlier, *range(last, days, interval)]
