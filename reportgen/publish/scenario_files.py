"""Every file in a scenario's folder of the site."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

from reportgen.common.cores import on_cores
from reportgen.publish.blocks import Link
from reportgen.publish.exports.csv_files import map_csv, soil_water_csv, sprinklers_csv
from reportgen.publish.exports.epanet import network_inp
from reportgen.publish.exports.gis import plan_geojson, plan_kml
from reportgen.publish.exports.result_json import result_json, to_text
from reportgen.publish.farm import FarmReport, farm_timetable, field_notice
from reportgen.publish.locale import Locale
from reportgen.publish.page import Files, Page, data_uri
from reportgen.publish.pages.design_sheet import design_pdf, has_design_sheet
from reportgen.publish.pages.parts import parts_csv
from reportgen.publish.pages.scenario import scenario_page
from reportgen.publish.pages.water_maps import depth_figure
from reportgen.publish.report import Report, alternatives
from reportgen.publish.sheets.printed import PrintedTimetable, field_timetables, timetable_to_follow
from reportgen.publish.site import Site
from reportgen.publish.timetable_files import carried_timetable, timetable_files

# The endings of the downloads that a single-file page carries inside it, besides its timetable.
_EMBEDDED = (".json", "sprinklers.csv", "parts.csv", ".inp", ".kml", ".geojson", "design.pdf")


def _downloads(report: Report, site: Site, locale: Locale) -> dict[str, bytes]:
    """Return a report's data files, by their paths in the site."""
    downloads = {"result.json": to_text(result_json(report, locale)).encode()}
    if report.plan.positions:
        drawing = depth_figure(report, locale).drawing
        title = report.title(locale)
        drawn = Page(site, "", locale).render("figures/standalone.svg", drawing=drawing, title=title)
        downloads |= {
            "map.csv": map_csv(report, locale),
            "sprinklers.csv": sprinklers_csv(report, locale),
            "parts.csv": parts_csv(report, locale),
            "network.inp": network_inp(report),
            "map.svg": drawn.encode(),
        }
        if report.source.anchor:
            downloads["plan.kml"] = plan_kml(report, locale)
            downloads["plan.geojson"] = plan_geojson(report, locale)
    if report.result.season:
        downloads["soil-water.csv"] = soil_water_csv(report, locale)
    return {f"{report.folder}/{name}": content for name, content in downloads.items()}


def _followed(report: Report, recommended: Report, farms: Sequence[FarmReport]) -> PrintedTimetable | None:
    """Return the timetable to follow. An alternative plan has its own, unless that would leave things out."""
    of_farms = [timetable for farm in farms if (timetable := farm_timetable(farm))]
    if of_farms or recommended.result.season:
        return timetable_to_follow(recommended, of_farms)
    return timetable_to_follow(report, [])


def _report_files(report: Report, recommended: Report, farms: Sequence[FarmReport], site: Site) -> Files:
    locale = site.locale_of(report.source)
    downloads = _downloads(report, site, locale)
    files = Files(dict(downloads))
    followed = _followed(report, recommended, farms)
    for timetable in field_timetables(report):
        if followed and followed.path("") != timetable.path(""):
            timetable = replace(timetable, instead=followed)
        files.add(timetable_files(timetable, site))
    if report.subfolder and followed and followed.folder != report.folder:
        followed = None  # it is for other positions than this page shows
    package = Files()
    if has_design_sheet(report):
        package = design_pdf(report, followed, site, locale)
    files.add(package)
    downloads |= package.contents
    embedded: dict[str, str] = {}
    sheets = None
    if site.single_file and followed:
        contents = timetable_files(followed, site).contents if followed.is_a_farms else files.contents
        embedded, sheets = carried_timetable(followed, contents, site, locale)
        embedded |= {path: data_uri(path, downloads[path]) for path in downloads if path.endswith(_EMBEDDED)}
    shown = scenario_page(report, followed, locale, site.other_languages)
    shown = replace(
        shown,
        farms=[field_notice(farm, locale) for farm in farms],
        actions=[*shown.actions, *(Link(locale("Design package (PDF)"), path) for path in package.contents)],
    )
    page = Page(site, f"{report.folder}/index.html", locale, embedded)
    files.contents |= page.file("scenario.html", report=shown, booklet=sheets)
    return files


def scenario_files(report: Report, site: Site, farms: Sequence[FarmReport] = (), cores: int = 1) -> Files:
    """Return the pages, timetables and downloads of a scenario and of its alternative plans.

    `farms` are those of which it is a field.
    """
    make = partial(_report_files, recommended=report, farms=farms, site=site)
    files = Files()
    for made in on_cores(make, [report, *alternatives(report)], cores):
        files.add(made)
    return files
