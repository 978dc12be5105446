"""Sharing the independent tasks of a run between this process and a few helpers.

A run of a few seconds cannot wait for a pool to start, nor for a dask cluster. Here a helper gets a task only once it
is ready and free, and this process does whatever is left, or was lost with a helper. Helpers start as programs of their
own, on every system: multiprocessing would run the caller's script again in each.
"""

import os
import pickle
import subprocess
import sys
import threading
from collections import deque
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from typing import Any, Generic, Self, TypeVar

T = TypeVar("T")

MOST_BY_DEFAULT = 4
"""One girder has too few tasks to pay for the start of more processes."""


def cores() -> int:
    """Those that this process may use."""
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def start_program(module: str, *arguments: str, pipes: bool = False, **environment: str) -> "subprocess.Popen[bytes]":
    """Run a module on one thread and in silence, with this process's import path. Its last argument is our id."""
    threads = dict.fromkeys(("OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS", "MKL_NUM_THREADS"), "1")
    stream = subprocess.PIPE if pipes else subprocess.DEVNULL
    return subprocess.Popen(
        [sys.executable, "-P", "-m", module, *arguments, str(os.getpid())],
        env=os.environ | threads | environment | {"PYTHONPATH": os.pathsep.join(sys.path)},
        stdin=stream,
        stdout=stream,
        stderr=subprocess.DEVNULL,
    )


class Task(Generic[T]):
    """A call that is made once, by a helper or by whoever first asks for its result."""

    def __init__(self, call: Callable[[], T], message: bytes | None) -> None:
        self._call, self.message = call, message
        self._taken, self._returned = threading.Lock(), threading.Event()
        self._answer: bytes | None = None
        self._results: list[T] = []

    def take(self) -> bool:
        """True for the first who asks, who must then `hand_back`."""
        return self._taken.acquire(blocking=False)

    def hand_back(self, answer: bytes | None = None) -> None:
        """With the pickled result, or with None if the call is still to be made."""
        self._answer, self.message = answer, None
        self._returned.set()

    @property
    def is_taken(self) -> bool:
        return self._taken.locked()

    def wait(self, seconds: float) -> bool:
        """Whether it has been handed back by then."""
        return self._returned.wait(seconds)

    def run_if_waiting(self) -> None:
        if self.take():
            self.hand_back()
            self._results.append(self._call())

    def result(self) -> T:
        self.run_if_waiting()
        while not self.wait(0.2):  # on Windows, Ctrl-C does not end a wait without a limit
            pass
        if not self._results:
            self._results.append(self._call() if self._answer is None else pickle.loads(self._answer))
        return self._results[0]


def results(tasks: Sequence[Task[T]]) -> Iterator[T]:
    """In order. While a helper has the next task, this process gets on with later ones."""
    later = iter(tasks)
    for task in tasks:
        while not task.wait(0) and (other := next(later, None)):
            other.run_if_waiting()
        yield task.result()


class Crew:
    """This process and `count - 1` helpers, which start when they are first given something.

    A task is a call without arguments. It works on a copy of what it holds if a helper takes it, so its result must
    not depend on what other tasks have done.
    """

    def __init__(self, count: int = 1) -> None:
        self.count = count
        self._helpers: list[tuple[subprocess.Popen[bytes], threading.Thread]] = []
        self._preparations: list[tuple[deque[bytes], deque[bytes]]] = []  # each helper's idle and urgent ones
        self._waiting: deque[Task[Any]] = deque()
        self._change = threading.Condition()
        self._is_closed = False

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *error: object) -> None:
        with self._change:
            self._is_closed = True
            self._change.notify_all()
        for process, _ in self._helpers:
            process.kill()
        while self._helpers:
            process, thread = self._helpers.pop()
            thread.join()
            with suppress(OSError), process:  # closes its pipes, and waits for it
                pass

    def prepare(self, call: Callable[[], object], urgent: bool = True) -> None:
        """Have each helper make a call, such as one that imports: before its next task, or else when it has none."""
        if message := self._message(call):
            with self._change:
                for preparations in self._preparations:
                    preparations[urgent].append(message)
                self._change.notify_all()

    def submit(self, call: Callable[[], T]) -> Task[T]:
        task = Task(call, self._message(call))
        if task.message:
            with self._change:
                self._waiting.append(task)
                self._change.notify_all()
        return task

    def map(self, calls: Iterable[Callable[[], T]]) -> list[T]:
        """The results, in order. The calls are begun in order too, so put the long ones first."""
        return list(self.each(calls))

    def each(self, calls: Iterable[Callable[[], T]]) -> Iterator[T]:
        """The same, one by one."""
        return results([self.submit(call) for call in calls])

    def _message(self, call: Callable[[], object]) -> bytes | None:
        """None if no helper can be given this call."""
        if self.count == 1 or self._is_closed:
            return None
        try:
            while len(self._helpers) < self.count - 1:
                process = start_program("pgstudy.helper", pipes=True)
                self._preparations.append((deque(), deque()))
                thread = threading.Thread(target=self._feed, args=[process, *self._preparations[-1]])
                self._helpers.append((process, thread))
                thread.start()
        except OSError:
            self.count = len(self._helpers) + 1
        import cloudpickle

        try:
            return cloudpickle.dumps(call) if self._helpers else None
        except (pickle.PicklingError, TypeError):  # a caller's own rule set may hold an open file
            return None

    def _feed(self, process: "subprocess.Popen[bytes]", idle: deque[bytes], urgent: deque[bytes]) -> None:
        """Keep one helper busy, until it or the crew ends."""
        with suppress(OSError, EOFError, pickle.UnpicklingError):
            while True:
                with self._change:
                    while not (self._is_closed or urgent or self._waiting or idle):
                        self._change.wait()
                    if self._is_closed:
                        return
                    task = (urgent or self._waiting or idle).popleft()
                if isinstance(task, bytes):
                    _ask(process, task)
                elif task.take():
                    answer = None
                    try:
                        answer = _ask(process, task.message)
                    finally:
                        task.hand_back(answer)


def _ask(process: "subprocess.Popen[bytes]", message: bytes | None) -> bytes | None:
    assert process.stdin and process.stdout
    pickle.dump(message, process.stdin)
    process.stdin.flush()
    return pickle.load(process.stdout)


ALONE = Crew()
"""No helpers: each task is done here, when its result is asked for."""
