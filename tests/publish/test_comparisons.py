import html
import re
from datetime import date

import pytest

from tests.support import EVEN_RATE, command, even, places, small, write

THREE = {"positions": places((5, 10, 90), (20, 10, 90), (35, 10, 90), run_time="3 h")}


def lasting(hours, **changes):
    return even(layout={"positions": places((10, 10), run_time=f"{hours} h")}, **changes)


def titled(title, text):
    return text.replace("Small field", title)


def seasonal(until):
    return even(
        crop={"name": "pasture", "until": until},
        soil={"texture": "loam"},
        weather={"eto": ["2 mm/day"] * 12, "rain": "none"},
    )


def comparisons(**listed):
    return "".join(
        f'[[comparison]]\nname = "{name}"\nscenarios = {names}\n' for name, names in listed.items()
    )


def words(page, section="verdict"):
    markup = re.search(f'(?s)<section id="{section}">.*?</section>', page)[0]
    markup = re.sub(r"(?s)<(script|svg).*?</\1>", "", markup)
    return " ".join(html.unescape(re.sub("<[^>]+>", " ", markup)).split())


def rows(page):
    """The cells of the first sortable table, by plan and heading."""
    table = re.search("(?s)<table data-sortable.*?</table>", page)[0]
    lines = [re.findall("(?s)<t[hd][ >].*?</t[hd]>", line) for line in table.split("<tr>")[1:]]
    headings, *cells = [[re.sub("<[^>]+>", "", cell) for cell in line] for line in lines]
    return [dict(zip(headings, line, strict=True)) for line in cells]


@pytest.fixture(scope="module")
def pages(tmp_path_factory):
    folder = tmp_path_factory.mktemp("comparisons")
    files = {
        "two.toml": small(title="Two", sweep={"sprinkler.radius": ["19 m"], "water.loss": ["0 %", "5 %"]}),
        "three.toml": small(title="Three", layout=THREE, water={"loss": "5 %"}),
        "short.toml": titled("Short", lasting(10)),
        "slower.toml": titled("Slower", lasting(10.1, work={"move_time": "35 min"})),
        "long.toml": titled("Long", lasting(20, water={"min_depth": "10 mm", "every": "8 days"})),
        "june.toml": titled("June", seasonal(date(2027, 6, 30))),
        "june-too.toml": titled("June too", seasonal(date(2027, 6, 30))),
        "july.toml": titled("July", seasonal(date(2027, 7, 10))),
        "guides/g.md": "[[comparison unrelated]]",
        "_site.toml": comparisons(
            plain=["two", "three"],
            tie=["short", "slower"],
            scaled=["short", "long"],
            dates=["june", "july"],
            unrelated=["two", "short"],
            farmed=["slower", "long"],
            season=["june", "june-too"],
        )
        + 'same_terms = { supply = { pressure = "4 bar" } }\n'
        + '[[farm]]\nname = "f"\nscenarios = ["slower", "long"]',
    }
    done = command("build", write(folder / "scenarios", files), "--out", folder / "site", "--jobs", 1)
    assert done.status == 0, done.err
    return lambda name: (folder / "site" / f"{name}.html").read_text(encoding="utf-8")


def test_a_comparison_gives_a_verdict_and_names_what_differs(pages):
    page = pages("comparisons/plain")
    said = words(page)
    assert "Work and water are for one cycle of 4 days, with 10 mm required." in said
    assert "least work, choose “Two”: 1.0 h" in said
    # Three leads by 7 points with the cone, and trails with a dome or a plateau.
    assert "For the most even" not in said and "Which is more even depends on the shape" in said
    assert "due to the plan: evaporation and drift." in said
    assert "Plan 2 less plan 1" in page and "That is next to no difference" not in page
    assert len(set(re.findall('(?s)class="legend".*?</svg>', page.partition('id="maps"')[2]))) == 1


def test_five_minutes_and_one_percent_are_a_tie(pages):
    said = words(pages("comparisons/tie"))
    assert "Work is a tie: 0.5 h to 0.6 h." in said
    assert "Water is a tie: 12.0 m³ to 12.1 m³." in said  # 20 L/min for 10 h and 10.1 h
    assert "Evenness is a tie" in said and "choose" not in said.lower()


def test_a_recommended_plan_carries_the_faults_of_its_own_page(pages):
    # The pattern's circle is three times the field's area.
    assert "but it has faults" in pages("short/index")
    assert "Has faults: wasted water (“Short” and “Slower”)." in words(pages("comparisons/tie"))


def test_unequal_cycles_are_scaled_to_one_depth_in_the_table_chart_and_verdict(pages):
    page = pages("comparisons/scaled")
    short, long = rows(page)
    assert float(short["Cycles needed"]) == 2 * float(long["Cycles needed"])
    assert float(short["Work"][:-2]) == pytest.approx(2 * float(long["Work"][:-2]), abs=0.11)
    assert short["Water"] == long["Water"]
    said = words(page)
    assert "least work, choose “Long”" in said and "Water is a tie" in said
    named = re.findall(
        r"(uniformity,|are|Each plan,) for ([\d.]+) mm on the driest quarter in (\d) days", said
    )
    assert {place for place, _, _ in named} == {"uniformity,", "are", "Each plan,"}
    for _, depth, days in named:
        assert float(depth) / int(days) == pytest.approx(10 * EVEN_RATE / 4, rel=0.01)
    assert "That is next to no difference" in words(page, "differences")


def test_plans_with_one_season_are_compared_over_it(pages):
    page = pages("comparisons/season")
    assert "Work and water are for the season from 7 Jun to 30 Jun 2027." in words(page)
    assert words(page, "same-terms").count("for the season from") == 3
    totals = re.search(r"Water pumped</th>\s*<td[^>]*>(.*?)<", pages("june/index"))[1]
    assert rows(page)[0]["Water"] == totals != "12.0 m³"
    assert "Work and water are for one cycle" in words(pages("comparisons/dates"))


@pytest.mark.parametrize("name", ["comparisons/unrelated", "comparisons/farmed", "guides/g"])
def test_plans_for_different_fields_are_listed_and_not_ranked(pages, name):
    page = pages(name)
    assert "2 different fields" in page and "not ranked" in page
    assert not re.search("[Cc]hoose|a tie|less plan|Work against", page)


def test_the_page_of_all_plans_recommends_within_each_field(pages):
    squares, oblong = sorted(
        (words(pages("compare"), f"field-{number}") for number in (1, 2)), key=lambda text: "Two" in text
    )
    assert "choose “Two”" in oblong and "June" not in oblong
    assert "June" in squares and "Three" not in squares


def test_the_scale_of_a_difference_is_fitted_to_it(pages):
    legend = re.search('(?s)class="legend".*?</svg>', pages("comparisons/tie"))[0]
    top = float(re.findall(r'y="48">([^<]+)', legend)[-1])
    assert 0.1 * EVEN_RATE <= top <= 0.5 * EVEN_RATE  # the one runs 0.1 h longer


def test_the_colours_of_a_sweep_have_a_key(pages):
    assert "Green: DU of 85 % or more Yellow: 70 % to 85 % Orange: under 70 %" in words(
        pages("two/index"), "sweep"
    )


def test_a_second_line_saves_no_work_and_its_evenness_is_the_offset_s(example_site):
    page = (example_site / "comparisons" / "one-line-or-two.html").read_text(encoding="utf-8")
    said = words(page)
    assert "Work is a tie" in said and "Water is a tie" in said
    assert "only because it offsets" in said
    assert [row["DU with offset cycles"] for row in rows(page)] == ["–", "88.8 %"]
    assert "Offset cycles would also raise the DU of “Forty acres on a quarter-mile hand line”" in said
