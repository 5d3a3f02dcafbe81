"""Faults in what a user gave us, each with its place."""

from collections.abc import Iterable
from dataclasses import dataclass
from difflib import get_close_matches


@dataclass(frozen=True)
class Fault:
    """One thing wrong with the input, and as much of its place as is known. Lines count from 1."""

    text: str
    file: str | None = None
    line: int | None = None
    key: str | None = None

    def __str__(self) -> str:
        place = f"{self.file}:{self.line}" if self.file and self.line else self.file
        return ": ".join(part for part in (place, self.key, self.text) if part)


class InputError(Exception):
    """Bad input. The message has one line for each fault found."""

    def __init__(self, *faults: Fault) -> None:
        super().__init__(*faults)
        self.faults = tuple(dict.fromkeys(faults))

    def __str__(self) -> str:
        return "\n".join(map(str, self.faults))


def did_you_mean(word: str, choices: Iterable[str], most: int = 1) -> str:
    """Return a sentence, with a leading space, that names the nearest choices; empty if none is near."""
    by_lower = {choice.lower(): choice for choice in choices}
    near = get_close_matches(word.lower()[:80], by_lower, n=most, cutoff=0.6)
    if not near and len(word) > 2:
        near = [choice for choice in by_lower if word.lower() in choice][:most]
    if not near:
        return ""
    names = " or ".join(f'"{by_lower[name]}"' for name in near)
    return f" Did you mean {names}?"
