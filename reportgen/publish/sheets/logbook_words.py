"""What the logbook's scripts say, by name. The scripts fill the gaps."""

from reportgen.publish.locale import Locale

_GAPS = ("count", "day", "days", "depth", "fault", "first", "last", "line", "name", "place", "time")


def logbook_words(locale: Locale) -> dict[str, str]:
    """Return each text in the reader's language, with its gaps still open."""

    def _(text: str) -> str:
        return locale(text, **{gap: f"{{{gap}}}" for gap in _GAPS})

    return {
        "carryOn": _("Carry on with the sheet."),
        "carryOnLater": _("Carry on with the sheet: its next set is on {day}."),
        "waterToday": _("Water today at {time}, starting at {place}."),
        "waitADay": _("Wait until tomorrow at {time}, then water at {place}."),
        "wait": _("Wait {days} days, then water at {place} on {day} at {time}."),
        "waitPastTurn": _(
            "Wait until {day} at {time} to water at {place}, which lets the water turn that ends on "
            "{last} go by."
        ),
        "noMore": _("No more sets are due this season."),
        "rationSpent": _("The sheet has no more sets, and the allocation has no water to spare."),
        "unused": _("Keep to the sheet until you have ticked the sets that ran."),
        "notBegun": _("The season begins on {day}."),
        "over": _("The season is over."),
        "unticked": _("Past sets not ticked, and so counted as not watered: {count}"),
        "soil": _("What the soil lacks this morning. Stress begins at {depth}."),
        "stressed": _("Stressed"),
        "entries": _("Entries ({count})"),
        "rain": _("Rain: {depth}"),
        "reading": _("{place}: the soil lacked {depth}"),
        "wholeField": _("Whole field"),
        "everyField": _("Every field"),
        "change": _("Correct"),
        "remove": _("Remove"),
        "saved": _("Saved."),
        "replaced": _("Saved, in place of the earlier entry."),
        "isTyped": _("The plan already has this entry, and only its author can change it."),
        "outOfSeason": _("The date must be in the season, from {first} to {last}."),
        "notYet": _("That date has not come yet."),
        "noSuchPosition": _("This plan has no position “{name}”."),
        "noPosition": _("It has hours but no position."),
        "badHours": _("Give the hours as a number such as 11.5, above 0 and at most 168."),
        "badRain": _("Give the rain as a number, at most {depth}."),
        "badSoil": _("Give a number, at most what the soil holds: {depth}, or 100 %."),
        "imported": _("Entries added: {count}."),
        "differing": _("Entries that differ from this phone's, which were kept: {count}."),
        "leftOut": _("Rows for other fields, which were left out: {count}."),
        "notImported": _("Nothing was imported."),
        "badHeader": _("The file must be a CSV with a first line such as: date, position, hours, rain (mm)."),
        "badLine": _("Line {line}: {fault}"),
        "tooWide": _("It has more cells than the first line."),
        "otherField": _("The file is for another field: “{name}”."),
        "eitherOrder": _("Its dates could have the day or the month first. Write them as 2027-06-28."),
    }
