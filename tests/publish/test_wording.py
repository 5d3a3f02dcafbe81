"""What a grower reads: no names from the files, no doubled words, and only the digits that are deserved."""

import html
import re

import pytest

from reportgen.analysis.findings import place
from reportgen.common.constants import FOOT, GALLON, HOUR, INCH
from reportgen.common.messages import Amount, say
from reportgen.publish.locale import Locale
from tests.messages import english_texts, translations
from tests.support import even

# A table, a key of two words, a flag, or any key that is given a value in quotes or in a gap.
FILE_WORDS = re.compile(r'\[[a-z_.]+\]|\b[a-z]+_[a-z_]+\b|--[a-z]+|(?:\b[a-z]+|\{key\}) = ["{]')
DOUBLED = re.compile(r"\b([^\W\d]{2,}) \1\b")
US = Locale("us")
METRIC = Locale()


def read_by_a_grower(file):
    """A page's lines of text, less its code blocks, which hold the lines to paste."""
    page = re.sub(r"(?s)<(script|style|svg|pre)\b.*?</\1>", "", file.read_text(encoding="utf-8"))
    page = re.sub(r"</?(code|em|strong)>", "", page)
    return [" ".join(html.unescape(text).split()) for text in re.split("<[^>]+>", page)]


def test_no_text_names_a_key_a_table_or_a_flag():
    texts = [*english_texts(), *translations("es").values()]
    without_gap_names = [re.sub(r"\{(?!key)\w+\}", "{}", text) for text in texts]
    assert [text for text in without_gap_names if FILE_WORDS.search(text)] == []


def test_no_text_has_in_after_a_figure_that_may_be_in_inches():
    in_inches = r"\{(depth|got|wanted|unmet|use|rain|required|bore|nozzle|water|volume)\} in\b|\bin \{unit\}"
    assert [text for text in english_texts() if re.search(in_inches, text)] == []


def test_no_example_page_names_a_key_or_doubles_a_word(example_site):
    lines = {line for file in example_site.rglob("*.html") for line in read_by_a_grower(file)}
    prose = [line for line in lines if not line.startswith("reportgen design")]
    assert [line for line in prose if FILE_WORDS.search(line) or DOUBLED.search(line)] == []


def test_a_page_has_plain_words_and_its_near_miss_shows(build, site):
    # 10 h at 20 L/min is 12 m³, which is 3,170.06 gal.
    text = even(layout={"max_water": "3168 gal"}, work={"move_time": "11 h"})
    build({"a.toml": text, "_site.toml": 'units = "us"'})
    lines = read_by_a_grower(site / "a" / "index.html")
    assert "The plan uses 3,170 gal of water where 3,168 gal is allowed." in lines
    assert any(line.startswith('An input of "11 h" is far') for line in lines)
    assert [line for line in lines if FILE_WORDS.search(line) or DOUBLED.search(line)] == []


@pytest.mark.parametrize(
    ("shown", "expected"),
    [
        (US.amount(180_839 * GALLON, "volume"), "181,000 gal"),
        (US.amount(226.4 * HOUR, "hours"), "226 h"),
        (US.amount(226.4 * HOUR, "hours", -1), "226 h"),
        (US.amount(99.97 * HOUR, "hours"), "100 h"),
        (US.amount(11.75 * HOUR, "hours"), "11.8 h"),
        (US.amount(0, "volume"), "0 gal"),
        (METRIC.amount(1135.6 / 60_000, "flow"), "1,136 L/min"),
        (METRIC.span(99.2, 104.6, "length"), "99 to 105 m"),
        (Locale("metric", "es").amount(12_345, "volume"), "12\N{NO-BREAK SPACE}300 m³"),
        (US.compact(180_500 * GALLON, "volume"), "180,500 gal"),
        (METRIC.distance(405.1), "405.1 m"),
        (US.money(1234.56), "1,230"),
        (US.money(45.678), "45.68"),
        (METRIC.tell(place((5.1, -2.8))), "5 m east, 3 m south on the map"),
        (US.tell(place((-10.2 * FOOT, 0))), "10 ft west, 0 ft north on the map"),
        (METRIC.tell(place((105.1, 3), to_measure=True)), "105.1 m east, 3 m north on the map"),
    ],
)
def test_a_figure_has_the_digits_that_it_deserves(shown, expected):
    assert shown == expected


@pytest.mark.parametrize(
    ("got", "limit", "expected"),
    [
        (Amount(0.6482 * INCH, "depth"), Amount(1.125 * INCH, "depth"), "0.65 in, 1.125 in"),
        (Amount(0.00412 * INCH, "depth"), Amount(INCH, "depth"), "0.004 in, 1 in"),
        (Amount(0.99962 * INCH, "depth"), Amount(INCH, "depth"), "0.9996 in, 1 in"),
        (Amount(0.79996, "share"), Amount(0.8, "share"), "79.996 %, 80 %"),
        (Amount(0.8 - 1e-12, "share"), Amount(0.8, "share"), "80 %, 80 %"),
        (
            Amount(180_460 * GALLON, "volume"),
            Amount(180_400 * GALLON, "volume", stated=True),
            "180,500 gal, 180,400 gal",
        ),
    ],
)
def test_a_near_miss_does_not_read_as_its_limit(got, limit, expected):
    assert US("{got}, {limit}", got=got, limit=limit) == expected
    assert US("{got}, {limit}", got=say("{got}", got=got), limit=limit) == expected
