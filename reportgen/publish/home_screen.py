"""The files by which a phone puts today's page on its home screen, and opens it with no signal."""

import json
import posixpath
from typing import NamedTuple

from reportgen.publish.page import Page

_WORKER = "today-worker.js"


class HomeScreen(NamedTuple):
    """Their paths in the site. The worker lies beside the page, since it may serve only its own folder."""

    manifest: str
    worker: str
    icon: str = "assets/today-icon.png"

    @classmethod
    def of(cls, page: Page) -> "HomeScreen":
        """Return the paths for this page."""
        stem = page.path.removesuffix(".html")
        return cls(f"{stem}.webmanifest", f"{posixpath.dirname(page.path)}/{_WORKER}")

    def files(self, page: Page, title: str) -> dict[str, bytes]:
        """Return the manifest and the worker by path."""
        manifest = {
            "name": title,
            "lang": page.locale.language,
            "start_url": page.href(page.path),
            "scope": "today",
            "display": "minimal-ui",
            "theme_color": page.site.settings.colour,
            "background_color": "#ffffff",
            "icons": [{"src": page.href(self.icon), "sizes": "512x512", "type": "image/png"}],
        }
        return {
            self.manifest: json.dumps(manifest).encode(),
            self.worker: page.site.template_file(_WORKER).read_bytes(),
        }
