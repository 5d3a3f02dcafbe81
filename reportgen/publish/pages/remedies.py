"""The tried remedies, with what each gives and costs."""

from reportgen.analysis.findings import Problem, Remedy
from reportgen.common.messages import Kind, say
from reportgen.model.plan import Metrics
from reportgen.publish.blocks import Block, Lines, Text
from reportgen.publish.locale import Locale
from reportgen.publish.pages.measures import money_text
from reportgen.publish.report import Report
from reportgen.simulation.verification.season import Totals

_WORSE = 1e-3  # m of the crop's use in a season
_CONCERN_NAMES = {
    "pulses": say("To water without pulses"),
    "lateral": say("To even the flow along the lateral"),
    "mainline": say("To even the flow from valve to valve"),
    "surge": say("To slow the water in the mainline"),
}


def _figure(label: str, kind: Kind, new: float, old: float | None, locale: Locale) -> str:
    """Return a remedy's figure, beside the present one if that reads differently."""
    new_text = locale.amount(new, kind)
    if old is None or locale.amount(old, kind) == new_text:
        return f"{label} {new_text}"
    return locale("{label} {new} (now {old})", label=label, new=new_text, old=locale.amount(old, kind))


def _figures(remedy: Remedy, report: Report, locale: Locale) -> str:
    """Return a remedy's DU, work, water and cost, and with a season what its crop lacks."""
    _ = locale
    after = remedy.season or remedy.metrics
    before: Metrics | Totals | None = None
    if remedy.season and report.result.season:
        before = report.season_plan.totals
    elif report.plan.positions and remedy.every == report.system.limits.every:
        before = report.metrics
    du_now = report.metrics.du if report.plan.positions else None
    figures = [
        _figure("DU", "share", remedy.metrics.du, du_now, locale),
        _figure(_("work"), "hours", after.labour, before.labour if before else None, locale),
        _figure(_("water"), "volume", after.pumped, before.pumped if before else None, locale),
    ]
    if costs := report.costs(after):
        figures.append(_("cost {cost}", cost=money_text(report, sum(costs.values()), locale)))
    if not remedy.season:
        return _("{figures}, every {cycle}", figures=", ".join(figures), cycle=locale.duration(remedy.every))
    unmet = before.unmet if isinstance(before, Totals) else None
    figures.append(_figure(_("crop's need not met"), "depth", remedy.season.unmet, unmet, locale))
    return _("{figures}, for the season", figures=", ".join(figures))


def remedy_text(remedy: Remedy, report: Report, locale: Locale) -> str:
    """Return the change, and the figures of the plan that it gives beside the present ones."""
    _ = locale
    sentences = [
        locale.tell(remedy.text),
        f"{_('It then meets every limit')}: {_figures(remedy, report, locale)}.",
    ]
    season = report.result.season
    if remedy.season and season and remedy.season.unmet > season.totals.unmet + _WORSE:
        sentences.append(_("The crop then goes shorter than it does now."))
    if remedy.same_positions:
        sentences.append(_("That is with these positions; planned again, they may move."))
    return " ".join(sentences)


def problem_lines(problem: Problem, report: Report, locale: Locale) -> list[str]:
    """Return what is to be said of a missed limit after its text: its causes, and its remedies in brief."""
    first = next(other for other in report.problems if other.limit == problem.limit)
    remedies = report.remedies(problem.limit) if problem is first else []
    return [*map(locale.tell, problem.causes), *(remedy_text(remedy, report, locale) for remedy in remedies)]


def problem_text(problem: Problem, report: Report, locale: Locale) -> str:
    """Return a problem with its causes and remedies as one paragraph."""
    return " ".join([locale.tell(problem.text), *problem_lines(problem, report, locale)])


def concern_texts(report: Report, locale: Locale) -> list[str]:
    """Return a paragraph of remedies for each concern that has any."""
    paragraphs = []
    for concern, name in _CONCERN_NAMES.items():
        texts = [remedy_text(remedy, report, locale) for remedy in report.remedies(concern)]
        if texts:
            paragraphs.append(f"{locale.tell(name)}: {' '.join(texts)}")
    return paragraphs


def remedy_blocks(report: Report, locale: Locale) -> list[Block]:
    """Return each remedy with the lines to paste, or nothing if there is nothing to mend."""
    _ = locale
    blocks: list[Block] = []
    shown = set()
    for remedy in report.result.findings.remedies:
        if remedy.changes not in shown:  # one change can mend several things
            shown.add(remedy.changes)
            blocks.append(_remedy_block(remedy, report, locale))
    if blocks:
        return [
            Text(_("Each of these changes has been tried. Its figures leave out any new parts.")),
            *blocks,
        ]
    if report.problems and not report.subfolder:
        return [Text(_("The usual changes were tried, alone and in pairs, and none meets every limit."))]
    return []


def _remedy_block(remedy: Remedy, report: Report, locale: Locale) -> Lines:
    _ = locale
    text = remedy_text(remedy, report, locale)
    if purpose := _CONCERN_NAMES.get(remedy.mends):
        text = f"{locale.tell(purpose)}: {text}"
    paste = report.to_paste(remedy)
    gone = "".join("\n# " + _("Take out {key}", key=key) for key in paste.replaces)
    return Lines(text, _("The lines to paste"), paste.lines + gone)
