"""Words, numbers and dates in a reader's language and units."""

import io
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from functools import cache, cached_property
from itertools import combinations
from pathlib import Path

from reportgen.common.bundled import bundled
from reportgen.common.constants import INCH, MINUTE, MINUTES_PER_DAY
from reportgen.common.errors import Fault, InputError
from reportgen.common.messages import Amount, Kind, Message
from reportgen.inputs.readers.text import read_text
from reportgen.publish.display_units import (
    Unit,
    deserved_decimals,
    display_unit,
    needs_a_digit_more,
    significant_decimals,
)

LANGUAGES = {"en": "English", "es": "Español"}
_LARGEST_CATALOGUE = 5_000_000
_MOST_EXTRA_DIGITS = 3  # to tell a near miss from its limit
_CENTS_BELOW = 100


@cache
def _catalogue(path: Path, modified: int) -> dict[str, str]:
    from babel.messages.pofile import PoFileError, read_po

    lines = read_text(path, _LARGEST_CATALOGUE).split("\n")
    for number, line in enumerate(lines, 1):
        if not re.fullmatch(r'\s*(#.*|(msg[\w\[\]]+\s*)?".*")?\s*', line):
            raise InputError(Fault('expected msgid "…" or msgstr "…", with quotes', str(path), number))
    try:
        entries = read_po(io.StringIO("\n".join(lines)), abort_invalid=True)
    except (PoFileError, ValueError) as error:
        raise InputError(Fault(f"is not a gettext catalogue: {error}", str(path))) from None
    used = [entry for entry in entries if entry.id and entry.string and not entry.fuzzy]
    for entry in used:
        gaps = re.findall(r"\{\w+\}", str(entry.id))
        without_gaps = re.sub("|".join(map(re.escape, gaps)), "", str(entry.string))
        if re.search("[{}]", without_gaps):
            text = f"the gaps in braces must be those of the English: {' '.join(gaps) or 'none'}"
            raise InputError(Fault(text, str(path), entry.lineno))
    return {str(entry.id): str(entry.string) for entry in used}


def _amounts_in(values: Iterable[object]) -> Iterator[Amount]:
    """Yield the quantities among a message's values, and among those of the messages within it."""
    for value in values:
        if isinstance(value, Message):
            yield from _amounts_in(value.values.values())
        elif isinstance(value, Amount) and value.kind not in ("clock", "duration", "place"):
            yield value


@dataclass(frozen=True)
class Locale:
    """A reader's language and unit system. Every quantity is passed to it in SI, unless stated."""

    units: str = "metric"
    language: str = "en"
    template_folders: tuple[Path, ...] = ()  # the user's own, whose translations come first
    clock: str | None = None  # "12-hour" or "24-hour"; None follows the units

    @cached_property
    def _translations(self) -> dict[str, str]:
        translations: dict[str, str] = {}
        for folder in (bundled("templates"), *reversed(self.template_folders)):
            path = folder / "translations" / f"{self.language}.po"
            if path.is_file():
                translations |= _catalogue(path, path.stat().st_mtime_ns)
        return translations

    @property
    def identifier(self) -> str:
        """Return the CLDR locale. Spanish on farms that use feet is written with a decimal point."""
        if self.units == "us":
            return f"{self.language}_US"
        if self.language == "en":
            return "en_GB"
        return self.language

    def __call__(self, text: str, /, **values: object) -> str:
        """Translate literal English text and fill its gaps."""
        amounts = list(_amounts_in(values.values()))
        extra_digits = {
            kind: self._digits_to_tell_apart([amount for amount in amounts if amount.kind == kind])
            for kind in {amount.kind for amount in amounts}
        }
        return self._filled(text, values, extra_digits)

    def tell(self, message: Message) -> str:
        """Return a message translated, with its amounts in the reader's units."""
        return self(message.text, **message.values)

    def tell_author(self, message: Message) -> str:
        """Return a message for whoever edits the file or types the command, with any key or flag after it."""
        text = self.tell(message)
        return f"{text} ({message.setting})" if message.setting else text

    def _filled(self, text: str, values: Mapping[str, object], extra_digits: Mapping[Kind, int]) -> str:
        gaps = {name: self._as_text(value, extra_digits) for name, value in values.items()}
        return self._translations.get(text, text).format(**gaps)

    def _as_text(self, value: object, extra_digits: Mapping[Kind, int]) -> str:
        if isinstance(value, Message):
            return self._filled(value.text, value.values, extra_digits)
        if isinstance(value, Amount):
            return self._in_a_sentence(value, extra_digits.get(value.kind, 0))
        return self.number(value, 2, trim=True) if isinstance(value, float) else str(value)

    def _in_a_sentence(self, amount: Amount, extra_digits: int) -> str:
        if amount.kind in ("clock", "duration"):
            return self.amount(amount.value, amount.kind)
        return self._with_unit(amount.value, self._sentence_unit(amount, extra_digits), trim=True)

    def _sentence_unit(self, amount: Amount, extra_digits: int) -> Unit:
        """Return an amount's unit, with the decimals that it has in a sentence."""
        size, symbol, decimals = self.unit(amount.kind, amount.value)
        number = amount.value / size
        if amount.kind in ("depth", "rate") and needs_a_digit_more(number, decimals):
            decimals += 1
        elif not amount.stated:
            decimals = deserved_decimals(amount.kind, number, decimals)
        return Unit(size, symbol, decimals + extra_digits)

    def _digits_to_tell_apart(self, amounts: Sequence[Amount]) -> int:
        """Return the extra digits with which unequal amounts of one kind read in their true order."""

        def as_read(amount: Amount, extra_digits: int) -> float:
            size, _symbol, decimals = self._sentence_unit(amount, extra_digits)
            return round(amount.value / size, decimals) * size

        needed = 0
        for less, more in combinations(sorted(amounts, key=lambda amount: amount.value), 2):
            tries = range(_MOST_EXTRA_DIGITS + 1)
            enough = (extra for extra in tries if as_read(less, extra) < as_read(more, extra))
            needed = max(needed, next(enough, 0))
        return needed

    def against(self, value: float, limit: float, kind: Kind) -> str:
        """Return a quantity with enough digits to show on which side of a stated limit it lies."""
        amount = Amount(value, kind)
        extra_digits = self._digits_to_tell_apart([amount, Amount(limit, kind, stated=True)])
        return self._in_a_sentence(amount, extra_digits)

    def number(self, value: float, decimals: int = 0, *, trim: bool = False) -> str:
        """Return a number with the reader's separators; `trim` drops trailing zeros.

        Negative decimals round to tens, hundreds and so on.
        """
        if value > 0:
            value = value + 1e-9  # so that a half rounds up
        rounded = round(value, decimals) + 0.0  # adding zero turns −0.0 into 0.0
        text = f"{rounded:,.{max(decimals, 0)}f}"
        if trim and decimals > 0:
            text = text.rstrip("0").rstrip(".")
        if self.identifier == "es":
            text = text.translate({ord(","): "\N{NO-BREAK SPACE}", ord("."): ","})
        return text.replace("-", "−")

    def money(self, value: float) -> str:
        """Return an estimated cost without its currency: a small one to the cent, else to three figures."""
        if round(abs(value), 2) < _CENTS_BELOW:
            return self.number(value, 2)
        return self.number(value, significant_decimals(value))

    def unit(self, kind: Kind, value: float = 0.0) -> Unit:
        """Return the unit for a kind of quantity. A large area or volume, as `value`, gets a larger one."""
        return display_unit(self.units, kind, value)

    def without_unit(self, value: float, kind: Kind, extra_decimals: int = 0, *, trim: bool = False) -> str:
        """Return a quantity's number alone, for a column whose heading has the unit."""
        size, _, decimals = self.unit(kind)
        return self.number(value / size, decimals + extra_decimals, trim=trim)

    def amount(self, value: float, kind: Kind, extra_decimals: int = 0, *, trim: bool = False) -> str:
        """Return a computed quantity with its unit and the digits that it deserves, such as "181,000 gal"."""
        if kind == "duration":
            return self.duration(round(value / MINUTE))
        if kind == "clock":
            return self.time(round(value / MINUTE))
        size, symbol, decimals = self.unit(kind, value)
        decimals = deserved_decimals(kind, value / size, decimals + extra_decimals)
        return self._with_unit(value, Unit(size, symbol, decimals), trim=trim)

    def compact(self, value: float, kind: Kind, extra_decimals: int = 0) -> str:
        """Return a stated quantity with its unit, all its digits and no trailing zeros, such as "20 mm"."""
        if kind in ("clock", "duration"):
            return self.amount(value, kind)
        size, symbol, decimals = self.unit(kind, value)
        return self._with_unit(value, Unit(size, symbol, decimals + extra_decimals), trim=True)

    def _with_unit(self, value: float, unit: Unit, *, trim: bool) -> str:
        return f"{self.number(value / unit.size, unit.decimals, trim=trim)} {unit.symbol}"

    def span(self, low: float, high: float, kind: Kind) -> str:
        """Return a range such as "2.0 to 3.5 m", or one figure if both ends read the same."""
        _ = self
        size, symbol, decimals = self.unit(kind, high)
        decimals = deserved_decimals(kind, high / size, decimals)
        least = self.number(low / size, decimals)
        most = self.number(high / size, decimals)
        if least == most:
            return f"{most} {symbol}"
        return _("{low} to {high}", low=least, high=f"{most} {symbol}")

    def column_heading(self, label: str, kind: Kind) -> str:
        """Return a label with its unit in brackets."""
        return f"{label} ({self.unit(kind).symbol})"

    def duration(self, minutes: int) -> str:
        """Return a length of time in hours and minutes, with days if it is whole days or three or more."""
        _ = self
        days = 0
        if minutes >= 3 * MINUTES_PER_DAY or minutes % MINUTES_PER_DAY == 0:
            days, minutes = divmod(minutes, MINUTES_PER_DAY)
        hours, minutes = divmod(minutes, 60)
        texts = []
        if days:
            texts.append(_("1 day") if days == 1 else _("{count} days", count=days))
        if hours:
            texts.append(f"{hours} h")
        if minutes:
            texts.append(f"{minutes} min")
        return " ".join(texts) or "0 min"

    def distance(self, length: float) -> str:
        """Return a length in metres as it is measured in the field: metres, or feet and inches."""
        if self.units == "metric":
            is_between_tenths = abs(length * 10 - round(length * 10)) > 0.49
            return self.compact(length, "length", 1 if is_between_tenths else 0)
        feet, inches = divmod(round(length / INCH), 12)
        return f"{feet} ft {inches} in" if inches else f"{feet} ft"

    def day(self, day: date, skeleton: str = "MMMEd") -> str:
        """Return a date with the fields of a CLDR skeleton; by default weekday, day and month."""
        from babel.dates import format_skeleton

        return format_skeleton(skeleton, day, locale=self.identifier)

    def time(self, minutes: int) -> str:
        """Return the time of day on the reader's clock, from the minutes since any midnight."""
        _ = self
        hour, minute = divmod(minutes % MINUTES_PER_DAY, 60)
        if self.clock == "24-hour" or (not self.clock and self.units != "us"):
            return clock_time(minutes)
        if not minute and hour in (0, 12):  # which people take for each other
            return _("noon") if hour else _("midnight")
        time = f"{hour % 12 or 12}:{minute:02}"
        return _("{time} am", time=time) if hour < 12 else _("{time} pm", time=time)

    def listed(self, items: Sequence[str]) -> str:
        """Return the items joined as in a sentence: "a, b and c"."""
        from babel.lists import format_list

        return format_list(list(items), locale=self.identifier)

    def weekday(self, number: int) -> str:
        """Return the short name of a day of the week, with Monday as 0."""
        from babel.dates import get_day_names

        return str(get_day_names("abbreviated", locale=self.identifier)[number % 7])


def clock_time(minutes: int) -> str:
    """Return the time of day as HH:MM, from the minutes since any midnight."""
    return f"{minutes % MINUTES_PER_DAY // 60:02}:{minutes % 60:02}"


def closing_time(minutes: int) -> str:
    """Return the end of a span of one day as HH:MM, with midnight as 24:00."""
    return "24:00" if minutes == MINUTES_PER_DAY else clock_time(minutes)
