"""The tried remedies, with what each gives and costs."""

from reportgen.analysis.findings import Problem, Remedy
from reportgen.common.messages import Kind, say
from reportgen.publish.blocks import Block, Lines, Text
from reportgen.publish.locale import Locale
from reportgen.publish.pages.measures import money_text
from reportgen.publish.report import Report
from reportgen.publish.verdict import LIMIT_NAMES

_CONCERN_NAMES = {
    "pulses": say("To water without pulses"),
    "lateral": say("To even the flow along the lateral"),
    "mainline": say("To even the flow from valve to valve"),
    "surge": say("To slow the water in the mainline"),
}


def remedy_text(remedy: Remedy, report: Report, locale: Locale) -> str:
    """Return the change, and the figures of the plan that it gives beside the present ones."""
    _, figures = locale, []
    kinds: dict[str, tuple[str, Kind]] = {
        "du": ("DU", "share"),
        "labour": (_("work"), "hours"),
        "pumped": (_("water"), "volume"),
    }
    for name, (label, kind) in kinds.items():
        new, old = (
            locale.amount(getattr(metrics, name), kind) for metrics in (remedy.metrics, report.metrics)
        )
        figures.append(
            _("{label} {new} (now {old})", label=label, new=new, old=old)
            if report.plan.positions and new != old
            else f"{label} {new}"
        )
    if costs := report.costs(remedy.metrics):
        figures.append(_("{cost} a cycle", cost=money_text(report, sum(costs.values()), locale)))
    if remedy.still_broken:
        verdict = _(
            "It then misses a limit ({reasons})",
            reasons=", ".join(locale.tell(LIMIT_NAMES[one]) for one in remedy.still_broken),
        )
    else:
        verdict = _("It then meets every limit")
    place = (
        " " + _("That is with these positions; planned again, they may move.")
        if remedy.same_positions
        else ""
    )
    return f"{locale.tell(remedy.text)} {verdict}: {', '.join(figures)}.{place}"


def problem_lines(problem: Problem, report: Report, locale: Locale) -> list[str]:
    """Return what is to be said of a missed limit after its text: its causes, and its remedies in brief."""
    first = next(one for one in report.problems if one.limit == problem.limit)
    remedies = report.remedies(problem.limit) if problem is first else []
    return [*map(locale.tell, problem.causes), *(remedy_text(remedy, report, locale) for remedy in remedies)]


def problem_text(problem: Problem, report: Report, locale: Locale) -> str:
    """Return a problem with its causes and remedies as one paragraph."""
    return " ".join([locale.tell(problem.text), *problem_lines(problem, report, locale)])


def concern_texts(report: Report, locale: Locale) -> list[str]:
    """Return a paragraph of remedies for each concern that has any."""
    return [
        f"{locale.tell(name)}: {' '.join(remedy_text(remedy, report, locale) for remedy in remedies)}"
        for concern, name in _CONCERN_NAMES.items()
        if (remedies := report.remedies(concern))
    ]


def remedy_blocks(report: Report, locale: Locale) -> list[Block]:
    """Return each remedy with the lines to paste, or nothing if there is nothing to mend."""
    _, blocks = locale, list[Block]()
    for remedy in {one.changes: one for one in report.result.findings.remedies[::-1]}.values():
        purpose = _CONCERN_NAMES.get(remedy.mends)
        text = remedy_text(remedy, report, locale)
        paste = report.to_paste(remedy)
        gone = "".join("\n# " + _("Take out {key}", key=key) for key in paste.replaces)
        blocks.insert(
            0,
            Lines(
                f"{locale.tell(purpose)}: {text}" if purpose else text,
                _("The lines to paste"),
                paste.lines + gone,
            ),
        )
    if blocks:
        return [
            Text(
                _(
                    "Each of these changes has been simulated. Its figures are for one cycle, without any "
                    "new parts."
                )
            ),
            *blocks,
        ]
    return (
        [Text(_("The usual changes were tried one at a time, and none mends it alone."))]
        if report.problems and not report.subfolder
        else []
    )
