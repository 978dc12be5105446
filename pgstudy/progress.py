"""How long computations report their progress."""

from collections.abc import Callable

Progress = Callable[[str, int, int], None]
"""Called with a stage's name, the steps done and the steps in all (0 where that is not known)."""

WORKERLESS = "Seconds waited for the cluster to have a worker"
"""The one stage that even a pipe is told of."""


def silent(stage: str, done: int, total: int) -> None:
    """Report nothing."""


class HereOnly:
    """Progress for a task that may go to another process, where it is silent."""

    def __init__(self, progress: Progress = silent) -> None:
        self._progress = progress

    def __call__(self, stage: str, done: int, total: int) -> None:
        self._progress(stage, done, total)

    def __reduce__(self) -> tuple[type, tuple[()]]:
        return HereOnly, ()
