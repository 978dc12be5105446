"""Running a job's blocks: in this process, on local dask workers, or on an existing cluster.

Workers only compute. Each block comes back here to be written, so a cluster needs no shared disk, and no worker
that outlives a killed run can touch the folder.
"""

import logging
import re
import subprocess
from collections.abc import Iterator
from concurrent.futures import CancelledError, ThreadPoolExecutor
from contextlib import ExitStack, contextmanager, suppress
from itertools import islice
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import TYPE_CHECKING, Any
from uuid import uuid4

from pgstudy.crew import cores, start_program
from pgstudy.errors import ComputationError, InputError
from pgstudy.folder import write_atomically
from pgstudy.progress import WORKERLESS, Progress
from pgstudy.sweep.job import Job
from pgstudy.sweep.worker import ADDRESS_FILE, QUIET

if TYPE_CHECKING:
    from distributed import Client

    from pgstudy.sweep.store import PartialStore

BLOCKS = "Blocks"
"""The stage that progress is told of."""

CPU_COUNT = cores()
CONNECT_SECONDS = 10
WORKERLESS_SECONDS = 120
"""How long a cluster may be without any worker before the run gives up."""

_ADDRESS = re.compile(r"((tcp|tls|ws|wss)://)?([\w.-]+|\[[\da-fA-F:]+\]):(?P<port>\d{1,5})/?", re.ASCII)


def run_blocks(
    job: Job, store: "PartialStore", workers: int | None, client: "Client | None", progress: Progress
) -> None:
    """Compute and store the blocks that are not finished."""
    waiting = [index for index in range(len(store.blocks)) if index not in store.finished]
    progress(BLOCKS, len(store.finished), len(store.blocks))
    count = min(workers or CPU_COUNT, len(waiting))
    if client is not None:
        _stream(job, store, waiting, client, [], progress)
    elif count > 1 and (workers or job.needs_processes):
        with _local_cluster(count) as (client, processes):
            _stream(job, store, waiting, client, processes, progress)
    else:

        def run(index: int) -> None:
            store.write(index, job.evaluate(store.blocks[index]))
            progress(BLOCKS, len(store.finished), len(store.blocks))

        if count > 1 and job.releases_threads:
            import dask

            with ThreadPoolExecutor(count) as pool:  # waited for, so that no thread writes once the folder is unlocked
                dask.compute(*(dask.delayed(run, pure=False)(index) for index in waiting), scheduler=pool)
        else:
            for index in waiting:
                run(index)


@contextmanager
def on_threads(count: int) -> Iterator[None]:
    """Within this, lazy arrays are computed here, on so many threads, whatever cluster the caller has."""
    import dask.threaded

    with dask.config.set(scheduler=dask.threaded.get, num_workers=count):
        yield


@contextmanager
def connect(scheduler: "str | Client | None") -> Iterator["Client | None"]:
    """A client for the scheduler at an address; a client that is given stays open."""
    if not isinstance(scheduler, str):
        yield scheduler
        return
    address = _ADDRESS.fullmatch(scheduler)
    if not (address and int(address["port"]) < 2**16):
        raise InputError(f"--scheduler {scheduler}: not an address; write it as tcp://HOST:PORT")
    from distributed import Client

    with _quiet():
        try:
            client = Client(scheduler, timeout=CONNECT_SECONDS, set_as_default=False)
        except (ValueError, TypeError, RuntimeError) as error:
            raise ComputationError(f"cannot connect to the dask scheduler at {scheduler}: {error}") from error
        except OSError as error:
            raise ComputationError(
                f"no dask scheduler answers at {scheduler}: start one, or leave out --scheduler to run here"
            ) from error
        try:
            yield client
        finally:
            with suppress(OSError):
                client.close(timeout=5)


@contextmanager
def _quiet() -> Iterator[None]:
    """Dask logs a traceback for each lost connection; what matters of them is raised as one error instead."""
    loggers = [logging.getLogger(name) for name in ("distributed", "distributed.client", "tornado.application")]
    levels = [logger.level for logger in loggers]
    for logger in loggers:
        logger.setLevel(logging.CRITICAL + 1)
    try:
        yield
    finally:
        for logger, level in zip(loggers, levels, strict=True):
            logger.setLevel(level)


@contextmanager
def _local_cluster(workers: int) -> Iterator[tuple["Client", list["subprocess.Popen[bytes]"]]]:
    """A scheduler and workers on loopback.

    The workers start as programs of their own: dask's usual way would run the caller's script again in each. They
    end by themselves when this process does.
    """
    with ExitStack() as stack:
        scratch = stack.enter_context(TemporaryDirectory(prefix="pgstudy-", ignore_cleanup_errors=True))
        processes = []
        for _ in range(workers):  # first, so that they load their libraries while this process does
            processes.append(process := stack.enter_context(start_program("pgstudy.sweep.worker", scratch)))
            stack.callback(process.kill)
        import dask
        from distributed import Client, LocalCluster

        stack.enter_context(_quiet())
        stack.enter_context(dask.config.set(QUIET))
        cluster = stack.enter_context(
            LocalCluster(
                n_workers=0,
                host="127.0.0.1",
                protocol="tcp",
                dashboard_address=None,
                silence_logs=logging.CRITICAL + 1,
                scheduler_kwargs={"dashboard": False, "dashboard_address": "127.0.0.1:0"},
            )
        )
        write_atomically(Path(scratch, ADDRESS_FILE), cluster.scheduler_address.encode())
        client = stack.enter_context(Client(cluster, set_as_default=False, direct_to_workers=True))
        for process in processes:  # before the scheduler closes, or it would wait for them
            stack.callback(process.kill)
        yield client, processes


def _stream(
    job: Job,
    store: "PartialStore",
    waiting: list[int],
    client: "Client",
    processes: list["subprocess.Popen[bytes]"],
    progress: Progress,
) -> None:
    """Keep a few blocks in flight for each worker thread, so that memory does not grow with the grid."""
    from distributed import KilledWorker, wait
    from distributed.comm import CommClosedError

    queue, token, idle = iter(waiting), uuid4().hex, 0
    running: dict[Any, int] = {}
    try:
        while len(store.finished) < len(store.blocks):
            threads = sum(client.nthreads().values())
            for index in islice(queue, max(2 * max(threads, len(processes), 1) - len(running), 0)):
                key = f"pgstudy-block-{token}-{index}"
                running[client.submit(job.evaluate, store.blocks[index], key=key, priority=-index)] = index
            if threads and len(store.finished) + len(running) == len(store.blocks):
                _load_readers()
            try:
                with client.as_current():
                    done = wait(list(running), timeout=1, return_when="FIRST_COMPLETED").done
            except TimeoutError:
                idle = 0 if threads else idle + 1
                if idle and not processes:
                    progress(WORKERLESS, idle, 0)
                if idle > WORKERLESS_SECONDS or (processes and all(p.poll() is not None for p in processes)):
                    raise ComputationError("the cluster has no workers left; run again to resume") from None
                continue
            for future in done:
                results = _fetch(future)
                if results is not None:
                    store.write(running.pop(future), results)
                    future.release()
                    progress(BLOCKS, len(store.finished), len(store.blocks))
    except KilledWorker as error:
        raise ComputationError("one block killed several workers, perhaps for memory; run again to resume") from error
    except (CancelledError, ConnectionError, CommClosedError) as error:
        raise ComputationError("the connection to the dask scheduler was lost; run again to resume") from error
    except ImportError as error:
        raise ComputationError(f"the cluster's workers cannot run pgstudy ({error}): install it on each") from error
    finally:
        for future in running:
            future.release()


def _load_readers() -> None:
    """What reads the finished store takes a second to load. During the last blocks, a core is free for that."""
    import dask.array  # noqa: F401
    import xarray  # noqa: F401


def _fetch(future: Any) -> Any:
    """A finished block, or None if its worker has just died and dask is computing it again."""
    try:
        return future.result(timeout=30)
    except TimeoutError:
        return None
