"""From the soil to the net depth, the gross depth and the set time."""

from collections.abc import Iterator

from reportgen.analysis.design_steps import DepthSteps, soil_steps
from reportgen.common.constants import DAY, MINUTE
from reportgen.model.season import Season
from reportgen.publish.locale import Locale
from reportgen.publish.pages.design.steps import Step, factor
from reportgen.publish.pages.season import crop_name
from reportgen.publish.report import Report

_SAME_DEPTH = 2e-4  # m; a depth that comes from the crop is rounded to a tenth of a mm
_NEAR_ENOUGH = 0.99  # of the peak use, for the same reason


def _depth(depth: float, locale: Locale) -> str:
    return locale.amount(depth, "depth", 1)


def _share(share: float, locale: Locale) -> str:
    return locale.compact(share, "share")


def _days(days: float, locale: Locale) -> str:
    _ = locale
    if days == 1:
        return _("1 day")
    return _("{count} days", count=days)


def _a_day(depth: float, locale: Locale) -> str:
    _ = locale
    return _("{depth}/day", depth=_depth(depth, locale))


def soil_and_crop(season: Season, locale: Locale) -> Iterator[Step]:
    """Yield what the soil holds for the crop, and how long that lasts when the crop uses most."""
    _ = locale
    soil = soil_steps(season)
    length = locale.unit("length")
    holds = f"{_depth(season.available_water * length.size, locale)}/{length.symbol}"
    roots = locale.amount(soil.root_depth, "length", 1)
    available = _depth(soil.available, locale)
    allowed = _depth(soil.allowed_at_peak, locale)
    use = _a_day(soil.use, locale)
    yield Step(_("Available water"), holds, locale(season.soil))
    crop = crop_name(season, locale)
    yield Step(_("Root depth"), roots, _("{crop}, in its thirstiest fortnight", crop=crop))
    yield Step(_("Water within reach of the roots"), available, f"{holds} × {roots}")
    yield Step(
        _("Allowed depletion"),
        _depth(soil.allowed, locale),
        f"{_share(season.allowed_depletion, locale)} × {available}",
    )
    yield Step(_("Peak use"), use, f"Kc {locale.number(soil.kc, 2)} × ETo {_a_day(soil.eto, locale)}")
    working = _(
        "{share} × {depth}; FAO-56 takes 4 points off the share for each mm of daily use over 5 mm, and adds "
        "them below it",
        share=_share(soil.share_at_peak, locale),
        depth=available,
    )
    yield Step(_("Allowed depletion at that use"), allowed, working)
    yield Step(_("Longest interval"), _days(round(soil.longest_interval, 1), locale), f"{allowed} ÷ {use}")


def depth_needed(report: Report, steps: DepthSteps, locale: Locale) -> Iterator[Step]:
    """Yield the interval, the net depth, the efficiency and the gross depth."""
    _ = locale
    limits = report.system.limits
    interval = _days(steps.interval / DAY, locale)
    net = _depth(steps.net, locale)
    yield Step(_("Interval"), interval, _interval_working(report, steps, locale))
    yield Step(_("Net depth"), net, _net_working(report, steps, locale))
    efficiency = _share(steps.efficiency, locale)
    if limits.efficiency:
        yield Step(_("Efficiency"), efficiency, _("assumed, for uneven watering, wind and evaporation"))
    else:
        yield from _efficiency_from_the_map(report, steps, locale)
    if steps.efficiency:
        yield Step(_("Gross depth"), _depth(steps.gross, locale), f"{net} ÷ {efficiency}")


def _interval_working(report: Report, steps: DepthSteps, locale: Locale) -> str:
    _ = locale
    season = report.scenario.season
    source = _("chosen for the crop") if report.system.limits.every_from_crop else _("as stated")
    if season and steps.interval / DAY > round(soil_steps(season).longest_interval, 1):
        return _("{working}; longer than the soil's water lasts at the peak use", working=source)
    return source


def _net_working(report: Report, steps: DepthSteps, locale: Locale) -> str:
    _ = locale
    limits = report.system.limits
    if not report.scenario.season:
        return _("as stated; no crop or soil is given to check it against")
    if not (limits.depth_from_crop and limits.peak_use):
        return _("as stated")
    days = steps.interval / DAY
    product = f"{_a_day(limits.peak_use, locale)} × {_days(days, locale)}"
    if limits.peak_use * days - steps.net > _SAME_DEPTH:
        return _(
            "less than {product}, which is more than a set can give or the soil can hold", product=product
        )
    return product


def _efficiency_from_the_map(report: Report, steps: DepthSteps, locale: Locale) -> Iterator[Step]:
    _ = locale
    metrics = report.metrics
    loss = _share(report.plan.loss, locale)
    landing = _share(steps.landing, locale)
    evenness = _share(steps.evenness, locale)
    yield Step(_("Evaporation and drift"), loss, _("assumed"))
    yield Step(_("Lands within the field"), landing, _("from the simulation"))
    working = _(
        "{depth} ÷ {mean}: the simulated depth that {cover} of the field gets, over the mean",
        depth=_depth(metrics.depth_reached, locale),
        mean=_depth(metrics.mean_depth, locale),
        cover=_share(report.system.limits.cover, locale),
    )
    yield Step(_("Evenness"), evenness, working)
    yield Step(
        _("Efficiency"), _share(steps.efficiency, locale), f"(100 % − {loss}) × {landing} × {evenness}"
    )


def set_time(report: Report, steps: DepthSteps, locale: Locale) -> Iterator[Step]:
    """Yield the rate, the set time that the gross depth takes, and what the plan's own set time gives."""
    _ = locale
    square = locale.unit("area")
    area = f"{locale.number(steps.area / square.size)} {square.symbol}"
    watered = f"{locale.number(steps.area_of_a_position / square.size)} {square.symbol}"
    in_larger_units = ""
    if locale.unit("area", steps.area) != square:
        in_larger_units = locale.amount(steps.area, "area")
    yield Step(_("Area"), area, in_larger_units)
    yield Step(
        _("Area of a position"), watered, _("{area} ÷ {count} positions", area=area, count=steps.positions)
    )

    to_a_rate = factor(locale.unit("flow").size / square.size / locale.unit("rate").size, locale)
    flow = locale.amount(steps.lateral_flow, "flow", 1)
    rate = locale.amount(steps.rate, "rate", 1)
    yield Step(_("Mean rate"), rate, f"{to_a_rate} × {flow} ÷ {watered}")
    if steps.efficiency:
        least = locale.amount(steps.least_set_time, "hours", 1)
        yield Step(_("Least set time"), least, f"{_depth(steps.gross, locale)} ÷ {rate}")

    time = locale.amount(steps.set_time, "hours", 1, trim=True)
    gross = _depth(steps.gross_given, locale)
    net = _depth(steps.net_given, locale)
    interval = _days(steps.interval / DAY, locale)
    yield Step(_("Set time"), time, _times_in_the_timetable(report, locale))
    yield Step(_("Gross depth given"), gross, f"{rate} × {time}")
    yield Step(_("Net depth given"), net, f"{gross} × {_share(steps.efficiency, locale)}")
    use_met = steps.net_given * DAY / steps.interval
    working = f"{net} ÷ {interval}"
    if use_met < (report.system.limits.peak_use or 0.0) * _NEAR_ENOUGH:
        working = _("{working}; less than the peak use", working=working)
    yield Step(_("Use that can be met"), _a_day(use_met, locale), working)

    time_on = locale.amount(steps.time_on, "hours")
    sets = locale.number(steps.time_on / steps.set_time, 1, trim=True)
    yield Step(_("Water on, for each lateral"), time_on, _("{count} sets × {time}", count=sets, time=time))
    working = f"100 % − {time_on} ÷ {locale.compact(steps.interval, 'hours')}"
    yield Step(_("Time left for moves and rest"), locale.amount(steps.down_time, "share", -1), working)


def _times_in_the_timetable(report: Report, locale: Locale) -> str:
    _ = locale
    times = [minutes * MINUTE for minutes in report.plan.position_minutes if minutes]
    if min(times) == max(times):
        return _("of water at each position in a cycle, as in the timetable")
    return _("the mean of the timetable's {times}", times=locale.span(min(times), max(times), "hours"))
