"""What is wrong with a season's timetables, and what a grower would notice of them."""

from collections.abc import Iterator
from itertools import groupby

from reportgen.analysis.findings import Caution, Problem
from reportgen.common.constants import DAY, MINUTE, MINUTES_PER_DAY
from reportgen.common.messages import Amount, Message, say
from reportgen.model.plan import Breach
from reportgen.model.season import Season
from reportgen.simulation.simulate import Simulation
from reportgen.simulation.verification.season import SeasonPlan


def season_problems(plan: SeasonPlan, season: Season, simulation: Simulation) -> Iterator[Problem]:
    """Yield a problem for each limit that the season breaks and the plan's own cycle does not."""
    for breach in plan.breaches:
        if breach.limit == "crop":
            yield Problem("crop", _shortfall(plan, season), tuple(_why_short(plan, season, simulation)))
        elif breach.limit not in simulation.plan.broken_limits:
            yield Problem(breach.limit, _breach_text(breach))


def season_warnings(plan: SeasonPlan, season: Season) -> Iterator[Message]:
    """Yield the season's breaches in words, and any rationing."""
    if _fails_the_crop(plan):
        yield _shortfall(plan, season)
    if plan.unrationed:
        yield _rationing(plan, season)
    for breach in plan.breaches:
        if breach.limit != "crop":
            yield _breach_text(breach)


def season_cautions(plan: SeasonPlan, season: Season) -> Iterator[Caution]:
    """Yield any shortfall that a grower would notice though it fails no limit, and any sets that overfill."""
    if plan.goes_short and not _fails_the_crop(plan):
        yield Caution("short", _shortfall(plan, season))
    if overfilling := plan.overfilling:
        text = say(
            "Some sets give more than the soil holds: up to {depth} where the roots can reach {available}. "
            "The rest drains away. There are {count} of them, and the last is in week {week}.",
            depth=Amount(overfilling.depth, "depth"),
            available=Amount(overfilling.available, "depth"),
            count=overfilling.sets,
            week=(overfilling.last_day + season.start.weekday()) // 7 + 1,
        )
        yield Caution("overfilled", text)


def _fails_the_crop(plan: SeasonPlan) -> bool:
    return any(breach.limit == "crop" for breach in plan.breaches)


def _shortfall(plan: SeasonPlan, season: Season) -> Message:
    use = float(season.crop_et.sum())
    unmet = Amount(plan.totals.unmet, "depth")
    share = Amount(round(plan.totals.unmet / use, 2), "share")
    weeks = _ranges([number for number, week in enumerate(plan.weeks, 1) if week.short])
    if plan.cuttings:
        return say(
            "The crop goes short of {unmet}, which is {share} of its need. With its pauses for the cuttings, "
            "the watering cannot keep up in these weeks of the season: {weeks}.",
            unmet=unmet,
            share=share,
            weeks=weeks,
        )
    return say(
        "The crop goes short of {unmet}, which is {share} of its need. The watering cannot keep up in these "
        "weeks of the season: {weeks}.",
        unmet=unmet,
        share=share,
        weeks=weeks,
    )


def _ranges(numbers: list[int]) -> str:
    """Return ascending numbers with each unbroken run of them as its ends, such as "3, 5–9"."""
    texts = []
    for _, pairs in groupby(enumerate(numbers), lambda pair: pair[1] - pair[0]):
        run = [number for _, number in pairs]
        texts.append(str(run[0]) if len(run) == 1 else f"{run[0]}–{run[-1]}")
    return ", ".join(texts)


def _rationing(plan: SeasonPlan, season: Season) -> Message:
    assert plan.unrationed and season.allocation
    return say(
        "The crop would take {wanted}, and the allocation is {allowed}, which is spread over the season. "
        "With all the water that it wants, it would go short of {ample}.",
        wanted=Amount(plan.unrationed.pumped, "volume"),
        allowed=Amount(season.allocation, "volume", stated=True),
        ample=Amount(plan.unrationed.unmet, "depth"),
    )


def _why_short(plan: SeasonPlan, season: Season, simulation: Simulation) -> Iterator[Message]:
    """Yield whichever of the allocation, the system's size, the soil and the water's gaps is to blame."""
    if plan.unrationed:
        yield _rationing(plan, season)
    assert plan.flat_out
    lasts = float(season.readily_available[season.peak_days].mean()) / max(season.peak_use, 1e-9)
    interval = Amount(max(round(plan.flat_out.days), 1) * DAY, "duration")
    a_day = plan.flat_out.depth / plan.flat_out.days
    if a_day < season.peak_use:
        yield say(
            "The system is too small for the crop: flat out, it gets round once in about {interval} and "
            "gives {given} a day, and the crop uses {use} a day in its thirstiest fortnight.",
            interval=interval,
            given=Amount(a_day, "depth"),
            use=Amount(season.peak_use, "depth"),
        )
    elif plan.flat_out.days > lasts:
        yield say(
            "The system is too small for this soil: flat out, it gets round once in about {interval}, and in "
            "the crop's thirstiest fortnight the soil's water lasts about {lasts}.",
            interval=interval,
            lasts=Amount(max(round(lasts), 1) * DAY, "duration"),
        )
    water = simulation.system.supply.hours
    gap = max([water.longest_absence, *(span.end - span.start for span in water.closed)])
    if gap > lasts * MINUTES_PER_DAY:
        yield say(
            "The water stays away for up to {gap}, and in the crop's thirstiest fortnight the soil's water "
            "lasts about {lasts}.",
            gap=Amount(gap * MINUTE, "duration"),
            lasts=Amount(max(round(lasts), 1) * DAY, "duration"),
        )


def _breach_text(breach: Breach) -> Message:
    if breach.limit == "rate":
        return say(
            "The season's timetables reach {rate}, which is over the rate limit.",
            rate=Amount(breach.value, "rate"),
        )
    if breach.limit == "water":
        return say("The log already shows more water than the allocation.")
    if breach.limit == "supply":
        return say("The season's timetables have a run outside the hours with water.")
    return say("The season's timetables need someone outside working hours.")
