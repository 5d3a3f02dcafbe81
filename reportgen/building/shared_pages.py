"""The part of a site that draws on many scenarios: the index, comparisons, audits, guides and calculator."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from reportgen.analysis.studies.maps import Maps
from reportgen.analysis.validation.validate import Validation, validate_models
from reportgen.building import cache
from reportgen.building.calculators import scenario_calculator, site_calculator
from reportgen.building.comparisons import farms_by_scenario
from reportgen.building.output import Output, Part, renamings, stage
from reportgen.building.project import Project
from reportgen.common.cores import start_helpers
from reportgen.common.names import portable, source_name
from reportgen.inputs.scenario.validation import Faults
from reportgen.publish import site_files
from reportgen.publish.audit import audit_files
from reportgen.publish.calculator.pages import calculator_files
from reportgen.publish.comparison import Comparison
from reportgen.publish.farm import FarmReport, farm_files, farm_timetable
from reportgen.publish.guides.page import guide_files
from reportgen.publish.guides.tags import tag_html
from reportgen.publish.report import Report

SHARED = "/"  # the part that holds the shared pages; no scenario can have this name
_NO_JEKYLL = ".nojekyll"  # without it, GitHub Pages leaves out files whose names start with _


def for_shared_pages(report: Report) -> Report:
    """Return the report without what only its own page shows, so that a large site fits in memory."""
    result = report.result
    maps = result.maps and Maps(result.maps.depth)
    return replace(report, result=replace(result, maps=maps, study=None, choices=None))


def start_validation(use_cache: bool, cores: int) -> Callable[[], Validation]:
    """Return a function that gives the models' validation. A spare core starts on it, unless it is cached."""
    cached = cache.load(cache.key_of("validation"), Validation) if use_cache else None
    if cached:
        return lambda: cached
    pool = start_helpers(cores)
    make = pool.submit(validate_models).result if pool else validate_models
    return partial(cache.kept, "validation", Validation, make, use_cache)


def _comparisons(
    project: Project,
    reports: dict[str, Report],
    variants: dict[str, Report],
    farms: dict[str, frozenset[str]],
) -> dict[str, Comparison]:
    comparisons = {}
    for compared in project.comparisons:
        table, terms = compared.table, dict(zip(compared.names, compared.same_terms, strict=False))
        names = [name for name in compared.names if name in reports]
        same_terms = [
            [variants.get(cache.key_of(variant.scenario)) for variant in terms[name]]
            for name in names
            if terms
        ]
        comparisons[table.name] = Comparison(
            table.name,
            table.title or table.name,
            table.description,
            [reports[name] for name in names],
            [list(filter(None, row)) for row in same_terms] if all(map(all, same_terms)) else (),
            table.paper_figures,
            [name for name in table.scenarios if name.removesuffix(".toml") not in reports],
            farms,
            table.baseline_name,
            table.costs_by_name,
        )
    return comparisons


def stage_shared_pages(
    project: Project,
    reports: dict[str, Report],
    variants: dict[str, Report],
    farms: list[FarmReport],
    validation: Validation,
    made: list[str],
    output: Output,
    faults: Faults,
    use_cache: bool,
) -> Part:
    """Stage the shared pages, and return them as a part that has no key yet.

    `variants` are the reports on the same terms, by cache key, and `made` lists the scenarios' files.
    A slip in a source does not take its last good page off the site.
    """
    site = project.site
    listed_by = farms_by_scenario(site.settings)
    comparisons = _comparisons(project, reports, variants, listed_by)
    project = replace(project, scenarios={name: project.scenarios[name] for name in reports})
    broken = [name for name in map(source_name, project.sources.scenarios) if name not in reports]
    title = site.locale()("All plans compared")
    everything = Comparison("", title, "", list(reports.values()), left_out=broken, farms=listed_by)
    files, guides = site_files.fixed_files(site, validation), []
    files |= calculator_files(site_calculator(reports.values(), site.settings.units, use_cache), site)
    calculator_of = partial(scenario_calculator, use_cache=use_cache)
    warnings = []
    for farm in farms:
        table = farm.table
        files |= farm_files(farm, site)
        if not farm.result.timetables:
            warnings.append(f'the farm "{table.name}" has no timetable; its page says why')
        elif farm.result.problems:
            warnings.append(f'the farm "{table.name}" cannot serve all of its fields; its page says why')
    for comparison in (everything, *comparisons.values()):
        compared = site_files.comparison_files(comparison, site)
        files |= compared.contents
        warnings += [f'the comparison "{comparison.name}": {text}' for text in compared.warnings]
    for audit in project.audits:
        report = audit_files(audit.table, audit.visit, site)
        files |= report.contents
        warnings += [f'the audit "{audit.table.name}": {text}' for text in report.warnings]
    timetables = [timetable for farm in farms if (timetable := farm_timetable(farm))]
    for guide in project.guides:
        made_files = faults.attempt(
            guide_files,
            guide,
            site,
            project.targets(made),
            lambda tag, page: tag_html(tag, reports, comparisons, timetables, calculator_of, page),
            with_pdf=True,
        )
        if made_files:
            files |= made_files.contents
            guides.append(guide)
            warnings += [f"{guide.file.name}: {text}" for text in made_files.warnings]
    audits = [audit.table for audit in project.audits]
    before = output.previous[SHARED].files if faults.found and SHARED in output.previous else {}
    fresh = set(map(portable, files))
    kept = {name: checksum for name, checksum in before.items() if "/" in name and name not in fresh}
    outdated = [f"{name}/index.html" for name in broken if name in output.previous]
    outdated += [name for name in kept if name.endswith(".html")]
    files |= site_files.index_file(
        site,
        list(reports.values()),
        guides,
        list(comparisons.values()),
        farms,
        audits,
        outdated,
    )
    marker = output.folder / _NO_JEKYLL  # the user may have made one already
    files[_NO_JEKYLL] = marker.read_bytes() if marker.is_file() else b""
    return Part("", kept | stage(output.staging, files), [*warnings, *renamings(files)])
