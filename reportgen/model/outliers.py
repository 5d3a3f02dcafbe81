"""Telling the ground from what a survey holds by mistake: fill values and wild heights."""

import numpy as np

from reportgen.common.arrays import Bools, Floats

_LOWEST_LAND = -500.0  # m
_HIGHEST_LAND = 9000.0  # m
_LEAST_WILD = 5.0  # m; a bank or a ditch may stand out by less
_LEAST_CLIFF = 0.5  # m, round cells that hold a usual code for no data
_TIMES_ROUGHNESS = 10  # by which a height must stand out from the ground about it
_LEAST_PATCH = 4  # cells of one value
_NEIGHBOURS = 8  # of a spot
_REACH = 2  # cells each way, that are a cell's neighbours


def is_earthly(heights: Floats) -> Bools:
    """Return whether any land lies at each of these heights (m)."""
    return (heights >= _LOWEST_LAND) & (heights <= _HIGHEST_LAND)


def fill_values(heights: Floats, codes: Floats, precision: float) -> list[float]:
    """Return the values in a grid of heights (m) that stand for no data: level patches ringed by cliffs.

    A low cliff is enough round one of the usual `codes`. `precision` is the least step (m) that the grid
    can hold. Cells that are known to have no data are NaN.
    """
    values, counts = np.unique(heights[np.isfinite(heights)], return_counts=True)
    if len(values) < 2:
        return [float(value) for value in values if value in codes]
    cliffs = {float(code): max(_LEAST_CLIFF, 2 * precision) for code in codes if code in values}
    for end in (0, -1):
        if _LEAST_PATCH <= counts[end] < counts.sum() / 2:
            cliffs.setdefault(float(values[end]), _LEAST_WILD)

    first, second = _neighbouring_pairs(heights)
    steps = abs(first - second)
    fills = []
    for value, least in cliffs.items():
        at_edge = (first == value) != (second == value)
        cliff = max(least, _TIMES_ROUGHNESS * _usual_step(steps[~at_edge]))
        if at_edge.any() and np.median(steps[at_edge]) > cliff:
            fills.append(value)
    return fills


def wild_cells(heights: Floats) -> Bools:
    """Return which cells of a grid of heights (m) stand far from the median of those round them."""
    first, second = _neighbouring_pairs(heights)
    steps = abs(first - second)
    wild = np.zeros(heights.shape, dtype=bool)
    if not (steps > _LEAST_WILD).any():
        return wild
    limit = max(_LEAST_WILD, _TIMES_ROUGHNESS * float(np.percentile(steps, 75)))
    padded = np.pad(heights, _REACH, constant_values=np.nan)
    windows = np.lib.stride_tricks.sliding_window_view(padded, (2 * _REACH + 1,) * 2)
    for row, cells in enumerate(heights):
        known = np.isfinite(cells)
        if known.any():
            wild[row, known] = abs(cells[known] - np.nanmedian(windows[row, known], axis=(1, 2))) > limit
    return wild


def _neighbouring_pairs(heights: Floats) -> tuple[Floats, Floats]:
    """Return the two heights of each pair of cells that share a side and both have data."""
    first = np.concatenate([heights[:-1].ravel(), heights[:, :-1].ravel()])
    second = np.concatenate([heights[1:].ravel(), heights[:, 1:].ravel()])
    known = np.isfinite(first) & np.isfinite(second)
    return first[known], second[known]


def _usual_step(steps: Floats) -> float:
    """Return the median of the steps (m) that are not level, or 0."""
    return float(np.median(steps[steps > 0])) if steps.any() else 0.0


def spike_slopes(spots: Floats) -> Floats:
    """Return how steeply each spot stands out from its neighbours, as rise over run, or 0 if it does not.

    Spots are rows of x, y and height (m). A height that no land has gives infinity.
    """
    earthly = is_earthly(spots[:, 2])
    slopes = np.where(earthly, 0.0, np.inf)
    # Zeros may be fill, and several together must not vouch for one another.
    trusted = earthly & (spots[:, 2] != 0)
    if trusted.sum() < max(3, earthly.sum() / 2):
        trusted = earthly
    if trusted.sum() < 3:
        return slopes
    spots = spots[earthly]
    trusted = trusted[earthly]
    found = _spikes(spots[:, :2], spots[:, 2], trusted)
    sound = trusted & (found == 0)
    if sound.sum() > _NEIGHBOURS:
        # A hillside hides a smaller spike, which shows once the general slope is taken out.
        from_mean = spots - spots[sound].mean(axis=0)
        trend = np.linalg.lstsq(from_mean[sound, :2], from_mean[sound, 2])[0]
        found = _spikes(spots[:, :2], from_mean[:, 2] - from_mean[:, :2] @ trend, sound)
    slopes[earthly] = found
    return slopes


def _spikes(places: Floats, heights: Floats, trusted: Bools) -> Floats:
    """Return the slope to each spot from its nearest `trusted` neighbours, or 0 if it is in keeping."""
    from scipy.spatial import KDTree

    count = min(_NEIGHBOURS, trusted.sum() - 1)
    distances, nearest = KDTree(places[trusted]).query(places, count + 1)
    # The nearest to a trusted spot is itself.
    distances = np.where(trusted[:, None], distances[:, 1:], distances[:, :-1])
    nearest = np.where(trusted[:, None], nearest[:, 1:], nearest[:, :-1])
    around = heights[trusted][nearest]
    level = np.median(around, axis=1)
    roughness = np.percentile(abs(around - level[:, None]), 70, axis=1)
    rise = abs(heights - level)
    run = np.maximum(np.median(distances[:, :3], axis=1), 1e-3)
    return np.where(rise > np.maximum(_LEAST_WILD, _TIMES_ROUGHNESS * roughness), rise / run, 0.0)
