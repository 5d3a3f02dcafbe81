"""Rendering one page: its templates, its links and what it carries inside it."""

import base64
import itertools
import json
import posixpath
import re
import traceback
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property, lru_cache
from pathlib import Path
from typing import Any
from urllib.parse import quote

import jinja2
from markupsafe import Markup

from reportgen.common.errors import Fault, InputError
from reportgen.common.names import on_disk, portable
from reportgen.common.version import __version__
from reportgen.inputs.readers.text import read_text
from reportgen.publish.locale import LANGUAGES, Locale
from reportgen.publish.prose import prose
from reportgen.publish.site import Site, plotly_script, readable

MEDIA_TYPES = {
    ".png": "image/png",
    ".jpg": "image/jpeg",
    ".jpeg": "image/jpeg",
    ".gif": "image/gif",
    ".webp": "image/webp",
    ".svg": "image/svg+xml",
    ".pdf": "application/pdf",
    ".csv": "text/csv",
    ".ics": "text/calendar",
    ".json": "application/json",
}
_LARGEST_TEMPLATE = 5_000_000
# Users' templates written for format 1 know these variables by other names.
_ALIASES = {"voice": "locale", "diary": "agenda"}


@dataclass
class Files:
    """The contents of some files by path in the site, and any warnings about them for the publisher."""

    contents: dict[str, bytes] = field(default_factory=dict)
    warnings: list[str] = field(default_factory=list)

    def add(self, more: "Files") -> None:
        """Take in more files, and those of their warnings that are new."""
        self.contents |= more.contents
        self.warnings = list(dict.fromkeys([*self.warnings, *more.warnings]))


def inert_json(data: Any) -> Markup:
    """Return JSON that can neither end its script block nor break JSON.parse."""
    text = json.dumps(data, allow_nan=False, separators=(",", ":"))
    return Markup(text.replace("<", "\\u003c").replace(">", "\\u003e").replace("&", "\\u0026"))


def data_uri(name: str, content: bytes) -> str:
    """Return an address that holds the content itself, typed by the name's suffix."""
    kind = MEDIA_TYPES.get(posixpath.splitext(name)[1].lower(), "application/octet-stream")
    return f"data:{kind};base64,{base64.b64encode(content).decode()}"


@lru_cache(maxsize=4)
def _environment(folders: tuple[Path, ...], digest: str) -> jinja2.Environment:
    """Return Jinja's environment, in which an override can extend the original as "builtin/NAME"."""

    def source(name: str) -> tuple[str, str, None] | None:
        searched = folders[-1:] if name.startswith("builtin/") else folders
        segments = jinja2.loaders.split_template_path(name.removeprefix("builtin/"))
        for file in (on_disk(folder.joinpath(*segments)) for folder in searched):
            if file.is_file():
                return read_text(file, _LARGEST_TEMPLATE), str(file), None
        return None

    environment = jinja2.Environment(
        loader=jinja2.FunctionLoader(source),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters.update(inert_json=inert_json, prose=prose, readable=readable)
    environment.globals.update(version=__version__, languages=LANGUAGES)
    return environment


def _users_fault(error: Exception, template_folders: tuple[Path, ...]) -> Fault | None:
    """Return an error as a fault on the last line of a user's template that led to it, if any did."""
    cause = str(error)
    if isinstance(error, jinja2.TemplateNotFound):
        cause = f'there is no template "{error}"'
    for frame in reversed(traceback.extract_tb(error.__traceback__)):
        if any(Path(frame.filename).is_relative_to(folder) for folder in template_folders):
            return Fault(f"template error: {cause}", frame.filename, frame.lineno)
    return None


class Page:
    """One page of the site, which templates know as `page`.

    A single-file page links only to what it has `embedded`: paths, and the addresses that replace them.
    """

    def __init__(
        self, site: Site, path: str, locale: Locale, embedded: Mapping[str, str] | None = None
    ) -> None:
        self.site = site
        self.path = path
        self.locale = locale
        self.alone = site.single_file and embedded is not None
        self._embedded = embedded or {}
        self._ids = itertools.count(1)
        self._seen: set[str] = set()

    def href(self, target: str) -> str | None:
        """Return the address of a path in the site, or None if this page cannot reach it."""
        if self.alone:
            return self._embedded.get(target)
        return quote(posixpath.relpath(f"/{portable(target)}", f"/{posixpath.dirname(portable(self.path))}"))

    def new_id(self) -> str:
        """Return an element id that this page has not used yet."""
        return f"i{next(self._ids)}"

    def is_first(self, part: str) -> bool:
        """Return whether this page has not yet asked about this part, which it should hold only once."""
        is_new = part not in self._seen
        self._seen.add(part)
        return is_new

    @cached_property
    def logo(self) -> str | None:
        """Return the address of the publisher's logo, if there is one."""
        if not self.site.logo:
            return None
        return data_uri(*self.site.logo) if self.site.single_file else self.href(self.site.logo[0])

    def inline(self, asset: str) -> Markup:
        """Return a script or style sheet, made safe to stand inside its element."""
        if asset.endswith("plotly.min.js"):
            content = plotly_script()
        else:
            content = self.site.template_file(asset).read_bytes()
        text = content.decode("utf-8-sig", "replace")
        return Markup(re.sub(r"(?i)<(?=/script|/style|!--)", r"\\x3c", text))

    def render(self, template: str, **context: Any) -> str:
        """Return a template filled in. A fault in a user's template raises InputError with its line."""
        site = self.site
        locale = self.locale
        try:
            found = _environment(site.folders, site.digest).get_template(template)
            context |= {"page": self, "site": site, "settings": site.settings, "locale": locale, "_": locale}
            aliases = {old: context[new] for old, new in _ALIASES.items() if new in context}
            return found.render(context | aliases)
        except jinja2.TemplateSyntaxError as error:
            raise InputError(
                Fault(f"template error: {error.message}", error.filename, error.lineno)
            ) from None
        except InputError:
            raise
        except Exception as error:  # a user's template can raise anything
            fault = _users_fault(error, site.template_folders)
            if not fault:
                raise
            raise InputError(fault) from None

    def file(self, template: str, **context: Any) -> dict[str, bytes]:
        """Return the rendered page as UTF-8, keyed by its path in the site."""
        return {self.path: (self.render(template, **context) + "\n").encode("utf-8", "replace")}
