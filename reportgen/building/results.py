"""A scenario's result, from the cache where it can be."""

from collections.abc import Sequence
from functools import partial
from pathlib import Path

from reportgen.analysis.result import Result
from reportgen.building import cache
from reportgen.building.discovery import root_of
from reportgen.building.settings import defaults_of, read_settings
from reportgen.common.cores import usable_cores
from reportgen.common.errors import Fault, InputError
from reportgen.common.names import on_disk
from reportgen.inputs.scenario.loading import load_scenario
from reportgen.inputs.scenario.scenario_file import ScenarioFile
from reportgen.model.scenario import Scenario
from reportgen.pipeline import Detail, compute
from reportgen.publish.locale import Locale
from reportgen.publish.report import Report


def _result_of(
    source: ScenarioFile,
    scenario: Scenario,
    use_cache: bool,
    *,
    detail: Detail,
    remedies: bool = False,
    cores: int = 1,
) -> Result:
    computation = partial(compute, scenario, detail=detail, remedies=remedies, cores=cores)
    try:
        return cache.kept((scenario, detail, remedies), Result, computation, use_cache)
    except ArithmeticError as error:
        raise InputError(Fault(f"cannot be computed: {error}", str(source.document.file))) from None


def swept_result(source: ScenarioFile, case: Scenario, use_cache: bool, cores: int = 1) -> Result:
    """Return the result of one case of a scenario's sweep."""
    return _result_of(source, case, use_cache, detail="depth", cores=cores)


def page_report(
    source: ScenarioFile, use_cache: bool, cores: int = 1, swept: Sequence[Result] = ()
) -> Report:
    """Return a scenario's report with all that its page shows: remedies, maps, studies and the sweep.

    The sweep's results are worked out here, unless they are given.
    """
    if source.sweep and not swept:
        swept = [swept_result(source, case, use_cache, cores) for case in source.sweep.scenarios]
    result = _result_of(source, source.scenario, use_cache, detail="page", remedies=True, cores=cores)
    return Report(source, result, tuple(swept))


def plain_report(source: ScenarioFile, use_cache: bool, detail: Detail = "figures") -> Report:
    """Return a scenario's report without remedies or a sweep."""
    return Report(source, _result_of(source, source.scenario, use_cache, detail=detail))


def remedied_report(source: ScenarioFile, cores: int = 1) -> Report:
    """Return a scenario's report with its remedies, computed afresh."""
    result = _result_of(source, source.scenario, False, detail="figures", remedies=True, cores=cores)
    return Report(source, result)


def load_file(file: Path) -> tuple[ScenarioFile, Locale]:
    """Return one scenario file and its locale, under the settings of the site that it belongs to."""
    file = on_disk(file)
    settings, _ = read_settings(root_of(file.parent))
    source = load_scenario(file, defaults_of(settings))
    return source, Locale(source.units, settings.language, clock=source.clock or settings.clock)


def run_file(file: Path) -> tuple[Report, Locale]:
    """Return one scenario file's report, with its remedies, and its locale."""
    source, locale = load_file(file)
    return remedied_report(source, usable_cores(None)), locale
