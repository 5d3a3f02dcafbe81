"""A scenario has one timetable to follow, and every other says so."""

from pathlib import Path
from urllib.parse import unquote, urlsplit

import pytest
from icalendar import Calendar
from pypdf import PdfReader

from tests.farms import day, hand_line
from tests.support import command, toml, write

HAY = hand_line(
    days=21, crop={"name": "alfalfa", "cuttings": [day(10)]}, work={"move_at": ["07:00", "19:00"]}
)
PASTURE = hand_line(days=21, work={"move_at": ["07:00", "19:00"]})
FILES = {
    "_site.toml": '[[farm]]\nname = "home"\ntitle = "Home farm"\nscenarios = ["east", "west"]\n',
    "hay.toml": toml({"title": "Hay"} | HAY),
    "east.toml": toml({"title": "East"} | HAY),
    "west.toml": toml({"title": "West"} | PASTURE),
    "guides/both.md": "# Both\n\n[[timetable hay]]\n\n[[timetable east]]\n",
}
FOLLOWED = {"hay": "hay/season", "east": "farms/home/timetable", "farms/home": "farms/home/timetable"}
DO_NOT_FOLLOW = ("Do not follow this timetable", "No siga este horario")


def built(folder, *flags):
    done = command("build", write(folder / "scenarios", FILES), "--out", folder / "site", "--jobs", 1, *flags)
    assert done.status == 0, done.err
    return folder / "site"


@pytest.fixture(scope="module")
def farm_site(tmp_path_factory):
    return built(tmp_path_factory.mktemp("one-timetable"))


def links(page, site, selector="main a[href]"):
    addresses = page.eval_on_selector_all(selector, "links => links.map(link => link.href)")
    files = [Path(unquote(urlsplit(address).path)) for address in addresses if address.startswith("file:")]
    return [file.relative_to(site).as_posix() for file in files]


def is_a_timetable(path):
    return Path(path).name.startswith(("timetable", "season", "today"))


@pytest.mark.parametrize("report", FOLLOWED)
def test_every_link_from_a_report_leads_to_its_one_timetable(farm_site, visit, report):
    page = visit(farm_site / report / "index.html")
    waiting, reached = [f"{report}/index.html"], set()
    while waiting:
        path = waiting.pop()
        assert (farm_site / path).is_file(), path
        if path not in reached and path.endswith(".html"):
            page.goto((farm_site / path).as_uri())
            waiting += links(page, farm_site)
        reached.add(path)
    stem = FOLLOWED[report]
    folder = stem.rpartition("/")[0]
    sheets = {f"{stem}{language}.{kind}" for language in ("", ".es") for kind in ("html", "pdf", "ics")}
    others = {f"{stem}.csv", f"{folder}/today.html", f"{folder}/today.es.html"}
    assert set(filter(is_a_timetable, reached)) == sheets | others


@pytest.mark.parametrize(
    ("old", "followed"),
    [
        ("hay/timetable.html", "hay/season.html"),
        ("hay/timetable.es.html", "hay/season.es.html"),
        ("hay/today-cycle.html", "hay/season.html"),
        ("east/timetable.html", "farms/home/timetable.html"),
        ("east/season.html", "farms/home/timetable.html"),
        ("west/today.es.html", "farms/home/timetable.es.html"),
    ],
)
def test_an_old_address_says_at_its_top_which_timetable_to_follow(farm_site, visit, old, followed):
    page = visit(farm_site / old, width=380)
    notice = page.locator("main .verdict").first
    assert notice.inner_text().startswith(DO_NOT_FOLLOW)
    assert notice.bounding_box()["y"] < 400
    assert links(page, farm_site, "main .verdict a") == [followed]


@pytest.mark.parametrize(
    ("stem", "replaced"),
    [("hay/timetable", True), ("east/season", True), ("hay/season", False), ("farms/home/timetable", False)],
)
def test_each_sheet_and_event_of_a_replaced_timetable_says_so(farm_site, stem, replaced):
    pages = [page.extract_text() for page in PdfReader(farm_site / f"{stem}.pdf").pages]
    assert {DO_NOT_FOLLOW[0] in text[:150] for text in pages} == {replaced}
    events = Calendar.from_ical((farm_site / f"{stem}.ics").read_bytes()).walk("VEVENT")
    assert {event["summary"].startswith("Replaced") for event in events} == {replaced}


def test_a_guide_shows_the_timetable_that_is_followed(farm_site, visit):
    page = visit(farm_site / "guides/both.html")
    offered = list(filter(is_a_timetable, links(page, farm_site)))
    assert offered == ["hay/season.html", "farms/home/timetable.html"]
    assert page.locator(".sheet").count() == 2


def test_a_report_leads_with_its_season_and_sets_no_fixed_cycle_beside_hay(farm_site):
    text = (farm_site / "hay/index.html").read_text(encoding="utf-8")
    assert "in the season" in text
    assert "Fixed, every" not in text


def test_a_farm_and_its_field_stand_alone_as_single_files(tmp_path, visit):
    site = built(tmp_path, "--single-file")
    for name in ("farms/home", "east"):
        alone = tmp_path / "sent.html"
        alone.write_bytes((site / name / "index.html").read_bytes())
        page = visit(alone)
        targets = page.eval_on_selector_all(
            "a[href]", "links => links.map(link => link.getAttribute('href'))"
        )
        assert all(target.startswith(("#", "data:", "http")) for target in targets)
        assert page.locator('a[download="timetable.pdf"]').count() == 1
        assert "Home farm" in page.locator("#timetable").text_content()
