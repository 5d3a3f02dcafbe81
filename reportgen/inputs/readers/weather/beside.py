"""Records that come as several files of one name."""

from pathlib import Path


def file_beside(path: Path, suffix: str) -> Path | None:
    """Return the file of the same name and this suffix in the same folder, or None if there is none."""
    spellings = (suffix.lower(), suffix.upper(), suffix.title())
    others = (path.with_suffix(spelling) for spelling in spellings)
    return next((other for other in others if other != path and other.is_file()), None)
