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
    if order in ("yyddd", "serial"):
        five_digits = order
        order = None
    else:
        first_line, _ = cells[0]
        five_digits = _five_digits_shown(texts, first_line, faults)
    dates: list[date | None] = []
    for (line, cell), text in zip(cells, texts, strict=True):
        numbers = _YEAR_LAST.fullmatch(text)
        if order is None and numbers and int(numbers[1]) != int(numbers[2]):
            faults.add(_order_question(text, table), line)
            faults.raise_any()
        try:
            dates.append(_checked(_read_date(text, order or "dmy", five_digits)))
        except (ValueError, OverflowError):
            if not cell:
                faults.add("the date is missing", line)
            elif numbers and order:
                faults.add(f'"{cell[:40]}" is not a date in the order {order}', line)
            else:
                faults.add(f'"{cell[:40]}" is not a date; write it as 2024-06-30', line)
            dates.append(None)
    return dates


def _order_question(text: str, table: str) -> str:
    question = (
        f'"{text}" could have the day or the month first; say which with '
        f'[{table}] date_order = "dmy" or "mdy"'
    )
    if table == "weather":
        question += " (--date-order dmy)"
    return question


def date_from_parts(year: str, month: str | None, day: str) -> date:
    """Return the date, or raise ValueError. With no month, `day` is the day of the year."""
    if month is None:
        start = _checked(date(_year(year), 1, 1))
        days_in_year = start.replace(month=12, day=31).timetuple().tm_yday
        number = _whole(day)
        if not 1 <= number <= days_in_year:
            raise ValueError
        return start + timedelta(number - 1)
    number = month_numbers([month]).get(month, 0) if month[:1].isalpha() else _whole(month)
    return _checked(date(_year(year), number, _whole(day)))


def listed_spans(spans: list[tuple[date, date]], most: int) -> str:
    """Return the first few runs of days in writing, given the first and the last day of each."""
    shown = []
    for first, last in spans[:most]:
        shown.append(f"{first}" if first == last else f"{first} – {last}")
    if len(spans) > most:
        shown.append("…")
    return ", ".join(shown)


def _order_shown(texts: list[str]) -> str | None:
    """Return "dmy" or "mdy" if numbers over 12 show where the day stands, or else None."""
    matches = list(filter(None, map(_YEAR_LAST.fullmatch, texts)))
    firsts = [int(match[1]) for match in matches]
    seconds = [int(match[2]) for match in matches]
    day_first = sum(number > 12 for number in firsts)
    month_first = sum(number > 12 for number in seconds)
    # One mistyped date must not turn the others round: a real run of days has most of them past the 12th.
    if day_first + month_first == 1 and len(matches) > 2:
        days = sorted(set(firsts if day_first else seconds))
        if len(days) < 2 or days[-1] - days[-2] > 1:
            return None
    if day_first > month_first:
        return "dmy"
    return "mdy" if month_first else None


def _five_digits_shown(texts: list[str], line: int, faults: Faults) -> str:
    """Return whether dates such as 25102 are a year and its day or a spreadsheet's count, or ask."""
    numbers = [int(text) for text in texts if re.fullmatch(r"\d{5}", text)]
    # As a year, 36 to 49 is too far ahead or too long ago; as a count, under 10 or over 55 thousand is.
    years = [number // 1000 for number in numbers]
    days = [number % 1000 for number in numbers]
    if all(36 <= year < 50 for year in years) or not all(1 <= day <= 366 for day in days):
        return "serial"
    if all(10 <= year < 55 for year in years):
        year_and_day = _read_date(str(numbers[0]), "", "yyddd")
        counted = _read_date(str(numbers[0]), "", "serial")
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
        year = text[:2]
        if year >= "50":
            year = f"19{year}"
        return date_from_parts(year, None, text[2:])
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
