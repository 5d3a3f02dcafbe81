"""Column labels such as "Depth (mm)", "depth_mm" or "Depth in mm": a name, and perhaps a unit."""

import re
import unicodedata
from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache

from reportgen.inputs.units import unit_size

_LONGEST_LABEL = 100  # characters; the rest is ignored
_BRACKETS = re.compile(r"[(\[]([^()\[\]]*)[)\]]")


@dataclass(frozen=True)
class Unit:
    """A unit as it was spelt, what it measures, and its size in SI."""

    text: str
    dimension: str
    size: float


def squash(text: str) -> str:
    """Return the text's letters, digits, % and # alone, in lower case and without accents."""
    return re.sub(r"[^a-z0-9%#]", "", unicodedata.normalize("NFKD", text).lower())


def readings(label: str) -> Iterator[tuple[str, str]]:
    """Yield each way to cut a label into a squashed name and the text of a unit, longest name first."""
    label = label[:_LONGEST_LABEL]
    yield squash(label), ""
    for gap in reversed(list(re.finditer(r"[\s_,:/(\[.°]+", label))):
        unit = label[gap.end() :].strip(" )]_")
        yield squash(label[: gap.start()]), unit
        if worded := re.fullmatch(r"in[ _](.+)", unit, re.IGNORECASE):
            yield squash(label[: gap.start()]), worded[1]


def in_brackets(label: str) -> tuple[str, str]:
    """Return the label without its brackets, and what the last pair holds."""
    label = label[:_LONGEST_LABEL]
    outside = _BRACKETS.sub(" ", label).strip()
    held = _BRACKETS.findall(label)
    if not held:
        return outside, ""
    return outside, held[-1].strip()


@lru_cache(maxsize=1024)
def known_unit(text: str, *dimensions: str) -> Unit | None:
    """Return the unit that the text names, in the first of the dimensions that fits, or None."""
    text = text.lower().strip()  # ML in a heading is millilitres
    if not 0 < len(text) < 30:
        return None
    spellings = [text, text.replace("_", " "), re.sub(r"[_ ]+", "/", text), text.replace(" ", "")]
    for spelling in dict.fromkeys(spellings):
        for dimension in dimensions:
            try:
                return Unit(spelling, dimension, unit_size(spelling, dimension))
            except ValueError:
                continue
    return None


def match_label(label: str, names: str, *dimensions: str) -> tuple[bool, Unit | None]:
    """Return whether the label's name fits the pattern `names`, and its unit if it states one."""
    for name, text in readings(label):
        if re.fullmatch(names, name):
            if not text:
                return True, None
            if unit := known_unit(text, *dimensions):
                return True, unit
    outside, held = in_brackets(label)
    if held:
        fits, unit_outside = match_label(outside, names, *dimensions)
        if fits:
            return True, known_unit(held, *dimensions) or unit_outside
    return False, None
