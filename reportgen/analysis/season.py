"""Warnings about a season's timetables."""

from collections.abc import Iterator

from reportgen.common.messages import Amount, Message, say
from reportgen.model.plan import Breach
from reportgen.model.season import Season
from reportgen.simulation.verification.season import SeasonPlan


def season_warnings(season: SeasonPlan, inputs: Season) -> Iterator[Message]:
    """Yield the weeks in which the crop goes short, and any limit that the season's timetables break."""
    short = [str(number) for number, week in enumerate(season.weeks, 1) if week.short]
    if season.unrationed and inputs.allocation:
        yield say(
            "The crop would take {wanted}, and the allocation is {allowed}. It is spread over the season, "
            "and "
            "the crop goes short of {unmet}, against {ample} with all the water it wants.",
            wanted=Amount(season.unrationed.pumped, "volume"),
            allowed=Amount(inputs.allocation, "volume"),
            unmet=Amount(season.totals.unmet, "depth"),
            ample=Amount(season.unrationed.unmet, "depth"),
        )
    elif short:
        yield say(
            "The system cannot keep up in these weeks of the season: {weeks}. "
            "The crop goes short of {unmet} on average, and of {worst} in the worst week at the worst "
            "position.",
            weeks=", ".join(short),
            unmet=Amount(sum(week.unmet for week in season.weeks), "depth"),
            worst=Amount(max(week.worst_unmet for week in season.weeks), "depth"),
        )
    if overfilling := season.overfilling:
        yield say(
            "Some sets give more than the soil holds: up to {depth} where the roots can reach {available}. "
            "The rest drains away. There are {count} of them, and the last is in week {week}.",
            depth=Amount(overfilling.depth, "depth"),
            available=Amount(overfilling.available, "depth"),
            count=overfilling.sets,
            week=(overfilling.last_day + inputs.start.weekday()) // 7 + 1,
        )
    for breach in season.breaches:
        yield _breach_text(breach)


def _breach_text(breach: Breach) -> Message:
    if breach.limit == "rate":
        return say(
            "The season's timetables reach {rate}, which is over the rate limit.",
            rate=Amount(breach.value, "rate"),
        )
    if breach.limit == "hours":
        return say("The season's timetables need someone outside working hours.")
    if breach.limit == "supply":
        return say("The season's timetables have a run outside the hours with water.")
    return say("The log already shows more water than the allocation.")
