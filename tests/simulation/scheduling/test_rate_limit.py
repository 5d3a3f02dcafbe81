"""The runs on which the rate is measured when the clocks change."""

from reportgen.model.hours import ClockChange, Span
from reportgen.model.timetable import Cycle, Run, Stay
from reportgen.simulation.scheduling.rate_limit import in_elapsed_minutes


def test_runs_keep_their_real_lengths_and_gaps_as_the_clocks_go_forward():
    forward = ClockChange(Span(120, 180), gain=-60)  # 02:00 becomes 03:00
    runs = (Run(30, 60, 0), Run(90, 210, 0, gain=-60), Run(240, 270, 0))
    (cycle,) = in_elapsed_minutes([Cycle((Stay(None, (), runs),))], [forward])
    assert [(run.start, run.end) for run in cycle.runs] == [(30, 60), (90, 150), (180, 210)]
