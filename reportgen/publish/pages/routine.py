"""The routine on a scenario's page, and what it cost to make it one."""

from reportgen.common.messages import say
from reportgen.planning.routine import Rounding
from reportgen.publish.blocks import Block, Text
from reportgen.publish.locale import Locale
from reportgen.publish.report import Report
from reportgen.publish.sheets.agenda import cycle_agenda
from reportgen.publish.sheets.routine import routine_sentence, setup_sentences
from reportgen.publish.verdict import LIMIT_NAMES

_REFUSALS = {
    "waste": say("it would take over 5 % more water"),
    "visits": say("it would take extra trips to the field"),
    "evenness": say("the watering would be less even"),
}


def _rounding_text(rounding: Rounding, locale: Locale) -> str:
    _ = locale
    if rounding.refused:
        limit = LIMIT_NAMES.get(rounding.refused)
        reason = (
            _("the plan would miss a limit ({reason})", reason=limit)
            if limit
            else _REFUSALS[rounding.refused]
        )
        return _("Times are not rounded to the quarter hour, because {reason}.", reason=reason)
    step = locale.duration(rounding.step)
    kept = (
        _("Times are rounded to {step}, with equal sets.", step=step)
        if rounding.equal_sets
        else _("Times are rounded to {step}.", step=step)
    )
    cost = _(
        "That takes {share} more water than times to the minute.",
        share=locale.amount(rounding.extra_water, "share"),
    )
    return f"{kept} {cost if rounding.extra_water >= 0.0005 else _('That takes no more water.')}"


def routine_blocks(report: Report, locale: Locale) -> list[Block]:
    """Return the routine of the first cycle, what to fit and expect, and what rounding cost."""
    agenda = cycle_agenda(report)
    jobs = [job for job in agenda.jobs if job.cycle == 0]
    texts = [routine_sentence(agenda, jobs, locale), " ".join(setup_sentences(agenda, jobs, locale))]
    if rounding := report.result.rounding:
        texts.append(_rounding_text(rounding, locale))
    return [Text(text) for text in texts if text]
