"""The fittings that join and close the pipes of a mainline and a lateral."""

import math
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from reportgen.model.pipes import Mainline, Pipe, PipeRun, Section, cut_to

_SAME_PLACE = 0.5  # m along a run
_LEAST_BEND = math.radians(5)  # a pipe's joints take up less


class Fitting(NamedTuple):
    """One fitting, with the pipe that it fits, or the two that it joins."""

    kind: str
    pipes: tuple[Pipe, ...]


def reducers(sections: Sequence[Section]) -> Iterator[Fitting]:
    """Yield a reducer for each change of size along a pipe."""
    for before, after in pairwise(sections):
        if before.pipe.diameter != after.pipe.diameter:
            yield Fitting("reducer", (before.pipe, after.pipe))


def mainline_fittings(mainline: Mainline) -> Iterator[Fitting]:
    """Yield the elbows, tees and reducers of a mainline, with a plug and a drain for each dead end."""
    for number, run in enumerate(mainline.runs):
        yield from reducers(run.sections)
        for corner, next_corner in pairwise(run.corners[1:]):
            if _turns(run.heading(corner), run.heading(next_corner)):
                yield Fitting("elbow", (_pipe_at(run, corner),))
        branches = [branch for branch in mainline.runs if branch.parent == number]
        yield from _junctions(run, branches)


def _junctions(run: PipeRun, branches: Sequence[PipeRun]) -> Iterator[Fitting]:
    """Yield what joins these branches to a run, and what closes its end if none of them carries it on."""
    at_the_end = [branch for branch in branches if run.length - branch.joins_at < _SAME_PLACE]
    for branch in branches:
        pipe = _pipe_at(run, branch.joins_at)
        yield from reducers([Section(0.0, pipe), branch.sections[0]])
        is_the_only_way_on = at_the_end == [branch]
        if is_the_only_way_on and _turns(run.heading(run.length), branch.heading(0.0)):
            yield Fitting("elbow", (pipe,))
        # At the end, the first branch takes the place of the run itself, and needs no tee of its own.
        if branch not in at_the_end[:1]:
            yield Fitting("tee", (pipe,))
    if not at_the_end:
        yield Fitting("end_plug", (run.sections[-1].pipe,))
        yield Fitting("drain", (run.sections[-1].pipe,))


def _pipe_at(run: PipeRun, distance: float) -> Pipe:
    return cut_to(run.sections, distance)[-1].pipe


def _turns(before: float, after: float) -> bool:
    """Return whether two headings (rad) differ by enough to need an elbow."""
    return abs(math.remainder(after - before, math.tau)) > _LEAST_BEND
