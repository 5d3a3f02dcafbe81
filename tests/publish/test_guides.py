import io

import pytest
from PIL import Image
from pypdf import PdfReader

from tests.support import command, small, tree, write

SVG = '<svg xmlns="http://www.w3.org/2000/svg">{}</svg>'


def guide(build, site, text, **files):
    build({"a.toml": small(), "guides/g.md": text, **files})
    return (site / "guides" / "g.html").read_text(encoding="utf-8")


def test_everything_that_a_guide_can_hold(build, site):
    text = """---
Title: "Pipe: a guide"
Author: The county office
Date: 2027-03-01
Publication number: EM 12
---
## Moves

It takes [[figure a moves]] moves.[^1]
See [the plan](../a.toml), [its sheets](../a/timetable.pdf) and [below](#rest).

| a | b |
|---|---|
| 1 | 2 |

!!! warning "Mind"
    The {{ 7 * 7 }} pipe, and `[[map nothing]]`.

![A pipe](pipe.svg)

## Rest

[[map a]]
[[du-table a]]

[[timetable a]]

[^1]: A note.
"""
    page = guide(
        build, site, text.replace("\n", "\r\n").encode("utf-16"), **{"guides/pipe.svg": SVG.format("")}
    )
    for part in (
        "<h1>Pipe: a guide</h1>",
        "The county office",
        "EM 12",
        "1 Mar 2027",
        '<a href="#rest">Rest</a>',
        "It takes 2 moves.",
        'href="../a/index.html"',
        'href="../a/timetable.pdf"',
        "<td>2</td>",
        'class="admonition warning"',
        "{{ 7 * 7 }}",
        "<code>[[map nothing]]</code>",
        'src="files/guides/pipe.svg"',
        'class="footnote"',
        "<figcaption>",
        "Christiansen",
        "Week 1",
    ):
        assert part in page
    assert (site / "guides" / "files" / "guides" / "pipe.svg").exists()


def test_a_figure_follows_its_scenario(build, site):
    guide(build, site, "Work: [[figure a labour]]")
    build({"a.toml": small(work={"move_time": "45 min"})})
    assert "Work: 1.5 h" in (site / "guides" / "g.html").read_text(encoding="utf-8")


def test_html_is_sanitised(build, site):
    text = '<script>evil()</script>\n\n<p onclick="evil()" style="x:evil" class="plot">Hi</p>\n\n'
    text += '[x](javascript:evil())\n\n<iframe src="evil"></iframe>'
    page = guide(build, site, text)
    assert "<p>Hi</p>" in page and "evil" not in page


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("[[map b]]", 'no scenario "b"'),
        ("[[mapp a]]", 'Did you mean "map"?'),
        ("[[figure a labor]]", 'Did you mean "labour"?'),
        ("[[figure a]]", "expected [[figure NAME du]]"),
        ("See [[map a]] here", "paragraph of its own"),
        ("[[season a]]", "has no season"),
        ("[x](other.md)", "leads to no page"),
        ("[x](../a/plan.kml)", "leads to no page"),
        ("[x](#nowhere)", "not a heading"),
        ("![x](missing.png)", "does not exist"),
        ("![x](../../secret.png)", "outside the source folder"),
        ("![x](link.png)", "outside the source folder"),
        ("![x](https://example.org/x.png)", "another site"),
        ("![x](active.svg)", "holds a script"),
    ],
)
def test_a_broken_tag_or_link_fails_with_file_and_line(build, site, source, line, words):
    write(source, {"../secret.png": "secret", "guides/active.svg": SVG.format("<script/>")})
    (source / "guides" / "link.png").symlink_to(source.parent / "secret.png")
    done = build({"a.toml": small(), "guides/g.md": f"# Title\n\n`{line}`\n\n{line}\n"}, status=1)
    assert "g.md:5: " in done.err and words in done.err
    assert not site.exists()


def test_keep_going_leaves_out_only_the_broken_guide(build, site, source):
    build(
        {"a.toml": small(), "guides/good.md": "Fine.", "guides/bad.md": "[[map b]]"}, "--keep-going", status=1
    )
    assert sorted(tree(site / "guides")) == ["good.html", "good.pdf"]
    assert command("check", source).status == 1


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("Hi\n\n[[sweep a]]", 'g.md:3: [[sweep a]]: the scenario "a" has no sweep'),
        ("Hi\n\n[[map a]", "g.md:3: [[map a has no closing ]]"),
        ("Hi[^2]\n\n[^1]: A note.", "g.md:1: [^2] has no footnote"),
        ("Hi\n\n[^1]: A note.", "g.md:3: nothing refers to the footnote [^1]"),
        ("---\nsummary: DU [[figure a du]]\n---\nHi", "g.md:2: tags do not work in the heading"),
    ],
)
def test_check_finds_slips_without_computing(source, text, said):
    assert said in command("check", write(source, {"a.toml": small(), "guides/g.md": text})).err


def picture(kind):
    Image.new("RGB", (40, 20), "green").save(stream := io.BytesIO(), kind)
    return stream.getvalue()


@pytest.mark.parametrize("flags", [(), ("--single-file",)])
def test_a_guide_is_also_a_pdf_with_its_figures_and_its_text_as_text(build, site, flags):
    text = """---
title: "#panic() $x$ *and* <b>"
---
#### A deep heading first

It takes [[figure a moves]] moves, #pagebreak() @here, 水.[^1] See [the plan](../a.toml).

3. Third
    - within

| a | b |
|---|--:|
| one |  |

![A pipe](pipe.png) ![](pipe.jpg) ![Drawn](pipe.svg)

[[map a]]

[[timetable a]]

[^1]: A note.
"""
    pictures = {
        "guides/pipe.png": picture("PNG"),
        "guides/pipe.jpg": picture("JPEG"),
        "guides/pipe.svg": SVG.format(""),
    }
    settings = 'address = "https://example.org/x"\nlogo = "guides/pipe.png"'
    done = build({"a.toml": small(), "_site.toml": settings, "guides/g.md": text, **pictures}, *flags)
    assert "g.md: the PDF's fonts lack the letters 水" in done.err
    pages = PdfReader(site / "guides" / "g.pdf").pages
    words = " ".join(" ".join(page.extract_text() for page in pages).split())
    for part in (
        "#panic() $x$ *and* <b>",
        "It takes 2 moves, #pagebreak() @here",
        "3. Third",
        "A note",
        "required",
        "Week 1",
    ):
        assert part in words
    assert "The numbers" not in words and len(pages[0].images) >= 2
    links = [note.get_object()["/A"]["/URI"] for page in pages for note in page.get("/Annots", ())]
    assert ("https://example.org/x/a/index.html" in links) != bool(flags)
    assert ('href="data:application/pdf' if flags else 'href="g.pdf"') in (
        site / "guides" / "g.html"
    ).read_text()


def places_of_words(pdf):
    """Each piece of text in the PDF, with its x and y in points from the page's bottom left."""
    places = {}

    def note(text, page_matrix, text_matrix, *_font):
        x, y = (page_matrix[at] + page_matrix[scale] * text_matrix[at] for at, scale in ((4, 0), (5, 3)))
        places[text.strip()] = (x, y)

    for page in PdfReader(pdf).pages:
        page.extract_text(visitor_text=note)
    return places


def test_the_pdf_keeps_all_that_the_page_shows(build, site):
    steps = "\n".join(f"    - Step{number}" for number in range(90))
    text = f"""
<table>
<tr><th rowspan="2">Soil</th><th colspan="2">Depths</th><th>Last</th></tr>
<tr><td>May</td><td>July</td><td>Under</td></tr>
<tr><td>Loam</td><td>Ten</td><td colspan="x" rowspan="99">Forty</td></tr>
</table>

| A long left heading | A long middle heading | A long right heading |
|:--|:-:|--:|
| Le | Mi | Ri |
| Leftmost | Middlemost | Rightmost |

<details><summary>If it freezes</summary><p>Drain the line.</p></details>

<ul>Loose text<li>An item</li></ul>

[![A pipe](pipe.png) The dealer](https://example.org)

!!! note "Taller than a page"

{steps}
"""
    contact = 'contact = "Ring **the county office** on 555 0100."'
    guide(build, site, text, **{"_site.toml": contact, "guides/pipe.png": picture("PNG")})
    pdf = site / "guides" / "g.pdf"
    pages = PdfReader(pdf).pages
    words = " ".join(" ".join(page.extract_text() for page in pages).split())
    for part in ("If it freezes", "Drain the line.", "Loose text", "Ring the county office on 555 0100."):
        assert part in words
    assert len(pages[0].images) == 1
    places = places_of_words(pdf)
    x = {word: place[0] for word, place in places.items()}
    assert x["Soil"] == x["Loam"] < x["Depths"] == x["May"] == x["Ten"] < x["July"] == x["Forty"] < x["Last"]
    assert x["Last"] == x["Under"]
    assert x["Le"] == x["Leftmost"] and x["Mi"] > x["Middlemost"] and x["Ri"] > x["Rightmost"]
    assert all(places[f"Step{number}"][1] > 0 for number in range(90))


def test_a_guide_whose_pdf_cannot_be_made_is_published_without_it(build, site):
    done = build(
        {"a.toml": small(), "guides/g.md": "![Cut short](p.png)", "guides/p.png": picture("PNG")[:50]}
    )
    assert "g.md: cannot make the PDF" in done.err
    assert "PDF" not in (site / "guides" / "g.html").read_text() and not (site / "guides" / "g.pdf").exists()


def test_every_example_guide_has_its_pdf(example_site):
    guides = sorted((example_site / "guides").glob("*.html"))
    assert guides and all(guide.with_suffix(".pdf").is_file() for guide in guides)
