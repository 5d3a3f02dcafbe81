"""A timetable as it is handed out: where its files are, and what is said at the top of each."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import partial

from reportgen.publish.blocks import Link
from reportgen.publish.locale import LANGUAGES, Locale
from reportgen.publish.report import Report
from reportgen.publish.sheets.agenda import Agenda, cycle_agenda, season_agenda
from reportgen.publish.sheets.today import today_path
from reportgen.publish.verdict import verdict

Words = Callable[[Locale], str]


@dataclass(frozen=True, eq=False)
class PrintedTimetable:
    """The agendas of one field or of a farm, whose files lie in `folder` of the site."""

    agendas: Sequence[Agenda]
    folder: str
    title: Words
    failure: Words | None = None  # that its plan misses a limit
    instead: "PrintedTimetable | None" = None  # the one to follow in its place

    @property
    def is_a_farms(self) -> bool:
        """Return whether it is the one timetable of several fields."""
        return self.agendas[0].in_a_farm

    def path(self, ending: str) -> str:
        """Return the path in the site of its file with this ending, such as ".pdf" or ".es.html"."""
        return f"{self.folder}/{self.agendas[0].name}{ending}"

    def links(self, locale: Locale, other_languages: Sequence[str]) -> list[Link]:
        """Return a link to each form of it, with the sheets first."""
        _ = locale
        links = [Link(_("Timetable"), self.path(".html")), Link("PDF", self.path(".pdf"))]
        if today := today_path(self.agendas, self.folder):
            links += [Link(_("Today"), today), Link(_("Calendar"), self.path(".ics"))]
        for language in other_languages:
            links.append(Link(LANGUAGES[language], self.path(f".{language}.html")))
        return links

    def superseded(self, locale: Locale) -> str:
        """Return which timetable to follow in its place, or nothing if this is the one."""
        _ = locale
        if not self.instead:
            return ""
        if self.instead.is_a_farms:
            return _(
                "Do not follow this timetable: it leaves out the other fields. Follow the farm's, {name}.",
                name=self.instead.title(locale),
            )
        return _("Do not follow this timetable: it leaves out the weather and the crop. Follow the season's.")

    def notices(self, locale: Locale) -> list[str]:
        """Return what must be read before any of its jobs."""
        if self.instead:
            return [self.superseded(locale)]
        if self.failure:
            return [self.failure(locale)]
        return []

    def first_week_of_work(self) -> "PrintedTimetable":
        """Return it cut down to the first week to be printed that has a job."""
        first = self.agendas[0]
        weeks = (agenda.week_of(job.start) for agenda in self.agendas for job in agenda.jobs)
        week = min((week for week in weeks if week >= first.first_week), default=first.first_week)
        agendas = [replace(agenda, first_week=week, weeks=week + 1) for agenda in self.agendas]
        return replace(self, agendas=agendas)


def _failure(report: Report, locale: Locale) -> str:
    return locale(
        "This plan does not meet its limits ({reasons}). Read the report first.",
        reasons=verdict(report, locale).reasons,
    )


def field_timetables(report: Report) -> list[PrintedTimetable]:
    """Return a field's plain cycle if it has a plan, and then its season if it has one."""
    agendas = []
    if report.plan.positions:
        agendas.append(cycle_agenda(report))
    if report.result.season:
        agendas.append(season_agenda(report))
    failure = None if report.feasible else partial(_failure, report)
    return [PrintedTimetable([agenda], report.folder, report.title, failure) for agenda in agendas]


def timetable_to_follow(report: Report, farms: Sequence[PrintedTimetable]) -> PrintedTimetable | None:
    """Return that of the first of these farms that has the field, or else its season's, or its cycle."""
    for farm in farms:
        if any(agenda.report.source.name == report.source.name for agenda in farm.agendas):
            return farm
    timetables = field_timetables(report)
    return timetables[-1] if timetables else None
