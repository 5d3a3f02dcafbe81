"""A guide's page, or only the check that it can be made."""

import re
from collections.abc import Callable, Collection, Iterator
from dataclasses import dataclass
from pathlib import Path

from markupsafe import Markup, escape

from reportgen.common.errors import Fault, InputError
from reportgen.common.messages import say
from reportgen.publish.bulletin import Masthead, html_pdf
from reportgen.publish.guides.links import LinkResolver
from reportgen.publish.guides.source import MARK, Guide, sanitised
from reportgen.publish.guides.tags import KINDS, Tag, parse_tag
from reportgen.publish.locale import Locale
from reportgen.publish.page import Files, Page, data_uri
from reportgen.publish.site import Site

_ONLY_MARKS = re.compile(f"<p>(?:\\s*{MARK.pattern})+\\s*</p>")
_CALL_OUTS = {
    title.text: title
    for title in (say("Note"), say("Tip"), say("Warning"), say("Caution"), say("Danger"), say("Important"))
}


@dataclass(frozen=True)
class Targets:
    """What a guide may name."""

    root: Path
    scenarios: Collection[str]
    comparisons: Collection[str]
    pages: Collection[str]
    exists: Callable[[str], bool]


def _unparsed_markup(guide: Guide) -> Iterator[Fault]:
    """Yield a fault for each tag or footnote that would be published as typed, unless it is escaped."""
    if tag := re.search(r"\[\[.*?\]\]", " ".join((guide.title, guide.author, guide.number, guide.summary))):
        yield guide.fault("tags do not work in the heading", tag[0])
    prose, kinds = re.sub("(?s)<code.*?</code>", "", guide.html), "|".join(KINDS)
    for markup in re.findall(rf"\[\[(?:{kinds}) [\w-]+|\[\^[\w-]+\]", prose):
        if re.search(rf"(?<![\\\[]){re.escape(markup)}", guide.text):
            yield guide.fault(f"{markup} has no {'closing ]]' if markup[1] == '[' else 'footnote'}", markup)


def _masthead(guide: Guide, locale: Locale) -> Masthead:
    day = locale.day(guide.date, "yMMMd") if guide.date else ""
    byline = " · ".join(filter(None, (guide.author, day)))
    return Masthead(guide.title, byline, guide.summary, guide.number)


def guide_files(
    guide: Guide, site: Site, targets: Targets, show: Callable[[Tag, Page], Markup], with_pdf: bool = False
) -> Files:
    """Return a guide's page, attachments and any PDF, with each tag replaced by what `show` gives.

    Broken links and tags raise one InputError that lists them all.
    """
    page = Page(site, guide.path, site.locale(), embedded={})
    links = LinkResolver(guide, page, targets.root, targets.pages, targets.exists)
    body, faults = sanitised(guide, links), links.faults
    faults += _unparsed_markup(guide)
    for english, title in _CALL_OUTS.items():  # Markdown titles an untitled call-out in English
        opening = '<p class="admonition-title">'
        body = body.replace(f"{opening}{english}</p>", f"{opening}{escape(page.locale.tell(title))}</p>")
    for element in ("table", "pre"):  # wide ones scroll, by keyboard too
        body = re.sub(f"<{element}\\b", f'<div class="scroll" tabindex="0"><{element}', body)
        body = body.replace(f"</{element}>", f"</{element}></div>")
    alone = {int(number) for paragraph in _ONLY_MARKS.finditer(body) for number in MARK.findall(paragraph[0])}
    shown, blocks = dict[int, str](), set[int]()
    for number, text in enumerate(guide.tags):
        try:
            tag = parse_tag(text, targets.scenarios, targets.comparisons)
            if tag.kind != "figure" and number not in alone:
                raise ValueError("it must stand in a paragraph of its own")
            blocks |= {number} if tag.kind != "figure" else set()
            shown[number] = show(tag, page)
        except ValueError as error:
            faults.append(
                guide.fault(
                    f"[[{text}]]: {error}", f"[[{text.splitlines()[0]}]]", f"[[{text.splitlines()[0]}"
                )
            )
    if faults:
        raise InputError(*sorted(faults, key=lambda fault: fault.line or 0))

    def filled(text: str) -> Markup:
        return Markup(MARK.sub(lambda mark: shown.get(int(mark[1]), ""), text))

    body = _ONLY_MARKS.sub(lambda p: p[0][3:-4] if int(p[1]) in blocks else p[0], body)
    contents = [(name, filled(str(escape(text)))) for name, text in guide.contents]
    body = filled(body)
    files = html_pdf(_masthead(guide, page.locale), body, links.pictures, page) if with_pdf else Files()
    pdf = next(iter(files.contents), None)
    if pdf and page.alone:
        pdf = data_uri(pdf, files.contents[pdf])
    elif pdf:
        pdf = page.href(pdf)
    files.contents |= links.files | page.file(
        "guide.html", guide=guide, body=body, contents=contents, pdf=pdf
    )
    return files
