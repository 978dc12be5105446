"""EN 1993-1-1 6.3.2.2: lateral-torsional buckling of each unbraced segment, between fork ends.

The standard gives no M_cr. It is the usual formula's, lowered to the eigenvalue of `mechanics.twist` where that is
less. C_2 and C_3 are those of a twist in one half sine wave, which gives the usual tables' values: 0.46 and 0.525
under a uniform load.
"""

from collections.abc import Iterator
from typing import Any

import numpy as np

from pgstudy.arrays import Real, take
from pgstudy.mechanics import twist
from pgstudy.mechanics.actions import Actions, along
from pgstudy.mechanics.loads import Axles
from pgstudy.mechanics.material import Material
from pgstudy.mechanics.section import Section
from pgstudy.mechanics.stretches import Segments
from pgstudy.rules.base import Check, at_most, only_where
from pgstudy.rules.en1993 import formulas, twisting
from pgstudy.rules.en1993.section import Bending
from pgstudy.rules.en1993.settings import Settings
from pgstudy.rules.working import Working

_SOURCE = "EN 1993-1-1 6.3.2.2, lateral-torsional buckling in {}"
_AT_A_TIME = 4096
"""Segments times girders in one eigenvalue solution: few enough for the processor's cache."""


def twisting_load(actions: Actions, ndim: int) -> np.ndarray:
    """For each segment between braces, the sum of its loads, each times sin² at its place."""
    return twisting.applied(actions, ndim)[0] + twisting.own_weight(actions, ndim)


def constants(section: Section) -> Working:
    """z_j, with I_z, I_t, I_w and the shear centre's height z_s above the centroid."""
    own, spacing = (section.top.lateral_inertia, section.bottom.lateral_inertia), section.flange_spacing
    centre, lateral = section.parts[-1].y + spacing * own[0] / sum(own) - section.centroid, section.lateral_inertia
    heights = [part.y - section.centroid for part in section.parts]
    wagner = sum(
        z * (part.area * (part.width**2 / 12 + z**2) + 3 * part.own_inertia)
        for part, z in zip(section.parts, heights, strict=True)
    )
    given = Working.of(
        inertia={"I_c": own[0], "I_tf": own[1], "I_z": lateral, "I_t": section.torsion_constant},
        length={"h_s": spacing, "z_s": centre, "z_j": centre - wagner / (2 * section.inertia)},
    )
    line = "r_w = {h_s}²·{I_c}·{I_tf}/(({I_c} + {I_tf})·{I_z}) | I_w/I_z, from the flanges' own lateral inertias"
    return given.then(line, spacing**2 * own[0] * own[1] / sum(own) / lateral, "area")


def critical(known: Working, material: Material, length: Real, symbol: str = "M_cr") -> Working:
    """M_cr by the usual formula, from the section's `constants`, C_1 to C_3 and z_g."""
    force = np.pi**2 * material.elastic_modulus * known["I_z"] / length**2
    offset = known["C_2"] * known["z_g"] - known["C_3"] * known["z_j"]
    moment = formulas.critical_moment(force, known["r_w"], material.shear_modulus * known["I_t"], known["C_1"], offset)
    return (
        known.given(length={"L": length}, stress={"E": material.elastic_modulus, "G": material.shear_modulus})
        .then("P = π²·{E}·{I_z}/{L}²", force, "force")
        .then("x = {C_2}·{z_g} − {C_3}·{z_j} | z_g is the loads' height above the shear centre", offset, "length")
        .then(symbol + " = {C_1}·{P}·(√({r_w} + {G}·{I_t}/{P} + {x}²) − {x})", moment, "moment")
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


def _rows(segments: Segments) -> np.ndarray:
    """Which of the girder's unbraced segments each is, or lies in."""
    return segments.actions.loading.bracing.segment_at((segments.limits[:-1] + segments.limits[1:]) / 2)


def _factors(segments: Segments, known: Working) -> Working:
    """C_1, C_2 and C_3."""
    loading, row = segments.actions.loading, _rows(segments)
    moments = [segments.moment_at(share) for share in (0.0, 0.25, 0.5, 0.75, 1.0)]
    sizes, shaped = [np.abs(moment) for moment in moments[1:-1]], segments.has_gradient
    peak = np.maximum(segments.moment, 1e-12)
    sag = segments.sign * (moments[2] - (moments[0] + moments[4]) / 2)
    if loading.can_hog:
        sizes = [np.maximum(size, segments.opposite.moment_at(k / 4)) for k, size in enumerate(sizes, start=1)]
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
        "quarter points; S is 0 with a step, or with braces that are not placed",
        first,
    ).then("C_2 = {C_1}·{Q}·{L}/(π²·{M_max}) | Q sums the segment's loads, each times sin²(π·x/L)", second)


def _diagrams(segments: Segments, rows: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The moments that compress the flange, at the `twist.PLACES` of these segments: the greatest, and the least that
    may go with them. On a simple span with standing loads that is the same, since all act at once.
    """
    loading, ndim = segments.actions.loading, segments.ndim
    start, length, share = along(loading.braces[rows], ndim), along(np.diff(loading.braces)[rows], ndim), twist.PLACES
    x = start + along(share, ndim + 1) * length
    forces = segments.actions.at(x, along(np.where(share < 1, 1, -1), ndim + 1))
    if loading.can_hog:
        most, least = forces.moment_max, forces.moment_min
        return (most, least) if segments.sign > 0 else (-least, -most)
    if not any(isinstance(load, Axles) or getattr(load, "has_range", False) for load in loading.loads):
        return forces.moment_max, forces.moment_max
    # Whatever bends the segment's middle most gives no less elsewhere than one load standing there.
    middle, least = len(share) // 2, forces.moment_min
    tent = np.minimum(x / x[middle], (loading.span - x) / (loading.span - x[middle]))
    return forces.moment_max, least + (forces.moment_max[middle] - least[middle]) * tent


def _blocks(wanted: np.ndarray) -> Iterator[tuple[np.ndarray, list[Any]]]:
    """The segments in which any girder is wanted, a few at a time, each time with slices of any girders' axis."""
    rows, girders = np.flatnonzero(wanted.reshape(len(wanted), -1).any(axis=1)), wanted[0].size
    count = max(_AT_A_TIME // max(girders, 1), 1)
    parts = [(slice(first, first + _AT_A_TIME),)[: wanted.ndim - 1] for first in range(0, girders, _AT_A_TIME)]
    return ((rows[first : first + count], parts) for first in range(0, len(rows), count))


def _stable_share(segments: Segments, known: Working, top_face: Real, free: np.ndarray) -> np.ndarray:
    """The eigenvalue over M_cr,C, up to 1. `top_face` is the loaded flange's height above the shear centre."""
    if segments.only_rejects or not np.any(known["S"]):
        return np.ones(())
    ndim, rows, actions = segments.ndim, _rows(segments), segments.actions
    applied, evenly = twisting.applied(actions, ndim), along(twisting.EVEN / twisting.EVEN[0], ndim + 1)
    scale = known["M_cr,C"] / (known["M_max"] * known["P"])
    wanted, *columns = np.broadcast_arrays(
        free & known["S"],
        scale,
        scale * known["z_g"] * known["L"] / np.pi**2,
        known["Q"] - applied[0, rows],  # its own weight, and what vibration adds
        known["G"] * known["I_t"] / known["P"],
        top_face,
        *(known[symbol] for symbol in ("r_w", "z_j", "M_max")),
    )
    found: np.ndarray = np.ones(wanted.shape)
    for some, parts in _blocks(wanted):
        whole = (*_diagrams(segments, rows[some]), applied[:, rows[some]])
        for part in parts:
            most, least, loads = (one[..., *part] if one.shape[-1] > 1 else one for one in whole)
            scale, lever, even, torsion, face, warping, z_j, peak = (one[:, *part][some] for one in columns)
            if actions.loading.bracing.continuous:  # the section turns about the deck, and sagging steadies it
                warping, sizes, wagner = warping + face**2, 0 * most, (z_j - face) * scale * np.maximum(most, -peak)
            elif whole[0] is whole[1]:
                sizes = scale * most
                wagner = z_j * sizes
            else:
                sizes, wagner = scale * np.maximum(most, -least), z_j * scale * np.where(z_j > 0, least, most)
            found[some, *part] = twist.stable_share(warping, torsion, sizes**2, wagner, lever * (loads + evenly * even))
    return np.where(wanted, found, 1.0)


def checks(bending: Bending, segments: Segments, code: Settings) -> list[Check]:
    """Of the segments that are free to buckle."""
    if not np.any(free := (segments.length > 0) & (segments.moment > 0)):
        return []
    section, sags = bending.section, segments.sign > 0
    known = constants(section)
    above = section.web_above + section.top.thickness - known["z_s"]
    top_face = above if sags else section.overall_depth - above
    on_top = code.load_height == "top flange" and not segments.actions.loading.bracing.continuous
    narrow = np.minimum(section.top.width, section.bottom.width)
    curve = np.where(at_most(section.overall_depth, 2 * narrow), formulas.CURVE_C, formulas.CURVE_D)
    known = (known + _factors(segments, known)).given(
        length={"z_g": top_face if on_top else 0.0}, ratio={"α_LT": curve}
    )
    moment, position = segments.lateral
    known = critical(known, bending.material, known["L"], "M_cr,C")
    share = _stable_share(segments, known, top_face, free)
    known = known.given(ratio={"k_cr": share}, moment={"M_Rk": bending.moment, "M_Ed": moment}).then(
        "M_cr = {k_cr}·{M_cr,C} | k_cr is found numerically: under 1 where a sine series for the twist gives a lower "
        "eigenvalue, and 1 where S is 0",
        share * known["M_cr,C"],
        "moment",
    )
    source = _SOURCE.format("sagging" if sags else "hogging")
    return only_where(free, reduced(known, code.buckling_factor).check("bending", source, "M_Ed", "M_b,Rd", position))
