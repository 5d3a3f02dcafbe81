"""A guide, or a page's sections, as a PDF. The HTML becomes a tree of plain data for the template."""

import re
import tempfile
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from html.parser import HTMLParser
from pathlib import Path, PurePosixPath
from urllib.parse import urljoin

import nh3

from reportgen.common.errors import InputError
from reportgen.publish.blocks import Link, Section
from reportgen.publish.locale import LANGUAGES
from reportgen.publish.page import Files, Page
from reportgen.publish.pdf import make_pdf
from reportgen.publish.prose import prose
from reportgen.publish.site import Site, readable
from reportgen.publish.table_grid import Node, children, table_grid

_VOID = {"br", "hr", "img", "wbr", "col", "area"}
_SCREEN_ONLY = {"screen", "plot", "footnote-backref"}
_ATTRIBUTES = {
    "*": {"class", "align", "colspan", "rowspan", "role"},
    "a": {"href"},
    "img": {"src", "alt", "width"},
    "ol": {"start"},
}
_SVG_TAG = re.compile(r"<svg\b[^>]*>|</svg>")
_SVG_START = '<svg xmlns="http://www.w3.org/2000/svg" font-family="Libertinus Serif"'


@dataclass(frozen=True)
class Masthead:
    """What stands at the top of a PDF, under the office's name and logo, and at its foot."""

    title: str
    byline: str = ""
    summary: str = ""
    series: str = ""  # follows the office's name: a bulletin's number, or the kind of document
    caution: str = ""  # at the foot of each page, unless the site has its own; else the one about models


def _lift_drawings(html: str) -> tuple[str, dict[str, bytes]]:
    """Return the HTML with a picture in the place of each inline SVG, and those as files by their names."""
    pieces = []
    drawings: dict[str, bytes] = {}
    shared = ""
    depth = start = end = 0
    for tag in _SVG_TAG.finditer(html):
        if tag[0] != "</svg>":
            if not depth:
                start = tag.start()
            depth += 1
            continue
        depth -= 1
        if depth:
            continue
        pieces.append(html[end:start])
        end = tag.end()
        opening, _, inside = html[start : tag.start()].removeprefix("<svg").partition(">")
        attributes = dict(re.findall(r'([\w-]+)="([^"]*)"', opening))
        if attributes.get("class") == "unseen":  # it holds what later drawings use
            shared = inside
            continue
        kept = "".join(
            f' {key}="{value}"' for key, value in attributes.items() if key not in ("xmlns", "style")
        )
        name = f"drawing-{len(drawings)}"
        if "<use" in inside:
            inside = shared + inside
        drawings[name] = f"{_SVG_START}{kept}>{inside}</svg>".encode()
        width = attributes.get("width") or attributes["viewBox"].split()[2]
        pieces.append(f'<img src="{name}" alt="{attributes.get("aria-label", "")}" width="{width}">')
    return "".join([*pieces, html[end:]]), drawings


class _TreeBuilder(HTMLParser):
    """A reader of well-formed HTML, which leaves out what is only for the screen."""

    def __init__(self, files: Mapping[str, str], address: str | None) -> None:
        super().__init__()
        self.files = files
        self.address = address
        self.open: list[Node] = [{"tag": "div", "class": [], "children": []}]
        self.headings: list[str] = []  # the tags of those above this point

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        node: Node = {key: value or "" for key, value in attrs}
        node |= {"tag": tag, "class": node.get("class", "").split(), "children": []}
        if tag == "a":
            link = urljoin(self.address or "", node.get("href", ""))
            usable = (
                link.startswith(("https:", "http:", "mailto:", "tel:"))
                and "footnote-ref" not in node["class"]
            )
            node["href"] = link if usable else ""
        if tag == "img":
            node["src"] = self.files.get(node.get("src", ""), "")
        if re.fullmatch(r"h\d", tag) and not any(
            ancestor["tag"] in ("figure", "section") for ancestor in self.open
        ):
            # A tagged PDF may not skip a level.
            self.headings = [*(above for above in self.headings if above < tag), tag]
            node["level"] = len(self.headings)
        if tag in ("th", "td") and self._holds_a_number(node):
            node["align"] = "right"
        if self._is_printed(node):
            self.open[-1]["children"].append(node)
        if tag not in _VOID:
            self.open.append(node)

    def _holds_a_number(self, cell: Node) -> bool:
        """Return whether a cell is one of a tag's table that the page sets to the right."""
        of_a_tag = any(node.get("role") == "group" for node in self.open)
        is_first = not children(self.open[-1], "th", "td")
        return of_a_tag and not is_first and "words" not in cell["class"]

    def _is_printed(self, node: Node) -> bool:
        """Return whether an element belongs on paper. The numbers behind a drawing only repeat it."""
        if node["tag"] == "details":
            return not any("drawing" in sibling["class"] for sibling in children(self.open[-1], "div"))
        if "links" in node["class"]:
            return bool(self.address)
        return _SCREEN_ONLY.isdisjoint(node["class"])

    def handle_endtag(self, tag: str) -> None:
        node = self.open.pop()
        if tag == "table":
            node["grid"] = table_grid(node)

    def handle_data(self, data: str) -> None:
        preformatted = any(ancestor["tag"] == "pre" for ancestor in self.open)
        self.open[-1]["children"].append(data if preformatted else re.sub(r"[ \t\r\n]+", " ", data))


def sections_pdf(
    masthead: Masthead, sections: Sequence[Section], page: Page, introduction: str = ""
) -> Files:
    """Return these sections as a PDF at the page's path, after any introduction in Markdown."""
    body = page.render("bulletin.html", sections=sections, introduction=introduction)
    return html_pdf(masthead, body, {}, page)


def report_pdfs(
    stem: str, units: str | None, other_languages: Sequence[str], site: Site, make: Callable[[Page], Files]
) -> tuple[Files, list[Link]]:
    """Return a report's PDF in the site's language and in these others, with a link to each that was made."""
    _ = locale = site.locale(units)
    pages = {_("This report as a PDF"): Page(site, f"{stem}.pdf", locale)}
    for language in other_languages:
        page = Page(site, f"{stem}.{language}.pdf", site.locale(units, language))
        pages[f"PDF: {LANGUAGES[language]}"] = page
    files = Files()
    links = []
    for label, page in pages.items():
        files.add(make(page))
        if page.path in files.contents:
            links.append(Link(label, page.path))
    return files, links


def html_pdf(masthead: Masthead, body: str, pictures: Mapping[str, bytes], page: Page) -> Files:
    """Return HTML as a PDF with the page's path, ending in .pdf, or only a warning if it cannot be made.

    `pictures` are keyed by address.
    """
    path = PurePosixPath(page.path).with_suffix(".pdf")
    site = page.site
    locale = page.locale
    html, drawings = _lift_drawings(body)
    if site.settings.contact:
        html += f'<div class="contact">{prose(site.settings.contact)}</div>'
    # The sanitiser supplies the end tags that HTML may leave out.
    html = nh3.clean(
        html,
        tags=nh3.ALLOWED_TAGS | {"section"},
        clean_content_tags={"script"},
        attributes=_ATTRIBUTES,
        url_schemes=nh3.ALLOWED_URL_SCHEMES | {"data"},
    )
    contents = {**drawings, **pictures}
    if site.logo:
        _path, contents["logo"] = site.logo
    files = {address: f"/{number}" for number, address in enumerate(contents)}
    tree = _TreeBuilder(files, site.address_of(page.path))
    tree.feed(html)
    tree.close()
    data = {
        "title": masthead.title,
        "kicker": " · ".join(filter(None, (site.name(locale), masthead.series))),
        "summary": masthead.summary,
        "byline": masthead.byline,
        "logo": files.get("logo"),
        "colour": readable(site.settings.colour),
        "footer": site.settings.disclaimer or masthead.caution or site.disclaimer(locale),
        "body": tree.open[0],
    }
    with tempfile.TemporaryDirectory() as name:
        for address, content in contents.items():
            Path(name + files[address]).write_bytes(content)
        try:
            pdf, warnings = make_pdf("guide.typ", data, path.stem, site, locale, Path(name))
        except InputError as error:
            return Files(warnings=[f"{error.faults[0].text}. The page is published without it"])
    return Files({str(path): pdf}, warnings)
