"""Buckling and breathing of one web panel, in inches and ksi."""

import math
from collections.abc import Callable
from dataclasses import replace
from functools import cache, partial
from numbers import Integral

import numpy as np
from threadpoolctl import ThreadpoolController

from pgstudy.errors import InputError
from pgstudy.web.equilibrium import LargeDeflection, linear_deflection, rough_overload
from pgstudy.web.extrapolation import (
    TRUSTED_CORRECTION,
    Cells,
    Imperfection,
    MeshPair,
    automatic_pair,
    converged_response,
    imperfection_load,
    mode_of,
)
from pgstudy.web.fields import signed_peak
from pgstudy.web.mesh import Mesh, Plate, Stress
from pgstudy.web.panel import (
    ASPECT_LIMIT,
    DEFAULT_IMPERFECTION,
    IMPERFECTION_SHAPES,
    MAX_IMPERFECTION,
    MAX_MESH_CELLS,
    MIN_MESH_SIDE,
    THEORIES,
    TOLERANCE,
    Buckling,
    MeasuredShape,
    Panel,
    PanelLoad,
    PanelSolution,
    flatness_tolerance,
)
from pgstudy.web.results import Fields, coordinates, mean_mode, summarise, summarise_mean, worst_of
from pgstudy.web.shapes import FIRST_MODE, other_shapes

_MAX_OVERLOAD = 60.0
_LINEAR_ERROR = 0.1
_COARSE_MESH = 24
"""With fewer cells across the shorter side, deflections are often more than 3% out."""
_THREADS = ThreadpoolController()
"""The matrices are too small to share: on a busy machine, BLAS threads slow the solver many times over."""

# Once it has been given back a block this large, glibc keeps smaller ones for reuse. Otherwise it returns them to the
# system after each solution, and a seventh of the next goes on page faults. The block itself is never touched.
np.empty(30 * 2**20, np.uint8)


@_THREADS.wrap(limits=1, user_api="blas")
def buckling(panel: Panel, load: PanelLoad, mesh: tuple[int, int] | None = None) -> Buckling:
    """The factor on `load` at which the flat panel buckles, and the mode.

    Both are extrapolated to zero mesh size. Given a `mesh` (cells along the length, cells over the depth),
    they are that mesh's own.
    """
    _check_shape(panel, mesh)
    if panel.stiffener_edges == "mean":
        fixed, simple = (buckling(half, load, mesh) for half in _halves(panel))
        return replace(fixed, factor=(fixed.factor + simple.factor) / 2, mode=mean_mode(fixed.mode, simple.mode))
    plate, stress = _plate(panel), _stress(panel, load, mirror=load.tau < 0)
    if mesh is None:
        pair = automatic_pair(plate, [stress.times(1 / max(rough_overload(plate, stress), 1e-100))])
        factor, mode = pair.factor(stress), pair.shapes(stress)[2]
    else:
        factor, mode = mode_of(Mesh(plate, *mesh), stress)
    return Buckling(factor, *coordinates(panel, mode.shape), mode[:, ::-1] if load.tau < 0 else mode)


@_THREADS.wrap(limits=1, user_api="blas")
def solve_panel(
    panel: Panel,
    maximum: PanelLoad,
    minimum: PanelLoad | None = None,
    *,
    theory: str = "large-deflection",
    imperfection: float | str | MeasuredShape | None = None,
    imperfection_shape: str = "first-mode",
    mesh: tuple[int, int] | None = None,
    toe: float = 0.0,
    gauge: tuple[float, float] | None = None,
) -> PanelSolution:
    """Deflections and plate bending stresses as the load rises to `maximum` and falls to `minimum`.

    If the web snaps to another shape on the way, the cycle is followed until it repeats, and the larger range counts.

    minimum: no load if left out.
    theory: `large-deflection` (von Kármán–Marguerre), or `linear` (Weissberg's Eq. 7), which refuses
        loads at or above buckling.
    imperfection: an amplitude in inches, "tolerance" for the most that fabrication may leave, or measured values.
        Left out, it is the shorter side over 200.
    imperfection_shape: `first-mode`, the buckling mode under `maximum`; or `worst`, for the largest results over
        three modes and several sine waves of that amplitude.
    mesh: cells along the length and over the depth. The deflections, mode and buckling factor are then
        that mesh's own. Stresses are always extrapolated: from `mesh` and its half where that is finer
        than the automatic pair of meshes, and otherwise from the automatic pair.
    toe: the distance of the weld toe from each edge, for Eq. 11.
    gauge: the distances of a strain gauge's two ends from each edge, for Eq. 12.
    """
    if theory not in THEORIES:
        raise InputError(f"theory is {theory!r}. Choose one of: {', '.join(THEORIES)}.")
    if imperfection_shape not in IMPERFECTION_SHAPES:
        choices = ", ".join(IMPERFECTION_SHAPES)
        raise InputError(f"imperfection_shape is {imperfection_shape!r}. Choose one of: {choices}.")
    _check_shape(panel, mesh)
    _check_distances(panel, toe, gauge)
    loads, worst = (maximum, minimum or PanelLoad(0.0, 0.0)), imperfection_shape == "worst"
    if panel.stiffener_edges == "mean":
        halves = (_solve_shapes(half, loads, theory, imperfection, worst, mesh) for half in _halves(panel))
        return worst_of([summarise_mean(panel, one, other, toe, gauge) for one, other in zip(*halves, strict=True)])
    shapes = _solve_shapes(panel, loads, theory, imperfection, worst, mesh)
    return worst_of([summarise(panel, fields, toe, gauge) for fields in shapes])


def _solve_shapes(
    panel: Panel,
    loads: tuple[PanelLoad, PanelLoad],
    theory: str,
    imperfection: float | str | MeasuredShape | None,
    worst: bool,
    cells: Cells | None,
) -> list[Fields]:
    # A panel and its mirror image are one problem, so they get one answer to the last digit.
    mirror = (loads[0].tau or loads[1].tau) < 0
    plate, stresses = _plate(panel), [_stress(panel, load, mirror) for load in loads]
    _check_overload(plate, stresses)
    given = _imperfection(panel, imperfection, mirror)
    if callable(given) and worst:
        raise InputError('A measured imperfection has its own shape. Leave out imperfection_shape = "worst".')
    shapes = {"as measured" if callable(given) else FIRST_MODE: given}
    if worst and not callable(given):
        shapes |= {shape.name: partial(shape.scaled, given) for shape in other_shapes(plate, stresses)}
    solve = partial(_solve, panel, stresses, theory, cells, mirror, cache(MeshPair))
    return [solve(shape)._replace(shape=name) for name, shape in shapes.items()]


def _solve(
    panel: Panel,
    stresses: list[Stress],
    theory: str,
    cells: Cells | None,
    mirror: bool,
    pair_of: Callable[[Plate, Cells], MeshPair],
    shape: Imperfection,
) -> Fields:
    plate = _plate(panel)
    linear = theory == "linear"
    pair, response = converged_response(plate, stresses, shape, linear, cells, cycling=True, pair_of=pair_of)
    factor, mode = pair.factor(stresses[0]), pair.shapes(stresses[0])[2]
    initial, added, bending = response.initial, response.added, response.stresses
    swing = response.widest_swing()

    warnings = []
    if swing != [0, 1]:
        warnings.append(
            "The web snaps to another shape as it is unloaded, and later cycles have a larger stress range than "
            "the first. The range is that of the cycle that repeats."
        )
    if math.isinf(response.correction):
        warnings.append(
            "The web is about to snap from one shape to another, and the meshes disagree on which it takes. "
            "The stresses are the finest mesh's, raised by 5% in place of extrapolation."
        )
    elif response.correction > TRUSTED_CORRECTION:
        warnings.append(
            f"Extrapolation changed the edge stress by {response.correction:.0%}, so it may be more than 3% "
            "out. Give a finer mesh."
        )
    if linear:
        exact = converged_response(plate, stresses, shape, False)[1].added
        if np.abs(added - exact).max() > _LINEAR_ERROR * np.abs(exact).max() + 1e-9:
            warnings.append(
                "The deflections are too large for linear theory: membrane action, which it leaves out, "
                f"changes them by {np.abs(added - exact).max() / np.abs(added).max():.0%}. "
                'Use theory = "large-deflection".'
            )
    if cells is not None:
        mesh = Mesh(plate, *cells)
        factor, mode = mode_of(mesh, stresses[0])
        if callable(shape):
            initial = shape(mesh.shape)
        else:
            initial = shape * mode_of(mesh, imperfection_load(stresses, pair.factor)).shape
        if linear:
            added = np.array([linear_deflection(mesh, initial, stress) for stress in stresses])
        else:
            added = np.array(LargeDeflection(mesh, initial).follow(stresses * (len(added) // 2)))
        bending = bending * response.sign_for(initial)
        if min(plate.alpha, 1) / max(mesh.dx, mesh.dy) < _COARSE_MESH - 0.5:
            warnings.append(
                f"The {mesh.columns} × {mesh.rows} mesh is coarse, and the deflections and buckling factor "
                f"are its own. The stresses come from finer meshes, up to {pair.fine.columns} × "
                f"{pair.fine.rows}. Leave the mesh out for converged values."
            )
    at_max, at_min = (panel.thickness * max(abs(signed_peak(state)) for state in added[end::2]) for end in (0, 1))
    step = -1 if mirror else 1
    return Fields(
        factor,
        mode[..., ::step],
        panel.thickness * initial[..., ::step],
        panel.thickness * added[swing, ..., ::step],
        panel.euler_stress * bending[swing, ..., ::step],
        tuple(warnings),
        peaks=(at_max, at_min),
    )


def _halves(panel: Panel) -> tuple[Panel, Panel]:
    return replace(panel, stiffener_edges="fixed"), replace(panel, stiffener_edges="simple")


def _plate(panel: Panel) -> Plate:
    return Plate(float(panel.alpha), float(panel.poisson), panel.flange_edges, panel.stiffener_edges)


def _stress(panel: Panel, load: PanelLoad, mirror: bool) -> Stress:
    top, shear = float(load.sigma / panel.euler_stress), float(load.tau / panel.euler_stress)
    return Stress(top, float(load.psi) * top, -shear if mirror else shear)


def _imperfection(panel: Panel, given: float | str | MeasuredShape | None, mirror: bool) -> Imperfection:
    side = min(panel.length, panel.depth)
    if isinstance(given, str):
        if given != TOLERANCE:
            raise InputError(f'imperfection is {given!r}. Give an amplitude, "{TOLERANCE}" or measured values.')
        given = side / float(flatness_tolerance(panel.beta))
    size = np.abs(given.w).max(initial=0) if isinstance(given, MeasuredShape) else abs(given or 0.0)
    if not size <= MAX_IMPERFECTION * side:
        raise InputError(
            f"The imperfection is {size / side:.3g} of the panel's shorter side, and the limit is "
            f"{MAX_IMPERFECTION}. Check its value and its unit."
        )
    if isinstance(given, MeasuredShape):
        from pgstudy.web.measured import interpolant

        on_mesh = interpolant(given, panel)
        return lambda nodes: on_mesh(nodes)[:, :: -1 if mirror else 1] / panel.thickness
    return float(DEFAULT_IMPERFECTION * side if given is None else given) / panel.thickness


def _check_shape(panel: Panel, mesh: Cells | None) -> None:
    if not 1 / ASPECT_LIMIT <= panel.alpha <= ASPECT_LIMIT:
        raise InputError(
            f"The panel is {panel.alpha:.4g} times as long as it is deep. The solver takes "
            f"{1 / ASPECT_LIMIT:g} to {ASPECT_LIMIT:g}: check the length, the depth and their units."
        )
    if mesh is None:
        return
    if len(mesh) != 2 or not all(isinstance(count, Integral) and count >= MIN_MESH_SIDE for count in mesh):
        raise InputError(
            f"The mesh is {list(mesh)}. Give two whole numbers, each {MIN_MESH_SIDE} or more: the cells "
            "along the length and over the depth."
        )
    if int(mesh[0]) * int(mesh[1]) > MAX_MESH_CELLS:
        raise InputError(
            f"The {mesh[0]} × {mesh[1]} mesh has more than the limit of {MAX_MESH_CELLS:,} cells. "
            "Give a coarser one, or leave it out."
        )


def _check_distances(panel: Panel, toe: float, gauge: tuple[float, float] | None) -> None:
    half = min(panel.length, panel.depth) / 2
    if not 0 <= toe <= half:
        raise InputError("The weld toe must lie between the edge and half the panel's shorter side from it.")
    if gauge is not None and not (len(gauge) == 2 and 0 <= gauge[0] < gauge[1] <= half):
        raise InputError(
            "Give the gauge as the distances of its two ends from the edge, the nearer first, and both "
            "within half the panel's shorter side."
        )


def _check_overload(plate: Plate, stresses: list[Stress]) -> None:
    overload = max(rough_overload(plate, stress.times(sign)) for stress in stresses for sign in (1, -1))
    if not overload <= _MAX_OVERLOAD:
        raise InputError(
            f"The stresses are about {overload:.3g} times the panel's buckling stresses, and the solver "
            f"stops at {_MAX_OVERLOAD:g}. Check the stresses, the thickness and their units."
        )
