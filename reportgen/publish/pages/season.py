"""A season on a scenario's page."""

from collections.abc import Iterator
from datetime import timedelta

import numpy as np

from reportgen.common.constants import MINUTES_PER_DAY
from reportgen.model.season import Season
from reportgen.publish.blocks import Block, Cell, Figure, Link, Row, Table, Text
from reportgen.publish.figures.charts import Series, Tick, chart
from reportgen.publish.locale import Locale
from reportgen.publish.pages.measures import money_text
from reportgen.publish.report import Report
from reportgen.simulation.agronomy.crops import CROPS
from reportgen.simulation.verification.season import Totals

_MOST_TICKS = 8
_WORTH_NAMING = 0.005  # of the field
_MOST_FIXED_WATER = 1.5  # times the season's water: nobody would keep to a fixed cycle that pumps more


def crop_name(season: Season, locale: Locale) -> str:
    """Return a listed crop's name in the reader's language, and any other as the user wrote it."""
    if season.crop in CROPS:
        return locale(season.crop)
    return season.crop


def forecast_caveat(season: Season, locale: Locale) -> str:
    """Return the warning that the season's weather is no forecast."""
    _ = locale
    if season.averaged:
        return _(
            "This season rests on average weather, which is no forecast. "
            "Check the soil, and water sooner in a hot spell."
        )
    return _(
        "This season rests on the weather of {year}, and past weather is no forecast. "
        "Check the soil, and water sooner in a hot spell.",
        year=str(season.weather_year),
    )


def _fixed_cycle(report: Report) -> Totals | None:
    """Return the totals of a fixed cycle all season, if a grower might really keep to one."""
    plan = report.season_plan
    if plan.cuttings or not plan.fixed or plan.fixed.pumped > _MOST_FIXED_WATER * plan.totals.pumped:
        return None
    return plan.fixed


def totals_table(report: Report, locale: Locale) -> Table:
    """Return the season's totals, beside those of a fixed cycle where that is a real choice."""
    _ = locale
    plan = report.season_plan
    headings = [_("Measure"), _("Following the weather")]
    columns = [plan.totals]
    if fixed := _fixed_cycle(report):
        headings.append(_("Fixed, every {cycle}", cycle=locale.duration(report.system.limits.every)))
        columns.append(fixed)
    rows = [
        (_("Water pumped"), *(locale.amount(totals.pumped, "volume") for totals in columns)),
        (_("Mean depth applied"), *(locale.amount(totals.irrigation, "depth", -1) for totals in columns)),
        (_("Moves"), *(locale.number(totals.moves) for totals in columns)),
        (_("Work"), *(locale.amount(totals.labour, "hours") for totals in columns)),
        (_("Pumping"), *(locale.amount(totals.pump_time, "hours", -1) for totals in columns)),
        (_("Drained below the roots"), *(locale.amount(totals.drainage, "depth", -1) for totals in columns)),
        (_("Crop's need not met"), *(locale.amount(totals.unmet, "depth") for totals in columns)),
        (_("Days with any position stressed"), *(locale.number(totals.stress_days) for totals in columns)),
    ]
    losses = [
        locale.amount(totals.yield_loss, "share", -1) for totals in columns if totals.yield_loss is not None
    ]
    if losses:
        rows.append((_("Yield lost, estimated from the need not met"), *losses))
    if report.costs(plan.totals):
        rows.append(
            (
                _("Cost"),
                *(money_text(report, sum(report.costs(totals).values()), locale) for totals in columns),
            )
        )
    return Table(_("The season's totals"), headings, rows)


def _weeks_table(report: Report, locale: Locale) -> Table:
    _ = locale
    season = report.season
    plan = report.season_plan
    rows: list[Row] = []
    for number, week in enumerate(plan.weeks, 1):
        days = slice(max(week.first_day, 0), week.first_day + 7)
        depths = (
            week.crop_et,
            week.rain,
            week.irrigation,
            float(plan.depletion[days].max()),
            float(season.readily_available[days].mean()),
        )
        short = Cell("–")
        if week.lacks_any:
            short = Cell(locale.without_unit(week.worst_unmet, "depth"), tone="poor" if week.short else "")
        rows.append(
            (
                f"{number}: {locale.day(season.start + timedelta(week.first_day), 'MMMd')}",
                *(locale.without_unit(depth, "depth") for depth in depths),
                short,
            )
        )
    headings = (
        _("Crop's use"),
        _("Rain"),
        _("Irrigation"),
        _("Greatest depletion"),
        _("Stress line"),
        _("Need not met at the driest position"),
    )
    return Table(
        _("Week by week"),
        (_("Week"), *(locale.column_heading(heading, "depth") for heading in headings)),
        rows,
    )


def _month_ticks(season: Season, locale: Locale) -> list[Tick]:
    """Return a tick for the first of each month, or of every few, or else one for the season's start."""
    firsts = []
    for day in range(season.days):
        when = season.start + timedelta(day)
        if when.day == 1:
            firsts.append(Tick(float(day), locale.day(when, "MMM")))
    if not firsts:
        return [Tick(0.0, locale.day(season.start, "MMMd"))]
    return firsts[:: 1 + len(firsts) // _MOST_TICKS]


def season_figures(report: Report, locale: Locale) -> list[Figure]:
    """Return the chart of water in the soil, then that of rain and irrigation."""
    _ = locale
    season = report.season
    plan = report.season_plan
    days = np.arange(season.days, dtype=float)
    size = locale.unit("depth").size
    months = _month_ticks(season, locale)
    depletion = plan.depletion / size
    soil = [
        Series(_("First position"), days, depletion[:, 0]),
        Series(_("Last position"), days, depletion[:, -1], "third"),
        Series(_("Driest position"), days, depletion.max(axis=1), "second"),
        Series(_("Stress line"), days, season.readily_available / size, "limit"),
    ]
    water = [
        Series(_("Irrigation"), days, plan.irrigation / size, "third", "bars"),
        Series(_("Rain"), days, season.rain / size, "main", "bars"),
        Series(_("Crop's use"), days, season.crop_et / size, "limit"),
    ]
    table = _weeks_table(report, locale)
    download = Link(_("Every day (CSV)"), f"{report.folder}/soil-water.csv")
    soil_caption = _(
        "Depletion is the water that the root zone lacks. The crop slows where it lacks more than the "
        "stress line. Days on which that is so at some position: {count}.",
        count=plan.totals.stress_days,
    )
    water_caption = _(
        "The crop needs {use} over the season. Rain brings {rain} and irrigation {irrigation}, as a mean "
        "over the field.",
        use=locale.amount(float(season.crop_et.sum()), "depth", -1),
        rain=locale.amount(float(season.rain.sum()), "depth", -1),
        irrigation=locale.amount(plan.totals.irrigation, "depth", -1),
    )
    return [
        Figure(
            _("Water in the soil"),
            soil_caption,
            chart(
                soil,
                "",
                locale.column_heading(_("Depletion"), "depth"),
                locale,
                downwards=True,
                x_ticks=months,
            ),
            table,
            download,
        ),
        Figure(
            _("Rain and irrigation"),
            water_caption,
            chart(water, "", locale.column_heading(_("Each day"), "depth"), locale, x_ticks=months),
            table,
            download,
        ),
    ]


def season_summary(report: Report, locale: Locale) -> str:
    """Return a line with the season's dates, number of cycles, crop and soil."""
    season = report.season
    plan = report.season_plan
    return locale(
        "From {first} to {last}. Cycles, whole or in part: {cycles}. Crop: {crop}. Soil: {soil}.",
        first=locale.day(season.start, "yMMMd"),
        last=locale.day(season.start + timedelta(season.days - 1), "yMMMd"),
        cycles=len(plan.cycles),
        crop=crop_name(season, locale),
        soil=locale(season.soil),
    )


def _hay_and_log(report: Report, locale: Locale) -> Iterator[Text]:
    _ = locale
    season = report.season
    plan = report.season_plan
    if plan.unpaused:
        paused = plan.unrationed or plan.totals
        pause = _(
            "No water runs from {before} before each cutting to {after} after it.",
            before=locale.duration(season.dry_days[0] * MINUTES_PER_DAY),
            after=locale.duration(season.dry_days[1] * MINUTES_PER_DAY),
        )
        cost = _(
            "Days with any position stressed: {days}, against {without} with no pause. The pauses cost the "
            "crop {depth} of its need.",
            days=paused.stress_days,
            without=plan.unpaused.stress_days,
            depth=locale.amount(max(paused.unmet - plan.unpaused.unmet, 0), "depth"),
        )
        if not paused.stress_days:
            cost = _("That costs the crop no day of stress.")
        yield Text(f"{pause} {cost}")
    if season.today:
        lacking = plan.depletion[season.today - 1]
        yield Text(
            _(
                "By your log, the soil lacks {depth} on the morning of {day}, and stress begins at {line}. "
                "The booklet starts from there.",
                depth=locale.span(lacking.min(), lacking.max(), "depth"),
                day=locale.day(season.start + timedelta(season.today)),
                line=locale.amount(season.readily_available[season.today - 1], "depth"),
            )
        )


def _corrections(report: Report, locale: Locale) -> Iterator[Text]:
    _ = locale
    season = report.season
    if not season.soil_readings:
        return
    correction = report.season_plan.totals.correction
    day = locale.day(season.start + timedelta(max(reading.day for reading in season.soil_readings)))
    if correction > 0:
        text = _(
            "The balance was corrected by your soil readings, the last on {day}. In all, they found the "
            "field {depth} wetter than was worked out.",
            day=day,
            depth=locale.amount(correction, "depth"),
        )
    else:
        text = _(
            "The balance was corrected by your soil readings, the last on {day}. In all, they found the "
            "field {depth} drier than was worked out.",
            day=day,
            depth=locale.amount(abs(correction), "depth"),
        )
    yield Text(text)


def _ground_counted(left_out: float, locale: Locale) -> str:
    _ = locale
    if left_out < _WORTH_NAMING:
        return _("The soil's figures are for the driest quarter of the ground at each position.")
    return _(
        "The soil's figures are for the driest quarter of the ground at each position. They leave out the "
        "driest {share} of the field, which gets less.",
        share=locale.amount(left_out, "share", -1),
    )


def _yield_basis(season: Season, locale: Locale) -> Iterator[Text]:
    _ = locale
    if season.ky is not None:
        yield Text(
            _(
                "The yield lost is a rough estimate by the FAO's method: the share of the season's need that "
                "is not met, times the crop's yield response factor (Ky) of {ky}. Stress at a sensitive "
                "stage, such as flowering, costs more.",
                ky=season.ky,
            )
        )


def season_blocks(report: Report, locale: Locale) -> list[Block]:
    """Return the season's summary, warnings, totals and charts."""
    _ = locale
    season = report.season
    plan = report.season_plan
    keeps_up = []
    if not any(week.short for week in plan.weeks):
        keeps_up.append(Text(_("The system keeps up with the crop in every week.")))
    return [
        Text(season_summary(report, locale)),
        Text(forecast_caveat(season, locale)),
        *(Text(locale.tell(warning)) for warning in report.result.findings.season_warnings),
        *keeps_up,
        *_hay_and_log(report, locale),
        *_corrections(report, locale),
        Text(_ground_counted(plan.left_out, locale)),
        totals_table(report, locale),
        *_yield_basis(season, locale),
        *season_figures(report, locale),
    ]
