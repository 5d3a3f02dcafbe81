"""What the calculator's script is given: its tables in SI, its units and its sentences."""

import re
from dataclasses import replace
from typing import Any

import numpy as np

from reportgen.analysis.calculator.heads import WIND_SPEEDS, Family, HeadTable, Shape
from reportgen.analysis.wind_spacing import spacing_rule
from reportgen.common.constants import ACRE, MINUTE
from reportgen.common.messages import Kind
from reportgen.model.season import RootZone
from reportgen.publish.calculator.calculator import OF_THE_PLAN, Calculator
from reportgen.publish.calculator.form import wind_key
from reportgen.publish.display_units import Unit
from reportgen.publish.locale import Locale
from reportgen.simulation.agronomy.crops import CROPS
from reportgen.simulation.agronomy.soils import SOILS

Json = dict[str, Any]

_SHAPE_SCALE = 10_000  # shares are sent as whole numbers of this many parts
_KINDS: tuple[Kind, ...] = ("depth", "flow", "length", "pressure", "rate", "share")


def _shape(shape: Shape) -> Json:
    return {"step": shape.step, "shares": np.rint(shape.shares * _SHAPE_SCALE).astype(int).tolist()}


def _head(head: HeadTable, family: int) -> Json:
    return {
        "family": family,
        "blend": head.blend.round(4).tolist(),
        "pressures": head.pressures.round(1).tolist(),
        "flows": head.flows.round(8).tolist(),
        "throws": head.throws.round(3).tolist(),
        "failing": head.failing_pressure,
        "least": head.least_pressure,
        "greatest": head.greatest_pressure,
    }


def family_data(family: Family) -> Json:
    """Return a family's footprints, which are most of the data."""
    shapes = {}
    for speed, by_nozzle in zip(WIND_SPEEDS, family.shapes, strict=True):
        shapes[wind_key(speed)] = [list(map(_shape, by_pressure)) for by_pressure in by_nozzle]
    return {"pressures": family.pressures, "shapes": shapes}


def _crop(kc: float, root_depth: float, depletion: float, bare: bool) -> Json:
    """Return a crop, with `easy` and `deepest` as shares of the water that its roots can reach."""
    deepest = RootZone(1.0, depletion).deepest_set
    return {"kc": kc, "roots": root_depth, "easy": depletion, "deepest": round(deepest, 6), "bare": bare}


def _soils_and_crops(calculator: Calculator) -> Json:
    soils = {}
    for name, soil in SOILS.items():
        soils[name] = {
            "holds": soil.available_water,
            "covered": soil.covered_intake,
            "bare": soil.bare_intake,
        }
    crops = {
        name: _crop(crop.kc[1], crop.root_depth, crop.depletion, crop.bare) for name, crop in CROPS.items()
    }
    if report := calculator.seasonal:
        season = report.season
        soils[OF_THE_PLAN] = {"holds": season.available_water, "intake": report.system.limits.max_rate}
        bare = season.crop not in CROPS or CROPS[season.crop].bare
        grown = float(season.root_depth.max())
        crops[OF_THE_PLAN] = _crop(float(season.kc.max()), grown, season.allowed_depletion, bare)
    return {"soils": soils, "crops": crops}


def _months(calculator: Calculator) -> Json:
    """Return each month's weather, and what the plan's own crop uses and reaches in it."""
    months: Json = {}
    for weather in calculator.weathers:
        for month in weather.months:
            crops = {}
            if calculator.seasonal:
                crops[OF_THE_PLAN] = {"use": month.use, "roots": month.root_depth}
            months[weather.key(month)] = {"title": weather.title, "eto": month.eto, "crops": crops}
    return months


def _units(locale: Locale) -> Json:
    units: dict[str, Unit] = {kind: locale.unit(kind) for kind in _KINDS}
    units["area"] = locale.unit("area", 10 * ACRE)
    units["minutes"] = Unit(MINUTE, "min", 0)
    separators = re.sub(r"\d", "", locale.number(1000, 1))
    return {
        "thousands": separators[0],
        "point": separators[1],
        "of": {kind: unit._asdict() for kind, unit in units.items()},
    }


def _sentences(locale: Locale) -> dict[str, str]:
    def _(text: str) -> str:
        """Translate a text and leave its gaps for the script to fill."""
        return locale(text, **{name: f"{{{name}}}" for name in re.findall(r"\{(\w+)\}", text)})

    return {
        "day": _("1 day"),
        "days": _("{count} days"),
        "summary": _("Run each set {time}. Water every {days}."),
        "warnings": _("Warnings below: {count}."),
        "range": _("{label}: type a number from {low} to {high}."),
        "wholeSet": _("from one move to the next"),
        "anyHour": _("then move at once, day or night"),
        "timedSet": _("then shut the water off"),
        "everyNote": _("from start to start, at {use} a day"),
        "linesNote": _("of {heads} sprinklers, for {positions} positions"),
        "flowNote": _("{flow} from each sprinkler"),
        "depthNote": _("on average; {low} on the driest quarter"),
        "rateNote": _("on average; {peak} at most"),
        "map": _(
            "From {least} to {most} of the mean depth. Dots are sprinklers, which throw {radius}. "
            "An arrow shows any wind."
        ),
        "soil": _(
            "The roots reach {roots} down, to {available} of water. The crop takes {ready} of that without "
            "stress. The soil takes in {intake}."
        ),
        "weather": _("The weather is that of “{title}”, with a reference ET of {eto} a day."),
        "fullGrown": _("The crop is taken to be at full growth."),
        "failing": _("Low pressure: this sprinkler does not work at {got}. It needs at least {limit}."),
        "beyond": _("The tables for this sprinkler end at {limit}."),
        "low": _(
            "Low pressure: the working range starts at {limit}. Below it the jet does not break up, and the "
            "field will be less even than the map says."
        ),
        "high": _("High pressure: the working range ends at {limit}."),
        "dry": _("Some ground gets no water. Set the sprinklers or the laterals closer."),
        "uneven": _("Uneven: the driest quarter gets only {du} of the mean. Try a closer spacing."),
        "wide": _("Too wide for this wind: the trade's rule is at most {along} by {between}."),
        "windy": _("This wind is beyond the trade's rule for spacing. Water in the calmer hours if you can."),
        "runoff": _(
            "Runoff: water lands at up to {peak}, and this soil takes in {intake}. Try a smaller nozzle."
        ),
        "shortened": _(
            "Overfilling: left on until the next move, a set would give {depth}, and the soil has room for "
            "{room}. Shut the water off after {time}."
        ),
        "drains": _(
            "Overfilling: a set gives {depth}, and the soil has room for {room}. The rest drains away."
        ),
        "stress": _("The soil carries this crop for about {days} without stress. Watch it after that."),
        "behind": _("A set cannot give what the crop uses. Try a larger nozzle or a closer spacing."),
    }


def script_data(calculator: Calculator, locale: Locale) -> Json:
    """Return all that the script looks up, but for the catalogue's family, which a page holds only once."""
    heads: Json = {}
    for number, family in enumerate(calculator.families):
        heads |= {head.name: _head(head, number) for head in family.heads}
    winds = {
        wind_key(speed): {"speed": speed, "rule": spacing_rule(speed)._asdict()} for speed in WIND_SPEEDS
    }
    return {
        "heads": heads,
        "families": list(map(family_data, calculator.families[:-1])),
        "shapeScale": _SHAPE_SCALE,
        "winds": winds,
        **_soils_and_crops(calculator),
        "months": _months(calculator),
        "units": {system: _units(replace(locale, units=system)) for system in ("metric", "us")},
        "sentences": _sentences(locale),
    }
