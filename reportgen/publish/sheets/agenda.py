"""The jobs of the printed weeks. The page, the PDF, the calendar and the CSV all read this one list."""

from dataclasses import dataclass
from datetime import date, datetime, time, timedelta
from functools import cached_property

from reportgen.analysis.season_jobs import season_jobs
from reportgen.common.constants import MINUTES_PER_DAY, MINUTES_PER_WEEK
from reportgen.model.layout import Placement
from reportgen.publish.locale import Locale
from reportgen.publish.report import Report
from reportgen.publish.sheets.kinds import chore_notes
from reportgen.simulation.scheduling.calendar import repeated
from reportgen.simulation.scheduling.jobs import Job, jobs, usual_weeks
from reportgen.simulation.verification.season import SeasonPlan, WeekBalance

OFFSET_MARK = "+"


@dataclass(frozen=True, eq=False)
class Agenda:
    """The jobs of a timetable or a season, whose files have the stem `name`.

    Minutes count from midnight of `start`, or of a Monday if there is no date.
    """

    name: str
    report: Report
    start: date | None
    weeks: int
    jobs: tuple[Job, ...]
    first_week: int = 0  # those before it are past
    season: SeasonPlan | None = None  # the one that it follows
    season_zero: int = 0  # the minute at which that begins
    in_a_farm: bool = False

    def balance(self, week: int) -> WeekBalance | None:
        """Return the water of this week, from 0, if it lies within a season that the jobs follow."""
        number = week - self.week_of(self.season_zero)
        if not self.season or not 0 <= number < len(self.season.weeks):
            return None
        return self.season.weeks[number]

    @cached_property
    def minutes_before_start(self) -> int:
        """Return the minutes of the first week that come before the start."""
        return self.start.weekday() * MINUTES_PER_DAY if self.start else 0

    def week_of(self, minute: int) -> int:
        """Return the week in which a minute falls, from 0. Weeks start on Monday."""
        return (minute + self.minutes_before_start) // MINUTES_PER_WEEK

    def monday(self, week: int) -> int:
        """Return the minute at which this week, from 0, begins."""
        return week * MINUTES_PER_WEEK - self.minutes_before_start

    def moment(self, minute: int) -> datetime:
        """Return a minute by the wall clock, so that 07:00 is still 07:00 after the clocks change."""
        assert self.start
        return datetime.combine(self.start, time()) + timedelta(minutes=minute)

    def weekday(self, minute: int, locale: Locale) -> str:
        """Return the short name of the weekday on which a minute falls."""
        return locale.weekday((minute + self.minutes_before_start) // MINUTES_PER_DAY)

    def day(self, minute: int, locale: Locale) -> str:
        """Return the date on which a minute falls, or only its weekday if there is no start date."""
        return locale.day(self.moment(minute).date()) if self.start else self.weekday(minute, locale)

    def until(self, start: int, end: int, locale: Locale) -> str:
        """Return the clock time of the minute `end`, with its day if that is not the day of `start`."""
        day = end
        if end % MINUTES_PER_DAY == 0 and not locale.time(end).startswith("00"):
            day -= 1  # in words, midnight ends the day that is named
        days_later = day // MINUTES_PER_DAY - start // MINUTES_PER_DAY
        if not days_later:
            return locale.time(end)
        if days_later < 7:
            return f"{self.weekday(day, locale)} {locale.time(end)}"
        text = f"{self.day(day, locale)} {locale.time(end)}"
        if self.start:
            return text
        week = locale("Week {number}", number=self.week_of(day) + 1)
        return f"{text} ({week})"

    def is_offset(self, job: Job, placement: Placement) -> bool:
        """Return whether the lateral lies past its valve in this job's cycle."""
        mainline = self.report.system.mainline
        offset = self.report.offset
        if not (mainline and mainline.offset and offset):
            return False
        return job.cycle % 2 == 1 and placement.label not in offset.unshifted

    @cached_property
    def move_ends(self) -> set[tuple[int, int]]:
        """Return the set of each job that has moves, with the minute at which they end."""
        return {(job.set, job.moved) for job in self.jobs if job.moves}

    def in_week(self, week: int) -> list[Job]:
        """Return the jobs that start in this week, from 0."""
        return [job for job in self.jobs if self.week_of(job.start) == week]

    def labels(self, job: Job) -> list[str]:
        """Return the label of each lateral's position in a job, marked if it is offset."""
        placements = self.report.plan.layout.sets[job.set].placements
        labels = []
        for lateral in job.laterals:
            placement = placements[lateral]
            mark = OFFSET_MARK if self.is_offset(job, placement) else ""
            labels.append(placement.label + mark)
        return labels

    def place(self, job: Job, locale: Locale) -> str:
        """Return where a job is done, such as "valve 3, 8"."""
        _ = locale
        labels = ", ".join(self.labels(job))
        if self.report.system.mainline:
            return _("valve {label}", label=labels)
        return _("position {label}", label=labels)

    def chore(self, job: Job) -> str:
        """Return a job's chore, which is "back" if it rolls or tows a lateral to the start of its round."""
        lateral = self.report.system.lateral
        if job.chore or not (lateral.is_rolled or lateral.is_towed):
            return job.chore
        placements = self.report.plan.layout.sets[job.set].placements
        if any(placements[move.lateral].carried_back for move in job.moves):
            return "back"
        return ""

    def with_field_name(self, text: str) -> str:
        """Return the text with the field's title before it, if it stands among other fields' jobs."""
        if self.in_a_farm:
            return f"{self.report.source.title}: {text}"
        return text


def remark(agenda: Agenda, job: Job, locale: Locale) -> str:
    """Return what is special about a job: its chore and its pulses."""
    chores = chore_notes(agenda.report.system.lateral, locale)
    return "; ".join(filter(None, (chores.get(agenda.chore(job)), pulses_text(job, locale))))


def pulses_text(job: Job, locale: Locale) -> str:
    """Return a train of pulses in one line, or nothing for a steady run."""
    if len(job.runs) < 2:
        return ""
    _ = locale
    first = job.runs[0].minutes
    last = job.runs[-1].minutes
    text = _("{on} min on, {off} off, {count} times", on=first, off=60 - first, count=len(job.runs))
    if first == last:
        return text
    return _("{pulses} (the last {minutes} min)", pulses=text, minutes=last)


def cycle_agenda(report: Report) -> Agenda:
    """Return the plan's cycle, repeated through the weeks that are printed."""
    table = report.plan.timetable
    work = report.system.work
    main = report.system.mainline
    assert table
    weekday = work.start.weekday() if work.start else 0
    weeks = work.weeks or usual_weeks(table, weekday, bool(main and main.offset))
    end = weeks * MINUTES_PER_WEEK - weekday * MINUTES_PER_DAY
    shown = tuple(job for job in jobs(repeated(report.plan.dated or table, end)) if job.start < end)
    return Agenda("timetable", report, work.start, weeks, shown)


def season_agenda(report: Report) -> Agenda:
    """Return the jobs of the whole season."""
    season = report.season
    plan = report.season_plan
    this_week = min((season.today + season.start.weekday()) // 7, len(plan.weeks) - 1)
    return Agenda("season", report, season.start, len(plan.weeks), season_jobs(plan), this_week, plan)
