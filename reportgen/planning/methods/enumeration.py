"""Every order and flip of a pipe's four segments, after "Field of Pipe Dreams" (2006), section 5.

The first line is any four of ten kinds of segment; the second is those same segments in any order, each
either way round: 175,870 × 16 cases. The cost is the number of dry cells plus the variance. The paper has
two positions; with more, they take the first and second arrangement in turn.
"""

import itertools
from collections.abc import Iterable
from dataclasses import replace
from functools import cache

import numpy as np
from numpy.typing import NDArray

from reportgen.common.arrays import Floats, Ints
from reportgen.common.geometry import directions
from reportgen.planning.methods import lattice
from reportgen.planning.problem import Candidate, SearchProblem

SEGMENTS = 4
# Where the sprinklers stand on each kind, as shares of its length. The paper's ten were only drawn.
KINDS: tuple[tuple[float, ...], ...] = (
    (),
    (0.05,),
    (0.25,),
    (0.5,),
    (0.05, 0.55),
    (0.05, 0.95),
    (0.25, 0.75),
    (0.15, 0.5),
    (1 / 6, 0.5, 5 / 6),
    (0.05, 0.35, 0.7),
)
_MOST_CELLS = 2560


@cache
def orders(kinds: int, segments: int) -> tuple[Ints, Ints]:
    """Return every first line, beside each different reordering of it, both as [pairs, segments]."""
    lines = itertools.product(range(kinds), repeat=segments)
    pairs = np.array([(line, order) for line in lines for order in sorted(set(itertools.permutations(line)))])
    return pairs[:, 0], pairs[:, 1]


def _all_dry(maps: Floats) -> NDArray[np.uint64]:
    """Return, for every choice of one map in each slot, a bit for each cell that they all leave dry."""
    bits = np.packbits(maps <= 0, axis=-1)
    words = np.pad(bits, [(0, 0), (0, 0), (0, -bits.shape[-1] % 8)]).view(np.uint64)
    dry = words[0]
    for slot in words[1:]:
        dry = (dry[:, None] & slot).reshape(-1, words.shape[-1])
    return np.asarray(dry)


def costs(first: Floats, second: Floats) -> Floats:
    """Return the cost of every case, as [pair of orders, flips].

    `first` is [slot, kind, cell] and `second` [slot, kind, flip, cell]. The variance of a sum of maps is
    the sum of their covariances, so no case's own map is ever made.
    """
    segments, kinds, cells = first.shape
    second = second.reshape(segments, 2 * kinds, cells)
    maps = np.vstack([first.reshape(-1, cells), second.reshape(-1, cells)])
    covariance = np.cov(maps, bias=True)
    slots = np.arange(segments)
    lines = np.array(list(itertools.product(range(kinds), repeat=segments))) + slots * kinds
    flipped = np.indices((2 * kinds,) * segments).reshape(segments, -1).T
    flipped = flipped + slots * 2 * kinds + segments * kinds  # as rows of `maps`, like `lines`
    line_variance = _variances(covariance, lines)
    flipped_variance = _variances(covariance, flipped)
    with_line = covariance[lines].sum(axis=1)
    line_dry = _all_dry(first)
    flipped_dry = _all_dry(second)
    before, after = orders(kinds, segments)
    line = before @ kinds ** slots[::-1]  # its kinds are the digits of its row in `lines`
    table = np.empty((len(line), 2**segments))
    for column, flips in enumerate(itertools.product((0, 1), repeat=segments)):
        other = (2 * after + flips) @ (2 * kinds) ** slots[::-1]
        dry = np.bitwise_count(line_dry[line] & flipped_dry[other]).sum(axis=1)
        between = with_line[line[:, None], flipped[other]].sum(axis=1)
        table[:, column] = dry + line_variance[line] + flipped_variance[other] + 2 * between
    return table


def _variances(covariance: Floats, lines: Ints) -> Floats:
    """Return the variance of each line's depth. `lines` gives the map in each slot, as [line, slot]."""
    total = np.zeros(len(lines))
    for first, second in itertools.product(lines.T, repeat=2):
        total += covariance[first, second]
    return total


def _outlets(slot: int, kind: int, flip: int, length: float) -> list[float]:
    return [(slot + (1 - share if flip else share)) * length / SEGMENTS for share in KINDS[kind]]


def _line_outlets(kinds: Iterable[int], flips: Iterable[int], length: float) -> tuple[float, ...]:
    """Return the outlets (m) of a pipe of this length, with these kinds of segment from its inlet on."""
    outlets = []
    for slot, (kind, flip) in enumerate(zip(kinds, flips, strict=True)):
        outlets += _outlets(slot, kind, flip, length)
    return tuple(sorted(outlets))


def segment_maps(problem: SearchProblem, layout: Candidate) -> tuple[Floats, Floats]:
    """Return the depth from each kind of segment in each slot, for the two lines, as `costs` takes them."""
    coverage = problem.coverage()
    cells = coverage.samples.cells
    weight = problem.space.area / problem.count / len(problem.outlets)
    kept = np.unique(np.linspace(0, cells - 1, _MOST_CELLS).astype(int))
    maps = np.zeros((2, SEGMENTS, len(KINDS), 2, len(kept)))
    for line, slot, kind, flip in np.ndindex(maps.shape[:-1]):
        outlets = np.array(_outlets(slot, kind, flip, problem.space.length))
        heads = problem.heads(layout.centres[line::2], layout.angles[line::2], outlets)
        if len(heads):
            maps[line, slot, kind, flip] = coverage.depths(heads, np.full(len(heads), weight))[kept]
    return maps[0, :, :, 0], maps[1]


def search(problem: SearchProblem, effort: float, rng: np.random.Generator) -> list[Candidate]:
    """Return the best lattice with the best pair of lines, or none if no pair has the right sprinklers."""
    layouts = lattice.search(problem, effort, rng)
    if not layouts:
        return []
    table = costs(*segment_maps(problem, layouts[0]))
    before, after = orders(len(KINDS), SEGMENTS)
    # The flow of each head, and so the maps, hold only for the problem's number of sprinklers.
    heads_of_kind = np.array([len(kind) for kind in KINDS])
    table[heads_of_kind[before].sum(axis=1) != len(problem.outlets)] = np.inf
    pair, column = np.unravel_index(table.argmin(), table.shape)
    if not np.isfinite(table[pair, column]):
        return []
    flips = list(itertools.product((0, 1), repeat=SEGMENTS))[column]
    lines = (
        _line_outlets(before[pair], (0,) * SEGMENTS, problem.space.length),
        _line_outlets(after[pair], flips, problem.space.length),
    )
    outlets = tuple(lines[position % 2] for position in range(problem.count))
    return [_respaced(problem, replace(layouts[0], outlets=outlets))]


def _respaced(problem: SearchProblem, layout: Candidate) -> Candidate:
    """Return the layout after the paper's last step, which varies the distance between the lines."""
    coverage = problem.coverage(coarseness=2)
    across = directions(layout.angles[0] + np.pi / 2)
    offsets = np.outer((layout.centres - layout.centres.mean(axis=0)) @ across, across)

    def cost(centres: Floats) -> float:
        by_line = []
        for line, outlets in enumerate(layout.outlets[:2]):
            by_line.append(problem.heads(centres[line::2], layout.angles[line::2], np.array(outlets)))
        heads = np.vstack(by_line)
        weights = np.full(len(heads), problem.space.area / len(heads))
        depths = coverage.depths(heads, weights)[: coverage.samples.cells]
        return float((depths <= 0).sum() + depths.var())

    bounds = problem.space.centre_bounds(layout.angles)
    spreads = [np.clip(layout.centres + stretch * offsets, *bounds) for stretch in np.linspace(-0.3, 0.3, 13)]
    return replace(layout, centres=min(spreads, key=cost))
