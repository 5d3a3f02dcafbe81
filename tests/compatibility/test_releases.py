"""Programs written for each release keep working, and what its users stored keeps opening.

A release's folder is named for its commit. Everything in it is as that release read or wrote it: mend the
product, never those files. Most of a project's templates are the release's own, lightly edited, as a user's
would be. No computed figure is held, since a wrong one may be corrected.
"""

import inspect
import json
import re
import subprocess
import sys
from http.client import HTTPConnection
from pathlib import Path

import pytest
from filelock import FileLock
from pypdf import PdfReader

import reportgen
from tests.compatibility import contract
from tests.support import command

HERE = Path(__file__).parent
RELEASES = ["a23a186", "560837f"]

each_release = pytest.mark.parametrize("release", RELEASES)


def output_of(*arguments):
    done = command(*arguments)
    assert done.status == 0, done.err
    return done.out


def lost(release, name, lines):
    """The release's lines that are not among these."""
    promised = (HERE / release / f"{name}.txt").read_text(encoding="utf-8").splitlines()
    return set(promised) - set(lines)


def result_in(folder):
    return json.loads((folder / "result.json").read_bytes())


@pytest.fixture(scope="module")
def stored_site(shared_folder):
    """From a release to the site of its project, which is built once for all of a run's workers."""

    def built(release):
        site = shared_folder / f"{release}-site"
        with FileLock(shared_folder / f"{release}-site.lock"):
            if not site.exists():
                output_of("build", HERE / release / "project", "--out", site, "--jobs", 1)
        return site

    return built


@each_release
def test_every_command_and_flag_remains(release):
    assert lost(release, "commands", contract.commands(output_of)) == set()


@each_release
def test_every_key_and_choice_of_the_input_files_remains(release):
    assert lost(release, "input-keys", contract.input_keys(output_of)) == set()


@each_release
def test_the_python_api_keeps_its_names_and_signatures(release):
    assert lost(release, "python-api", contract.python_api()) == set()


def test_a_new_parameter_of_the_python_api_has_a_default():
    inspect.signature(reportgen.run).bind("a.toml")
    inspect.signature(reportgen.check).bind()
    inspect.signature(reportgen.build).bind()


@pytest.mark.parametrize(
    ("release", "scenario", "feasible"),
    [
        ("a23a186", "measured", False),
        ("560837f", "hose", True),
    ],
)
def test_the_python_api_answers_as_it_did(release, scenario, feasible):
    result = reportgen.run(HERE / release / "project" / "scenarios" / f"{scenario}.toml")
    assert (result["format"], result["feasible"]) == (1, feasible)


@pytest.mark.parametrize(
    "folder",
    [
        "a23a186/project",
        "560837f/project",
        "560837f/examples",
        "560837f/starters/metric",
        "560837f/starters/us",
        "560837f/designs",
    ],
)
def test_stored_sources_open_with_every_scenario(folder):
    stored = {file.stem for file in (HERE / folder).rglob("[!_]*.toml")}
    assert set(reportgen.check(HERE / folder)) == stored


@each_release
def test_the_site_keeps_its_addresses(stored_site, release):
    assert lost(release, "site-files", contract.site_files(stored_site(release))) == set()


def test_the_site_of_the_examples_keeps_its_addresses(example_site):
    assert lost("560837f", "example-files", contract.example_files(example_site)) == set()


@each_release
def test_the_json_keeps_its_keys_and_their_types(stored_site, release):
    keys = contract.output_keys(output_of, HERE / release, stored_site(release))
    assert lost(release, "output-keys", keys) == set()


@pytest.mark.parametrize("units", ["metric", "us"])
def test_a_new_project_keeps_the_names_of_its_files(tmp_path, units):
    output_of("new", tmp_path, "--units", units)
    stored = contract.site_files(HERE / "560837f" / "starters" / units)
    assert set(stored) <= set(contract.site_files(tmp_path))


def test_a_stored_brief_is_designed_into_files_of_the_same_names(tmp_path):
    output_of("design", HERE / "560837f" / "project" / "scenarios" / "_brief.toml", "--out", tmp_path)
    # An aim has no file of its own if an earlier one gives the same system.
    assert "cheapest" in reportgen.check(tmp_path)
    assert set(reportgen.check(tmp_path)) <= {"cheapest", "least-work", "most-even"}
    assert (tmp_path / "_site.toml").is_file()


def test_the_editor_keeps_its_address():
    starter = HERE / "560837f" / "starters" / "us"
    arguments = ["serve", starter, "--edit", "--port", "0", "--jobs", "1"]
    server = subprocess.Popen([sys.executable, "-m", "reportgen", *arguments], stderr=subprocess.PIPE)
    try:
        port = re.search(rb"http://127\.0\.0\.1:(\d+)/", server.stderr.readline())[1]
        connection = HTTPConnection("127.0.0.1", int(port), timeout=60)
        connection.request("GET", "/_edit/")
        page = connection.getresponse().read()
    finally:
        server.terminate()
        server.communicate(timeout=30)
    assert b"<form" in page


def test_the_keys_of_a23a186_keep_their_meaning(stored_site):
    result = result_in(stored_site("a23a186") / "given")
    # A trapezium of 16 m by a mean of 29 m, less a hole of 2 m by 2 m.
    assert result["field"]["area_m2"] == pytest.approx(460)
    typed = {"min_depth_mm": 10, "every_h": 96, "max_rate_mm_h": 15, "loss": 0.05, "cover": 0.9}
    assert {key: result["limits"][key] for key in typed} == pytest.approx(typed)
    second = next(position for position in result["positions"] if position["y_m"] == 13)
    assert second["run_min"] == 240
    assert [head["x_m"] for head in second["sprinklers"]] == pytest.approx([23, 7])


def test_the_keys_of_560837f_keep_their_meaning(stored_site):
    site = stored_site("560837f")

    plain = result_in(site / "plain")
    assert plain["limits"]["supply_min"][0] == [5 * 60, 21 * 60]
    assert plain["routine"]["round_to_min"] == 30
    assert plain["routine"]["equal_sets"]

    hose = result_in(site / "hose")
    assert hose["hose"]["length_m"] == 40
    assert hose["hose"]["hydrants_m"] == [[0, 8]]
    assert hose["positions"][0]["inlet_m"] == pytest.approx([15, 3])

    roadside = result_in(site / "roadside")
    assert roadside["field"]["keep_dry"][0]["name"] == "The road"
    assert [wind["share"] for wind in roadside["winds"]] == pytest.approx([0.6, 0.4])

    hay = result_in(site / "hay")["season"]
    assert hay["totals"]["pumped_m3"] <= 30
    # The cutting is on day 10, with two dry days before it and one after.
    assert hay["cuttings"][0]["dry_min"] == [8 * 1440, 12 * 1440]

    logged = result_in(site / "logged")["season"]
    assert logged["today"] == "2027-06-11"
    # One reading is typed, as 0.4 in, and the other is in the log's file.
    assert [day["rain_mm"] for day in logged["days"][:4]] == pytest.approx([0, 0, 10.16, 3])

    assert result_in(site / "calibrated")["field_test"]["calibrated"]

    farm = result_in(site / "farms" / "home")
    assert farm["start"] == "2027-06-07"
    assert [field["name"] for field in farm["fields"]] == ["plain", "hose"]


@pytest.mark.parametrize(
    ("release", "file", "text"),
    [
        ("a23a186", "index.html", 'class="our-base"'),
        ("a23a186", "index.html", "Valley Extension says, in en: Check every plan with cans."),
        ("a23a186", "valves/index.html", "A pipe is 30"),
        ("a23a186", "given/index.html", "Draft for review: Given positions"),
        ("a23a186", "given/timetable.html", "Our timetable starts on 7 Jun 2027."),
        ("a23a186", "valves/season.html", "Our season starts on Jun 7, 2027."),
        ("a23a186", "given/timetable.es.html", "Sacar en papel"),
        ("a23a186", "assets/custom.css", "letter-spacing"),
        ("a23a186", "guides/all-tags.html", "<li>moves: 2</li>"),
        ("a23a186", "guides/all-tags.html", 'href="../given/index.html"'),
        ("a23a186", "comparisons/two-plans.html", "A measured pattern, far short of its depth"),
        ("a23a186", "audits/june.html", "The June test"),
        ("560837f", "validation.html", 'class="our-base"'),
        ("560837f", "index.html", "By the house"),
        ("560837f", "logged/index.html", "A pipe is 30"),
        ("560837f", "hay/index.html", 'class="headlines our-macros"'),
        ("560837f", "farms/home/index.html", "Draft for review: The home farm"),
        ("560837f", "farms/home/timetable.html", "Our timetable starts on 7 Jun 2027."),
        ("560837f", "hay/season.html", "Our season starts on 25 Oct 2027."),
        ("560837f", "plain/map.svg", 'class="map our-map"'),
        ("560837f", "plain/today.html", "Our day has jobs in en."),
        ("560837f", "plain/today.es.html", "Este día"),
        ("560837f", "plain/timetable.html", 'class="qr"'),
        ("560837f", "plain/timetable.ics", "-PT30M"),
        ("560837f", "plain/timetable.ics", "SEQUENCE:1"),
        ("560837f", "guides/pipework.html", "2 in aluminium"),
        ("560837f", "guides/pipework.html", 'href="../farms/home/index.html"'),
        ("560837f", "audits/june.html", "The June test"),
    ],
)
def test_templates_guides_and_settings_take_effect(stored_site, release, file, text):
    assert text in (stored_site(release) / file).read_text(encoding="utf-8")


@pytest.mark.parametrize("file", ["plain/timetable.pdf", "guides/pipework.pdf"])
def test_the_templates_of_pdfs_take_effect(stored_site, file):
    assert PdfReader(stored_site("560837f") / file).metadata.author == "Our print shop"
