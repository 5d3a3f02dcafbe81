"""The arguments and flags that several commands share, and reading their values."""

from pathlib import Path
from typing import Annotated, Any

import typer

from reportgen.common.errors import Fault, InputError


def option(text: str, *names: str, **more: Any) -> Any:
    """Return a flag whose help shows no default."""
    return typer.Option(*names, help=text, show_default=False, **more)


Paths = Annotated[list[Path] | None, typer.Argument(help="Scenario files or folders. [default: scenarios]")]
Examples = Annotated[bool, option("Use the bundled examples.", "--examples")]
Jobs = Annotated[
    int | None,
    option("Scenarios to compute at once. [default: one for each core, up to 8]", "--jobs", "-j", min=1),
]
AsJson = Annotated[bool, option("Print JSON, and nothing else, on standard output.", "--json")]
Strict = Annotated[bool, option("Exit with 1 if a plan does not meet its limits.", "--strict")]
Sheet = Annotated[str | None, option("The sheet of a workbook.")]


def source_paths(paths: list[Path] | None, examples: bool) -> list[Path]:
    """Return the files and folders to work on: those given, the examples, or else scenarios/."""
    from reportgen.common.bundled import bundled

    if examples and paths:
        raise typer.BadParameter("give paths or --examples, not both")
    if examples:
        return [bundled("scenarios")]
    return paths or [Path("scenarios")]


def parse_length(text: str | None, flag: str, least: str = "1 mm") -> float | None:
    """Return a flag's length in metres, or None if it was not given."""
    from reportgen.inputs.scenario.values import read_quantity

    try:
        return None if text is None else read_quantity(text, "length", least, "10 km")
    except ValueError as error:
        raise InputError(Fault(str(error), key=flag)) from None


def parse_time_zone(text: str | None) -> str | None:
    """Return the time zone that --timezone names, or None if it was not given."""
    from reportgen.inputs.scenario.times import read_time_zone

    try:
        return None if text is None else read_time_zone(text)
    except ValueError as error:
        raise InputError(Fault(str(error), key="--timezone")) from None


def parse_pairs(texts: list[str] | None, flag: str) -> dict[str, str]:
    """Return the values of a flag that is repeated as NAME=VALUE, by name."""
    pairs = {}
    for text in texts or ():
        name, equals, value = text.partition("=")
        if not equals:
            raise typer.BadParameter(f'expected NAME=VALUE; got "{text}"', param_hint=flag)
        pairs[name.strip()] = value.strip()
    return pairs
