"""The manual's four walks, each followed as it is written.

A block of shell is run. Any other block is saved in the last file that the paragraph before it names, or is
added to it after "Add to". “Quoted words” must be in the last file that their paragraph has named, or else in
what the last commands printed. Every file that a paragraph names must be there by the end of the walk.
"""

import html
import json
import re
import shlex
import shutil
from pathlib import Path
from statistics import mean

import pytest
from pypdf import PdfReader

from tests.support import ROOT, command, write

DOCS = ROOT / "docs"
PIECES = re.compile(r"(?s)```(?P<language>\w+)\n(?P<block>.*?)```|(?P<paragraph>\S.*?)(?:\n\n|\Z)")
FILE = r"`([\w/.-]+\.[a-z]+)`"
DOWNLOAD = r"save \[[^]]+\]\(([^)]+)\) as " + FILE


def words_of(file):
    """The text that a reader sees in a file, on one line."""
    if file.endswith(".pdf"):
        text = " ".join(page.extract_text() for page in PdfReader(file).pages)
    else:
        text = Path(file).read_text(encoding="utf-8")
    if file.endswith(".html"):
        text = re.sub(r"(?s)<(script|style)\b.*?</\1>", "", text)
        text = html.unescape(re.sub("<[^>]+>", "", text))
    return " ".join(text.split())


def run_commands(block, monkeypatch):
    """Run each line, and return what they printed, on one line."""
    printed = ""
    for program, *arguments in map(shlex.split, block.splitlines()):
        if program == "cd":
            monkeypatch.chdir(*arguments)
            continue
        done = command(*arguments)
        assert (program, done.status) == ("reportgen", 0), done.err
        assert "warning" not in done.err
        printed += done.out + done.err
    return " ".join(printed.split())


def save(block, paragraph):
    file = re.findall(FILE, paragraph)[-1]
    if f"Add to `{file}`" in paragraph:
        block = Path(file).read_text(encoding="utf-8") + "\n" + block
    write(Path(), {file: block})


def check_quotations(paragraph, printed):
    source = None
    for file, quotation in re.findall(FILE + "|“(.+?)”", paragraph):
        if file:
            source = file
        elif source:
            assert quotation in words_of(source), source
        else:
            assert quotation in printed


def follow(page, folder, monkeypatch):
    """Do all that a page of the manual says, starting in an empty folder, and check all that it quotes."""
    monkeypatch.chdir(folder)
    paragraph = ""
    printed = ""
    named = []
    for piece in PIECES.finditer((DOCS / page).read_text(encoding="utf-8")):
        if piece["language"] == "sh":
            printed = run_commands(piece["block"], monkeypatch)
        elif piece["language"]:
            save(piece["block"], paragraph)
        else:
            paragraph = " ".join(piece["paragraph"].split())
            for download, file in re.findall(DOWNLOAD, paragraph):
                shutil.copy(DOCS / download, file)
            check_quotations(paragraph, printed)
            named += re.findall(FILE, paragraph)
    assert named
    assert [file for file in named if not Path(file).is_file()] == []


def result_of(name):
    return json.loads(Path("site", name, "result.json").read_bytes())


def test_a_season_is_planned_from_an_outline_and_again_from_its_log(tmp_path, monkeypatch):
    follow("tutorial.md", tmp_path, monkeypatch)
    result = result_of("my-field")
    assert result["feasible"]
    # The outline is 180 m by 120 m, less a corner of 50 m by 40 m.
    assert round(result["field"]["area_m2"]) == 180 * 120 - 50 * 40 / 2
    assert result["season"]["today"] == "2027-11-23"


def test_a_system_is_designed_from_a_brief(tmp_path, monkeypatch):
    follow("design-a-system.md", tmp_path, monkeypatch)
    result = result_of("cheapest")
    assert result["feasible"]
    assert result["pump"]["flow_l_min"] <= 60 * 3.785


def test_a_visit_is_evaluated_from_its_field_sheet(tmp_path, monkeypatch):
    follow("evaluate-a-system.md", tmp_path, monkeypatch)
    audit = json.loads(command("audit", "scenarios/cans.csv", "--json").out)
    # Overlapped at 60 ft, the six driest of the 24 sums are these, and all of the cans hold 2,716 mL.
    assert audit["du"] == pytest.approx(mean([82, 87, 89, 90, 91, 96]) / (2716 / 24), abs=0.001)


def test_a_guide_is_published_with_the_figures_of_its_scenario(tmp_path, monkeypatch):
    follow("publish-a-guide.md", tmp_path, monkeypatch)
    # The valves stand at 30 ft and then every 50 ft, along 660 ft.
    assert result_of("my-field")["metrics"]["moves"] == len(range(30, 660, 50))
