"""The files of one timetable: its sheets, PDF, calendar, today's page and CSV."""

from collections.abc import Mapping
from dataclasses import asdict
from typing import Any

from reportgen.publish.blocks import Link
from reportgen.publish.exports.csv_files import timetable_csv
from reportgen.publish.home_screen import HomeScreen
from reportgen.publish.locale import Locale
from reportgen.publish.page import Files, Page, data_uri
from reportgen.publish.pdf import make_pdf
from reportgen.publish.sheets.booklet import Booklet, make_booklet
from reportgen.publish.sheets.logbook import logbook
from reportgen.publish.sheets.printed import PrintedTimetable
from reportgen.publish.sheets.today import today, today_path
from reportgen.publish.site import Site


def _booklet_data(booklet: Booklet, page: Page) -> dict[str, Any]:
    """Return what the PDF's template is given."""
    pages = [asdict(sheet) for sheet in booklet.pages]
    return {
        "title": booklet.title,
        "footer": booklet.footer,
        "pages": pages,
        "leaves": pages,  # the name that templates written for format 1 use
        "map": page.render("figures/standalone.svg", drawing=booklet.map, title=booklet.map_text),
        "map_width": booklet.map_width,
        "map_text": booklet.map_text,
        "qr": asdict(booklet.qr) if booklet.qr else None,
        "done": page.locale("Done"),
    }


def _link_instead(timetable: PrintedTimetable, suffix: str, locale: Locale) -> Link | None:
    if not timetable.instead:
        return None
    return Link(locale("Open the timetable to follow"), timetable.instead.path(f"{suffix}.html"))


def _today_files(
    timetable: PrintedTimetable, page: Page, title: str, context: Mapping[str, Any]
) -> dict[str, bytes]:
    """Return today's page. Only that of the timetable to follow has a logbook, and is kept on a phone."""
    book = None
    home_screen = None
    files = {}
    if not timetable.instead:
        book = logbook(timetable.agendas, timetable.folder, page.locale)
    if not timetable.instead and not page.site.single_file:
        home_screen = HomeScreen.of(page)
        files = home_screen.files(page, title)
    return files | page.file(
        "today.html",
        title=title,
        today=today(timetable.agendas, page.locale),
        feasible=not timetable.failure,
        logbook=book,
        home_screen=home_screen,
        **context,
    )


def timetable_files(timetable: PrintedTimetable, site: Site) -> Files:
    """Return a timetable's CSV, and its sheets, PDF, calendar and today's page in each language."""
    files = Files()
    agendas = timetable.agendas
    source = agendas[0].report.source
    suffixes = {site.settings.language: ""} | {language: f".{language}" for language in site.other_languages}
    stems = {language: timetable.path(suffix) for language, suffix in suffixes.items()}
    today_paths = {
        language: today_path(agendas, timetable.folder, suffix) for language, suffix in suffixes.items()
    }
    for language, stem in stems.items():
        locale = site.locale_of(source, language)
        path = today_paths[language]
        booklet = make_booklet(timetable, site, locale, path)
        top = {
            "notices": timetable.notices(locale),
            "instead": _link_instead(timetable, suffixes[language], locale),
        }
        page = Page(site, f"{stem}.html", locale)
        files.contents |= page.file(
            "timetable.html", booklet=booklet, agenda=agendas[0], stems=stems, today=path, **top
        )
        pdf, warnings = make_pdf("timetable.typ", _booklet_data(booklet, page), source.name, site, locale)
        files.contents[f"{stem}.pdf"] = pdf
        files.warnings += warnings
        if path:
            from reportgen.publish.exports.ics import calendar_file  # its library is slow to import

            files.contents[f"{stem}.ics"] = calendar_file(timetable, site, locale)
            links = {"sheets": page.path, "translated": today_paths}
            files.contents |= _today_files(timetable, Page(site, path, locale), booklet.title, top | links)
    files.contents[timetable.path(".csv")] = timetable_csv(agendas, site.locale_of(source))
    return files


def carried_timetable(
    timetable: PrintedTimetable, contents: Mapping[str, bytes], site: Site, locale: Locale
) -> tuple[dict[str, str], Booklet]:
    """Return the addresses and the sheets by which a single-file page carries a timetable inside it."""
    addresses = {timetable.path(".html"): "#timetable"}
    for path in map(timetable.path, (".pdf", ".ics", ".csv")):
        if path in contents:
            addresses[path] = data_uri(path, contents[path])
    return addresses, make_booklet(timetable, site, locale, today_path(timetable.agendas, timetable.folder))
