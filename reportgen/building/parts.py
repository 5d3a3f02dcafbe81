"""Computing and staging each part of a site: a scenario's folder, or the shared pages."""

import json
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

from reportgen.analysis.result import Result
from reportgen.building import cache
from reportgen.building.farms import farm_report
from reportgen.building.options import BuildOptions, Progress
from reportgen.building.output import Output, Part, renamings, stage
from reportgen.building.project import Project
from reportgen.building.results import page_report, plain_report, swept_result
from reportgen.building.shared_pages import SHARED, for_shared_pages, stage_shared_pages, start_validation
from reportgen.building.workers import Job, run_jobs
from reportgen.common.cores import usable_cores
from reportgen.common.digests import code_digest, digest
from reportgen.common.errors import InputError
from reportgen.inputs.scenario.scenario_file import ScenarioFile
from reportgen.inputs.scenario.validation import Faults
from reportgen.publish.farm import FarmReport
from reportgen.publish.report import Report
from reportgen.publish.scenario_files import scenario_files
from reportgen.publish.site import Site


def _scenario_key(source: ScenarioFile, site: Site) -> str:
    written = json.dumps([source.name, source.document.data], default=str)
    picture = source.picture.fingerprint if source.picture else ""
    return digest(site.digest, written, picture, cache.key_of((source.scenario, source.sweep, source.notes)))


def _part_keys(project: Project, variants: Iterable[str]) -> dict[str, str]:
    """Return a digest of all that each part of the site is made from, by the part's name."""
    site = project.site
    alone = {name: _scenario_key(source, site) for name, source in project.scenarios.items()}
    keys = dict(alone)
    for farm in project.farms:  # a field's pages speak of its farm's timetable
        farm_key = digest(repr(farm), *(alone[name] for name in farm.scenarios))
        for name in farm.scenarios:
            keys[name] = digest(keys[name], farm_key)
    shown = [compared.table.name for compared in project.comparisons]
    shown += [audit.table.name for audit in project.audits]
    keys[SHARED] = digest(
        code_digest(),
        site.digest,
        project.shared_digest,
        *keys.values(),
        *variants,
        *shown,
        str(project.faults),
    )
    return keys


class PartMaker:
    """Makes the parts of a site that are out of date, and gathers the faults of those that fail."""

    def __init__(
        self, project: Project, output: Output, options: BuildOptions, progress: Progress, faults: Faults
    ) -> None:
        self.project = project
        self.output = output
        self.options = options
        self.progress = progress
        self.faults = faults
        self.variants = {
            cache.key_of(variant.scenario): variant
            for compared in project.comparisons
            for row in compared.same_terms
            for variant in row
        }
        self.keys = _part_keys(project, self.variants)
        self.parts: dict[str, Part] = {}
        for name, key in self.keys.items():
            if options.use_cache and (part := output.unchanged(name, key)):
                self.parts[name] = part
        # The planner's scenarios take longest, so they start first.
        self.stale = sorted(
            project.scenarios.keys() - self.parts.keys(),
            key=lambda name: (bool(project.scenarios[name].scenario.given), name),
        )
        farm_fields = {name for farm in project.farms for name in farm.scenarios}
        self.stale_fields = [name for name in self.stale if name in farm_fields]
        # One scenario alone shares its own searches among the cores.
        self.cores = usable_cores(options.jobs) if len(self.stale) == 1 else 1
        self.sweeps = {name: sweep for name in self.stale if (sweep := project.scenarios[name].sweep)}
        cases = sum(len(sweep.scenarios) for sweep in self.sweeps.values())
        self.steps = cases + len(self.stale) + len(self.stale_fields) + len(self.variants) + 1
        self.steps_done = 0

    def make_parts(self) -> dict[str, Part]:
        """Return every part of the site by name, having staged the files of those that are out of date."""
        if len(self.parts) == len(self.keys):
            return self.parts
        use_cache = self.options.use_cache
        self.progress(0, self.steps, f"{len(self.stale)} scenario(s) to compute")
        validation = start_validation(use_cache, self.cores)
        computed = self._compute()
        reports = self._reports(computed)
        farms = [
            farm_report(table, [reports[name] for name in table.scenarios], use_cache)
            for table in self.project.farms
            if reports.keys() >= set(table.scenarios)
        ]
        self._stage_fields(computed, farms)
        reports = {name: report for name, report in reports.items() if name in self.parts}
        made = [file for name in reports for file in self.parts[name].files]
        shared = stage_shared_pages(
            self.project, reports, computed, farms, validation(), made, self.output, self.faults, use_cache
        )
        self.parts[SHARED] = shared if self.faults.found else replace(shared, key=self.keys[SHARED])
        self.progress(self.steps, self.steps, "the shared pages")
        return self.parts

    def _compute(self) -> dict[str, Report]:
        """Return the reports of stale scenarios and of variants. All but farms' fields are staged too."""
        use_cache = self.options.use_cache
        swept = self._compute_sweeps()
        jobs: dict[str, Job] = {}
        for name in self.stale:
            if name in self.sweeps and name not in swept:
                continue
            compute = partial(
                page_report, self.project.scenarios[name], use_cache, self.cores, swept.get(name, ())
            )
            if name in self.stale_fields:
                jobs[name] = compute
            else:
                jobs[name] = partial(_compute_and_stage, compute, self._stager(name))
        for key, variant in self.variants.items():
            jobs[key] = partial(plain_report, variant, use_cache)
        computed = {}
        for name, value in self._run(jobs, in_parallel=len(self.stale) > 1).items():
            if isinstance(value, Report):
                computed[name] = value
            else:
                computed[name], self.parts[name] = value
        return computed

    def _compute_sweeps(self) -> dict[str, list[Result]]:
        """Return the results of each stale sweep that has no fault. Every case is a job of its own."""
        jobs: dict[str, Job] = {}
        labels: dict[str, list[str]] = {}
        for name, sweep in self.sweeps.items():
            source = self.project.scenarios[name]
            labels[name] = [f"{name}, case {number}" for number in range(1, len(sweep.scenarios) + 1)]
            for label, case in zip(labels[name], sweep.scenarios, strict=True):
                jobs[label] = partial(swept_result, source, case, self.options.use_cache)
        results = self._run(jobs, in_parallel=True)
        return {
            name: [results[label] for label in labels[name]]
            for name in self.sweeps
            if results.keys() >= set(labels[name])
        }

    def _reports(self, computed: dict[str, Report]) -> dict[str, Report]:
        """Return what the shared pages need of each scenario that has a result, fresh or cached."""
        reports = {}
        for name, source in self.project.scenarios.items():
            if name in computed:
                reports[name] = for_shared_pages(computed[name])
            elif name in self.parts:
                reports[name] = for_shared_pages(page_report(source, use_cache=True))
        return reports

    def _stage_fields(self, computed: dict[str, Report], farms: list[FarmReport]) -> None:
        jobs: dict[str, Job] = {}
        for name in self.stale_fields:
            if name in computed:
                its_farms = [farm for farm in farms if name in farm.table.scenarios]
                jobs[name] = partial(self._stager(name), computed[name], farms=its_farms)
        self.parts |= self._run(jobs, in_parallel=len(self.stale) > 1)

    def _stager(self, name: str) -> Callable[..., Part]:
        site = self.project.site
        return partial(_stage, key=self.keys[name], site=site, staging=self.output.staging, cores=self.cores)

    def _run(self, jobs: dict[str, Job], *, in_parallel: bool) -> dict[str, Any]:
        """Return the value of each job that succeeds, by name."""
        names = list(jobs)
        values = {}
        workers = self.options.jobs if in_parallel else 1
        for number, value in run_jobs(list(jobs.values()), workers):
            name = names[number]
            values[name] = value
            self.steps_done += 1
            if name in self.variants:
                name = f"{self.variants[name].name}, on the same terms"
            self.progress(self.steps_done, self.steps, name)
        for name in names:  # in this order, whichever finished first
            if isinstance(values[name], InputError):
                self.faults.found += values.pop(name).faults
        if not self.options.keep_going:
            self.faults.raise_any()
        return values


def _stage(
    report: Report, key: str, site: Site, staging: Path, cores: int, farms: Sequence[FarmReport] = ()
) -> Part:
    files = scenario_files(report, site, farms, cores)
    warnings = [*files.warnings, *renamings(files.contents)]
    return Part(key, stage(staging, files.contents), warnings, report.feasible)


def _compute_and_stage(
    compute: Callable[[], Report], stager: Callable[[Report], Part]
) -> tuple[Report, Part]:
    report = compute()
    return for_shared_pages(report), stager(report)
