"""The words for moving each kind of lateral: a hand line is carried, a wheel line rolled, and pods towed."""

from collections.abc import Iterator

from reportgen.model.pipes import Lateral
from reportgen.model.system import System
from reportgen.publish.locale import Locale


def move_heading(lateral: Lateral, locale: Locale) -> str:
    """Return the heading of a column of moves."""
    _ = locale
    if lateral.is_rolled:
        return _("Roll the line")
    if lateral.is_towed:
        return _("Tow the pods")
    return _("Move the pipe")


def move_instruction(lateral: Lateral, when: str, locale: Locale) -> str:
    """Return the start of a sentence that says when to move the lateral."""
    _ = locale
    if lateral.is_rolled:
        return _("Drain and roll the line {when}", when=when)
    if lateral.is_towed:
        return _("Tow the pods {when}", when=when)
    return _("Move the pipe {when}", when=when)


def move_summaries(lateral: Lateral, place: str, locale: Locale) -> dict[str, str]:
    """Return what to call a move to this place, by its chore. "back" ends a round, and "" is any other."""
    _ = locale
    haul = _("Bring the pipe to {place}", place=place)
    if lateral.is_rolled:
        return {
            "": _("Drain the line and roll it to {place}", place=place),
            "back": _("Roll back empty to {place}", place=place),
            "take-off": _("Roll the line to the edge of the field"),
            "lay-back": _("Roll the line from the edge to {place}", place=place),
            "haul": haul,
        }
    if lateral.is_towed:
        return {
            "": _("Tow the pods to {place}", place=place),
            "back": _("Tow the pods back to {place}", place=place),
            "take-off": _("Tow the pods off the field"),
            "lay-back": _("Tow the pods back to {place}", place=place),
            "haul": haul,
        }
    return {
        "": _("Move the pipe to {place}", place=place),
        "take-off": _("Take the pipe off"),
        "lay-back": _("Lay the pipe back at {place}", place=place),
        "haul": haul,
    }


def chore_notes(lateral: Lateral, locale: Locale) -> dict[str, str]:
    """Return the same in the few words of a sheet's note, for the moves that need one."""
    _ = locale
    haul = _("Bring the pipe here")
    if lateral.is_rolled:
        return {
            "back": _("Roll back empty"),
            "take-off": _("Roll to the edge"),
            "lay-back": _("Roll in from the edge"),
            "haul": haul,
        }
    if lateral.is_towed:
        return {"back": _("Tow back"), "take-off": _("Tow off"), "lay-back": _("Tow back"), "haul": haul}
    return {"take-off": _("Take the pipe off"), "lay-back": _("Lay it back"), "haul": haul}


def turns_text(lateral: Lateral, distance: float, locale: Locale) -> str:
    """Return the number of turns in which a wheel line rolls this distance (m)."""
    return locale.number(lateral.wheel_turns(distance), 1, trim=True)


def moving_notes(system: System, locale: Locale) -> Iterator[str]:
    """Yield how a wheel line or a pod line is moved. A hand line needs no note."""
    _ = locale
    lateral = system.lateral
    if lateral.is_towed:
        yield _("Tow the line by its end. It need not be drained.")
    if not lateral.is_rolled:
        return
    yield _("Shut the water off and let the line drain before rolling it. Never roll it full.")
    if not system.mainline:
        return
    for spacing in system.mainline.valve_spacings:
        yield _(
            "Turns of the wheel from one valve to the next ({gap}): {turns}.",
            gap=locale.distance(spacing),
            turns=turns_text(lateral, spacing, locale),
        )
    if system.mainline.order == "skip":
        yield _("Roll twice as many to pass a valve.")
