"""What the editor offers: remedies and whole designs, each with the edits that take it up."""

import tomllib
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from reportgen.building.designs import design_files
from reportgen.building.discovery import root_of
from reportgen.building.editor.draft import Draft, make_draft
from reportgen.building.editor.edits import Values, edits_between, values_of
from reportgen.building.editor.views import Json, edits_for
from reportgen.building.options import Progress
from reportgen.building.results import remedied_report
from reportgen.building.settings import read_settings
from reportgen.common.errors import InputError
from reportgen.inputs.readers.text import confined
from reportgen.inputs.scenario.table import without
from reportgen.publish.locale import Locale
from reportgen.publish.pages.remedies import remedy_text

_EQUIPMENT = {"lateral", "sprinkler", "mainline", "hose", "layout", "sweep", "field_test", "log"}
_SET_BY_THE_CROP = {"min_depth", "every", "max_rate"}
_DESIGNED = ("supply.pressure", "lateral.", "sprinkler.", "mainline.", "hose.", "layout.", "water.", "work.")


def remedies(file: Path, content: bytes, folders: Sequence[Path], progress: Progress) -> Json:
    """Return the remedies that the scenario's page would have."""
    draft = make_draft(file, content, (), folders)
    if not draft.source:
        raise InputError(*draft.faults)
    progress(0, 1, "changes that would help")
    report = remedied_report(draft.source)
    locale = Locale(draft.source.units)
    distinct = {remedy.changes: remedy for remedy in report.result.findings.remedies}
    offers = [
        {"text": remedy_text(remedy, report, locale), "edits": edits_for(remedy.changes, draft)}
        for remedy in distinct.values()
    ]
    return {"offers": offers}


def designs(file: Path, content: bytes, folders: Sequence[Path], progress: Progress) -> Json:
    """Return the designs for a scenario's field, water, crop and hours, whatever equipment it has now."""
    draft = make_draft(file, content, (), folders)
    settings = read_settings(root_of(file.parent))
    with confined(folders):
        brief = replace(draft.document, data=_brief(draft))
        files, lines = design_files(brief, settings, file.parent, progress)
    offers = []
    for name, text in files.items():
        summary = next((line for line in lines if line.startswith(f"{name}: ")), None)
        if summary:
            lines.remove(summary)
            data = tomllib.loads(text)
            aim = data["title"].rpartition(": ")[2].capitalize()
            edits = edits_between(_designed(draft.data), _designed(values_of(data)))
            offers.append(
                {"text": aim + summary.removeprefix(name), "edits": [edit.model_dump() for edit in edits]}
            )
    return {"offers": offers, "notes": lines}


def _brief(draft: Draft) -> Json:
    """Return a draft's data less its equipment, and less any depth and cycle that a crop can set."""
    data = without(draft.document.data, _EQUIPMENT)
    if "lateral.kind" in draft.data:
        data["lateral"] = {"kind": draft.data["lateral.kind"]}
    if "crop" in data and isinstance(data.get("water"), dict):
        data["water"] = without(data["water"], _SET_BY_THE_CROP)
    return data


def _designed(values: Values) -> Values:
    return {name: value for name, value in values.items() if name.startswith(_DESIGNED)}
