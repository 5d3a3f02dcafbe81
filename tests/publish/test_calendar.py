"""What docs/timetables.md says of event ids, revisions and reminders."""

import shutil
from datetime import UTC, date, datetime, timedelta

import pytest
from icalendar import Calendar

from tests.support import command, places, small, write

ENGLISH = "timetable_languages = []\n"
THREE = {"positions": places((20, 2), (20, 10), (20, 18), run_time="1 h")}
TWO = {"positions": places((20, 2), (20, 18), run_time="1 h")}


def events_of(file):
    return {str(event["uid"]): event for event in Calendar.from_ical(file.read_bytes()).walk("VEVENT")}


@pytest.fixture
def events(build, site):
    """From changes to the small field, over one week, to its events by id."""

    def built(settings="", work=(), **changes):
        scenario = small(work={"weeks": 1, **dict(work)}, **changes)
        build({"a.toml": scenario, "_site.toml": ENGLISH + settings})
        return events_of(site / "a" / "timetable.ics")

    return built


@pytest.fixture
def send(source, site):
    """Keeps a copy of the calendar as built, and gives the table that names it."""

    def kept():
        shutil.copy(site / "a" / "timetable.ics", source / "sent.ics")
        return {"replaces": "sent.ics"}

    return kept


def test_ids_survive_a_change_of_plan(events):
    before = events()
    after = events(title="New", work={"hours": "06:00-19:00"}, sprinkler={"nozzle": "5 mm"}, layout=THREE)
    assert len(before) == 2 * 2 * 2  # cycles, positions, and a move and a run at each
    assert before.keys() < after.keys()


def test_another_field_site_or_year_shares_no_id(events):
    calendars = [
        events(),
        events(field={"length": "42 m"}),
        events(field={"latitude": 45, "longitude": 7}),
        events(field={"latitude": 45.01, "longitude": 7}),
        events('name = "Hill farm"'),
        events(work={"start": date(2028, 6, 5)}),
    ]
    assert len(set().union(*calendars)) == 8 * len(calendars)


def test_two_new_projects_share_no_id_and_keep_theirs_when_renamed(tmp_path):
    def ids(project):
        write(project, {"scenarios/my-field.toml": small(work={"weeks": 1})})
        assert command("build", project, "--out", project / "site", "--jobs", 1).status == 0
        return events_of(project / "site" / "my-field" / "timetable.ics").keys()

    one, other = tmp_path / "one", tmp_path / "other"
    assert command("new", one).status == command("new", other).status == 0
    before = ids(one)
    assert before and before.isdisjoint(ids(other))
    settings = one / "scenarios" / "_site.toml"
    settings.write_text(settings.read_text().replace("My irrigation plans", "Hill farm"))
    assert ids(one) == before


def test_each_calendar_revises_the_last_and_cancels_what_it_drops(events, send):
    first = events(layout=THREE, work={"timezone": "America/Boise"})
    assert {event["sequence"] for event in first.values()} == {0}

    second = events(layout=TWO, work={"start": date(2027, 5, 31)}, calendar=send())
    assert second.keys() == first.keys()
    assert all(second[uid]["sequence"] == 1 for uid in first)
    assert all(second[uid]["dtstamp"].dt > first[uid]["dtstamp"].dt for uid in first)
    dropped = {uid for uid in first if "position 3" in first[uid]["summary"]}
    assert len(dropped) == 4 and {uid for uid in second if second[uid]["status"] == "CANCELLED"} == dropped
    assert all(second[uid].start == first[uid].start for uid in dropped)

    # Someone who missed the second calendar still gets its cancellations.
    third = events(layout=TWO, calendar=send())
    assert all(third[uid]["summary"] == f"Cancelled: {first[uid]['summary']}" for uid in dropped)

    fourth = events(layout=THREE, calendar=send())
    assert {(event["status"], event["sequence"]) for event in fourth.values()} == {("CONFIRMED", 3)}


def test_events_whose_ids_changed_are_cancelled(events, send):
    before = events()
    after = events(field={"length": "42 m"}, calendar=send())
    assert {uid for uid in after if after[uid]["status"] == "CANCELLED"} == before.keys()
    assert len(after) == 2 * len(before)


def test_a_scenario_that_extends_another_does_not_cancel_its_events(build, events, send, site):
    sent = events()
    build({"a.toml": small(work={"weeks": 1}, calendar=send()), "b.toml": 'extends = "a.toml"'})
    assert events_of(site / "b" / "timetable.ics").keys().isdisjoint(sent)


def test_the_output_folder_has_no_say_and_the_sent_file_may_be_resaved(events, send, source, site):
    file, sent = site / "a" / "timetable.ics", source / "sent.ics"
    events(layout=THREE, title="Peña " * 20)
    table = send()
    events(layout=TWO, calendar=table)
    over_the_last = file.read_bytes()
    shutil.rmtree(site)
    sent.write_text(sent.read_text("utf-8"), "utf-16", newline="\n")
    events(layout=TWO, calendar=table)
    assert file.read_bytes() == over_the_last
    # A new copy is noticed, though the scenario's text is the same.
    assert {event["sequence"] for event in events(layout=TWO, calendar=send()).values()} == {2}


def test_a_calendar_of_format_1_can_be_replaced(events, source):
    lines = "BEGIN:VCALENDAR VERSION:2.0 PRODID:-//reportgen//timetable//EN BEGIN:VEVENT SUMMARY:Move UID:old"
    lines += (
        " DTSTART:20270607T070000 DTEND:20270607T073000 DTSTAMP:20270607T000000Z END:VEVENT END:VCALENDAR"
    )
    write(source, {"sent.ics": "\r\n".join(lines.split())})
    old = events(calendar={"replaces": "sent.ics"})["old"]
    assert (old["status"], old["sequence"], old.start) == ("CANCELLED", 1, datetime(2027, 6, 7, 7))
    assert old["dtstamp"].dt > datetime(2027, 6, 7, tzinfo=UTC)


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("BEGIN:VCALENDAR\nPRODID:-//Other//EN\nEND:VCALENDAR\n", "is not a calendar that reportgen wrote"),
        (
            "BEGIN:VCALENDAR\nPRODID:-//reportgen//timetable//EN\nBEGIN:VEVENT\nUID:1\n",
            "damaged or cut short",
        ),
    ],
)
def test_a_foreign_or_damaged_calendar_is_refused(build, text, said):
    files = {"a.toml": small(calendar={"replaces": "sent.ics"}), "sent.ics": text}
    assert said in build(files, status=1).err


def reminders(events):
    """The times and texts of the first day's alarms, by the rule of RFC 5545 for a relative trigger."""
    found = []
    for event in events.values():
        for alarm in event.walk("VALARM"):
            trigger = alarm["trigger"]
            assert alarm["action"] == "DISPLAY" and isinstance(trigger.dt, timedelta)
            time = (event.end if trigger.params.get("RELATED") == "END" else event.start) + trigger.dt
            if time.day == 7:
                found.append(f"{time:%H:%M} {alarm['description']}")
    return found


def test_a_reminder_comes_before_each_trip_to_the_field(events):
    steady = {"layout": TWO, "water": {"max_rate": "50 mm/h"}}
    assert reminders(events(**steady)) == []
    # Moves of half an hour from 07:00, each followed at once by an hour's water.
    moves = ["06:40 Move the pipe to position 1", "08:10 Move the pipe to position 2"]
    steady["calendar"] = {"reminder": "20 min"}
    assert reminders(events(**steady)) == moves
    assert reminders(events(**steady, work={"pump_timer": False})) == [*moves, "09:40 Stop the water"]


def test_water_that_starts_apart_from_its_move_has_a_reminder_of_its_own(events):
    # The second position wets the first one's ground, so its water waits for the hour to clear.
    close = {"positions": places((20, 9), (20, 11), run_time="50 min")}
    work = {"pump_timer": False, "move_time": "5 min"}
    found = events(layout=close, water={"max_rate": "4 mm/h"}, work=work, calendar={"reminder": "1 h"})
    move, water = [event for event in found.values() if "position 2" in event["summary"]][:2]
    assert water.start > move.end
    assert f"{water.start - timedelta(hours=1):%H:%M} Water at position 2" in " ".join(reminders(found))


@pytest.mark.parametrize(
    ("zone", "spring", "autumn"),
    [
        ("America/Boise", datetime(2027, 3, 14, 2), datetime(2027, 11, 7, 2)),
        ("Europe/Madrid", datetime(2027, 3, 28, 2), datetime(2027, 10, 31, 3)),
        ("Pacific/Auckland", datetime(2027, 9, 26, 2), datetime(2027, 4, 4, 3)),
    ],
)
def test_a_change_of_the_clocks_is_given_in_the_time_before_it(events, site, zone, spring, autumn):
    events(work={"timezone": zone})
    (timezone,) = Calendar.from_ical((site / "a/timetable.ics").read_bytes()).timezones
    onsets = {}
    for part in timezone.subcomponents:
        later = part["rdate"].dts if "rdate" in part else []
        onsets |= {onset.dt: part.name for onset in (part["dtstart"], *later) if onset.dt.year == 2027}
    assert onsets == {spring: "DAYLIGHT", autumn: "STANDARD"}
