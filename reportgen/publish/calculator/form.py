"""The calculator's questions. Each one's name is its key in the page's address."""

import unicodedata
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import ClassVar

from reportgen.analysis.calculator.heads import WIND_SPEEDS, HeadTable
from reportgen.analysis.calculator.start import MOVES_A_DAY, WIND_ANGLES
from reportgen.common.constants import HOUR, MPH
from reportgen.common.messages import Message
from reportgen.publish.calculator.calculator import OF_THE_PLAN, Calculator
from reportgen.publish.locale import Locale
from reportgen.publish.pages.parts import nozzle_name
from reportgen.simulation.agronomy.crops import CROPS
from reportgen.simulation.agronomy.soils import SLOPE_CLASS_LIMITS, SOILS, STEEPEST_TABULATED_SLOPE

_USUAL_NOZZLE = "impact-5/32"
_USUAL_SOIL = "loam"
_USUAL_CROP = "alfalfa"
_TYPED_USE = "typed"  # the choice of no month


@dataclass(frozen=True)
class Menu:
    """A question with a list of answers, as texts by their keys. `groups` follow the `options`."""

    kind: ClassVar[str] = "menu"
    name: str
    label: str
    start: str
    options: Mapping[str, str]
    groups: Sequence[tuple[str, Mapping[str, str]]] = ()


@dataclass(frozen=True)
class Entry:
    """A question that is answered with a number. `start` and the range are in SI."""

    kind: ClassVar[str] = "entry"
    name: str
    label: str
    quantity: str
    start: float
    least: float
    most: float


@dataclass(frozen=True)
class Group:
    """Some questions under one heading."""

    title: str
    questions: Sequence[Menu | Entry]


def wind_key(speed: float) -> str:
    """Return what stands for a wind (m/s) in an address, such as "10mph"."""
    return f"{speed / MPH:.0f}mph"


def _nozzle_text(head: HeadTable, locale: Locale) -> str:
    _ = locale
    if head.name == OF_THE_PLAN:
        return _("{name}, as in the plan", name=nozzle_name(head.bore, locale))
    bore = f"{locale.number(head.bore * 1000, 1)} mm"
    return f"{head.name.removeprefix('impact-')} in · {bore}"


def _wind_text(speed: float, locale: Locale) -> str:
    _ = locale
    if not speed:
        return _("Calm")
    return f"{locale.number(speed / MPH)} mph · {locale.number(speed, 1)} m/s"


def _sprinklers(calculator: Calculator, locale: Locale) -> Group:
    _ = locale
    start = calculator.start
    heads = [head for family in calculator.families for head in family.heads]
    nozzles = {head.name: _nozzle_text(head, locale) for head in heads}
    nozzle = OF_THE_PLAN if calculator.report else _USUAL_NOZZLE
    gauge_mark = locale.unit("pressure").size
    pressure = round(start.pressure / gauge_mark) * gauge_mark
    highest = min(float(head.pressures[-1]) for head in calculator.families[0].heads)
    winds = {wind_key(speed): _wind_text(speed, locale) for speed in WIND_SPEEDS}
    directions = (_("Along the line"), _("At a slant"), _("Across the line"))
    angles = dict(zip(map(str, WIND_ANGLES), directions, strict=True))
    questions = (
        Menu("nozzle", _("Nozzle"), nozzle, nozzles),
        Entry("pressure", _("Gauge at a nozzle"), "pressure", pressure, 10e3, highest),
        Entry("along", _("Between sprinklers"), "length", start.along, 3, 60),
        Entry("between", _("Between laterals"), "length", start.between, 3, 60),
        Menu("wind", _("Wind"), wind_key(start.wind), winds),
        Menu("angle", _("Wind direction"), str(start.wind_angle), angles),
        Entry("loss", _("Lost in the air"), "share", start.loss, 0, 0.5),
    )
    return Group(_("Sprinklers"), questions)


def _in_order(names: Iterable[str], locale: Locale) -> dict[str, str]:
    """Return the names with their translations, in the alphabetical order of those."""
    texts = {name: locale.tell(Message(name, {})) for name in names}
    return dict(sorted(texts.items(), key=lambda item: unicodedata.normalize("NFD", item[1].casefold())))


def _slopes(locale: Locale) -> dict[str, str]:
    _ = locale
    limits = (*SLOPE_CLASS_LIMITS, STEEPEST_TABULATED_SLOPE)
    return {
        str(number): _("Under {slope}", slope=locale.compact(limit, "share"))
        for number, limit in enumerate(limits)
    }


def _months(calculator: Calculator, locale: Locale) -> Menu:
    from babel.dates import get_month_names

    _ = locale
    month_names = get_month_names("wide", "stand-alone", locale.identifier)
    start = _TYPED_USE
    groups = []
    for weather in calculator.weathers:
        names = {}
        for month in weather.months:
            names[weather.key(month)] = month_names[month.number]
            if calculator.report and month.is_peak:
                start = weather.key(month)
        groups.append((weather.title, names))
    return Menu("month", _("Month"), start, {_TYPED_USE: _("Type the daily use")}, groups)


def _soil_and_crop(calculator: Calculator, locale: Locale) -> Group:
    _ = locale
    soils = {name: locale.tell(Message(name, {})) for name in SOILS}
    crops = _in_order(CROPS, locale)
    soil = _USUAL_SOIL
    crop = _USUAL_CROP
    if report := calculator.seasonal:
        season = report.season
        crop_name = crops.get(season.crop, season.crop)
        soils = {OF_THE_PLAN: _("{name}, as in the plan", name=soils[season.soil])} | soils
        crops = {OF_THE_PLAN: _("{name}, as in the plan", name=crop_name)} | crops
        soil = crop = OF_THE_PLAN
    questions: list[Menu | Entry] = [
        Menu("soil", _("Soil"), soil, soils),
        Menu("slope", _("Slope"), "0", _slopes(locale)),
        Menu("crop", _("Crop"), crop, crops),
    ]
    if calculator.weathers:
        questions.append(_months(calculator, locale))
    questions.append(Entry("use", _("Crop's use in a day"), "depth", calculator.start.use, 0.0005, 0.02))
    return Group(_("Soil and crop"), questions)


def _field_and_work(calculator: Calculator, locale: Locale) -> Group:
    _ = locale
    start = calculator.start
    routines = (_("Once a day"), _("Twice a day"), _("Three times a day"), _("As each set ends"))
    moves = dict(zip(map(str, MOVES_A_DAY), routines, strict=True))
    units = {"metric": _("Metric"), "us": _("US")}
    questions = (
        Entry("area", _("Field's area"), "area", start.area, 100, 5e6),
        Entry("line", _("Length of a line"), "length", start.line, 3, 1000),
        Menu("moves", _("Move the pipe"), str(start.moves), moves),
        Entry("move", _("Water off for a move"), "minutes", start.move, 0, 6 * HOUR),
        Menu("units", _("Units"), locale.units, units),
    )
    return Group(_("Field and work"), questions)


def form_groups(calculator: Calculator, locale: Locale) -> list[Group]:
    """Return all of the questions, in the order in which they are asked."""
    return [
        _sprinklers(calculator, locale),
        _soil_and_crop(calculator, locale),
        _field_and_work(calculator, locale),
    ]
