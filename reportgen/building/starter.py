"""A new project's files."""

import secrets
from pathlib import Path

from reportgen.common.bundled import bundled
from reportgen.common.errors import Fault, InputError


def start_project(folder: Path, units: str) -> None:
    """Write the starter in "metric" or "us" units, or raise InputError if any of its files exists."""
    starter = bundled("templates") / "starter"
    scenarios = folder / "scenarios"
    files = {scenarios / file.name: file for file in sorted((starter / units).glob("*.toml"))}
    files |= {scenarios / "guides" / file.name: file for file in (starter / "guides").glob("*.md")}
    if taken := [target for target in files if target.exists() or target.is_symlink()]:
        raise InputError(*(Fault("already exists, so nothing was written", str(target)) for target in taken))
    calendar_id = secrets.token_hex(8).encode()
    for target, source in files.items():
        target.parent.mkdir(parents=True, exist_ok=True)
        target.write_bytes(source.read_bytes().replace(b"{calendar_id}", calendar_id))
