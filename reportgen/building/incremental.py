"""Bringing the output folder up to date, and saying what changed."""

import re
from collections.abc import Iterator
from pathlib import Path

from reportgen.building import cache
from reportgen.building.options import BuildOptions, BuildSummary, Progress
from reportgen.building.output import Changes, opened
from reportgen.building.parts import PartMaker
from reportgen.building.project import Project
from reportgen.building.shared_pages import SHARED
from reportgen.common.names import source_name
from reportgen.inputs.readers.faults import listed
from reportgen.inputs.scenario.validation import Faults

_MAIN_PAGE = re.compile(r"[^/]+/index\.html|(audits|comparisons|guides)/[^/]+\.html")


def _side_effects(changes: Changes, whole: bool) -> Iterator[str]:
    if changes.overwritten:
        yield (
            f"edits to {listed(changes.overwritten)} were overwritten. "
            "Change the sources instead, or put your own files in templates/"
        )
    if not whole and (pages := list(filter(_MAIN_PAGE.fullmatch, changes.removed))):
        yield (
            f"the site now holds only what was asked for, so {listed(pages)} went. "
            "Build the whole folder to bring them back"
        )


def make_site(project: Project, out: Path, options: BuildOptions, progress: Progress) -> BuildSummary:
    """Compute and write the parts of the site that are out of date, and return what was built."""
    faults = Faults()
    sources = project.sources
    faults.found += project.faults
    if not options.keep_going:
        faults.raise_any()
    with opened(out) as output:
        parts = PartMaker(project, output, options, progress, faults).make_parts()
        if not options.keep_going:
            faults.raise_any()
        kept = {
            name: output.previous[name]
            for name in map(source_name, sources.scenarios)
            if name in output.previous
        }
        changes = output.commit(kept | parts)
        reused = sum(parts[name] is output.previous.get(name) for name in parts.keys() - {SHARED})
    if options.use_cache:
        cache.prune()
    built = [name for name in project.scenarios if name in parts]
    return BuildSummary(
        feasible={name: parts[name].feasible for name in built},
        warnings=(
            *(f"{name}: {text}" for name in built for text in parts[name].warnings),
            *parts[SHARED].warnings,
        ),
        side_effects=tuple(_side_effects(changes, sources.whole)),
        faults=tuple(dict.fromkeys(faults.found)),
        reused=reused,
    )
