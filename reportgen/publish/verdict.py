"""The one verdict on a scenario, which every page, card, sheet and calendar of it shows."""

from dataclasses import dataclass

from reportgen.common.messages import say
from reportgen.publish.locale import Locale
from reportgen.publish.report import Report

LIMIT_NAMES = {
    "depth": say("too dry"),
    "rate": say("too fast"),
    "time": say("too long"),
    "hours": say("outside hours"),
    "supply": say("no water then"),
    "du": say("too uneven"),
    "water": say("too much water"),
    "dry": say("wets a dry strip"),
    "hose": say("hose too short"),
    "crop": say("the crop goes short"),
    "pressure": say("too little pressure"),
    "layout": say("no layout"),
}
_CAUTION_NAMES = {
    "uneven": say("uneven watering"),
    "waste": say("wasted water"),
    "short": say("the crop goes a little short"),
    "overfilled": say("sets overfill the soil"),
}


@dataclass(frozen=True)
class Verdict:
    """A plan's standing in the reader's language: as a `sentence` for a page, and in `brief` for a list."""

    state: str  # "met", "doubtful" or "missed"
    sentence: str
    brief: str
    reasons: str = ""  # a few words for each missed limit, or else for each fault


def verdict(report: Report, locale: Locale) -> Verdict:
    """Return the verdict on a plan, with its season if it has one."""
    _ = locale
    if not report.feasible:
        names = dict.fromkeys(locale.tell(LIMIT_NAMES[problem.limit]) for problem in report.problems)
        reasons = ", ".join(names)
        sentence = _("This plan does not meet its limits.")
        if not report.plan.positions:
            sentence = _("No plan can meet these limits.")
        return Verdict("missed", sentence, _("Misses a limit: {reasons}", reasons=reasons), reasons)
    if report.cautions:
        faults = ", ".join(locale.tell(_CAUTION_NAMES[caution.name]) for caution in report.cautions)
        sentence = _("This plan meets every limit, but it has faults.")
        return Verdict("doubtful", sentence, _("Has faults: {faults}", faults=faults), faults)
    return Verdict("met", _("This plan meets every limit."), _("Meets the limits"))
