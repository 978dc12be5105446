"""The results folder: one run at a time, and no earlier result lost to a run that fails."""

import hashlib
import json
import os
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

from filelock import FileLock, Timeout

from pgstudy import moves
from pgstudy.errors import InputError
from pgstudy.version import FORMAT_VERSION

RESULT = "result.json"
STORE = "results.zarr"
PARTIAL = "results.partial"
JOURNAL = "search.journal"
EXPLORER = "explorer.html"
_LOCK = ".lock"
RESERVED = (RESULT, STORE, PARTIAL, JOURNAL, _LOCK, moves.STAGING)
"""The names that any run may write or remove."""


@contextmanager
def locked(folder: Path) -> Iterator[None]:
    """Create the folder and hold it. A killed run's lock is freed by the system, and its half-made moves here."""
    lock = FileLock(folder / _LOCK, blocking=False)
    try:
        folder.mkdir(parents=True, exist_ok=True)
        lock.acquire()
    except Timeout:
        raise InputError(f"{folder}: another run is writing here; wait for it, or choose another --out") from None
    except (PermissionError, FileExistsError, NotADirectoryError, FileNotFoundError) as error:
        raise InputError(f"{folder}: cannot write a folder here ({error.strerror}); choose another --out") from error
    try:
        moves.undo(folder)
        yield
    finally:
        lock.release()


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """A scratch path to write, which takes the place of `path` once it is whole."""
    if not path.parent.is_dir() or path.is_dir():
        raise InputError(f"{path}: give the name of a file, in a folder that exists")
    scratch = path.with_name(f".{os.getpid()}.{path.name}")
    try:
        scratch.touch()
    except OSError as error:
        raise type(error)(error.errno, error.strerror, str(path)) from None
    try:
        yield scratch
        try:
            moves.move(scratch, path)
        except PermissionError as error:
            raise moves.in_use(path, error) from error
    finally:
        with suppress(OSError):
            scratch.unlink()


def write_atomically(path: Path, content: bytes) -> None:
    with replacing(path) as scratch:
        scratch.write_bytes(content)


def whole_lines(path: Path) -> list[bytes]:
    """The lines of a log, ended by LF or CRLF. Half a line, which a killed run may have left, is cut from the file."""
    try:
        with path.open("rb+") as file:
            content = file.read()
            file.truncate(whole := content.rfind(b"\n") + 1)
    except PermissionError as error:
        raise moves.in_use(path, error) from error
    return content[:whole].splitlines()


def own_files(folder: Path) -> set[str]:
    """The names of what an earlier run wrote here, less any study file that has been edited since."""
    earlier = read_json(folder / RESULT)
    if "format_version" not in earlier:
        return set()
    edited = {
        name
        for name, checksum in earlier.get("checksums", {}).items()
        if (folder / name).is_file() and _checksum((folder / name).read_bytes()) != checksum
    }
    return {RESULT, *earlier.get("files", ()), *[EXPLORER] * _is_own_page(folder / EXPLORER)} - edited


def _is_own_page(path: Path) -> bool:
    """`pgstudy explore` can add its page to results whose list of files has none."""
    with suppress(OSError), path.open("rb") as page:
        return b'<meta name="generator" content="pgstudy ' in page.read(1000)
    return False


def spare_study(folder: Path, names: Iterable[str], study_file: Path | None) -> None:
    """Refuse to write over the study that is being run, by whatever name it is reached."""
    for path in (folder / name for name in names):
        if _holds(path, study_file):
            raise InputError(f"{path}: the results would replace this study; choose another --out")


def protect(folder: Path, names: Iterable[str], study_file: Path | None, overwrite: bool) -> None:
    """Refuse to write over the study, over a folder or, without `overwrite`, over any file of the user's."""
    own = own_files(folder)
    for path in (folder / name for name in names if (folder / name).exists()):
        spare_study(folder, [path.name], study_file)
        if path.is_dir():
            raise InputError(f"{path}: is a folder, where the results have a file; move it, or choose another --out")
        if path.name not in own and not overwrite:
            raise InputError(f"{path}: would be replaced, and is not pgstudy's own; move it, or add --overwrite")


def publish(
    folder: Path,
    data: Mapping[str, Any],
    files: Mapping[str, bytes],
    study_file: Path | None,
    overwrite: bool,
    commit: Callable[[], None] = lambda: None,
    store: Path | None = None,
) -> dict[str, Any]:
    """Put a run's files and its `result.json` in the place of those of the run before it: all of them, or none.

    `commit` is called once all are written aside. `store` is a finished grid inside `results.partial`. Returns the
    data as it is stored.
    """
    protect(folder, files, study_file, overwrite)
    protect(folder, [RESULT], study_file, overwrite=True)
    checksums = {name: _checksum(content) for name, content in files.items() if name.endswith(".toml")}
    record = {**data, "checksums": checksums} if checksums else dict(data)
    contents = {**files, RESULT: json.dumps(record, indent=2, allow_nan=False).encode() + b"\n"}
    # result.json leaves first and comes back last, so a folder that has one is whole.
    leaving = [RESULT, *files, *([STORE] if store else []), *_stale(folder, data["files"], study_file)]
    with moves.staging(folder) as new, moves.staging(folder) as old:
        for name, content in contents.items():
            (new / name).write_bytes(content)
        commit()
        plan = [(folder / name, old / name) for name in leaving if os.path.lexists(folder / name)]
        if store:
            plan += [(store, folder / STORE), (folder / PARTIAL, old / PARTIAL)]
        moves.move_all(folder, plan + [(new / name, folder / name) for name in contents])
    return record


def _stale(folder: Path, kept: Iterable[str], study_file: Path | None) -> list[str]:
    """What only the run before this one wrote."""
    names = own_files(folder) - {RESULT, *kept}
    paths = (path for path in sorted(folder.iterdir()) if path.name in names and not _holds(path, study_file))
    return [path.name for path in paths if path.name == STORE or not path.is_dir()]


def _checksum(content: bytes) -> str:
    """Line ends are left out of it: git and file transfers change them, and that is no edit."""
    return hashlib.sha256(content.replace(b"\r\n", b"\n")).hexdigest()[:16]


def _holds(path: Path, file: Path | None) -> bool:
    """Whether `path` is the file, or a folder above it."""
    return file is not None and any(_is_same(path, place) for place in (file, *file.parents))


def _is_same(path: Path, other: Path) -> bool:
    """The file system knows, whatever the links and the case. Some network drives give no file a number, though."""
    try:
        first, second = path.stat(), other.stat()
    except OSError:
        return False
    if first.st_ino and second.st_ino:
        return os.path.samestat(first, second)
    return os.path.realpath(path).casefold() == os.path.realpath(other).casefold()


def read_json(path: Path) -> dict[str, Any]:
    """A stored object; empty where the file is missing or holds something else."""
    try:
        data = json.loads(path.read_bytes())
    except (FileNotFoundError, NotADirectoryError, ValueError):
        return {}
    return data if isinstance(data, dict) else {}


def check_format(version: object, path: Path) -> None:
    if not isinstance(version, int) and not hasattr(version, "__index__"):
        raise InputError(f"{path}: was not written by pgstudy, or is damaged")
    if int(version) > FORMAT_VERSION:
        raise InputError(f"{path}: has format version {version}, from a later pgstudy; upgrade to read it")
