"""Timing whole `pgstudy run` commands, from start-up to the last figure."""

import json
import os
import subprocess
import sys
import tempfile
import time
import tomllib
from contextlib import suppress
from pathlib import Path
from typing import Any, NamedTuple

import psutil
import tomli_w

STUDIES = Path(__file__).parent.parent / "studies"


class Timing(NamedTuple):
    seconds: float
    megabytes: float
    result: dict[str, Any]
    girder: dict[str, Any]  # the table of a search's girder.toml


def study(name: str, *without: str, **changes: Any) -> dict[str, Any]:
    data = tomllib.loads((STUDIES / f"{name}.toml").read_text(encoding="utf-8"))
    return {key: value for key, value in (data | changes).items() if key not in without}


def timed_run(data: dict[str, Any], *options: str, source: Path | None = None) -> Timing:
    """Memory is the peak, sampled five times a second, of the resident sizes of the run and its workers together.

    `source` is a folder that holds the pgstudy to run, in place of the installed one.
    """
    environment = os.environ | ({"PYTHONPATH": str(source)} if source else {})
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "study.toml").write_text(tomli_w.dumps(data), encoding="utf-8")
        command = [sys.executable, "-m", "pgstudy", "run", "study.toml", "--out", "out", *options]
        start, peak = time.perf_counter(), 0
        process = psutil.Popen(
            command, cwd=folder, env=environment, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL
        )
        while True:
            with suppress(psutil.Error):
                peak = max(peak, sum(one.memory_info().rss for one in [process, *process.children()]))
            with suppress(psutil.TimeoutExpired):
                status = process.wait(0.2)
                break
        seconds = time.perf_counter() - start
        if status:
            raise RuntimeError(f"pgstudy run ended with status {status}")
        result, found = (Path(folder, "out", name) for name in ("result.json", "girder.toml"))
        girder = tomllib.loads(found.read_text(encoding="utf-8"))["girder"] if found.exists() else {}
        return Timing(seconds, peak / 1e6, json.loads(result.read_text(encoding="utf-8")), girder)
