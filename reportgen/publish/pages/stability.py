"""How a plan stands wind and low pressure."""

from reportgen.analysis.studies.stability import Trial
from reportgen.analysis.studies.study import Study
from reportgen.publish.blocks import Block, Cell, Table, Text
from reportgen.publish.locale import Locale
from reportgen.publish.pages.measures import depth_label
from reportgen.publish.report import Report

_ROUNDING_ERROR = 1e-7  # of the required depth


def stability_blocks(report: Report, study: Study, locale: Locale) -> list[Block]:
    """Return tables of uniformity and depth as the wind rises and as the pressure falls."""
    _ = locale
    limits = report.system.limits

    def row(setting: str, trial: Trial) -> tuple[Cell | str, ...]:
        enough = trial.depth_reached >= limits.min_depth * (1 - _ROUNDING_ERROR)
        verdict = Cell(_("Yes"), tone="good") if enough else Cell(_("No"), tone="poor")
        depth = locale.amount(trial.depth_reached, "depth")
        if not enough:
            depth = locale.against(trial.depth_reached, limits.min_depth, "depth")
        return setting, locale.amount(trial.du, "share"), depth, verdict

    headings = ("DU", depth_label(limits, locale), _("Enough"))
    return [
        Text(
            _(
                "No point is more than {farthest} from a sprinkler, and the throw is {throw}. "
                "The wider that margin, the better a "
                "plan stands wind and low pressure. The tables keep the timetable and the evaporation as "
                "they are.",
                farthest=locale.amount(report.result.farthest, "length"),
                throw=locale.amount(study.throw, "length"),
            )
        ),
        Table(
            _("As the wind rises"),
            (_("Wind"), *headings),
            [row(locale.compact(trial.setting, "speed"), trial) for trial in study.stability.winds],
        ),
        Text(
            _(
                "The wind figures are for the given winds, scaled to each mean speed, or else for the worse "
                "of a wind along the lateral and one across it. They are rough, and likely to flatter."
            )
        ),
        Table(
            _("As the pressure falls"),
            (_("Share of the supply's pressure"), *headings),
            [row(locale.compact(trial.setting, "share"), trial) for trial in study.stability.pressures],
        ),
    ]
