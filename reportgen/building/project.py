"""Everything that a site is built from, read and checked but not yet computed."""

import json
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from markupsafe import Markup

from reportgen.building.audits import AuditSource, load_audit
from reportgen.building.comparisons import ComparisonSource, load_comparison
from reportgen.building.discovery import Sources, discover
from reportgen.building.farms import load_farm
from reportgen.building.settings import defaults_of, load_site, read_settings, repeated_names
from reportgen.common.digests import digest
from reportgen.common.errors import Fault, InputError
from reportgen.common.names import name_key, portable, source_name
from reportgen.inputs.readers.text import confined
from reportgen.inputs.scenario.document import Document
from reportgen.inputs.scenario.loading import load_scenario
from reportgen.inputs.scenario.scenario_file import Defaults, ScenarioFile
from reportgen.inputs.scenario.site_schema import FarmTable, SiteSettings
from reportgen.inputs.scenario.validation import Faults
from reportgen.publish.calculator.pages import CALCULATOR_PAGES, calculator_paths
from reportgen.publish.guides.page import Targets, guide_files
from reportgen.publish.guides.source import Guide, read_guide
from reportgen.publish.guides.tags import Tag
from reportgen.publish.page import Page
from reportgen.publish.site import Site
from reportgen.publish.site_files import FIXED_PAGES, SHARED_FOLDERS

# What a scenario's folder may hold; which of them it does is known only once it is computed.
_SCENARIO_FILE = re.compile(
    r"(moves-\d+/)?(index\.html|result\.json|(timetable|season)(\.\w\w)?\.(html|pdf|ics|csv)"
    r"|today(-cycle)?(\.\w\w)?\.html"
    r"|map\.(csv|svg)|(sprinklers|parts)\.csv|network\.inp|soil-water\.csv|plan\.(kml|geojson))"
)


@dataclass(frozen=True)
class Project:
    """The sources that are sound, and the `faults` of the rest."""

    sources: Sources
    site: Site
    scenarios: dict[str, ScenarioFile]
    comparisons: tuple[ComparisonSource, ...]
    audits: tuple[AuditSource, ...]
    farms: tuple[FarmTable, ...]
    guides: tuple[Guide, ...] = ()
    shared_digest: str = ""  # of the sources that only the shared pages use
    faults: tuple[Fault, ...] = ()

    @property
    def pages(self) -> list[str]:
        """Return the paths of the site's main pages."""
        return [
            *FIXED_PAGES,
            *calculator_paths(self.site).values(),
            *(f"{name}/index.html" for name in self.scenarios),
            *(f"comparisons/{comparison.table.name}.html" for comparison in self.comparisons),
            *(f"audits/{audit.table.name}.html" for audit in self.audits),
            *(f"farms/{farm.name}/index.html" for farm in self.farms),
            *(guide.path for guide in self.guides),
        ]

    def targets(self, made: Sequence[str] | None = None) -> Targets:
        """Return what a guide may name. `made` lists the scenarios' files, once they exist."""
        pages = self.pages
        stored = set(map(portable, pages))
        folders = set(map(portable, self.scenarios))

        def exists(path: str) -> bool:
            path = portable(path)
            folder, _, rest = path.partition("/")
            likely = folder in folders and bool(_SCENARIO_FILE.fullmatch(rest))
            return path in stored or (likely if made is None else path in made)

        names = [comparison.table.name for comparison in self.comparisons]
        return Targets(self.sources.root, self.scenarios, names, pages, exists)

    def try_tag(self, tag: Tag, page: Page) -> Markup:
        """Return no markup, but raise ValueError for a tag whose subject is plainly not there to show."""
        if tag.kind == "same-terms":
            tables = [comparison.table for comparison in self.comparisons]
            if not any(table.name == tag.name and table.same_terms is not None for table in tables):
                raise ValueError(f'the comparison "{tag.name}" has no same_terms')
        if tag.kind in ("sweep", "season"):
            source = self.scenarios[tag.name]
            if not (source.sweep if tag.kind == "sweep" else source.scenario.season):
                raise ValueError(f'the scenario "{tag.name}" has no {tag.kind}')
        return Markup()


def _distinct(files: Sequence[Path], what: str, faults: Faults) -> Iterator[Path]:
    seen: dict[str, Path] = {}
    for file in files:
        key = name_key(file.stem)
        if what == "scenario" and key in (*FIXED_PAGES, *SHARED_FOLDERS, *CALCULATOR_PAGES):
            faults.found.append(
                Fault(f'the site needs the name "{file.stem}" itself; rename the file', str(file))
            )
        elif re.search(r"[\\\x00-\x1f\ud800-\udfff]", file.stem):
            faults.found.append(Fault("its name cannot be part of a web address; rename the file", str(file)))
        elif (first := seen.setdefault(key, file)) is not file:
            faults.found.append(
                Fault(f'two {what}s have the same name, "{file.stem}": this and {first}', str(file))
            )
        else:
            yield file


def _guide(file: Path, root: Path) -> Guide:
    if not any(file.resolve().is_relative_to(folder.resolve()) for folder in (root, file.parent.parent)):
        raise InputError(Fault("links to a file outside the source folder; copy it in", str(file)))
    return read_guide(file)


def _with_sound_guides(project: Project, broken: set[str], document: Document, faults: Faults) -> Project:
    """Return the project without the guides that have faults or show a `broken` scenario."""
    sound = []
    parts: list[str | bytes] = [json.dumps(document.data, default=str)]
    parts += [audit.digest for audit in project.audits]
    for guide in project.guides:
        if named := [name for name in sorted(broken) if any(name in tag.split() for tag in guide.tags)]:
            faults.found.append(guide.fault(f'it shows "{named[0]}", which has faults', f" {named[0]}"))
        elif made := faults.attempt(guide_files, guide, project.site, project.targets(), project.try_tag):
            sound.append(guide)
            parts += [guide.path, guide.text, *made.contents.values()]
    return replace(project, guides=tuple(sound), shared_digest=digest(*parts), faults=tuple(faults.found))


def _load_within(file: Path, defaults: Defaults, folders: tuple[Path, ...]) -> ScenarioFile:
    with confined((*folders, file) if folders else ()):
        return load_scenario(file, defaults)


def load_project(
    sources: Sources, *, single_file: bool = False, read_within: tuple[Path, ...] = ()
) -> Project:
    """Return what is sound among the sources, with the faults of the rest.

    Faults in the site's settings raise InputError instead, since no page could then be right.
    """
    faults = Faults()
    read = faults.attempt(read_settings, sources.root)
    settings, document = read or (SiteSettings(), Document(sources.root, {}, {}))
    faults.found += repeated_names(settings, document)
    site = load_site(sources, settings, document, single_file, faults)
    settings_fail = bool(faults.found)
    files = list(_distinct(sources.scenarios, "scenario", faults))
    loaded = (faults.attempt(_load_within, file, defaults_of(settings), read_within) for file in files)
    scenarios = {source.name: source for source in loaded if source}
    if settings_fail:
        faults.raise_any()
    comparisons = []
    audits = []
    farms = []
    if sources.whole:
        for number in range(len(settings.comparison)):
            comparisons.append(
                faults.attempt(load_comparison, number, settings, document, scenarios, sources)
            )
        for number in range(len(settings.audit)):
            audits.append(faults.attempt(load_audit, number, settings, document))
        for number, table in enumerate(settings.farm):
            farms.append(faults.attempt(load_farm, number, table, document, scenarios, sources))
    guides = [
        faults.attempt(_guide, file, sources.root) for file in _distinct(sources.guides, "guide", faults)
    ]
    project = Project(
        sources,
        site,
        scenarios,
        tuple(filter(None, comparisons)),
        tuple(filter(None, audits)),
        tuple(filter(None, farms)),
        tuple(filter(None, guides)),
    )
    broken = set(map(source_name, files)) - scenarios.keys()
    return _with_sound_guides(project, broken, document, faults)


def check_project(paths: Sequence[Path]) -> Project:
    """Return the project at these paths, or raise InputError with all of its faults."""
    project = load_project(discover(paths))
    if project.faults:
        raise InputError(*project.faults)
    return project
