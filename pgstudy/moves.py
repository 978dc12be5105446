"""Renaming files where that may be refused, as Windows refuses it for a file that another program has open."""

import json
import os
import shutil
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from uuid import uuid4

from pgstudy.errors import InputError

STAGING = ".staging"
_PLAN = "moves.json"
_PAUSES = (0.05, 0.1, 0.2, 0.4, 0.8)
"""Seconds between tries: a virus scanner or an indexer holds a new file for a moment."""

Move = tuple[Path, Path]


class FileInUseError(PermissionError, InputError):
    """A file cannot be changed. The message names it."""


def in_use(path: Path, error: OSError, outcome: str = "Nothing was replaced") -> FileInUseError:
    subject = "it, or a file in it," if path.is_dir() else "it"
    return FileInUseError(
        f"{path}: cannot be changed ({error.strerror}), as {subject} is open in another program or read-only. "
        f"{outcome}; close it and run the same command"
    )


def move(source: Path, target: Path) -> None:
    for pause in _PAUSES:
        try:
            source.replace(target)
            return
        except PermissionError:
            time.sleep(pause)
    source.replace(target)


@contextmanager
def staging(folder: Path) -> Iterator[Path]:
    """An empty scratch folder inside one that the caller has locked."""
    scratch = folder / STAGING / uuid4().hex[:8]  # a file that was held may have outlived the last one
    scratch.mkdir(parents=True)
    try:
        yield scratch
    finally:
        if not (folder / STAGING / _PLAN).exists():  # else it holds files that are yet to be put back
            shutil.rmtree(folder / STAGING, ignore_errors=True)


def move_all(folder: Path, moves: Sequence[Move]) -> None:
    """Make every move or none, while `staging` is open. Each goes to a name that is free by then.

    The plan is on disk meanwhile, so that `undo` can follow it back even after a kill.
    """
    plan = folder / STAGING / _PLAN
    try:
        plan.write_bytes(json.dumps([[path.relative_to(folder).as_posix() for path in one] for one in moves]).encode())
        for source, target in moves:
            try:
                move(source, target)
            except PermissionError as error:
                raise in_use(target if source.is_relative_to(plan.parent) else source, error) from error
        _drop(plan)
    except BaseException:
        undo(folder)
        raise


def undo(folder: Path) -> None:
    """Take back the moves of a plan that was not carried through, if there is one."""
    plan = folder / STAGING / _PLAN
    if not plan.exists():
        return
    for source, target in reversed(_planned(folder, plan)):
        if os.path.lexists(target) and not os.path.lexists(source):
            try:
                move(target, source)
            except PermissionError as error:
                raise in_use(target, error, f"The earlier results are safe in {plan.parent}") from error
    _drop(plan)


def discard(path: Path) -> None:
    """Remove a folder whole, or not at all."""
    if os.path.lexists(path):
        with staging(path.parent) as scratch:
            move_all(path.parent, [(path, scratch / path.name)])


def _drop(plan: Path) -> None:
    move(plan, plan.with_suffix(".done"))


def _planned(folder: Path, plan: Path) -> list[Move]:
    """A plan that is cut short was never begun, and one that leads out of the folder is not pgstudy's."""
    try:
        moves = [(folder / source, folder / target) for source, target in json.loads(plan.read_bytes())]
    except (ValueError, TypeError):
        return []
    inside = all(path.parent.resolve().is_relative_to(folder.resolve()) for one in moves for path in one)
    return moves if inside else []
