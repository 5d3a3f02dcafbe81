"""Changes to the pipe that is moved, and to where its sprinklers stand."""

from dataclasses import dataclass, replace
from itertools import pairwise

from reportgen.changes.change import Change, with_stated, with_system
from reportgen.changes.misfits import Misfit, lateral_misfit, out_of_range
from reportgen.model.pipes import Lateral, Section, TradeSize, cut_to, within_pipe
from reportgen.model.scenario import Scenario
from reportgen.model.stated import StatedOutlets


def _with_sections(lateral: Lateral, sections: tuple[Section, ...]) -> Lateral:
    """Return the lateral with these sections. Its risers are of the same stuff as the first."""
    if not lateral.riser:
        return replace(lateral, sections=sections)
    riser = replace(sections[0].pipe, diameter=lateral.riser.diameter, size=None)
    return replace(lateral, sections=sections, riser=riser)


def _with_outlets(scenario: Scenario, stated: StatedOutlets) -> Scenario | Misfit:
    lateral = scenario.system.lateral
    if misfit := lateral_misfit(stated, lateral.length):
        return misfit
    outlets = within_pipe(stated.along(lateral.length), lateral.length)
    return with_system(with_stated(scenario, outlets=stated), lateral=replace(lateral, outlets=outlets))


@dataclass(frozen=True)
class LateralSizes(Change):
    """Named sizes from the inlet on, with a reducer between each two, so far (m) from the inlet."""

    sizes: tuple[TradeSize, ...]
    reducers: tuple[float, ...] = ()

    def apply(self, scenario: Scenario) -> Scenario | Misfit:
        lateral = scenario.system.lateral
        stretches = pairwise([0.0, *self.reducers, lateral.length - lateral.inlet_at])
        sections = []
        for size, (start, end) in zip(self.sizes, stretches, strict=True):
            if end <= start:
                return Misfit("a reducer lies beyond the end of the lateral", ("lateral", "sections"))
            pipe = lateral.sections[0].pipe.in_size(size, scenario.stated.lateral_c)
            sections.append(Section(end - start, pipe))
        return with_system(scenario, lateral=_with_sections(lateral, tuple(sections)))


@dataclass(frozen=True)
class LateralLength(Change):
    """A lateral of this length (m), cut or lengthened at its far end, with its sprinklers as stated."""

    length: float

    def apply(self, scenario: Scenario) -> Scenario | Misfit:
        if not 0.5 <= self.length <= 2000:
            return out_of_range("lateral", "length")
        lateral = scenario.system.lateral
        inlet_at = self.length / 2 if lateral.inlet_at else 0.0
        sections = cut_to(lateral.sections, self.length - inlet_at)
        lateral = replace(lateral, length=self.length, inlet_at=inlet_at, sections=sections)
        given = scenario.given.with_each(lambda placement: replace(placement, length=self.length))
        scenario = with_system(replace(scenario, given=given), lateral=lateral)
        return _with_outlets(scenario, scenario.stated.outlets)


@dataclass(frozen=True)
class SprinklerCount(Change):
    """So many sprinklers, evenly spread. None leaves their number to the planner."""

    count: int | None

    def apply(self, scenario: Scenario) -> Scenario | Misfit:
        return _with_outlets(scenario, StatedOutlets(count=self.count))


@dataclass(frozen=True)
class SprinklerSpacing(Change):
    """Sprinklers so far apart (m), with the first so far (m) from the inlet."""

    spacing: float
    first_at: float

    def apply(self, scenario: Scenario) -> Scenario | Misfit:
        return _with_outlets(scenario, StatedOutlets(spacing=self.spacing, first_at=self.first_at))
