"""Set up pgstudy in .venv, with nothing but Python, and run it.

python3 bootstrap.py demo              find the lightest girder, and map the design space
python3 bootstrap.py test [OPTIONS]    run the quick tests, or with --slow all of them
python3 bootstrap.py bench [NAMES]     run the benchmarks
python3 bootstrap.py pgstudy [ARGS]    run any pgstudy command
"""

import hashlib
import os
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent
VENV = ROOT / ".venv"
PYTHON = VENV / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
METKU = "metku==0.1.35"
"""A reference for the Eurocode tests. It is installed without its dependencies, which pin old versions of pytest, rich
and dozens more. The modules that the tests use need only NumPy, SciPy and matplotlib."""


def call(*command: object, cwd: "Path | None" = ROOT) -> None:
    status = subprocess.call([str(part) for part in command], cwd=cwd)
    if status:
        sys.exit(status)


def install(extra: str) -> None:
    """Install the package, unless that is done already for this pyproject.toml in this place."""
    stamp = VENV / f"installed{extra}"
    wanted = hashlib.sha256((ROOT / "pyproject.toml").read_bytes() + METKU.encode() + os.fsencode(ROOT)).hexdigest()
    if PYTHON.exists() and stamp.exists() and stamp.read_text() == wanted:
        return
    print("Setting up .venv; this takes a minute or two the first time.", file=sys.stderr, flush=True)
    call(sys.executable, "-m", "venv", VENV)
    pip = (PYTHON, "-m", "pip", "install", "--quiet", "--disable-pip-version-check", "--no-warn-conflicts")
    call(*pip, "--editable", f".{extra}")
    if extra:
        call(*pip, "--no-deps", METKU)
    stamp.write_text(wanted)


def main(task: str = "", *arguments: str) -> None:
    if sys.version_info < (3, 11):  # noqa: UP036
        sys.exit(f"pgstudy needs Python 3.11 or later, and this is {sys.version.split()[0]}.")
    if task not in ("demo", "test", "bench", "pgstudy"):
        sys.exit(__doc__)
    install("[dev]" if task in ("test", "bench") else "")
    if task == "demo":
        for name in ("optimize", "sweep"):
            call(PYTHON, "-m", "pgstudy", "run", f"studies/{name}.toml", "--overwrite", *arguments)
    elif task == "test":
        chosen = [] if "--slow" in arguments else ["-m", "not slow"]
        chosen += [argument for argument in arguments if argument != "--slow"]
        call(PYTHON, "-m", "pytest", "--numprocesses=auto", "--maxprocesses=4", "--dist=loadfile", *chosen)
    elif task == "bench":
        call(PYTHON, "benchmarks/run.py", *arguments)
    else:
        call(PYTHON, "-m", "pgstudy", *arguments, cwd=None)


if __name__ == "__main__":
    main(*sys.argv[1:])
