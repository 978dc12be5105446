"""One local dask worker: `python -m pgstudy.sweep.worker ADDRESS SCRATCH PID`. It lives as long as process PID.

It polls for that process. Waiting for a pipe on standard input to close would be simpler, but on Windows a read that
is pending there stops SciPy's libraries from loading (https://github.com/numpy/numpy/issues/24290).
"""

import asyncio
import os
import sys
import threading
import time

import psutil

_POLL_SECONDS = 0.25


async def _serve(address: str, scratch: str) -> None:
    from distributed import Worker

    settings = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0", "local_directory": scratch}
    async with Worker(address, nthreads=1, memory_limit=0, **settings) as worker:  # type: ignore[arg-type]
        await worker.finished()


def _leave_with(pid: int) -> None:
    """Only an ancestor counts, as ids are used again. On Windows, a virtual environment's launcher stands between."""
    try:
        run = psutil.Process().parent()
        while run is not None and run.pid != pid:
            run = run.parent()
        while run is not None and run.is_running() and run.status() != psutil.STATUS_ZOMBIE:
            time.sleep(_POLL_SECONDS)
    finally:
        os._exit(0)


if __name__ == "__main__":
    threading.Thread(target=_leave_with, args=[int(sys.argv[3])], daemon=True).start()
    asyncio.run(_serve(*sys.argv[1:3]))
