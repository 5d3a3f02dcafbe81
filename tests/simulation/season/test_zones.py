"""The season's figures where the ground is watered unevenly, against arithmetic done by hand."""

from datetime import date

import numpy as np
import pytest

from reportgen.model.layout import Layout, Placement
from reportgen.model.season import Season
from reportgen.model.timetable import Run
from reportgen.simulation.distribution.grid import Grid, Patch
from reportgen.simulation.distribution.rates import RateMaps
from reportgen.simulation.season.soil_water import SoilWater
from reportgen.simulation.season.zones import zones_of
from reportgen.simulation.verification.season import weekly_balance
from tests.simulation.season.test_season import DAYS, season
from tests.support import EVEN_RATE, places

MM_A_MINUTE = 1e-3 / 60
THREE_SETS = Layout.of_one_lateral([Placement("", 0, 0, 0, 1, (0,))] * 3)


def twelve_cells(cover=1.0):
    """Set 0 gives the first nine cells 1 to 9 mm a minute, set 1 the last five 5, and set 2 is idle."""
    grid = Grid(1, np.arange(12.0), np.zeros(1), np.ones((1, 12), dtype=bool), np.empty((0, 2)))
    first, second = (
        Patch(np.arange(9), MM_A_MINUTE * np.arange(1, 10)),
        Patch(np.arange(7, 12), np.full(5, 5 * MM_A_MINUTE)),
    )
    idle = Patch(np.array([0]), np.array([MM_A_MINUTE]))
    return zones_of(RateMaps(grid, [first, second, idle]), np.array([10.0, 17.0, 0.0]), cover)


def test_each_cell_goes_to_the_set_that_gives_it_most_and_the_driest_quarter_sets_the_pace():
    zones = twelve_cells()
    # Set 1 gives 85 mm, so it takes the eighth cell (80 mm from set 0) but not the ninth (90 mm).
    assert zones.areas == pytest.approx([8 / 12, 4 / 12, 0])
    assert 1000 * zones.low[:2, :2] == pytest.approx(np.array([[1.5, 0], [0, 5]]))
    assert 1000 * zones.landed[:2] == pytest.approx([45 / 12, 25 / 12])
    assert zones.watered.tolist() == [True, True, False]
    # Sparing the driest quarter of the field leaves five of set 0's cells, of which the driest gets 4 mm.
    assert 1000 * twelve_cells(cover=0.75).low[0, 0] == pytest.approx(4)


def test_a_set_that_is_outdone_everywhere_is_paced_by_the_ground_that_it_wets_most():
    grid = Grid(1, np.arange(20.0), np.zeros(1), np.ones((1, 20), dtype=bool), np.empty((0, 2)))
    strong, weak = (
        Patch(np.arange(20), MM_A_MINUTE * rates) for rates in (np.full(20, 30), np.arange(1, 21))
    )
    zones = zones_of(RateMaps(grid, [strong, weak]), np.array([1.0, 1.0]), 1.0)
    assert 1000 * zones.low[1, 1] == pytest.approx((20 + 19 + 18 + 17) / 4) and zones.watered.all()


@pytest.fixture
def soil():
    """A week of 5 mm a day from 100 mm of water, half used at first. Only set 0 runs, for 20 minutes."""
    rain, eto = np.array([0, 0, 0, 0, 0, 2, 1]) / 1000, np.full(7, 0.005)
    week = Season(date(2027, 6, 7), "pasture", "loam", np.ones(7), np.ones(7), eto, rain, 0.1, 0.5, 0.5)
    soil = SoilWater(week, twelve_cells(), THREE_SETS)
    soil.water([Run(0, 8, 0), Run(1440, 1452, 0)])
    return soil


def test_water_that_is_already_on_its_way_counts_against_the_depletion(soil):
    assert 1000 * soil.lacking()[:2] == pytest.approx([50 - 20 * 1.5, 50])


def test_a_week_with_one_position_stressed(soil):
    soil.advance(7)
    depletion = 50.0
    for rain in (0, 0, 0, 0, 0, 2, 1):
        depletion += 5 * (100 - depletion) / 50 - rain
    unmet = 35 - (depletion - 50 + 3)
    (week,) = weekly_balance(soil)
    figures = (week.crop_et, week.rain, week.irrigation, week.unmet, week.worst_unmet, week.daily_use)
    assert 1000 * np.array(figures) == pytest.approx([35, 3, 20 * 45 / 12, unmet / 3, unmet, 5])


def test_a_growing_crop_starts_from_its_first_root_zone_and_its_week_has_the_mean_use():
    roots, eto = np.linspace(0.2, 0.8, 7), np.arange(1, 8) / 1000
    week = Season(date(2027, 6, 7), "maize", "loam", np.ones(7), roots, eto, np.zeros(7), 0.1, 0.5, 0.5)
    soil = SoilWater(week, twelve_cells(), THREE_SETS)
    assert 1000 * soil.lacking() == pytest.approx([10] * 3)
    assert 1000 * weekly_balance(soil)[0].daily_use == pytest.approx(4)


def test_what_the_wetter_ground_gets_beyond_the_driest_quarter_drains(run):
    # With no rain, the field's mean balance closes only if that excess is counted.
    result = run(season())
    found, last = result["season"]["totals"], result["season"]["days"][-1]["depletion_mm"]
    assert found["drainage_mm"] > 50
    assert found["irrigation_mm"] - found["drainage_mm"] == pytest.approx(5 * DAYS - np.mean(last), abs=0.1)


def test_a_day_counts_as_stressed_if_any_position_is(run):
    layout = {"positions": places((10, 10), (40, 10), run_time="20 h")}
    found = run(season(eto=9, sprinkler={"flow": "4 L/min"}, layout=layout))["season"]
    past = np.array([np.greater(day["depletion_mm"], day["stress_line_mm"] + 0.005) for day in found["days"]])
    assert found["totals"]["stress_days"] == past.any(axis=1).sum() > past.all(axis=1).sum()


@pytest.mark.parametrize(("factor", "warned"), [(0.99, True), (1.01, False)])
def test_the_seasons_own_timetables_are_held_to_the_rate(run, factor, warned):
    # A cone is three times its mean rate at the head.
    water = {"max_rate": f"{3 * EVEN_RATE * factor} mm/h", "rate_rule": "instant"}
    head = {"flow": "20 L/min", "pattern": "cone", "radius": "20 m"}
    result = run(season(water=water, sprinkler=head, lateral={"length": "2 m", "sprinklers": 1}))
    assert any("season's timetables reach" in warning for warning in result["warnings"]) == warned
