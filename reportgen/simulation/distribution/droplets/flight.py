"""The flight of many drops at once: dv/dt = g − braking × (v − wind).

Classical Runge-Kutta, in which each drop takes steps of its own length, so that a few fine drops do
not hold up the rest. Axes are x downwind, y across and z up; the ground is z = 0.
"""

import math
from dataclasses import dataclass
from typing import Self

import numpy as np

from reportgen.common.arrays import Floats
from reportgen.common.constants import GRAVITY
from reportgen.simulation.distribution.droplets.drag import DragLaw, braking

ROUGHNESS = 0.015  # m: clipped grass, the surface of a standard weather station
WIND_HEIGHT = 2.0  # m

_LONGEST_STEP = 0.12  # s
_BRAKING_PER_STEP = 0.25
_BATCH = 4096  # drops whose working arrays fit in the processor's cache


@dataclass(frozen=True, eq=False)
class Drops:
    """Drops in flight: `diameter` (m) as [n], and `state` as [6, n]: x, y, z (m), then velocity (m/s)."""

    diameter: Floats
    state: Floats

    @classmethod
    def launched(cls, diameter: Floats, speed: Floats | float, angle: Floats | float, height: float) -> Self:
        """Return drops that leave the head along x at `speed` (m/s) and `angle` (rad) above level."""
        state = np.zeros((6, diameter.size))
        state[2] = height
        state[3] = speed * np.cos(angle)
        state[5] = speed * np.sin(angle)
        return cls(diameter, state)


def wind_at(height: Floats, wind_speed: float) -> Floats:
    """Return the wind (m/s) at these heights (m): u = u₂ ln(1 + z/z0)/ln(1 + 2/z0), with u₂ at 2 m."""
    scale = wind_speed / math.log1p(WIND_HEIGHT / ROUGHNESS)
    return np.asarray(scale * np.log1p(np.maximum(height, 0) / ROUGHNESS))


def fly(drops: Drops, drag: DragLaw, wind_speed: float = 0.0, paths: Floats | None = None) -> Floats:
    """Return the drops' states, as [6, n], on landing at z = 0 or after flying their `paths` (m)."""
    if not (np.isfinite(drops.state).all() and math.isfinite(wind_speed) and (drops.diameter > 0).all()):
        raise ValueError("drops need positive diameters, and finite positions and speeds")
    paths = np.full(drops.diameter.size, np.inf) if paths is None else paths
    ends = np.empty_like(drops.state)
    by_size = np.argsort(drops.diameter)  # like drops take a like number of steps
    for first in range(0, by_size.size, _BATCH):
        batch = by_size[first : first + _BATCH]
        start = drops.state.take(batch, axis=1)
        ends[:, batch] = _fly_batch(start, drops.diameter[batch], paths[batch], drag, wind_speed)
    return ends


def _fly_batch(state: Floats, diameter: Floats, paths: Floats, drag: DragLaw, wind_speed: float) -> Floats:
    before = np.empty_like(state)
    after = np.empty_like(state)
    last_step = np.empty_like(diameter)
    flying = np.arange(diameter.size)
    limited = np.isfinite(paths).any()
    while flying.size:
        first, brake = _slope(state, diameter, drag, wind_speed)
        step = np.minimum(_BRAKING_PER_STEP / brake, _LONGEST_STEP)
        if limited:
            step = np.minimum(step, paths / _length(state[3:]))
        second, _ = _slope(state + step / 2 * first, diameter, drag, wind_speed)
        third, _ = _slope(state + step / 2 * second, diameter, drag, wind_speed)
        fourth, _ = _slope(state + step * third, diameter, drag, wind_speed)
        moved = state + step / 6 * (first + fourth + 2 * (second + third))
        if limited:
            paths = paths - _length(moved[:3] - state[:3])
        done = (moved[2] <= 0) | (paths < 0.01)
        if done.any():
            ended = flying[done]
            going = ~done
            before[:, ended] = state[:, done]
            after[:, ended] = moved[:, done]
            last_step[ended] = step[done]
            moved = moved.compress(going, axis=1)
            flying = flying[going]
            diameter = diameter[going]
            paths = paths[going]
        state = moved
    return np.where(after[2] <= 0, _touchdown(before, after, last_step), after)


def _slope(state: Floats, diameter: Floats, drag: DragLaw, wind_speed: float) -> tuple[Floats, Floats]:
    """Return the rate of change of the state, and the braking (1/s) that limits the step."""
    slope = np.concatenate([state[3:], state[3:]])
    if wind_speed:
        slope[3] -= wind_at(state[2], wind_speed)
    brake = braking(drag, diameter, _length(slope[3:]))
    slope[3:] *= -brake
    slope[5] -= GRAVITY
    return slope, brake


def _length(vectors: Floats) -> Floats:
    """Return the columns' lengths, never quite zero, so that a drop at rest has a Reynolds number."""
    return np.asarray(np.sqrt(np.einsum("ij,ij->j", vectors, vectors) + 1e-18))


def _touchdown(before: Floats, after: Floats, step: Floats) -> Floats:
    """Return the state where the cubic through the two ends of the last step meets the ground."""
    start = before[:3]
    linear = step * before[3:]
    change = after[:3] - before[:3]
    cubic = linear + step * after[3:] - 2 * change
    square = change - linear - cubic
    # Bisection, unlike Newton's method, is not drawn to the launch of a drop that starts on the ground.
    part = np.full_like(step, 0.5)
    for halving in range(2, 20):
        height = start[2] + part * (linear[2] + part * (square[2] + part * cubic[2]))
        part += np.copysign(0.5**halving, height)
    position = start + part * (linear + part * (square + part * cubic))
    position[2] = 0.0
    return np.concatenate([position, before[3:] + part * (after[3:] - before[3:])])
