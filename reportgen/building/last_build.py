"""Knowing, without parsing anything, that a site is already up to date."""

import contextlib
import json
from collections.abc import Mapping
from pathlib import Path

from reportgen.building.discovery import Sources
from reportgen.building.options import BuildOptions, BuildSummary
from reportgen.building.output import Output
from reportgen.common.digests import cache_folder, code_digest, digest
from reportgen.inputs.readers.text import state_of


def _record(out: Path) -> Path:
    return cache_folder() / f"{digest(str(out.resolve()))}.build"


def _fingerprint(sources: Sources, output: Output, options: BuildOptions, read: Mapping[Path, bytes]) -> str:
    """Return a digest of all that a build depends on and of what it wrote.

    Folders are listed too, since a file can matter by appearing: a font, or a weather file's companion.
    """
    folders = {sources.root.absolute(), (sources.root / "fonts").absolute(), *(file.parent for file in read)}
    found = [sorted(map(str, folder.glob("[!.]*"))) for folder in sorted(folders)]
    asked = repr((Path.cwd(), sources, options.single_file, found, [file.resolve() for file in read]))
    return digest(code_digest(), sources.templates_digest, asked, repr(output.previous), *read.values())


def remember(
    sources: Sources, out: Path, options: BuildOptions, read: Mapping[Path, bytes], built: BuildSummary
) -> None:
    """Record a finished build, with the contents of the files that it `read`."""
    summary = json.dumps([list(map(str, read)), built.feasible, built.warnings])
    with contextlib.suppress(OSError):
        fingerprint = _fingerprint(sources, Output(out), options, read)
        _record(out).write_text(f"{digest(fingerprint, summary)}\n{summary}")


def recall(sources: Sources, out: Path, options: BuildOptions) -> BuildSummary | None:
    """Return the last build's summary if neither its sources nor its site have changed, else None."""
    try:
        seal, summary = _record(out).read_text().split("\n")
        files, feasible, warnings = json.loads(summary)
        output = Output(out)
        read = {file: state_of(file) for file in map(Path, files)}
        same = seal == digest(_fingerprint(sources, output, options, read), summary)
    except (OSError, ValueError, TypeError):
        return None
    if not same or output.staging.exists():
        return None
    if not all(output.unchanged(name, part.key) for name, part in output.previous.items()):
        return None
    return BuildSummary(feasible, tuple(warnings), (), len(feasible))
