"""What the words on a catch-can sheet mean, in English and Spanish."""

import re
import unicodedata
from collections.abc import Sequence

from reportgen.inputs.readers.tables.cells import is_missing, is_summary, is_value
from reportgen.inputs.readers.tables.labels import Unit, in_brackets, known_unit, match_label
from reportgen.inputs.readers.tables.named import Column, Kind, name_columns

CATCH_DIMENSIONS = ("length", "rate", "volume")

_PLACES = {
    "x": r"(can)?(x(pos(ition)?|coord(inate)?|dist(ance)?)?|east(ing)?|across)|(dist(ance)?|position)x"
    r"|(dist(ance)?|offset)(from|to|across)(the)?(lateral|line|pipe)|offset"
    r"|distancia(al|del|desdeel)(lateral|ramal)",
    "y": r"(can)?(y(pos(ition)?|coord(inate)?|dist(ance)?)?|north(ing)?|along)|(dist(ance)?|position)y"
    r"|dist(ance)?along(the)?(lateral|line|pipe)?|distanciaalolargo(del(lateral|ramal))?",
    "radius": r"r|radius|radio|rayon|radial(dist(ance)?)?"
    r"|dist(ance)?(from|to)(the)?(sprinkler|head|nozzle|riser)|distancia(al|del|desdeel)aspersor",
    "distance": r"dist(ance|ancia)?",
}
_CATCH = (
    r"(can|water|measured|net|collected|applied|application|catch|precipitation|precip|relative)*"
    r"(depths?|catch(es)?|caught|collected|vol(ume)?|rate|amount|reading|water|precip(itation)?|intensity"
    r"|value|lamina|volumen|lectura|agua|pluviometria|precipitacion|z)"
    r"(caught|collected|applied|ofwater|recogid[oa]|captad[oa])?\d?"
)
_PLACE_KINDS = {name: Kind(labels, ("length",)) for name, labels in _PLACES.items()}
_CAN = r"(catch ?)?(can|cup|collector|gauge|container|bucket)s?|vaso|lata|bote|recipiente|pluviometro"
_NUMBERING = r"#|no?|num(ber|ero)?|id"
_PART = (
    r"rows?|col(umn)?s?|line|leg|side|transect|direction|bearing|position|left|right|north|south|east|west"
    r"|upwind|downwind|continued|fila|columna|linea|lado|posicion|izquierd[ao]|derech[ao]|norte|sur|o?este"
)
_STATISTIC = (
    r"(sub)?total(s|es)?|sums?|sumas?|sumatori[ao]|means?|averages?|avg|ave|median[a]?|medi[ao]s?|promedios?"
    r"|minim(um|[ao])|maxim(um|[ao])|lowest|highest|quarter|cuarto|std|stdev|sd|deviation|desviacion"
    r"|[dc]u|dulq|ud|cv|uniformi(ty|dad)|cumulative|acumulad[ao]|rank(ed)?|sorted"
)
_DETAIL = (
    r"(run ?)?time|duration|minutes|hours|pressures?|psi|kpa|wind|temp(erature)?|humidity|nozzles?|flow|date"
    r"|spacing|diameter|height|area|evaporation|discharge|tiempo|duracion|horas?|presion(es)?|viento"
    r"|temperatura|humedad|boquillas?|caudal|fecha|marco|espaciamiento|separacion|diametro"
)
_TEST = r"test|trial|run|rep(eat|licate)?|treatment|prueba|ensayo|evaluacion|repeticion"
_OCCASION = (
    r"before|after|old|new|antes|despues|morning|afternoon|evening|night|manana|tarde|noche|calm|windy"
    r"|(low|high) pressure|\d+ ?(kpa|psi|bar|mca)|(19|20)\d\d[-/]\d+[-/]\d+|\d+/\d+/\d\d+"
    r"|april|may|june|july|august|september|abril|mayo|junio|julio|agosto|septiembre"
)
_LONGEST_LABEL = 100  # characters; the rest is ignored


def plain(label: str) -> str:
    """Return the label in lower case, without accents, full stops or underscores."""
    letters = unicodedata.normalize("NFKD", label[:_LONGEST_LABEL]).encode("ascii", "ignore").decode()
    return re.sub(r"[\s_.:]+", " ", letters.lower()).strip()


def _mentions(pattern: str, label: str) -> bool:
    return bool(re.search(rf"(?<![a-z])({pattern})(?![a-z])", plain(label)))


def is_trace(cell: str) -> bool:
    """Return whether a cell says that the can held too little to measure."""
    return bool(re.fullmatch("t|tr|trace|dry|traza|seco", cell, re.IGNORECASE))


def is_word(cell: str) -> bool:
    """Return whether a cell holds text, and not a number or the mark of a dry or missing can."""
    return not (is_value(cell) or is_missing(cell) or is_trace(cell))


def named_columns(labels: Sequence[str]) -> dict[str, list[Column]]:
    """Return the columns that these labels name as x, y, radius, distance or catch."""
    named = name_columns(labels, _PLACE_KINDS)
    for index, label in enumerate(labels):
        fits, unit = catch_named(label)
        if fits:
            named.setdefault("catch", []).append(Column(index, label, unit))
    return named


def place_named(label: str) -> str | None:
    """Return which of x, y, radius and distance a label names."""
    return next(iter(name_columns([label], _PLACE_KINDS)), None)


def catch_named(label: str) -> tuple[bool, Unit | None]:
    """Return whether a label names the catch, and any unit that it states."""
    if re.fullmatch(r"\(?(mm|ml|in|inches)(/hr?)?\)?", label, re.IGNORECASE):
        return True, known_unit(label.strip("()"), *CATCH_DIMENSIONS)
    return match_label(label, _CATCH, *CATCH_DIMENSIONS)


def names_cans(label: str) -> bool:
    """Return whether a label heads the cans' own numbers or names, as "Can no." does."""
    pattern = rf"(({_NUMBERING})o? (de )?)?({_CAN})( ?({_NUMBERING})o?)?|{_NUMBERING}"
    return label != "N" and bool(re.fullmatch(pattern, plain(label)))  # a bare N is the northern leg


def names_check_can(label: str) -> bool:
    """Return whether a label names the can that stood outside the spray to show evaporation."""
    pattern = rf"(({_CAN}) )?(control|check|evap(oration)?|testigo)( ?({_CAN}))?( ?\d)?"
    return bool(re.fullmatch(pattern, plain(label)))


def names_part(label: str) -> bool:
    """Return whether a label names a part of one test, such as a row or a side of the lateral."""
    other_subject = names_test(label) or _mentions("field|block|paddock|farm|campo|parcela", label)
    return _mentions(_PART, label) and not other_subject


def names_statistic(label: str) -> bool:
    """Return whether a label names something worked out from the cans, such as a total or the DU."""
    return is_summary(label) or _mentions(_STATISTIC, in_brackets(label)[0])


def names_detail(label: str) -> bool:
    """Return whether a label names a condition of the test, such as its run time or pressure."""
    return _mentions(_DETAIL, label) or bool(re.fullmatch(rf"({_TEST})( ({_NUMBERING}))?", plain(label)))


def names_test(label: str) -> bool:
    """Return whether a label tells one test from another, as "Before", "Test 2" and "300 kPa" do."""
    return _mentions(rf"{_OCCASION}|({_TEST}) ?#?(\d+|(?<= )[a-z])", label)


def heads_tests(label: str) -> bool:
    """Return whether a label heads a column that says which test each row belongs to."""
    return bool(re.fullmatch(rf"({_TEST}|date|fecha)( ({_NUMBERING}|name|date))?", plain(label)))


def stem(label: str) -> str:
    """Return what is left of a label without the number or letter that counts it."""
    return re.sub(r"\d+|(?<![a-z])[a-z](?![a-z])", "", label.lower()).strip()


def alike(labels: Sequence[str]) -> bool:
    """Return whether labels belong to one series, such as A, B, C or Can 1, Can 2."""
    return all(labels) and len(set(map(stem, labels))) == 1 and "#" not in labels
