"""Running the command inside the test's own process, and looking at what it leaves."""

import io
import signal
import subprocess
import sys

import pytest

from pgstudy import cli


def command(*arguments, encoding="utf-8", stdout=None):
    """As `examples.cli`, without the seconds that a new process spends on imports."""
    streams = [io.TextIOWrapper(io.BytesIO(), encoding, newline="\n") for _ in range(2)]
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(signal, "signal", lambda *arguments: None)
        patch.setattr(sys, "argv", ["pgstudy", *map(str, arguments)])
        patch.setattr(sys, "stdout", stdout or streams[0])
        patch.setattr(sys, "stderr", streams[1])
        with pytest.raises(SystemExit) as stop:
            cli.main()
    for stream in streams:
        stream.flush()
    printed = [stream.buffer.getvalue().decode(encoding) for stream in streams]
    return subprocess.CompletedProcess(arguments, stop.value.code, *printed)


def assert_one_line(done, status, *words):
    errors = [line for line in done.stderr.splitlines() if line.startswith("Error")]
    assert (done.returncode, len(errors)) == (status, 1), done.stderr
    assert "Traceback" not in done.stderr
    assert all(word in errors[0] for word in words), done.stderr


def contents(folder):
    """Every file below a folder but its lock, which Windows does not keep."""
    files = (path for path in folder.rglob("*") if path.is_file() and path.name != ".lock")
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in files}


def stop_at(count, stage="Blocks"):
    """Progress that interrupts a run. In one process, exactly `count` steps of the stage are done by then."""

    def progress(name, done, total):
        if name == stage and done >= count:
            raise KeyboardInterrupt

    return progress
