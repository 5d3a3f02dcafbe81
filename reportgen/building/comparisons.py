"""The comparisons that _site.toml asks for."""

import copy
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from reportgen.analysis.comparison.fields import Ground, group_by_field
from reportgen.building.discovery import Sources
from reportgen.building.settings import defaults_of
from reportgen.common.errors import Fault, InputError, did_you_mean
from reportgen.common.names import source_name
from reportgen.inputs.scenario.document import Document
from reportgen.inputs.scenario.loading import resolve
from reportgen.inputs.scenario.scenario_file import ScenarioFile
from reportgen.inputs.scenario.site_schema import ComparisonTable, SiteSettings
from reportgen.model.limits import RATE_RULES


@dataclass(frozen=True)
class ComparisonSource:
    """A comparison, with the names of those of its scenarios that are sound."""

    table: ComparisonTable
    names: tuple[str, ...]
    same_terms: tuple[tuple[ScenarioFile, ...], ...]  # for each scenario, one under each rate rule


def _on_same_terms(source: ScenarioFile, terms: Document, rule: str, settings: SiteSettings) -> ScenarioFile:
    """Return the scenario with these tables in place of its own, and its run times left to be worked out."""
    document = source.document
    data = copy.deepcopy(document.data | terms.data)
    data["water"] = (document.data.get("water", {}) | terms.data.get("water", {})) | {"rate_rule": rule}
    for position in data.get("layout", {}).get("positions", ()):
        position.pop("run_time", None)
    return resolve(Document(document.file, data, document.places | terms.places), defaults_of(settings))


def named_scenarios(
    listed: Sequence[str], document: Document, sources: Sources, *path: str | int
) -> list[str]:
    """Return the names that a table of the settings lists, or raise InputError if any is unknown."""
    known = [source_name(file) for file in sources.scenarios]
    names = list(dict.fromkeys(name.removesuffix(".toml") for name in listed))
    if missing := [name for name in names if name not in known]:
        texts = (f'there is no scenario "{name}".{did_you_mean(name, known)}' for name in missing)
        raise InputError(*(document.fault(text, *path, "scenarios") for text in texts))
    return names


def _naming_faults(table: ComparisonTable, listed: Sequence[str]) -> Iterator[tuple[str, str]]:
    """Yield the key and the text of each fault in the names that a baseline and its costs give."""
    if not table.baseline_name:
        if table.costs:
            yield "costs", "these are the costs of changing from a baseline, so name one with baseline"
        return
    named = [("baseline", table.baseline_name), *(("costs", name) for name in table.costs_by_name)]
    for key, name in named:
        if name not in listed:
            hint = did_you_mean(name, listed)
            yield key, f'"{name}" is not among the scenarios of this comparison.{hint}'
    if table.baseline_name in table.costs_by_name:
        yield "costs", f'"{table.baseline_name}" is the baseline, so there is no cost of changing to it'
    if list(listed) == [table.baseline_name]:
        yield "scenarios", "list at least one plan besides the baseline"


def _misfits(baseline: ScenarioFile, plans: Sequence[ScenarioFile], settings: SiteSettings) -> Iterator[str]:
    """Yield why any of these plans cannot be set against the baseline."""
    farms = farms_by_scenario(settings)

    def ground(source: ScenarioFile) -> Ground:
        return Ground(source.scenario.system.field, source.anchor, farms.get(source.name, frozenset()))

    for plan in plans:
        if len(group_by_field([ground(baseline), ground(plan)])) > 1:
            yield (
                f'"{plan.name}" is for another field than the baseline "{baseline.name}", so it has no '
                "savings. Their outlines or places differ, or one farm lists both"
            )
        currency = plan.prices.currency
        if currency and baseline.prices.currency not in ("", currency):
            yield f'"{plan.name}" is priced in {currency}, and the baseline in {baseline.prices.currency}'


def _baseline_faults(
    number: int,
    listed: Sequence[str],
    settings: SiteSettings,
    document: Document,
    scenarios: dict[str, ScenarioFile],
) -> Iterator[Fault]:
    table = settings.comparison[number]
    for key, text in _naming_faults(table, listed):
        yield document.fault(text, "comparison", number, key)
    sound = {name: scenarios[name] for name in listed if name in scenarios}
    if baseline := sound.pop(table.baseline_name or "", None):
        for text in _misfits(baseline, list(sound.values()), settings):
            yield document.fault(text, "comparison", number, "scenarios")


def load_comparison(
    number: int,
    settings: SiteSettings,
    document: Document,
    scenarios: dict[str, ScenarioFile],
    sources: Sources,
) -> ComparisonSource:
    """Return the comparison with this index in the settings, or raise InputError."""
    table = settings.comparison[number]
    listed = named_scenarios(table.scenarios, document, sources, "comparison", number)
    if faults := list(_baseline_faults(number, listed, settings, document, scenarios)):
        raise InputError(*faults)
    names = tuple(name for name in listed if name in scenarios)
    if table.same_terms is None:
        return ComparisonSource(table, names, ())
    place = document.place(("comparison", number, "same_terms"))
    terms = Document(document.file, {}, {(name,): place for name in table.same_terms})
    terms = terms.changed(table.same_terms, place)
    variants = [
        [_on_same_terms(scenarios[name], terms, rule, settings) for rule in RATE_RULES] for name in names
    ]
    return ComparisonSource(table, names, tuple(map(tuple, variants)))


def farms_by_scenario(settings: SiteSettings) -> dict[str, frozenset[str]]:
    """Return the names of the farms that list each scenario as one of their fields."""
    farms: dict[str, frozenset[str]] = {}
    for farm in settings.farm:
        for listed in farm.scenarios:
            name = listed.removesuffix(".toml")
            farms[name] = farms.get(name, frozenset()) | {farm.name}
    return farms
