"""The names of months and weekdays in dates, in English or another language. Babel supplies them."""

import re
import unicodedata
from collections.abc import Iterable, Mapping
from functools import cache
from itertools import product

_LANGUAGES = (
    *("es", "es_PE", "pt", "fr", "it", "ca", "gl", "ro", "de", "de_AT", "nl", "af", "da", "nb", "sv", "fi"),
    *("pl", "cs", "sk", "sl", "hr", "hu", "bg", "ru", "uk", "el", "tr", "id", "sw"),
)
_SPREADSHEET_MONTHS = {"de": {"mrz": 3}}  # abbreviations that Babel lacks
_SHORTEST_ABBREVIATION = 3  # letters
# Ordinal endings, and small words as in "3 de abril de 2025".
_FILLER = re.compile(r"(?<=\d)(?:st|nd|rd|th|er|o|°)(?![^\W\d_])|\b(?:del?|den|of|the)\b|\bd['’]|-feira")
_YEAR_MARK = re.compile(r"(?<=\d{4}) ?[rгр]\.?$")
_WORD = re.compile(r"[^\W\d_]+")
_PART = re.compile(r"[^\W\d_]+|\d+")


def with_months_in_figures(texts: list[str]) -> list[str]:
    """Return these dates without weekdays, and as year/month/day where the month has a name.

    The language is the one that knows most of the column's names. A text that is not understood is kept.
    """
    plain = {text: _without_weekday(_plain(text)) for text in set(texts) if _WORD.search(text)}
    months = month_numbers({word for text in plain.values() for word in _WORD.findall(text)})
    figures = {text: _in_figures(words, months) for text, words in plain.items()}
    return [figures.get(text, text) for text in texts]


def month_numbers(words: Iterable[str]) -> dict[str, int]:
    """Return the month, from 1, of each word on which the languages that know most of them agree."""
    spellings = {word: _plain(word).strip(". ") for word in words}
    if not spellings:
        return {}
    languages = [_months("en")]
    if not all(spelling in languages[0] for spelling in spellings.values()):
        languages += map(_months, _LANGUAGES)
    known = [sum(spelling in months for spelling in spellings.values()) for months in languages]
    likeliest = [months for months, count in zip(languages, known, strict=True) if count == max(known)]
    numbers = {}
    for word, spelling in spellings.items():
        meanings = {months[spelling] for months in likeliest if spelling in months}
        if len(meanings) == 1:
            numbers[word] = meanings.pop()
    return numbers


def _plain(text: str) -> str:
    """Return the text in lower case, without accents and small words."""
    letters = unicodedata.normalize("NFKD", text.casefold())
    bare = "".join(letter for letter in letters if not unicodedata.combining(letter))
    return _YEAR_MARK.sub("", _FILLER.sub(" ", bare)).strip()


def _without_weekday(text: str) -> str:
    """Return the text without a weekday beside a whole date. So "mar" may be March or martes."""
    parts = _PART.findall(text)
    if len(parts) not in (2, 4):
        return text
    if _is_weekday(parts[0]):
        return text.partition(parts[0])[2].strip(" .,")
    if _is_weekday(parts[-1]):
        return text.rpartition(parts[-1])[0].strip(" .,(")
    return text


def _is_weekday(word: str) -> bool:
    return word.isalpha() and any(word in _weekdays(language) for language in ("en", *_LANGUAGES))


def _in_figures(text: str, months: Mapping[str, int]) -> str:
    parts = _PART.findall(text)
    names = _WORD.findall(text)
    if len(parts) != 3 or len(names) != 1 or names[0] not in months:
        return text
    figures = [part for part in parts if part != names[0]]
    if len(figures[0]) == 4:
        year, day = figures
    else:
        day, year = figures
    if len(year) == 2:
        year = str(full_year(int(year)))
    return f"{year}/{months[names[0]]}/{day}"


def full_year(two_digits: int) -> int:
    """Return the year from 1969 to 2068 that ends in these digits."""
    return two_digits + (1900 if two_digits >= 69 else 2000)


@cache
def _months(language: str) -> dict[str, int]:
    from babel import Locale

    return _spellings(Locale.parse(language).months) | _SPREADSHEET_MONTHS.get(language, {})


@cache
def _weekdays(language: str) -> dict[str, int]:
    from babel import Locale

    return _spellings(Locale.parse(language).days)


def _spellings(names: Mapping[str, Mapping[str, Mapping[int, str]]]) -> dict[str, int]:
    """Return the number of each name, and of each beginning of a name that fits no other."""
    whole = {}
    for context, width in product(("format", "stand-alone"), ("wide", "abbreviated")):
        for number, name in names[context][width].items():
            whole[_plain(name).strip(". ")] = number
    beginnings: dict[str, set[int]] = {}
    for name, number in whole.items():
        for length in range(_SHORTEST_ABBREVIATION, len(name)):
            beginnings.setdefault(name[:length], set()).add(number)
    unambiguous = {start: numbers.pop() for start, numbers in beginnings.items() if len(numbers) == 1}
    return unambiguous | whole
