"""Any still-air pattern, distorted by wind.

Each radius of the pattern is matched with the drop that lands there in calm air. That drop is flown at
every azimuth through a logarithmic wind, and the ring's water is moved by as much as the drop is. The
throw is also shortened, since wind across a jet tears it into smaller drops. Gusts then blur the result.
Points on the ground are complex numbers.
"""

import math
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from reportgen.common.arrays import Floats
from reportgen.model.profile import Arc, Profile
from reportgen.simulation.distribution.droplets.drag import flattened_drag
from reportgen.simulation.distribution.droplets.flight import ROUGHNESS, WIND_HEIGHT, Drops, fly
from reportgen.simulation.distribution.droplets.jet import Jet
from reportgen.simulation.distribution.droplets.stream import calibrated_stream
from reportgen.simulation.distribution.footprints import Raster

Points = NDArray[np.complex128]

# σ/u at 2 m in neutral air, from σ = 2.5 u* and the logarithmic profile.
GUSTINESS = 1 / math.log(WIND_HEIGHT / ROUGHNESS)

# Of the throw, for each m/s across the jet: the crosswind figure of "Wind distortion in wetted area of gun
# sprinklers: extension of modeling to medium-sized sprinklers" (SciELO S1415-43662012000700001), to 3 m/s.
SHORTENING = 0.030

_HEADINGS = 16
_HARMONICS = np.fft.fftfreq(_HEADINGS, 1 / _HEADINGS)
_DEGREE = 5
_NODES = 80  # from the head to the raster's rim
# Parcels lie no farther apart than half the raster's step, or the raster would ripple.
_RINGS = 160
_SPOKES = 1000
_LEAST_BLUR = 0.75  # in steps


def in_wind(
    profile: Profile, jet: Jet, wind_speed: float, wind_from: float, arc: Arc | None = None
) -> Raster:
    """Return the pattern in a wind of `wind_speed` (m/s at 2 m) from `wind_from` (rad, 0 is north).

    All of the water lands: evaporation and drift loss are counted apart.
    """
    if not (0 <= wind_speed < math.inf and math.isfinite(wind_from)):
        raise ValueError("the wind needs a speed of zero or more, and a bearing")
    arc = arc or Arc(0.0, math.tau)
    downwind = -math.pi / 2 - wind_from  # anticlockwise from east
    spokes = max(math.ceil(_SPOKES * arc.width / math.tau), 8)
    azimuths = arc.start + arc.width * (np.arange(spokes) + 0.5) / spokes
    radii, volumes = _rings(profile)

    waves = np.exp(1j * (np.outer(_HARMONICS, azimuths - downwind) + downwind))
    drift = _drift_harmonics(jet, profile.reach, wind_speed, radii) @ waves
    kept = _range_kept(jet, wind_speed, azimuths - downwind)
    landings = np.outer(radii, kept * np.exp(1j * azimuths)) + drift
    gusts = GUSTINESS * float(volumes @ np.abs(drift).mean(axis=1))
    return _rasterise(landings.ravel(), np.repeat(volumes / spokes, spokes), gusts)


def _range_kept(jet: Jet, wind_speed: float, to_wind: Floats) -> Floats:
    """Return the share of its range that the jet keeps, at each angle (rad) between its heading and the wind.

    It is e^(−k u sin φ), where φ is the angle between the jet and the wind in space. A rising jet is partly
    across any wind, so it is shortened a little even straight up or down wind.
    """
    across = np.sqrt(1 - (math.cos(jet.angle) * np.cos(to_wind)) ** 2)
    return np.asarray(np.exp(-SHORTENING * wind_speed * across))


def _rings(profile: Profile) -> tuple[Floats, Floats]:
    """Return the mean radius (m) of each of many thin rings, and its share of the water."""
    edges = np.linspace(0, profile.reach, _RINGS + 1)
    knots = np.union1d(edges, profile.radii)
    volumes = np.diff(np.interp(edges, knots, Profile(knots, profile.at(knots)).held()))
    return 2 / 3 * np.diff(edges**3) / np.diff(edges**2), volumes / volumes.sum()


def _drift_harmonics(jet: Jet, throw: float, wind_speed: float, radii: Floats) -> Points:
    """Return a row for each radius: its drift (m) as a Fourier series in the jet's angle to the wind."""
    calm = calibrated_stream(jet, throw).radii
    matched = radii * (calm[-1] / throw)

    def basis(radius: Floats) -> Floats:
        return np.asarray(np.vander(np.interp(radius, calm[[0, -1]], [-1, 1]), _DEGREE + 1), np.float64)

    # Depth follows the slope of the drift, so interpolation would show each drop's step error as a ring.
    smooth = basis(matched) @ np.linalg.pinv(basis(calm)) @ _flown_harmonics(jet, throw, wind_speed)
    # Water inside the finest drop's ring moves with that ring, and at the head has no heading.
    return np.asarray(smooth * np.minimum(matched / calm[0], 1)[:, None] ** np.abs(_HARMONICS))


@lru_cache(maxsize=256)
def _flown_harmonics(jet: Jet, throw: float, wind_speed: float) -> Points:
    """Return the Fourier series of the drift of each drop of the stream."""
    stream = calibrated_stream(jet, throw)
    headings = np.exp(1j * math.tau * np.arange(_HEADINGS) / _HEADINGS)
    state = np.repeat(stream.drops.state, _HEADINGS, axis=1)
    for along in (0, 3):
        turned = np.outer(stream.drops.state[along], headings).ravel()
        state[along] = turned.real
        state[along + 1] = turned.imag
    ends = fly(Drops(np.repeat(stream.drops.diameter, _HEADINGS), state), flattened_drag, wind_speed)
    drift = (ends[0] + 1j * ends[1]).reshape(-1, _HEADINGS) - np.outer(stream.radii, headings)
    return np.fft.fft(drift, axis=1) / _HEADINGS


def _rasterise(landings: Points, volumes: Floats, blur: float) -> Raster:
    """Share parcels among the nodes of a grid twice as fine, then blur that (σ in m) onto the raster."""
    step = (float(np.abs(landings).max()) + 3 * blur) / (_NODES - 3)
    size = 4 * _NODES + 1
    x = landings.real * (2 / step) + 2 * _NODES
    y = landings.imag * (2 / step) + 2 * _NODES
    column = x.astype(np.intp)
    row = y.astype(np.intp)
    across = x - column
    up = y - row
    corner = row * size + column
    fine = np.zeros(size * size)
    for row_offset, in_row in ((0, volumes * (1 - up)), (size, volumes * up)):
        fine += np.bincount(corner + row_offset, in_row * (1 - across), size * size)
        fine += np.bincount(corner + row_offset + 1, in_row * across, size * size)

    inner_nodes = np.arange(1, 2 * _NODES)
    sigmas = (inner_nodes[:, None] - np.arange(size) / 2) / math.hypot(blur / step, _LEAST_BLUR)
    spread = np.maximum(np.exp(-(sigmas**2) / 2) - math.exp(-8), 0)  # dry beyond 4σ
    spread /= spread.sum(axis=0)
    return Raster(step, np.pad(spread @ fine.reshape(size, size) @ spread.T, 1) / step**2)
