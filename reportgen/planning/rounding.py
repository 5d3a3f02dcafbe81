"""Turning a candidate into positions that a person can lay out with a tape."""

import math

import numpy as np

from reportgen.common.arrays import Floats
from reportgen.model.layout import HeadSetting, Placement
from reportgen.model.pipes import is_symmetric
from reportgen.planning.problem import Candidate
from reportgen.planning.space import Space

_RING = np.stack(np.meshgrid(np.arange(-4, 5), np.arange(-4, 5)), axis=-1).reshape(-1, 2)


def round_positions(
    space: Space, candidate: Candidate, mark: float, keep_outlets: tuple[float, ...]
) -> list[Placement]:
    """Return the placements, with centres on legal multiples of `mark` (m) and angles in whole degrees."""
    placements = []
    for centre, angle, outlets in zip(
        candidate.centres, candidate.angles.tolist(), candidate.outlets, strict=True
    ):
        angle = math.radians(round(math.degrees(angle)))
        if is_symmetric(outlets, space.length):
            angle = _better_way_round(space, centre, angle)
        spot = _legal_near(space, centre, angle, mark)
        if spot is None:
            centre, angle = _nearest_berth(space, centre)
            angle = _better_way_round(space, centre, angle)
            spot = _legal_near(space, centre, angle, mark)
        x, y = (space.to_world(centre) if spot is None else spot).round(6).tolist()
        if outlets != keep_outlets:
            outlets = tuple(sorted({min(round(round(at / mark) * mark, 6), space.length) for at in outlets}))
        degrees = round(math.degrees(angle + space.turn), 9) % 360
        settings = (HeadSetting(),) * len(outlets)
        placements.append(
            Placement("", x, y, math.radians(degrees), space.length, outlets, settings=settings)
        )
    return placements


def _better_way_round(space: Space, centre: Floats, angle: float) -> float:
    """Return the angle (rad) or its opposite: whichever needs less hose, or else points north or east."""
    if space.reach and space.reach.arm:
        as_it_is, turned = space.reach.needed(np.array([centre, centre]), np.array([angle, angle + math.pi]))
        turn_round = turned < as_it_is
    else:
        turn_round = round(math.degrees(angle + space.turn), 9) % 360 >= 180
    return angle + math.pi if turn_round else angle


def _legal_near(space: Space, centre: Floats, angle: float, mark: float) -> Floats | None:
    """Return the nearest point (m) of the field on the tape's marks at which the pipe may lie, or None."""
    wanted = space.to_world(centre)
    stride = 1
    while stride * mark <= max(space.length / 8, mark):
        spots = (np.round(wanted / mark) + _RING * stride) * mark
        legal = spots[space.holds(space.from_world(spots), np.full(len(spots), angle))]
        if len(legal):
            return np.asarray(legal[np.hypot(*(legal - wanted).T).argmin()])
        stride *= 2
    return None


def _nearest_berth(space: Space, centre: Floats) -> tuple[Floats, float]:
    """Return the nearest centre, and its angle (rad), at which the pipe fits and any hose comes nearest."""
    centres, angles, _ = space.berths
    lacking = np.maximum(space.hose_to_berths - (space.reach.length if space.reach else 0), 0)
    best = np.lexsort((np.hypot(*(centres - centre).T), lacking))[0]
    return centres[best], float(angles[best])
