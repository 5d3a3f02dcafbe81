"""One build, from the sources to the output folder."""

from collections.abc import Sequence
from pathlib import Path

from reportgen.building import last_build
from reportgen.building.discovery import discover
from reportgen.building.options import BuildOptions, BuildSummary, Progress
from reportgen.building.output import check_clear_of
from reportgen.inputs.readers.text import recording


def build_site(
    paths: Sequence[Path], out: Path, options: BuildOptions, progress: Progress = lambda *_: None
) -> BuildSummary:
    """Bring the site in `out` up to date with these files and folders, and return what was built.

    Bad input raises InputError, unless the options say to keep going.
    """
    sources = discover(paths, out)
    check_clear_of(
        out, [*paths, sources.root, *sources.scenarios, *sources.guides, *sources.template_folders]
    )
    if options.use_cache and (built := last_build.recall(sources, out, options)):
        return built
    # Importing these takes most of the time of a build that has nothing to do.
    from reportgen.building.incremental import make_site
    from reportgen.building.project import load_project

    with recording() as read:
        project = load_project(sources, single_file=options.single_file, read_within=options.read_within)
    check_clear_of(out, read)
    built = make_site(project, out, options, progress)
    if options.use_cache and not built.faults:
        last_build.remember(sources, out, options, read, built)
    return built
