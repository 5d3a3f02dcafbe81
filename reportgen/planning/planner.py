"""The search over numbers of sprinklers and positions. A search method places each such number."""

import math
from collections.abc import Iterable, Sequence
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
        self.system = system
        self.search = search
        self.cores = cores
        self.searcher = Searcher(system, search)
        self.space = self.searcher.space
        self.options = [self.searcher.option(outlets) for outlets in outlet_choices(system)]
        self.fewest_moves = min(map(self.fewest_moves_with, self.options))
        self._plans: dict[tuple[LateralOption, int], Plan | None] = {}
        self._efforts: dict[tuple[LateralOption, int], float] = {}

    def run(self) -> tuple[Plan | None, tuple[Obstacle, ...]]:
        """Return the best plan, or the nearest miss, and whatever rules out a feasible one."""
        if obstacle := cannot_run(self.space, self.options):
            return None, (obstacle,)
        proofs = tuple(impossibilities(self.space, self.options, self.fewest_moves, self.search.moves))
        if proofs:
            return self._plan_to_show(), proofs
        self._survey()
        if not (leader := self.leader()):
            return None, (NothingFound(),)
        near_miss = leader.positions <= EXACT_UP_TO and self._shortfall(leader.plan) < tuning.NEAR_MISS
        if leader.plan.feasible or near_miss:
            self._deepen(leader.option, leader.positions)
        return self.rerouted((self.leader() or leader).plan), ()

    def fewest_moves_with(self, option: LateralOption) -> int:
        """Return a lower bound on the positions that this option needs."""
        lateral = self.system.lateral
        heads = len(option.outlets)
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
        new_tasks = [task for task in tasks if task.effort > self._efforts.get(self._key(task), 0.0)]
        new_plans = on_cores(self.searcher, new_tasks, self.cores)
        for task, found in zip(new_tasks, new_plans, strict=True):
            key = self._key(task)
            plans = [plan for plan in (self._plans.get(key), found) if plan]
            self._plans[key] = self._best(plans) if plans else None
            self._efforts[key] = task.effort
        return [self._plans[self._key(task)] for task in tasks]

    def leader(self) -> Attempt | None:
        """Return the best attempt so far, or None if none has given a plan."""
        attempts = {plan: Attempt(*key, plan) for key, plan in self._plans.items() if plan}
        if not attempts:
            return None
        return attempts[self._best(attempts)]

    def rerouted(self, plan: Plan) -> Plan:
        """Return the plan on its best route. Plans that are only compared have a quicker, rougher one."""
        sets = plan.layout.sets
        if len(sets) <= EXACT_UP_TO or self.system.lateral.is_rolled:
            return plan
        in_order = [sets[index] for index in shortest_route(plan.layout.placements)]
        layout = Layout.of_one_lateral(irrigation_set.placements[0] for irrigation_set in in_order)
        layout = layout.timed(irrigation_set.run_minutes for irrigation_set in in_order)
        rerouted = simulate(self.system, layout).plan
        if plan.feasible and not rerouted.feasible:
            return plan
        return rerouted if rerouted.metrics.carried < plan.metrics.carried else plan

    def _plan_to_show(self) -> Plan | None:
        """Return a quick plan that shows what goes wrong, when it is proved that none can work."""
        count = self.search.moves or math.ceil(tuning.LARGE_FIELD_START * self.fewest_moves)
        if count > tuning.MOST_TO_SHOW:
            return None
        plan = self.plan_with(self.options[0], count, GLANCE)
        return self.rerouted(plan) if plan else None

    def _key(self, task: Task) -> tuple[LateralOption, int]:
        return self.searcher.option(task.outlets), task.positions

    def _best(self, plans: Iterable[Plan]) -> Plan:
        return best_plan(list(plans), self.search, self.system.limits)

    def _shortfall(self, plan: Plan) -> float:
        return shortfall(plan, self.system.limits)

    def _works(self, option: LateralOption, count: int, effort: float) -> bool:
        plan = self.plan_with(option, count, effort)
        return plan is not None and plan.feasible

    def _survey(self) -> None:
        """Try every option that the rate limit allows, at the given number of positions or at likely ones."""
        limits = self.system.limits
        options = self.options
        if limits.rate_rule == "instant":
            options = [option for option in options if option.peak <= limits.max_rate * tuning.RATE_MARGIN]
        if moves := self.search.moves:
            if len(options) > tuning.FEW_OPTIONS:
                options = self._most_promising(options, moves)
            tasks = [
                Task(option.outlets, moves, FULL, self._plans.get((option, moves))) for option in options
            ]
            self.plans_for(tasks)
            return
        # Those that are pulsed by hand come last, since the others may rule them out.
        for option in sorted(options, key=lambda option: option.pulsed_by_hand):
            if count := self._fewest_that_work(option):
                self._try_more(option, count)
        self._look_between()

    def _most_promising(self, options: list[LateralOption], moves: int) -> list[LateralOption]:
        """Return the few options that do best in a quick search, the best first."""
        plans = self.plans_for([Task(option.outlets, moves, GLANCE) for option in options])
        remaining = {plan: option for plan, option in zip(plans, options, strict=True) if plan}
        chosen: list[LateralOption] = []
        while remaining and len(chosen) < tuning.FEW_OPTIONS:
            chosen.append(remaining.pop(self._best(remaining)))
        return chosen

    def _fewest_that_work(self, option: LateralOption) -> int | None:
        """Return about the fewest positions that give a feasible plan, or None if no number does.

        It strides upwards until a number works, and then bisects back.
        """
        bound = self.fewest_moves_with(option)
        most = min(MOST_POSITIONS, tuning.MOST_TIMES_BOUND * (bound + 1))
        failed = bound - 1
        count = bound if bound <= tuning.SMALL_BOUND else int(tuning.LARGE_FIELD_START * failed)
        shortfalls: list[float] = []
        while True:
            count = min(count, MOST_POSITIONS)
            while count > failed + 1 and not option.most_minutes(count):  # no time for so many moves
                count = (count + failed + 1) // 2
            if self._too_laborious(option, count):
                return None
            plan = self.plan_with(option, count, SCAN)
            if plan and plan.feasible:
                return self._bisect(option, failed, count)
            if plan:
                shortfalls.append(self._shortfall(plan))
            hopeless = _stalled(shortfalls) or (plan and self._beyond_help(plan, count, bound))
            if hopeless or count >= most or not option.most_minutes(count + 1):
                return None
            failed = count
            count += max(1, count // tuning.STRIDE_DIVISOR)

    def _bisect(self, option: LateralOption, failed: int, works: int) -> int:
        """Return about the fewest positions that work, between a number that failed and one that works."""
        while works - failed > max(1, works // tuning.BISECTION_DIVISOR):
            middle = (failed + works) // 2
            if self._works(option, middle, SCAN):
                works = middle
            else:
                failed = middle
        return works

    def _beyond_help(self, plan: Plan, count: int, bound: int) -> bool:
        """Return whether a large plan lacks pumping time or reach, which more positions cannot give it."""
        limits = self.system.limits
        wanted_du = limits.min_du or 0
        even = plan.metrics.du > max(wanted_du, tuning.EVEN_ENOUGH_DU)
        patchy = plan.metrics.du < min(wanted_du, tuning.HOPELESS_DU)
        lacks_time = even and plan.metrics.mean_depth < limits.min_depth
        lacks_reach = patchy and count > tuning.HOPELESS_TIMES_BOUND * bound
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
        steps = tuning.LABOUR_STEPS if for_labour else tuning.QUALITY_STEPS
        before = self.plan_with(option, count, SCAN)
        fruitless = 0
        for _ in range(steps):
            count += max(1, int(count * step))
            if fruitless == tuning.FRUITLESS_STEPS or count > MOST_POSITIONS:
                return
            if self._too_laborious(option, count) or not option.most_minutes(count):
                return
            after = self.plan_with(option, count, SCAN, before)
            if for_labour or (before and after and self._earns_its_moves(before, after)):
                before = after
                fruitless = 0
            else:  # forgotten, or its small gain would still make it the leader
                fruitless += 1
                del self._plans[option, count], self._efforts[option, count]

    def _earns_its_moves(self, before: Plan, after: Plan) -> bool:
        """Return whether a plan with more positions serves the goal enough better to be worth them."""
        if not after.feasible:
            return False
        if self.search.goal == "most-uniform":
            return after.metrics.du > before.metrics.du + tuning.WORTH_A_MOVE_DU
        most_share = 1 - tuning.WORTH_A_MOVE_WATER
        if self.search.goal == "least-cost":
            return running_cost(after, self.search) < running_cost(before, self.search) * most_share
        return after.metrics.pumped < before.metrics.pumped * most_share

    def _look_between(self) -> None:
        """Try counts beside a near miss, since a stride can step from too uneven straight to too slow."""
        for _ in range(tuning.BETWEEN_TRIES):
            leader = self.leader()
            if not leader or leader.plan.feasible or self._shortfall(leader.plan) > tuning.NEAR_MISS / 2:
                return
            option, count, _ = leader
            tried = [positions for tried_option, positions in self._plans if tried_option is option]
            above = min((other for other in tried if other > count), default=count)
            below = max((other for other in tried if other < count), default=count)
            if not self._works(option, (count + above) // 2, SCAN):
                self.plan_with(option, (count + below + 1) // 2, SCAN)

    def _deepen(self, option: LateralOption, count: int) -> None:
        """Search the leader in full, and go on to one move fewer for as long as that works."""
        known = self._plans[option, count] if count > tuning.MANY_POSITIONS else None
        self.plan_with(option, count, FULL, known)
        fewer_is_better = self.search.goal in ("least-labour", "least-cost")
        if self.search.moves or not fewer_is_better or count > tuning.MOST_TO_DEEPEN:
            return
        for fewer in range(count - 1, self.fewest_moves_with(option) - 1, -1):
            if not self._works(option, fewer, FULL):
                break


def _stalled(shortfalls: list[float]) -> bool:
    """Return whether the latest shortfalls are hardly less than those before them."""
    earlier = shortfalls[: -tuning.STALLED_TRIES]
    latest = shortfalls[-tuning.STALLED_TRIES :]
    return bool(earlier) and min(latest) > tuning.STALLED_SHORTFALL * min(earlier)
