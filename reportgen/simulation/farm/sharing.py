"""What a farm's fields share, and how one crew gets round to all of their moves."""

import math
from collections.abc import Sequence

from reportgen.common.constants import MINUTES_PER_DAY
from reportgen.model.farm import Farm
from reportgen.simulation.farm.members import Member
from reportgen.simulation.scheduling.bookings import Bookings, Resource, Share, visit_at
from reportgen.simulation.scheduling.moving import minutes_to_move_all

# Minutes by which a field's move times may be shifted, in the order in which they are tried.
_LAGS: tuple[int, ...] = (*range(0, 6 * 60 + 1, 15), *range(-15, -6 * 60 - 1, -15))


def new_shares(farm: Farm, members: Sequence[Member]) -> list[Share]:
    """Return each field's share in a pump, crews and pipe of which nothing is booked yet."""
    pump = None if farm.max_flow == math.inf else Resource(farm.max_flow or 1)
    crews = Resource(farm.crews, farm.travel_time) if farm.crews else None
    pipe = Resource(1, farm.travel_time) if farm.one_pipe else None
    shares = []
    for number, member in enumerate(members):
        flows = member.simulation.distribution.hydraulics.supply_flows.tolist()
        shares.append(
            Share(
                pump=Bookings(pump, number, member.zero) if pump else None,
                crews=Bookings(crews, number, member.zero) if crews else None,
                pipe=Bookings(pipe, number, member.zero) if pipe else None,
                draws=flows if farm.max_flow else [1.0] * len(flows),
                movers=member.movers,
            )
        )
    return shares


def move_lags(farm: Farm, members: Sequence[Member]) -> list[int]:
    """Return the minutes by which to shift each field's fixed move times, so that crews do them in turn.

    Fields that cannot run at once keep their times, since they do not need the same ones on the same day.
    """
    flows = sorted(member.simulation.plan.greatest_flow for member in members)
    if not farm.crews or farm.one_pipe or sum(flows[:2]) > (farm.max_flow or 0):
        return [0] * len(members)
    crews = Resource(farm.crews, farm.travel_time)
    longest_first = sorted(range(len(members)), key=lambda number: -_moving_minutes(members[number]))
    lags = {number: _least_lag(members[number], Bookings(crews, number, 0)) for number in longest_first}
    return [lags[number] for number in range(len(members))]


def _moving_minutes(member: Member) -> int:
    return minutes_to_move_all(member.simulation.scheduler.longest_moves, member.simulation.system.work.crews)


def _least_lag(member: Member, crews: Bookings) -> int:
    """Return the least lag at which the crews are free for a field's daily moves, and book them."""
    work = member.simulation.system.work
    minutes = _moving_minutes(member)
    for lag in _LAGS:
        starts = [time + lag for time in work.move_at]
        jobs = [(visit_at(start).start, start + minutes) for start in starts]
        free = all(crews.next_free(start, end, member.movers) == start for start, end in jobs)
        in_hours = all(work.hours.hold_on_some_day(start % MINUTES_PER_DAY, minutes) for start in starts)
        if free and (in_hours or not lag):
            for start, end in jobs:
                for day in (-MINUTES_PER_DAY, 0, MINUTES_PER_DAY):
                    crews.book(start + day, end + day, member.movers)
            return lag
    return 0
