"""The terminal's side of a run: progress on standard error, and the summary on standard output."""

from collections.abc import Iterator
from contextlib import contextmanager

from rich.console import Console, Group, RenderableType
from rich.padding import Padding
from rich.progress import BarColumn, MofNCompleteColumn, TaskID, TextColumn, TimeRemainingColumn
from rich.progress import Progress as Bars
from rich.table import Table
from rich.text import Text

from pgstudy.charset import spelt
from pgstudy.progress import WORKERLESS, Progress
from pgstudy.streams import say


def console(stderr: bool = False) -> Console:
    """One that reads nothing as markup, since titles and paths are the user's text."""
    return Console(stderr=stderr, markup=False, highlight=False, emoji=False)


def show(summary: RenderableType) -> None:
    """Symbols that standard output lacks are spelt out before the layout, so that columns stay under their headings."""
    output = console()
    for text in _texts(summary):
        text.plain = spelt(text.plain, output.encoding)
    lines = [Text.assemble(*((part.text, part.style or "") for part in line)) for line in output.render_lines(summary)]
    for line in lines:
        line.rstrip()  # rich pads every row of a table to its full width
    output.print(Text("\n").join(lines), soft_wrap=True)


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
    """A bar for each stage on a terminal. A file or a pipe gets none, even where colour is forced."""
    errors = console(stderr=True)
    if not (errors.is_terminal and errors.file.isatty()):
        yield _Notices()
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


class _Notices:
    """Says once that a run is waiting for its cluster, which would otherwise look like work."""

    def __init__(self) -> None:
        self._has_spoken = False

    def __call__(self, stage: str, done: int, total: int) -> None:
        if stage == WORKERLESS and not self._has_spoken:
            self._has_spoken = True
            say("Waiting for the cluster to have a worker.")
