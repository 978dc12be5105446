"""A helper process of a crew: `python -m pgstudy.helper PID`. It answers each pickled task on its standard input.

It lives no longer than process PID, for which it polls. A second thread that waited for the pipe to close would be
simpler, but on Windows a read that is pending there stops SciPy's libraries from loading
(https://github.com/numpy/numpy/issues/24290).
"""

import os
import pickle
import sys
import threading
import time

_POLL_SECONDS = 0.25


def leave_with(pid: int) -> None:
    """From now on, end this process as soon as its ancestor `pid` has ended."""
    threading.Thread(target=_watch, args=[pid], daemon=True).start()


def _watch(pid: int) -> None:
    """Only an ancestor counts, as ids are used again. On Windows, a virtual environment's launcher stands between."""
    try:
        import psutil

        run = psutil.Process().parent()
        while run is not None and run.pid != pid:
            run = run.parent()
        while run is not None and run.is_running() and run.status() != psutil.STATUS_ZOMBIE:
            time.sleep(_POLL_SECONDS)
    finally:
        os._exit(0)


def _serve() -> None:
    """A task that fails is answered with None. The run then does it itself, and so meets the error at first hand."""
    import cloudpickle

    answers = os.fdopen(os.dup(sys.stdout.fileno()), "wb")
    os.dup2(sys.stderr.fileno(), sys.stdout.fileno())  # whatever a task prints stays out of the answers
    while True:
        task = pickle.load(sys.stdin.buffer)
        try:
            answer = cloudpickle.dumps(pickle.loads(task)())
        except Exception:
            answer = None
        pickle.dump(answer, answers)
        answers.flush()


if __name__ == "__main__":
    leave_with(int(sys.argv[1]))
    _serve()
