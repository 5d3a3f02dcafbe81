"""Checking a guide's links and pictures, and finding their place in the site."""

import html
import os
import posixpath
import re
from collections.abc import Callable, Collection
from pathlib import Path
from urllib.parse import quote, unquote

from reportgen.common.errors import Fault, did_you_mean
from reportgen.common.names import on_disk
from reportgen.publish.attachments import DOWNLOADS, PICTURES, attachment
from reportgen.publish.guides.source import Guide
from reportgen.publish.page import Page, data_uri


class LinkResolver:
    """A resolver of one guide's links, which gathers the files to copy and the faults that it finds.

    A link names a source (a guide, a scenario, a picture) or a page of the site, relative to the guide.
    """

    def __init__(
        self, guide: Guide, page: Page, root: Path, pages: Collection[str], exists: Callable[[str], bool]
    ):
        self.guide = guide
        self.page = page
        self.root = root
        self.pages = pages
        self.exists = exists
        self.files: dict[str, bytes] = {}
        self.pictures: dict[str, bytes] = {}  # by the address that is published
        self.faults: list[Fault] = []

    def __call__(self, address: str, is_picture: bool) -> str | None:
        """Return the address to publish for a link, or None if it is broken or out of reach."""
        if address.startswith("#fnref") and f'id="{address[1:]}"' not in self.guide.html:
            note = f"[^{address.partition(':')[2]}]"
            self.faults.append(self.guide.fault(f"nothing refers to the footnote {note}", f"{note}:"))
            return None
        try:
            return self._resolve(address.strip(), is_picture)
        except ValueError as error:
            near = (f"({address})", f"({address} ", address, unquote(address), html.escape(address))
            self.faults.append(self.guide.fault(f'"{address[:100]}" {error}', *near))
            return None

    def _resolve(self, address: str, is_picture: bool) -> str | None:
        if re.match(r"(?i)[a-z][a-z0-9+.-]+:|//", address):
            if is_picture:
                raise ValueError(
                    "is on another site; put the picture beside the guide, so that it shows offline"
                )
            return address.replace("<", "%3C").replace(">", "%3E")
        name, _, fragment = address.partition("#")
        name = unquote(name.partition("?")[0]).replace("\\", "/")
        fragment = unquote(fragment)
        if not name and not is_picture:
            ids = re.findall(r'\bid="([^"]+)"', self.guide.html)
            if fragment and fragment not in ids:
                raise ValueError(f"is not a heading of this guide.{did_you_mean(fragment, ids)}")
            return f"#{quote(fragment, ':')}"
        if not is_picture and (target := self._page(name)):
            href = self.page.href(target)
            if href and fragment:
                return f"{href}#{quote(fragment)}"
            return href
        file = on_disk(Path(os.path.normpath(self.guide.file.parent.absolute() / name)))
        content = attachment(file, self.root, PICTURES if is_picture else DOWNLOADS)
        target = f"guides/files/{file.resolve().relative_to(self.root.resolve()).as_posix()}"
        if not self.page.alone:
            self.files[target] = content
        published = self.page.href(target) or data_uri(target, content)
        if is_picture:
            self.pictures[published] = content
        return published

    def _page(self, name: str) -> str | None:
        """Return the path of the page that a link names, or None if it names a download."""
        source = self.guide.file.parent / name
        if source.suffix.lower() == ".md":
            target = f"guides/{source.stem}.html"
        elif source.suffix.lower() == ".toml":
            target = f"{source.stem}/index.html"
        else:
            target = posixpath.normpath(posixpath.join("guides", name)).lstrip("/")
        for candidate in (target, posixpath.normpath(f"{target}/index.html")):
            if self.exists(candidate):
                return candidate
        if source.suffix.lower() in DOWNLOADS:
            return None
        raise ValueError(f"leads to no page of the site.{did_you_mean(target, self.pages)}")
