import json
import tomllib

import jsonschema
import pytest

from tests.support import ROOT, command, places, small, toml, write

OUTLINE = {"length": None, "width": None, "outline_unit": "m"}


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be", "cp1252"])
def test_a_file_from_notepad_reads_as_a_clean_one(run, encoding):
    text = small(title="Prés du Moulin", layout={"max_water": "500 m³"})
    assert run(text.replace("\n", "\r\n").encode(encoding)) == run(text)


def test_units_as_people_type_them(run):
    clean = small(supply={"pressure": "60 psi", "max_flow": "40 gpm"}, water={"max_rate": "0.3 in/h"})
    typed = small(
        field={"length": "40m", "width": "20,0 metres"},
        supply={"pressure": "60 PSI", "max_flow": "40GPM"},
        water={"max_rate": "0,3 in/hr"},
    )
    assert run(typed) == run(clean)


def test_all_faults_come_together_with_line_key_and_hint(refusal):
    text = small(field={"widht": "20 m"}, supply={"pressure": 420}, sprinkler={"pattern": "cnoe"})
    lines = text.splitlines()
    faults = refusal(text).splitlines()
    for fault, (start, key, words) in zip(
        faults,
        [
            ("widht", "field.widht", 'Did you mean "width"?'),
            ("pressure", "supply.pressure", "with its unit"),
            ("pattern", "sprinkler.pattern", 'Did you mean "cone"?'),
        ],
        strict=True,
    ):
        number = next(n for n, line in enumerate(lines, 1) if line.startswith(start))
        assert f".toml:{number}: {key}: " in fault and words in fault


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"field": {"length": "0 m"}}, "greater than zero"),
        ({"field": {"length": "-5 m"}}, "greater than zero"),
        ({"field": {"length": "nan m"}}, "field.length"),
        ({"field": {"length": "1,320 m"}}, "1320"),
        ({"field": {"length": "80 kPa"}}, "field.length"),
        ({"field": {"length": "3 km", "width": "3 km"}}, "limit is 500 ha"),
        (
            {"field": OUTLINE | {"outline": [[0, 0], [40, 20], [40, 0], [0, 20]]}},
            "crosses itself near [20, 10]",
        ),
        ({"lateral": {"sprinklers": 201}}, "200"),
        ({"layout": {"positions": places(*[(1, 1)] * 501)}}, "limit is 500"),
        ({"description": "x" * 1_000_001}, "limit of 1 MB"),
        ({"format": 2}, "needs a newer reportgen"),
        ({"supply": None}, "needs a [supply] table"),
        ({"work": {"hours": "7-7"}}, "work.hours"),
        ({"work": {"timezone": "America/Boyse"}}, "America/Boise"),
        ({"sweep": {"nozzle": ["4 mm"]}}, '"sprinkler.nozzle"'),
    ],
)
def test_bad_input_is_named(refusal, changes, words):
    assert words in refusal(small(**changes))


def test_extends_merges_key_by_key_and_blames_the_file_at_fault(run, refusal, tmp_path):
    write(tmp_path, {"_base.toml": small(), "_bad.toml": small(supply={"pressure": "high"})})
    assert run('extends = "_base.toml"\n[field]\nwidth = "10 m"')["field"]["area_m2"] == 400
    assert "_bad.toml:6: supply.pressure" in refusal('extends = "_bad.toml"')


def test_an_extends_loop_is_shown(refusal, tmp_path):
    write(tmp_path, {"_a.toml": 'extends = "_b.toml"', "_b.toml": 'extends = "_a.toml"'})
    assert "_a.toml -> _b.toml -> _a.toml" in refusal('extends = "_a.toml"')


def test_a_radial_leg_serves_as_the_pattern(run, tmp_path):
    write(tmp_path, {"leg.csv": "radius (m),depth (mm)\n0,12\n6,8\n12,4\n18,0\n"})
    measured = run(small(sprinkler={"radius": None, "profile": "leg.csv"}))["metrics"]
    cone = run(small(sprinkler={"radius": "18 m"}))["metrics"]
    del measured["du_range"], cone["du_range"]  # only an estimate has one
    assert measured == pytest.approx(cone, rel=1e-4)


def test_the_schemas_take_the_examples_and_refuse_a_misspelt_key():
    schemas = [json.loads(command("schema", *flags).out) for flags in ((), ("--site",))]
    for file in (ROOT / "scenarios").glob("*.toml"):
        data = json.loads(json.dumps(tomllib.loads(file.read_text(encoding="utf-8")), default=str))
        jsonschema.validate(data, schemas[file.name == "_site.toml"])
    with pytest.raises(jsonschema.ValidationError):
        jsonschema.validate({"field": {"widht": "1 m"}}, schemas[0])


def test_a_guessed_code_page_is_pointed_out(run):
    assert "save it as UTF-8" in run(small(title="Северное поле").encode("cp1251"))["notes"][0]
    assert run(small(title="Prado señor", water={"loss": "5 %"}).encode("cp1252"))["notes"] == []


@pytest.mark.parametrize(
    "price", ["0.12 per m3", "$.12/m3", "12 cents per m3", "12¢/m³", "12p per m3", "0.12 CAD/m3"]
)
def test_a_price_may_be_in_cents(run, price):
    result = run(small(prices={"water": price}))
    assert result["cost"]["water"] == pytest.approx(0.12 * result["metrics"]["water_m3"])


@pytest.mark.parametrize(
    ("changes", "said"),
    [
        ({"work": {"hours": "7:00-5:00"}}, 'write "5:00 pm" or "5:00 am"'),
        ({"work": {"units": "us"}}, "put it at the top"),
        ({"water": {"min_depth": "3"}}, '"20 mm" or "1.2 in"'),
        ({"sprinkler": {"nozzle": 6}}, '"4 mm" or "5/32 in"'),
    ],
)
def test_a_message_suits_its_key(refusal, changes, said):
    assert said in refusal(small(**changes))


@pytest.mark.parametrize(
    ("table", "key", "typed", "remedies"),
    [
        ("supply", "max_flow", "9.000 l/h", ["9000", "9"]),
        ("supply", "pressure", "1.200 kPa", ["1200"]),
        ("field", "length", "1.325 m", ["1325", "1.3250"]),
        ("field", "length", "1,325 m", ["1325", "1.3250"]),
        ("layout", "max_water", "1.500 m3", ["1500", "1.5"]),
        ("prices", "labour", "12.000 per hour", ["12000", "12"]),
    ],
)
def test_a_number_with_two_readings_is_a_question_whose_answers_work(
    refusal, tmp_path, table, key, typed, remedies
):
    said = refusal(small(**{table: {key: typed}}))
    assert "ambiguous" in said
    for number in remedies:
        assert f" {number} if" in said
        write(tmp_path, {"answer.toml": small(**{table: {key: f"{number} {typed.split(' ', 1)[1]}"}})})
        assert command("check", tmp_path / "answer.toml").status == 0


def test_three_decimals_that_could_not_be_thousands_are_decimals(run):
    metric = small(
        lateral={"length": "18.288 m", "sprinklers": None, "spacing": "9.144 m"},
        sprinkler={"nozzle": "3.175 mm"},
    )
    us = small(
        lateral={"length": "60.000 ft", "sprinklers": None, "spacing": "30 ft"},
        sprinkler={"nozzle": "1/8 in"},
    )
    assert run(metric) == run(us)


def test_pressure_may_be_a_head_of_water(run):
    assert run(small(supply={"pressure": "35 m"}))["positions"][0]["supply_kpa"] == pytest.approx(
        35 * 9.80665
    )


def test_megalitres_are_never_taken_for_millilitres(run, refusal):
    for table, key, typed in (("prices", "water", "50 per ml"), ("layout", "max_water", "2 ml")):
        assert 'write "ML"' in refusal(small(**{table: {key: typed}}))
    for unit in ("Ml", "ML"):
        result = run(small(prices={"water": f"50 per {unit}"}, layout={"max_water": f"2 {unit}"}))
        assert result["cost"]["water"] == pytest.approx(0.05 * result["metrics"]["water_m3"])
        assert result["limits"]["max_water_m3"] == 2000


@pytest.mark.parametrize(
    ("table", "key", "value"),
    [
        ("supply", "pressure", "420 psi"),
        ("supply", "max_flow", "150 L/h"),
        ("lateral", "diameter", "10 in"),
        ("water", "min_depth", "12 in"),
        ("water", "every", "4 h"),
        ("water", "max_rate", "7.5 mm/day"),
        ("work", "move_time", "20 h"),
    ],
)
def test_a_value_that_no_farm_has_gets_a_warning(run, tmp_path, table, key, value):
    text, said = small(**{table: {key: value}}), f'An input of "{value}" is far from what farms have'
    assert run(text)["warnings"][0].startswith(said)
    told = command("check", write(tmp_path, {"odd.toml": text}) / "odd.toml").err
    assert said in told and f'({key} = "{value}")' in told


def test_no_example_has_such_a_value():
    assert "warning" not in command("check", "--examples").err


@pytest.mark.parametrize(
    ("base", "own", "area"),
    [
        ({}, {"outline_unit": "m", "holes": [[[1, 1], [3, 1], [3, 3], [1, 3]]]}, 796),
        (
            OUTLINE | {"outline": [[0, 0], [40, 0], [40, 20], [0, 20]]},
            {"outline_unit": "cm", "holes": [[[100, 100], [300, 100], [300, 300], [100, 300]]]},
            796,
        ),
        (
            OUTLINE | {"outline": [[0, 0], [9, 0], [9, 9]], "holes": [[[5, 1], [7, 1], [7, 2], [5, 2]]]},
            {"length": "40 m", "width": "20 m"},
            798,
        ),
    ],
)
def test_holes_and_outlines_may_come_from_different_files(run, tmp_path, base, own, area):
    write(tmp_path, {"_base.toml": small(field=base)})
    assert run(toml({"extends": "_base.toml", "field": own}))["field"]["area_m2"] == pytest.approx(area)


def test_a_way_to_estimate_the_throw_replaces_a_bases_radius(run, tmp_path):
    write(tmp_path, {"_base.toml": small()})
    estimated = run(toml({"extends": "_base.toml", "sprinkler": {"throw": "empirical"}}))
    assert estimated["patterns"] == run(small(sprinkler={"radius": None, "throw": "empirical"}))["patterns"]


@pytest.mark.parametrize(
    ("changes", "said"),
    [
        ({"work": {"set_time": "8 h"}}, 'Did you mean "run_time"?'),
        ({"layout": {"positions": places((1, 1), set_time="8 h")}}, 'Did you mean "run_time"?'),
        ({"work": {"drain_time": "8 min"}}, "Expected one of"),
        ({"work": {"vist_time": "8 min"}}, 'Did you mean "visit_time"?'),
        ({"work": {"interval": "7 days"}}, '"every", under [water]'),
    ],
)
def test_a_suggestion_follows_the_meaning_and_not_only_the_spelling(refusal, changes, said):
    assert said in refusal(small(**changes))
