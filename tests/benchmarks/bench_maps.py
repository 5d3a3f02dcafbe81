"""The 40-acre depth map at 1 m, against every sprinkler over the whole grid."""

import numpy as np

from reportgen.simulation.distribution.distribute import distribute
from reportgen.simulation.distribution.grid import cell_grid
from reportgen.simulation.hydraulics.sets import solve_layout
from reportgen.simulation.valves import valve_layout
from tests.benchmarks.measure import scenario_of, timed


def run():
    system = scenario_of("quarter-mile").system
    distribution = distribute(
        solve_layout(system, valve_layout(system.field, system.mainline, system.lateral))
    )
    grid = cell_grid(system.field, 1.0)

    def everywhere():
        sources = [source for position in distribution.positions for source in distribution.sources(position)]
        return sum(one.flow * one.footprint.share(grid.x - one.x, grid.y[:, None] - one.y) for one in sources)

    fast, ours = timed(lambda: distribution.position_rates_on(grid).depths(np.ones(22)), repeats=10)
    slow, theirs = timed(everywhere, repeats=3)
    assert np.allclose(ours, theirs[grid.inside], rtol=1e-9, atol=0)
    yield (
        "40-acre depth map at 1 m",
        f"{fast * 1000:.0f} ms, {slow / fast:.0f} times faster than the whole grid for each head",
    )
