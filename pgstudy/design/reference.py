"""The reference values of Mueller, Basler and Thürlimann, for any girder under its service loads.

Their girders had flanges of nearly equal strength, so they read M_f and M_y from the compression flange. Here
the weaker flange counts. Nothing in this module is a check.
"""

from dataclasses import dataclass
from functools import partial

import numpy as np

from pgstudy.arrays import Real
from pgstudy.design.member import Member
from pgstudy.design.problem import Girder
from pgstudy.mechanics.actions import SERVICE
from pgstudy.mechanics.built_up import BuiltUpSection
from pgstudy.mechanics.loads import SAME_PLACE
from pgstudy.mechanics.reference_loads import CriticalWeb, combined_plastic_load, web_stresses, yield_load
from pgstudy.mechanics.stretches import critical_section

Values = dict[str, tuple[float, str, str]]


@dataclass(frozen=True)
class _Places:
    """Sections along the span, with their panels' α and their greatest moment and shear.

    `moment` is negative where it hogs. Under moving loads the two need not act together, which is safe.
    """

    x: np.ndarray
    alpha: np.ndarray
    moment: np.ndarray
    shear: np.ndarray

    def only(self, which: np.ndarray) -> "_Places":
        return _Places(*(values[which] for values in vars(self).values()))


def reference_values(member: Member, stiffener_positions: Real) -> Values:
    """Each symbol's (value, dimension, description), for one girder with stiffeners at these positions.

    Supports and point loads count as stiffeners. Values that have no meaning, such as a factor on no load, are
    left out. On a girder with steps, the section is the heaviest, and each factor is the least over the pieces.
    """
    steel, places = member.problem.material.yield_stress, _places(member, stiffener_positions)
    girder, material = Girder(member.section, steps=member.steps), member.problem.material
    sections = [section.graded(material) for section in girder.sections]
    kind = np.array([sections.index(section) for section in sections])[member.pieces.at(places.x)] + 0 * places.x
    pieces = [(BuiltUpSection.of(sections[int(one)], steel), places.only(kind == one)) for one in np.unique(kind)]
    with np.errstate(divide="ignore", invalid="ignore"):
        values = _of_section(BuiltUpSection.of(girder.heaviest.graded(material), steel))
        if member.problem.loading.cases != {"factored"}:  # a factored table alone does not give the service loads
            for factors in (_yielding, _plastic, partial(_buckling, member)):
                found = [factors(*piece) for piece in pieces]
                values |= found[_least(np.array([next(iter(one.values()))[0] for one in found]))]
    return {name: (float(value), kind, text) for name, (value, kind, text) in values.items() if np.isfinite(value)}


def _places(member: Member, stiffener_positions: Real) -> _Places:
    """In each panel: min(a, b)/2 from either stiffener, and between those two where the moment peaks.

    Both sides of each step are places too.
    """
    loading, depth = member.problem.loading, member.section.depth
    edges = np.union1d(loading.bearings, np.clip(stiffener_positions, 0.0, loading.span))
    edges = edges[np.diff(edges, prepend=-np.inf) > SAME_PLACE]
    start, end = edges[:-1], edges[1:]
    actions = member.actions(SERVICE)
    first, last = (critical_section(start, end, depth, at_start) for at_start in (True, False))
    peak = actions.peak(lambda forces: forces.moment, edges, 0)[1]
    x = np.stack([first, np.clip(peak, first, last), last], axis=1).ravel()
    beside = (member.pieces.steps[:, None] + [-2 * SAME_PLACE, 2 * SAME_PLACE]).ravel()
    panel = np.append(np.repeat(np.arange(len(start)), 3), np.searchsorted(edges[1:-1], beside))
    x = np.append(x, beside)
    forces = actions.at(x)
    moments = np.concatenate([np.maximum(forces.moment_max, 0.0), np.minimum(forces.moment_min, 0.0)])
    return _Places(np.tile(x, 2), np.tile((end - start)[panel] / depth, 2), moments, np.tile(forces.shear, 2))


def _flange_moment(section: BuiltUpSection) -> float:
    return min(section.flange_moment, section.flipped().flange_moment)


def _of_section(section: BuiltUpSection) -> Values:
    def height(value: float) -> float:
        return 0.0 if abs(value) < 1e-9 * section.depth else value

    return {
        "A": (section.area, "area", "area"),
        "y_c": (height(section.centroid), "length", "neutral axis, above the web's mid-depth"),
        "I": (section.inertia, "inertia", "second moment of area"),
        "S_a": (section.moduli[0], "modulus", "section modulus to the top fibre"),
        "S_b": (section.moduli[1], "modulus", "section modulus to the bottom fibre"),
        "Q": (section.first_moment, "modulus", "first moment of area at the neutral axis"),
        "y_p": (height(section.plastic_neutral_axis), "length", "plastic neutral axis, above mid-depth"),
        "M_f": (_flange_moment(section), "moment", "flange moment, by the weaker flange"),
        "M_y": (min(section.yield_moment, section.flipped().yield_moment), "moment", "moment at first yield"),
        "M_p": (section.plastic_moment, "moment", "plastic moment"),
        "V_y": (section.yield_shear, "force", "shear at first yield"),
        "V_p": (section.plastic_shear, "force", "plastic shear"),
    }


def _least(factors: np.ndarray) -> int:
    """Of places that are equally bad, the first; so rounding does not choose between mirror images."""
    factors = np.where(np.isnan(factors), np.inf, factors)
    return int(np.argmax(factors <= factors.min() * (1 + 1e-9)))


def _yielding(section: BuiltUpSection, places: _Places) -> Values:
    moment, shear = np.abs(places.moment), places.shear
    yielding = np.minimum(yield_load(section, moment, shear), yield_load(section.flipped(), moment, shear))
    return {"λ_y": (yielding[_least(yielding)], "ratio", "factor on D + L for first yield in a panel")}


def _plastic(section: BuiltUpSection, places: _Places) -> Values:
    moment, shear = np.abs(places.moment), places.shear
    # M_p - M_f is M_w for equal flanges. For unequal ones it gives a lower bound that is exact without shear.
    flange_moment = _flange_moment(section)
    plastic = combined_plastic_load(
        flange_moment, section.plastic_moment - flange_moment, section.plastic_shear, moment, shear
    )
    index = _least(plastic)
    return {
        "λ_p": (plastic[index], "ratio", "factor on D + L for a plastic panel section"),
        "M_ps": (plastic[index] * moment[index], "moment", "moment there at that load, beside its shear"),
    }


def _buckling(member: Member, section: BuiltUpSection, places: _Places) -> Values:
    """Of the panel that buckles first."""
    material = member.problem.material

    def web(hogging: bool, alpha: Real) -> CriticalWeb:
        return CriticalWeb(section.flipped() if hogging else section, alpha, material.elastic_modulus, material.poisson)

    sagging, hogging = (web(side, places.alpha).load(np.abs(places.moment), places.shear) for side in (False, True))
    factors = np.where(places.moment < 0, hogging, sagging)
    index = _least(factors) if np.isfinite(factors).any() else int(places.alpha.argmax())
    panel = web(places.moment[index] < 0, places.alpha[index])
    moment, shear = abs(places.moment[index]), places.shear[index]
    unit_stress = web_stresses(panel.section, 1.0, 0.0)[0]
    bending = {
        "k_σ": (panel.bending_coefficient, "ratio", "its coefficient in bending, edges hinged"),
        "σ_cri": (panel.ideal_bending, "stress", "its ideal critical stress in bending alone"),
        "M_cr": (panel.bending / unit_stress, "moment", "its critical moment in bending alone"),
    }
    return {
        "λ_cr": (factors[index], "ratio", "factor on D + L at which a panel first buckles"),
        "x": (places.x[index], "length", "that panel's critical section"),
        "α": (panel.alpha, "ratio", "its length over its depth"),
        "M": (places.moment[index], "moment", "its greatest moment at x under D + L"),
        "V": (shear, "force", "its greatest shear at x under D + L"),
        **(bending if unit_stress > 0 else {}),
        "k_τ": (panel.shear_coefficient, "ratio", "its coefficient in shear, edges hinged"),
        "τ_cri": (panel.ideal_shear, "stress", "its ideal critical stress in shear alone"),
        "V_cr": (panel.shear * section.web_area, "force", "its critical shear in shear alone"),
        "σ_vcri": (panel.ideal_combined(moment, shear), "stress", "its ideal equivalent stress under both"),
        "σ_vcr": (panel.combined(moment, shear), "stress", "the same, with the inelastic reduction"),
    }
