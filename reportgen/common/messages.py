"""Sentences whose language and units are chosen only when they are shown."""

from dataclasses import dataclass, field, replace
from typing import Literal

Kind = Literal[
    "area",
    "bore",
    "clock",  # a time of day
    "depth",
    "duration",
    "energy",
    "flow",
    "fuel",
    "hours",
    "length",
    "nozzle",
    "place",  # a distance that only points to a spot on the map
    "power",
    "pressure",
    "rate",
    "share",
    "speed",  # of wind
    "velocity",  # of water in a pipe
    "volume",
]


@dataclass(frozen=True)
class Amount:
    """A value in SI, and what it measures, which decides its unit and digits on a page."""

    value: float
    kind: Kind
    stated: bool = False  # a figure that the user typed, or is to type, keeps its digits


@dataclass(frozen=True)
class Message:
    """English text with `{name}` gaps. The text is also its key in the translation catalogues."""

    text: str
    values: dict[str, "Amount | Message | str | int | float"] = field(hash=False)
    setting: str = ""  # the key or flag that it is about, for the terminal and never for a page

    def about(self, setting: str) -> "Message":
        """Return the message with the key or flag that whoever edits the file would change."""
        return replace(self, setting=setting)


def say(text: str, /, **values: Amount | Message | str | int | float) -> Message:
    """Make a message. `text` must be a literal, so that it can be collected for translation."""
    return Message(text, values)
