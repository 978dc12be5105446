"""The terminal's side of a run: progress on standard error, and the summary on standard output."""

import time
from collections.abc import Iterator
from contextlib import contextmanager

from rich.console import Console, Group, RenderableType
from rich.padding import Padding
from rich.progress import BarColumn, MofNCompleteColumn, TaskID, TextColumn, TimeRemainingColumn
from rich.progress import Progress as Bars
from rich.table import Table
from rich.text import Text

from pgstudy.charset import spelt
from pgstudy.progress import Progress

_LINE_SECONDS = 5.0


def console(stderr: bool = False) -> Console:
    """One that reads nothing as markup, since titles and paths are the user's text."""
    return Console(stderr=stderr, markup=False, highlight=False, emoji=False)


def show(summary: RenderableType) -> None:
    """Symbols that standard output lacks are spelt out before the layout, so that columns stay under their headings."""
    output = console()
    for text in _texts(summary):
        text.plain = spelt(text.plain, output.encoding)
    output.print(summary)


def _texts(part: RenderableType) -> Iterator[Text]:
    if isinstance(part, Text):
        yield part
    elif isinstance(part, Padding):
        yield from _texts(part.renderable)
    elif isinstance(part, Group):
        yield from (text for inner in part.renderables for text in _texts(inner))
    elif isinstance(part, Table):
        cells = (cell for column in part.columns for cell in (column.header, *column.cells))
        yield from (text for cell in cells for text in _texts(cell))


@contextmanager
def progress_display() -> Iterator[Progress]:
    """A bar for each stage on a terminal; into a file or a pipe, a line every few seconds."""
    errors = console(stderr=True)
    if not errors.is_terminal:
        yield _Lines(errors)
        return
    columns = TextColumn("{task.description}"), BarColumn(), MofNCompleteColumn(), TimeRemainingColumn(), "left"
    with Bars(*columns, console=errors, transient=True, speed_estimate_period=120, refresh_per_second=4) as bars:
        tasks: dict[str, TaskID] = {}

        def update(stage: str, done: int, total: int) -> None:
            if stage not in tasks:
                tasks[stage] = bars.add_task(stage, total=total or None, completed=done)
            for name, task in tasks.items():
                bars.update(task, visible=name == stage)
            bars.update(tasks[stage], completed=done, total=total or None)

        yield update


class _Lines:
    def __init__(self, errors: Console) -> None:
        self._errors = errors
        self._began: dict[str, tuple[float, int]] = {}
        self._printed = 0.0

    def __call__(self, stage: str, done: int, total: int) -> None:
        now, is_new = time.monotonic(), stage not in self._began
        start, first = self._began.setdefault(stage, (now, done))
        if is_new or now - self._printed >= _LINE_SECONDS:
            self._printed = now
            line = f"{stage}: {done:,}" + (f" of {total:,}" if total else "")
            if first < done < total:
                line += f", about {(now - start) / (done - first) * (total - done):,.0f} s left"
            self._errors.print(line, soft_wrap=True)
