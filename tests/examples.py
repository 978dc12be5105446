"""Studies and problems that many tests start from."""

import json
import subprocess
import sys
import tomllib
from dataclasses import replace
from pathlib import Path

import tomli_w

from pgstudy.design.problem import Girder, Problem, Stiffener
from pgstudy.design.stock import US_STOCK
from pgstudy.mechanics.loads import Loading, Uniform
from pgstudy.mechanics.material import Material
from pgstudy.mechanics.section import Plate, Section

ROOT = Path(__file__).parent.parent
COMMAND = [sys.executable, "-m", "pgstudy"]
AMPLE = replace(
    US_STOCK,
    stiffener_width=(*US_STOCK.stiffener_width, 20.0, 60.0),
    stiffener_thickness=(*US_STOCK.stiffener_thickness, 2.0, 6.0),
    bearing_thickness=(*US_STOCK.bearing_thickness, 6.0),
)
"""A very short left-over panel can ask for a very rigid stiffener."""


def study(name, without=(), **changes):
    """The data of a study in studies/, with some tables left out and some keys changed."""
    data = tomllib.loads((ROOT / "studies" / f"{name}.toml").read_text(encoding="utf-8"))
    for key, value in changes.items():
        data[key] = {**data.get(key, {}), **value} if isinstance(value, dict) else value
    return {key: value for key, value in data.items() if key not in without}


def write(folder, data, name="study.toml"):
    (folder / name).write_text(tomli_w.dumps(data), encoding="utf-8")
    return folder / name


def cli(*arguments, cwd=None, **options):
    command = [*COMMAND, *map(str, arguments)]
    return subprocess.run(command, capture_output=True, encoding="utf-8", cwd=cwd, timeout=600, check=False, **options)


def strict_json(text):
    def refuse(constant):
        raise AssertionError(f"{constant} is not JSON")

    return json.loads(text, parse_constant=refuse)


def problem(span=1200.0, loads=None, unbraced_length=240.0, yield_stress=36.0, **settings):
    loads = (Uniform(0.1, case="dead"), Uniform(0.125)) if loads is None else tuple(loads)
    return Problem(Material(yield_stress), Loading(span, loads, unbraced_length), **settings)


def girder(web=(76.0, 0.375), top=(24.0, 1.25), bottom=None, stiffeners=(36, *range(120, 1200, 120), 1164)):
    section = Section(*web, Plate(*top), Plate(*(bottom or top)))
    return Girder(section, tuple(Stiffener(float(x)) for x in stiffeners))


def utilizations(check):
    return {name: result.utilization for name, result in check.checks.items()}
