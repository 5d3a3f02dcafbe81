"""What a build is asked for, and what it reports."""

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from reportgen.common.errors import Fault

Progress = Callable[[int, int, str], None]  # steps done, steps in all, and the name of the last


@dataclass(frozen=True)
class BuildOptions:
    """The flags of a build. `jobs` is None for one worker on each core."""

    jobs: int | None = None
    keep_going: bool = False
    use_cache: bool = True
    single_file: bool = False
    read_within: tuple[Path, ...] = ()  # if any, the folders outside which a scenario may name no file


@dataclass(frozen=True)
class BuildSummary:
    """What a build made, and what it has to tell the user."""

    feasible: dict[str, bool]  # by scenario
    warnings: tuple[str, ...]
    faults: tuple[Fault, ...]  # of what was left out
    reused: int  # scenarios whose files were already up to date
    side_effects: tuple[str, ...] = ()  # warnings that hold for this build alone
