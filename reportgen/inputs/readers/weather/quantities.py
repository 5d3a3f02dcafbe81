"""The columns of a weather table: their usual names, their units and their plausible values.

Values are converted to the units of the reference ET equation: mm, °C, MJ/m² a day, m/s, kPa, % and hours.
"""

import re
from dataclasses import dataclass
from typing import Literal

from reportgen.common.messages import Message, say
from reportgen.inputs.readers.tables.labels import in_brackets, readings, squash

_Units = dict[str, tuple[float, float]]  # by a pattern for the squashed unit: (offset, factor)
_FRACTIONS = {r"tenths?( of)?( an?)?|0[.,]1|1/10": 0.1, r"hundredths?( of)?( an?)?|0[.,]01|1/100": 0.01}
_RUNNING = r"(year|month|season)?[ _-]?to[ _-]?date|(\b|_)([yms]td\b|(cum|ac+um)[a-z]*|running)"
# In brackets these make a column something other than the day's own value.
_QUALIFIER = (
    r"\b(max|min|peak|gust|high|low|rate|intens|normal|prob|chance|forecast|annual|year|season|month|week"
    r"|storm|event|hours?\b|duration|prev|yesterday|soil|anomal|eff?ectiv|last|past|\d+ ?-?d(ays?)?\b)"
)
_DAILY = "(d|day|d1|day1)?"
_DEPTH: _Units = {
    f"(mm|millimet(er|re)s?){_DAILY}": (0, 1),
    f"cm{_DAILY}": (0, 10),
    f"(in|inch|inches){_DAILY}": (0, 25.4),
    f"m{_DAILY}": (0, 1000),
}
_TEMPERATURE: _Units = {"o?c|celsius": (0, 1), "o?f|fahrenheit": (-32, 5 / 9), "k|kelvin": (-273.15, 1)}
_PER_SQUARE_METRE = "(m2|sqm)"
_SOLAR: _Units = {
    f"mj({_PER_SQUARE_METRE}{_DAILY})?": (0, 1),
    f"(w|watts?){_PER_SQUARE_METRE}": (0, 0.0864),
    f"kw{_PER_SQUARE_METRE}": (0, 86.4),
    f"(ly|langleys?|calcm2){_DAILY}": (0, 0.041868),
    f"kwhr?{_PER_SQUARE_METRE}{_DAILY}": (0, 3.6),
    f"whr?{_PER_SQUARE_METRE}{_DAILY}": (0, 0.0036),
    f"kj{_PER_SQUARE_METRE}{_DAILY}": (0, 0.001),
    f"jcm2{_DAILY}": (0, 0.01),
}
_RUN: _Units = {f"km{_DAILY}": (0, 1 / 86.4), f"(mi|miles?){_DAILY}": (0, 1609.344 / 86_400)}
_SPEED: _Units = {
    "ms1?|msec|mps|met(er|re)ssec(ond)?": (0, 1),
    "mph|mihr?|mileshour": (0, 0.44704),
    "kmhr?1?|kph|kilomet(er|re)shour": (0, 1 / 3.6),
    "kn|kts?|knots?": (0, 1852 / 3600),
    **_RUN,
}
_PRESSURE: _Units = {"kpa": (0, 1), "hpa|mb|mbars?|millibars?": (0, 0.1), "pa": (0, 0.001)}
_HUMIDITY: _Units = {"%|pct|cent": (0, 1), "fraction": (0, 100)}


@dataclass(frozen=True)
class Quantity:
    """Something that a station measures, with the least and the most that a day can have."""

    title: Message
    names: str  # a pattern for the squashed label
    units: _Units
    metric: str  # the unit that units = "metric" stands for
    us: str
    least: float
    most: float
    over_a_day: Literal["sum", "mean", "max", "min"] = "mean"  # what makes a day's value of its hours

    def conversion(self, unit: str) -> tuple[float, float] | None:
        """Return the offset to add and the factor to apply to a value in this unit, or None if unknown."""
        for pattern, fraction in _FRACTIONS.items():
            if part := re.fullmatch(rf"(?:in )?(?:{pattern})(?!\d) ?(?P<whole>.+)", unit, re.IGNORECASE):
                whole = self.conversion(part["whole"])
                return whole and (whole[0] / fraction, whole[1] * fraction)
        plain = re.sub("degrees?|deg|per", "", squash(unit))
        return next((scale for pattern, scale in self.units.items() if re.fullmatch(pattern, plain)), None)


def _extreme(word: str, of: str) -> str:
    return f"(daily)?{word}(imum)?({of})|({of})(2m)?{word}(imum)?"


_AIR = "t|(air)?temp(erature)?(air)?|tair|t2m"
_RH = "rh|(rel|relative)?hum(idity)?"
_MEAN = "(avg|average|mean|daily)?"
_METHOD = "(daily|day|total|asce|pm|fao(56)?|penmanmonteith|cimis)*"
_REFERENCE = "(ref(erence)?)?(et|evapotranspiration)(ref(erence)?)?"
_HEIGHT = r"((at)?\d\d?m)?"

QUANTITIES = {
    "eto": Quantity(
        say("grass reference ET"),
        f"{_METHOD}((ref(erence)?)?(et[o0]s?)(grass|short)?|(grass|short)(crop)?{_REFERENCE}[o0]?"
        f"|{_REFERENCE}(grass|short)|etasce0|et0faoevapotranspiration){_METHOD}",
        *(_DEPTH, "mm", "in", -1.5, 22, "sum"),
    ),
    "etr": Quantity(
        say("alfalfa reference ET"),
        f"{_METHOD}((ref(erence)?)?etrs?(alfalfa|tall)?|(alfalfa|tall)(crop)?{_REFERENCE}r?"
        f"|{_REFERENCE}(alfalfa|tall)){_METHOD}",
        *(_DEPTH, "mm", "in", -2, 32, "sum"),
    ),
    "et": Quantity(
        say("reference ET"),
        f"{_METHOD}({_REFERENCE}|pet|etp|potential(et|evapotranspiration)){_METHOD}",
        *(_DEPTH, "mm", "in", -2, 32, "sum"),
    ),
    "rain": Quantity(
        say("rain"),
        "(daily|day|total|liquid)*(rain(fall)?(amount)?|precip(itation|itacion)?|prcp|prec|ppt|pcpn?|pp|pr?|rr"
        "|prectot(corr)?|lluvia|pluie|niederschlag|chuva|pioggia|neerslag)(amount|sum|total|daily|diaria)?",
        *(_DEPTH, "mm", "in", 0, 1000, "sum"),
    ),
    "tmax": Quantity(
        say("maximum temperature"),
        _extreme("max", _AIR) + "|tx|tmmx|high(temp(erature)?)?",
        *(_TEMPERATURE, "°C", "°F", -70, 58, "max"),
    ),
    "tmin": Quantity(
        say("minimum temperature"),
        _extreme("min", _AIR) + "|tn|tmmn|low(temp(erature)?)?",
        *(_TEMPERATURE, "°C", "°F", -90, 45, "min"),
    ),
    "temp": Quantity(
        say("temperature"),
        f"{_MEAN}((air)?temp(erature)?(air)?|tair)(2m)?{_MEAN}",
        _TEMPERATURE,
        "°C",
        "°F",
        -90,
        58,
    ),
    "solar": Quantity(
        say("solar radiation"),
        f"{_MEAN}(rs|srad|sr|radn?|(sol|solar|global|shortwave)(rad|radiation)?|radiation"
        "|allskysfcswdwn)(sum|total)?",
        *(_SOLAR, "MJ/m2", "langleys", 0, 50, "sum"),
    ),
    "sunshine": Quantity(
        say("hours of sunshine"),
        "sun(shine)?(hours|duration)?",
        {"h|hrs?|hours?": (0, 1), "min|minutes?": (0, 1 / 60), "s|sec|seconds?": (0, 1 / 3600)},
        "h",
        "h",
        0,
        24,
        "sum",
    ),
    "wind": Quantity(
        say("wind speed"),
        f"{_MEAN}(wind(speed|spd)?|wndsp|ws|uz|u2|u10){_MEAN}{_HEIGHT}{_MEAN}",
        *(_SPEED, "m/s", "mph", 0, 35),
    ),
    "wind_run": Quantity(say("wind run"), "windrun", _RUN, "km", "miles", 0, 35, "sum"),
    "vapour_pressure": Quantity(
        say("vapour pressure"),
        f"{_MEAN}(ea|vp|vapr|(actual)?vap(ou?r)?pres(sure)?)",
        *(_PRESSURE, "kPa", "mbar", 0, 6),
    ),
    "dew_point": Quantity(
        say("dew point"),
        f"{_MEAN}(tdew|t2mdew|dew(point|pt)?(temp(erature)?)?)(2m)?{_MEAN}",
        *(_TEMPERATURE, "°C", "°F", -90, 36),
    ),
    "rh_max": Quantity(say("maximum humidity"), _extreme("max", _RH), _HUMIDITY, "%", "%", 0, 110, "max"),
    "rh_min": Quantity(say("minimum humidity"), _extreme("min", _RH), _HUMIDITY, "%", "%", 0, 110, "min"),
    "rh": Quantity(say("mean humidity"), f"{_MEAN}({_RH})(2m)?{_MEAN}", _HUMIDITY, "%", "%", 0, 110),
}
SUMMED = ("rain", "eto", "etr", "et")  # these may be given as running totals

# The columns that say when and where a row was measured.
KEY_NAMES = {
    "date": "((obs(ervation)?|local|utc)?date(time)?|(unix)?time(stamp)?)(utc|gmt)?"
    "|yeardoy|(yy)?yyddd|yyyymmdd|fecha|datum|data|jour",
    "year": "year|yr|yyyy|ano",
    "month": "month|mo|mon|mm|mes",
    "day": "day|dy|dd|dayofmonth|dia",
    "doy": "doy|dayofyear|jul(ian)?(day|date)?|jday|yday",
    "hour": "hour|hr|hh|hora|timeofday",
    "station": "(weather)?(station|stn|site|location|climate)(id|name|no|number|code)?|(id)?estacion",
    "latitude": "lat(itude?)?",
    "elevation": "elev(ation)?|altitude?",
}


def recognise(label: str) -> tuple[str, str] | None:
    """Return our name for a column and the text of its unit, or None if the label is not known."""
    if names_running_total(label):
        rest = re.sub(r"[(\[][ ,]*[)\]]", "", re.sub(_RUNNING, " ", label[:200], flags=re.IGNORECASE))
        found = recognise(rest.strip(" _"))
        return found if found and found[0] in SUMMED else None
    for name, text in readings(label):
        for key, quantity in QUANTITIES.items():
            if re.fullmatch(quantity.names, name) and (not text or quantity.conversion(text)):
                return key, text
    outside, held = in_brackets(label)
    for key, names in KEY_NAMES.items():
        if re.fullmatch(names, squash(outside)):
            return key, held
    if held and not _is_qualified(label) and (found := recognise(outside)):
        return found[0], _with_fraction(label, found[1] or held)
    return None


def names_running_total(label: str) -> bool:
    """Return whether a label says that each row holds the total so far, as "Rain (year to date)" does."""
    return bool(re.search(_RUNNING, label[:200], re.IGNORECASE))


def _is_qualified(label: str) -> bool:
    held = re.findall(r"[(\[]([^()\[\]/]*)[)\]]", label[:200])  # with a slash it is a unit, such as mm/week
    return any(re.search(_QUALIFIER, text, re.IGNORECASE) for text in held)


def _with_fraction(label: str, unit: str) -> str:
    """Return the unit after any fraction that stands in brackets of its own, as in "Rain (tenths) (mm)"."""
    stated = re.search(rf"[(\[]({'|'.join(_FRACTIONS)})[)\]]", label, re.IGNORECASE)
    return f"{stated[1]} {unit}" if stated and stated[1] != unit else unit


def unit_stated(label: str, key: str) -> str:
    """Return the unit in the label of a column that the user has mapped to `key`."""
    known = (text for _, text in readings(label) if text and QUANTITIES[key].conversion(text))
    return _with_fraction(label, max(known, key=len, default=in_brackets(label)[1]))
