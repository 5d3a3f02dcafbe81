"""The manual against the product."""

import re

import pytest

from reportgen.inputs.scenario.site_schema import AuditTable, ComparisonTable, FarmTable, SiteSettings
from reportgen.inputs.scenario.tables.heading import Heading
from reportgen.inputs.scenario.tables.registry import TABLES
from reportgen.inputs.scenario.validation import keys_of
from tests.support import ROOT

PAGES = {
    file: file.read_text(encoding="utf-8") for file in (ROOT / "README.md", *(ROOT / "docs").glob("*.md"))
}


def named_in(*names):
    text = re.sub("(?s)```.*?```", "", "".join(PAGES[ROOT / "docs" / f"{name}.md"] for name in names))
    return set(re.findall(r"\w+", " ".join(re.findall("`([^`]+)`", text))))


def test_every_key_is_documented():
    keys = {key for table in (Heading, *TABLES.values()) for key in keys_of(table)}
    assert keys - named_in("scenarios", "planner", "seasons", "files", "field-tests") == set()
    keys = {key for table in (SiteSettings, ComparisonTable, AuditTable, FarmTable) for key in keys_of(table)}
    assert (
        keys
        - {"comparison", "audit", "farm", "scenarios", "file", "lateral_spacing"}
        - named_in("comparisons", "evaluation", "farms", "publishing", "timetables", "field-tests")
        == set()
    )


def test_the_first_example_plans_and_every_key_of_its_result_is_documented(run):
    result = run(re.search("(?s)```toml\n(.*?)```", PAGES[ROOT / "docs" / "scenarios.md"])[1])
    assert result["feasible"]
    keys = {*result, *result["limits"], *result["metrics"], *result["positions"][0], *result["timetable"][0]}
    assert keys - named_in("results") == set()


def links_in(page):
    """Each link of a page within the repository, as the file that it leads to and any anchor."""
    prose = re.sub("(?s)```.*?```", "", PAGES[page])
    links = re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", prose)
    return [((page.parent / (name or page.name)).resolve(), anchor) for name, anchor in links]


def anchors_in(file):
    """The anchors that GitHub gives to a page's headings."""
    headings = re.findall("(?m)^#+ (.+)$", file.read_text(encoding="utf-8"))
    return {re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", sorted(PAGES), ids=lambda page: page.relative_to(ROOT).as_posix())
def test_links_lead_somewhere(page):
    for target, anchor in links_in(page):
        assert target.exists()
        if anchor:
            assert anchor in anchors_in(target)


def test_the_contents_list_every_page():
    contents = ROOT / "docs" / "README.md"
    listed = {target for target, _ in links_in(contents)}
    assert set(PAGES) - listed == {contents}


def test_every_picture_is_shown_and_small():
    shown = {target for page in PAGES for target, _ in links_in(page)}
    for picture in (ROOT / "docs").rglob("*.png"):
        assert picture in shown
        assert picture.stat().st_size < 120_000, picture.name
