"""Numbers and units as people type them, turned into SI."""

import math
import re
import unicodedata
from functools import cache, lru_cache
from typing import TYPE_CHECKING, Any

from reportgen.common.constants import PASCALS_PER_METRE
from reportgen.common.errors import did_you_mean

if TYPE_CHECKING:
    import pint

# Lower case throughout, since people write PSI, Kpa and GPM. Angle and share get dimensions of their
# own so that "5 %" cannot pass as an angle.
_DEFINITIONS = """
m = [length] = _ = meter = metre = metro = mtr
s = [time] = _ = sec = second = seg = segundo
kg = [mass]
rad = [angle] = _ = radian
whole = [share]
mm = m / 1000 = _ = millimeter = millimetre = milimetro
cm = m / 100 = _ = centimeter = centimetre = centimetro
dm = m / 10 = _ = decimeter = decimetre = decimetro
km = 1000 m = _ = kilometer = kilometre
um = m / 1e6 = _ = micron = micrometer = micrometre
inch = 0.0254 m = _ = in = inches = pulg = pulgada
ft = 12 inch = _ = foot = feet = pie
ftus = 1200 m / 3937 = _ = usft = footus = usfoot = usfeet = ussurveyfoot = ussurveyfeet
yd = 3 ft = _ = yard
mi = 5280 ft = _ = mile
min = 60 s = _ = minute = minuto
h = 60 min = _ = hr = hour = hora
day = 24 h = _ = d = dia
week = 7 day = _ = wk = semana
ha = 10000 m ** 2 = _ = hectare = hectarea
acre = 43560 ft ** 2 = _ = ac
l = m ** 3 / 1000 = _ = liter = litre = lt = ltr = litro
ml = l / 1000 = _ = cc = milliliter = millilitre
kl = 1000 l = _ = kiloliter = kilolitre
megalitre = 1e6 l = _ = megaliter = megalitro
gal = 231 inch ** 3 = _ = gallon = usgal
impgal = 4.54609 l = _ = impgallon
kgal = 1000 gal
floz = gal / 128
acreft = acre * ft = _ = af = acft = acrefoot = acrefeet
acrein = acre * inch = _ = acin = acreinch = acreinches
gpm = gal / min = _ = usgpm
igpm = impgal / min = _ = impgpm
gph = gal / h
gpd = gal / day
mgd = 1e6 gal / day
hamm = ha * mm
lpm = l / min
lps = l / s
lph = l / h
cfs = ft ** 3 / s = _ = cusec
cumec = m ** 3 / s
cmh = m ** 3 / h
mph = mi / h
kph = km / h = _ = kmh
knot = 1852 m / h = _ = kn = kt
pa = kg / m / s ** 2 = _ = pascal
hpa = 100 pa = _ = mbar = mb
kpa = 1000 pa = _ = kilopascal
mpa = 1e6 pa
bar = 1e5 pa
atm = 101325 pa
kgf = 9.80665 kg * m / s ** 2
ksc = kgf / cm ** 2
psi = 6894.757293168361 pa = _ = psig
deg = 0.017453292519943295 rad = _ = degree
percent = whole / 100 = _ = pct
kwh = 3.6e6 kg * m ** 2 / s ** 2
kw = kwh / h = _ = kilowatt
watt = kw / 1000
hp = 0.7456998715822702 kw = _ = horsepower
""".strip().splitlines()

# The SI unit of each dimension, and how one is written.
DIMENSIONS = {
    "length": ("m", '"80 m" or "1320 ft"'),
    "area": ("m**2", '"2 ha" or "40 acres"'),
    "volume": ("m**3", '"120 m3" or "30000 gal"'),
    "time": ("s", '"30 min", "10 h" or "4 days"'),
    "flow": ("m**3/s", '"150 L/min" or "40 gpm"'),
    "pressure": ("pa", '"420 kPa" or "60 psi"'),
    "speed": ("m/s", '"3 m/s" or "7 mph"'),
    "rate": ("m/s", '"7.5 mm/h" or "0.3 in/h"'),
    "angle": ("rad", '"90 deg"'),
    "share": ("whole", '"75 %"'),
    "ratio": ("m/m", '"150 mm/m" or "1.8 in/ft"'),
    "energy": ("kwh", '"1 kWh"'),
    "power": ("watt", '"7.5 kW" or "10 hp"'),
}

_SPELLINGS = [
    (r"\bper\s*cent\b|%", "percent"),
    (r"\s+(?:per|por|an?|al)\s+", "/"),
    (r"°|º", "deg"),
    (r"''|[\"″”“]", "inch"),
    (r"['′’]", "ft"),
    (r"[µμ]", "u"),
    (r"\b(?:cubic|cu(?!sec|mec)\.?)\s*([a-z]+)", r"\g<1>3"),
    (r"\b(?:square|sq\.?)\s*([a-z]+)", r"\g<1>2"),
    (r"\b(ac|acre|ha)[- ·]", r"\1"),
    (r"\b(?:imperial|uk)\b", "imp"),
    (r"\b(us|fl|imp)\.?\s+", r"\1"),
    (r"[ ·.]([a-z]+)\^?[-−]1\b", r"/\1"),
    (r"\*\*|\^|\.|\s*(?=/)|(?<=/)\s*", ""),
    (r"^m3(?=hr?$)", "m3/"),
    (r"^kg(?=/cm2$)", "kgf"),
    (r"^lb[fs]?/in2$", "psi"),
]
# What may follow a height to say that it is a pressure: head, of water, H2O, or columna de agua.
_HEAD = re.compile(r"(m|ft|feet|foot|met(?:er|re|ro)s?)(?: (?:of )?(?:head|water)| ?(?:h2o|ca|w[cgs]|tdh))?")
_US_UNIT = re.compile(r"(in|ft|f[eo]|yd|yard|mi$|mile|mph|ac|af$|k?gal|usg|gp|mgd|cfs|psi)")
_NUMBER = r"[-+]?(?:\d+[ -]\d+/\d+|\d+/\d+|(?:\d{1,3}(?:[ '’]\d{3})+|\d|[.,]\d)[\d.,_]*(?:[eE][-+]?\d+)?)"
_QUANTITY = re.compile(rf"({_NUMBER})\s*(.*)")
_COMPOUND = re.compile(rf"({_NUMBER}\s*[^\d\s/^*-]+)[ -]?({_NUMBER}\s*[^\d\s/]+)")


class AmbiguousNumberError(ValueError):
    """A number such as 1,320 that has two honest readings."""


@cache
def _registry() -> "pint.UnitRegistry[Any]":
    import pint

    registry: pint.UnitRegistry[Any] = pint.UnitRegistry(None)
    registry.load_definitions(_DEFINITIONS)
    return registry


@cache
def _unit_names() -> frozenset[str]:
    names = set()
    for line in _DEFINITIONS:
        name, _definition, *aliases = (part.strip() for part in line.split("="))
        names.update([name, *aliases])
    return frozenset(names) - {"_", "whole"}


def tidy(text: str) -> str:
    """Return the text with plain spaces, digits and signs in place of their typographic forms."""
    text = re.sub(r"(?<=\d)(?=[¼-¾⅐-⅞])", " ", text).replace("º", "°").replace("″", '"')
    text = unicodedata.normalize("NFKC", text).translate({0x2044: "/", 0x2212: "-", 0x2013: "-"})
    return " ".join(re.sub("[\u200b\ufeff]", "", text).split())


def parse_number(text: str, *, decimal: str | None = None) -> float:
    """Read 12.5, 12,5, 1,320.5, 1 320, 5/32 or 1 1/2. `decimal` is the decimal mark, if it is known."""
    text = tidy(text)
    if not re.fullmatch(_NUMBER, text):
        raise ValueError(f'"{text[:40]}" is not a number')
    if fraction := re.fullmatch(r"([-+]?)(?:(\d+)[ -])?(\d+)/(\d+)", text):
        value = _read_fraction(fraction)
    else:
        value = _read_decimal(text, decimal)
    if not math.isfinite(value):
        raise ValueError(f'"{text[:40]}" is too large a number')
    return value


def _read_fraction(fraction: re.Match[str]) -> float:
    sign, whole, top, bottom = fraction.groups()
    if not float(bottom):
        raise ValueError(f'"{fraction.string}" divides by zero')
    size = float(whole or 0) + float(top) / float(bottom)
    return -size if sign == "-" else size


def _read_decimal(text: str, mark: str | None) -> float:
    """Return a number that may have marks of thousands. `mark` is the decimal mark, if it is known."""
    digits = re.sub("[ '’_]", "", text)
    mark = mark or _decimal_mark(digits)
    group = "," if mark == "." else "."
    before, _, after = digits.partition(mark)
    grouped_well = group not in before or re.fullmatch(rf"[-+]?[1-9]\d{{0,2}}(\{group}\d{{3}})+", before)
    if not grouped_well or group in after or mark in after:
        raise ValueError(f'"{text}" is not a number')
    return float(digits.replace(group, "").replace(mark, "."))


def _decimal_mark(digits: str) -> str:
    if "," in digits and "." in digits:
        return "," if digits.rindex(",") > digits.rindex(".") else "."
    if re.fullmatch(r"[-+]?[1-9]\d{0,2},\d{3}", digits):
        raise AmbiguousNumberError(
            f'"{digits}" is ambiguous: write {digits.replace(",", "")} if the comma marks thousands, '
            f"or {digits.replace(',', '.')}0 if it marks decimals"
        )
    return "," if digits.count(",") == 1 or digits.count(".") > 1 else "."


def _spell(unit: str) -> str:
    # The one place where case matters: ML or Ml is a thousand million times mL.
    unit = re.sub(r"\bM[Ll]\b", "megalitre", tidy(unit)).lower().translate(str.maketrans("áí", "ai"))
    for pattern, plain in _SPELLINGS:
        unit = re.sub(pattern, plain, unit)
    return unit


@cache
def unit_size(unit: str, dimension: str) -> float:
    """Return the size in SI of a unit such as "m³/h". Raises ValueError if it is of another dimension."""
    import pint

    si_unit, examples = DIMENSIONS[dimension]
    spelled = _spell(unit)
    if dimension == "pressure" and (head := _HEAD.fullmatch(spelled)):
        return unit_size(head[1], "length") * PASCALS_PER_METRE
    if dimension == "flow":
        spelled = re.sub("/m$", "/min", spelled)  # a volume per metre is no flow
    terms = []
    for term in spelled.split("/", 2):
        name, power = (term[:-1], term[-1]) if term.endswith(("2", "3")) else (term, "1")
        if name not in _unit_names() and name.removesuffix("s") in _unit_names() and name != "ms":
            name = name[:-1]
        if name not in _unit_names():
            hint = did_you_mean(name, sorted(_unit_names()))
            raise ValueError(f'"{unit[:40]}" is not a known unit; expected something like {examples}.{hint}')
        terms.append(f"{name}**{power}")
    try:
        return float(_registry().Quantity(1.0, "/".join(terms)).to(si_unit).magnitude)
    except pint.DimensionalityError:
        raise ValueError(
            f'"{unit}" is not a unit of {dimension}; expected something like {examples}'
        ) from None


def refuse_dotted_thousands(number: str, unit: str) -> None:
    """Raise AmbiguousNumberError for a number such as 9.000, unless its unit is one of the United States."""
    if re.fullmatch(r"[-+]?[1-9]\d{0,2}\.\d{3}", number) and not _US_UNIT.match(_spell(unit)):
        decimal = f"{float(number):g}" if number.endswith("0") else f"{number}0"
        raise AmbiguousNumberError(
            f'"{number}" is ambiguous: write {number.replace(".", "")} if the point marks thousands, '
            f"or {decimal} if it marks decimals"
        )


def split_quantity(text: str) -> tuple[str, str]:
    """Return the number and the unit of a quantity, as they are written; both empty if it is none."""
    match = _QUANTITY.fullmatch(tidy(text))
    return (match[1], match[2]) if match else ("", "")


@lru_cache(maxsize=4096)
def parse_quantity(text: str, dimension: str) -> float:
    """Return the SI value of text such as "80m", "1,320 ft", "0,75 cm/h" or "1 h 30 min"."""
    _si_unit, examples = DIMENSIONS[dimension]
    text = tidy(text)
    number, unit = split_quantity(text) if len(text) <= 60 else ("", "")
    if not number:
        raise ValueError(f'expected a finite number and its unit, such as {examples}; got "{text[:60]}"')
    if not unit:
        raise ValueError(f'"{text}" needs a unit, as in {examples}')
    if dimension in ("length", "time") and re.search(r"\d", unit) and (parts := _COMPOUND.fullmatch(text)):
        larger, smaller = (parse_quantity(part, dimension) for part in parts.groups())
        return larger + math.copysign(smaller, larger)
    size = unit_size(unit, dimension)
    try:
        value = parse_number(number) * size
    except AmbiguousNumberError:
        # Those who write feet and gallons do not write decimal commas.
        if not _US_UNIT.match(_spell(unit)):
            raise
        value = parse_number(number, decimal=".") * size
    if not math.isfinite(value):
        raise ValueError(f'"{text}" is too large')
    return value
