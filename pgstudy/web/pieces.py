"""Long work in pieces that are kept on disk, so that a stopped run goes on where it was."""

import hashlib
import os
import pickle
import signal
import threading
from collections.abc import Callable
from concurrent.futures import Executor, Future
from multiprocessing import parent_process
from pathlib import Path
from typing import Any
from zipfile import BadZipFile

import numpy as np

_MAKE_NO_PIECE = ("__init__", "margins", "perceptron", "pieces", "remainder", "surface", "table", "tabulate")


class Resuming(Executor):
    """Runs calls on another executor, and keeps the arrays that they return in a folder.

    A piece is named by its call and by the solver's source, so one from an earlier solver is never taken up.
    """

    def __init__(self, pool: Executor, folder: Path) -> None:
        self._pool, self._folder = pool, folder
        paths = sorted(Path(__file__).parent.glob("*.py"))
        self._source = b"".join(path.read_bytes() for path in paths if path.stem not in _MAKE_NO_PIECE)
        self.asked = self.found = 0
        folder.mkdir(exist_ok=True)

    @staticmethod
    def start_worker() -> None:
        """A worker finishes its piece after Ctrl-C, and ends at once if the command is killed."""

        def watch() -> None:
            if parent := parent_process():
                parent.join()
                os._exit(1)

        signal.signal(signal.SIGINT, signal.SIG_IGN)
        threading.Thread(target=watch, daemon=True).start()

    def submit(self, fn: Callable[..., Any], /, *args: Any, **kwargs: Any) -> Future[Any]:
        call = pickle.dumps(fn) + repr((args, kwargs)).encode()
        path = self._folder / f"{hashlib.sha256(self._source + call).hexdigest()[:32]}.npz"
        self.asked += 1
        done: Future[Any] = Future()
        try:
            with path.open("rb") as file, np.load(file) as kept:
                done.set_result(kept["piece"])
        except (OSError, ValueError, EOFError, BadZipFile):  # missing, or cut short: the archive has a checksum
            return self._pool.submit(_keep, path, fn, *args, **kwargs)
        self.found += 1
        return done


def _keep(path: Path, fn: Callable[..., Any], *args: Any, **kwargs: Any) -> Any:
    piece = np.asarray(fn(*args, **kwargs))
    np.savez(path, piece=piece)
    return piece
