"""Pictures and files that are copied from the source folder into the site."""

import re
from pathlib import Path
from xml.etree.ElementTree import ParseError

from defusedxml import DefusedXmlException, ElementTree

from reportgen.common.errors import InputError, did_you_mean
from reportgen.inputs.readers.text import read_bytes

PICTURES = (".png", ".jpg", ".jpeg", ".gif", ".webp", ".svg")
DOWNLOADS = (*PICTURES, ".pdf", ".csv", ".tsv", ".txt", ".xlsx", ".docx", ".kmz", ".geojson")
_LARGEST = 20_000_000
_ACTIVE = {"script", "foreignobject", "iframe", "embed", "object", "handler", "set", "animate"}


def attachment(file: Path, root: Path, kinds: tuple[str, ...]) -> bytes:
    """Return the bytes of a file that lies under `root` and has one of the suffixes `kinds`.

    Any other file raises ValueError, whose text reads on from the file's name.
    """
    try:
        if not file.resolve().is_relative_to(root.resolve()):
            raise ValueError("lies outside the source folder; copy it in")
        if not file.is_file():
            beside = [other.name for other in file.parent.iterdir()] if file.parent.is_dir() else []
            raise ValueError(f"does not exist.{did_you_mean(file.name, beside)}")
        if not {file.suffix.lower(), file.resolve().suffix.lower()} <= set(kinds):
            raise ValueError(f"is not a kind of file that can go in the site; expected {', '.join(kinds)}")
        content = read_bytes(file, _LARGEST)
    except InputError as error:
        raise ValueError(error.faults[0].text) from None
    except (OSError, RuntimeError) as error:
        raise ValueError(f"cannot be read: {error}") from None
    if file.suffix.lower() == ".svg":
        _check_drawing(content)
    return content


def _without_namespace(name: str) -> str:
    return name.rpartition("}")[2].lower()


def _is_active(tag: str, attributes: dict[str, str]) -> bool:
    """Return whether an element of an SVG can run a script or load another file."""
    if _without_namespace(tag) in _ACTIVE or "xhtml" in tag:
        return True
    for full_name, value in attributes.items():
        name = _without_namespace(full_name)
        if name.startswith("on"):
            return True
        if name == "href" and not re.match("#|data:image/(png|jpeg)", value):
            return True
    return False


def _check_drawing(content: bytes) -> None:
    """Refuse an SVG with active content, which could run in the site's name when opened on its own."""
    try:
        elements = list(ElementTree.fromstring(content).iter())
    except (ParseError, DefusedXmlException, LookupError) as error:
        raise ValueError(f"is not a plain SVG drawing ({error}); save it as PNG") from None
    has_stylesheet = b"<?xml-stylesheet" in content.replace(b"\0", b"")
    if has_stylesheet or any(_is_active(element.tag, element.attrib) for element in elements):
        raise ValueError("holds a script or refers to other files; save it as plain SVG or PNG")
