"""Use the installed pgstudy once in each way that leans on a dependency, with each dependency at its floor."""

import json
import subprocess
import sys
import tomllib
from collections.abc import Callable
from contextlib import chdir
from importlib.metadata import requires, version
from pathlib import Path
from tempfile import TemporaryDirectory
from traceback import print_exc
from typing import Any
from zipfile import ZipFile

import openpyxl
import pandas as pd
import tomli_w
import xarray as xr
from openpyxl.worksheet.filters import AutoFilter, CustomFilter, CustomFilters, FilterColumn
from packaging.requirements import Requirement
from packaging.version import Version

import pgstudy

RELEASED = Path(__file__).resolve().parent.parent / "tests/released/format-1"
SEARCH = {"trials": 22, "max_solutions": 0}


def command(*arguments: str, status: int = 0) -> str:
    line = [sys.executable, "-I", "-X", "utf8", "-m", "pgstudy", *arguments]
    done = subprocess.run(line, capture_output=True, encoding="utf-8", timeout=600, check=False)
    assert done.returncode == status and "Warning" not in done.stderr, f"{arguments}: {done.returncode}\n{done.stderr}"
    return done.stdout


def template(kind: str) -> dict[str, Any]:
    return tomllib.loads(pgstudy.template(kind, "SI"))


def run(study: dict[str, Any], *options: str) -> dict[str, Any]:
    Path("study.toml").write_bytes(tomli_w.dumps(study).encode())
    assert command("run", "study.toml", "--out", "out", *options)
    data = json.loads(Path("out/result.json").read_bytes())
    assert all(Path("out", name).exists() for name in data["files"])
    return data


def floors() -> None:
    """uv takes a later version without a word where the floor cannot be installed."""
    needed = [one for one in map(Requirement, requires("pgstudy") or ()) if not one.marker]
    lowest = {one.name: Version(next(iter(one.specifier)).version) for one in needed}
    later = {name: version(name) for name, floor in lowest.items() if Version(version(name)) != floor}
    assert lowest and (not later or sys.version_info >= (3, 12)), later  # some floors have no wheel for those


def command_line() -> None:
    assert "--workers" in command("run", "--help") and "export" in command("--help")
    assert pgstudy.__version__ in command("--version")
    command("init", "panel")
    command("run", "--no-such-option", status=2)
    assert json.loads(command("run", "missing.toml", "--json", status=2))["exit_status"] == 2
    assert "PASSES" in command("validate")


def check() -> None:
    assert run(template("check"))["passes"]
    command("export", "out", "checks.csv")
    assert "bending" in set(pd.read_csv("checks.csv")["check"])


def panel() -> None:
    assert run(template("panel"))["stress_range"]["flange"] > 0


def optimize() -> None:
    study = template("optimize")
    study["search"] |= SEARCH | {"fronts": ["depth"], "front_points": 2}
    data = run(study)
    assert data["passes"] and data["fronts"]["depth"]
    assert pgstudy.run(study, "out").details.resumed_trials == SEARCH["trials"]
    assert pgstudy.run("out/girder.toml").data["weight"] == data["weight"]


def chart() -> None:
    study = template("optimize") | {"chart": {"span": ["18 m", "22.5 m"]}}
    study["search"] |= SEARCH
    assert run(study)["feasible"] == 2


def sweep() -> None:
    study = template("sweep")
    study["grid"]["alpha"]["step"] = 0.002  # enough points for several blocks
    data = run(study, "--workers", "2")
    assert data["blocks"]["computed"] > 1 and data["feasible"]
    xr.testing.assert_identical(pgstudy.open_results("out").compute(), pgstudy.design_space(study).compute())
    plot_and_export(data)


def released_sweep() -> None:
    with ZipFile(RELEASED / "sweep.zip") as archive:
        archive.extractall()
    plot_and_export(json.loads(Path("out/result.json").read_bytes()))


def plot_and_export(data: dict[str, Any]) -> None:
    command("plot", "out", "--value", "governing", "--minimum", "--output", "map.pdf")
    assert Path("map.pdf").read_bytes().startswith(b"%PDF")
    command("export", "out", "all.nc")
    with xr.open_dataset("all.nc") as exported:
        xr.testing.assert_equal(exported, pgstudy.open_results("out"))
    pgstudy.export("out", "all.csv")
    assert pd.read_csv("all.csv")["weight"].count() == data["feasible"]


def workbook() -> None:
    """The forces of 5 kN/m on the 18 m span give the same checks from a workbook as from a CSV table."""
    rows = [["x (m)", "M (kNm)", "V (kN)"], *([x, 2.5 * x * (18 - x), 5 * (9 - x)] for x in range(19))]
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    blanks = CustomFilters(customFilter=[CustomFilter(operator="notEqual", val=" ")])  # as Excel hides empty rows
    book.active.auto_filter = AutoFilter(ref="A1:C20", filterColumn=[FilterColumn(0, customFilters=blanks)])
    book.save("forces.xlsx")
    Path("forces.csv").write_bytes("".join(",".join(map(str, row)) + "\n" for row in rows).encode())
    study, checks = template("check"), []
    for file in ("forces.csv", "forces.xlsx"):
        study["loads"][0] = {"case": "dead", "type": "envelope", "file": file}
        checks.append(run(study)["checks"])
    assert checks[0] == checks[1]


def passes(step: Callable[[], None]) -> bool:
    with TemporaryDirectory() as folder, chdir(folder):
        try:
            step()
        except Exception:
            print_exc()
            print(f"{step.__name__}: FAILED", flush=True)
            return False
    print(f"{step.__name__}: ok", flush=True)
    return True


if __name__ == "__main__":
    steps = (floors, command_line, check, panel, optimize, chart, sweep, released_sweep, workbook)
    passed = sum(map(passes, steps))
    print(f"oldest: {passed} passed, {len(steps) - passed} failed")
    sys.exit(passed < len(steps))
