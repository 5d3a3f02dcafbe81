"""A farm's one timetable: the best of several arrangements, verified field by field."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from reportgen.model.farm import Farm
from reportgen.simulation.distribution.distribute import Distribution
from reportgen.simulation.farm.arrangement import Arrangement, Keenness
from reportgen.simulation.farm.members import Member
from reportgen.simulation.farm.sharing import move_lags
from reportgen.simulation.season.choice import Score, best_of
from reportgen.simulation.season.rota import SeasonRota
from reportgen.simulation.verification.farm import FieldTimetable, verify_farm

_KEENER = (
    Keenness(0.25, 0.7),
    Keenness(0.25, 0.5),
    Keenness(0.75, None),
    Keenness(0.5, None),
    Keenness(0.25, None),
)
_AS_IF_ALONE = 1e-3  # m of a crop's use that sharing may cost, with no search for a better way


def simulate_farm(farm: Farm, distributions: Sequence[Distribution]) -> tuple[FieldTimetable, ...]:
    """Return each field's part of the farm's timetable, given where each one's water lands."""
    tried: list[Arrangement] = []
    for arrangement in _arrangements(farm, distributions):
        tried.append(arrangement)
        if _costs_nothing(arrangement):
            return verify_farm(arrangement)
    if all(arrangement.behind for arrangement in tried):  # only then is it worth splitting sets
        tried += [replace(arrangement, hurry=True) for arrangement in tried]
    best = _best(tried)
    if any(field.season for field in farm.fields):
        best = _best([best, *(replace(best, keenness=keenness) for keenness in _KEENER)])
        if not all(field.system.work.has_routine for field in farm.fields if field.season):
            best = _best(
                [best, *(replace(best, keenness=keenness, busiest_sets=True) for keenness in _KEENER)]
            )
        if not farm.one_pipe:
            best = _best([best, replace(best, finishes_rounds=False)])
    return verify_farm(best)


def _arrangements(farm: Farm, distributions: Sequence[Distribution]) -> Iterator[Arrangement]:
    """Yield the arrangements to try, those that keep most nearly to each field's own ways first."""
    pairs = list(zip(farm.fields, distributions, strict=True))
    members = [Member.of(farm, field, distribution) for field, distribution in pairs]
    crewings = [members]
    lags = move_lags(farm, members)
    if any(lags):
        crewings.append([Member.of(farm, *pair, lag) for pair, lag in zip(pairs, lags, strict=True)])
    for crewed in crewings:
        for groups in _groupings(crewed):
            yield Arrangement(farm, crewed, groups)


def _groupings(members: Sequence[Member]) -> list[list[list[int]]]:
    """Return the orders in which to place the fields. The fields of a group compete with one another."""
    numbers = range(len(members))
    seasons = [number for number in numbers if members[number].field.season]
    cycles = sorted(set(numbers) - set(seasons), key=lambda number: -members[number].load)
    hardest_first = [[number] for number in cycles]
    if not seasons:
        return [hardest_first, [cycles], hardest_first[::-1]]
    groupings = [[*hardest_first, seasons]]
    on_turns = [number for number in seasons if not members[number].field.system.supply.hours.unbroken]
    if on_turns and on_turns != seasons:
        groupings.append([on_turns, *hardest_first, sorted(set(seasons) - set(on_turns))])
    if cycles:
        groupings += [[[*cycles, *seasons]], [seasons, *hardest_first]]
    return groupings


def _seasons(arrangement: Arrangement) -> list[tuple[Member, SeasonRota]]:
    pairs = zip(arrangement.members, arrangement.placed.rotas, strict=True)
    return [(member, rota) for member, rota in pairs if isinstance(rota, SeasonRota)]


def _costs_nothing(arrangement: Arrangement) -> bool:
    """Return whether every field fares as well as it would alone."""
    if arrangement.behind:
        return False
    return all(
        rota.soil.mean_unmet <= member.alone.unmet + _AS_IF_ALONE for member, rota in _seasons(arrangement)
    )


def _best(arrangements: Sequence[Arrangement]) -> Arrangement:
    """Return the arrangement that keeps most cycles and then serves the crops best, hectare for hectare."""
    fewest = min(len(arrangement.behind) for arrangement in arrangements)
    kept = [arrangement for arrangement in arrangements if len(arrangement.behind) == fewest]
    if fewest:  # some field falls behind whatever is done, so the one that gets least should get what it can
        return max(kept, key=_least_served)
    kept = [arrangement for arrangement in kept if _serves_every_crop(arrangement)] or kept
    return kept[best_of([_score(arrangement) for arrangement in kept])]


def _serves_every_crop(arrangement: Arrangement) -> bool:
    return all(rota.field.is_served(rota.soil) for _, rota in _seasons(arrangement))


def _score(arrangement: Arrangement) -> Score:
    """Return the crops' unmet use (m), as a mean over the fields with seasons, and their water (m³)."""
    area = unmet = pumped = 0.0
    for member, rota in _seasons(arrangement):
        field_area = member.field.system.field.area
        area += field_area
        unmet += field_area * rota.soil.mean_unmet
        pumped += rota.field.pumped([run for cycle in rota.cycles for run in cycle.runs])
    return Score(unmet / max(area, 1), pumped)


def _least_served(arrangement: Arrangement) -> float:
    """Return the least share of its cycles, or of its crop's use, that any field gets."""
    shares = []
    for member, rota in zip(arrangement.members, arrangement.placed.rotas, strict=True):
        if isinstance(rota, SeasonRota):
            shares.append(1 - rota.soil.mean_unmet / float(rota.field.season.crop_et.sum()))
        else:
            in_time = [cycle for cycle in rota.cycles if member.zero + cycle.start < arrangement.farm.end]
            shares.append(len(in_time) / len(member.due_times(rota.cycles[0].start)))
    return min(shares)
