"""The [panel] of a panel study."""

import math
from typing import Any

import numpy as np

from pgstudy.mechanics.material import Material
from pgstudy.study import limits, measures
from pgstudy.study.codes import Codes
from pgstudy.study.keys import Keys
from pgstudy.study.pieces import check_web
from pgstudy.study.problem import read_material
from pgstudy.study.tables import Layout, read_columns
from pgstudy.study.web import read_shape, read_tolerance
from pgstudy.web import FLANGE_EDGES, MIN_MESH_SIDE, STIFFENER_EDGES, THEORIES, MeasuredShape, Panel, PanelLoad
from pgstudy.web.panel import ASPECT_LIMIT, MAX_IMPERFECTION

_LAYOUT = Layout(
    dict.fromkeys("xyw", "length"),
    {"x": "x", "y": "y"} | dict.fromkeys(("w", "w0", "z", "deflection", "initialdeflection", "imperfection"), "w"),
    "x (in), y (in), w (in)",
)
_EDGE_NAMES = {"clamped": "fixed", "simply supported": "simple", "pinned": "simple"}
_USUAL_IMPERFECTION = (1e-5, 0.03)
"""Both as shares of the panel's shorter side."""


def read_panel(root: Keys, codes: Codes | None = None) -> dict[str, Any]:
    """The fields of a `PanelStudy`, or none after a mistake."""
    keys = root.table("panel", "Add a [panel] table with depth, length, thickness and max.")
    material = read_material(root, (), welded=False, codes=codes)
    depth, length = keys.number("depth", measures.DEPTH), keys.number("length", measures.PANEL_LENGTH)
    thickness = keys.number("thickness", measures.THICKNESS)
    check_web(keys, depth, thickness)
    material = material.yielding_at(material.yield_at(thickness))
    if length > ASPECT_LIMIT * depth or depth > ASPECT_LIMIT * length:
        shape = f"the panel is {length / depth:.4g} times as long as it is deep"
        keys.fail("length", f"{shape}, and the limits are {1 / ASPECT_LIMIT:g} to {ASPECT_LIMIT:g}. Check the units.")
    side = float(np.minimum(depth, length))
    flange_edges = keys.choice("flange_edges", FLANGE_EDGES, "fixed", _EDGE_NAMES)
    stiffener_edges = keys.choice("stiffener_edges", STIFFENER_EDGES, "fixed", _EDGE_NAMES)
    maximum = _read_load(keys.table("max", 'Give { sigma = "...", tau = "..." }.'), -1.0, material)
    minimum = _read_load(keys.table("min"), maximum[2], material) if keys.has("min") else None
    if maximum[:2] == (0, 0) and keys.sound:
        keys.warn("max", "sigma and tau are both zero, so the panel has no load at its maximum.")
    fields: dict[str, Any] = {
        "theory": keys.choice("theory", THEORIES, THEORIES[0]),
        "imperfection": _read_imperfection(keys, length, depth, side),
        "imperfection_shape": read_shape(keys),
        "mesh": _read_mesh(keys),
        "toe": keys.number("weld_toe", measures.POSITION, 0.0),
        "gauge": _read_gauge(keys, side),
    }
    if isinstance(fields["imperfection"], MeasuredShape) and keys.has("imperfection_shape"):
        keys.fail("imperfection_shape", "a measured imperfection has its own shape. Keep one of the two.")
    if fields["toe"] > side / 2:
        keys.fail("weld_toe", "it is more than half the panel's shorter side from the edge. Check its unit.")
    if not root.sound:
        return {}
    return fields | {
        "panel": Panel(
            depth, length, thickness, material.elastic_modulus, material.poisson, flange_edges, stiffener_edges
        ),
        "maximum": PanelLoad(*maximum),
        "minimum": minimum and PanelLoad(*minimum),
    }


def _read_load(keys: Keys, psi: float, material: Material) -> tuple[float, float, float]:
    sigma, tau = (keys.number(key, measures.PANEL_STRESS, 0.0) for key in ("sigma", "tau"))
    psi = keys.number("psi", measures.PSI, psi)
    if math.hypot(sigma * max(1, abs(psi)), math.sqrt(3) * tau) > material.yield_stress:
        keys.warn("", "these stresses yield the steel (von Mises), and the solution is an elastic one.")
    return sigma, tau, psi


def _read_imperfection(keys: Keys, length: float, depth: float, side: float) -> float | str | MeasuredShape | None:
    given: float | MeasuredShape | None
    if keys.has("imperfection_file") | keys.has("imperfection_table"):
        keys.refuse("imperfection", "an amplitude and a measured shape are both given. Keep one of them.")
        key = "imperfection_table" if keys.has("imperfection_table") else "imperfection_file"
        given = _read_shape(keys, key, length, depth)
    elif tolerance := read_tolerance(keys):
        return tolerance
    else:
        key = "imperfection"
        given = keys.optional(key, measures.IMPERFECTION)
    share = (np.abs(given.w).max() if isinstance(given, MeasuredShape) else abs(given or 0.0)) / side
    size = f"the web starts {share:.3g} of its shorter side out of flat"
    if share > MAX_IMPERFECTION:
        keys.fail(key, f"{size}, and the limit is {MAX_IMPERFECTION}. Check the unit.")
    elif 0 < share < _USUAL_IMPERFECTION[0] or share > _USUAL_IMPERFECTION[1]:
        keys.warn("imperfection", f"{size}, where 0.005 is usual. Check the unit.")
    return given


def _read_shape(keys: Keys, key: str, length: float, depth: float) -> MeasuredShape | None:
    table = read_columns(keys, "imperfection_file", "imperfection_table", _LAYOUT)
    if table is None:
        return None
    if missing := [name for name in "xyw" if name not in table.values]:
        keys.fail(key, f"there is no column {' or '.join(missing)}. The table needs {_LAYOUT.example}.")
        return None
    for name, size, start in (("x", length, "from the left stiffener"), ("y", depth, "up from the bottom flange")):
        share = table.values[name] / size
        outside = np.flatnonzero(np.abs(share - 0.5) > 0.5 + 1e-4)
        if outside.size:
            keys.fail(
                key, f"{table.places[outside[0]]}: {name} is off the panel. Measure it {start}, and check its unit."
            )
        elif np.ptp(share) < 0.25:
            keys.warn(
                "imperfection", f"the measured {name} covers only {np.ptp(share):.1%} of the panel. Check its unit."
            )
    return MeasuredShape(**table.values)


def _read_mesh(keys: Keys) -> tuple[int, int] | None:
    if not keys.has("mesh"):
        return None
    cells = [raw for _, raw in keys.items("mesh", 100)]
    if len(cells) != 2 or not all(type(count) is int and count >= MIN_MESH_SIDE for count in cells):
        keys.fail(
            "mesh", f"give [cells along the length, cells over the depth]: whole numbers, {MIN_MESH_SIDE} or more."
        )
        return None
    with keys.at("mesh"):
        limits.enforce(cells[0] * cells[1], limits.MESH_CELLS, "cells", "Give a coarser mesh, or leave it out.")
    keys.resolved["mesh"] = cells
    return cells[0], cells[1]


def _read_gauge(keys: Keys, side: float) -> tuple[float, ...] | None:
    if not keys.has("gauge"):
        return None
    ends = keys.numbers("gauge", measures.POSITION, 100)
    if len(ends) != 2 or ends[0] >= ends[1] or ends[1] > side / 2:
        mend = "the distances of its two ends from the edge, the nearer first, within half the panel's shorter side"
        keys.fail("gauge", f"give [from, to]: {mend}.")
    return ends
