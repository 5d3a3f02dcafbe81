import csv
import html
import json
import re
from datetime import date, datetime, timedelta

import pytest
from icalendar import Calendar
from pypdf import PdfReader

from tests.farms import NO_CROP, day, hand_line
from tests.support import CASES, extending, places, small, toml


def rows_of(file):
    return list(csv.DictReader(file.read_text(encoding="utf-8-sig").splitlines()))


def events_of(file):
    return Calendar.from_ical(file.read_bytes()).walk("VEVENT")


def text_of(file):
    return " ".join(html.unescape(re.sub("<[^>]+>", " ", file.read_text(encoding="utf-8"))).split())


def pages_of(file):
    return [" ".join(page.extract_text().split()) for page in PdfReader(file).pages]


def test_page_pdf_calendar_csv_and_result_agree(build, site):
    build({"six.toml": extending("given-six")})
    folder = site / "six"
    rows, result = rows_of(folder / "timetable.csv"), json.loads((folder / "result.json").read_text())
    # Four weeks hold seven cycles of four days.
    assert [(row["action"], row["position"], int(row["start_min"])) for row in rows] == [
        (step["action"], step["position"], step["start_min"] + cycle * 5760)
        for cycle in range(7)
        for step in result["timetable"]
    ]
    moves = [row for row in rows if row["action"] == "move"]
    events = [event for event in events_of(folder / "timetable.ics") if event["summary"].startswith("Move")]
    assert [f"{event.start:%F %H:%M}" for event in events] == [
        f"{row['date']} {row['start']}" for row in moves
    ]
    page, sheets = text_of(folder / "timetable.html"), pages_of(folder / "timetable.pdf")
    assert len(sheets) == 4
    for row in moves:
        when = date.fromisoformat(row["date"])
        line = f"{when:%a} {when.day} {when:%b} {row['position']} {row['start']}–{row['end']}"
        assert line in page and line in sheets[int(row["week"]) - 1]
    for text in (page, sheets[0]):
        assert "25 min on, 35 off, 5 times" in text
        assert "2 m west, 4.2 m north 18 m east, 4.2 m north" in text


@pytest.mark.parametrize("every", [1, 3, 7, 11, 30])
def test_a_cycle_of_any_length_unrolls_onto_calendar_weeks(build, site, every):
    work = {"start": date(2027, 12, 29), "weeks": 9}  # a Wednesday, before a leap year
    build({"a.toml": small(water={"every": f"{every} days", "min_depth": "3 mm"}, work=work)})
    firsts = [
        row
        for row in rows_of(site / "a" / "timetable.csv")
        if (row["action"], row["position"]) == ("move", "1")
    ]
    days = range(0, 9 * 7 - 2, every)
    assert [(row["date"], int(row["week"])) for row in firsts] == [
        (str(work["start"] + timedelta(day)), (day + 2) // 7 + 1) for day in days
    ]
    assert len(pages_of(site / "a" / "timetable.pdf")) == 9


@pytest.mark.parametrize("zone", [None, "America/Boise"])
def test_moves_stay_at_seven_when_the_clocks_change(build, site, zone):
    build({"a.toml": small(work={"start": date(2027, 3, 8), "timezone": zone})})
    starts = [
        e.start
        for e in events_of(site / "a" / "timetable.ics")
        if "Move the pipe to position 1" in e["summary"]
    ]
    assert [start.replace(tzinfo=None) for start in starts] == [
        datetime(2027, 3, 8, 7) + timedelta(4 * n) for n in range(7)
    ]
    offsets = [start.utcoffset() and start.utcoffset() / timedelta(hours=1) for start in starts]
    assert offsets == ([-7, -7, -6, -6, -6, -6, -6] if zone else [None] * 7)
    assert (b"BEGIN:VTIMEZONE" in (site / "a" / "timetable.ics").read_bytes()) == bool(zone)


def test_a_night_that_loses_an_hour_runs_an_hour_later(build, site):
    build(
        {
            "a.toml": extending(
                "quarter-mile", work={"start": date(2027, 3, 8), "timezone": "America/Boise", "weeks": 2}
            )
        }
    )
    first, second = pages_of(site / "a" / "timetable.pdf")
    assert "8:30 pm – Sun 8:00 am" in first and "lasts its full 10 h 30 min" in first
    # The next move is an hour late and no slot is lost, so the week has its 14 sets.
    assert "Still running from last week: valve 14, until Mon, Mar 15 7:00 am" in second


def test_without_a_start_there_are_weekdays_and_no_calendar(build, site):
    build({"a.toml": small(work={"start": None})})
    assert "Mon 1 07:00–07:30" in text_of(site / "a" / "timetable.html")
    assert not (site / "a" / "timetable.ics").exists()


def test_every_sheet_of_a_failing_plan_says_so(build, site):
    build({"a.toml": extending("given-two")})
    assert all(
        "does not meet its limits (too dry)" in page for page in pages_of(site / "a" / "timetable.pdf")
    )


@pytest.mark.parametrize(("units", "width"), [("metric", 595), ("us", 612)])
def test_the_pdf_is_tagged_and_on_the_reader_s_paper(build, site, units, width):
    build({"a.toml": small(units=units)})
    for name, language in (("timetable.pdf", "en"), ("timetable.es.pdf", "es")):
        reader = PdfReader(site / "a" / name)
        assert reader.root_object["/Lang"] == language and reader.root_object["/MarkInfo"]["/Marked"]
        assert b"pdfuaid:part" in reader.root_object["/Metadata"].get_data()
        assert round(reader.pages[0].mediabox.width) == width
    assert "Semana 1: del 7 jun al 13 jun 2027" in pages_of(site / "a" / "timetable.es.pdf")[0]


@pytest.mark.parametrize("title", ["北田 North", "Field 🌾", "ไร่ \ue123\u202e"])
def test_letters_that_the_fonts_lack_are_left_out_with_a_warning(build, site, title):
    assert 'fonts = "fonts"' in build({"north.toml": small(title=title)}).err
    assert "[…]" in pages_of(site / "north" / "timetable.pdf")[0]
    assert title in (site / "north" / "timetable.html").read_text(encoding="utf-8")


def test_a_font_folder_supplies_them(build, site, source):
    from fontTools.fontBuilder import FontBuilder
    from fontTools.pens.ttGlyphPen import TTGlyphPen

    pen, font = TTGlyphPen(None), FontBuilder(1000)
    pen.moveTo((0, 0))
    pen.lineTo((400, 700))
    pen.lineTo((800, 0))
    pen.closePath()
    font.setupGlyphOrder([".notdef", "field"])
    font.setupCharacterMap({ord("田"): "field"})
    font.setupGlyf(dict.fromkeys([".notdef", "field"], pen.glyph()))
    font.setupHorizontalMetrics(dict.fromkeys([".notdef", "field"], (900, 0)))
    font.setupHorizontalHeader(ascent=800, descent=-200)
    font.setupNameTable({"familyName": "Test", "styleName": "Regular", "psName": "Test"})
    font.setupOS2(fsType=0)
    font.setupPost()
    (source / "type").mkdir(parents=True)
    font.save(source / "type" / "test.ttf")
    assert "lack" not in build({"a.toml": small(title="田 one"), "_site.toml": 'fonts = "type"'}).err
    assert "田" in pages_of(site / "a" / "timetable.pdf")[0]


def test_a_slanted_field_is_measured_from_its_longest_side(build, site):
    field = {
        "length": None,
        "width": None,
        "outline": [[0, 0], [40, 30], [28, 46], [-6, 14]],
        "outline_unit": "m",
    }
    # 25 m along the side and 10 m into the field, lying along it.
    build({"a.toml": small(field=field, layout={"positions": places((14, 23, 36.8699))})})
    assert "15 m along, 10 m left 35 m along, 10 m left" in text_of(site / "a" / "timetable.html")


def test_alternate_cycles_are_marked_as_offset(build, site):
    build(
        {
            "a.toml": (CASES / "quarter-mile.toml")
            .read_text()
            .replace("[mainline]", "[mainline]\noffset = true")
        }
    )
    firsts = [row["position"] for row in rows_of(site / "a" / "timetable.csv") if row["action"] == "move"][
        ::22
    ]
    assert firsts[:3] == ["1", "1+", "1"]
    assert "30 ft past the valve" in text_of(site / "a" / "timetable.html")


def test_a_week_too_full_for_a_page_runs_on_and_loses_no_job(build, site):
    positions = places(*((x, y) for x in (10, 20, 30) for y in range(2, 20, 2)), run_time="10 min")
    work = {"move_time": "10 min", "weeks": 1}
    build({"a.toml": small(layout={"positions": positions}, water={"every": "1 day"}, work=work)})
    pages = pages_of(site / "a" / "timetable.pdf")
    assert len(pages) > 1
    assert len(re.findall(r"Jun \d+ \d\d:\d\d–", " ".join(pages))) == 7 * 27


@pytest.mark.parametrize(("rounds", "moves"), [(None, 2 * 4), (3, 2 * 3)])
def test_the_rotating_style_goes_round_each_day_or_as_often_as_asked(run, rounds, moves):
    work = {"style": "rotating", "rounds": rounds}
    assert run(small(water={"max_rate": "50 mm/h"}, work=work))["metrics"]["moves"] == moves


def test_a_season_s_idle_weeks_have_no_sheet_and_the_sheet_before_speaks_for_them(build, site):
    crop = {"name": "alfalfa", "cuttings": [day(24)], "dry_before_cutting": "11 days"}
    crop["dry_after_cutting"] = "17 days"
    build({"a.toml": toml(hand_line(days=63, eto=3, crop=crop, work={"move_at": ["07:00", "19:00"]}))})
    weeks = sorted({int(row["week"]) for row in rows_of(site / "a/season.csv")})
    sheets = pages_of(site / "a/season.pdf")
    assert [int(re.search(r"Week (\d+):", sheet)[1]) for sheet in sheets] == weeks
    assert not {5, 6} & set(weeks)
    before_the_gap = sheets[sum(week < 5 for week in weeks) - 1]
    assert "keep the field dry from Sun 20 Jun to Sun 18 Jul" in before_the_gap
    assert "After these, the next job is on" in before_the_gap
    assert ["season's last jobs" in sheet for sheet in sheets] == [False] * (len(weeks) - 1) + [True]


def test_a_sheet_gives_each_pipe_s_size_and_where_the_water_enters(build, site):
    mainline = {"from": ["48 m", "-3 m"], "to": ["0 m", "-3 m"], "side": "right"}
    lateral = {"diameter": None, "pipe": "3 in aluminium"}
    water = {"min_depth": "20 mm", "every": "7 days", "cover": "50 %"}
    build({"a.toml": toml(hand_line(mainline=mainline, lateral=lateral, water=water, **NO_CROP))})
    sheet = pages_of(site / "a/timetable.pdf")[0]
    assert (
        "Mainline: 48 m of 100 mm, from its inlet at M (48 m east, 3 m south) to 0 m east, 3 m south" in sheet
    )
    assert "Lateral: 24 m of 3 in aluminium" in sheet
    assert ">M</text>" in (site / "a/timetable.html").read_text(encoding="utf-8")


def test_staggered_moves_are_one_routine(build, site):
    work = {"move_at": ["07:00", "19:00"], "stagger": True, "carry_back_time": "1 h"}
    water = {"min_depth": "20 mm", "every": "7 days", "cover": "50 %"}
    build({"a.toml": toml(hand_line(mainline={"laterals": 2}, work=work, water=water, **NO_CROP))})
    assert (
        "Move the pipe at 07:00 and 19:00, water for 11 h at each set, and start again every 7 days. "
        "Move the laterals in turn"
    ) in pages_of(site / "a/timetable.pdf")[0]


def test_sets_that_are_not_round_are_not_called_so(example_site):
    for file in example_site.glob("*/result.json"):
        minutes = [position["run_min"] for position in json.loads(file.read_text())["positions"]]
        if "Times are rounded to 15 min" in text_of(file.with_name("index.html")):
            assert not any(time % 15 for time in minutes), file


def test_a_farm_s_sheet_names_no_move_times_that_are_not_a_habit(example_site):
    sheet = pages_of(example_site / "farms/one-pump/timetable.pdf")[0]
    assert "Work down the list" in sheet and "Move the pipe at" not in sheet
