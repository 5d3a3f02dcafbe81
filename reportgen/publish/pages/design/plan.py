"""The plan drawing of a design, with its key."""

from collections.abc import Iterator

from reportgen.common.arrays import Point
from reportgen.model.system import System
from reportgen.publish.blocks import Figure, Table
from reportgen.publish.figures.plan_drawing import plan_drawing, size_marks
from reportgen.publish.locale import Locale
from reportgen.publish.pages.parts import pipe_name
from reportgen.publish.report import Report


def plan_figure(report: Report, locale: Locale) -> Figure:
    """Return the field to scale, with the water's place, the pipes and their sizes."""
    _ = locale
    system = report.system
    key = list(_pipes(system, locale))
    water = None
    if place := _waters_place(system):
        name = _("Water")
        water = (place, name[0])
        key.insert(0, (name[0], name))
    drawing = plan_drawing(
        system, report.placements, water, [f"{mark}: {text}" for mark, text in key], locale
    )
    caption = _("Lines are the positions of the lateral, dots its sprinklers and squares its inlet.")
    if system.mainline:
        caption += " " + _("The heavy line is the mainline.")
    if system.hose:
        caption += " " + _("Dashes are the hose, from a hydrant marked H.")
    title = _("The plan, to scale")
    return Figure(title, caption, drawing, Table(title, (_("Item"), _("Size")), key, words=(1,)))


def _waters_place(system: System) -> Point | None:
    """Return where the water is (m): as stated, or else at the mainline's inlet."""
    if system.supply.at:
        return system.supply.at
    if system.mainline:
        return system.mainline.runs[0].route[0]
    return None


def _pipes(system: System, locale: Locale) -> Iterator[tuple[str, str]]:
    """Yield the mark or the name of each pipe, with its size and length."""
    _ = locale
    if mainline := system.mainline:
        sections = [section for run in mainline.runs for section in run.sections]
        for pipe, mark in size_marks(mainline).items():
            length = sum(section.length for section in sections if section.pipe == pipe)
            yield mark, f"{pipe_name(pipe, locale)} × {locale.compact(length, 'length')}"
    if hose := system.hose:
        yield _("Hose"), f"{pipe_name(hose.pipe, locale)} × {locale.compact(hose.length, 'length')}"
    for length, pipe in system.lateral.sections:
        size = f"{pipe_name(pipe, locale)} × {locale.compact(length, 'length')}"
        if system.lateral.inlet_at:
            size = _("{size}, each way from its inlet", size=size)
        yield _("Lateral"), size
