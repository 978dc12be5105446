"""The command's standard streams, which may have a narrow encoding, or no reader."""

import errno
import json
import os
import sys
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any

from pgstudy.charset import escaped, legend, spelt

_READER_LEFT = (errno.EPIPE, errno.EINVAL, errno.ECONNRESET)
"""Windows reports a closed pipe as EINVAL."""


class _Output:
    """A standard stream whose reader may leave, as `head` does, without changing the run or its exit status."""

    def __init__(self, stream: Any) -> None:
        self._stream, self._is_open = stream, True

    def __getattr__(self, name: str) -> Any:
        if name == "buffer":  # typer would write to it directly, in an encoding of its own choice
            raise AttributeError(name)
        return getattr(self._stream, name)

    def write(self, text: str) -> int:
        content = spelt(text, _encoding(self._stream))
        try:
            if self._is_open:
                self._stream.write(content)
                self._stream.flush()
        except OSError as error:
            self._is_open = False
            with suppress(OSError), Path(os.devnull).open("wb") as nowhere:  # for what is left in its buffer
                os.dup2(nowhere.fileno(), self._stream.fileno())
            if error.errno not in _READER_LEFT:
                raise
        return len(text)

    def flush(self) -> None:
        """Each write has done so."""


def wrap_streams() -> None:
    """Either is None where the command was started with it closed, or without a console."""
    sys.stdout, sys.stderr = (
        _Output(stream or Path(os.devnull).open("w", encoding="utf-8"))  # noqa: SIM115
        for stream in (sys.stdout, sys.stderr)
    )


def say(line: str) -> None:
    """On standard error. Control characters are shown, not obeyed."""
    shown = "".join(c if c.isprintable() or c == "\n" else c.encode("unicode_escape").decode() for c in line)
    print(shown, file=sys.stderr, flush=True)


def say_error(message: str) -> None:
    say(f"Error: {message}{legend(message, _encoding(sys.stderr))}")


def exact(name: object) -> str:
    """A file's name, kept from being spelt out as that of another file."""
    return escaped(escaped(str(name), _encoding(sys.stdout)), _encoding(sys.stderr))


def print_json(data: Mapping[str, Any]) -> None:
    """In ASCII with JSON's own escapes, so that it reads the same in any encoding."""
    print(json.dumps(data, indent=2, allow_nan=False))


def _encoding(stream: Any) -> str:
    return getattr(stream, "encoding", None) or "utf-8"
