"""A pipe's trade name as people write it: 3" aluminum, PVC 4 inch class 200, or PE 100 PN10 50 mm."""

import re
from typing import Annotated, NamedTuple

from reportgen.inputs.scenario.values import Parsed, shown
from reportgen.inputs.units import parse_quantity, tidy
from reportgen.model.pipes import TradeSize
from reportgen.simulation.hydraulics.pipe_sizes import trade_sizes

_SIZE = re.compile(r"""\d[\d ./,-]*?[ -]?(?:inch(?:es)?\b|in\b\.?|pulg\w*|mm\b|["”]|'')""")
_SPELLINGS = {
    r"\balu\w*": "aluminium",
    r"\b(?:poly\w*|polietileno|pe|hdpe|pead)\b": "poly",
    r"\bu?pvc-?u?\b": "pvc",
}
# Polyethylene's grades, such as PE 100, PN12.5 and SDR-11, whose numbers are not sizes.
_GRADE = re.compile(r"\b(pe(?=[ -]?100\b(?! ?mm))|pn|s?dr)[ -]?(\d+(?:[.,]5)?)\b")
_FILLERS = {"pipe", "tubing", "tube", "class", "clase", "psi", "ips", "rural", "de", "with", "couplers"}
_SAME_SIZE = 0.02  # 75 mm is how metric lists write 3 in


class _NameParts(NamedTuple):
    """The nominal size (m) in a pipe's name, and its other words."""

    nominal: float
    words: set[str]


def _words(text: str) -> set[str]:
    for pattern, plain in _SPELLINGS.items():
        text = re.sub(pattern, plain, text)
    return set(re.findall(r"[^\W_]+", text)) - _FILLERS


def _parts_of(name: str) -> _NameParts | None:
    """Return the parts of a name, or None if it has no size."""
    name = tidy(name).lower()
    grades = {
        letters.removeprefix("s") + figure.replace(",", ".") for letters, figure in _GRADE.findall(name)
    }
    if grades:
        name = _GRADE.sub("poly", name)
    name = re.sub(r"(class \d+) ", r"\1, ", name)
    size = _SIZE.search(re.sub(r"class \d+,", lambda match: "_" * len(match[0]), name))
    if not size:
        return None
    nominal = parse_quantity(re.sub(r"-(?=[a-z])", " ", size[0]), "length")
    rest = name[: size.start()] + " " + name[size.end() :]
    return _NameParts(nominal, grades | _words(rest))


def _nominal_sizes(words: set[str]) -> dict[TradeSize, float]:
    """Return the nominal size (m) of each named pipe whose name has all these words."""
    found = {}
    for size in trade_sizes().values():
        parts = _parts_of(size.name)
        if parts and words <= parts.words:
            found[size] = parts.nominal
    return found


def _is_same_size(listed: float, typed: float, material: str) -> bool:
    if material == "aluminium":
        return abs(listed / typed - 1) < _SAME_SIZE
    # Metric plastic is sold by its outside, so 50 mm is not 2 in.
    return abs(listed - typed) < 1e-6


def trade_size(value: object) -> TradeSize:
    """Return the named pipe that this text means, or raise ValueError with the nearest."""
    typed = _parts_of(value) if isinstance(value, str) else None
    if not typed or not typed.words:
        raise ValueError(f'expected a size and a material, such as "3 in aluminium"; got {shown(value)}')
    nominal_sizes = _nominal_sizes(typed.words)
    for size, nominal in nominal_sizes.items():
        if _is_same_size(nominal, typed.nominal, size.material):
            return size
    nearest = sorted(nominal_sizes, key=lambda size: abs(nominal_sizes[size] - typed.nominal))[:2]
    offered = [size.name for size in nearest] or ["3 in aluminium", "4 in PVC class 160"]
    raise ValueError(
        f"{shown(value)} is not among the named pipes, such as {' and '.join(map(shown, offered))}. "
        "For any other pipe, give its inside diameter"
    )


PipeName = Annotated[TradeSize, Parsed(trade_size, expects='a name such as "3 in aluminium"')]
