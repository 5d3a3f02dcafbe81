"""How the part-circle heads are set. Each different way has a letter."""

import itertools
import math
from collections.abc import Sequence
from string import ascii_lowercase
from typing import NamedTuple

from reportgen.common.messages import say
from reportgen.model.plan import Head, Plan
from reportgen.publish.locale import Locale
from reportgen.publish.pages.parts import nozzle_name

_COMPASS = (
    say("east"),
    say("north-east"),
    say("north"),
    say("north-west"),
    say("west"),
    say("south-west"),
    say("south"),
    say("south-east"),
)
_SHAPES = {90: say("quarter circle"), 180: say("half circle"), 270: say("three-quarter circle")}


class _Setting(NamedTuple):
    """An arc by the compass, in degrees clockwise from north, and any nozzle of its own."""

    first: int
    width: int
    nozzle: float | None


def _setting(head: Head) -> _Setting | None:
    if not head.arc:
        return None
    first = round(90 - math.degrees(head.arc.start + head.arc.width)) % 360
    return _Setting(first, round(math.degrees(head.arc.width)), head.nozzle.bore if head.nozzle else None)


def _letters(plan: Plan) -> dict[_Setting, str]:
    """Return a letter for each setting, in the order of first use: a to z, then aa, bb and so on."""
    letters: dict[_Setting, str] = {}
    for position in plan.positions:
        for setting in map(_setting, position.heads):
            if setting and setting not in letters:
                laps, index = divmod(len(letters), len(ascii_lowercase))
                letters[setting] = ascii_lowercase[index] * (laps + 1)
    return letters


def _lettered_heads(heads: Sequence[Head], letters: dict[_Setting, str]) -> str:
    """Return each run of heads that are set alike, by their numbers and its letter, or a dash if none."""
    texts = []
    last = 0
    for setting, run in itertools.groupby(heads, key=_setting):
        first = last + 1
        last += len(list(run))
        if setting:
            numbers = str(first) if first == last else f"{first}–{last}"
            texts.append(f"{numbers} {letters[setting]}")
    return ", ".join(texts) or "–"


def arc_column(plan: Plan) -> list[str]:
    """Return for each position which heads are set in which way, as "1–3 a, 4 b"; nothing if none is."""
    letters = _letters(plan)
    if not letters:
        return []
    return [_lettered_heads(position.heads, letters) for position in plan.positions]


def arc_notes(plan: Plan, locale: Locale) -> list[str]:
    """Return one paragraph that says what each letter means, or none."""
    _ = locale
    letters = _letters(plan)
    if not letters:
        return []
    sentences = [_("Part circles.")]
    for (first, width, nozzle), letter in letters.items():
        degrees_from_east = 90 - first - width / 2
        facing = _COMPASS[round(degrees_from_east / 45) % len(_COMPASS)]
        text = _("{shape} facing {way}", shape=_SHAPES.get(width, f"{width}°"), way=facing)
        text += f" ({first}°→{(first + width) % 360}°)"
        if nozzle:
            text += ", " + _("nozzle {size}", size=nozzle_name(nozzle, locale))
        sentences.append(f"{letter}: {text}.")
    sentences.append(_("Heads count from the inlet; arcs run clockwise, with north at 0°."))
    return [" ".join(sentences)]
