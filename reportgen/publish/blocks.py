"""The pieces that pages are made of. All text in them is plain and already translated."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, ClassVar


@dataclass(frozen=True)
class Link:
    """A link to a file of the site."""

    text: str
    path: str  # from the site's root


@dataclass(frozen=True)
class Cell:
    """A table cell that has more than text: a key to sort by, a link or a colour."""

    text: str
    sort: float | None = None
    path: str | None = None
    tone: str = ""  # "good", "fair", "poor", "chosen" or "blank", to write in; the text must say as much
    case: int | None = None  # which of its table's cases it shows when it is chosen


Row = Sequence[Cell | str]


@dataclass(frozen=True)
class Table:
    """A table whose first column heads the rows. Columns listed in `words` hold prose; the rest, figures."""

    kind: ClassVar[str] = "table"
    caption: str
    headings: Sequence[str]
    rows: Sequence[Row]
    words: Sequence[int] = ()
    sortable: bool = False
    present: "Figure | None" = None  # stands beside whichever of the cases is chosen
    cases: Mapping[int, "Figure"] = field(default_factory=dict)
    key: Sequence[Cell] = ()  # what each tone of its cells means


@dataclass(frozen=True)
class Text:
    """A paragraph, followed by any links."""

    kind: ClassVar[str] = "text"
    text: str
    links: Sequence[Link] = ()


@dataclass(frozen=True)
class Points:
    """A bulleted list."""

    kind: ClassVar[str] = "points"
    items: Sequence[str]


@dataclass(frozen=True)
class Lines:
    """A paragraph, with lines of a file folded away under it."""

    kind: ClassVar[str] = "lines"
    text: str
    summary: str
    lines: str
    links: Sequence[Link] = ()  # so that templates written for format 1 show it as a paragraph


@dataclass(frozen=True)
class Figure:
    """A static drawing, with a caption that states its finding and its numbers as a table."""

    kind: ClassVar[str] = "figure"
    title: str
    caption: str
    drawing: Any  # has `template`, the name of the SVG template that draws it
    table: Table
    download: Link | None = None
    plot: dict[str, Any] | None = None  # for Plotly, which takes the drawing's place on screen


@dataclass(frozen=True)
class Gallery:
    """Several small figures side by side."""

    kind: ClassVar[str] = "gallery"
    figures: Sequence[Figure]


Block = Table | Text | Points | Lines | Figure | Gallery


@dataclass(frozen=True)
class Section:
    """A titled part of a page. Its `name` is its anchor. A folded one shows only its title at first."""

    name: str
    title: str
    blocks: Sequence[Block] = field(default_factory=tuple)
    folded: bool = False
