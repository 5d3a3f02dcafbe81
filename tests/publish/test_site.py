import json
import re
from urllib.parse import unquote

import pytest

import reportgen
from reportgen.publish.site import readable
from tests.support import command, small

SVG = '<svg xmlns="http://www.w3.org/2000/svg"/>'


def read(file):
    return file.read_text(encoding="utf-8")


def test_every_link_of_the_examples_is_relative_and_leads_somewhere(example_site):
    for page in example_site.rglob("*.html"):
        for address in set(re.findall(r'(?:href|src|data-plotly)="(?!data:)([^"]+)"', read(page))):
            path, _, anchor = address.partition("#")
            target = page.parent / unquote(path) if path else page
            assert not address.startswith(("/", "http")) and target.is_file(), (page, address)
            assert not anchor or f'id="{anchor}"' in read(target), (page, address)


def test_pages_are_light_and_every_figure_has_its_caption_and_numbers(example_site):
    assert max(page.stat().st_size for page in example_site.glob("*/index.html")) <= 300_000
    assert max(page.stat().st_size for page in example_site.rglob("timetable*.html")) <= 100_000
    assert len(list(example_site.rglob("plotly*"))) == 1
    figures = [
        f for page in example_site.rglob("*.html") for f in re.findall("(?s)<figure>.*?</figure>", read(page))
    ]
    assert len(figures) > 200
    assert all(re.search(r"<figcaption>\w", figure) and "<td" in figure for figure in figures)


def test_a_sweep_shows_what_each_case_gives_alone(build, site, run):
    radii, winds = ["15 m", "19 m"], ["0 m/s", "3 m/s"]
    build({"a.toml": small(wind={"from": "west"}, sweep={"sprinkler.radius": radii, "wind.speed": winds})})
    shown = re.findall(r">([\d.]+) %", read(site / "a" / "index.html").partition('id="sweep"')[2])[:4]
    cases = [small(sprinkler={"radius": r}, wind={"from": "west", "speed": w}) for r in radii for w in winds]
    assert shown == [f"{100 * run(case)['metrics']['du']:.1f}" for case in cases]


def test_the_publisher_s_name_logo_units_and_templates(build, site):
    settings = 'name = "County Extension"\nlogo = "logo.svg"\ncolour = "#036"\n'
    settings += 'contact = "Room 4"\ndisclaimer = "No warranty"\nunits = "us"'
    override = '{% extends "builtin/scenario.html" %}{% block content %}Draft{{ super() }}{% endblock %}'
    build(
        {"a.toml": small(), "_site.toml": settings, "logo.svg": SVG, "../templates/scenario.html": override}
    )
    page = read(site / "a" / "index.html")
    for part in (
        "County Extension",
        "../assets/logo.svg",
        "#003366",
        "Room 4",
        "No warranty",
        "Draft",
        " gpm",
    ):
        assert part in page
    assert not re.search(r"\d (mm|kPa|m³|L/min|m)\b", re.sub("(?s)<(svg|script).*?</\\1>", "", page))
    assert "No warranty" in read(site / "a" / "timetable.html")


@pytest.mark.parametrize("mistake", ["{% if %}", "{{ nothing.here }}", '{% include "lost.html" %}'])
def test_a_mistake_in_a_template_is_given_its_line(build, mistake):
    assert (
        "footer.html:2: template error"
        in build({"a.toml": small(), "templates/footer.html": f"\n{mistake}"}, status=1).err
    )


def test_a_pale_colour_is_darkened_for_text():
    assert readable("#003366") == "#003366"
    # On white, #767676 is the palest grey with a contrast of 4.5.
    assert "#606060" < readable("#ffffff") <= "#767676"


def test_a_plan_s_export_reads_back_as_the_same_ground(build, site):
    build({"a.toml": small(field={"latitude": 45, "longitude": 7})})
    for name in ("plan.kml", "plan.geojson"):
        (field,) = json.loads(command("inspect", site / "a" / name, "--json").out)["fields"]
        assert field["area_m2"] == pytest.approx(800, rel=1e-3)
    # At 45° a degree is 111,132 m of latitude and 78,847 m of longitude. The first inlet is at (10, 2).
    assert f"{45 + 2 / 111_132:.6f}, {7 + 10 / 78_847:.6f}" in read(site / "a" / "timetable.html")


def test_a_scenario_with_no_plan_has_a_page_and_no_timetable(build, site):
    build({"a.toml": small(lateral={"length": "90 m"}, layout=None)})
    assert "No plan can meet these limits." in read(site / "a" / "index.html")
    assert sorted(file.name for file in (site / "a").iterdir()) == ["index.html", "result.json"]


def test_the_site_s_result_is_the_one_that_run_gives(build, site, source):
    build({"a.toml": small(layout=None), "_site.toml": 'units = "us"'})
    assert json.loads(read(site / "a" / "result.json")) == reportgen.run(source / "a.toml")


@pytest.mark.parametrize(
    ("cans", "keys", "words"),
    [
        ("1,2,3,4\n5,6,7,8\n", "", "33.3 %"),
        ("radius (m),depth (mm)\n0,12\n6,8\n12,4\n18,0\n", "", "triangular pattern"),
        (
            "radius (m),depth (mm)\n0,12\n6,8\n12,4\n18,0\n",
            'lateral_spacing = "18 m"\nsprinkler_spacing = "12 m"',
            "<figure>",
        ),
        ("x (m),y (m),volume (mL)\n0,0,10\n3,1,\n1,4,30\n5,5,20\n", "", "Missing cans: 1"),
    ],
)
def test_an_audit_s_page(build, site, cans, keys, words):
    build({"cans.csv": cans, "_site.toml": f'[[audit]]\nname = "t"\nfile = "cans.csv"\n{keys}'})
    assert words in read(site / "audits" / "t.html")


def test_the_index_groups_plans_after_the_guides_and_the_count_of_a_build_ends_at_its_total(build, site):
    terms = (
        '[[comparison]]\nname = "c"\nscenarios = ["a", "b"]\nsame_terms = { supply = { pressure = "4 bar" } }'
    )
    files = {"a.toml": small(group="<Trials>"), "b.toml": small(), "_site.toml": terms, "guides/g.md": "Text"}
    counts = re.findall(r"\[(\d+)/(\d+)\]", build(files).err)
    assert len(counts) > 3 and counts == [(str(done), str(len(counts) - 1)) for done in range(len(counts))]
    index = (site / "index.html").read_text()
    assert re.findall("<h2>(.*?)</h2>", index)[:3] == ["Guides", "Plans", "&lt;Trials&gt;"]
    assert index.count('<img src="data:image/png') == 2


def test_the_index_opens_with_farms_and_a_group_takes_in_its_guides_and_comparisons(build, site):
    settings = """
        comparison = [{ name = "c", scenarios = ["a", "b"], group = "Trials" }]
        farm = [{ name = "home", scenarios = ["a", "b"], weeks = 1 }]
    """
    guides = {"guides/g.md": "Group: only text", "guides/h.md": "---\ngroup: Trials\n---\nText"}
    build({"a.toml": small(group="Trials"), "b.toml": small(), "_site.toml": settings, **guides})
    sections = re.findall(r"(?s)<h2>(.*?)</h2>(.*?)</section>", read(site / "index.html"))
    assert [(title, re.findall('href="(.*?)"', cards)) for title, cards in sections[:4]] == [
        ("Farms", ["farms/home/index.html"]),
        ("Guides", ["guides/g.html"]),
        ("Plans", ["b/index.html"]),
        ("Trials", ["guides/h.html", "comparisons/c.html", "a/index.html"]),
    ]
    assert "Group: only text" in read(site / "guides" / "g.html")


def test_a_sweep_with_a_case_that_has_no_plan_shows_the_others(build, site):
    build(
        {
            "a.toml": small(layout={"positions": None, "moves": 2})
            + '[sweep]\nlateral.length = ["20 m", "200 m"]\n'
        }
    )
    page = (site / "a" / "index.html").read_text()
    links, cases = (
        re.findall(pattern, page) for pattern in (r'href="#(i\d+-\d+)"', r'class="case" id="(.+?)"')
    )
    assert links == cases and len(cases) == 1 and ">200 m</th>" in page
