"""The [girder] of a check study."""

from dataclasses import replace

import numpy as np

from pgstudy.design.problem import Girder, Problem
from pgstudy.design.stock import STOCKS, US_STOCK, Stock, stock_for
from pgstudy.mechanics.loads import Loading, Uniform
from pgstudy.mechanics.material import Material
from pgstudy.rules.extras import extras_of
from pgstudy.study.grades import Grades
from pgstudy.study.keys import Keys
from pgstudy.study.pieces import check_web as check_web
from pgstudy.study.pieces import read_pieces
from pgstudy.study.problem import Setting
from pgstudy.study.spans import ROUNDING
from pgstudy.study.stiffeners import read_stiffeners
from pgstudy.study.welds import check_tensile_strength, read_weld


def read_stock_name(keys: Keys, default: str) -> str:
    return keys.choice("stock", STOCKS, default, {"SI": "metric"})


def read_girder(root: Keys, setting: Setting) -> tuple[Girder, Stock]:
    problem, girder = read_check(root, setting)
    return girder, problem.stock if problem else US_STOCK


def read_check(root: Keys, setting: Setting) -> tuple[Problem | None, Girder]:
    """The girder, and the problem with its stock and weld."""
    problem, spans = setting.problem, setting.spans
    material = problem.material if problem else Material(np.nan)
    loading = problem.loading if problem and root.sound else None
    keys = root.table("girder", "Add a [girder] table with its web and flange.")
    symmetric = keys.has("symmetric") and keys.flag("symmetric", False)
    rules = setting.codes.rules if setting.codes else None
    section, steps = read_pieces(keys, spans, material, symmetric, Grades.of(rules))
    stiffeners = read_stiffeners(keys, spans, loading.bearings.tolist() if loading else [], symmetric)
    girder = Girder(section, *stiffeners, steps)
    if symmetric and loading:
        _warn_of_what_is_not_mirrored(keys, loading)
    webs = [
        float(section.steels.web)
        for section in girder.sections
        if section.steels and section.steels.web != material.yield_at(section.thickness)
    ]
    mend = "Remove it, or make [material] the web's steel and give the flanges their own."
    check_tensile_strength(root, material, webs, mend)
    stock, weld = STOCKS[read_stock_name(keys, extras_of(rules).usual_stock)], read_weld(keys, setting.codes)
    return problem and replace(problem, stock=stock_for(stock, problem.rules), weld=weld), girder


def _warn_of_what_is_not_mirrored(keys: Keys, loading: Loading) -> None:
    if not np.allclose(loading.spans, loading.spans[::-1], rtol=0, atol=ROUNDING):
        keys.warn(
            "symmetric",
            "the spans are not symmetric. Plates and listed stiffeners are mirrored about the middle of the whole "
            "length, wherever the piers stand.",
        )
    partial = [load for load in loading.loads if isinstance(load, Uniform) and load.is_partial]
    places = {
        "braces": list(loading.brace_positions),
        "loads": [load.position for load in loading.points] + [x for load in partial for x in (load.start, load.end)],
    }
    middle = loading.span / 2
    for name, positions in places.items():
        if positions and min(positions) < middle - ROUNDING and max(positions) <= middle + ROUNDING:
            keys.warn("symmetric", f"{name} are not mirrored, and those with a position are all in the left half.")
