"""The built-in sprinklers, the classes of sprinkler and the named pipes, as tables."""

from collections.abc import Sequence

from reportgen.common.messages import Kind
from reportgen.publish.blocks import Table
from reportgen.publish.locale import Locale
from reportgen.simulation.hydraulics.catalogue import PRESSURE_CLASSES, built_in
from reportgen.simulation.hydraulics.pipe_sizes import trade_sizes


def _span(bounds: tuple[float | None, float | None], kind: Kind, locale: Locale) -> str:
    low, high = bounds
    if not low:
        return f"< {locale.compact(high or 0, kind)}"
    if not high:
        return f"> {locale.compact(low, kind)}"
    if low == high:
        return locale.compact(low, kind)
    return locale(
        "{low} to {high}", low=locale.without_unit(low, kind, trim=True), high=locale.compact(high, kind)
    )


def _span_of(values: Sequence[float], kind: Kind, locale: Locale) -> str:
    return _span((values[0], values[-1]), kind, locale)


def catalogue_tables(locale: Locale) -> list[Table]:
    """Return the ranges of pressure, flow and throw of each sprinkler and class, then the pipes."""
    _ = locale
    models = [
        (
            model.name,
            locale.compact(model.nozzle or 0, "nozzle"),
            _span_of(model.discharge.pressures, "pressure", locale),
            _span_of(model.discharge.values, "flow", locale),
            _span_of(model.throw.values, "length", locale),
            model.source,
        )
        for model in built_in().values()
    ]
    names = {"low": _("Low pressure"), "medium": _("Medium pressure"), "high": _("High pressure")}
    classes = [
        (
            names[group.name],
            _span(group.pressure, "pressure", locale),
            _span(group.flow, "flow", locale),
            _span(group.throw, "length", locale),
        )
        for group in PRESSURE_CLASSES
    ]
    pipes = [
        (
            size.name,
            locale.amount(size.diameter, "bore", 1),
            locale.number(size.hazen_williams_c),
            locale.amount(size.rating, "pressure") if size.rating else "–",
            size.source,
        )
        for size in trade_sizes().values()
    ]
    pipe_headings = (_("Pipe"), _("Inside"), "C", _("Rated for"), _("Sources"))
    return [
        Table(
            _("Sprinklers that a scenario can name"),
            (_("Model"), _("Nozzle"), _("Pressure"), _("Flow"), _("Throw"), _("Sources")),
            models,
            words=(5,),
        ),
        Table(
            _("Classes of sprinkler, from source 1"),
            (_("Class"), _("Pressure"), _("Flow"), _("Throw")),
            classes,
        ),
        Table(_("Pipes that a scenario can name"), pipe_headings, pipes, words=(4,)),
    ]
