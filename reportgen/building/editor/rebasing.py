"""Moving unsaved edits onto a file that was changed elsewhere. The user settles what both changed."""

import tomllib
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Literal

from reportgen.building.editor.draft import Draft
from reportgen.building.editor.edits import Edit, counterparts, values_of, with_edit
from reportgen.building.editor.form import form_fields

Side = Literal["mine", "theirs"]


@dataclass(frozen=True)
class Conflict:
    """A key or a row that has one new value here and another in the file. None means taken out."""

    id: str
    label: str
    mine: Any
    theirs: Any


@dataclass
class Rebase:
    """The edits that lead from `theirs` to a file with the changes of both, and the conflicts still open."""

    base: Draft
    mine: Draft
    theirs: Draft
    choices: Mapping[str, Side]  # by a conflict's id
    edits: list[Edit] = field(default_factory=list)
    conflicts: list[Conflict] = field(default_factory=list)

    def carry_over(self, edits: Sequence[Edit]) -> None:
        """Work out the new edits from those that led from `base` to `mine`."""
        for name, form_field in form_fields().items():
            was, mine, theirs = (draft.data.get(name) for draft in (self.base, self.mine, self.theirs))
            if mine in (was, theirs):
                continue
            touching = [edit for edit in edits if edit.name in (name, name.partition(".")[0])]
            rows = form_field.control.rows
            by_rows = touching and all(edit.row is not None for edit in touching) and mine is not None
            if by_rows and (rows(theirs) or theirs == was) and _add_up(touching, rows(was), rows(mine)):
                self._rows(name, touching, rows(was), rows(mine), rows(theirs))
            elif self._takes_mine_for_key(name, was, mine, theirs):
                self.edits.append(Edit(name=name, value=mine if name in self.mine.written else None))

    def _takes_mine(self, conflict: Conflict) -> bool:
        if conflict.id not in self.choices:
            self.conflicts.append(conflict)
        return self.choices.get(conflict.id) == "mine"

    def _takes_mine_for_key(self, name: str, was: Any, mine: Any, theirs: Any) -> bool:
        label = form_fields()[name].control.label
        if theirs != was:
            return self._takes_mine(Conflict(name, label, mine, theirs))
        # The file may have a new key that says the same thing another way, and so would give way to this one.
        kept = values_of(tomllib.loads(with_edit(self.theirs.text, Edit(name=name, value=mine), {})))
        displaced = {
            form_fields()[other].control.label: value
            for other, value in self.theirs.written.items()
            if other != name and other not in kept and value != self.base.data.get(other)
        }
        return not displaced or self._takes_mine(Conflict(name, label, mine, displaced))

    def _rows(
        self, name: str, edits: Sequence[Edit], was: list[Any], mine: list[Any], theirs: list[Any]
    ) -> None:
        if was == theirs and not self._takes_mine_for_key(name, was, mine, theirs):
            return
        origins = _origins(len(was), edits)
        places = counterparts(was, theirs)
        changed: dict[int, Any] = {}  # by the row's place in their list
        added: dict[int, list[Any]] = {}  # by the place that they come before
        next_place = 0
        for origin, row in zip(origins, mine, strict=True):
            if origin is not None and origin in places:
                next_place = places[origin] + 1
                if self._takes_my_row(name, origin, was[origin], row, theirs[places[origin]]):
                    changed[places[origin]] = row
            elif origin is None or self._takes_my_row(name, origin, was[origin], row, None):
                added.setdefault(next_place, []).append(row)
        for origin, place in places.items():
            if origin not in origins and self._takes_my_row(name, origin, was[origin], None, theirs[place]):
                changed[place] = None
        # From the end, so that no edit moves a row that a later one counts on.
        for place in reversed(range(len(theirs) + 1)):
            rows = added.get(place, [])
            for offset, row in enumerate(rows):
                self.edits.append(Edit(name=name, row=place + offset, value=row, action="insert"))
            if place in changed:
                self.edits.append(Edit(name=name, row=place + len(rows), value=changed[place]))

    def _takes_my_row(self, name: str, origin: int, was: Any, mine: Any, theirs: Any) -> bool:
        if mine in (was, theirs):
            return False
        label = f"{form_fields()[name].control.label}, row {origin + 1}"
        return theirs == was or self._takes_mine(Conflict(f"{name}.{origin}", label, mine, theirs))


def _add_up(edits: Sequence[Edit], was: list[Any], mine: list[Any]) -> bool:
    """Return whether the edits of rows account for a list, which they do not if it gave way meanwhile."""
    try:
        return len(_origins(len(was), edits)) == len(mine)
    except IndexError:
        return False


def _origins(count: int, edits: Sequence[Edit]) -> list[int | None]:
    """Return which of a list's first rows each row is after these edits, or None for one that was added."""
    origins: list[int | None] = list(range(count))
    for edit in edits:
        assert edit.row is not None
        if edit.action == "insert":
            origins.insert(edit.row, None)
        elif edit.value is None:
            del origins[edit.row]
    return origins
