"""Edits touch one key or one row, so that no value and no comment is lost."""

import copy
import itertools
import random
import re
import tomllib

import pytest

from tests.building.editing import COMMENTED, Page, Tab
from tests.support import small, tree, write

POSITIONS = "layout.positions"
GATE = {"x": "20 m", "y": "2 m", "run_time": "3 h"}
AS_TABLES = COMMENTED[: COMMENTED.index("[layout]")] + (
    '# by the gate\n[[layout.positions]]\nx = "20 m"\ny = "2 m"\nrun_time = "3 h"\n\n'
    '# by the ditch\n[[layout.positions]]\nx = "20 m"\ny = "18 m"\n'
)


@pytest.fixture
def opened(source):
    return lambda text, **others: (Tab(write(source, {"a.toml": text, **others})), source / "a.toml")


def test_two_tabs_and_a_text_editor_each_keep_their_row_and_its_comment(opened, source):
    first, file = opened(COMMENTED)
    second = Tab(source)
    first.edit(POSITIONS, {"x": "21 m", "y": "17 m"}, row=1)
    second.edit(POSITIONS, GATE | {"x": "19 m"}, row=0)
    second.save_edits()
    added = 'positions = [\n  { x = "5 m", y = "9 m" },   # new\n'
    file.write_text(outside := file.read_text().replace("positions = [\n", added))
    assert first.draft()["outdated"]
    first.draft("save", 409)
    assert first.rebase() == []
    first.save_edits()
    assert file.read_text() == outside.replace('x = "20 m", y = "18 m"', 'x = "21 m", y = "17 m"')


@pytest.mark.parametrize(
    ("side", "x", "pressure"), [("mine", "21 m", "60 psi"), ("theirs", "22 m", "400 kPa")]
)
def test_what_both_sides_changed_is_asked(opened, side, x, pressure):
    tab, file = opened(COMMENTED)
    tab.edit(POSITIONS, GATE | {"x": "21 m"}, row=0)
    tab.edit("supply.pressure", "60 psi")
    file.write_text(COMMENTED.replace('"20 m", y = "2 m"', '"22 m", y = "2 m"').replace("420", "400"))
    asked = [(conflict["mine"], conflict["theirs"]) for conflict in tab.rebase(side)]
    assert asked == [("60 psi", "400 kPa"), (GATE | {"x": "21 m"}, GATE | {"x": "22 m"})]
    tab.save_edits()
    assert file.read_text() == COMMENTED.replace('"20 m", y = "2 m"', f'"{x}", y = "2 m"').replace(
        "420 kPa", pressure
    )


def test_a_new_key_outside_does_not_give_way_unasked(opened):
    tab, file = opened(small(layout=None))
    tab.edit(POSITIONS, GATE, row=0, action="insert")
    file.write_text(small(layout={"positions": None, "moves": 3}))
    assert [conflict["theirs"] for conflict in tab.rebase("theirs")] == [{"Number of moves": 3}]
    assert tab.state["edits"] == []


@pytest.mark.parametrize("text", [COMMENTED, AS_TABLES])
def test_a_deleted_row_becomes_a_comment_beside_its_own(opened, text):
    tab, file = opened(text)
    tab.edit(POSITIONS, row=0)
    tab.save_edits()
    saved = file.read_text()
    assert tomllib.loads(saved)["layout"]["positions"] == [{"x": "20 m", "y": "18 m"}]
    assert saved.replace("# ", "") == text.replace("# ", "")


def test_a_comment_outlives_a_row_that_shares_its_line(opened):
    tab, file = opened(COMMENTED.replace("},   # by the gate\n ", "},").replace("[\n  {", "[{"))
    tab.edit(POSITIONS, row=1)
    tab.save_edits()
    assert "# by the ditch" in file.read_text()


def test_a_slip_hides_no_point_and_displaces_no_key(opened):
    hose = {"length": "40 m", "diameter": "50 mm", "hydrants": [["0 m", "0 m"], ["9 m", "0 m"]]}
    tab, _ = opened(small(hose=hose))
    tab.edit("hose.length", "80")
    tab.edit("hose.hydrants", ["5", "0 m"], row=0)
    tab.edit("hose.hydrants", ["20 m", "0 m"], row=2, action="insert")
    tab.edit("layout.moves", "three")
    tab.edit("field.slope", "2")
    draft = tab.draft()
    assert draft["handles"]["hydrant"] == [None, [9, 0, 0], [20, 0, 0]]
    assert len(draft["handles"]["position"]) == 2
    assert (draft["data"]["hose.length"], draft["area"], draft["gaveWay"]) == ("80", "0.08 ha", [])
    tab.edit("layout.moves", "3")
    assert tab.draft()["gaveWay"] == ["Positions"]


def test_a_mainline_that_loses_an_end_keeps_its_size(opened):
    mainline = {"from": ["0 m", "0 m"], "to": ["40 m", "0 m"], "diameter": "90 mm", "valve_spacing": "10 m"}
    tab, _ = opened(small(layout=None, mainline=mainline))
    changes = tab.ask("splice", kind="mainline", start=1, stop=2, points=[])["changes"]
    assert tab.ask("check", changes=changes)["data"]["mainline.diameter"] == "90 mm"


def test_a_row_of_an_inherited_list_leaves_the_others(opened):
    tab, file = opened('extends = "_base.toml"\n', **{"_base.toml": COMMENTED})
    tab.edit(POSITIONS, {"x": "21 m", "y": "17 m"}, row=1)
    tab.save_edits()
    assert tomllib.loads(file.read_text())["layout"]["positions"] == [GATE, {"x": "21 m", "y": "17 m"}]


def test_a_save_that_is_too_large_writes_nothing_and_a_crash_leaves_no_litter(opened, source):
    tab, _ = opened(COMMENTED, **{".saving-x/a.toml": "half"})
    tab.edit("description", "word " * 200_000)
    assert "larger than" in tab.draft("save", 422)["faults"][0]["text"]
    assert tree(source) == {"a.toml": COMMENTED.encode()}


def facts(text):
    """A file's title, its pressure and each position's x by its y, which no one changes."""
    data = tomllib.loads(text)
    rows = {row["y"]: row["x"] for row in data["layout"]["positions"]}
    return {"title": data["title"], "supply.pressure": data["supply"]["pressure"], **rows}


class Farm:
    """Two tabs and a text editor at work on one file, with what each tab should hold worked out apart."""

    def __init__(self, source, seed):
        self.source = source
        self.file = source / "a.toml"
        self.random = random.Random(seed)
        self.numbers = itertools.count(1)
        self.comments = {"2 m": "# by the gate", "18 m": "# by the ditch"}
        self.tabs = [Tab(source), Tab(source)]
        for tab in self.tabs:
            tab.wanted = facts(COMMENTED)
            tab.saves = []

    def length(self):
        return f"{3 + next(self.numbers) / 100:.2f} m"

    def rows(self, tab):
        """The rows that a tab shows. One with nothing unsaved follows the file."""
        draft = tab.draft()
        if not tab.state["edits"]:
            tab.load(draft)
            tab.wanted = facts(draft["base"])
        return draft["data"][POSITIONS]

    def type_in(self, tab):
        for name, value in [("title", self.length()), ("supply.pressure", f"{400 + next(self.numbers)} kPa")]:
            if self.random.random() < 0.5:
                tab.edit(name, value)
                tab.wanted[name] = value

    def slip(self, tab):
        tab.edit("supply.pressure", "60")
        assert tab.draft("save", 422) and len(tab.draft()["handles"]["position"]) == len(tab.wanted) - 2
        tab.edit("supply.pressure", tab.wanted["supply.pressure"])

    def drag(self, tab):
        index, row = self.random.choice(list(enumerate(self.rows(tab))))
        tab.wanted[row["y"]] = self.length()
        tab.edit(POSITIONS, row | {"x": tab.wanted[row["y"]]}, row=index)

    def place(self, tab):
        row = {"x": self.length(), "y": self.length()}
        tab.edit(POSITIONS, row, row=len(tab.wanted) - 2, action="insert")
        tab.wanted[row["y"]] = row["x"]

    def delete(self, tab):
        index, row = self.random.choice(list(enumerate(self.rows(tab))))
        if row["y"] != "2 m":
            tab.edit(POSITIONS, row=index)
            del tab.wanted[row["y"]]

    def change_outside(self, tab):
        y = self.length()
        self.comments[y] = f"# added at {y}"
        row = f'\npositions = [\n  {{ x = "9 m", y = "{y}" }},   {self.comments[y]}\n'
        text = self.file.read_text().replace("\npositions = [\n", row)
        self.file.write_text(re.sub(r'x = "[^"]*", y = "18 m"', f'x = "{self.length()}", y = "18 m"', text))

    def restart(self, tab):
        fresh = Page(self.source)
        tab.client, tab.headers = fresh.client, fresh.headers

    def save(self, tab):
        text = self.file.read_text()
        base, mine, theirs = facts(tab.state["base"]), tab.wanted, facts(text)
        names = {*base, *mine, *theirs}
        changed = {name for name in names if mine.get(name) != base.get(name)}
        both = {name for name in changed if theirs.get(name) not in (base.get(name), mine.get(name))}
        side = self.random.choice(["mine", "theirs"])
        conflicts = tab.rebase(side)
        assert len(conflicts) >= len(both) and (changed or not conflicts)
        before = copy.deepcopy(tab.state)
        tab.save_edits()
        merged = theirs | {name: mine.get(name) for name in (changed if side == "mine" else changed - both)}
        tab.wanted = facts(self.file.read_text())
        # A row that took the place of one of mine is shown in the conflict, and then goes as was chosen.
        shown = {conflict["theirs"]["y"] for conflict in conflicts if isinstance(conflict["theirs"], dict)}
        for name in names - (shown - both):
            assert tab.wanted.get(name) == merged.get(name)
        assert all(comment in self.file.read_text() for comment in re.findall("# [abpOT].*", text))
        for line in self.file.read_text().split("\n"):
            if (row := re.search(r'y = "(.*?)".*(# [ab].*)', line)) and not shown - both:
                assert self.comments[row[1]] == row[2]
        tab.saves.append((before, tab.state["version"], self.file.read_text()))

    def undo_save(self, tab):
        if not tab.saves:
            return
        before, version, written = tab.saves.pop()
        text = self.file.read_text()
        tab.ask("restore", 200 if text == written else 409, version=version, text=before["base"])
        assert self.file.read_text() == (before["base"] if text == written else text)
        if text == written:
            tab.state, tab.wanted = before, facts(written)


@pytest.mark.parametrize("seed", range(3))
def test_random_work_in_two_tabs_loses_nothing_without_a_notice(source, seed):
    farm = Farm(write(source, {"a.toml": COMMENTED}), seed)
    steps = [
        farm.type_in,
        farm.slip,
        farm.place,
        farm.delete,
        farm.change_outside,
        farm.restart,
        farm.undo_save,
    ]
    for _ in range(50):
        farm.random.choice([*steps, farm.drag, farm.drag, farm.save, farm.save])(
            farm.random.choice(farm.tabs)
        )
    for tab in farm.tabs:
        farm.save(tab)
