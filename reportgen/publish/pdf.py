"""Tagged PDF from a Typst template. Typst is given the text as JSON data, never as markup."""

import json
import re
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from reportgen.common.errors import Fault, InputError
from reportgen.publish.locale import Locale
from reportgen.publish.site import Site

_PROBE = b'#set document(title: "-", date: none)\n#sys.inputs.data'
_OMITTED = "[…]"
_NO_FILES = Path(__file__).parent  # a template has no business reading the user's files


def _compile(source: bytes, data: str, fonts: Sequence[Path], root: Path = _NO_FILES) -> bytes | None:
    """Return the PDF, or None if some letter has no glyph, which PDF/UA forbids."""
    import typst

    try:
        pdf: bytes = typst.compile(  # type: ignore[misc]
            source,
            root=root,
            sys_inputs={"data": data},
            pdf_standards=["ua-1"],
            font_paths=list(map(str, fonts)),
            ignore_system_fonts=True,  # so that every machine makes the same file
        )
    except typst.TypstError as error:
        if re.search("could not be displayed|disallowed|private use", str(error)):
            return None
        raise ValueError(error) from None
    return pdf


def _lacking(letters: str, fonts: Sequence[Path]) -> str:
    if not letters or _compile(_PROBE, " ".join(f"a{letter}" for letter in letters), fonts):
        return ""
    if len(letters) == 1:
        return letters
    half = len(letters) // 2
    return _lacking(letters[:half], fonts) + _lacking(letters[half:], fonts)


def _without_lacking(
    source: bytes, data: dict[str, Any], name: str, fonts: Sequence[Path], root: Path
) -> tuple[bytes, str]:
    text = json.dumps(data, ensure_ascii=False)
    if pdf := _compile(source, text, fonts, root):
        return pdf, ""
    unusual = "".join(sorted(set(re.findall("[^\0-\u017f–−→]", text + name))))
    # The file's name stands in for a title that can no longer be read.
    for lacking in (_lacking(unusual, fonts), unusual):
        gaps = re.compile(f"[{lacking}]+(?: [{lacking}]+)*" if lacking else "(?!)")
        title = f"{data['title']} ({name})" if gaps.search(data["title"]) else data["title"]
        text = json.dumps(data | {"title": title}, ensure_ascii=False)
        if pdf := _compile(source, gaps.sub(_OMITTED, text), fonts, root):
            return pdf, lacking
    raise ValueError("it uses a letter that none of the fonts has")


def make_pdf(
    template: str, data: dict[str, Any], name: str, site: Site, locale: Locale, pictures: Path = _NO_FILES
) -> tuple[bytes, list[str]]:
    """Return the PDF of data that has a "title", with a warning if letters were left out for want of a font.

    `name` is that of its source, and `pictures` the only folder that the template can read.
    """
    data = data | {"language": locale.language, "paper": site.paper(locale)}
    try:
        pdf, lacking = _without_lacking(
            site.template_file(template).read_bytes(), data, name, site.fonts, pictures
        )
    except ValueError as error:
        raise InputError(Fault(f"cannot make the PDF: {error}", template)) from None
    warning = (
        f"the PDF's fonts lack the letters {lacking[:20]}, so it leaves them out. "
        'Put a font that has them in a folder, and name it in _site.toml: fonts = "fonts"'
    )
    return pdf, [warning] if lacking else []
