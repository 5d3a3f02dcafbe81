"""How to lay the pipe: its sizes, where the water enters it, and what to measure from."""

import math
from collections.abc import Iterator, Sequence

import numpy as np

from reportgen.common.arrays import Point
from reportgen.model.field import Field
from reportgen.model.pipes import Hose, Mainline, PipeRun, Section, cut_to
from reportgen.model.system import System
from reportgen.publish.figures.shapes import named_hydrants
from reportgen.publish.locale import Locale
from reportgen.publish.pages.parts import pipe_name
from reportgen.publish.report import Report
from reportgen.publish.sheets.places import distances_from_corner, named_corners, sprinkler_places

_INLET_MARK = "M"
_AT_A_CORNER = 0.05  # m


def marked_points(system: System) -> list[tuple[Point, str]]:
    """Return the points (m) that a sheet's map marks with a letter: the corners, and the mainline's inlet."""
    points = named_corners(system.field)
    if system.mainline and not _corner_at(system.mainline.runs[0].route[0], system.field):
        points.append((system.mainline.runs[0].route[0], _INLET_MARK))
    return points


def where_to_measure(report: Report, locale: Locale) -> str:
    """Return how to find a position: by its valve's number, or else by tape from a corner."""
    if mainline := report.system.mainline:
        return " ".join(_valve_notes(mainline, locale))
    return _corner_note(report.system.field, locale)


def laying_notes(report: Report, locale: Locale) -> Iterator[str]:
    """Yield all that is needed, with the map and the table of places, to lay the pipework."""
    system = report.system
    yield _corner_note(system.field, locale)
    if system.mainline:
        yield " ".join(_mainline_notes(system.mainline, system.field, locale))
        yield " ".join(_valve_notes(system.mainline, locale))
    if system.hose:
        yield _hose_note(system.hose, system, locale)
    yield " ".join(_lateral_notes(report, locale))


def _corner_note(field: Field, locale: Locale) -> str:
    _ = locale
    if len(named_corners(field)) == 1:
        return _("Measure from A, the south-west corner.")
    return _("Stand at corner A and face B. Measure along that side, then square to it, left or right.")


def _corner_at(point: Point, field: Field) -> str | None:
    """Return the letter of the named corner at this point (m), if there is one."""
    for corner, letter in named_corners(field):
        if math.dist(point, corner) < _AT_A_CORNER:
            return letter
    return None


def _point_text(point: Point, field: Field, locale: Locale) -> str:
    return _corner_at(point, field) or distances_from_corner(np.array(point), field, locale)


def _sizes(sections: Sequence[Section], locale: Locale) -> str:
    """Return each size of a pipe with its length, from the inlet on."""
    _ = locale
    texts = [
        _("{length} of {pipe}", length=locale.distance(length), pipe=pipe_name(pipe, locale))
        for length, pipe in sections
    ]
    return _(", then ").join(texts)


def _route(run: PipeRun, field: Field, locale: Locale) -> str:
    return locale("; then ").join(_point_text(point, field, locale) for point in run.route[1:])


def _mainline_notes(mainline: Mainline, field: Field, locale: Locale) -> Iterator[str]:
    _ = locale
    trunk, *branches = mainline.runs
    inlet = _point_text(trunk.route[0], field, locale)
    if not _corner_at(trunk.route[0], field):
        inlet = f"{_INLET_MARK} ({inlet})"
    yield _(
        "Mainline: {sizes}, from its inlet at {inlet} to {route}.",
        sizes=_sizes(trunk.sections, locale),
        inlet=inlet,
        route=_route(trunk, field, locale),
    )
    for branch in branches:
        yield _(
            "Branch: {sizes}, from {start} to {route}.",
            sizes=_sizes(branch.sections, locale),
            start=_point_text(branch.route[0], field, locale),
            route=_route(branch, field, locale),
        )


def _valve_notes(mainline: Mainline, locale: Locale) -> Iterator[str]:
    _ = locale
    counted = 0
    for run in mainline.runs:
        if not run.valve_spacing:
            continue
        first = locale.distance(run.first_valve)
        gap = locale.distance(run.valve_spacing)
        if run.parent is None:
            yield _(
                "Valves count from the mainline's inlet: the first is at {first}, then one every {gap}.",
                first=first,
                gap=gap,
            )
        else:
            yield _(
                "Valves {valves} are on a branch: the first is {first} along it, then one every {gap}.",
                valves=f"{counted + 1}–{counted + len(run.valves)}",
                first=first,
                gap=gap,
            )
        counted += len(run.valves)
    if any(run.side == "both" and run.valves for run in mainline.runs):
        yield _("L is left and R is right, looking along the flow.")


def _hose_note(hose: Hose, system: System, locale: Locale) -> str:
    _ = locale
    hydrants = [
        f"{name}: {distances_from_corner(np.array(point), system.field, locale)}"
        for point, name in named_hydrants(system)
    ]
    sizes = _sizes([Section(hose.length, hose.pipe)], locale)
    return _("Hose: {sizes}. Hydrants: {places}.", sizes=sizes, places="; ".join(hydrants))


def _lateral_notes(report: Report, locale: Locale) -> Iterator[str]:
    _ = locale
    lateral = report.system.lateral
    placements = report.placements
    longest_arm = max(max(placed.inlet_at, placed.length - placed.inlet_at) for placed in placements)
    sizes = _sizes(cut_to(lateral.sections, longest_arm), locale)
    if lateral.inlet_at:
        yield _("Lateral, each way from its inlet: up to {sizes}.", sizes=sizes)
    else:
        yield _("Lateral: {sizes}.", sizes=sizes)
    if len({placed.outlets for placed in placements}) == 1:
        places = sprinkler_places(placements[0].outlets, locale)
        if placements[0].inlet_at:
            yield _("The pipe is fed in its middle. Sprinklers, from one end: {places}.", places=places)
        else:
            yield _("Sprinklers, from the inlet: {places}.", places=places)
    yield _("A square on the map marks its inlet.")
