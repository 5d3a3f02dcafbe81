"""A scenario has one timetable to follow, and every other says so."""

import json
import re
from datetime import UTC, datetime, time, timedelta
from pathlib import Path
from urllib.parse import unquote, urlsplit

import pytest
from icalendar import Calendar
from playwright.sync_api import expect
from pypdf import PdfReader

from tests.browser.checks import assert_accessible_and_whole
from tests.farms import START, day, hand_line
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


def season_of(site, name="hay"):
    return json.loads((site / name / "result.json").read_text())["season"]


def at_minute(minute):
    return datetime.combine(START, time(), UTC) + timedelta(minutes=minute)


def test_the_report_s_routine_is_that_of_the_timetable_to_follow(farm_site, visit):
    for name in ("hay", "east"):
        routine = visit(farm_site / name / "index.html").locator("#routine").inner_text()
        assert "on the days in the timetable, and water for" in routine
        assert "start again every" not in routine


def test_a_booklet_opens_at_this_week_and_prints_whole(farm_site, visit):
    page = visit(farm_site / "hay/season.html", 360, now="2027-06-24T12:00:00Z", timezone_id="UTC")
    shown = page.locator(".sheet:visible h2")
    expect(shown).to_have_text(["Week 3: 21 Jun to 27 Jun 2027"])
    assert_accessible_and_whole(page)
    page.get_by_label("The week before").click()
    expect(shown).to_have_text([re.compile("Week [12]:")])
    page.emulate_media(media="print")
    expect(shown).to_have_count(page.locator(".sheet").count())


def test_today_names_a_pause_for_hay_and_the_season_s_end(farm_site, visit):
    file = farm_site / "hay/today.html"
    page = visit(file, 360, now="2027-06-18T12:00:00Z", timezone_id="UTC")
    expect(page.locator(".pause")).to_be_visible()
    expect(page.locator(".pause")).to_contain_text("Cutting on Thu 17 Jun: keep the field dry")
    expect(page.locator("#idle")).to_be_visible()
    assert_accessible_and_whole(page)
    page = visit(file, now="2027-08-01T12:00:00Z")
    expect(page.locator("#over")).to_be_visible()
    expect(page.locator(".pause:visible, #later:visible, #idle:visible")).to_have_count(0)
    page.get_by_role("link", name="Español").click()
    expect(page.locator("#over")).to_contain_text("La temporada no tiene más tareas")


def test_today_keeps_an_overdue_stop_in_sight(farm_site, visit):
    end = season_of(farm_site)["cycles"][-1][-1]["end_min"]
    page = visit(farm_site / "hay/today.html", now=at_minute(end + 180), timezone_id="UTC")
    expect(page.locator("#overdue")).to_be_visible()
    expect(page.locator("#overdue .what")).to_contain_text("Stop the water at valve")
    expect(page.locator("#over")).to_be_hidden()
    page.clock.fast_forward("24:00:00")
    expect(page.locator("#overdue")).to_be_hidden()


def test_the_index_gives_each_page_s_own_verdict_and_figures(farm_site, visit):
    index = visit(farm_site / "index.html")
    farm = visit(farm_site / "farms/home/index.html").locator(".verdict strong").inner_text()
    expect(index.locator("#farms li")).to_contain_text(farm)
    report = visit(farm_site / "hay/index.html")
    moves = report.locator(".headlines .value").first.inner_text()
    expect(index.locator("#plans li", has_text="Hay")).to_contain_text(f"Moves: {moves} in the season")
    assert "Crop's need not met" in report.locator("#limits").text_content()
