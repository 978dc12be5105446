"""6.6.1.2: load-induced fatigue of the details at the flanges."""

from dataclasses import replace

import numpy as np

from pgstudy.arrays import Real
from pgstudy.mechanics.bent import Cycle
from pgstudy.mechanics.staged import StagedForces
from pgstudy.rules.aashto.formulas import article
from pgstudy.rules.aashto.service import has_least_bars
from pgstudy.rules.base import Check, only_where
from pgstudy.rules.fatigue import CATEGORIES
from pgstudy.rules.working import Working

_DETAILS = {
    "weld": ("B", "web-to-flange weld", False),
    "stiffener": ("C'", "weld of a stiffener or connection plate", False),
    "splice": ("B", "ground butt weld", True),
    "studs": ("C", "flange under studs", True),
}
"""Each one's category, its name, and whether it is at the flange's outer face."""


def cycles(cycle: Cycle) -> Working:
    """N."""
    given = Working.of(ratio={"n": np.where(cycle.near_pier, 1.5, 1.0), "N_1": cycle.passes})
    line = "N = {n}·{N_1} | N_1 passes, which on a bridge is 365·75·ADTT_SL; n is 1.5 near a pier"
    return given.then(line, given["n"] * cycle.passes)


def easier(infinite: Check, finite: Check | None, applies: Real = True) -> list[Check]:
    """Fatigue I, or Fatigue II where so few trucks pass that it is the less severe."""
    infinite = replace(infinite, combination="Fatigue I")
    if finite is None:
        return only_where(applies, infinite)
    is_finite = finite.utilization < infinite.utilization
    finite = replace(finite, combination="Fatigue II")
    return [*only_where(applies & ~is_finite, infinite), *only_where(applies & is_finite, finite)]


def detail(cycle: Cycle, kind: str, top: bool) -> list[Check]:
    """There is no demand where the permanent loads' compression outweighs the tension of Fatigue I."""
    category, name, outer = _DETAILS[kind]
    composite, section, way = cycle.composite, cycle.composite.section, -1 if top else 1
    level = -way * (section.depth / 2 + outer * (section.top if top else section.bottom).thickness)
    moduli = [-stage.modulus(level) for stage in composite.stages]  # tension under sagging is positive
    slab = composite.slab
    hogging = moduli[2] if slab is None or has_least_bars(slab) else -composite.cracked.modulus(level)

    def extremes(forces: StagedForces) -> list[tuple[Real, Real]]:
        moments = forces.stages[2].moment_max, forces.stages[2].moment_min
        return [
            (moment, moduli[2] if hogging is moduli[2] else np.where(moment < 0, hogging, moduli[2]))
            for moment in moments
        ]

    def stress_range(forces: StagedForces) -> Working:
        (most, at_most), (least, at_least) = extremes(forces)
        given = Working.of(moment={"M_max": most, "M_min": least}, modulus={"S_max": at_most, "S_min": at_least})
        line = "Δf = max({M_max}/{S_max}, {M_min}/{S_min}) − min({M_max}/{S_max}, {M_min}/{S_min}) | factored"
        high, low = most / at_most, least / at_least
        if hogging is moduli[2]:
            return given.then(line, np.abs(high - low), "stress")
        # With the axis above the steel, sagging and hogging both stretch the top flange.
        given = given.given(stress={"f_0": np.where(least > 0, low, np.where(most < 0, high, 0.0))})
        line = line.replace("{S_min})", "{S_min}, {f_0})") + "; f_0 is the stress under the moment nearest zero"
        stresses = np.broadcast_arrays(high, low, given["f_0"])
        return given.then(line, np.ptp(stresses, axis=0), "stress")

    lasting = (
        np.maximum(stage.moment_max / modulus, stage.moment_min / modulus)
        for stage, modulus in zip(cycle.infinite.stages[:2], moduli, strict=False)
    )
    applies = sum(lasting) + np.maximum(*(moment / modulus for moment, modulus in extremes(cycle.infinite))) > 0
    applies = cycle.checked_where(applies)
    constant, threshold = CATEGORIES[category]
    source = article("6.6.1.2", f"category {category}, {name}, {'top' if top else 'bottom'} flange")
    infinite = stress_range(cycle.infinite).given(stress={"ΔF_TH": threshold})
    finite = None
    if np.isfinite(cycle.passes):
        working = (stress_range(cycle.finite) + cycles(cycle)).given(stress={"A^⅓": np.cbrt(constant)})
        working = working.then("ΔF_n = {A^⅓}/{N}^⅓", np.cbrt(constant / working["N"]), "stress")
        finite = working.check("detail_fatigue", source, "Δf", "ΔF_n", cycle.x)
    return easier(infinite.check("detail_fatigue", source, "Δf", "ΔF_TH", cycle.x), finite, applies)
