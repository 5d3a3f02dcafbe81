"""A season's jobs in order, with the pipe taken off for each cutting of hay and laid back after it."""

from dataclasses import replace

from reportgen.simulation.scheduling.jobs import Job, jobs
from reportgen.simulation.verification.season import SeasonPlan


def season_jobs(plan: SeasonPlan, zero: int = 0) -> tuple[Job, ...]:
    """Return a season's jobs with its take-offs for hay, if the season begins at the minute `zero`."""
    listed = list(jobs((number, cycle.shifted(zero)) for number, cycle in enumerate(plan.cycles)))
    for cutting_number, cutting in enumerate(plan.cuttings):
        moves = [move._replace(start=move.start + zero, end=move.end + zero) for move in cutting.take_off]
        if not moves:
            continue
        before = [job for job in listed if job.start <= moves[0].start]
        after = listed[len(before) :]
        cycle = before[-1].cycle if before else 0
        take_offs = []
        sets = dict.fromkeys(move.set for move in moves)
        for order, set_index in enumerate(sets):
            at_this_set = tuple(move for move in moves if move.set == set_index)
            # Negative, so that it is the number of no watering job.
            job_number = -1 - cutting_number - order * len(plan.cuttings)
            take_offs.append(Job(cycle, job_number, set_index, at_this_set, (), "take-off"))
        listed = [*before, *take_offs, *_with_lay_backs(after)]
    return tuple(listed)


def _with_lay_backs(later: list[Job]) -> list[Job]:
    """Return the jobs after a take-off, with those that bring each lateral back marked."""
    laid_back: set[int] = set()
    marked = []
    for job in later:
        if job.moves and laid_back.isdisjoint(job.laterals):
            job = replace(job, chore="lay-back")
            laid_back.update(job.laterals)
        marked.append(job)
    return marked
