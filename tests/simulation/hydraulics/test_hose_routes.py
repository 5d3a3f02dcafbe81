"""The way of a hose round a field's holes, against Pythagoras."""

import math

import numpy as np
import pytest

from reportgen.building.results import load_file
from reportgen.simulation.hydraulics.hoses import hose_ways
from tests.support import places, small, write

SHED = [[2, 4], [8, 4], [8, 16], [2, 16]]
POND = [[12, 2], [16, 2], [16, 12], [12, 12]]
WEST, EAST = (0, 10), (24, 11)
ROUND_THE_SHED = math.hypot(2, 6) + 6 + math.hypot(2, 5)
# North of both holes. The way south of both is 27.7 m, against 26.9 m.
ROUND_BOTH = math.hypot(2, 6) + 6 + math.hypot(8, 4) + math.hypot(4, 4)

each_way = pytest.mark.parametrize(
    ("holes", "hydrants", "route", "length"),
    [
        ([SHED], [WEST], [WEST, (2, 16), (8, 16), (10, 11)], ROUND_THE_SHED),
        ([SHED], [WEST], [WEST, (2, 4), (8, 4), (10, 9)], ROUND_THE_SHED),
        ([SHED, POND], [WEST], [WEST, (2, 16), (8, 16), (16, 12), (20, 8)], ROUND_BOTH),
        # The western hydrant is 10 m away by air, and 17.7 m by hose.
        ([SHED], [WEST, EAST], [EAST, (10, 11)], 14),
    ],
    ids=["north is nearer", "south is nearer", "two holes", "the hydrant that is nearer by hose"],
)


def with_hose(holes, hydrants, inlet, length):
    x, y = inlet
    return small(
        field={"holes": holes, "outline_unit": "m"},
        layout={"positions": places((x + 10, y))},
        hose={
            "length": f"{length:.3f} m",
            "diameter": "32 mm",
            "hydrants": [[f"{east} m", f"{north} m"] for east, north in hydrants],
        },
    )


@each_way
@pytest.mark.parametrize("spare", [0.01, -0.01])
def test_a_hose_reaches_only_if_it_is_as_long_as_the_shortest_way(run, holes, hydrants, route, length, spare):
    result = run(with_hose(holes, hydrants, route[-1], length + spare))
    assert [tuple(point) for point in result["positions"][0]["hose_m"]] == route
    assert any(missed["limit"] == "hose" for missed in result["unmet"]) == (spare < 0)


@each_way
def test_the_planner_s_measure_of_reach_goes_round_the_holes_too(tmp_path, holes, hydrants, route, length):
    write(tmp_path, {"a.toml": with_hose(holes, hydrants, route[-1], length)})
    source, _ = load_file(tmp_path / "a.toml")
    ways = hose_ways(source.scenario.system.field, tuple(hydrants))
    assert ways.lengths(np.array([route[-1]], dtype=float)) == pytest.approx([length])
