"""Many varied starts, refined by gradient descent; the best are shaken, then polished on a finer grid."""

import itertools
from dataclasses import replace

import numpy as np

from reportgen.planning import tuning
from reportgen.planning.coverage import Coverage
from reportgen.planning.objective import Objective, Scored
from reportgen.planning.problem import Candidate, SearchProblem
from reportgen.planning.starts import any_angles, row_starts, scattered_starts, shaken


def search(problem: SearchProblem, effort: float, rng: np.random.Generator) -> list[Candidate]:
    """Return the best one or two layouts found."""
    fixed = replace(problem, free_outlets=False)
    screened = _screen(fixed, effort, rng)
    if problem.count > tuning.MANY_POSITIONS:
        finalists = screened[:1]
    elif problem.space.any_angle and effort >= tuning.FULL:
        finalists = _hop(fixed, screened, rng)
    else:
        fewest = 2 if effort > tuning.FOLLOW_UP else 1
        finalists = screened[: max(round(tuning.FINALISTS * effort), fewest)]
    polished = _polish(fixed, finalists)
    if problem.free_outlets:
        # Moved outlets can raise the rate, which only the verifier sees, so both kinds go forward.
        with_moved_outlets = _polish(problem, _polish(problem, finalists)[:1])
        return [polished[0].candidate, with_moved_outlets[0].candidate]
    kept = 1 if effort < tuning.FULL else 2
    return [scored.candidate for scored in polished[:kept]]


def _affordable_starts(problem: SearchProblem, coverage: Coverage, effort: float) -> int:
    """Return how many starts can be screened within this share of a full search's work."""
    cost = tuning.OVERHEAD + coverage.pairs_per_head * problem.count * len(problem.outlets)
    if not problem.space.is_box:  # the pipe must be kept within an outline
        cost += tuning.OVERHEAD
    starts = max(round(tuning.WORK * effort / cost / tuning.SCREENING), 2)
    if problem.starts and problem.count <= tuning.MANY_POSITIONS:
        starts = max(round(starts * tuning.WITH_A_START), 2)
    starts = min(starts, tuning.STARTS_PER_POSITION * problem.count)
    if problem.space.any_angle and problem.count <= tuning.MANY_POSITIONS:  # free angles make more basins
        starts += starts // 4
    return starts


def _screen(problem: SearchProblem, effort: float, rng: np.random.Generator) -> list[Scored]:
    """Return rough layouts, best first. Two thirds of the starts are fresh, and the rest are shaken."""
    coverage = problem.coverage(coarseness=2)
    objective = Objective(problem, coverage, tuning.SCREENING_STIFFNESS)
    points = coverage.samples.points[: coverage.samples.cells]
    starts = _affordable_starts(problem, coverage, effort)
    fresh = max(starts * 2 // 3, 2)
    in_rows = max(fresh, 3) if problem.count > tuning.MANY_POSITIONS else max(fresh // 3, 2)
    varied = itertools.chain(
        itertools.islice(row_starts(problem), in_rows), scattered_starts(problem, points, rng)
    )
    glanced = []
    for start in itertools.islice(varied, 2 * fresh):  # many more are glanced at than are followed up
        nudge = rng.normal(0, tuning.OFF_THE_SADDLE * problem.kernel.reach, start.centres.shape)
        nudged = replace(start, centres=start.centres + nudge)
        glanced.append(objective.descend(nudged, tuning.SCREENING // 3))
    promising = _distinct(glanced)[: max(fresh // 2, 2)]
    found = [objective.descend(scored.candidate, tuning.SCREENING) for scored in promising]
    found += [objective.descend(start, 2 * tuning.SCREENING) for start in problem.starts]
    if problem.count > tuning.MANY_POSITIONS:
        tries = round(tuning.GAP_TRIES * effort**1.5)
        return [_fill_gaps(objective, _distinct(found)[0], tries, rng)]
    for _ in range(starts - fresh):
        start = shaken(problem, _random_leader(found, rng), points, rng)
        found.append(objective.descend(start, tuning.SCREENING))
    return _distinct(found)


def _random_leader(found: list[Scored], rng: np.random.Generator) -> Candidate:
    """Return one of the best few layouts, drawn at random."""
    leaders = _distinct(found)[: tuning.FINALISTS]
    return leaders[int(rng.integers(len(leaders)))].candidate


def _fill_gaps(objective: Objective, best: Scored, tries: int, rng: np.random.Generator) -> Scored:
    """Return a layout in rows after tries at laying one of its laterals another way where it is driest."""
    problem = objective.problem
    coverage = objective.coverage
    for _ in range(tries):
        old = best.candidate
        depths = problem.even_depths(coverage, old.centres, old.angles)
        driest = np.argsort(depths)[: max(len(depths) // tuning.GAP_DIVISOR, 1)]
        gap = coverage.samples.points[rng.choice(driest)]
        noisy_times = old.times * rng.uniform(1, tuning.SPARE_NOISE, problem.count)
        if rng.random() < tuning.JUMP_CHANCE:
            moved = noisy_times.argmin()
        else:
            moved = np.hypot(*(old.centres - gap).T).argmin()
        centres = old.centres.copy()
        angles = old.angles.copy()
        centres[moved] = gap
        angles[moved] = any_angles(problem, rng, 1)[0]
        trial = objective.descend(replace(old, centres=centres, angles=angles), tuning.SCREENING)
        if trial.cost < best.cost:
            best = trial
    return best


def _distinct(found: list[Scored]) -> list[Scored]:
    """Return the layouts best first, without those so close in cost that they are likely the same."""
    kept: list[Scored] = []
    for scored in sorted(found, key=lambda scored: scored.cost):
        if not kept or scored.cost - kept[-1].cost > tuning.SAME_COST:
            kept.append(scored)
    return kept


def _hop(problem: SearchProblem, screened: list[Scored], rng: np.random.Generator) -> list[Scored]:
    """Return the best two after more tries on the fine grid: free angles make many like basins."""
    coverage = problem.coverage()
    objective = Objective(problem, coverage, stiffness=1)
    points = coverage.samples.points[: coverage.samples.cells]
    evaluations = tuning.POLISHING // 2
    finalists = screened[: tuning.ANY_ANGLE_FINALISTS]
    found = [objective.descend(finalist.candidate, evaluations) for finalist in finalists]
    for _ in range(tuning.HOPS_PER_POSITION * problem.count):
        start = shaken(problem, _random_leader(found, rng), points, rng)
        found.append(objective.descend(start, evaluations))
    return _distinct(found)[:2]


def _polish(problem: SearchProblem, finalists: list[Scored]) -> list[Scored]:
    """Return the finalists refined on the fine grid, first with soft penalties and then with stiff ones."""
    coverage = problem.coverage()
    soft = Objective(problem, coverage, stiffness=1)
    stiff = Objective(problem, coverage, tuning.FINAL_STIFFNESS)
    polished = []
    for finalist in finalists:
        nearly = soft.descend(finalist.candidate, tuning.POLISHING // 2)
        polished.append(stiff.descend(nearly.candidate, tuning.POLISHING))
    return sorted(polished, key=lambda scored: scored.cost)
