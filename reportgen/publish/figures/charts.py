"""Line, bar and point charts, laid out for the SVG template."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import ClassVar, NamedTuple

import numpy as np

from reportgen.common.arrays import Floats
from reportgen.publish.figures.scales import round_step, ticks
from reportgen.publish.figures.svg import Label, svg_path
from reportgen.publish.locale import Locale

_WIDTH, _LEFT, _RIGHT, _TOP, _BOTTOM = 640, 62, 24, 34, 56
_LARGEST_POINT = 9
# Colour and dashes both differ, for readers of a black-and-white print.
_STYLES = {
    "main": ("#1d5796", ""),
    "second": ("#111111", "2 5"),
    "third": ("#5c9ccb", "10 4"),
    "limit": ("#b34d00", "8 5"),
}


class Tick(NamedTuple):
    """A mark on an axis."""

    at: float
    text: str


@dataclass(frozen=True)
class Series:
    """Data to draw, in display units. `shape` is "line", "dots" (a line with marks), "bars" or "points"."""

    name: str
    x: Sequence[float] | Floats
    y: Sequence[float] | Floats
    style: str = "main"
    shape: str = "line"
    labels: Sequence[str] = ()
    sizes: Sequence[float] = ()  # of points, as shares of the largest area


@dataclass(frozen=True)
class Trace:
    """A series as it is drawn, in the drawing's units."""

    name: str
    colour: str
    dashes: str
    shape: str
    path: str
    marks: Sequence[Sequence[float]]
    hollow: bool
    radii: Sequence[float]  # of the marks


@dataclass(frozen=True)
class Chart:
    """A chart ready for its SVG template, in the drawing's units."""

    template: ClassVar[str] = "figures/chart.svg"
    width: int
    height: int
    box: tuple[int, int, int, int]  # left, top, right, bottom
    x_title: str
    y_title: str
    x_ticks: Sequence[Tick]
    y_ticks: Sequence[Tick]
    traces: Sequence[Trace]
    labels: Sequence[Label]


def _range(values: Floats, from_zero: bool, pad: float, least_span: float) -> tuple[float, float]:
    low, high = (0.0 if from_zero else float(values.min())), float(values.max())
    lacking = max(least_span * abs(high) - (high - low), 0)
    low -= lacking / 2
    high += lacking / 2
    margin = pad * (high - low) if high - low > 1e-3 * abs(high) else max(abs(high) * 0.02, 1e-3)
    return (low if from_zero else low - margin), high + margin


def chart(
    series: Sequence[Series],
    x_title: str,
    y_title: str,
    locale: Locale,
    *,
    from_zero: bool = True,
    downwards: bool = False,
    x_ticks: Sequence[Tick] | None = None,
    height: int = 300,
    ceiling: float = np.inf,
    least_span: float = 0.0,
) -> Chart:
    """Return a chart of series in display units. Its y axis is not padded beyond `ceiling`.

    Each axis spans at least `least_span` times its greatest value.
    """
    scatter = any(curve.shape == "points" for curve in series)
    x_low, x_high = _range(
        np.concatenate([curve.x for curve in series]), False, 0.08 if scatter else 0.0, least_span
    )
    y_low, y_high = _range(
        np.concatenate([curve.y for curve in series]), from_zero, 0.12 if scatter else 0.02, least_span
    )
    y_high = min(y_high, ceiling)
    step = round_step(y_high - y_low, height // 60)
    y_low, y_high = step * np.floor(y_low / step + 1e-9), step * np.ceil(y_high / step - 1e-9)
    right, bottom = _WIDTH - _RIGHT, height - _BOTTOM

    def place(x: Sequence[float] | Floats, y: Sequence[float] | Floats) -> Floats:
        rows = (_TOP, bottom) if downwards else (bottom, _TOP)
        return np.column_stack(
            [np.interp(x, (x_low, x_high), (_LEFT, right)), np.interp(y, (y_low, y_high), rows)]
        )

    traces, labels = [], list[Label]()
    for curve in series:
        points = place(curve.x, curve.y)
        lines = [np.array([(x, bottom), (x, y)]) for x, y in points] if curve.shape == "bars" else [points]
        marks = points.round().tolist() if curve.shape in ("dots", "points") else []
        radii = [round(max(_LARGEST_POINT * size**0.5, 2.5), 1) for size in curve.sizes]
        radii = radii or [5 if curve.shape == "points" else 3] * len(marks)
        labels += [Label(x, y, text) for (x, y), text in zip(marks, curve.labels, strict=False)]
        drawn = "" if curve.shape == "points" else svg_path(lines)
        traces.append(
            Trace(curve.name, *_STYLES[curve.style], curve.shape, drawn, marks, curve.style == "limit", radii)
        )
    across = x_ticks or [Tick(x, locale.number(x, 2, trim=True)) for x in ticks(x_low, x_high, 7)]
    up = [
        (y, locale.number(y, 3, trim=True))
        for y in np.arange(round(y_low / step), round(y_high / step) + 1) * step
    ]
    return Chart(
        width=_WIDTH,
        height=height,
        box=(_LEFT, _TOP, right, bottom),
        x_title=x_title,
        y_title=y_title,
        x_ticks=[Tick(round(float(place([x], [y_low])[0, 0])), text) for x, text in across],
        y_ticks=[Tick(round(float(place([x_low], [y])[0, 1])), text) for y, text in up],
        traces=traces,
        labels=_placed(labels),
    )


def _merged(labels: Sequence[Label]) -> list[Label]:
    """Return the labels, joined where their points all but coincide."""
    marks: list[Label] = []
    for x, y, text in labels:
        near = next((i for i, (u, v, _) in enumerate(marks) if abs(x - u) < 7 and abs(y - v) < 7), None)
        if near is None:
            marks.append(Label(x, y, text))
        elif not (other := marks[near].text).endswith("…"):
            marks[near] = marks[near]._replace(text=f"{other}, {text if len(other) < 12 else '…'}")
    return marks


def _placed(labels: Sequence[Label]) -> list[Label]:
    """Return the labels, each moved to the side of its point where it covers least."""
    taken, placed = [(x, y, 6.0) for x, y, _ in labels], []  # centres and half widths
    for x, y, text in _merged(labels):
        half = 4.0 * len(text) + 3
        sides = [(x, y - 16), (x + half + 6, y), (x - half - 6, y), (x, y + 16)]
        u, v = min(
            sides, key=lambda at: sum(abs(at[0] - a) < half + w and abs(at[1] - b) < 14 for a, b, w in taken)
        )
        taken.append((u, v, half))
        placed.append(Label(u, v + 5, text))
    return placed
