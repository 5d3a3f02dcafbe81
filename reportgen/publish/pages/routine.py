"""The routine on a scenario's page, and what it cost to make it one."""

from reportgen.common.messages import say
from reportgen.planning.routine import Rounding
from reportgen.publish.blocks import Block, Text
from reportgen.publish.locale import Locale
from reportgen.publish.report import Report
from reportgen.publish.sheets.agenda import Agenda, cycle_agenda
from reportgen.publish.sheets.printed import PrintedTimetable
from reportgen.publish.sheets.routine import routine_sentence, setup_sentences
from reportgen.publish.verdict import LIMIT_NAMES

_REFUSALS = {
    "waste": say("it would take over 5 % more water"),
    "visits": say("it would take extra trips to the field"),
    "evenness": say("the watering would be less even"),
}
_NO_MORE_WATER = 0.0005  # as a share


def routine_blocks(report: Report, followed: PrintedTimetable | None, locale: Locale) -> list[Block]:
    """Return the routine of the timetable that is followed, what to fit and expect, and any rounding."""
    agenda = _agenda(report, followed)
    jobs = list(agenda.jobs)
    is_plain_cycle = not agenda.season and not agenda.in_a_farm
    if is_plain_cycle:
        jobs = [job for job in jobs if job.cycle == 0]
    texts = [routine_sentence(agenda, jobs, locale), " ".join(setup_sentences(agenda, jobs, locale))]
    if is_plain_cycle and report.result.rounding:
        texts.append(_rounding_text(report, report.result.rounding, locale))
    if not jobs:
        texts.append(locale("This timetable has no jobs."))
    return [Text(text) for text in texts if text]


def _agenda(report: Report, followed: PrintedTimetable | None) -> Agenda:
    for agenda in followed.agendas if followed else ():
        if agenda.report.folder == report.folder:
            return agenda
    return cycle_agenda(report)


def _rounding_text(report: Report, rounding: Rounding, locale: Locale) -> str:
    _ = locale
    if rounding.refused:
        reason = _REFUSALS.get(rounding.refused) or say(
            "the plan would miss a limit ({reason})", reason=LIMIT_NAMES[rounding.refused]
        )
        return _("Times are not rounded to the quarter hour, because {reason}.", reason=reason)
    step = locale.duration(rounding.step)
    if any(minutes % rounding.step for minutes in report.plan.position_minutes):
        kept = _("Jobs start at round times, but the sets are timed to the minute.")
    elif rounding.equal_sets:
        kept = _("Times are rounded to {step}, with equal sets.", step=step)
    else:
        kept = _("Times are rounded to {step}.", step=step)
    if rounding.extra_water < _NO_MORE_WATER:
        return kept
    share = locale.amount(rounding.extra_water, "share")
    return f"{kept} {_('That takes {share} more water than exact times.', share=share)}"
