"""A farm's page, its one timetable and its result.json."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

from reportgen.analysis.farm import FarmResult
from reportgen.analysis.season_jobs import season_jobs
from reportgen.common.version import FORMAT
from reportgen.inputs.scenario.site_schema import FarmTable
from reportgen.model.farm import Farm
from reportgen.model.timetable import period_past
from reportgen.publish.blocks import Block, Cell, Link, Row, Section, Table, Text
from reportgen.publish.exports.result_json import Json, cycle_steps, rounded, season_json, to_text
from reportgen.publish.locale import Locale
from reportgen.publish.page import Files, Page, data_uri
from reportgen.publish.pages.answer import Headline
from reportgen.publish.pages.comparison_tables import plan_link
from reportgen.publish.pages.scenario import ProblemText, ScenarioPage
from reportgen.publish.report import Report
from reportgen.publish.sheets.agenda import Agenda
from reportgen.publish.sheets.printed import PrintedTimetable
from reportgen.publish.site import Site
from reportgen.publish.timetable_files import carried_timetable, timetable_files
from reportgen.simulation.scheduling.jobs import jobs
from reportgen.simulation.verification.farm import FieldTimetable


@dataclass(frozen=True, eq=False)
class FarmReport:
    """A farm's settings, its fields' own reports, and their one timetable."""

    table: FarmTable
    reports: Sequence[Report]
    farm: Farm
    result: FarmResult

    @property
    def title(self) -> str:
        """Return its title, or else its name."""
        return self.table.title or self.table.name

    @property
    def folder(self) -> str:
        """Return the path of its folder in the site."""
        return f"farms/{self.table.name}"

    @property
    def fields(self) -> list[tuple[Report, FieldTimetable]]:
        """Return each field's report with its part of the timetable, or none if there is no timetable."""
        return list(zip(self.reports, self.result.timetables, strict=False))

    def agendas(self) -> list[Agenda]:
        """Return each field's jobs in the printed weeks, or none if there is no timetable."""
        agendas = [self._agenda(report, timetable) for report, timetable in self.fields]
        return _with_hauls(agendas) if self.farm.one_pipe else agendas

    def _agenda(self, report: Report, timetable: FieldTimetable) -> Agenda:
        if timetable.season:
            shown = season_jobs(timetable.season, timetable.zero)
        else:
            cycles = (cycle.shifted(timetable.zero) for cycle in timetable.cycles)
            shown = tuple(job for job in jobs(enumerate(cycles)) if job.start < self.farm.end)
        return Agenda(
            "timetable",
            report,
            self.farm.start,
            self.farm.weeks,
            shown,
            first_week=self._first_week,
            season=timetable.season,
            season_zero=timetable.zero,
            in_a_farm=True,
        )

    @property
    def _first_week(self) -> int:
        """Return the first week to print, which is later than the start only if every log has reached it."""
        start = self.farm.start
        seasons = [field.season for field in self.farm.fields if field.season]
        if not start or not any(season.today for season in seasons):
            return 0
        days = min((season.start - start).days + season.today for season in seasons)
        return min(max(days + start.weekday(), 0) // 7, self.farm.weeks - 1)


def _with_hauls(agendas: list[Agenda]) -> list[Agenda]:
    """Return the agendas with each move marked that brings the one pipe from another field."""
    moving = [(job, agenda) for agenda in agendas for job in agenda.jobs if job.moves]
    moving.sort(key=lambda pair: pair[0].start)
    hauls = {(job, agenda) for (_, before), (job, agenda) in pairwise(moving) if before is not agenda}
    marked = []
    for agenda in agendas:
        shown = [replace(job, chore="haul") if (job, agenda) in hauls else job for job in agenda.jobs]
        marked.append(replace(agenda, jobs=tuple(shown)))
    return marked


def farm_json(farm: FarmReport, locale: Locale) -> Json:
    """Return the contents of a farm's result.json."""
    problems = farm.result.problems
    data = {
        "format": FORMAT,
        "title": farm.title,
        "feasible": not problems,
        "problems": [" ".join(map(locale.tell, (problem.text, *problem.causes))) for problem in problems],
        "start": farm.farm.start.isoformat() if farm.farm.start else None,
        "fields": [_field_json(farm, report, timetable) for report, timetable in farm.fields],
    }
    return dict(rounded(data))


def _field_json(farm: FarmReport, report: Report, timetable: FieldTimetable) -> Json:
    last_ends = [table.zero + table.cycles[-1].end for table in farm.result.timetables if table.cycles]
    data = {
        "name": report.source.name,
        "repeats_after_min": period_past(max([farm.farm.end, *last_ends])),
        "cycles": [cycle_steps(report.plan, cycle.shifted(timetable.zero)) for cycle in timetable.cycles],
    }
    if timetable.season:
        data["season"] = season_json(report, timetable.season, timetable.zero)
    return data


def _headlines(farm: FarmReport, locale: Locale) -> list[Headline]:
    """Return the moves, work and water of the whole timetable."""
    _ = locale
    used = [timetable.used for timetable in farm.result.timetables]
    if not used:
        return []
    period = _("in {time}", time=locale.duration(farm.farm.end))
    if all(timetable.season for timetable in farm.result.timetables):
        period = _("in the season")
    return [
        Headline(locale.number(sum(field.moves for field in used)), _("Moves"), period),
        Headline(locale.amount(sum(field.labour for field in used), "hours"), _("Work"), period),
        Headline(locale.amount(sum(field.pumped for field in used), "volume"), _("Water"), period),
    ]


def _fields_table(farm: FarmReport, locale: Locale) -> Table:
    _ = locale
    headings = [_("Field"), _("Flow"), _("Rounds"), _("Moves"), _("Work"), _("Water")]
    has_seasons = any(timetable.season for timetable in farm.result.timetables)
    if has_seasons:
        headings += [_("Crop's need not met"), _("If it shared nothing")]
    rows: list[Row] = []
    for number, (report, timetable) in enumerate(farm.fields, 1):
        row: list[Cell | str] = [
            plan_link(report, number),
            locale.amount(report.plan.greatest_flow, "flow"),
            locale.number(len(timetable.cycles)),
            locale.number(timetable.used.moves),
            locale.amount(timetable.used.labour, "hours"),
            locale.amount(timetable.used.pumped, "volume"),
        ]
        if timetable.season:
            row.append(locale.amount(timetable.season.totals.unmet, "depth", -1))
            row.append(locale.amount(report.season_plan.totals.unmet, "depth", -1))
        elif has_seasons:
            row += ["–", "–"]
        rows.append(row)
    return Table(_("The whole timetable, field by field"), headings, rows)


def _sharing(farm: FarmReport, locale: Locale) -> Iterator[str]:
    """Yield what the timetable assumes of the things that are shared."""
    _ = locale
    shared = farm.farm
    if shared.one_pipe:
        yield _("One set of laterals goes from field to field.")
    elif shared.max_flow is None:
        yield _("One field runs at a time.")
    elif shared.max_flow < math.inf:
        yield _(
            "The fields that run together draw {flow} at most.", flow=locale.amount(shared.max_flow, "flow")
        )
    if shared.travel_time:
        yield _("Going from one field to another takes {time}.", time=locale.duration(shared.travel_time))
    elif shared.crews or shared.one_pipe:
        yield _("No time is allowed for going between fields.")
    for report, timetable in farm.fields:
        if timetable.move_at != report.system.work.move_at:
            yield _(
                "{name} is moved at {times}, so that the crew can get to each field in turn.",
                name=report.source.title,
                times=locale.listed([locale.time(time) for time in timetable.move_at]),
            )


def _blocks(farm: FarmReport, locale: Locale) -> list[Block]:
    _ = locale
    if not farm.result.timetables:
        return [
            Table(
                _("The fields"),
                [_("Field")],
                [[plan_link(report, number)] for number, report in enumerate(farm.reports, 1)],
            )
        ]
    note = " ".join([_("Follow this timetable in place of each field's own."), *_sharing(farm, locale)])
    return [Text(note), _fields_table(farm, locale)]


def farm_verdict(farm: FarmReport, locale: Locale) -> str:
    """Return the sentence that a farm's page and its card open with."""
    _ = locale
    if not farm.result.problems:
        return _("One timetable serves all of these fields.")
    if farm.result.timetables:
        return _("These fields have one timetable, but it does not serve them all.")
    return _("These fields cannot share one timetable.")


def field_notice(farm: FarmReport, locale: Locale) -> Text:
    """Return what the page of one of its fields says of the farm."""
    _ = locale
    sentences = [_("This field is part of a farm."), farm_verdict(farm, locale)]
    if farm.result.timetables:
        sentences.append(_("The buttons give the farm's timetable. The rest is for this field on its own."))
    return Text(" ".join(sentences), [Link(farm.title, f"{farm.folder}/index.html")])


def _failure(locale: Locale) -> str:
    return locale("This timetable does not serve every field. Read the farm's report first.")


def farm_timetable(farm: FarmReport) -> PrintedTimetable | None:
    """Return the farm's one timetable, or None if its fields cannot share one."""
    agendas = farm.agendas()
    if not agendas:
        return None
    failure = _failure if farm.result.problems else None
    return PrintedTimetable(agendas, farm.folder, lambda locale: farm.title, failure)


def farm_files(farm: FarmReport, site: Site) -> dict[str, bytes]:
    """Return the files of a farm's folder, by their paths in the site."""
    _ = locale = site.locale_of(farm.reports[0].source)
    result = f"{farm.folder}/result.json"
    files = Files({result: to_text(farm_json(farm, locale)).encode()})
    downloads = [Link("result.json", result)]
    actions = []
    embedded: dict[str, str] = {}
    sheets = None
    if timetable := farm_timetable(farm):
        files.add(timetable_files(timetable, site))
        actions = timetable.links(locale, site.other_languages)
        downloads.append(Link(_("Timetable (CSV)"), timetable.path(".csv")))
    if site.single_file:
        if timetable:
            embedded, sheets = carried_timetable(timetable, files.contents, site, locale)
        embedded[result] = data_uri(result, files.contents[result])
    problems = farm.result.problems
    shown = ScenarioPage(
        name=farm.folder,
        title=farm.title,
        description=farm.table.description,
        feasible=not problems,
        verdict=farm_verdict(farm, locale),
        problems=[
            ProblemText(locale.tell(problem.text), list(map(locale.tell, problem.causes)))
            for problem in problems
        ],
        warnings=list(map(locale.tell, farm.result.warnings)),
        headlines=_headlines(farm, locale),
        actions=actions,
        sections=[Section("fields", _("The fields"), _blocks(farm, locale))],
        downloads=downloads,
        parent=None,
    )
    page = Page(site, f"{farm.folder}/index.html", locale, embedded)
    return files.contents | page.file("scenario.html", report=shown, booklet=sheets)
