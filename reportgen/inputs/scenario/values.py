"""The kinds of value that a file can hold, as pydantic types that give SI."""

import math
import re
from collections.abc import Callable, Collection
from typing import Annotated, Any, NamedTuple, cast

from pydantic import AfterValidator, BeforeValidator, PlainValidator, ValidationInfo, WithJsonSchema

from reportgen.common.constants import MINUTE
from reportgen.common.errors import did_you_mean
from reportgen.common.messages import Message, say
from reportgen.common.names import composed
from reportgen.inputs.units import (
    DIMENSIONS,
    parse_number,
    parse_quantity,
    refuse_dotted_thousands,
    split_quantity,
    tidy,
)

_COMPASS = "n nne ne ene e ese se sse s ssw sw wsw w wnw nw nnw".split()  # noqa: SIM905
_POINTS = ["north", "north-east", "east", "south-east", "south", "south-west", "west", "north-west"]
TEXT: dict[str, Any] = {"type": "string"}
MEGALITRES = '. That is millilitres; for megalitres write "ML"'
# By the upper limit in metres, so that a nozzle is not told to be like "80 m".
_SMALL_LENGTHS = {
    0.05: '"4 mm" or "5/32 in"',
    0.5: '"20 mm" or "1.2 in"',
    1: '"75 mm" or "3 in"',
    10: '"1 m" or "3 ft"',
    100: '"15 m" or "50 ft"',
}


class Usual(NamedTuple):
    """The least and the most of a quantity that any farm is likely to have. Beyond is a slip, most often."""

    dimension: str
    least: str
    most: str

    def holds(self, amount: float) -> bool:
        """Return whether this amount, in SI, is within the range."""
        least, most = (parse_quantity(bound, self.dimension) for bound in (self.least, self.most))
        return least * (1 - 1e-9) <= amount <= most * (1 + 1e-9)


class Parsed:
    """Annotation that reads a value with one function, and tells editors what to expect.

    A value outside `usual` adds a warning to the list that is the validation's context.
    """

    def __init__(
        self,
        parse: Callable[[Any], Any],
        schema: dict[str, Any] = TEXT,
        expects: str = "",
        usual: Usual | None = None,
    ) -> None:
        self.parse, self.schema, self.expects, self.usual = parse, schema, expects, usual

    def _validate(self, value: Any, info: ValidationInfo) -> Any:
        parsed, usual = self.parse(value), self.usual
        is_word = isinstance(parsed, str)
        if usual and not is_word and not usual.holds(parse_quantity(value, usual.dimension)):
            warning = say(
                "An input of {value} is far from what farms have, which is {least} to {most}. "
                "Check the number and its unit.",
                value=shown(value),
                least=usual.least,
                most=usual.most,
            ).about(f"{info.field_name} = {shown(value)}")
            cast(list[Message], info.context).append(warning)
        return parsed

    def __get_pydantic_core_schema__(self, source: Any, handler: Any) -> Any:
        return PlainValidator(self._validate).__get_pydantic_core_schema__(Any, handler)

    def __get_pydantic_json_schema__(self, schema: Any, handler: Any) -> Any:
        described = self.schema | {"$comment": self.expects} if self.expects else self.schema
        return WithJsonSchema(described).__get_pydantic_json_schema__(schema, handler)


def shown(value: object) -> str:
    """Return a value as a message quotes it."""
    text = f'"{value}"' if isinstance(value, str) else str(value).lower()
    return text if len(text) <= 60 else text[:60] + "…"


def _examples(dimension: str, most: str) -> str:
    """Return examples that suit this limit. It runs as the schema is imported, so it does without pint."""
    size, _, unit = most.partition(" ")
    metres = float(size) / (1000 if unit == "mm" else 1) if unit in ("mm", "m") else math.inf
    fitting = (text for limit, text in _SMALL_LENGTHS.items() if metres <= limit)
    return next(fitting, DIMENSIONS[dimension][1])


def read_quantity(value: object, dimension: str, least: str, most: str) -> float:
    """Return the value in SI. The bounds are quantities too, so that a message can quote them."""
    examples = _examples(dimension, most)
    if not isinstance(value, str):
        raise ValueError(f"expected a number with its unit in quotes, such as {examples}; got {shown(value)}")
    try:
        amount = parse_quantity(value, dimension)
    except ValueError as error:
        raise ValueError(str(error).replace(DIMENSIONS[dimension][1], examples)) from None
    low, high = parse_quantity(least, dimension), parse_quantity(most, dimension)
    if amount <= 0 < low:
        raise ValueError(f"must be greater than zero; got {shown(value)}")
    if amount < 0 == low:
        raise ValueError(f"must not be negative; got {shown(value)}")
    if amount < low - 1e-9 * abs(low):
        hint = MEGALITRES if re.search(r"\bml\b", value.lower()) else ""
        raise ValueError(f"must be at least {least}; got {shown(value)}{hint}")
    if amount > high + 1e-9 * abs(high):
        raise ValueError(f"the limit is {most}; got {shown(value)}")
    # Twelve digits, so that 1 ft and 12 in are one number.
    return float(f"{amount:.12g}")


def quantity(dimension: str, least: str, most: str, usual: tuple[str, str] | None = None) -> Parsed:
    """Return the annotation for a quantity with its unit, read into SI.

    Beyond `least` and `most` it is refused, and beyond `usual` it gets a warning.
    """
    likely = Usual(dimension, *usual) if usual else None

    def parse(value: object) -> float:
        # 12.192 m is a spacing of 40 ft, but 1.320 m may well be a field's 1320 m.
        if likely and isinstance(value, str) and likely.holds(1000 * _or_nan(value, dimension)):
            refuse_dotted_thousands(*split_quantity(value))
        return read_quantity(value, dimension, least, most)

    return Parsed(parse, TEXT, f"a number with its unit, such as {_examples(dimension, most)}", likely)


def _or_nan(text: str, dimension: str) -> float:
    try:
        return parse_quantity(text, dimension)
    except ValueError:
        return math.nan


def minutes(least: str, most: str, usual: tuple[str, str] | None = None) -> Parsed:
    """Return the annotation for a time with its unit, read into whole minutes."""
    seconds, expects = quantity("time", least, most, usual), f"a time such as {DIMENSIONS['time'][1]}"
    return Parsed(lambda value: round(seconds.parse(value) / MINUTE), TEXT, expects, seconds.usual)


def number(least: float, most: float, *, whole: bool = False) -> Parsed:
    """Return the annotation for a bare number."""
    expects = f"a {'whole ' if whole else ''}number from {least:,.10g} to {most:,.10g}"

    def parse(value: object) -> float:
        amount = (
            parse_number(value) if isinstance(value, str) and re.fullmatch(r"[\d\s.,+-]+", value) else value
        )
        usable = isinstance(amount, int | float) and not isinstance(amount, bool) and least <= amount <= most
        if not usable or not isinstance(amount, int | float) or (whole and amount != int(amount)):
            raise ValueError(f"expected {expects}; got {shown(value)}")
        return int(amount) if whole else float(amount)

    return Parsed(
        parse, {"type": "integer" if whole else "number", "minimum": least, "maximum": most}, expects
    )


def slug(text: str) -> str:
    """Return the text in lower case, with its words joined by hyphens."""
    return re.sub(r"[\s_-]+", "-", tidy(text).lower())


def pick(value: object, choices: Collection[str]) -> str:
    """Return the choice meant, whatever its case and whether its words are joined by spaces or hyphens."""
    by_slug = {slug(choice): choice for choice in choices}
    if isinstance(value, str) and slug(value) in by_slug:
        return by_slug[slug(value)]
    hint = did_you_mean(str(value), choices, most=1 if len(choices) <= 8 else 3)
    if hint and len(choices) > 8:
        raise ValueError(f"{shown(value)} is not known.{hint}")
    raise ValueError(f"expected one of {', '.join(map(shown, choices))}; got {shown(value)}.{hint}")


def choice(*choices: str) -> Parsed:
    """Return the annotation for one of these words."""
    expects = "one of " + ", ".join(map(shown, choices))
    return Parsed(lambda value: pick(value, choices), {"enum": list(choices)}, expects)


def word_or(word: str | tuple[str, ...], other: Parsed) -> Parsed:
    """Return the annotation for this word, or one of these, or else a value of the other kind."""
    words = (word,) if isinstance(word, str) else word
    listed = " or ".join(map(shown, words))

    def parse(value: object) -> Any:
        if isinstance(value, str) and slug(value) in words:
            return slug(value)
        try:
            return other.parse(value)
        except ValueError as error:
            raise ValueError(f"{error} (or write {listed})") from None

    schema = {"anyOf": [*({"const": word} for word in words), other.schema]}
    return Parsed(parse, schema, f"{other.expects}, or {listed}", other.usual)


def _plain_text(text: str) -> str:
    return re.sub(r"[\x00-\x08\x0b-\x1f\x7f-\x9f\ufffe\uffff]", " ", composed(text)).strip()


def _one_line(text: str) -> str:
    if len(text) > 500:
        raise ValueError(f"the limit is 500 characters; got {len(text):,}")
    return re.sub(r"[ \t]*[\n\u2028\u2029][ \t]*", " ", _plain_text(text))


def _bearing(value: object) -> float:
    if isinstance(value, str):
        letters = re.sub(r"orth|outh|ast|est|[\s-]", "", value.lower())
        if letters in _COMPASS:
            return _COMPASS.index(letters) * math.tau / len(_COMPASS)
        if re.search(r"\d", value):
            return read_quantity(value, "angle", "0 deg", "360 deg")
    raise ValueError(
        f'expected a compass point such as "south-west", or a bearing such as "225 deg"; got {shown(value)}'
    )


def _yes_or_no(value: object) -> bool:
    if not isinstance(value, bool):
        raise ValueError(f"expected true or false; got {shown(value)}")
    return value


YES_OR_NO = Parsed(_yes_or_no, {"type": "boolean"}, "true or false")
AS_LIST = BeforeValidator(lambda value: value if isinstance(value, list) else [value])
Line = Annotated[str, AfterValidator(_one_line)]
NameOrNumber = Annotated[
    Line, BeforeValidator(lambda value: str(value) if type(value) is int else value, str | int)
]
Prose = Annotated[str, AfterValidator(_plain_text)]
Bearing = Annotated[
    float, Parsed(_bearing, TEXT | {"examples": _POINTS}, expects='a compass point such as "west"')
]
Coordinate = Annotated[float, quantity("length", "-20000 km", "20000 km")]
Distance = Annotated[float, quantity("length", "0 m", "20 km")]
Length = Annotated[float, quantity("length", "0.1 m", "20 km")]
Spacing = Annotated[float, quantity("length", "0.1 m", "20 km", usual=("2 m", "100 m"))]
Bore = Annotated[float, quantity("length", "8 mm", "1 m")]
Pressure = Annotated[float, quantity("pressure", "10 kPa", "3000 kPa")]
Share = Annotated[float, quantity("share", "0 %", "100 %")]
Latitude = Annotated[float, number(-90, 90)]
Longitude = Annotated[float, number(-180, 180)]
Seed = Annotated[int, number(0, 2**32 - 1, whole=True)]
Place = tuple[Coordinate, Coordinate]
VelocityHeads = Annotated[float, number(0, 100)]
