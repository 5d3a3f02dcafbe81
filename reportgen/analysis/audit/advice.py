"""What is said about a scored test: how far to trust it, and what to do."""

from reportgen.analysis.audit.scores import Audit, SpacingScore
from reportgen.common.messages import Amount, Message, say

GOOD_DU = 0.75
POOR_DU = 0.60
_FEW_CANS = 16
_LEAST_DU_TO_WATER_FOR = 0.25  # below this, more water is no remedy
_PERFECT_DU = 0.995  # above this, the extra water rounds to nothing


def general_notes(result: Audit) -> list[Message]:
    """Return notes on missing cans, the unit of the catch and the size of the low quarter."""
    notes = []
    if result.missing:
        notes.append(
            say(
                "Missing cans: {count}. They were left out, not counted as dry; write 0 for a dry can.",
                count=result.missing,
            )
        )
    if result.measure == "unknown":
        notes.append(say("The file does not state the unit of the catch. DU and CU do not depend on it."))
    elif result.measure == "volume":
        note = say("Give the cans' diameter to turn volumes into depths. DU and CU do not depend on it.")
        notes.append(note.about("--can-diameter"))
    if result.layout != "radial":
        notes.append(
            say(
                "The low quarter is the lowest {low} of {count} cans: a quarter, rounded, with ties to even.",
                low=max(1, round(result.cans / 4)),
                count=result.cans,
            )
        )
        if result.cans_read < _FEW_CANS:
            notes.append(say("With so few cans, one odd can moves the result a long way. Use 24 or more."))
    return notes


def advice_on(result: Audit) -> tuple[Message, ...]:
    """Return the verdict on the uniformity, followed by what would improve it.

    Catches that give no DU for a field get only the widest spacing at which they would be even.
    """
    good = [score for score in result.by_spacing if score.du >= GOOD_DU]
    if result.du is None or (result.layout == "lateral" and result.lateral_spacing is None):
        return (_spacing_advice(good[-1]),) if good else ()
    if result.du >= GOOD_DU:
        advice = [
            say("The water is spread evenly enough. Test again each season, and after changing nozzles.")
        ]
    else:
        advice = [
            say("The water is uneven: some ground stays dry while the rest gets too much.")
            if result.du >= POOR_DU
            else say("The water is very uneven. Put this right before relying on the system for a crop."),
            say(
                "Check the pressure at a nozzle while the line runs. Look for worn, blocked or mixed "
                "nozzles, heads that stick, leaning risers and leaks. "
                "If it was windy, test again in calm air."
            ),
            say("On every other cycle, set the lateral halfway between its usual positions."),
        ]
        if closer := [score for score in good if score.spacing < (result.lateral_spacing or 0)]:
            advice.insert(1, _spacing_advice(closer[-1]))
    if _LEAST_DU_TO_WATER_FOR <= result.du < _PERFECT_DU:
        advice.append(
            say(
                "For the driest quarter to get the depth you aim at, put on {extra} more than that depth.",
                extra=Amount(1 / result.du - 1, "share"),
            )
        )
    return tuple(advice)


def _spacing_advice(score: SpacingScore) -> Message:
    return say(
        "Moving the lateral {spacing} each time would give a DU of {du}.",
        spacing=Amount(score.spacing, "length"),
        du=Amount(score.du, "share"),
    )
