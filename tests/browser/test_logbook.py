"""The logbook on today's page, held to what the package makes of the same log."""

import json
import re
import threading
from datetime import UTC, datetime, time
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer

import pytest
from playwright.sync_api import expect

from tests.browser.checks import assert_accessible_and_whole
from tests.farms import TURN, day, hand_line
from tests.support import built_site, command, toml, write

ROUTINE = {"move_at": ["07:00", "19:00"]}
PASTURE = hand_line(6, work=ROUTINE, weather={"effective_rain": "80 %"}, soil={"initial_depletion": "30 %"})
ON_A_TURN = {"units": "us"} | hand_line(
    6, work=ROUTINE, supply={"hours": TURN}, mainline={"laterals": 2}, crop={"cuttings": [day(24)]}
)
SHORT = hand_line(days=14, work=ROUTINE)
FILES = {
    "_site.toml": '[[farm]]\nname = "home"\nscenarios = ["east", "west"]\n',
    "pasture.toml": toml(PASTURE),
    "turn.toml": toml(ON_A_TURN),
    "east.toml": toml(SHORT),
    "west.toml": toml({"title": "<b>West</b>"} | SHORT),
}


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    return built_site(tmp_path_factory.mktemp("logbook"), FILES)


class QuietHandler(SimpleHTTPRequestHandler):
    def log_message(self, *arguments):
        pass


def morning(number):
    return datetime.combine(day(number), time(6), UTC)


@pytest.fixture
def phone(visit):
    return lambda target, number: visit(target, width=360, now=morning(number), timezone_id="UTC")


def enter(page, kind, number, amount, **choices):
    page.check(f"[name=kind][value={kind}]")
    for name, value in choices.items():
        page.select_option(f"[name={name}]", value)
    page.fill("[name=date]", day(number).isoformat())
    page.fill("[name=amount]", amount)
    page.press("[name=amount]", "Enter")


def exported(page):
    with page.expect_download() as download:
        page.click("#export")
    return download.value.path().read_bytes()


def imported(page, content):
    page.evaluate("document.getElementById('file-status').textContent = ''")
    page.set_input_files("#import-file", {"name": "log.csv", "mimeType": "text/csv", "buffer": content})
    expect(page.locator("#file-status")).not_to_be_empty()
    return page.inner_text("#file-status")


def entries(page):
    return page.locator("#log-entries span").all_text_contents()


def depletions(page):
    return [float(text.split()[0]) for text in page.locator("#soil td:nth-child(2)").all_text_contents()]


def replanned(folder, tables, log):
    write(folder, {"log.csv": log, "again.toml": toml(tables | {"log": {"file": "log.csv"}})})
    done = command("run", folder / "again.toml", "--json")
    assert done.status == 0, done.err
    return json.loads(done.out)["season"]


def test_a_fortnight_survives_no_signal_and_a_rebuild(tmp_path, phone):
    typed = {"rain": [{"date": day(1), "depth": "4 mm"}]}
    site = built_site(tmp_path, {"pasture.toml": toml(PASTURE | {"log": typed})})
    server = ThreadingHTTPServer(("127.0.0.1", 0), partial(QuietHandler, directory=site))
    threading.Thread(target=server.serve_forever, daemon=True).start()
    home = f"http://127.0.0.1:{server.server_port}/"
    page = phone(home, 14)
    page.goto(f"{home}pasture/today.html")
    expect(page.locator("#offline")).to_be_visible()
    page.click("#all-ran")
    enter(page, "rain", 5, "22,5")
    enter(page, "set", 13, "3:30", position="2")
    enter(page, "soil", 9, "25", position="3")

    page.context.set_offline(True)
    server.RequestHandlerClass = lambda *arguments: None  # it hangs up on the worker's requests too
    page.reload()
    enter(page, "soil", 11, "20", measure="percent")
    kept = entries(page)
    on_the_phone = depletions(page)
    assert len(kept) > 10
    page.goto(f"{home}pasture/today.es.html")
    assert len(entries(page)) == len(kept)
    log = exported(page)

    server.RequestHandlerClass = partial(QuietHandler, directory=site)
    page.context.set_offline(False)
    built_site(
        tmp_path, {"log.csv": log, "pasture.toml": toml(PASTURE | {"log": typed | {"file": "log.csv"}})}
    )
    season = json.loads((site / "pasture/result.json").read_text())["season"]
    assert season["today"] == day(14).isoformat()
    assert on_the_phone == pytest.approx(season["days"][13]["depletion_mm"], abs=0.06)
    assert "The balance was corrected" in (site / "pasture/index.html").read_text()
    page.goto(f"{home}pasture/today.html")
    assert entries(page) == kept
    assert depletions(page) == on_the_phone
    assert page.inner_text("#advice").startswith("Carry on")
    assert exported(page) == log
    server.shutdown()
    server.server_close()


@pytest.mark.parametrize("name", ["pasture", "turn", "farms/home"])
def test_with_no_surprises_it_says_to_carry_on(site, phone, name):
    page = phone(site / name / "today.html", 0)
    for number in (2, 5, 8, 9, 10):
        page.clock.set_system_time(morning(number))
        page.reload()
        if page.is_visible("#all-ran"):
            page.click("#all-ran")
        sentences = page.locator("#advice p").all_text_contents()
        assert sentences
        assert all(re.search("Carry on|No more sets", sentence) for sentence in sentences)
        expect(page.locator("#off-sheet")).to_be_hidden()


@pytest.mark.parametrize(("name", "tables", "rain"), [("pasture", PASTURE, "70"), ("turn", ON_A_TURN, "3")])
def test_after_rain_it_waits_as_long_as_the_package(site, phone, tmp_path, name, tables, rain):
    page = phone(site / name / "today.html", 8)
    page.click("#all-ran")
    enter(page, "rain", 7, rain)
    season = replanned(tmp_path, tables, exported(page))
    planned = min(step["start_min"] for step in season["cycles"][0]) // 1440
    advice = page.inner_text("#advice")
    assert advice.startswith("Wait")
    advised = int(re.search(r"(\d+) Jun|Jun (\d+)", advice)[0].replace("Jun", "")) - day(0).day
    assert abs(advised - planned) <= 1


def test_it_says_when_waiting_lets_a_turn_go_by(site, phone):
    page = phone(site / "turn/today.html", 11)
    page.click("#all-ran")
    enter(page, "rain", 10, "3")
    assert "lets the water turn that ends on Sat, Jun 19 go by" in page.inner_text("#advice")


@pytest.mark.parametrize(("number", "reopens"), [(6, "Jun 15"), (22, "Jul 7")])
def test_dry_soil_waits_for_the_turn_and_the_hay(site, phone, number, reopens):
    page = phone(site / "turn/today.html", number)
    enter(page, "soil", number, "90", measure="percent")
    assert re.match(f"(Wait|Carry on with the sheet: its next set) .*{reopens}", page.inner_text("#advice"))


def test_entries_are_corrected_and_shared_by_tabs_but_not_by_fields(site, phone):
    page = phone(site / "pasture/today.html", 8)
    other = page.context.new_page()
    other.goto(page.url)
    enter(page, "rain", 2, "10")
    enter(other, "rain", 3, "5")
    enter(page, "rain", 9, "5")
    expect(page.locator("#entry-status")).to_have_text("That date has not come yet.")
    page.click("#entries-title")
    page.get_by_role("button", name="Correct: Rain: 10").click()
    page.fill("[name=amount]", "12")
    page.press("[name=amount]", "Enter")
    page.on("dialog", lambda dialog: dialog.accept())
    page.get_by_role("button", name="Remove: Rain: 5").click()
    expect(other.locator("#log-entries span")).to_have_text([re.compile(r"Rain: 12\smm")])
    assert_accessible_and_whole(page)
    other.goto((site / "turn/today.html").as_uri())
    assert entries(other) == []


def test_a_farms_log_moves_to_another_phone_through_a_spreadsheet(site, phone, tmp_path):
    page = phone(site / "farms/home/today.html", 9)
    page.click("#all-ran")
    enter(page, "rain", 6, "7.5")
    log = exported(page)
    assert "<b>West</b>: " in page.inner_text("#advice")
    east = replanned(tmp_path, {"title": "east"} | SHORT, log)
    assert depletions(page)[:4] == pytest.approx(east["days"][8]["depletion_mm"], abs=0.06)

    resaved = log.decode("utf-8-sig").replace(",", ";").replace(".", ",")
    resaved = re.sub(r"20(\d\d)-(\d\d)-(\d\d)", r"\3/\2/\1", resaved)
    other = phone(site / "farms/home/today.html", 9)
    assert "Line 3: Give the rain" in imported(
        other, b"date,field,rain (mm)\n2027-06-08,east,4\n2027-06-09,east,wet"
    )
    assert "another field" in imported(other, b"date,field,rain (mm)\n2027-06-08,north,4")
    assert "must be a CSV" in imported(other, b"PK\x03\x04\xff")
    assert entries(other) == []
    imported(other, resaved.encode("cp1252"))
    assert entries(other) == entries(page)
    assert imported(other, log) == "Entries added: 0."


def test_it_says_when_entries_cannot_be_stored(site, phone):
    page = phone(site / "pasture/today.es.html", 8)
    expect(page.locator("#no-storage")).to_be_hidden()
    page.evaluate("() => { Storage.prototype.setItem = () => { throw new Error('full'); }; }")
    enter(page, "rain", 2, "10")
    expect(page.locator("#no-storage")).to_be_visible()
    assert b"2027-06-09,pasture,,,10" in exported(page)


def test_only_the_timetable_to_follow_has_a_logbook(site):
    for path in ("east/today.html", "pasture/today-cycle.html"):
        assert "logbook" not in (site / path).read_text()
