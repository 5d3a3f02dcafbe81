"""Which of the compared plans to choose, and what the choice rests on."""

from collections.abc import Iterator
from operator import attrgetter

from reportgen.analysis.comparison.basis import SameDepth, uses_offset
from reportgen.analysis.comparison.ranking import MARGINS, find_leaders
from reportgen.common.messages import say
from reportgen.publish.blocks import Block, Points, Text
from reportgen.publish.comparison import Comparison, FieldPlans
from reportgen.publish.locale import Locale
from reportgen.publish.pages.comparison_savings import savings_blocks
from reportgen.publish.pages.comparison_tables import (
    basis_name,
    differing_assumptions,
    field_size,
    figure_texts,
    lone_plans_table,
    quoted_title,
    summary_table,
)
from reportgen.publish.report import Report
from reportgen.publish.verdict import verdict

_WINS = {
    "labour": say("For the least work, choose {name}: {labour}, with DU {du} and {water} of water."),
    "du": say(
        "For the most even watering, choose {name}: DU {du}, for {labour} of work and {water} of water."
    ),
    "water": say("For the least water, choose {name}: {water}, for {labour} of work and DU {du}."),
}
_SOME_TIE = {
    "labour": say("For the least work, it is a tie between {names}: {figures}."),
    "du": say("For the most even watering, it is a tie between {names}: DU {figures}."),
    "water": say("For the least water, it is a tie between {names}: {figures}."),
}
_ALL_TIE = {
    "labour": say("Work is a tie: {figures}."),
    "du": say("Evenness is a tie: DU {figures}."),
    "water": say("Water is a tie: {figures}."),
}


def _tied_figures(plans: FieldPlans, numbers: list[int], measure: str, locale: Locale) -> str:
    """Return the range of a measure among tied plans, or one figure if its ends read the same."""
    _ = locale
    attribute = {"water": "pumped"}.get(measure, measure)
    ranked = sorted((plans.figures[number] for number in numbers), key=attrgetter(attribute))
    low = figure_texts(ranked[0], locale)[measure]
    high = figure_texts(ranked[-1], locale)[measure]
    if low == high:
        return low
    return _("{low} to {high}", low=low, high=high)


def _choices(plans: FieldPlans, sound: list[int], locale: Locale) -> tuple[list[str], list[int]]:
    """Return sentences on which of the sound plans to choose, and the numbers of those that lead."""
    _ = locale
    leaders = find_leaders({number: plans.figures[number] for number in sound})

    def facts(number: int) -> dict[str, str]:
        return {"name": quoted_title(plans.reports[number]), **figure_texts(plans.figures[number], locale)}

    if winner := leaders.outright:
        line = _(
            "Choose {name}: it takes the least work ({labour}), is the most even (DU {du}) and uses the "
            "least water ({water}).",
            **facts(winner),
        )
        return [line], [winner]

    lines = []
    for measure, numbers in (("labour", leaders.labour), ("du", leaders.du), ("water", leaders.water)):
        figures = _tied_figures(plans, numbers, measure, locale)
        if measure == "du" and len(numbers) == 1 and _is_matched_by_offsetting(plans, numbers[0], sound):
            line = _(
                "{name} is the most even, with DU {du}, but only because it offsets alternate cycles.",
                **facts(numbers[0]),
            )
            lines.append(line)
        elif len(numbers) == 1:
            lines.append(locale(_WINS[measure].text, **facts(numbers[0])))
        elif measure == "du" and _are_far_apart_in_du(plans, numbers):
            lines.append(_doubtful_evenness(plans, numbers, locale))
        elif len(numbers) == len(plans.reports):
            lines.append(locale(_ALL_TIE[measure].text, figures=figures))
        else:
            names = locale.listed([quoted_title(plans.reports[number]) for number in numbers])
            lines.append(locale(_SOME_TIE[measure].text, names=names, figures=figures))
    return lines, sorted({*leaders.labour, *leaders.du, *leaders.water})


def _are_far_apart_in_du(plans: FieldPlans, numbers: list[int]) -> bool:
    """Return whether plans that tie in evenness do so only for the doubt about their patterns."""
    dus = [plans.figures[number].du for number in numbers]
    return max(dus) - min(dus) > MARGINS.du


def _doubtful_evenness(plans: FieldPlans, numbers: list[int], locale: Locale) -> str:
    """Return which plan leads as estimated, and why that does not settle it."""
    _ = locale
    leader, runner_up, *_others = sorted(numbers, key=lambda number: -plans.figures[number].du)
    estimate = _(
        "As estimated, {name} has DU {du}, against {other_du} for {other}.",
        name=quoted_title(plans.reports[leader]),
        du=figure_texts(plans.figures[leader], locale)["du"],
        other=quoted_title(plans.reports[runner_up]),
        other_du=figure_texts(plans.figures[runner_up], locale)["du"],
    )
    doubt = _("Which is more even depends on the shape of the spray, and that was not measured.")
    return f"{estimate} {doubt}"


def _is_matched_by_offsetting(plans: FieldPlans, leader: int, sound: list[int]) -> bool:
    """Return whether the most even plan offsets its cycles, and a rival would tie with it if it did too."""
    if not uses_offset(plans.reports[leader].result):
        return False
    rivals = (plans.reports[number].offset for number in sound if number != leader)
    return any(offset and offset.du >= plans.figures[leader].du - MARGINS.du for offset in rivals)


def _faults(reports: list[Report], locale: Locale) -> Iterator[str]:
    """Yield the verdict of each of these plans that has faults, naming together those with the same."""
    titles: dict[str, list[str]] = {}
    for report in reports:
        standing = verdict(report, locale)
        if standing.state == "doubtful":
            titles.setdefault(standing.brief, []).append(quoted_title(report))
    for brief, names in titles.items():
        yield f"{brief} ({locale.listed(names)})."


def verdict_lines(plans: FieldPlans, locale: Locale) -> list[str]:
    """Return sentences that name the sound plans with least work, best DU and least water, or the ties."""
    _ = locale
    sound = [number for number, report in plans.reports.items() if verdict(report, locale).state != "missed"]
    if not sound:
        return [_("None of these plans meets its limits.")]
    lines = [
        _("Plans that meet their limits: {count} of {total}.", count=len(sound), total=len(plans.reports))
    ]
    measured = [number for number in sound if number in plans.figures and number not in plans.starving]
    chosen = sound
    if len(sound) == 1:
        lines.append(
            _("Choose {name}: it is the only one that does.", name=quoted_title(plans.reports[sound[0]]))
        )
    elif measured:
        choices, chosen = _choices(plans, measured, locale)
        lines += choices
    return [*lines, *_faults([plans.reports[number] for number in chosen], locale)]


def _offset_lines(plans: FieldPlans, locale: Locale) -> Iterator[str]:
    """Yield what offset cycles do for the plans that use them, and what they would do for their rivals."""
    _ = locale
    reports = plans.reports.values()
    if not any(uses_offset(report.result) for report in reports):
        return
    unused = []
    for report in reports:
        if not report.offset:
            continue
        facts = {
            "name": quoted_title(report),
            "single": locale.amount(report.metrics.du, "share"),
            "both": locale.amount(report.offset.du, "share"),
        }
        if uses_offset(report.result):
            yield _(
                "{name} offsets alternate cycles, so it is judged on its DU over two: {both}. One cycle "
                "alone has {single}.",
                **facts,
            )
        elif report.offset.du > report.metrics.du + MARGINS.du:
            unused.append(_("{name} from {single} to {both}", **facts))
    if unused:
        yield _("Offset cycles would also raise the DU of {plans}.", plans=locale.listed(unused))


def basis_text(plans: FieldPlans, locale: Locale) -> str:
    """Return a paragraph on what the figures are for."""
    _ = locale
    text = _("Work and water are for {basis}.", basis=basis_name(plans.basis, locale))
    if isinstance(plans.basis, SameDepth):
        scaled = _(
            "The plans' cycles differ in length or depth, so each is counted for as many cycles as give that "
            "depth."
        )
        return f"{text} {scaled}"
    return text


def _margins_text(locale: Locale) -> str:
    _ = locale
    return _(
        "A plan ties with the best if its work is within {labour} or {time}, its water within {water}, or "
        "its DU within {du} point.",
        labour=locale.compact(MARGINS.labour_share, "share"),
        time=locale.amount(MARGINS.labour_time, "duration"),
        water=locale.compact(MARGINS.water_share, "share"),
        du=100 * MARGINS.du,
    )


def field_blocks(plans: FieldPlans, locale: Locale) -> list[Block]:
    """Return the basis, the verdict, any caveat and the table of the plans for one field."""
    _ = locale
    if len(plans.reports) == 1:
        return [Points(verdict_lines(plans, locale)), summary_table(plans, locale)]
    caveats = [_margins_text(locale)]
    if any(figures.du_by_shape for figures in plans.figures.values()):
        caveats.append(_("To win in evenness, a plan must lead under every plausible shape of pattern."))
    if differing := differing_assumptions(plans, locale):
        caveat = _(
            "These scenarios rest on different assumptions, so not every difference is due to the plan: "
            "{inputs}.",
            inputs=", ".join(differing).lower(),
        )
        caveats.append(caveat)
    return [
        Text(basis_text(plans, locale)),
        Points([*verdict_lines(plans, locale), *_offset_lines(plans, locale)]),
        Text(" ".join(caveats)),
        summary_table(plans, locale),
    ]


def field_title(plans: FieldPlans, locale: Locale) -> str:
    """Return a heading for the plans for one field."""
    _ = locale
    first = next(iter(plans.reports.values()))
    return _("Plans for the field of {size}", size=field_size(first, locale))


def opening_blocks(comparison: Comparison, locale: Locale) -> list[Block]:
    """Return what a reader must know first: that plans are missing, or are for different fields."""
    _ = locale
    blocks: list[Block] = []
    if left_out := ", ".join(comparison.left_out):
        text = _("This comparison is incomplete. These plans could not be built: {names}.", names=left_out)
        blocks.append(Text(text))
    if len(comparison.fields) > 1:
        text = _(
            "These plans are for {count} different fields. Only plans for the same field are ranked against "
            "one another.",
            count=len(comparison.fields),
        )
        blocks.append(Text(text))
    return blocks


def lone_plans_blocks(comparison: Comparison, locale: Locale) -> list[Block]:
    """Return a table of the plans that have no rival for their field, or nothing if all have one."""
    if lone := [plans for plans in comparison.fields if len(plans.reports) == 1]:
        return [lone_plans_table(lone, locale)]
    return []


def verdict_blocks(comparison: Comparison, locale: Locale) -> list[Block]:
    """Return what a guide embeds: the savings against a baseline, or else each field's verdict and table."""
    blocks = opening_blocks(comparison, locale)
    if comparison.changes:
        return blocks + savings_blocks(comparison.changes, locale)
    if len(comparison.fields) == 1:
        return blocks + field_blocks(comparison.fields[0], locale)
    for plans in comparison.contested:
        blocks.append(Text(f"{field_title(plans, locale)}:"))
        blocks += field_blocks(plans, locale)
    return blocks + lone_plans_blocks(comparison, locale)
