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


@pytest.mark.parametrize("page", sorted(PAGES), ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for name, heading in re.findall(
        r"\]\((?!http)([^)#]*)#?([^)]*)\)", re.sub("(?s)```.*?```", "", PAGES[page])
    ):
        target = (page.parent / name).resolve() if name else page
        assert target.exists(), name
        if heading:
            assert re.search(
                f"(?mi)^#+ {heading.replace('-', '[ -]')}$", target.read_text(encoding="utf-8")
            ), heading
