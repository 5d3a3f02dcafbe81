"""A guide's file: its heading, and its Markdown turned into safe HTML with marks where the tags were."""

import html
import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from datetime import date
from pathlib import Path
from typing import Any, NamedTuple

import markdown
import nh3
from markdown.inlinepatterns import InlineProcessor

from reportgen.common.errors import Fault, InputError, did_you_mean
from reportgen.common.names import source_name
from reportgen.inputs.readers.text import read_text
from reportgen.publish.prose import LINK_SCHEMES

MARK = re.compile("\ue000(\\d+)\ue001")
_LARGEST = 1_000_000
_KEYS = ("title", "author", "date", "number", "summary")
_RULED_KEYS = (*_KEYS, "group")  # without the rules, a first line of "Group: ..." is text
_OTHER_NAMES = {
    "authors": "author",
    "description": "summary",
    "publication": "number",
    "publication number": "number",
}
_CLASSES = {"admonition", "admonition-title", "note", "tip", "warning", "caution", "danger", "important"}
_CLASSES |= {"footnote", "footnote-ref", "footnote-backref"}
_ATTRIBUTES = {
    "*": {"class", "id", "lang"},
    "a": {"href", "title"},
    "img": {"src", "alt", "title", "width", "height"},
    "ol": {"start"},
    **{tag: {"align", "colspan", "rowspan", "scope"} for tag in ("td", "th")},
}


class Heading(NamedTuple):
    """An entry in a guide's table of contents."""

    id: str
    text: str


class _Entry(NamedTuple):
    value: str
    line: int


@dataclass(frozen=True)
class Guide:
    """A guide as read from its Markdown file."""

    file: Path
    text: str
    title: str
    author: str
    date: date | None
    number: str
    summary: str
    group: str  # the heading of the index that it stands under, if not that of the guides
    html: str  # not yet sanitised
    tags: tuple[str, ...]  # what stood between the brackets of each mark
    contents: tuple[Heading, ...]

    @property
    def path(self) -> str:
        """Return the path of the guide's page in the site."""
        return f"guides/{source_name(self.file)}.html"

    def fault(self, text: str, *near: str) -> Fault:
        """Return a fault placed on the first line, outside code, that holds one of the texts `near`."""
        lines = re.sub(r"(?s)(`+|~~~).*?\1", lambda code: "\n" * code[0].count("\n"), self.text).split("\n")
        found = (number for sought in near for number, line in enumerate(lines, 1) if sought in line)
        return Fault(text, str(self.file), next(found, 1))


class _Tags(InlineProcessor):
    def __init__(self) -> None:
        super().__init__(r"\[\[([^\[\]]{1,300})\]\](?![(\[])")
        self.found: list[str] = []

    def handleMatch(self, match: re.Match[str], data: str) -> tuple[str, int, int]:  # type: ignore[override]
        self.found.append(match[1])
        return f"\ue000{len(self.found) - 1}\ue001", match.start(), match.end()


def _key(word: str) -> str:
    word = re.sub("[ _-]+", " ", word.strip().lower())
    return _OTHER_NAMES.get(word, word)


def _front_matter(lines: list[str], file: Path) -> tuple[dict[str, _Entry], int]:
    """Return the keys at the top of a guide, and how many lines they take. The --- rules are optional."""
    first = next((number for number, line in enumerate(lines) if line.strip()), 0)
    ruled = lines[first].strip() in ("---", "+++")
    keys = _RULED_KEYS if ruled else _KEYS
    values = {}
    faults: list[Fault] = []
    start = first + 1 if ruled else first
    for number, line in enumerate(lines[start:], start + 1):
        pair = re.match(r"\s*([^:=#]+)[:=](.*)", line)
        if pair and _key(pair[1]) in keys:
            values[_key(pair[1])] = _Entry(re.sub(r"""^(["'])(.*)\1$""", r"\2", pair[2].strip()), number)
        elif not ruled:
            return values, number - 1
        elif line.strip() in ("---", "+++", "..."):
            if faults:
                raise InputError(*faults)
            return values, number
        elif line.strip() and not line.startswith("#"):
            hint = did_you_mean(_key(pair[1]), keys) if pair else ""
            faults.append(Fault(f"expected one of {', '.join(keys)}, then a colon.{hint}", str(file), number))
    if ruled:
        raise InputError(Fault("the heading needs a closing line of ---", str(file), first + 1))
    return values, len(lines)


def _main_headings(tokens: list[Any]) -> Iterator[Heading]:
    return (Heading(token["id"], html.unescape(token["name"])) for token in tokens)


def read_guide(file: Path) -> Guide:
    """Return the guide in a Markdown file. Bad front matter raises InputError."""
    text = re.sub("[\ue000\ue001]", "", read_text(file, _LARGEST))
    lines = text.split("\n")
    heading, length = _front_matter(lines, file)
    values = {key: value for key, (value, _line) in heading.items()}
    body = "\n".join(lines[length:])
    top = re.match(r"\s*# +(.+)", body)
    if top and values.setdefault("title", top[1].strip()) == top[1].strip():
        body = body[top.end() :]
    try:
        day = date.fromisoformat(values["date"]) if values.get("date") else None
    except ValueError:
        raise InputError(
            Fault("expected a date such as 2027-06-07", str(file), heading["date"].line, "date")
        ) from None
    has_top_headings = re.search(r"(?m)^# ", re.sub(r"(?s)(```|~~~).*?\1", "", body))
    parser = markdown.Markdown(
        extensions=["admonition", "fenced_code", "footnotes", "sane_lists", "tables", "toc"],
        extension_configs={
            "tables": {"use_align_attribute": True},
            "toc": {"baselevel": 2 if has_top_headings else 1},
        },
    )
    tags = _Tags()
    parser.inlinePatterns.register(tags, "tags", 176)  # after code and escapes, before links
    try:
        converted = parser.convert(re.sub(r"(?m)^\[TOC\]$", "", body))
    except RecursionError:
        raise InputError(Fault("is nested too deeply", str(file))) from None
    return Guide(
        file=file,
        text=text,
        title=values.get("title") or source_name(file),
        author=values.get("author", ""),
        date=day,
        number=values.get("number", ""),
        summary=values.get("summary", ""),
        group=values.get("group", ""),
        html=converted,
        tags=tuple(tags.found),
        contents=tuple(_main_headings(parser.toc_tokens)),
    )


def sanitised(guide: Guide, address: Callable[[str, bool], str | None]) -> str:
    """Return a guide's HTML with nothing active in it.

    `address` takes a link, and whether it is a picture's, and gives what to write for it.
    """

    def attribute(tag: str, name: str, value: str) -> str | None:
        if name in ("href", "src"):
            return address(value, tag == "img") if tag in ("a", "img") else None
        if name == "class":
            return " ".join(word for word in value.split() if word in _CLASSES) or None
        # Later steps look for marks and elements, and must not find them inside an attribute.
        return MARK.sub("", value).replace("<", "‹").replace(">", "›")

    return nh3.clean(
        guide.html,
        tags=nh3.ALLOWED_TAGS - {"map", "area", "header", "footer", "nav", "article", "aside", "center"},
        attributes=_ATTRIBUTES,
        attribute_filter=attribute,
        url_schemes=LINK_SCHEMES,
    )
