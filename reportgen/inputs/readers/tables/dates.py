"""A column of dates in any common spelling. Day and month order is worked out or asked for, never guessed."""

import re
from datetime import date, timedelta

from reportgen.inputs.readers.faults import Faults
from reportgen.inputs.readers.tables.date_words import full_year, month_numbers, with_months_in_figures

_CLOCK = re.compile(r"(?:T|,? )\d{1,2}:\d\d.*")
_YEAR_LAST = re.compile(r"(\d{1,2})[-/. ]+(\d{1,2})[-/. ]+(\d{4}|\d\d)")
_SPREADSHEET_EPOCH = date(1899, 12, 30)
ORDERS = {
    "dmy": "dmy",
    "day-first": "dmy",
    "mdy": "mdy",
    "month-first": "mdy",
    "ymd": "ymd",
    "yyddd": "yyddd",
    "serial": "serial",
}


def read_dates(
    cells: list[tuple[int, str]],
    order: str | None,
    usual_order: str | None,
    faults: Faults,
    table: str = "weather",
) -> list[date | None]:
    """Return a date for each (line, text) pair, or None where a fault was added.

    `usual_order` is the layout's order of day and month, for when the dates do not show theirs.
    """
    texts = with_months_in_figures([_CLOCK.sub("", text[:60]).strip() for _, text in cells])
    order = order or _order_shown(texts) or usual_order
    five_digits = order if order in ("yyddd", "serial") else _five_digits_shown(texts, cells[0][0], faults)
    order = None if order == five_digits else order
    dates: list[date | None] = []
    for (line, cell), text in zip(cells, texts, strict=True):
        numbers = _YEAR_LAST.fullmatch(text)
        if order is None and numbers and int(numbers[1]) != int(numbers[2]):
            faults.add(
                f'"{text}" could have the day or the month first; say which with '
                f'[{table}] date_order = "dmy" or "mdy"' + " (--date-order dmy)" * (table == "weather"),
                line,
            )
            faults.raise_any()
        try:
            dates.append(_checked(_read_date(text, order or "dmy", five_digits)))
        except (ValueError, OverflowError):
            hint = f" in the order {order}" if numbers and order else "; write it as 2024-06-30"
            faults.add(f'"{cell[:40]}" is not a date{hint}' if cell else "the date is missing", line)
            dates.append(None)
    return dates


def date_from_parts(year: str, month: str | None, day: str) -> date:
    """Return the date, or raise ValueError. With no month, `day` is the day of the year."""
    if month is None:
        start, number = _checked(date(_year(year), 1, 1)), _whole(day)
        if not 1 <= number <= start.replace(month=12, day=31).timetuple().tm_yday:
            raise ValueError
        return start + timedelta(number - 1)
    number = month_numbers([month]).get(month, 0) if month[:1].isalpha() else _whole(month)
    return _checked(date(_year(year), number, _whole(day)))


def _order_shown(texts: list[str]) -> str | None:
    pairs = [(int(found[1]), int(found[2])) for text in texts if (found := _YEAR_LAST.fullmatch(text))]
    day_first, month_first = sum(a > 12 for a, _ in pairs), sum(b > 12 for _, b in pairs)
    # One mistyped date must not turn the others round: a real run of days has most of them past the 12th.
    if day_first + month_first == 1 and len(pairs) > 2:
        first, second = (sorted({pair[at] for pair in pairs}) for at in (0, 1))
        days = first if day_first else second
        if len(days) < 2 or days[-1] - days[-2] > 1:
            return None
    return "dmy" if day_first > month_first else "mdy" if month_first else None


def _five_digits_shown(texts: list[str], line: int, faults: Faults) -> str:
    """Return whether dates such as 25102 are a year and its day or a spreadsheet's count, or ask."""
    numbers = [int(text) for text in texts if re.fullmatch(r"\d{5}", text)]
    # As a year, 36 to 49 is too far ahead or too long ago; as a count, under 10 or over 55 thousand is.
    if all(36 <= number // 1000 < 50 for number in numbers) or not all(1 <= n % 1000 <= 366 for n in numbers):
        return "serial"
    if all(10 <= number // 1000 < 55 for number in numbers):
        year_and_day, counted = (_read_date(str(numbers[0]), "", way) for way in ("yyddd", "serial"))
        faults.add(
            f'"{numbers[0]}" could be a year and its day, {year_and_day}, or a spreadsheet\'s date, '
            f"{counted}; "
            'say which with [weather] date_order = "yyddd" or "serial" (--date-order yyddd)',
            line,
        )
        faults.raise_any()
    return "yyddd"


def _read_date(text: str, order: str, five_digits: str) -> date:
    if five_digits == "yyddd" and re.fullmatch(r"\d{5}", text):
        return (
            date_from_parts(text[:2], None, text[2:])
            if text < "50"
            else date_from_parts(f"19{text[:2]}", None, text[2:])
        )
    if found := _YEAR_LAST.fullmatch(text):
        part = dict(zip(order, found.groups(), strict=True))
        return date_from_parts(part["y"], part["m"], part["d"])
    if found := re.fullmatch(r"(\d{4})[-/. ](\d{1,2})[-/. ](\d{1,2})|(\d{4})(\d\d)(\d\d)", text):
        return date_from_parts(*filter(None, found.groups()))
    if found := re.fullmatch(r"(\d{4})[-/. ]?(\d{3})", text):
        return date_from_parts(found[1], None, found[2])
    if found := re.fullmatch(r"([1-7]\d{4})(?:[.,]\d+)?", text):
        return _SPREADSHEET_EPOCH + timedelta(int(found[1]))
    raise ValueError


def _whole(text: str) -> int:
    if not (found := re.fullmatch(r"(\d{1,4})(?:[.,]0*)?", text)):
        raise ValueError
    return int(found[1])


def _year(text: str) -> int:
    year = _whole(text)
    return year if len(text) > 2 else full_year(year)


def _checked(day: date) -> date:
    if not 1850 <= day.year <= 2200:
        raise ValueError
    return day
