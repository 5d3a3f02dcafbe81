"""The fields of a map file, named and numbered, and the choice of one."""

import re
from collections import defaultdict
from dataclasses import dataclass, replace
from pathlib import Path

from reportgen.common.errors import did_you_mean
from reportgen.common.messages import Message, say
from reportgen.inputs.readers.faults import Faults, listed, refusal
from reportgen.inputs.readers.maps.geography import Projection
from reportgen.inputs.readers.maps.outlines import Outline, Surveyor
from reportgen.inputs.readers.maps.shapes import GIVE_CRS, Layer, Shape
from reportgen.inputs.readers.maps.sources import read_layers
from reportgen.inputs.units import tidy

MOST_SHAPES = 10_000
# A sliver is what editing a map leaves behind: tiny or thin, and far smaller than the largest field.
_SLIVER_AREA = 20.0  # m²
_SLIVER_PART_AREA = 100.0  # m², for one part of a feature that has several
_SLIVER_WIDTH = 2.0  # m, on average
_SLIVER_SHARE = 0.05  # of the largest field's area
_PART = re.compile(r" \(part \d+\)$")
_MOST_NUMBERS_SHOWN = 20


@dataclass(frozen=True)
class Boundary:
    """One outline of a map file, with its name, its number from 1 and the name of its layer."""

    name: str
    number: int
    layer: str
    outline: Outline


@dataclass(frozen=True)
class FieldMap:
    """What a map file holds. Fields and slivers share one run of numbers, and open paths have none.

    A field that cannot be used stays among the fields, so that the others keep their numbers.
    """

    file: str
    fields: tuple[Boundary, ...]
    slivers: tuple[Boundary, ...]
    open_paths: tuple[Boundary, ...]
    notes: tuple[Message, ...]  # on how the file was read

    @property
    def sliver_notes(self) -> tuple[Message, ...]:
        """A note that names the slivers, if there are any."""
        if not self.slivers:
            return ()
        names = listed([sliver.name for sliver in self.slivers])
        return (say("Slivers, too small or thin to be fields, were left out: {names}.", names=names),)

    def short_name(self, field: Boundary) -> str:
        """Return the field's name, without "(part 1)" if its other parts are all slivers."""
        whole = _PART.sub("", field.name)
        if whole == field.name or sum(other.name.startswith(f"{whole} (part ") for other in self.fields) > 1:
            return field.name
        return whole


def read_map(path: Path, *, crs: str | None = None) -> FieldMap:
    """Return the fields of a map file, or refuse it if none can be used. `crs` overrides the file's own."""
    file = str(path)
    layers = read_layers(path)
    shapes = [shape for layer in layers for shape in layer.shapes]
    if sum(map(_count_outlines, shapes)) > MOST_SHAPES:
        raise refusal(f"has more than the limit of {MOST_SHAPES:,} shapes; export only your fields", file)
    found = _boundaries(layers, crs, walks=False)
    if all(boundary.outline.problem for boundary in found):
        found = _boundaries(layers, crs, walks=True)
    if all(boundary.outline.problem for boundary in found):
        _refuse(found, file)
    closed = [boundary for boundary in found if boundary.outline.gap is None]
    largest = max(boundary.outline.area for boundary in closed if not boundary.outline.problem)
    slivers = tuple(boundary for boundary in closed if _is_sliver(boundary, largest))
    fields = tuple(boundary for boundary in closed if not _is_sliver(boundary, largest))
    notes = tuple(note for layer in layers for note in layer.notes)
    open_paths = tuple(boundary for boundary in found if boundary.outline.gap is not None)
    return FieldMap(file, fields, slivers, open_paths, notes)


def _count_outlines(shape: Shape) -> int:
    count = len(shape.polygons) + len(shape.paths)
    if shape.track or shape.problem:
        count += 1
    return count


def _boundaries(layers: list[Layer], crs: str | None, *, walks: bool) -> list[Boundary]:
    """Return the outlines of all the layers, named and numbered. With `walks`, GPS tracks count too."""
    found = []
    count = 0
    for layer in layers:
        for name, outlines in _measured(layer, crs, walks):
            parts = [outline for outline in outlines if outline.gap is None]
            paths = [outline for outline in outlines if outline.gap is not None]
            whole = name or f"Field {count + 1}"
            for part, outline in enumerate(parts, 1):
                label = f"{whole} (part {part})" if len(parts) > 1 else whole
                found.append(Boundary(label, count + part, layer.name, outline))
            found += [Boundary(name or "Unnamed path", 0, layer.name, outline) for outline in paths]
            count += len(parts)
    return found


def _measured(layer: Layer, crs: str | None, walks: bool) -> list[tuple[str, list[Outline]]]:
    """Return the name and the outlines of each shape in the layer."""
    system = crs or layer.crs
    shapes = layer.shapes
    projection = None
    try:
        if system and system != "EPSG:4326" and not layer.always_degrees:
            projection = Projection(system)
    except ValueError as error:
        problem = f"{error}; {GIVE_CRS}"
        shapes = [replace(shape, problem=problem) for shape in shapes if shape.polygons or shape.paths]
    surveyor = Surveyor(projection, layer.crs_advice)
    return [(shape.name, surveyor.outlines(shape, walks=walks)) for shape in shapes]


def _is_sliver(boundary: Boundary, largest_area: float) -> bool:
    outline = boundary.outline
    least_area = _SLIVER_PART_AREA if _PART.search(boundary.name) else _SLIVER_AREA
    tiny = outline.area < least_area
    thin = outline.area < _SLIVER_WIDTH * outline.perimeter / 2
    return (tiny or thin) and outline.area < _SLIVER_SHARE * largest_area


def _refuse(found: list[Boundary], file: str) -> None:
    """Raise the reasons why none of these can be used, each once."""
    if not found:
        raise refusal(
            "has no polygon or closed path (points, straight lines and links to other files make no field); "
            "draw the field as a polygon and save that",
            file,
        )
    faults = Faults(file)
    names_by_problem = defaultdict(list)
    for boundary in found:
        names_by_problem[boundary.outline.problem].append(boundary.name)
    for problem, (first, *others) in names_by_problem.items():
        more = f" and {len(others)} more" if others else ""
        faults.add(f'field "{first}"{more}: {problem}')
    faults.raise_any()


def pick_field(found: FieldMap, feature: str | int | None) -> Outline:
    """Return the outline of the field with this name or number, or else of the only field."""
    if feature is None and len(found.fields) > 1:
        raise refusal(
            f"has {len(found.fields)} fields; choose one with feature = {_choices(found)}", found.file
        )
    if feature is None:
        picked = found.fields[0]
    elif isinstance(feature, str):
        picked = _by_name(found, tidy(feature))
    else:
        picked = _by_number(found, feature)
    if picked in found.slivers and picked.outline.problem:
        raise refusal(f'"{picked.name}" is a sliver, not a field. Give {_choices(found)}', found.file)
    if picked.outline.problem:
        raise refusal(f'field "{picked.name}": {picked.outline.problem}', found.file)
    return picked.outline


def _by_name(found: FieldMap, wanted: str) -> Boundary:
    # A sliver that is asked for by its own name is taken: it may be a small plot after all.
    matches = (
        _named_exactly(found.fields, wanted)
        or _named_exactly(found.slivers, wanted)
        or _named_loosely(found.fields, wanted)
        or _named_loosely(found.slivers, wanted)
    )
    if len(matches) > 1:
        shown = ", ".join(str(match.number) for match in matches[:_MOST_NUMBERS_SHOWN])
        raise refusal(
            f'has {len(matches)} outlines named "{wanted}"; choose one by number: {shown}', found.file
        )
    if matches:
        return matches[0]
    if re.fullmatch("[0-9]{1,9}", wanted):
        return _by_number(found, int(wanted))
    if open_paths := _named_loosely(found.open_paths, wanted):
        return open_paths[0]
    guess = did_you_mean(wanted, map(found.short_name, found.fields))
    raise refusal(f'has no field "{wanted}".{guess} Give {_choices(found)}', found.file)


def _named_exactly(boundaries: tuple[Boundary, ...], wanted: str) -> list[Boundary]:
    return [boundary for boundary in boundaries if boundary.name == wanted]


def _named_loosely(boundaries: tuple[Boundary, ...], wanted: str) -> list[Boundary]:
    """Return the boundaries of this name in any case, with or without their "(part 1)"."""
    matches = []
    for boundary in boundaries:
        whole = _PART.sub("", boundary.name)
        if wanted.casefold() in (boundary.name.casefold(), whole.casefold()):
            matches.append(boundary)
    return matches


def _by_number(found: FieldMap, number: int) -> Boundary:
    for boundary in (*found.fields, *found.slivers):
        if boundary.number == number:
            return boundary
    raise refusal(f"has no field number {number}. Give {_choices(found)}", found.file)


def _choices(found: FieldMap, most: int = 12) -> str:
    shown = ", ".join(f'{field.number} "{found.short_name(field)[:40]}"' for field in found.fields[:most])
    more = f" and {len(found.fields) - most} more" if len(found.fields) > most else ""
    return f"a number or a name: {shown}{more}"
