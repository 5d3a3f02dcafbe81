"""A QR code, as path data that both the page and the PDF can draw."""

import itertools
from dataclasses import dataclass

_QUIET_ZONE = 4  # modules, as the standard asks


@dataclass(frozen=True)
class QrCode:
    """The dark modules of a square `size` modules across, and the words beside it."""

    path: str
    size: int
    text: str


def qr_code(address: str, text: str) -> QrCode:
    """Return the code of a web address, with enough redundancy for a sheet that has been in a pocket."""
    import segno

    rows = segno.make_qr(address, error="m").matrix
    bars = []
    for y, row in enumerate(rows, _QUIET_ZONE):
        x = _QUIET_ZONE
        for dark, run in itertools.groupby(row):
            width = len(list(run))
            if dark:
                bars.append(f"M{x} {y}h{width}v1h-{width}z")
            x += width
    return QrCode("".join(bars), len(rows) + 2 * _QUIET_ZONE, text)
