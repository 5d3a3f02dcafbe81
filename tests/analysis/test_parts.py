"""The fittings, wheels and pods of a parts list, and how a cost treats those with no price."""

from collections import Counter

import pytest

from reportgen.building.results import load_file, plain_report
from reportgen.design.costs import Costing
from reportgen.publish.costs import cost_text
from reportgen.publish.locale import Locale
from tests.support import small, write

MAIN = {
    "from": ["0 m", "0 m"],
    "to": ["40 m", "0 m"],
    "valve_spacing": "20 m",
    "first_valve": "10 m",
    "pipe": "4 in PVC",
}
PRICES = {
    "currency": "$",
    "labour": "20 per hour",
    "energy": "0.1 per kWh",
    "pipe": {'"4 in PVC"': "10 per m", '"10 cm"': "10 per m"},
    "valve": 50,
    "riser": 5,
    "sprinkler": 20,
    "nozzle": 2,
}


@pytest.fixture
def report(tmp_path):
    def of(mainline=MAIN, **tables):
        text = small(layout=None, mainline=mainline, **tables)
        source, _ = load_file(write(tmp_path, {"farm.toml": text}) / "farm.toml")
        return plain_report(source, use_cache=False)

    return of


def counts(report):
    found = Counter()
    for item in report.parts:
        found[item.kind] += item.count
    return found


def test_a_branched_mainline_has_its_fittings(report):
    # A supply pipe with one bend meets two narrower lines of valves, which run opposite ways from its end.
    branch = {"from": ["20 m", "0 m"], "valve_spacing": "20 m", "first_valve": "10 m", "pipe": "3 in PVC"}
    branches = [
        branch | {"to": ["40 m", "0 m"], "side": "left"},
        branch | {"to": ["0 m", "0 m"], "side": "right"},
    ]
    supply = {
        "from": ["0 m", "-10 m"],
        "via": [["20 m", "-10 m"]],
        "to": ["20 m", "0 m"],
        "valves": False,
        "pipe": "4 in PVC",
    }
    found = counts(report(supply | {"branches": branches}))
    fittings = {
        kind: found[kind] for kind in ("elbow", "tee", "reducer", "end_plug", "drain", "valve_opener")
    }
    assert fittings == {"elbow": 1, "tee": 1, "reducer": 2, "end_plug": 3, "drain": 2, "valve_opener": 1}


def test_wheels_and_pods_stand_in_for_risers(report):
    wheels = counts(report(lateral={"kind": "wheel-line", "piece_length": "10 m"}))
    assert [wheels[kind] for kind in ("wheel", "mover", "drain", "riser")] == [3, 1, 3, 0]
    pods = counts(report(lateral={"kind": "pods"}))
    assert [pods[kind] for kind in ("pod", "lateral", "riser")] == [2, 1, 0]


def test_only_fittings_may_lack_a_price_in_a_cost_at_given_prices(report):
    def parts_cost(**tables):
        farm = report(**tables)
        costing = Costing.of(farm.source.prices, farm.scenario)
        return cost_text(
            costing.of_parts(farm.parts), costing, Locale(), relative=costing.is_relative(farm.parts)
        )

    # 42 m and 27 m of pipe, two valves and two heads: 690 + 100 + 54.
    assert parts_cost(prices=PRICES) == "$844"
    assert parts_cost(prices=PRICES | {"end_plug": 8}) == "$860"
    # Nozzles are then assumed at 0.1 h, and so are two plugs, a drain and an opener: 840 / 20 + 0.2 + 9.7.
    assert parts_cost(prices=PRICES | {"nozzle": None}) == "51.90 hours of labour"
    assert parts_cost(prices=PRICES, lateral={"kind": "pods"}).endswith("hours of labour")
