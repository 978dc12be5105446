"""Web breathing: finite-difference solutions of one panel, and a response surface made from them.

The solvers need SciPy, which is slow to import, so they load on first use.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from pgstudy.web.panel import (
    DEFAULT_IMPERFECTION,
    FLANGE_EDGES,
    IMPERFECTION_SHAPES,
    MAX_MESH_CELLS,
    MIN_MESH_SIDE,
    STIFFENER_EDGES,
    THEORIES,
    TOLERANCE,
    Buckling,
    EdgeStress,
    MeasuredShape,
    Panel,
    PanelLoad,
    PanelSolution,
    StressRanges,
    flatness_tolerance,
)

if TYPE_CHECKING:
    from pgstudy.web.margins import deflection_margin, range_margin
    from pgstudy.web.solve import buckling, solve_panel
    from pgstudy.web.surface import estimate_deflection, estimate_deflection_error, estimate_error, estimate_range

__all__ = [
    "DEFAULT_IMPERFECTION",
    "FLANGE_EDGES",
    "IMPERFECTION_SHAPES",
    "MAX_MESH_CELLS",
    "MIN_MESH_SIDE",
    "STIFFENER_EDGES",
    "THEORIES",
    "TOLERANCE",
    "Buckling",
    "EdgeStress",
    "MeasuredShape",
    "Panel",
    "PanelLoad",
    "PanelSolution",
    "StressRanges",
    "buckling",
    "deflection_margin",
    "estimate_deflection",
    "estimate_deflection_error",
    "estimate_error",
    "estimate_range",
    "flatness_tolerance",
    "range_margin",
    "solve_panel",
]

_LAZY = {
    "buckling": "solve",
    "solve_panel": "solve",
    "estimate_deflection": "surface",
    "estimate_deflection_error": "surface",
    "estimate_error": "surface",
    "estimate_range": "surface",
    "deflection_margin": "margins",
    "range_margin": "margins",
}


def __getattr__(name: str) -> Any:
    if name not in _LAZY:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    globals()[name] = getattr(import_module(f"{__name__}.{_LAZY[name]}"), name)
    return globals()[name]
