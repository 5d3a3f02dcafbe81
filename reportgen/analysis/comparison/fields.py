"""Which plans are for one field, and so may be ranked against one another."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass

from reportgen.model.field import Field

_SAME_OUTLINE = 0.01  # of the area: an outline may be typed in other units, or traced again


@dataclass(frozen=True)
class Ground:
    """What is known of the field that a plan waters."""

    field: Field
    place: Hashable | None = None  # where on the earth it lies, if that is known
    farms: frozenset[str] = frozenset()  # the names of those that list the plan


def _same_field(first: Ground, second: Ground) -> bool:
    # A farm lists each of its fields once, however alike they are.
    if first.farms & second.farms:
        return False
    if first.place and second.place and first.place != second.place:
        return False
    unshared = first.field.polygon.symmetric_difference(second.field.polygon)
    return bool(unshared.area <= _SAME_OUTLINE * first.field.area)


def group_by_field(grounds: Sequence[Ground]) -> list[list[int]]:
    """Return the indices of the plans for each field, in the order in which they are given."""
    groups: list[list[int]] = []
    for index, ground in enumerate(grounds):
        for group in groups:
            if all(_same_field(grounds[member], ground) for member in group):
                group.append(index)
                break
        else:
            groups.append([index])
    return groups
