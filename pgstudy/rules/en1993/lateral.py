"""EN 1993-1-1 6.3.2.2: lateral-torsional buckling of each unbraced segment, between fork ends.

The standard gives no M_cr. C_2 and C_3 here are those of a twist in one half sine wave, which gives the usual
tables' values: 0.46 and 0.525 under a uniform load.
"""

from functools import lru_cache

import numpy as np

from pgstudy.arrays import Real, take
from pgstudy.mechanics import statics
from pgstudy.mechanics.actions import Actions, along
from pgstudy.mechanics.loads import Axles, Envelope, Lane, Train, Uniform
from pgstudy.mechanics.material import Material
from pgstudy.mechanics.section import Section
from pgstudy.mechanics.stretches import Segments
from pgstudy.rules.base import ROUNDING, Check, at_most, only_where
from pgstudy.rules.en1993 import formulas
from pgstudy.rules.en1993.section import Bending
from pgstudy.rules.en1993.settings import Settings
from pgstudy.rules.working import Working

_SOURCE = "EN 1993-1-1 6.3.2.2, lateral-torsional buckling in {}"
_GAUSS = np.polynomial.legendre.leggauss(6)
_OFFSETS = np.linspace(0.0, 1.0, 33)


def _weights(x: np.ndarray) -> np.ndarray:
    """sin² along a segment, at these shares of its length."""
    return np.sin(np.pi * np.clip(x, 0.0, 1.0)) ** 2


def _slid(places: np.ndarray, length: float) -> np.ndarray:
    """The `_weights` of loads at these places (last axis), wherever a segment of this length may stand."""
    starts = (places[:, None] - length * _OFFSETS).ravel()
    return _weights((places - starts[:, None]) / length)


@lru_cache(maxsize=256)
def _of_trains(trains: tuple[Train, ...], length: float) -> float:
    return max(float((_slid(np.cumsum([0.0, *one.spacings]), length) @ one.weights).max()) for one in trains)


def _spread_share(load: Uniform | Lane, start: float, length: float, placed: bool) -> float:
    """∫sin² over the part of a segment that the load covers, for a unit length."""
    if not (placed and isinstance(load, Uniform) and load.is_partial):
        return 0.5
    ends = np.clip((np.array([load.start, load.end]) - start) / length, 0.0, 1.0)
    return float(np.diff(ends / 2 - np.sin(2 * np.pi * ends) / (4 * np.pi))[0])


@lru_cache(maxsize=1024)
def _spread_in_table(table: Envelope, start: float, end: float) -> float:
    """∫q·sin², from the table's moments by parts, less the concentrated loads that it shows."""
    cuts, length = np.unique(np.clip([*table.shape.x, *np.linspace(start, end, 5)], start, end)), end - start
    halves = np.diff(cuts)[:, None] / 2
    x, weights = (cuts[:-1, None] + halves * (1 + _GAUSS[0])).ravel(), (halves * _GAUSS[1]).ravel()
    weights = -2 * (np.pi / length) ** 2 * weights * np.cos(2 * np.pi * (x - start) / length)
    places, sizes = table.shape.loads.T
    whole = max(weights @ moment for moment, _ in statics.table_states(table, x, 1, False))
    return max(float(whole - sizes @ _weights((places - start) / length)), 0.0)


def twisting_load(actions: Actions, ndim: int) -> np.ndarray:
    """For each segment between braces, the sum of its loads, each times sin² at its place."""
    loading, bracing, rows = actions.loading, actions.loading.bracing, []
    count = len(bracing.points) - 1
    places = loading.concentrated
    forces = actions.concentrated_force(along(places, ndim)) if len(places) else places
    own = actions.combination.dead * actions.self_weight * loading.self_weight
    lengths, known = (np.broadcast_to(one, count).tolist() for one in (bracing.lengths(top=False), bracing.placed))
    for start, end, length, placed in zip(bracing.points, bracing.points[1:], lengths, known, strict=False):
        total = own * length / 2
        for load in loading.loads:
            factor = actions.combination.factor(load.case) * load.scale
            if isinstance(load, Axles):
                total = total + factor * _of_trains(load.trains, length)
            elif isinstance(load, Envelope):
                total = total + factor * _spread_in_table(load, start, end) * length / (end - start)
            elif isinstance(load, Uniform | Lane):
                total = total + factor * max(load.value, 0.0) * length * _spread_share(load, start, length, placed)
        if (inside := (places > start) & (places < end)).any():
            weights = _weights((places[None, inside] - start) / length) if placed else _slid(places[inside], length)
            total = total + np.tensordot(weights, forces[inside], 1).max(axis=0)
        rows.append(total + np.zeros((1,) * ndim))
    return np.array(np.broadcast_arrays(*rows))


def constants(section: Section) -> Working:
    """z_j, with I_z, I_t, I_w and the shear centre's height z_s above the centroid."""
    top, web, bottom = section.parts
    own = section.top.lateral_inertia, section.bottom.lateral_inertia
    spacing, lateral = top.y - bottom.y, [part.height * part.width**3 / 12 for part in section.parts]
    centre = bottom.y + spacing * own[0] / sum(own) - section.centroid
    heights = [part.y - section.centroid for part in section.parts]
    wagner = sum(
        z * (across + 3 * part.own_inertia + part.area * z**2)
        for part, z, across in zip(section.parts, heights, lateral, strict=True)
    )
    torsion = (top.area * top.height**2 + bottom.area * bottom.height**2 + web.area * web.width**2) / 3
    given = Working.of(
        inertia={"I_c": own[0], "I_tf": own[1], "I_z": sum(lateral), "I_t": torsion},
        length={"h_s": spacing, "z_s": centre, "z_j": centre - wagner / (2 * section.inertia)},
    )
    line = "r_w = {h_s}²·{I_c}·{I_tf}/(({I_c} + {I_tf})·{I_z}) | I_w/I_z, from the flanges' own lateral inertias"
    return given.then(line, spacing**2 * own[0] * own[1] / sum(own) / sum(lateral), "area")


def critical(known: Working, material: Material, length: Real) -> Working:
    """M_cr, from the section's `constants`, C_1 to C_3 and z_g."""
    force = np.pi**2 * material.elastic_modulus * known["I_z"] / length**2
    offset = known["C_2"] * known["z_g"] - known["C_3"] * known["z_j"]
    moment = formulas.critical_moment(force, known["r_w"], material.shear_modulus * known["I_t"], known["C_1"], offset)
    return (
        known.given(length={"L": length}, stress={"E": material.elastic_modulus, "G": material.shear_modulus})
        .then("P = π²·{E}·{I_z}/{L}²", force, "force")
        .then("x = {C_2}·{z_g} − {C_3}·{z_j} | z_g is the loads' height above the shear centre", offset, "length")
        .then("M_cr = {C_1}·{P}·(√({r_w} + {G}·{I_t}/{P} + {x}²) − {x})", moment, "moment")
    )


def reduced(known: Working, factor: float) -> Working:
    """M_b,Rd, from M_Rk, M_cr and α_LT."""
    slenderness = np.sqrt(known["M_Rk"] / known["M_cr"])
    chi = formulas.buckling_reduction(slenderness, known["α_LT"])
    return (
        known.given(ratio={"γ_M1": factor})
        .then("λ_LT = √({M_Rk}/{M_cr}) | M_Rk is the cross section's, for its class", slenderness)
        .then(
            "Φ = (1 + {α_LT}·({λ_LT} − 0.2) + {λ_LT}²)/2 | curve c up to h/b = 2, and d beyond",
            formulas.buckling_term(slenderness, known["α_LT"]),
        )
        .then("χ_LT = min(1/({Φ} + √({Φ}² − {λ_LT}²)), 1)", chi)
        .then("M_b,Rd = {χ_LT}·{M_Rk}/{γ_M1}", chi * known["M_Rk"] / factor, "moment")
    )


def _factors(segments: Segments, known: Working) -> Working:
    """C_1, C_2 and C_3."""
    loading, limits = segments.actions.loading, segments.limits
    moments = [segments.moment_at(share) for share in (0.0, 0.25, 0.5, 0.75, 1.0)]
    sizes, shaped = [np.abs(moment) for moment in moments[1:-1]], segments.has_gradient
    peak = np.maximum(segments.moment, 1e-12)
    sag = segments.sign * (moments[2] - (moments[0] + moments[4]) / 2)
    if loading.can_hog:
        opposite = segments.opposite
        sizes = [np.maximum(size, opposite.moment_at(k / 4)) for k, size in enumerate(sizes, start=1)]
        equal = np.abs(known["z_j"]) <= ROUNDING * known["h_s"]
        shaped = shaped & (equal | (opposite.moment <= ROUNDING * segments.moment))
    row = loading.bracing.segment_at((limits[:-1] + limits[1:]) / 2)
    length = take(loading.bracing.lengths(top=False), row)
    length = along(length, segments.ndim) if np.ndim(length) else length
    # The diagram shows what vibration adds, but an envelope hides the kink under a wheel.
    shown = 4 * np.maximum(sag, 0.0) * length / along(np.diff(loading.braces)[row], segments.ndim) ** 2
    direct = twisting_load(segments.actions, segments.ndim)[row]
    load = np.maximum(shown, direct)
    first = np.where(shaped, formulas.gradient_factor(peak, *sizes), 1.0)
    second = first * load * length / (np.pi**2 * peak)
    mean = (7 * (moments[0] + moments[4]) + 32 * (moments[1] + moments[3]) + 12 * moments[2]) / 90
    by_shape = first * (mean - segments.sign * load * length / (2 * np.pi**2)) / peak
    third = np.where(
        known["z_j"] > 0,
        np.where(shaped, np.clip(by_shape, 0.0, 1.0), 0.0),
        np.where(shaped, np.maximum(by_shape, 0.0), 1.0),
    )
    given = Working.of(
        moment=dict(zip(("M_max", "M_A", "M_B", "M_C"), (peak, *sizes), strict=True)),
        force={"Q": load},
        length={"L": length},
        ratio={"S": shaped, "C_3": third},
    )
    return given.then(
        "C_1 = (min(max(4·{M_max}/√({M_max}² + 4·{M_A}² + 7·{M_B}² + 4·{M_C}²), 1), 2.5) if {S} ≥ 1, else 1) | at the "
        "quarter points; S is 0 with a step, braces that are not placed, or a reversal between unequal flanges",
        first,
    ).then("C_2 = {C_1}·{Q}·{L}/(π²·{M_max}) | Q sums the segment's loads, each times sin²(π·x/L)", second)


def checks(bending: Bending, segments: Segments, code: Settings) -> list[Check]:
    """Of the segments that are free to buckle."""
    if not np.any(free := (segments.length > 0) & (segments.moment > 0)):
        return []
    section, sags = bending.section, segments.sign > 0
    known = constants(section)
    height = 0.0
    if code.load_height == "top flange" and not segments.actions.loading.bracing.continuous:
        above = section.web_above + section.top.thickness - known["z_s"]
        height = above if sags else section.overall_depth - above
    narrow = np.minimum(section.top.width, section.bottom.width)
    curve = np.where(at_most(section.overall_depth, 2 * narrow), formulas.CURVE_C, formulas.CURVE_D)
    known = (known + _factors(segments, known)).given(length={"z_g": height}, ratio={"α_LT": curve})
    moment, position = segments.lateral
    known = critical(known, bending.material, known["L"]).given(moment={"M_Rk": bending.moment, "M_Ed": moment})
    source = _SOURCE.format("sagging" if sags else "hogging")
    return only_where(free, reduced(known, code.buckling_factor).check("bending", source, "M_Ed", "M_b,Rd", position))
