"""What the editor shows and offers, and what it keeps out."""

import io
import json
import mimetypes
import multiprocessing
import re

import pytest

from reportgen.building.editor.form import form_fields
from reportgen.building.options import BuildOptions
from reportgen.building.preview import Preview
from reportgen.inputs.scenario.tables.registry import TABLES, all_keys
from tests.building.editing import Tab
from tests.support import small, write

FILE_KEYS = [f"{name}.{key}" for name, table in TABLES.items() for key in table.file_keys]
SEASON = {
    "crop": {"name": "potato", "planted": "2027-06-07", "until": "2027-07-10"},
    "soil": {"texture": "sand"},
    "weather": {"eto": ["9 mm/day"] * 12, "rain": "none"},
}


@pytest.fixture
def opened(source):
    return lambda text, **others: Tab(write(source, {"a.toml": text, **others}))


def walk(control):
    yield control
    for part in control.parts:
        yield from walk(part)


@pytest.mark.parametrize("table", TABLES)
def test_no_key_needs_a_brace_or_a_bracket(table):
    def holders(schema):
        """How many lists and tables a schema has within it, at the deepest."""
        if "$ref" in schema:
            return holders(whole["$defs"][schema["$ref"].split("/")[-1]])
        if schema.get("format") == "times-of-day":  # several are typed with commas between
            return 0
        inner = [
            *schema.get("anyOf", ()),
            *schema.get("prefixItems", ()),
            *schema.get("properties", {}).values(),
        ]
        inner += [schema["items"]] if "items" in schema else []
        return (schema.get("type") in ("array", "object")) + max(map(holders, inner), default=0)

    def depth(control):
        return (control.kind not in ("single", "either")) + max(map(depth, control.parts), default=0)

    whole = TABLES[table].model_json_schema()
    for name in (key for key in all_keys() if key.startswith(f"{table}.")):
        field = form_fields()[name]
        assert depth(field.control) == holders(whole["properties"][name.split(".")[1]]), name
        for control in walk(field.control):
            assert control.parts or not {"array", "object"} & set(control.types), name
            assert not re.search(r"[\[{]", control.label + control.hint + field.help), name


def test_the_verdict_is_the_page_s_own_with_its_season(opened):
    tab = opened(
        small(
            water={"min_depth": "2 mm", "every": "14 days"},
            supply={"max_water": "20 m3"},
            layout={"positions": [{"x": "20 m", "y": y, "run_time": "2 h"} for y in ("2 m", "18 m")]},
            **SEASON,
        )
    )
    cycle, season = tab.draft("plan", season=False), tab.draft("plan")
    assert cycle["feasible"] and cycle["figures"] == season["figures"]
    assert season["verdict"] == "This plan does not meet its limits."


def test_taking_over_the_planned_positions_keeps_their_run_times(opened):
    tab = opened(small(layout={"positions": None, "moves": 3}))
    planned = tab.draft("plan")
    tab.state["edits"] += planned["takeOver"]
    assert all("run_time" in row for row in tab.draft()["data"]["layout.positions"])
    du = [float(plan["figures"][0][1].split()[0]) for plan in (planned, tab.draft("plan"))]
    assert du[1] == pytest.approx(du[0], abs=0.5)


def test_an_outline_that_crosses_itself_is_marked(opened):
    tab = opened(small(units="us"))
    assert tab.draft()["area"] == "0.198 acres"  # 800 m² of 4,047
    tab.edit("field.outline", [["0", "0"], ["40", "20"], ["40", "0"], ["0", "20"]])
    tab.edit("field.outline_unit", "m")
    assert tab.draft()["crossing"] == [20, 10]


def test_a_file_of_several_fields_offers_each_on_the_map(opened):
    def square(name, lon):
        ring = [[lon, 0], [lon + 0.0004, 0], [lon + 0.0004, 0.0003], [lon, 0.0003], [lon, 0]]
        return {
            "type": "Feature",
            "properties": {"name": name},
            "geometry": {"type": "Polygon", "coordinates": [ring]},
        }

    tab = opened(small())
    fields = {"type": "FeatureCollection", "features": [square("West", 10), square("East", 10.001)]}
    tab.edit(*tab.upload({"farm.geojson": json.dumps(fields).encode()}).json["changes"][0])
    draft = tab.draft()
    assert [fault["name"] for fault in draft["faults"]] == ["field.boundary"]
    assert [field["name"] for field in draft["fields"]] == ["West (0.148 ha)", "East (0.148 ha)"]
    tab.edit("field.feature", 2)
    (west,) = tab.draft()["fields"]
    assert min(x for x, _ in west["ring"]) == pytest.approx(-111.3, abs=0.1)  # 0.001° on the equator


def test_a_weather_file_that_needs_units_is_taken_in_and_they_are_asked_for(opened):
    tab = opened(small(**SEASON | {"weather": {}}))
    days = "".join(f"2027-{month:02}-{day:02},0.2,0\n" for month in (6, 7) for day in range(1, 31))
    tab.edit(*tab.upload({"station.csv": f"date,ETo,rain\n{days}".encode()}).json["changes"][0])
    (fault,) = tab.draft()["faults"]
    assert fault["name"] == "weather.file" and "units" in fault["text"]
    tab.edit("weather.units", "us")
    assert tab.draft()["faults"] == []


def test_a_design_can_be_cancelled_and_one_that_is_used_meets_its_limits(opened):
    tab = opened(
        small(
            field={"length": "72 m", "width": "54 m"},
            lateral={"kind": "wheel-line"},
            work={"pump_timer": None, "move_at": "07:00"},
            water={"max_rate": "15 mm/h", "min_depth": "60 mm", "every": "10 days"},
        )
    )
    tab.edit("supply.at", ["0 m", "10 m"])
    before = set(multiprocessing.active_children())
    job = tab.draft("design")["job"]
    (process,) = set(multiprocessing.active_children()) - before
    tab.ask("cancel", job=job)
    assert not process.is_alive()
    offers = tab.result_of(tab.draft("design")["job"])["result"]["offers"]
    assert offers[0]["text"].startswith("Cheapest to own")
    tab.state["edits"] += offers[0]["edits"]
    assert tab.draft("plan")["feasible"]


@pytest.mark.parametrize("name", [*FILE_KEYS, "field.terrain", "field.picture"])
@pytest.mark.parametrize("path", ["../private.csv", "link.csv", "../nothing.csv"])
def test_no_key_reads_outside_the_project(opened, source, tmp_path, name, path):
    tab = opened(small(sprinkler={"model": "mine"} if "catalogue" in name else {}, **SEASON))
    write(tmp_path, {"private.csv": "private,words\n"})
    (source / "link.csv").symlink_to(tmp_path / "private.csv")
    tab.edit("weather.eto" if name == "weather.file" else "description")
    tab.edit(name, path)
    faults = tab.draft("save", 422)["faults"]
    assert any(fault["name"] == name and "outside the project" in fault["text"] for fault in faults)
    assert "words" not in str(tab.draft())


def test_nor_does_a_base_a_sweep_or_the_preview(opened, source, tmp_path):
    tab = opened(small() + '[sweep]\nsupply.pump_file = ["../private.toml"]\n')
    write(tmp_path, {"private.toml": small()})
    assert "outside the project" in str(tab.draft("save", 422))
    assert "outside" in str(
        tab.ask("restore", 422, version=tab.state["version"], text='extends = "../private.toml"')
    )
    write(source, {"a.toml": 'extends = "../private.toml"\n'})
    assert "outside the project" in str(tab.ask("check", 422))
    preview = Preview([source], tmp_path / "site", BuildOptions(1, read_within=(source,)), print)
    preview.rebuild()
    assert "outside the project" in preview.status.error


def test_nor_does_a_file_beside_the_one_that_is_named(opened, source, tmp_path):
    from PIL import Image

    Image.new("RGB", (8, 8)).save(picture := io.BytesIO(), "PNG")
    tab = opened(small(field={"picture": "air.png"}), **{"air.png": picture.getvalue()})
    (source / "air.pgw").symlink_to(write(tmp_path, {"private": "private words"}) / "private")
    assert "outside the project" in tab.draft()["faults"][0]["text"]


def test_scripts_and_styles_have_their_own_type_whatever_the_system_says(opened, monkeypatch):
    monkeypatch.setattr(mimetypes, "guess_type", lambda *_, **__: ("text/plain", None))
    client = opened(small()).client
    for name, kind in (("editor.js", "text/javascript"), ("editor.css", "text/css")):
        with client.get(f"/_edit/static/{name}") as reply:
            assert reply.mimetype == kind
