"""Progress on standard error, where that is a terminal."""

import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from stbl.cli import streams

_REDRAW = 0.1  # seconds
_CLEAR = "\r\x1b[2K"

Show = Callable[[str, bool, str], bool]  # takes a line, whether it is data, and a complaint; as `streams.emit`


def _is_watched() -> bool:
    return sys.stderr is not None and sys.stderr.isatty()


def _show(line: str, is_data: bool, complaint: str) -> bool:
    is_read = streams.emit(line, as_utf8=is_data)
    streams.complain(complaint)
    return is_read


@contextmanager
def progress_bar(total: int) -> Iterator[Show]:
    """A function that prints the outcome of one task and moves the bar."""
    if total < 2 or not _is_watched():
        yield _show
        return
    from rich.console import Console
    from rich.progress import BarColumn, MofNCompleteColumn, Progress, TimeRemainingColumn

    columns = BarColumn(), MofNCompleteColumn(), TimeRemainingColumn()
    # No thread refreshes it, because workers are forked from this process.
    bar = Progress(
        *columns,
        console=Console(stderr=True),
        transient=True,
        auto_refresh=False,
        redirect_stdout=False,
        redirect_stderr=False,
    )
    task, drawn = bar.add_task("", total=total), 0.0

    def show(line: str, is_data: bool, complaint: str) -> bool:
        nonlocal drawn
        bar.advance(task)
        shares_the_screen = bool(complaint) or sys.stdout.isatty()
        print(_CLEAR * shares_the_screen, end="", file=sys.stderr, flush=True)
        is_read = _show(line, is_data, complaint)
        if shares_the_screen or time.monotonic() > drawn + _REDRAW:
            bar.refresh()
            drawn = time.monotonic()
        return is_read

    with bar:
        yield show


@contextmanager
def status_line(is_wanted: bool) -> Iterator[Callable[[str], None]]:
    """A function that shows how far a long run is, on a line that is cleared afterwards."""
    drawn = 0.0

    def tell(text: str) -> None:
        nonlocal drawn
        if is_wanted and _is_watched() and time.monotonic() > drawn + _REDRAW:
            from shutil import get_terminal_size

            from stbl.output.wording import one_line

            print(_CLEAR + one_line(text)[: get_terminal_size().columns - 1], end="", file=sys.stderr, flush=True)
            drawn = time.monotonic()

    try:
        yield tell
    finally:
        if drawn:
            print(_CLEAR, end="", file=sys.stderr, flush=True)
