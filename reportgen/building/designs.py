"""From a brief's file to a folder of scenario files."""

from collections import defaultdict
from pathlib import Path
from typing import Any

import tomlkit
from threadpoolctl import threadpool_limits

from reportgen.building.discovery import SETTINGS, root_of
from reportgen.building.options import Progress
from reportgen.building.settings import defaults_of, read_settings
from reportgen.common.errors import Fault, InputError
from reportgen.common.messages import say
from reportgen.common.names import on_disk, source_name
from reportgen.design.brief import Brief
from reportgen.design.choices import Choices, usual_choices
from reportgen.design.refusal import why_none
from reportgen.design.routines import TIMED, routines
from reportgen.design.search import Designer, Designs
from reportgen.design.trials import Design
from reportgen.inputs.scenario.briefs import read_brief
from reportgen.inputs.scenario.document import Document, read_document
from reportgen.inputs.scenario.site_schema import SiteSettings
from reportgen.inputs.scenario.tables.registry import TABLES
from reportgen.publish.design_file import design_text
from reportgen.publish.design_summary import against_the_handbook, design_summary
from reportgen.publish.locale import Locale

_TITLES = {"cheapest": say("cheapest to own"), "least-work": say("least work"), "most-even": say("most even")}


def write_designs(file: Path, out: Path, progress: Progress) -> list[str]:
    """Write designs for the brief in this file to a new folder, and return lines that sum them up."""
    if out.exists() and (not out.is_dir() or any(out.iterdir())):
        raise InputError(
            Fault("is not an empty folder, so nothing was written; choose another --out", str(out))
        )
    settings = read_settings(root_of(on_disk(file).parent))
    files, lines = design_files(read_document(on_disk(file), TABLES), settings, out, progress)
    out.mkdir(parents=True, exist_ok=True)
    for name, text in files.items():
        (out / name).write_text(text, encoding="utf-8")
    return lines


def design_files(
    document: Document, site_settings: tuple[SiteSettings, Document], out: Path, progress: Progress
) -> tuple[dict[str, str], list[str]]:
    """Return the files of a brief's designs for the folder `out`, by name, and lines that sum them up."""
    file = document.file
    settings, site = site_settings
    brief = read_brief(document, defaults_of(settings))
    locale = Locale("us" if brief.scenario.in_feet else "metric", settings.language)
    try:
        with threadpool_limits(1):
            common, designs = _designs(brief, document, locale, progress)
    except ArithmeticError as error:
        raise InputError(Fault(f"cannot be computed: {error}", str(file))) from None

    progress(5, 5, "the files")
    aims: dict[Design, list[str]] = defaultdict(list)
    for name, design in designs.by_aim.items():
        aims[design].append(name)
    title = str(document.data.get("title") or source_name(file))
    files = {}
    lines = []
    for design, names in aims.items():
        kind = locale.listed([locale.tell(_TITLES[name]) for name in names])
        gains = against_the_handbook(design, designs.conventional, brief, locale)
        description = "\n\n".join(filter(None, [str(document.data.get("description", "")), gains]))
        heading: dict[str, Any] = {"title": f"{title}: {kind}", "description": description}
        heading |= {"units": locale.units, "design_sheet": True}
        name = f"{names[0]}.toml"
        files[name] = design_text(brief, document, common + design.choices, heading, out, locale)
        lines.append(f"{name}: {design_summary(design, brief, locale)}")
    files[SETTINGS] = _settings_text(title, [names[0] for names in aims.values()], site, locale)

    if any(design.relative for design in aims):
        lines.append(
            locale(
                "Some prices were not given, so relative ones stood in. The costs rank the designs, and "
                "are no quotation."
            )
        )
    return files, lines


def _designs(brief: Brief, document: Document, locale: Locale, progress: Progress) -> tuple[Choices, Designs]:
    """Return the choices that all designs share, and the design for each aim. Raises InputError if none.

    Sets are timed for their depth only if no usual routine serves.
    """
    common = usual_choices(brief)
    brief = brief.changed(*common.changes)
    attempts = [routines(brief.system.work)]
    if not brief.system.work.has_routine and not brief.system.hose:
        attempts.append([TIMED])
    for kept in attempts:
        designer = Designer(brief, kept, progress)
        if designs := designer.designs():
            return common, designs
    if designer.misfits and not designer.failures:  # nothing could even be simulated
        document.refuse(designer.misfits[0])
    raise InputError(Fault(locale.tell_author(why_none(designer)), str(document.file)))


def _settings_text(title: str, scenarios: list[str], site: Document, locale: Locale) -> str:
    """Return settings that compare these scenarios, and keep what they rest on of the brief's own site."""
    settings: dict[str, Any] = {"name": title, "units": locale.units}
    settings |= {
        key: site.data[key] for key in ("language", "timezone", "clock", "prices") if key in site.data
    }
    settings["comparison"] = [{"name": "designs", "title": title, "scenarios": scenarios}]
    return tomlkit.dumps(settings)
