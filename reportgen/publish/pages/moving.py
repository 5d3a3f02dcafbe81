"""How far the pipe is carried, rolled or towed, and how few moves could do."""

from reportgen.analysis.studies.study import Study
from reportgen.publish.blocks import Block, Text
from reportgen.publish.locale import Locale
from reportgen.publish.report import Report
from reportgen.publish.sheets.kinds import moving_notes
from reportgen.simulation.scheduling.moving import whole_minutes


def moving_blocks(report: Report, study: Study, locale: Locale) -> list[Block]:
    """Return paragraphs on the lower bound on moves and on the distance carried."""
    _ = locale
    metrics = report.metrics
    fewest = report.result.fewest_moves
    if metrics.moves == fewest and report.feasible:
        bound = _(
            "No plan with this pipe and throw can wet the field in fewer moves than this one's {count}.",
            count=fewest,
        )
    else:
        bound = _(
            "The lower bound on moves is {count}: with fewer, this pipe and throw cannot wet the field at "
            "all.",
            count=fewest,
        )
    moving = [_distance_and_time(report, study, locale), *moving_notes(report.system, locale)]
    return [Text(bound), Text(" ".join(moving))]


def _distance_and_time(report: Report, study: Study, locale: Locale) -> str:
    _ = locale
    lateral = report.system.lateral
    total = locale.amount(report.metrics.carried, "length", trim=True)
    time = locale.duration(whole_minutes(study.move_estimate))
    if lateral.is_rolled:
        return _(
            "Rolling comes to {total} in a cycle, any empty roll back included. By the estimate for wheel "
            "lines, an ordinary move takes one person {time}, with the draining.",
            total=total,
            time=time,
        )
    if lateral.is_towed:
        return _(
            "Towing comes to {total} in a cycle, any tow back included. By the estimate for pod lines, an "
            "ordinary move takes one person {time}.",
            total=total,
            time=time,
        )
    return _(
        "The pipe is carried {total} in a cycle, the carry back to the start included: {mean} a move. "
        "By the estimate for farm hand lines, an ordinary move takes one person {time}.",
        total=total,
        mean=locale.amount(study.mean_carry, "length", trim=True),
        time=time,
    )
