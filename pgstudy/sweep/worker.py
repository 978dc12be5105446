"""One local dask worker: `python -m pgstudy.sweep.worker SCRATCH PID`. It lives as long as process PID.

It starts before its scheduler, whose address then appears in the folder SCRATCH.
"""

import gc
import sys
import time
from pathlib import Path

from pgstudy.helper import leave_with

ADDRESS_FILE = "scheduler"
QUIET = {
    "distributed.worker.profile.enabled": False,
    "distributed.admin.tick.interval": "1s",
    "distributed.admin.system-monitor.interval": "10s",
    "distributed.admin.system-monitor.gil.enabled": False,
    "distributed.scheduler.active-memory-manager.start": False,
}
"""Dask's settings for a local cluster. It has no dashboard, and watching itself would take time from the blocks."""

_POLL_SECONDS = 0.02


async def _serve(scratch: str) -> None:
    import dask
    from distributed import Worker

    import pgstudy.sweep.space  # noqa: F401

    while not (file := Path(scratch, ADDRESS_FILE)).exists():
        time.sleep(_POLL_SECONDS)
    dask.config.set(QUIET)
    settings = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0", "local_directory": scratch}
    async with Worker(file.read_text("ascii"), nthreads=1, memory_limit=0, **settings) as worker:  # type: ignore[arg-type]
        await worker.finished()


if __name__ == "__main__":
    import asyncio  # only here, since every run reads this module's settings

    gc.set_threshold(50_000)  # most of what imports make lasts
    leave_with(int(sys.argv[2]))
    asyncio.run(_serve(sys.argv[1]))
