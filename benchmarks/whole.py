"""The demo's two commands and highway.toml, beside the first release: turn and turn about, on its own study files."""

import compileall
import shutil
import tempfile
import tomllib
from collections.abc import Iterator
from pathlib import Path
from statistics import median

from commands import Timing, timed_run
from release import COMMIT, ROOT, released

STUDIES = {"optimize": (2, 11), "sweep": (2, 5), "highway": (4, 5)}
"""Each with its target, and the number of pairs."""


def figures(run: Timing) -> int:
    return sum(name.endswith(".png") for name in run.result["files"])


def measure() -> Iterator[tuple[str, str, str]]:
    with released() as first, tempfile.TemporaryDirectory() as folder:
        sources = first, Path(folder)
        shutil.copytree(ROOT / "pgstudy", Path(folder, "pgstudy"))
        for source in sources:  # as pip leaves them
            compileall.compile_dir(source / "pgstudy", quiet=1)
        for name, (target, count) in STUDIES.items():
            data = tomllib.loads((first / "studies" / f"{name}.toml").read_text(encoding="utf-8"))
            pairs = [[timed_run(data, source=source) for source in sources] for _ in range(count)]
            ratios = [old.seconds / new.seconds for old, new in pairs]
            old, new = (median(run.seconds for run in side) for side in zip(*pairs, strict=True))
            yield (
                f"{name}.toml, as fast as {COMMIT} times",
                f"{median(ratios):.2f} ({min(ratios):.2f} to {max(ratios):.2f} over {count} pairs): {old:.1f} s and "
                f"{new:.1f} s, with {' and '.join(str(figures(run)) for run in pairs[0])} figures",
                f"{target} or more, with no fewer figures",
            )
