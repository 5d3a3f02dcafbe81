"""The steps of a design's search, each against arithmetic. The whole command would hide their errors."""

from types import SimpleNamespace

import pytest

from reportgen.building.settings import defaults_of, read_settings
from reportgen.design.options import Options
from reportgen.design.routines import routines
from reportgen.design.search import _is_beaten
from reportgen.design.sizes import size_mainline
from reportgen.design.spacings import arrangements
from reportgen.inputs.scenario.briefs import read_brief
from reportgen.inputs.scenario.document import read_document
from reportgen.inputs.scenario.tables.registry import TABLES
from tests.support import toml, write

METRE = 9806.65  # Pa
# Six valves, from 6 to 66 m east of the water, each with a lateral that runs north.
STRIP = {
    "title": "Strip",
    "field": {"length": "72 m", "width": "48 m"},
    "supply": {"at": ["0 m", "0 m"]},
    "mainline": {"from": ["0 m", "0 m"], "to": ["72 m", "0 m"], "side": "left", "valve_spacing": "12 m"},
    "lateral": {"spacing": "12 m"},
    "sprinkler": {"model": "impact-9/64", "pressure": "350 kPa"},
    "water": {"min_depth": "25 mm", "every": "14 days", "max_rate": "15 mm/h"},
    "work": {"hours": "06:00-20:00", "move_at": ["06:00", "18:00"]},
    "layout": {"min_du": "60 %"},  # so small a field is mostly edge
}


@pytest.fixture
def brief_of(tmp_path):
    def read(**changes):
        tables = STRIP | {name: STRIP[name] | keys for name, keys in changes.items()}
        file = write(tmp_path, {"brief.toml": toml(tables)}) / "brief.toml"
        settings, _ = read_settings(tmp_path)
        return read_brief(read_document(file, TABLES), defaults_of(settings))

    return read


@pytest.mark.parametrize(
    ("downhill", "highest"),
    [("west", 0.05 * 66), ("east", -0.05 * 6), ("south", 0.05 * 24), ("north", -0.05 * 24)],
)
def test_the_mainline_is_sized_to_raise_the_water_to_the_highest_lateral(brief_of, downhill, highest):
    # So wide a pipe loses under 10 Pa. A lateral's heads stand 24 m north of it on average.
    brief = brief_of(field={"slope": "5 %", "downhill": downhill}, mainline={"diameter": "300 mm"})
    (arrangement,) = arrangements(brief)
    (head,) = brief.heads
    main, layout = arrangement.with_laterals(1)
    sized = size_mainline(brief, main, layout, head, at_valves=360e3, per_pascal=1e-3)
    assert sized.pressure == pytest.approx(360e3 + highest * METRE, abs=50)
    assert arrangement.highest == pytest.approx(highest, abs=0.005)


@pytest.mark.parametrize(("days_off", "days_a_week"), [([], 7), (["Saturday", "Sunday"], 5)])
def test_a_round_is_estimated_from_the_days_that_are_worked(brief_of, days_off, days_a_week):
    brief = brief_of(work={"days_off": days_off})
    (arrangement,) = arrangements(brief)
    options = Options(brief, routines(brief.system.work)).of(arrangement)
    alone = next(option for option in options if option.pace.laterals == 1)
    assert alone.pace.days == pytest.approx(6 / 2 * 7 / days_a_week)  # six sets, at two a day


@pytest.mark.parametrize(("min_du", "has_options"), [("60 %", True), ("100 %", False)])
def test_systems_are_held_to_the_brief_s_own_du(brief_of, min_du, has_options):
    brief = brief_of(layout={"min_du": min_du})
    (arrangement,) = arrangements(brief)
    options = Options(brief, routines(brief.system.work))
    assert bool(list(options.of(arrangement))) == has_options
    assert options.refusals["evenness"] == (0 if has_options else 1)


@pytest.mark.parametrize(
    ("figures", "beaten"),
    [((90, 9, 1), True), ((110, 9, 1), False), ((90, 11, 1), False), ((90, 9, 2), False)],
)
def test_the_handbook_s_layout_beats_a_design_only_in_cost_work_and_stress_at_once(figures, beaten):
    def design(cost, labour, stress_days):
        return SimpleNamespace(cost=cost, year=SimpleNamespace(labour=labour), stress_days=stress_days)

    assert _is_beaten(design(100, 10, 2), rival=design(*figures)) == beaten
