"""The commands that start, check, build and preview a project."""

import json
import shlex
from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from reportgen.cli.arguments import (
    AsJson,
    Examples,
    Jobs,
    Paths,
    Strict,
    option,
    source_paths,
)
from reportgen.cli.terminal import busy, progress, reported, show, tell
from reportgen.common.errors import InputError


class Units(StrEnum):
    """The systems of units that a project can start in."""

    METRIC = "metric"
    US = "us"


def build(
    paths: Paths = None,
    out: Annotated[Path, typer.Option("--out", "-o", help="The folder for the site.")] = Path("site"),
    examples: Examples = False,
    jobs: Jobs = None,
    strict: Strict = False,
    keep_going: Annotated[
        bool, option("Build what is sound, though some files are not.", "--keep-going")
    ] = False,
    no_cache: Annotated[bool, option("Compute and write everything afresh.", "--no-cache")] = False,
    single_file: Annotated[
        bool, option("Make each report one HTML file, to e-mail.", "--single-file")
    ] = False,
) -> None:
    """Build the site."""
    sources = source_paths(paths, examples)
    with reported():
        from reportgen.building.build import build_site
        from reportgen.building.options import BuildOptions

        with progress() as step:
            built = build_site(sources, out, BuildOptions(jobs, keep_going, not no_cache, single_file), step)
        for warning in (*built.warnings, *built.side_effects):
            tell(f"warning: {warning}")
        if failing := [name for name, feasible in built.feasible.items() if not feasible]:
            tell(f"Not meeting their limits (their pages say why): {', '.join(failing)}")
        unchanged = f" ({built.reused} unchanged)" if built.reused else ""
        tell(f"Built {len(built.feasible)} scenario(s){unchanged}. Open {out / 'index.html'}")
        if built.faults:
            raise InputError(*built.faults)
    raise typer.Exit(1 if strict and failing else 0)


def run(scenario: Path, as_json: AsJson = False, strict: Strict = False) -> None:
    """Run one scenario and print its summary."""
    with reported():
        from reportgen.building.results import run_file
        from reportgen.cli.summaries import run_summary
        from reportgen.publish.exports.result_json import result_json, to_text

        with busy(f"Computing {scenario.name}"):
            report, locale = run_file(scenario)
        show([to_text(result_json(report, locale)).rstrip()] if as_json else run_summary(report, locale))
    raise typer.Exit(1 if strict and not report.feasible else 0)


def check(paths: Paths = None, examples: Examples = False) -> None:
    """Validate scenarios, settings and guides without computing."""
    sources = source_paths(paths, examples)
    with reported():
        from reportgen.building.project import check_project
        from reportgen.publish.locale import Locale

        with busy("Reading the project"):
            scenarios = check_project(sources).scenarios
        for source in scenarios.values():
            for warning in source.warnings:
                tell(f"warning: {source.document.file}: {Locale().tell_author(warning)}")
        tell(f"No faults in {len(scenarios)} scenario(s).")


def new(
    folder: Path,
    units: Annotated[
        Units, typer.Option(help="Of the scenario and of the pages.", case_sensitive=False)
    ] = Units.METRIC,
) -> None:
    """Start a project with one scenario and one guide."""
    with reported():
        from reportgen.building.starter import start_project

        start_project(folder, units)
    tell(f"Started {folder}. Edit {folder / 'scenarios' / 'my-field.toml'}, then run there: reportgen build")
    tell(f"Or edit it in a browser: reportgen serve --edit {shlex.quote(str(folder))}")


def design(
    brief: Path,
    out: Annotated[Path, typer.Option("--out", "-o", help="A new or empty folder for the scenarios.")],
) -> None:
    """Design whole systems for a field and a water source."""
    with reported():
        from reportgen.building.designs import write_designs

        with progress() as step:
            lines = write_designs(brief, out, step)
        show(lines)
    tell(f"To see them side by side: reportgen serve {out}")


def serve(
    paths: Paths = None,
    port: Annotated[int, typer.Option(min=0, max=65535, help="0 picks a free one.")] = 8000,
    examples: Examples = False,
    jobs: Jobs = None,
    edit: Annotated[bool, option("Add an editor of the scenarios, at /_edit/.", "--edit")] = False,
) -> None:
    """Preview on 127.0.0.1, rebuilding and reloading on change."""
    import contextlib
    import tempfile

    if edit and examples:
        raise typer.BadParameter("the examples cannot be edited; start a project with: reportgen new FOLDER")
    sources = source_paths(paths, examples)
    with reported(), tempfile.TemporaryDirectory() as folder, contextlib.suppress(KeyboardInterrupt):
        from reportgen.building.discovery import check_exist, project_folders
        from reportgen.building.options import BuildOptions
        from reportgen.building.preview import Preview
        from reportgen.building.server import listening, preview_app

        check_exist(sources)
        options = BuildOptions(jobs, read_within=project_folders(sources) if edit else ())
        preview = Preview(sources, Path(folder) / "site", options, tell)
        app = preview_app(preview)
        if edit:
            from reportgen.building.editor.routes import editor

            app.register_blueprint(editor(sources))
        with listening(app, port) as address:
            tell(f"Serving at {address} (Ctrl+C stops it)")
            if edit:
                tell(f"Edit at {address}_edit/")
            preview.watch()


def schema(site: Annotated[bool, option("That of _site.toml instead.", "--site")] = False) -> None:
    """Print the JSON Schema of scenario files, for editors."""
    from reportgen.inputs.scenario.json_schema import scenario_schema, site_schema

    print(json.dumps(site_schema() if site else scenario_schema(), indent=2))
