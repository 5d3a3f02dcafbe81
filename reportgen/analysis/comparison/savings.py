"""What a change saves in a year against the system as it is, and whether it is worth making."""

from collections.abc import Mapping
from dataclasses import dataclass

from reportgen.analysis.comparison.basis import (
    Figures,
    SameCycle,
    SameSeason,
    choose_basis,
    figures_on,
    low_quarter_depth,
)
from reportgen.analysis.result import Result
from reportgen.model.fuels import WORK_FROM_FUEL
from reportgen.model.prices import Prices
from reportgen.model.season import Season

LONGEST_PAYBACK = 10  # years
ELECTRICITY = "electricity"
_NOTICEABLE = 0.01  # of a year's use, or of the crop's need
_ROUNDING = 1e-9  # of a year's use


@dataclass(frozen=True)
class PricedPlan:
    """A plan with its prices, and its crop and weather if it has a season."""

    result: Result
    prices: Prices
    season: Season | None


@dataclass(frozen=True)
class Year:
    """What a plan takes in a year."""

    labour: float  # s
    pumped: float  # m³
    bought: Mapping[str, float]  # J of ELECTRICITY at the meter, or m³ of a fuel
    costs: Mapping[str, float]  # of whichever of "labour", "water" and "energy" has a price
    yield_loss: float | None  # known only from a season, for a crop with a Ky


@dataclass(frozen=True)
class Saving:
    """A year of the baseline and a year of a changed plan. A saving is negative if the change takes more."""

    before: Year
    after: Year
    from_seasons: bool
    cost: float | None  # of making the change
    starves_crop: bool  # whether it leaves the crop shorter of water than the baseline does
    relieves_crop: bool
    misses_more: bool  # whether it misses a limit that the baseline meets

    @property
    def water(self) -> float:
        """Return the water (m³) that is saved."""
        return _less(self.before.pumped, self.after.pumped)

    @property
    def labour(self) -> float:
        """Return the labour (s) that is saved."""
        return _less(self.before.labour, self.after.labour)

    @property
    def energy(self) -> dict[str, float]:
        """Return the ELECTRICITY (J) or fuel (m³) that is saved, for each that either plan's pump runs on."""
        before = self.before.bought
        after = self.after.bought
        return {source: _less(before.get(source, 0), after.get(source, 0)) for source in {**before, **after}}

    @property
    def priced(self) -> list[str]:
        """Return whichever of "labour", "water" and "energy" has a price in both plans."""
        return [name for name in self.before.costs if name in self.after.costs]

    @property
    def money(self) -> float | None:
        """Return the money that is saved on what is priced, or None if nothing is."""
        if not self.priced:
            return None
        return sum(_less(self.before.costs[name], self.after.costs[name]) for name in self.priced)

    @property
    def payback(self) -> float | None:
        """Return the years in which the saving repays the cost, or None if that is unknown or never.

        It is unknown for a plan that starves the crop, since the yield that is lost has no price.
        """
        if self.cost is None or self.money is None or self.money <= 0 or self.starves_crop:
            return None
        return self.cost / self.money

    @property
    def gain(self) -> float:
        """Return the money that is saved in LONGEST_PAYBACK years, less the cost. Unknowns count as 0."""
        return LONGEST_PAYBACK * (self.money or 0) - (self.cost or 0)

    @property
    def is_worthwhile(self) -> bool:
        """Return whether the change does no harm, and either relieves the crop or saves enough."""
        if self.starves_crop or self.misses_more:
            return False
        if self.relieves_crop:
            return True
        if self.money and self.gain < 0:
            return False
        return self._is_noticeable()

    def _is_noticeable(self) -> bool:
        before = self.before
        saved_of_used = [
            (self.water, before.pumped),
            (self.labour, before.labour),
            (self.money or 0, sum(before.costs.values())),
            *((self.energy[source], used) for source, used in before.bought.items()),
        ]
        return any(saved > _NOTICEABLE * used for saved, used in saved_of_used)


def yearly_saving(baseline: PricedPlan, plan: PricedPlan, cycles: float, cost: float | None) -> Saving | None:
    """Return what the plan saves against the baseline, or None if either waters nothing.

    A year is the season if both have one over the same days. Otherwise it is so many `cycles` of the
    baseline, and as many of the plan as do the same job.
    """
    basis = choose_basis([baseline.result, plan.result], [baseline.season, plan.season])
    before = figures_on(basis, baseline.result)
    after = figures_on(basis, plan.result)
    if not before or not after:
        return None

    from_seasons = isinstance(basis, SameSeason)
    repeats = 1.0
    if not from_seasons:
        repeats = cycles / before.cycles

    shorter_by = 0.0  # plans that are scaled to one depth give the crop the same
    if from_seasons:
        shorter_by = _season_shortfall(plan) - _season_shortfall(baseline)
    elif isinstance(basis, SameCycle):
        shorter_by = _cycle_shortfall(plan.result) - _cycle_shortfall(baseline.result)

    return Saving(
        before=_year(baseline, before, repeats, from_seasons),
        after=_year(plan, after, repeats, from_seasons),
        from_seasons=from_seasons,
        cost=cost,
        starves_crop=shorter_by > _NOTICEABLE,
        relieves_crop=shorter_by < -_NOTICEABLE,
        misses_more=bool(_missed_limits(plan.result) - _missed_limits(baseline.result)),
    )


def best_first(savings: Mapping[int, Saving]) -> list[int]:
    """Return the numbers of the worthwhile changes, by their gain and then by the water that they save."""
    worthwhile = [number for number, saving in savings.items() if saving.is_worthwhile]
    return sorted(worthwhile, key=lambda number: (-savings[number].gain, -savings[number].water))


def _less(before: float, after: float) -> float:
    """Return the difference, or 0 if it is only rounding, which would pay back in a billion years."""
    if abs(before - after) <= _ROUNDING * before:
        return 0.0
    return before - after


def _year(plan: PricedPlan, figures: Figures, repeats: float, from_season: bool) -> Year:
    prices = plan.prices
    work_done = repeats * figures.energy
    bought = {ELECTRICITY: work_done / prices.pump_efficiency}
    if prices.fuel:
        bought = {prices.fuel.name: work_done / WORK_FROM_FUEL[prices.fuel.name]}

    yield_loss = None
    if from_season and plan.result.season:
        yield_loss = plan.result.season.totals.yield_loss
    costs = {name: repeats * cost for name, cost in prices.running_costs(figures).items()}
    return Year(repeats * figures.labour, repeats * figures.pumped, bought, costs, yield_loss)


def _season_shortfall(plan: PricedPlan) -> float:
    """Return the share of the crop's need that the season does not meet."""
    assert plan.season and plan.result.season
    need = float(plan.season.crop_et.sum())
    if need <= 0:
        return 0.0
    return plan.result.season.totals.unmet / need


def _cycle_shortfall(result: Result) -> float:
    """Return the share of the required depth that the driest quarter lacks, if the plan misses that depth."""
    if "depth" not in _missed_limits(result):
        return 0.0
    return max(1 - low_quarter_depth(result) / result.system.limits.min_depth, 0)


def _missed_limits(result: Result) -> set[str]:
    return {problem.limit for problem in result.findings.problems}
