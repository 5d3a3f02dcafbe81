"""The farm's own catch cans beside the model's prediction."""

from collections.abc import Mapping, Sequence

from reportgen.analysis.can_comparison import Prediction, catch_by_distance
from reportgen.model.field_test import FieldTest, Uniformity
from reportgen.publish.blocks import Block, Figure, Table, Text
from reportgen.publish.figures.charts import Series, chart
from reportgen.publish.locale import Locale
from reportgen.publish.report import Report


def scores_table(
    caption: str, measured: Sequence[Uniformity], columns: Mapping[str, Prediction], locale: Locale
) -> Table:
    """Return DU and CU at each spacing of laterals, as measured and by each named prediction."""
    _ = locale

    def both(score: Uniformity | None) -> str:
        return f"{locale.number(100 * score.du)} ({locale.number(100 * score.cu)})" if score else "–"

    predicted = [{score.spacing: score for score in prediction.scores} for prediction in columns.values()]
    rows = [
        (
            locale.compact(score.spacing, "length") if score.spacing else _("As tested"),
            both(score),
            *(both(by_spacing.get(score.spacing)) for by_spacing in predicted),
        )
        for score in measured
    ]
    return Table(caption, (_("Laterals apart"), _("Measured"), *columns), rows)


def catches_figure(test: FieldTest, columns: Mapping[str, Prediction], locale: Locale) -> Figure:
    """Return the chart of the catch by distance from the water's source, as measured and as predicted."""
    _ = locale
    from_lateral = test.source == "lateral"
    means = {}
    distances, means[_("Measured")] = catch_by_distance(test, test.catches)
    for name, prediction in columns.items():
        if prediction.catches is not None:
            _distances, means[name] = catch_by_distance(test, prediction.catches)
    styles = (("second", "dots"), ("limit", "line"), ("main", "line"))
    x = distances / locale.unit("length").size
    series = [Series(name, x, y, *style) for (name, y), style in zip(means.items(), styles, strict=False)]
    across = locale.column_heading(
        _("From the lateral") if from_lateral else _("From the sprinkler"), "length"
    )
    rows = [
        (locale.without_unit(distance, "length"), *(locale.number(y[row]) for y in means.values()))
        for row, distance in enumerate(distances)
    ]
    findings = [
        _(
            "{name}: a throw of {throw}, and each can is out by about {misfit} of the mean catch.",
            name=name,
            throw=locale.amount(prediction.throw, "length"),
            misfit=locale.amount(prediction.misfit or 0, "share", -1),
        )
        for name, prediction in columns.items()
    ]
    title = _("Catches, measured and predicted")
    drawing = chart(series, across, _("Share of the mean catch (%)"), locale)
    return Figure(title, " ".join(findings), drawing, Table(title, (across, *means), rows))


def field_test_blocks(report: Report, locale: Locale) -> list[Block]:
    """Return what the can test showed, beside the model and any fit to it."""
    _ = locale
    test = report.scenario.field_test
    calibration = report.result.calibration
    assert test and calibration
    columns = {_("Estimated"): calibration.model}
    if calibration.fitted:
        columns[_("Fitted")] = calibration.fitted
        text = _(
            "The throw and the pattern are fitted to these cans, and every map and timetable rests on them."
        )
    else:
        text = _(
            "The cans are only compared with the model here. The maps and timetables do not rest on them."
        )
    blocks: list[Block] = [Text(text)]
    if test.measured:
        blocks.append(
            scores_table(_("DU (and CU) in the middle of a field, in %"), test.measured, columns, locale)
        )
    if calibration.model.catches is not None:
        blocks.append(catches_figure(test, columns, locale))
    return blocks
