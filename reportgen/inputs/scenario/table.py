"""What every table of a user's file has in common."""

from collections.abc import Mapping, Set
from typing import Any, ClassVar

from pydantic import BaseModel, ConfigDict


class TomlTable(BaseModel):
    """A table whose fields are its keys. The string under a field is its help in users' editors."""

    model_config = ConfigDict(extra="forbid", frozen=True, use_attribute_docstrings=True, defer_build=True)

    alternatives: ClassVar[tuple[Set[str], ...]] = ()  # groups of keys, each a way of saying the same thing
    displaces: ClassVar[Mapping[str, Set[str]]] = {}  # other keys of a base that give way to each key
    qualifiers: ClassVar[Set[str]] = frozenset()  # those of them that alone choose no way
    file_keys: ClassVar[tuple[str, ...]] = ()  # keys that name a file, which the cache must watch

    @classmethod
    def inherited(cls, base: dict[str, Any], written: dict[str, Any]) -> dict[str, Any]:
        """Return what a file keeps of its base's table, given the keys `written` in the file itself."""
        chosen = [way for way in cls.alternatives if (way - cls.qualifiers) & written.keys()]
        dropped: set[str] = set()
        for way in cls.alternatives:
            if chosen and way not in chosen:
                dropped.update(way)
        for key in written:
            dropped.update(cls.displaces.get(key, ()))
        return without(base, dropped)


def without(table: dict[str, Any], keys: Set[str]) -> dict[str, Any]:
    """Return the table less these keys."""
    return {key: value for key, value in table.items() if key not in keys}
