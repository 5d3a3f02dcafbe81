"""The validation page: the models against published figures, good or bad."""

from collections.abc import Sequence

import numpy as np

from reportgen.analysis.validation.cans import LateralCheck, estimate_errors
from reportgen.analysis.validation.published import Check
from reportgen.analysis.validation.statistics import (
    correlation,
    cu_lost_to_wind,
    fitted_du_errors,
    mean_absolute_error,
    root_mean_square,
)
from reportgen.analysis.validation.validate import Validation
from reportgen.common.arrays import Floats
from reportgen.common.messages import Amount, Kind, say
from reportgen.publish.blocks import Block, Figure, Section, Table, Text
from reportgen.publish.figures.charts import Series, chart
from reportgen.publish.locale import Locale
from reportgen.publish.pages.field_test import catches_figure, scores_table

_DIRECTIONS = {"upwind": say("Upwind"), "crosswind": say("Crosswind"), "downwind": say("Downwind")}


def _signed(share: float, locale: Locale) -> str:
    """Return a share in per cent or points, with its sign."""
    return ("+" if round(100 * share, 1) > 0 else "") + locale.number(100 * share, 1)


def _source(source: str, locale: Locale) -> Text:
    _ = locale
    return Text(_("Source, second-hand: {source}.", source=source.replace(", second-hand", "")))


def _cases(check: Check, headings: Sequence[str], kind: Kind, locale: Locale) -> Table:
    """Return a check's cases. Errors of shares are in points, and others in per cent."""
    _ = locale
    in_points = kind == "share"

    def setting(part: Amount | str) -> str:
        if isinstance(part, Amount):
            return locale.compact(part.value, part.kind)
        return locale.tell(_DIRECTIONS[part]) if part in _DIRECTIONS else part

    rows = [
        (
            *map(setting, case.setting),
            locale.amount(case.published, kind),
            locale.amount(case.predicted, kind),
            _signed(error, locale),
        )
        for case, error in zip(check.cases, check.errors if in_points else check.relative_errors, strict=True)
    ]
    error = _("Error (points)") if in_points else _("Error (%)")
    return Table(_("Published and predicted"), (*headings, _("Published"), _("Predicted"), error), rows)


def _scatter(title: str, check: Check, headings: Sequence[str], kind: Kind, locale: Locale) -> list[Block]:
    _ = locale
    size = locale.unit(kind).size
    errors = check.relative_errors
    x = check.published / size
    y = check.predicted / size
    ends = [min(x.min(), y.min()), max(x.max(), y.max())]
    series = [Series(_("Each case"), x, y, shape="points"), Series(_("No error"), ends, ends, "limit")]
    x_heading = locale.column_heading(_("Published"), kind)
    y_heading = locale.column_heading(_("Predicted"), kind)
    caption = _(
        "Over {count} cases the error is {rms} (root mean square), and runs from {low} to {high} %.",
        count=len(errors),
        rms=locale.amount(root_mean_square(errors), "share"),
        low=_signed(errors.min(), locale),
        high=_signed(errors.max(), locale),
    )
    drawing = chart(series, x_heading, y_heading, locale, from_zero=False)
    return [
        Figure(title, caption, drawing, _cases(check, headings, kind, locale)),
        _source(check.source, locale),
    ]


def _lateral(name: str, title: str, check: LateralCheck, remark: str, locale: Locale) -> Section:
    _ = locale
    named = {_("Estimated"): check.estimated, _("Fitted"): check.fitted}
    columns = {name: prediction for name, prediction in named.items() if prediction}
    table = scores_table(
        _("DU (and CU) in the middle of a field, in %"), check.test.measured, columns, locale
    )
    blocks: list[Block] = [
        Text(remark),
        table,
        catches_figure(check.test, columns, locale),
        _source(check.source, locale),
    ]
    return Section(name, title, blocks)


def _summary(validation: Validation, locale: Locale) -> Table:
    _ = locale

    def relative(check: Check) -> str:
        return _(
            "{error}, root mean square", error=locale.amount(root_mean_square(check.relative_errors), "share")
        )

    def points(errors: Floats) -> str:
        return _(
            "{low} to {high} points", low=_signed(errors.min(), locale), high=_signed(errors.max(), locale)
        )

    cans = validation.one_head
    laterals = (validation.merriam_keller, validation.textbook)
    calibrated = np.concatenate([fitted_du_errors(check) for check in laterals])
    missed = root_mean_square(cans.errors) / cans.published.mean()
    rows = [
        (
            _("Throw of brass impact heads"),
            relative(validation.fitted_throws),
            validation.fitted_throws.fitted,
        ),
        (
            _("Throw of other makers' heads"),
            relative(validation.other_throws),
            validation.other_throws.fitted,
        ),
        (_("Flow of a nozzle"), relative(validation.flow), validation.flow.fitted),
        (_("Pressure at a lateral's end"), relative(validation.friction), validation.friction.fitted),
        (_("CU in wind"), points(validation.cu_by_wind.errors), validation.cu_by_wind.fitted),
        (_("Throw in wind"), points(validation.throw_in_wind.errors), validation.throw_in_wind.fitted),
        (
            _("Single cans round one head in wind"),
            _("{error} of the mean catch", error=locale.amount(missed, "share", -1)),
            cans.fitted,
        ),
        (_("DU from an estimated pattern"), points(np.array(estimate_errors())), False),
        (_("DU from a pattern fitted to the cans"), points(calibrated), True),
    ]
    return Table(
        _("Predicted less published"),
        (_("Subject"), _("Error"), _("Used for fitting")),
        [(subject, error, _("Yes") if fitted else _("No")) for subject, error, fitted in rows],
    )


def _wind(validation: Validation, locale: Locale) -> list[Block]:
    _ = locale
    by_wind = validation.cu_by_wind
    cans = validation.one_head
    published_fall, predicted_fall = cu_lost_to_wind(by_wind)
    return [
        Text(
            _(
                "CU on 40 × 60 ft at 50 psi, as the mean of winds across, aslant and along the lateral. "
                "From the lightest wind to the strongest it falls by {predicted} points, and in the "
                "handbook by {published}. On average it is {error} points out.",
                published=locale.number(100 * published_fall, 1),
                predicted=locale.number(100 * predicted_fall, 1),
                error=locale.number(100 * mean_absolute_error(by_wind), 1),
            )
        ),
        _cases(by_wind, (_("Nozzle"), _("Wind")), "share", locale),
        _source(by_wind.source, locale),
        Text(
            _("The change of throw for each m/s of wind. The crosswind figure sets the model's shortening.")
        ),
        _cases(validation.throw_in_wind, (_("Direction"),), "share", locale),
        _source(validation.throw_in_wind.source, locale),
        Text(
            _(
                "Round one low-pressure head in a light wind, {count} cans average {mean}. The model is out "
                "by {error} a can, with a correlation of {correlation}. That head lays a narrow ring, so a "
                "small miss in its place is a large error. Do not trust a windy map at any one spot.",
                count=len(cans.cases),
                mean=locale.amount(float(cans.published.mean()), "depth"),
                error=locale.amount(root_mean_square(cans.errors), "depth"),
                correlation=locale.number(correlation(cans), 2),
            )
        ),
        _source(cans.source, locale),
    ]


def validation_sections(validation: Validation, locale: Locale) -> list[Section]:
    """Return the summary, then a section for each subject."""
    _ = locale
    by_head = (locale("Model"), locale("Pressure"))
    throws = [
        *_scatter(_("Throw of brass impact heads"), validation.fitted_throws, by_head, "length", locale),
        *_scatter(_("Throw of other makers' heads"), validation.other_throws, by_head, "length", locale),
    ]
    friction: list[Block] = [
        Text(_("The pressure at the far end of 1,320 ft of 4 in aluminium, with 44 heads of 5/32 in.")),
        _cases(validation.friction, (_("Slope"), _("At the inlet")), "pressure", locale),
        _source(validation.friction.source, locale),
    ]
    return [
        Section("summary", _("In short"), [_summary(validation, locale)]),
        Section("throw", _("Throw"), throws),
        Section(
            "flow",
            _("Flow"),
            _scatter(_("Flow of a nozzle"), validation.flow, (_("Nozzle"), _("Pressure")), "flow", locale),
        ),
        Section("friction", _("Friction"), friction),
        Section("wind", _("Wind"), _wind(validation, locale)),
        _lateral(
            "merriam-keller",
            _("Merriam and Keller's lateral"),
            validation.merriam_keller,
            _(
                "The estimate is a cone in still air, for a 5/32 in nozzle, which is assumed from the flow. "
                "The test had some wind."
            ),
            locale,
        ),
        _lateral(
            "textbook",
            _("The textbook's lateral"),
            validation.textbook,
            _("Its equipment is not known, so there is a fit but no estimate."),
            locale,
        ),
    ]
