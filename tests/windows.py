"""Imitations of what Windows does differently, for tests on any system."""

import builtins
import errno
import io
import math
import os
from contextlib import contextmanager, suppress

import pytest


@contextmanager
def held_open(file, times=math.inf):
    """Neither the file nor a folder above it can be renamed, replaced or removed, for so many tries."""
    held, refusals = [place.stat() for place in (file, *file.parents)], []

    def refusing(function, count):
        def call(*paths, **options):
            for path in paths[:count]:
                found = None
                with suppress(OSError):
                    found = os.lstat(path, dir_fd=options.get("dir_fd"))
                if found and len(refusals) < times and any(os.path.samestat(found, one) for one in held):
                    refusals.append(path)
                    raise PermissionError(errno.EACCES, "Access is denied", os.fspath(paths[0]))
            return function(*paths, **options)

        return call

    with pytest.MonkeyPatch.context() as patch:
        for name, count in (("replace", 2), ("rename", 2), ("unlink", 1), ("remove", 1)):
            patch.setattr(os, name, refusing(getattr(os, name), count))
        patch.setattr("time.sleep", lambda seconds: None)
        yield refusals


@contextmanager
def text_mode():
    """Files opened as text default to cp1252, and are written with CRLF."""
    plain = io.open

    def translating(file, mode="r", buffering=-1, encoding=None, errors=None, newline=None, *others, **options):
        if "b" not in mode:
            encoding = "cp1252" if encoding in (None, "locale") else encoding
            newline = "\r\n" if newline is None and set(mode) & set("wax") else newline
        return plain(file, mode, buffering, encoding, errors, newline, *others, **options)

    with pytest.MonkeyPatch.context() as patch:
        for module in (io, builtins):
            patch.setattr(module, "open", translating)
        yield


def with_crlf(file):
    file.write_bytes(file.read_bytes().replace(b"\n", b"\r\n"))
