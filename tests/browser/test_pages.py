import io
import itertools
import json
import re
import shutil
from datetime import UTC, datetime, timedelta

import numpy as np
import pypdfium2
import pytest
import shapely
import zxingcpp
from PIL import Image
from playwright.sync_api import expect
from pypdf import PdfReader

from tests.browser.checks import CUT, assert_accessible_and_whole
from tests.messages import translations
from tests.support import even, extending, small, write

KINDS = [
    "index.html",
    "compare.html",
    "methods.html",
    "field-sheet.html",
    "comparisons/five-papers.html",
    "audits/single-lateral.html",
    "guides/planning-a-hand-move-system.html",
    "guides/running-a-catch-can-test.html",
    "paper-5-lazy/index.html",
    "planned-five-moves/index.html",
    "forty-acres-season/index.html",
    "forty-acres-season/season.html",
    "paper-1-layout-4/timetable.html",
    "irregular-field/timetable.es.html",
    "rolling-farm/index.html",
    "validation.html",
    "guides/impact-sprinkler-tables.html",
    "farms/one-pump/today.html",
]


def draw_maps(page):
    page.eval_on_selector_all(".fold", "folds => folds.forEach(fold => fold.open = true)")
    for figure in page.locator("figure:has(.plot):has(svg.map)").all():
        figure.scroll_into_view_if_needed()
        expect(figure.locator(".heatmaplayer image")).to_be_visible(timeout=30_000)
        expect(figure.locator(".drawing")).to_be_hidden()


@pytest.mark.parametrize("width", [1100, 360])
@pytest.mark.parametrize("path", KINDS)
def test_every_kind_of_page_is_accessible_and_fits_the_screen(visit, example_site, path, width):
    page = visit(example_site / path, width)
    draw_maps(page)
    for _ in range(3):  # tables are stacked in the frame after they are measured
        page.evaluate("new Promise(requestAnimationFrame)")
    assert_accessible_and_whole(page)
    page.eval_on_selector_all("figure details", "numbers => numbers.forEach(one => one.open = true)")
    page.wait_for_function(f"() => !({CUT})().length", timeout=5000)


def test_the_heatmaps_show_the_plan_s_numbers_and_obey_the_reader(visit, example_site):
    page = visit(example_site / "paper-1-layout-4" / "index.html")
    draw_maps(page)
    charts = page.locator(".js-plotly-plot")
    assert charts.count() == 3
    depths = charts.first.evaluate("chart => chart.data[0].z.flat()")
    metrics = json.loads((example_site / "paper-1-layout-4" / "result.json").read_text())["metrics"]
    assert sum(depths) / len(depths) == pytest.approx(metrics["mean_depth_mm"], rel=0.005)
    assert charts.first.evaluate("chart => [chart.layout.dragmode, chart._context.showSendToCloud]") == [
        False,
        False,
    ]
    page.get_by_role("button", name="Zoom").first.press("Enter")
    assert charts.first.evaluate("chart => chart.layout.dragmode") == "zoom"
    page.get_by_role("combobox").select_option("3")
    assert charts.last.evaluate("chart => chart.data[0].x[0]") == pytest.approx(62 - 19, abs=1)


def test_the_quarter_mile_s_page_is_short_and_light_and_no_label_covers_another(visit, example_site):
    file = example_site / "forty-acres" / "index.html"
    page = visit(file, 1280)
    expect(page.locator(".heatmaplayer image")).to_be_visible(timeout=30_000)
    assert page.evaluate("document.documentElement.scrollHeight") <= 4500 and file.stat().st_size <= 300_000
    for width, fewest in ((1280, 22), (360, 11)):
        page = visit(file, width)
        page.locator("#map").scroll_into_view_if_needed()
        page.locator(".annotation").first.wait_for()
        boxes = page.eval_on_selector_all(
            ".annotation rect.bg", "all => all.map(e => e.getBoundingClientRect())"
        )
        labels = [shapely.box(box["left"], box["top"], box["right"], box["bottom"]) for box in boxes]
        assert len(labels) > fewest
        assert not any(one.intersects(other) for one, other in itertools.combinations(labels, 2))


def test_the_engineering_opens_by_a_click_or_its_anchor_and_prints_whole(visit, example_site):
    address = (example_site / "forty-acres" / "index.html").as_uri()
    page = visit(f"{address}#hydraulics")
    expect(page.locator("#hydraulics figure").first).to_be_visible()
    expect(page.locator("#pump table").first).to_be_hidden()
    page.evaluate("location.hash = 'pump'")
    expect(page.locator("#pump table").first).to_be_visible()
    page = visit(address, java_script_enabled=False)
    page.get_by_role("heading", name="Parts").click()
    expect(page.locator("#parts table")).to_be_visible()
    printed = "".join(leaf.extract_text() for leaf in PdfReader(io.BytesIO(page.pdf())).pages)
    assert "Assumptions" in printed and "Hours with water" in printed and "Near an edge" in printed


def test_the_slider_moves_the_pipe_as_the_water_builds_up(visit, example_site):
    page = visit(example_site / "paper-1-layout-4" / "index.html")
    result = json.loads((example_site / "paper-1-layout-4" / "result.json").read_text())
    chart, slider = page.locator(".js-plotly-plot").first, page.get_by_role("slider")
    slider.press("Home")
    expect(page.get_by_text("Set 1 of 6: position 1")).to_be_visible()
    x, y = chart.evaluate("chart => [chart.data[0].x, chart.data[0].y]")
    ground, depth = np.stack(np.meshgrid(x, y), axis=-1), 0.0
    for position in result["positions"]:
        for head in position["sprinklers"]:
            pattern, away = result["patterns"][head["pattern"]], ground - (head["x_m"], head["y_m"])
            share = np.interp(
                np.linalg.norm(away, axis=-1), pattern["radius_m"], pattern["share_per_m2"], right=0
            )
            depth += share * head["flow_l_min"] * position["run_min"]
        z, pipe = chart.evaluate("chart => [chart.data[0].z, chart.data[7].x]")
        assert np.abs(np.nan_to_num(np.array(z, dtype=float)) - depth).max() < 1.0  # mm, of about 35
        assert len(pipe) == 3 and (pipe[0] + pipe[1]) / 2 == pytest.approx(position["x_m"], abs=0.1)
        slider.press("ArrowRight")
    expect(page.get_by_text("The whole cycle")).to_be_visible()
    page.get_by_role("button", name="Play the cycle").click()
    expect(page.get_by_text("Set 2 of 6")).to_be_visible()


@pytest.mark.parametrize("scripts", [True, False])
def test_a_cell_of_a_sweep_shows_its_map_beside_the_present_one(visit, example_site, scripts):
    page = visit(example_site / "guides" / "impact-sprinkler-tables.html", java_script_enabled=scripts)
    figures = page.locator(".explorer").nth(1).locator("figure:visible")
    expect(figures).to_have_count(1)
    for row, column, title in (
        (0, 3, "20 ft, Between laterals 75 ft"),
        (2, 0, "40 ft, Between laterals 40 ft"),
    ):
        cell = (
            page.locator("table:has(a[href^='#'])")
            .nth(1)
            .locator("tbody tr")
            .nth(row)
            .get_by_role("link")
            .nth(column)
        )
        cell.press("Enter")
        expect(figures.locator("h3")).to_have_text(["As planned", f"Sprinkler spacing {title}"])
        expect(figures.last).to_contain_text(f"DU {cell.inner_text().removesuffix(' *')}")
    present, chosen = (figure.bounding_box() for figure in figures.all())
    assert present["y"] == chosen["y"] and present["x"] < chosen["x"]


def test_any_plan_can_be_taken_from_another(visit, example_site):
    page = visit(example_site / "comparisons" / "five-papers.html")
    expect(page.locator("#verdict > h2 + figure svg.chart")).to_be_visible()
    expect(page.get_by_text("For the least work, choose “Our plan: fewest moves”").first).to_be_visible()
    draw_maps(page)
    for picker, plan in zip(page.get_by_role("combobox").all(), (13, 3), strict=True):
        picker.select_option(index=plan)
    one, other = (
        json.loads((example_site / name / "result.json").read_text())["metrics"]["mean_depth_mm"]
        for name in ("planned-fewest-moves", "paper-1-layout-4")
    )
    differences = page.locator(".js-plotly-plot").evaluate("chart => chart.data[0].z.flat()")
    assert np.mean(differences) == pytest.approx(one - other, abs=0.3)
    top = page.locator(".js-plotly-plot").evaluate("chart => chart.data[0].zmax")
    assert top / 2.5 < np.quantile(np.abs(differences), 0.98) <= 1.02 * top
    expect(page.locator("#differences .legend text").nth(7)).to_have_text(f"{top:g}")


def test_today_goes_by_the_field_s_clock_wherever_the_phone_is(visit, example_site):
    # Valve 3 is moved to at 7:00 on 8 June and valve 4 at 19:00, in Boise, which is six hours behind UTC.
    file = example_site / "forty-acres" / "today.html"
    page = visit(file, 360, now="2027-06-08T18:00:00Z", timezone_id="Asia/Tokyo")
    expect(page.locator("#now")).to_contain_text("Water at valve 3")
    expect(page.locator("#next li")).to_contain_text(
        [re.compile(r"today.*7:00\spm.*Move the pipe to valve 4", re.S)]
    )
    assert_accessible_and_whole(page)
    page.clock.fast_forward("09:00:00")
    expect(page.locator("#next li")).to_contain_text([re.compile("tomorrow.*Move the pipe to valve 5", re.S)])
    expect(visit(file, now="2028-01-01T00:00:00Z").get_by_text("no more jobs")).to_be_visible()
    expect(
        visit(file, java_script_enabled=False).get_by_text("Move the pipe to valve 22").first
    ).to_be_visible()


def test_today_says_when_to_stop_the_water_by_hand(visit, build, site):
    build({"a.toml": even(work={"pump_timer": False})})
    run = json.loads((site / "a" / "result.json").read_text())["timetable"][-1]
    almost = datetime(2027, 6, 7, tzinfo=UTC) + timedelta(minutes=run["end_min"] - 5)
    page = visit(site / "a" / "today.es.html", now=almost, timezone_id="UTC")
    expect(page.locator("#next .when")).to_contain_text(f"{run['end_min'] // 60:02}:{run['end_min'] % 60:02}")
    expect(page.locator("#next .what")).to_contain_text(translations("es")["Stop the water"])


def test_both_printed_forms_of_a_sheet_carry_a_code_that_leads_to_today(visit, build, site):
    build({"_site.toml": 'address = "Example.org/our plans/index.html"', "año 1.toml": small()})
    page = visit(site / "año 1" / "timetable.es.html", device_scale_factor=2)
    pictures = [Image.open(io.BytesIO(page.locator(".sheet").first.screenshot()))]
    pictures.append(pypdfium2.PdfDocument(site / "año 1" / "timetable.es.pdf")[0].render(scale=2).to_pil())
    for picture in pictures:
        (code,) = zxingcpp.read_barcodes(picture)
        assert code.text == "https://Example.org/our%20plans/a%C3%B1o%201/today.es.html"
    assert (site / "año 1" / "today.es.html").is_file()
    assert len(PdfReader(io.BytesIO(page.pdf(format="Letter"))).pages) == page.locator(".sheet").count()


def test_without_scripts_and_on_paper_the_static_maps_show(visit, example_site):
    path = example_site / "irregular-field" / "index.html"
    expect(visit(path, java_script_enabled=False).locator("svg.map").first).to_be_visible()
    page = visit(path)
    draw_maps(page)
    page.emulate_media(media="print")
    expect(page.locator("svg.map").first).to_be_visible()
    expect(page.locator(".js-plotly-plot").first).to_be_hidden()


@pytest.mark.parametrize("paper", ["A4", "Letter"])
def test_each_week_prints_on_one_page(visit, example_site, paper):
    page = visit(example_site / "index.html")
    names = ("forty-acres*/*", "irregular-field/*", "paper-1-rotating/*", "paper-5-lazy/*")
    files = [
        file
        for name in names
        for file in example_site.glob(f"{name}.html")
        if not file.name.startswith(("index", "today"))
    ]
    for file in [*files, example_site / "field-sheet.html"]:
        page.goto(file.as_uri())
        weeks = page.locator(".sheet").count()
        page.emulate_media(media="print")
        assert not page.get_by_role("combobox").count(), file
        assert len(PdfReader(io.BytesIO(page.pdf(format=paper))).pages) == weeks, file
        assert file not in files or len(PdfReader(file.with_suffix(".pdf")).pages) == weeks, file


def test_sorting_and_filtering_by_keyboard(visit, example_site):
    page = visit(example_site / "comparisons" / "five-papers.html")
    table = page.locator("table[data-sortable]").first
    table.get_by_role("button", name="Moves").press("Enter")
    moves = [int(text) for text in table.locator("tbody td:nth-child(3)").all_inner_texts()]
    assert moves == sorted(moves) and moves[-1] == 30
    page = visit(example_site / "index.html")
    page.get_by_role("searchbox").press_sequentially("FASTIDIOUS")
    expect(page.locator(".cards li:visible")).to_have_count(4)
    page.keyboard.press("Tab")
    page.keyboard.press("Space")
    expect(page.locator(".cards li:visible")).to_have_count(3)


def test_a_single_file_works_on_its_own(visit, build, site, tmp_path):
    build({"a.toml": small(), "b.toml": extending("given-two")}, "--single-file")
    for name in ("compare.html", "a/index.html"):
        page = visit(shutil.copyfile(site / name, tmp_path / "mailed.html"))
        links = page.eval_on_selector_all(
            "[href], [src]", "all => all.map(e => e.getAttribute('href') ?? e.src)"
        )
        assert all(link.startswith(("#", "data:")) for link in links)
    draw_maps(page)
    expect(page.locator(".sheet")).to_have_count(4)


def test_the_preview_reloads_shows_a_fault_and_recovers(serve, visit, source):
    address = serve(write(source, {"a.toml": small(title="First")}))
    assert address.startswith("http://127.0.0.1:")
    page = visit(address)
    expect(page.get_by_role("link", name="First")).to_be_visible(timeout=90_000)
    write(source, {"a.toml": small(field={"length": "<b>long</b>"})})
    expect(page.get_by_role("alert")).to_contain_text("a.toml:3: field.length", timeout=90_000)
    write(source, {"a.toml": small(title="Second")})
    expect(page.get_by_role("link", name="Second")).to_be_visible(timeout=90_000)
    outside = {"../base.toml": small(title="Third"), "a.toml": 'extends = "../base.toml"'}
    write(source, outside)
    expect(page.get_by_role("link", name="Third")).to_be_visible(timeout=90_000)
    write(source, {"../base.toml": small(title="Fourth")})
    expect(page.get_by_role("link", name="Fourth")).to_be_visible(timeout=90_000)
    write(source, {"../templates/footer.html": "<footer>Our footer</footer>"})
    expect(page.get_by_text("Our footer")).to_be_visible(timeout=90_000)
    assert page.request.get(address, headers={"Host": "example.org"}).status == 403
    assert page.request.get(f"{address}_edit/").status == 404
