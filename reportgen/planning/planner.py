"""The search over numbers of sprinklers and positions. A search method places each such number."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from reportgen.common.constants import MINUTE
from reportgen.common.cores import on_cores
from reportgen.model.layout import MOST_POSITIONS, Layout
from reportgen.model.plan import Plan
from reportgen.model.scenario import SearchOptions
from reportgen.model.system import System
from reportgen.planning import tuning
from reportgen.planning.bounds import cannot_run, fewest_moves, impossibilities
from reportgen.planning.lateral_option import LateralOption, outlet_choices
from reportgen.planning.methods import METHODS_THAT_MOVE_OUTLETS
from reportgen.planning.obstacles import NothingFound, Obstacle
from reportgen.planning.ranking import best_plan, running_cost, shortfall
from reportgen.planning.route import EXACT_UP_TO, shortest_route
from reportgen.planning.searcher import Searcher, Task
from reportgen.planning.tuning import FULL, GLANCE, SCAN
from reportgen.simulation.simulate import simulate


class Attempt(NamedTuple):
    """The best plan found for one lateral option and one number of positions."""

    option: LateralOption
    positions: int
    plan: Plan


class Planner:
    """A search that remembers its plans, so that others near the best can be asked for afterwards."""

    def __init__(self, system: System, search: SearchOptions, cores: int = 1) -> None:
        self.system, self.search, self.cores = system, search, cores
        self.searcher = Searcher(system, search)
        self.space = self.searcher.space
        self.options = [self.searcher.option(outlets) for outlets in outlet_choices(system)]
        self.fewest_moves = min(map(self.fewest_moves_with, self.options))
        self._plans: dict[tuple[LateralOption, int], Plan | None] = {}
        self._efforts: dict[tuple[LateralOption, int], float] = {}

    def run(self) -> tuple[Plan | None, tuple[Obstacle, ...]]:
        """Return the best plan, or the nearest miss, and whatever rules out a feasible one."""
        moves = self.search.moves
        if obstacle := cannot_run(self.space, self.options):
            return None, (obstacle,)
        if proofs := tuple(impossibilities(self.space, self.options, self.fewest_moves, moves)):
            count = moves or math.ceil(tuning.LARGE_FIELD_START * self.fewest_moves)
            nearest = self.plan_with(self.options[0], count, GLANCE) if count <= tuning.MOST_TO_SHOW else None
            return nearest and self.rerouted(nearest), proofs
        self._survey()
        if not (leader := self.leader()):
            return None, (NothingFound(),)
        near_miss = leader.positions <= EXACT_UP_TO and self._shortfall(leader.plan) < tuning.NEAR_MISS
        if leader.plan.feasible or near_miss:
            self._deepen(leader.option, leader.positions)
        return self.rerouted((self.leader() or leader).plan), ()

    def fewest_moves_with(self, option: LateralOption) -> int:
        """Return a lower bound on the positions that this option needs."""
        lateral, heads = self.system.lateral, len(option.outlets)
        outlets_move = not lateral.outlets or self.search.method in METHODS_THAT_MOVE_OUTLETS
        span = lateral.length if outlets_move and heads > 1 else option.span
        return fewest_moves(self.space, heads, span, option.reach, self.system.limits.cover)

    def plan_with(
        self, option: LateralOption, count: int, effort: float, start: Plan | None = None
    ) -> Plan | None:
        """Return the best plan found with `count` positions, searching unless that has been done as hard."""
        return self.plans_for([Task(option.outlets, count, effort, start)])[0]

    def plans_for(self, tasks: Sequence[Task]) -> list[Plan | None]:
        """Return the best plan known for each task, having shared the new ones among the cores."""
        keys = [(self.searcher.option(task.outlets), task.positions) for task in tasks]
        new = [
            (key, task)
            for key, task in zip(keys, tasks, strict=True)
            if task.effort > self._efforts.get(key, 0.0)
        ]
        for (key, task), found in zip(
            new, on_cores(self.searcher, [task for _, task in new], self.cores), strict=True
        ):
            plans = list(filter(None, (self._plans.get(key), found)))
            self._plans[key] = best_plan(plans, self.search, self.system.limits) if plans else None
            self._efforts[key] = task.effort
        return [self._plans[key] for key in keys]

    def leader(self) -> Attempt | None:
        """Return the best attempt so far, or None if none has given a plan."""
        attempts = {plan: Attempt(*key, plan) for key, plan in self._plans.items() if plan}
        return attempts[best_plan(list(attempts), self.search, self.system.limits)] if attempts else None

    def rerouted(self, plan: Plan) -> Plan:
        """Return the plan on its best route. Plans that are only compared have a quicker, rougher one."""
        sets = plan.layout.sets
        if len(sets) <= EXACT_UP_TO or self.system.lateral.is_rolled:
            return plan
        in_order = [sets[index] for index in shortest_route(plan.layout.placements)]
        layout = Layout.of_one_lateral(one.placements[0] for one in in_order)
        other = simulate(self.system, layout.timed(one.run_minutes for one in in_order)).plan
        shorter = other.metrics.carried < plan.metrics.carried
        return other if shorter and (other.feasible or not plan.feasible) else plan

    def _shortfall(self, plan: Plan) -> float:
        return shortfall(plan, self.system.limits)

    def _works(self, option: LateralOption, count: int, effort: float) -> bool:
        plan = self.plan_with(option, count, effort)
        return plan is not None and plan.feasible

    def _survey(self) -> None:
        """Try every option that the rate limit allows, at the given number of positions or at likely ones."""
        limits, moves = self.system.limits, self.search.moves
        fastest = limits.max_rate * tuning.RATE_MARGIN
        options = [one for one in self.options if limits.rate_rule != "instant" or one.peak <= fastest]
        if moves:
            if len(options) > tuning.FEW_OPTIONS:
                options = self._most_promising(options, moves)
            self.plans_for(
                [Task(option.outlets, moves, FULL, self._plans.get((option, moves))) for option in options]
            )
            return
        for option in sorted(options, key=lambda one: one.pulsed_by_hand):  # the others may rule these out
            if count := self._fewest_that_work(option):
                self._try_more(option, count)
        self._look_between()

    def _most_promising(self, options: list[LateralOption], moves: int) -> list[LateralOption]:
        plans = self.plans_for([Task(option.outlets, moves, GLANCE) for option in options])
        left, chosen = (
            {plan: option for plan, option in zip(plans, options, strict=True) if plan},
            list[LateralOption](),
        )
        while left and len(chosen) < tuning.FEW_OPTIONS:
            chosen.append(left.pop(best_plan(list(left), self.search, self.system.limits)))
        return chosen

    def _fewest_that_work(self, option: LateralOption) -> int | None:
        """Stride upwards until a number of positions works, then bisect back."""
        bound, misses = self.fewest_moves_with(option), list[float]()
        failed = bound - 1
        count = bound if bound <= tuning.SMALL_BOUND else int(tuning.LARGE_FIELD_START * failed)
        most = min(MOST_POSITIONS, tuning.MOST_TIMES_BOUND * (bound + 1))
        while True:
            count = min(count, MOST_POSITIONS)
            while count > failed + 1 and not option.most_minutes(count):
                count = (count + failed + 1) // 2
            if self._too_laborious(option, count):
                return None
            plan = self.plan_with(option, count, SCAN)
            if plan and plan.feasible:
                break
            if plan:
                misses.append(self._shortfall(plan))
            hopeless = _stalled(misses) or (plan and self._beyond_help(plan, count, bound))
            if hopeless or count >= most or not option.most_minutes(count + 1):
                return None
            failed, count = count, count + max(1, count // tuning.STRIDE_DIVISOR)
        while count - failed > max(1, count // tuning.BISECTION_DIVISOR):
            middle = (failed + count) // 2
            failed, count = (failed, middle) if self._works(option, middle, SCAN) else (middle, count)
        return count

    def _beyond_help(self, plan: Plan, count: int, bound: int) -> bool:
        """Return whether a large plan lacks pumping time or reach, which more positions cannot give it."""
        limits, du, wanted = self.system.limits, plan.metrics.du, self.system.limits.min_du or 0
        lacks_time = du > max(wanted, tuning.EVEN_ENOUGH_DU) and plan.metrics.mean_depth < limits.min_depth
        lacks_reach = du < min(wanted, tuning.HOPELESS_DU) and count > tuning.HOPELESS_TIMES_BOUND * bound
        return count > EXACT_UP_TO and (lacks_time or lacks_reach)

    def _too_laborious(self, option: LateralOption, count: int) -> bool:
        """Return whether so many positions could not tie on labour with a feasible plan already found."""
        labours = [plan.metrics.labour for plan in self._plans.values() if plan and plan.feasible]
        if self.search.goal != "least-labour" or not labours:
            return False
        return option.least_labour(count) * MINUTE > tuning.LABOUR_TIE * min(labours)

    def _try_more(self, option: LateralOption, count: int) -> None:
        """Add positions to the fewest that work, for as long as that serves the goal."""
        for_labour = self.search.goal == "least-labour"
        step = tuning.LABOUR_STEP if for_labour else tuning.QUALITY_STEP
        fruitless, before = 0, self.plan_with(option, count, SCAN)
        for _ in range(tuning.LABOUR_STEPS if for_labour else tuning.QUALITY_STEPS):
            count += max(1, int(count * step))
            if fruitless == tuning.FRUITLESS_STEPS or count > MOST_POSITIONS:
                return
            if self._too_laborious(option, count) or not option.most_minutes(count):
                return
            after = self.plan_with(option, count, SCAN, before)
            if for_labour or (before and after and self._earns_its_moves(before, after)):
                fruitless, before = 0, after
            else:  # forgotten, or its small gain would still make it the leader
                fruitless += 1
                del self._plans[option, count], self._efforts[option, count]

    def _earns_its_moves(self, before: Plan, after: Plan) -> bool:
        if self.search.goal == "most-uniform":
            return after.feasible and after.metrics.du > before.metrics.du + tuning.WORTH_A_MOVE_DU
        by_cost = self.search.goal == "least-cost"
        was, now = (
            running_cost(plan, self.search) if by_cost else plan.metrics.pumped for plan in (before, after)
        )
        return after.feasible and now < was * (1 - tuning.WORTH_A_MOVE_WATER)

    def _look_between(self) -> None:
        """Try counts beside a near miss, since a stride can step from too uneven straight to too slow."""
        for _ in range(tuning.BETWEEN_TRIES):
            leader = self.leader()
            if not leader or leader.plan.feasible or self._shortfall(leader.plan) > tuning.NEAR_MISS / 2:
                return
            option, count = leader.option, leader.positions
            tried = [other for one, other in self._plans if one is option]
            above = min((other for other in tried if other > count), default=count)
            below = max((other for other in tried if other < count), default=count)
            if not self._works(option, (count + above) // 2, SCAN):
                self.plan_with(option, (count + below + 1) // 2, SCAN)

    def _deepen(self, option: LateralOption, count: int) -> None:
        """Search the leader in full, and go on to one move fewer for as long as that works."""
        known = self._plans[option, count] if count > tuning.MANY_POSITIONS else None
        self.plan_with(option, count, FULL, known)
        if (
            self.search.moves
            or self.search.goal not in ("least-labour", "least-cost")
            or count > tuning.MOST_TO_DEEPEN
        ):
            return
        for fewer in range(count - 1, self.fewest_moves_with(option) - 1, -1):
            if not self._works(option, fewer, FULL):
                break


def _stalled(misses: list[float]) -> bool:
    """Return whether the latest shortfalls are hardly less than those before them."""
    earlier, latest = misses[: -tuning.STALLED_TRIES], misses[-tuning.STALLED_TRIES :]
    return bool(earlier) and min(latest) > tuning.STALLED_SHORTFALL * min(earlier)
