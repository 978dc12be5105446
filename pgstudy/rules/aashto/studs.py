"""6.10.10: the pitch of the studs that make a deck composite, with φ_sc = 1."""

from collections.abc import Sequence

import numpy as np

from pgstudy.arrays import Real
from pgstudy.mechanics.bent import Cycle
from pgstudy.mechanics.bridge import Studs
from pgstudy.mechanics.composite import Composite
from pgstudy.mechanics.staged import StagedForces
from pgstudy.rules.aashto import fatigue, formulas
from pgstudy.rules.aashto.formulas import article
from pgstudy.rules.base import Check
from pgstudy.rules.working import Working

_NAME, _APART, _CLEAR, _USUAL_ROW = "stud_pitch", 4.0, 1.0, 3


def per_row(studs: Studs, flange_width: Real) -> Real:
    fitting = np.floor((flange_width - 2 * _CLEAR - studs.diameter) / (_APART * studs.diameter) + 1e-9) + 1
    return studs.per_row or np.clip(fitting, 1, _USUAL_ROW)


def _for_strength(known: Working, composite: Composite, studs: Studs, anchorage: Sequence[Real]) -> Working:
    """p_s."""
    slab, (length, at_pier, force) = composite.slab, anchorage
    assert slab is not None
    total = np.minimum(slab.crushing_force, force) + at_pier * np.minimum(0.45 * slab.strength * slab.area, force)
    strength = formulas.stud_strength(known["A_sc"], studs.tensile_strength)
    return (
        known.given(
            length={"L_s": length},
            area={"A_s": slab.area},
            force={"P_y": force},
            stress={"F_u": studs.tensile_strength, "f′c": slab.strength},
            ratio={"H": at_pier},
        )
        .then("Q_n = 0.7·{A_sc}·{F_u} | 6.10.10.4.3", strength, "force")
        .then(
            "P = min(0.85·{f′c}·{A_s}, {P_y}) + {H}·min(0.45·{f′c}·{A_s}, {P_y}) | P_y yields the steel, and H is 1 "
            "towards a pier",
            total,
            "force",
        )
        .then(
            "p_s = {n_s}·{Q_n}·{L_s}/{P} | L_s reaches from the greatest sagging moment to the support",
            known["n_s"] * strength * length / total,
            "length",
        )
    )


def _for_fatigue(known: Working, cycle: Cycle) -> Working:
    """p_f."""
    composite = cycle.composite
    known = known.given(modulus={"Q": composite.slab_first_moment}, inertia={"I": composite.short_term.inertia})

    def pitch(known: Working, life: str, forces: StagedForces, line: str, strength: Real) -> Working:
        shear = forces.stages[2].shear_max - forces.stages[2].shear_min
        with np.errstate(divide="ignore"):
            value = np.divide(known["n_s"] * strength * known["I"] / known["Q"], shear)
        return (
            known.given(force={f"V_{life}": shear}, stress={"1 ksi": 1.0})
            .then(f"Z_{life} = {line} | Fatigue {life}, whose range of shear is V_{life}", strength, "force")
            .then(f"p_{life} = {{n_s}}·{{Z_{life}}}·{{I}}/({{V_{life}}}·{{Q}}) | 6.10.10.1.2", value, "length")
        )

    known = pitch(known, "I", cycle.infinite, "7·{1 ksi}·{A_sc}", formulas.stud_fatigue_strength(known["A_sc"]))
    if not np.isfinite(cycle.passes):
        return known.then("p_f = {p_I}", known["p_I"], "length")
    known = known + fatigue.cycles(cycle)
    strength = formulas.stud_fatigue_strength(known["A_sc"], known["N"])
    known = pitch(known, "II", cycle.finite, "{1 ksi}·{A_sc}·(104000000000/{N})^0.2", strength)
    return known.then("p_f = max({p_I}, {p_II})", np.maximum(known["p_I"], known["p_II"]), "length")


def checks(composite: Composite, studs: Studs, cycle: Cycle | None, anchorage: Sequence[Real]) -> list[Check]:
    """The given pitch, or else the least that is allowed, against the greatest."""
    section, diameter = composite.section, studs.diameter
    sizes = Working.of(
        length={"d": diameter, "b_f": section.top.width, "1 in": 1.0}, ratio={"n_s": per_row(studs, section.top.width)}
    )
    known = sizes.then("A_sc = π·{d}²/4 | n_s studs in each row", formulas.stud_area(diameter), "area")
    known = _for_strength(known, composite, studs, anchorage).given(
        length={"p_0": np.where(section.depth < 24, 24.0, 48.0)}
    )
    line, pitch = "{p_s}, {p_0}", np.minimum(known["p_s"], known["p_0"])
    if cycle is not None:
        known = _for_fatigue(known, cycle)
        line, pitch = f"{{p_f}}, {line}", np.minimum(pitch, known["p_f"])
    known = known.then(f"p_max = min({line})", pitch, "length").then("p_min = 4·{d}", _APART * diameter, "length")
    source = article("6.10.10", "pitch of the studs")
    if studs.pitch is None:
        found, limits = [known.check(_NAME, source, "p_min", "p_max")], []
    else:
        known = known.given(length={"p": studs.pitch})
        found, limits = [known.check(_NAME, source, "p", "p_max")], [known.check(_NAME, source, "p_min", "p")]
    needed = (_APART * (sizes["n_s"] - 1) + 1) * diameter + 2 * _CLEAR
    row = sizes.then("b_row = (4·({n_s} − 1) + 1)·{d} + 2·{1 in}", needed, "length")
    limits.append(row.check(_NAME, article("6.10.10.1.3", "studs across the flange"), "b_row", "b_f"))
    return found + [check.when_failing() for check in limits]
