"""Messages, progress and failures, on standard error."""

import contextlib
import os
import re
import sys
from collections.abc import Callable, Iterable, Iterator

import typer

from reportgen.common.errors import InputError


def _printable(text: str) -> str:
    """Return the text without control codes, which a user's file must not send to the terminal."""
    return re.sub(r"[\x00-\x08\x0b-\x1f\x7f-\x9f]", " ", text)


def tell(text: str) -> None:
    """Print a message on standard error."""
    print(_printable(text), file=sys.stderr, flush=True)


def show(lines: Iterable[str]) -> None:
    """Print a command's result on standard output."""
    print(_printable("\n".join(lines)))


def _stop_helpers() -> None:
    """End the helper processes, for whose work Python would otherwise wait before it exits."""
    import multiprocessing

    for helper in multiprocessing.active_children():
        helper.terminate()


@contextlib.contextmanager
def reported() -> Iterator[None]:
    """Turn a failure into its message and exit status 1."""
    try:
        yield
    except (typer.Exit, BrokenPipeError):
        raise
    except KeyboardInterrupt:
        _stop_helpers()
        raise
    except Exception as error:
        if os.environ.get("REPORTGEN_DEBUG"):
            raise
        if isinstance(error, InputError):
            tell("\n".join(f"error: {fault}" for fault in error.faults))
        elif isinstance(error, OSError):
            tell(f"error: {error.filename2 or error.filename or 'a file'}: {error.strerror or error}")
        else:
            tell(f"error: reportgen itself failed ({error!r}). Set REPORTGEN_DEBUG=1 for details to report.")
        raise typer.Exit(1) from None


@contextlib.contextmanager
def progress() -> Iterator[Callable[[int, int, str], None]]:
    """Yield a callback that shows progress: a bar on a terminal, or a line for each step in a log."""
    if not sys.stderr.isatty():
        yield lambda done, total, name: tell(f"[{done}/{total}] {name}")
        return
    from rich.console import Console
    from rich.markup import escape
    from rich.progress import BarColumn, MofNCompleteColumn, Progress, SpinnerColumn, TimeElapsedColumn

    columns = (SpinnerColumn(), "{task.description}", BarColumn(), MofNCompleteColumn(), TimeElapsedColumn())
    with Progress(*columns, console=Console(stderr=True), transient=True) as bar:
        task = bar.add_task("Working", total=None)
        yield lambda done, total, name: bar.update(
            task, completed=done, total=total, description=escape(name)
        )


@contextlib.contextmanager
def busy(text: str) -> Iterator[None]:
    """Show a spinner on a terminal, for work that has no steps to count."""
    if not sys.stderr.isatty():
        yield
        return
    from rich.console import Console
    from rich.text import Text

    with Console(stderr=True).status(Text(_printable(text))):
        yield
