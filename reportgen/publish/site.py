"""The publisher's settings, templates and assets."""

from dataclasses import dataclass
from importlib.util import find_spec
from pathlib import Path
from urllib.parse import quote

from reportgen.common.bundled import bundled
from reportgen.common.names import on_disk, portable
from reportgen.inputs.scenario.scenario_file import ScenarioFile
from reportgen.inputs.scenario.site_schema import SiteSettings
from reportgen.publish.locale import Locale

_TINTED_PAPER = 0.86  # the luminance of the darkest background that accent text stands on
_LEAST_CONTRAST = 4.5  # WCAG's level AA for body text
PLOTLY = "assets/plotly.min.js"


def _linear(channel: int) -> float:
    """Return the light, from 0 to 1, of an sRGB channel from 0 to 255."""
    if channel <= 10:
        return channel / 255 / 12.92
    return float(((channel / 255 + 0.055) / 1.055) ** 2.4)


def _luminance(channels: list[int]) -> float:
    """Return WCAG's relative luminance of red, green and blue from 0 to 255."""
    linear = [_linear(channel) for channel in channels]
    return float(0.2126 * linear[0] + 0.7152 * linear[1] + 0.0722 * linear[2])


def readable(colour: str) -> str:
    """Return a "#rrggbb" colour, darkened until text in it has enough contrast."""
    channels = list(bytes.fromhex(colour[1:]))
    while (_TINTED_PAPER + 0.05) / (_luminance(channels) + 0.05) < _LEAST_CONTRAST:
        channels = [int(channel * 0.96) for channel in channels]
    return f"#{bytes(channels).hex()}"


@dataclass(frozen=True, eq=False)
class Site:
    """What every page shares, which templates know as `site`."""

    settings: SiteSettings
    template_folders: tuple[Path, ...] = ()  # the user's own
    logo: tuple[str, bytes] | None = None  # its path in the site, and its content
    fonts: tuple[Path, ...] = ()
    has_guides: bool = False
    single_file: bool = False
    digest: str = ""  # of all the above that can change a page

    @property
    def folders(self) -> tuple[Path, ...]:
        """Return the template folders in the order of search, with the built-in one last."""
        return (*self.template_folders, bundled("templates"))

    def template_file(self, name: str) -> Path:
        """Return the user's template of this name, or else the built-in one."""
        return next(file for folder in self.folders if (file := on_disk(folder / name)).is_file())

    def locale(
        self, units: str | None = None, language: str | None = None, clock: str | None = None
    ) -> Locale:
        """Return a locale with the site's units, language and clock, unless others are given."""
        settings = self.settings
        return Locale(
            units or settings.units,
            language or settings.language,
            self.template_folders,
            clock or settings.clock,
        )

    def locale_of(self, source: ScenarioFile, language: str | None = None) -> Locale:
        """Return the locale of a scenario's pages."""
        return self.locale(source.units, language, source.clock)

    def name(self, locale: Locale) -> str:
        """Return the site's name, or a default in the reader's language."""
        return self.settings.name or locale("Irrigation plans")

    def disclaimer(self, locale: Locale) -> str:
        """Return the caution that stands on every page and sheet."""
        return self.settings.disclaimer or locale(
            "These figures come from a model. Check them with catch cans, and watch the soil and the crop."
        )

    def address_of(self, path: str) -> str | None:
        """Return the web address of a path in the site, or None if the site has no address."""
        if not self.settings.address:
            return None
        return self.settings.address + quote(portable(path))

    def paper(self, locale: Locale) -> str:
        """Return the paper size of the PDFs: "a4" or "letter"."""
        return self.settings.paper or ("letter" if locale.units == "us" else "a4")

    @property
    def other_languages(self) -> list[str]:
        """Return the timetables' languages, apart from the site's own."""
        return [
            language
            for language in dict.fromkeys(self.settings.timetable_languages)
            if language != self.settings.language
        ]

    def assets(self) -> dict[str, bytes]:
        """Return styles, scripts and logo by path in the site. A user's file replaces the built-in one."""
        files = {}
        for folder in reversed(self.folders):
            for file in sorted((folder / "assets").rglob("[!.]*")):
                if file.is_file() and file.resolve().is_relative_to(folder.resolve()):
                    files[file.relative_to(folder).as_posix()] = file.read_bytes()
        if self.logo:
            path, content = self.logo
            files[path] = content
        return files


def plotly_script() -> bytes:
    """Return plotly.js from the installed package, without the slow import of that package."""
    spec = find_spec("plotly")
    assert spec and spec.origin
    return (Path(spec.origin).parent / "package_data" / "plotly.min.js").read_bytes()
