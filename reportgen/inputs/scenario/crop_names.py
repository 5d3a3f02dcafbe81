"""A crop's name as users write it: one of those listed, in English or Spanish, or their own."""

import unicodedata
from typing import Annotated

from pydantic import TypeAdapter

from reportgen.common.errors import did_you_mean
from reportgen.inputs.scenario.values import TEXT, Line, Parsed, shown, slug
from reportgen.simulation.agronomy.crops import CROP_ALIASES, CROPS

_LONGEST_NAME = 80  # characters
_LISTED = {name: name for name in CROPS} | CROP_ALIASES
_ONE_OF_THE_LISTED = {"enum": list(_LISTED)}
_EXPECTS_A_NAME = 'the name of a crop, such as "alfalfa"'


def _spelling(name: str) -> str:
    """Return what is equal for names that differ only in case, accents, spaces and hyphens."""
    letters = unicodedata.normalize("NFD", slug(name))
    return "".join(letter for letter in letters if not unicodedata.combining(letter))


_BY_SPELLING = {_spelling(name): crop for name, crop in _LISTED.items()}


def not_listed(name: str) -> str:
    """Return the sentence that refuses a name, with the listed ones that are nearest to it."""
    return f"{shown(name)} is not a listed crop.{did_you_mean(name, _LISTED, most=3)}"


def _any_crop(value: object) -> str:
    """Return the listed crop that is meant, or else the user's own name for theirs."""
    if not isinstance(value, str):
        raise ValueError(f"expected {_EXPECTS_A_NAME}; got {shown(value)}")
    if len(value) > _LONGEST_NAME:
        raise ValueError(f"the limit is {_LONGEST_NAME} characters; got {len(value):,}")
    name: str = TypeAdapter(Line).validate_python(value)
    if not name:
        raise ValueError(f"is empty; expected {_EXPECTS_A_NAME}")
    return _BY_SPELLING.get(_spelling(name), name)


def _listed_crop(value: object) -> str:
    name = _any_crop(value)
    if name not in CROPS:
        raise ValueError(not_listed(name))
    return name


CropName = Annotated[str, Parsed(_any_crop, {"anyOf": [_ONE_OF_THE_LISTED, TEXT]}, _EXPECTS_A_NAME)]
ListedCrop = Annotated[str, Parsed(_listed_crop, _ONE_OF_THE_LISTED, _EXPECTS_A_NAME)]
