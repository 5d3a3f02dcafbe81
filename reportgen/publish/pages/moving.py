"""How far the pipe is carried, and how few moves could do."""

import numpy as np

from reportgen.analysis.studies.study import Study
from reportgen.common.constants import MINUTE
from reportgen.publish.blocks import Block, Text
from reportgen.publish.locale import Locale
from reportgen.publish.report import Report


def moving_blocks(report: Report, study: Study, locale: Locale) -> list[Block]:
    """Return paragraphs on the lower bound on moves and on the distance carried."""
    _, metrics, fewest = locale, report.metrics, report.result.fewest_moves
    carrying = _(
        "The pipe is carried {total} in a cycle, the carry back to the start included: {mean} a move. "
        "By the estimate for farm hand lines, an ordinary move takes one person {time}.",
        total=locale.amount(metrics.carried, "length", trim=True),
        mean=locale.amount(study.mean_carry, "length", trim=True),
        time=locale.duration(int(np.ceil(study.move_estimate / MINUTE))),
    )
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
    return [Text(bound), Text(carrying)]
