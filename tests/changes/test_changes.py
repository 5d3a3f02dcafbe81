"""A change that is applied gives the scenario that its lines give when they are pasted into the file."""

import dataclasses
import inspect
import itertools
import math
import tomllib
from datetime import date

import numpy as np
import pytest

from reportgen.changes import hose, lateral, layout, limits, mainline, sprinkler, work
from reportgen.changes.change import Change, apply_changes
from reportgen.changes.layout import GivenPosition
from reportgen.changes.misfits import Misfit
from reportgen.common.errors import InputError
from reportgen.inputs.scenario.change_keys import to_paste
from reportgen.inputs.scenario.loading import load_scenario
from reportgen.inputs.scenario.scenario_file import Defaults
from reportgen.model.hours import Span
from reportgen.model.pipes import Pipe, PipeRun, Section
from reportgen.simulation.hydraulics.pipe_sizes import trade_sizes
from tests.support import pasted, places, small

FOOT, INCH, DAY = 0.3048, 0.0254, 1440
SIZES = trade_sizes()
ALUMINIUM_2, ALUMINIUM_3 = SIZES["2 in aluminium"], SIZES["3 in aluminium"]
PVC_4 = SIZES["4 in PVC class 160"]

WIDE_FIELD = {"length": "90 m", "width": "60 m"}
STRAIGHT = {"from": ["0 m", "0 m"], "to": ["90 m", "0 m"], "diameter": "75 mm", "valve_spacing": "15 m"}
HOSE = {"length": "30 m", "pipe": "2 in aluminium", "hydrants": 2}
SEASON = {
    "crop": {"name": "pasture", "until": date(2027, 7, 7), "root_depth": "30 cm"},
    "soil": {"texture": "sand"},
    "weather": {"eto": ["7 mm/day"] * 12, "rain": "none"},
}

# Between them, these state everything from which the loader works something else out.
FILES = {
    "given positions": {
        "supply": {"pressure_is": "absolute"},
        "lateral": {"riser_diameter": "25 mm", "hazen_williams_c": 100, "friction": "darcy-weisbach"},
        "sprinkler": {"wear": "10 %", "radius_at": "300 kPa", "discharge_coefficient": 0.9},
        "layout": {
            "goal": "least-water",
            "positions": [
                *places((20, 2, -90), run_time="3 h"),
                *places((20.5, 18, 33), sprinklers_at=["1 m", "37 ft"]),
            ],
        },
    },
    "a catalogue's head, planned": {
        "supply": {"pressure": "auto"},
        "lateral": {"sprinklers": None, "spacing": "6 m", "fed_at": "middle"},
        "sprinkler": {"model": "impact-5/32", "nozzle": None, "pressure": "50 psi", "entry_loss": 0.2},
        "layout": {"positions": None, "method": "lattice", "seed": 3},
        "work": {"style": "rotating", "move_at": ["07:00"]},
    },
    "a crop and days off": SEASON
    | {
        "supply": {"pressure": None, "pump_curve": [["0 L/min", "50 m"], ["300 L/min", "30 m"]]},
        "lateral": {"diameter": None, "sections": [{"length": "20 m", "diameter": "6 cm"}]},
        "sprinkler": {"radius": None, "spreader": "3 mm", "throw": "linear-drag", "part_circle": True},
        "water": None,
        "work": {"days_off": ["sunday"], "pump_timer": False},
        "layout": None,
    },
    "a hose": {
        "hose": HOSE,
        "lateral": {"sprinklers": None, "sprinklers_at": ["2 m", "11 m"]},
        "sprinkler": {"nozzle": None, "flow": "20 L/min", "radius": None, "min_pressure": "200 kPa"},
    },
    "a rough hose": {"hose": HOSE | {"hazen_williams_c": 110}, "layout": {"positions": None, "moves": 3}},
    "a straight mainline": {
        "field": WIDE_FIELD,
        "mainline": STRAIGHT | {"hazen_williams_c": 100},
        "layout": None,
    },
    "a tapered mainline": {
        "field": WIDE_FIELD,
        "mainline": STRAIGHT
        | {
            "diameter": None,
            "sections": [
                {"length": "85 m", "diameter": "150 mm", "hazen_williams_c": 90},
                {"length": "5 m", "pipe": "3 in aluminium"},
            ],
        },
        "layout": None,
    },
    "a branched mainline": {
        "field": WIDE_FIELD,
        "lateral": {"hazen_williams_c": 130},
        "mainline": {
            "from": ["-9 m", "0 m"],
            "via": [["0 m", "0 m"]],
            "to": ["0 m", "40 m"],
            "valves": False,
            "valve_spacing": "15 m",
            "diameter": "150 mm",
            "branches": [
                {"from": ["0 m", "10 m"], "to": ["90 m", "10 m"], "hazen_williams_c": 90},
                {
                    "from": ["0 m", "40 m"],
                    "to": ["90 m", "40 m"],
                    "side": "both",
                    "sections": [
                        {"length": "100 ft", "pipe": "6 in PVC class 160", "hazen_williams_c": 140},
                        {"length": "59.5 m", "diameter": "50 mm"},
                    ],
                },
            ],
        },
        "layout": None,
    },
}


def pvc(length):
    return (Section(length, Pipe(PVC_4.diameter, hazen_williams_c=PVC_4.hazen_williams_c, size=PVC_4)),)


CHANGES = [
    sprinkler.NozzleBore(11 / 64 * INCH),
    sprinkler.CatalogueNozzle("impact-3/16"),
    sprinkler.FlowControl(25 / 60_000),
    sprinkler.Radius(14.125),  # three decimals could be read as thousands
    sprinkler.PartCircles(True),
    sprinkler.WorkingPressure(275e3),
    lateral.LateralSizes((ALUMINIUM_3,)),
    lateral.LateralSizes((ALUMINIUM_3, ALUMINIUM_2), (20 * FOOT,)),
    lateral.LateralLength(14.0),
    lateral.SprinklerCount(3),
    lateral.SprinklerCount(None),
    lateral.SprinklerSpacing(15 * FOOT, 1.0),
    mainline.NewMainline(
        (
            PipeRun(((-5.0, 0.0), (0.0, 5.0)), pvc(math.hypot(5, 5))),
            PipeRun(((0.0, 5.0), (40.0, 5.0)), pvc(40), valve_spacing=12.0, first_valve=2.0),
        )
    ),
    mainline.MainlineAtLeast(PVC_4),
    mainline.ValveSpacing(40 * FOOT, 3.0),
    mainline.MovedMainline((0.0, 60.0), (80.0, 60.0), "right"),
    mainline.Laterals(2),
    mainline.ValveLoss(8),
    mainline.BendLoss(1),
    hose.NewHose(45.0, 1.5 * INCH, (0.0, 10.0)),
    hose.HoseLength(175 * FOOT),
    hose.HoseBore(2.5 * INCH),
    hose.Hydrants(((0.0, 10.0), (30 * FOOT, 1 / 3))),
    hose.HydrantLoss(8),
    layout.Positions(
        (GivenPosition(10.0, 5.0, math.pi / 2, 90), GivenPosition(30.0, 5.0, 0.0, None, (4.0,)))
    ),
    layout.AddedPositions((GivenPosition(50 * FOOT, 9.0, 0.1),)),
    layout.TurnedPositions((0,)),
    layout.WorkedOutTimes(),
    layout.Moves(6),
    layout.UsualSearch(),
    layout.AnyAngle(),
    limits.Cycle(10 * DAY, 1.55 * INCH),
    limits.Cover(0.85),
    limits.RateRule("instant"),
    limits.LeastDu(0.57),
    limits.MostWater(120.0),
    work.PumpTimer(),
    work.Staggered(),
    work.Crews(3),
    work.DailyHours(Span(5 * 60, 22 * 60)),
    work.NoFixedMoveTimes(),
    work.MoveAt((390, 1110)),
    work.RunTime(450),
    limits.Efficiency(0.7),
    work.OneRound(),
    work.EstimatedMoveTime(),
    work.EqualSets(),
    work.RoundTo(15),
]


def kind_of(change):
    return type(change).__name__


@pytest.fixture
def load(tmp_path):
    return lambda text: load_scenario(tmp_path / "a.toml", Defaults(), text.encode())


def leaves(value, path="scenario"):
    """Every number and word within a value, by its path."""
    if dataclasses.is_dataclass(value):
        parts = {field.name: getattr(value, field.name) for field in dataclasses.fields(value)}
    elif isinstance(value, tuple | np.ndarray):
        parts = dict(enumerate(value))
    else:
        return {path: value}
    found = {path: type(value).__name__}
    for name, part in parts.items():
        found |= leaves(part, f"{path}.{name}")
    return found


def assert_pasting_agrees(load, text, changes):
    """Return whether the changes fit the file. If so, their lines must give what they do."""
    source = load(text)
    applied = apply_changes(source.scenario, changes)
    if isinstance(applied, Misfit):
        return False
    lines, replaces = to_paste(changes, source.scenario, source.document)
    expected = leaves(load(pasted(text, lines, replaces)).scenario)
    actual = leaves(applied)
    assert actual.keys() == expected.keys(), lines
    differing = {path: value for path, value in actual.items() if value != expected[path]}
    assert differing == pytest.approx({path: expected[path] for path in differing}, rel=1e-8, abs=1e-8), lines
    return True


def test_every_kind_of_change_is_tried_here():
    modules = (hose, lateral, layout, limits, mainline, sprinkler, work)
    classes = {kind for module in modules for _, kind in inspect.getmembers(module, inspect.isclass)}
    kinds = {kind for kind in classes if issubclass(kind, Change) and not inspect.isabstract(kind)}
    assert kinds == set(map(type, CHANGES))


@pytest.mark.parametrize("units", ["metric", "us"])
@pytest.mark.parametrize("change", CHANGES, ids=kind_of)
def test_a_change_gives_what_its_lines_give(load, change, units):
    fitted = [
        assert_pasting_agrees(load, small(units=units, **tables), [change]) for tables in FILES.values()
    ]
    assert any(fitted)


@pytest.mark.parametrize("name", FILES)
def test_two_changes_to_one_table_give_what_their_lines_give(load, name):
    text = small(units="us", **FILES[name])
    pairs = [pair for pair in itertools.permutations(CHANGES, 2) if are_related(*pair)]
    assert sum(assert_pasting_agrees(load, text, pair) for pair in pairs) > 50


def are_related(first, second):
    """Whether two changes are of one module, or of two of which one works something out from the other."""
    modules = {inspect.getmodule(first), inspect.getmodule(second)}
    return len(modules) == 1 or modules in ({work, limits}, {layout, limits}, {layout, lateral})


def test_neither_of_two_changes_to_the_mainline_undoes_the_other(load):
    source = load(small(**FILES["a straight mainline"]))
    changes = [mainline.MainlineAtLeast(PVC_4), mainline.ValveSpacing(12.0, 6.0), mainline.Laterals(2)]
    paste = to_paste(changes, source.scenario, source.document)
    keys = {"pipe": "4 in PVC class 160", "valve_spacing": "12 m", "first_valve": "6 m", "laterals": 2}
    assert tomllib.loads(paste.lines) == {"mainline": keys}
    assert paste.replaces == ("mainline.diameter",)


def test_with_no_days_off_a_cycle_that_comes_from_the_crop_need_not_be_a_week(load):
    scenario = load(small(**FILES["a crop and days off"])).scenario
    changed = apply_changes(scenario, [work.DailyHours(Span(300, 1320))])
    assert changed.system.limits.every < scenario.system.limits.every == 7 * DAY


MANY_VALVES = {"field": WIDE_FIELD, "mainline": STRAIGHT | {"valve_spacing": "5 m"}, "layout": None}


@pytest.mark.parametrize(
    ("tables", "change", "lines"),
    [
        (MANY_VALVES, mainline.Laterals(13), "mainline.laterals = 13"),
        (FILES["a straight mainline"], mainline.Laterals(7), "mainline.laterals = 7"),
        (MANY_VALVES, mainline.ValveSpacing(9.0, 95.0), 'mainline.first_valve = "95 m"'),
        (
            MANY_VALVES | {"work": {"restart_at": 18}},
            mainline.ValveSpacing(9, 2),
            'mainline.valve_spacing = "9 m"',
        ),
        ({}, work.Crews(13), "work.crews = 13"),
        ({"work": {"style": "rotating", "rounds": 2}}, work.OneRound(), 'work.style = "grouped"'),
        ({}, limits.Cycle(121 * DAY, 0.01), 'water.every = "121 days"'),
        ({}, limits.Cycle(DAY, 0.501), 'water.min_depth = "501 mm"'),
        ({}, limits.MostWater(1.1e7), 'layout.max_water = "11000000 m3"'),
        ({"layout": None}, layout.Moves(501), "layout.moves = 501"),
        ({}, sprinkler.Radius(101), 'sprinkler.radius = "101 m"'),
        ({}, sprinkler.FlowControl(0.05 / 60_000), 'sprinkler.flow = "0.05 L/min"'),
        ({"lateral": {"diameter": "9 mm"}}, sprinkler.NozzleBore(0.0095), 'sprinkler.nozzle = "9.5 mm"'),
        ({"sprinkler": {"spreader": "4 mm"}}, sprinkler.NozzleBore(0.003), 'sprinkler.nozzle = "3 mm"'),
        ({}, lateral.LateralLength(0.4), 'lateral.length = "0.4 m"'),
        (FILES["a hose"], lateral.LateralLength(10), 'lateral.length = "10 m"'),
        (FILES["a hose"], hose.HoseLength(2001), 'hose.length = "2001 m"'),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_change_is_a_misfit_at_the_key_where_its_file_is_refused(load, tables, change, lines):
    text = small(**tables)
    misfit = apply_changes(load(text).scenario, [change])
    with pytest.raises(InputError) as refusal:
        load(pasted(text, lines, ()))
    assert [fault.key for fault in refusal.value.faults] == [".".join(misfit.path)]
