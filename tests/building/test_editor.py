"""What the editor does to a project's files, through its addresses."""

import re
import tomllib
from datetime import date
from pathlib import Path

import pytest

from reportgen.building.editor.files import TEMPLATES
from reportgen.inputs.scenario.tables.registry import all_keys
from tests.building.editing import COMMENTED, Page
from tests.support import ROOT, command, small, tree, write


@pytest.fixture
def opened(source):
    return lambda text, **others: (Page(write(source, {"a.toml": text, **others})), source / "a.toml")


def test_the_form_has_every_key(opened):
    page, _ = opened(small())
    assert set(all_keys()) <= set(re.findall(r'name="([\w.]+)" aria-describedby', page.html))


@pytest.mark.parametrize(("mark", "end"), [("", "\n"), ("\ufeff", "\r\n")])
def test_a_save_changes_only_its_own_lines(opened, mark, end):
    page, file = opened(mark + COMMENTED.replace("\n", end))
    page.save([("supply.pressure", "60 psi"), ("field.slope", "1 %"), ("field.downhill", "south")])
    page.splice("position", 0, 1, (21, 3, 0))
    expected = (
        COMMENTED.replace("420 kPa", "60 psi")
        .replace("# paced\n", '# paced\nslope = "1 %"\ndownhill = "south"\n')
        .replace('x = "20 m", y = "2 m"', 'x = "21 m", y = "3 m"')
    )
    assert file.read_bytes().decode() == mark + expected.replace("\n", end)


def test_a_key_that_gives_way_leaves_its_comment(opened):
    page, file = opened(COMMENTED)
    page.splice("corner", 2, 3, (45, 25))
    page.save([("layout.moves", "3")])
    data = tomllib.loads(file.read_text())
    assert data["field"] == {"outline": [[0, 0], [40, 0], [45, 25], [0, 20]], "outline_unit": "m"}
    assert data["layout"] == {"moves": 3}
    assert all(comment in file.read_text() for comment in re.findall("#.*", COMMENTED))


@pytest.mark.parametrize(
    "layout",
    [
        '[[layout.positions]]\nx = "20 m"\ny = "2 m"\n\n[[layout.positions]]\nx = "20 m"\ny = "18 m"\n',
        '[layout]\npositions = [{x = "20 m", y = "2 m"}, {x = "20 m", y = "18 m"}]',
        'layout.positions = [{x = "20 m", y = "2 m"}, {x = "20 m", y = "18 m"}]\n',
        'layout = {positions = [{x = "20 m", y = "2 m"}, {x = "20 m", y = "18 m"}]}\n',
    ],
)
def test_positions_can_be_edited_however_they_are_written(opened, layout):
    rest = small(layout=None)
    page, file = opened(rest + layout if layout[0] == "[" else layout + rest)
    page.splice("position", 2, 2, (5, 10, 90))
    page.splice("position", 0, 1)
    page.splice("position", 0, 1, (20, 17, 0))
    page.save([("layout.order", "shortest")])
    positions = [{"x": "20 m", "y": "17 m"}, {"x": "5 m", "y": "10 m", "angle": "90 deg"}]
    expected = tomllib.loads(rest) | {"layout": {"positions": positions, "order": "shortest"}}
    assert tomllib.loads(file.read_text()) == expected
    page.save([("layout.moves", "2")])
    assert tomllib.loads(file.read_text()) == expected | {"layout": {"moves": 2}}


def test_each_kind_of_value_is_written_as_toml_and_text_stays_text(opened):
    page, file = opened(small())
    title = '["2027"] = 1 # \\ </script>'
    typed = {
        "title": title,
        "tags": "north, 2027",
        "lateral.sprinklers": "3",
        "work.start": "2027-07-01",
        "work.pump_timer": "false",
        "work.hours": '["06:00-09:00", "17:00-20:00"]',
    }
    values = page.save(list(typed.items()))["values"]
    data = tomllib.loads(file.read_text())
    assert (data["title"], data["tags"], data["lateral"]["sprinklers"]) == (title, ["north", "2027"], 3)
    assert data["work"] == {
        "start": date(2027, 7, 1),
        "pump_timer": False,
        "hours": ["06:00-09:00", "17:00-20:00"],
    }
    assert all(values[name]["text"] == text for name, text in typed.items() if name != "tags")


@pytest.mark.parametrize("name", sorted(file.name for file in (ROOT / "scenarios").glob("[!_]*.toml"))[::3])
def test_typing_every_value_in_again_changes_nothing(tmp_path, name):
    source = write(tmp_path / "scenarios", tree(ROOT / "scenarios"))
    page, before = Page(source), (source / name).read_bytes()
    draft = page.ask("check", name=Path(name).stem)
    changes = [(key, one["text"]) for key, one in draft["values"].items() if not one["base"]]
    page.ask("save", name=Path(name).stem, version=draft["version"], changes=changes)
    assert (source / name).read_bytes() == before


def test_an_inherited_value_is_named_and_changed_in_the_file_that_is_open(opened, source):
    page, file = opened('extends = "_base.toml"\nunits = "us"\n', **{"_base.toml": small()})
    assert page.ask("check")["values"]["supply.pressure"] == {"text": "420 kPa", "base": "_base.toml"}
    page.splice("hydrant", 0, 0, (3.048, 0))
    assert tomllib.loads(file.read_text())["hose"]["hydrants"] == [["10 ft", "0 ft"]]
    assert (source / "_base.toml").read_text() == small()


def test_the_planner_s_positions_can_be_taken_over_as_they_are(opened):
    page, _ = opened(
        small(
            layout={"positions": None, "moves": 2},
            hose={"length": "40 m", "diameter": "50 mm", "hydrants": 1},
        )
    )
    planned = page.ask("plan")
    page.save(planned["pinning"])
    assert {kind: len(points) for kind, points in page.ask("check")["handles"].items() if points} == {
        "corner": 4,
        "hydrant": 1,
        "position": 2,
    }
    du = [float(plan["figures"][0][1].split()[0]) for plan in (planned, page.ask("plan"))]
    assert du[1] == pytest.approx(du[0], abs=1)


def test_a_draft_with_a_fault_is_not_saved(opened):
    page, file = opened(small() + '[sweep]\nsprinkler.nozzle = ["40 mm"]\n')
    before = file.read_bytes()
    for name, text in (("field.length", "80"), ("work.hours", "[7"), ("nonsense", "1")):
        assert page.save([(name, text)], 422)["faults"][0]["name"] == name
    assert "sweeping" in page.save([("lateral.diameter", "30 mm")], 422)["faults"][0]["text"]
    assert file.read_bytes() == before


def test_saves_are_undone_in_turn_but_never_over_a_change_outside(opened):
    page, file = opened(COMMENTED)
    for title in ("One", "Two"):
        page.save([("title", title)])
    page.ask("undo")
    page.ask("undo")
    assert file.read_text() == COMMENTED
    page.ask("undo", 422)
    version = page.save([("title", "Three")])["version"]
    file.write_text(COMMENTED + "# mine\n")
    page.ask("undo", 409)
    page.ask("save", 409, version=version, changes=[("title", "Four")])
    assert file.read_text() == COMMENTED + "# mine\n"


def test_a_save_that_fails_half_way_leaves_the_file_as_it_was(opened, source, monkeypatch):
    def full(descriptor):
        raise OSError(28, "No space left on device")

    page, _ = opened(COMMENTED)
    monkeypatch.setattr("os.fsync", full)
    assert "No space" in page.save([("title", "New")], 400)["faults"][0]["text"]
    assert tree(source) == {"a.toml": COMMENTED.encode()}


def test_nothing_is_written_outside_the_project(opened, source, tmp_path):
    page, file = opened(COMMENTED)
    outside = write(tmp_path / "elsewhere", {"b.toml": COMMENTED})
    cans = (ROOT / "scenarios" / "data" / "cans.csv").read_bytes()
    page.ask("check", 422, name="../../elsewhere/b")
    assert page.ask("create", title="../../elsewhere/c", template=next(iter(TEMPLATES))) == {
        "name": "elsewhere-c"
    }
    (source / "data").symlink_to(outside)
    assert page.upload({"cans.csv": cans}).status_code == 422
    (source / "data").unlink()
    assert page.upload({"../../cans.csv": cans}).json == {"changes": [["field_test.file", "data/cans.csv"]]}
    file.unlink()
    file.symlink_to(outside / "b.toml")
    page.save([("title", "New")], 422)
    assert tree(outside) == {"b.toml": COMMENTED.encode()}


def test_an_upload_replaces_no_file_and_one_that_is_not_understood_is_not_kept(opened, source):
    page, _ = opened(COMMENTED, **{"data/cans.csv": "mine"})
    cans = (ROOT / "scenarios" / "data" / "cans.csv").read_bytes()
    for _ in range(2):
        assert page.upload({"cans.csv": cans}).json == {"changes": [["field_test.file", "data/cans-2.csv"]]}
    assert "notes.txt: is not a boundary" in page.upload({"notes.txt": b"a,b\nc,d"}).json["faults"][0]["text"]
    assert tree(source / "data") == {"cans.csv": b"mine", "cans-2.csv": cans}


def test_every_template_gives_a_sound_scenario_and_none_replaces_a_file(opened, source):
    page, _ = opened(COMMENTED)
    for template in TEMPLATES:
        page.ask("create", title=template, template=template)
    page.ask("create", 422, title="A", template=template)
    assert f"No faults in {len(TEMPLATES) + 1}" in command("check", source).err


def test_another_site_s_page_is_refused(opened):
    page, file = opened(COMMENTED)
    body = {"name": "a", "version": page.ask("check")["version"], "changes": [("title", "New")]}
    others = ({"Origin": "http://example.org"}, {"Origin": "http://localhost:9"}, {"Host": "example.org"})
    for headers in ({}, {"X-Editor-Token": "guess"}, *(page.headers | other for other in others)):
        assert page.client.post("/_edit/save", json=body, headers=headers).status_code == 403
    assert "frame-ancestors 'none'" in page.client.get("/_edit/").headers["Content-Security-Policy"]
    assert file.read_text() == COMMENTED


def test_the_editor_stays_out_of_the_site_and_of_the_examples(example_site):
    assert not [file for file in example_site.rglob("*") if "edit" in file.name]
    assert command("serve", "--examples", "--edit").status == 2
