"""Placing an HTML table's cells on a grid as a browser does, so that the PDF merges the same ones."""

from collections.abc import Iterator
from itertools import product
from typing import Any

Node = dict[str, Any]  # "tag", "class", "children" (nodes and texts), and what the tag needs besides

_MOST_COLUMNS_MERGED = 100
_LETTER_WIDTH = 0.52  # em
_CELL_PADDING = 1.2  # em


def children(node: Node, *tags: str) -> list[Node]:
    """Return the elements with these tags that stand directly in a node."""
    return [child for child in node["children"] if isinstance(child, dict) and child["tag"] in tags]


def _words(node: Node | str) -> Iterator[str]:
    if isinstance(node, str):
        yield from node.split()
        return
    for child in node["children"]:
        yield from _words(child)


def _span(cell: Node, name: str) -> int:
    """Return the cell's "colspan" or "rowspan", which is 1 if it is missing or no number."""
    typed = cell.get(name, "").strip()
    return int(typed[:6]) if typed.isdecimal() else 1


def _placed_cells(rows: list[Node], top: int) -> Iterator[Node]:
    """Yield the cells of a table's head or body, whose first row is `top`, each with its place and spans."""
    taken: set[tuple[int, int]] = set()
    bottom = top + len(rows)
    for y, row in enumerate(rows, top):
        x = 0
        for cell in children(row, "th", "td"):
            while (x, y) in taken:
                x += 1
            wanted = min(_span(cell, "colspan"), _MOST_COLUMNS_MERGED)
            across = 1
            while across < wanted and (x + across, y) not in taken:
                across += 1
            rows_left = bottom - y
            down = min(_span(cell, "rowspan") or rows_left, rows_left)  # in HTML, 0 means all that are left
            taken.update(product(range(x, x + across), range(y, y + down)))
            yield cell | {"x": x, "y": y, "colspan": across, "rowspan": down}


def _least_width(cells: list[Node]) -> float:
    """Return about how narrow the table can be, in ems, before its words run into each other."""
    letters: dict[int, float] = {}
    for cell in cells:
        longest = max(map(len, _words(cell)), default=0)
        for x in range(cell["x"], cell["x"] + cell["colspan"]):
            letters[x] = max(letters.get(x, 0), longest / cell["colspan"])
    return sum(count * _LETTER_WIDTH + _CELL_PADDING for count in letters.values())


def table_grid(table: Node) -> Node:
    """Return a table's placed cells, its numbers of columns, rows and heading rows, and its least width."""
    cells: list[Node] = []
    rows = 0
    heading_rows = 0
    for part in children(table, "thead", "tbody"):
        part_rows = children(part, "tr")
        cells += _placed_cells(part_rows, rows)
        if part["tag"] == "thead" and not rows:
            heading_rows = len(part_rows)
        rows += len(part_rows)
    return {
        "cells": cells,
        "columns": max((cell["x"] + cell["colspan"] for cell in cells), default=1),
        "rows": rows,
        "heading_rows": heading_rows,
        "least_width": _least_width(cells),
    }
