"""A web that is weaker than its flanges, by AASHTO LRFD 6.10.1.10.1. Rule sets with no rule of their own take this."""

from dataclasses import replace
from functools import cache

import numpy as np

from pgstudy.arrays import Real
from pgstudy.mechanics.material import Material
from pgstudy.mechanics.section import Section
from pgstudy.rules import american
from pgstudy.rules.base import Check, Clause, Terms, with_terms

LEAST_WEB_SHARE = 0.7
"""Of the flanges' yield stress: AASHTO's advice for a hybrid's web."""
LEAST_WEB_STEEL = 36.0
"""Ksi, by the same advice."""

_WORKING = (
    "β_h = 2·{D_n}·{t_w}/{A_fn} | D_n reaches from the neutral axis to the farther flange, whose area is A_fn",
    "ρ_h = min({F_yw}/{f_n}, 1) | f_n is that flange's stress when the section first yields",
    "R_h = (12 + {β_h}·(3·{ρ_h} − {ρ_h}³))/(12 + 2·{β_h}) | AASHTO LRFD 6.10.1.10.1",
)


def factor(web_share: Real, stress_ratio: Real) -> Real:
    """R_h, for β = 2·D_n·t_w/A_fn and ρ = F_yw/f_n, at most 1."""
    return (12 + web_share * (3 * stress_ratio - stress_ratio**3)) / (12 + 2 * web_share)


def _flange_yield_moment(section: Section, material: Material) -> Real:
    steels = section.yield_stresses(material.yield_stress)
    return np.minimum(steels.top * section.top_modulus, steels.bottom * section.bottom_modulus)


def _terms(section: Section, material: Material) -> Terms:
    web = section.yield_stresses(material.yield_stress).web
    upper = section.web_above >= section.web_below
    depth, area = (
        np.maximum(section.web_above, section.web_below),
        np.where(upper, section.top.area, section.bottom.area),
    )
    stress = _flange_yield_moment(section, material) / np.where(upper, section.top_modulus, section.bottom_modulus)
    share, ratio = american.web_share(depth, section.thickness, area), np.minimum(web / stress, 1.0)
    return {
        "length": {"D_n": depth, "t_w": section.thickness},
        "area": {"A_fn": area},
        "stress": {"F_yw": web, "f_n": stress},
        "ratio": {"β_h": share, "ρ_h": ratio, "R_h": factor(share, ratio)},
    }


def hybrid_factor(section: Section, material: Material) -> Real:
    """R_h of a section, either way up."""
    return _terms(section, material)["ratio"]["R_h"] if section.steels else 1.0


def yield_moment(section: Section, material: Material) -> Real:
    """At which the first flange yields."""
    if not section.steels:
        return material.yield_stress * section.least_modulus
    return hybrid_factor(section, material) * _flange_yield_moment(section, material)


@cache
def _clause(clause: Clause) -> Clause:
    demand, capacity = clause.criterion
    symbol = f"{capacity}h"
    working = (*clause.working, *_WORKING, f"{symbol} = {{R_h}}·{{{capacity}}}")
    return replace(clause, source=f"{clause.source}, with AASHTO's R_h", criterion=(demand, symbol), working=working)


def reduced(checks: list[Check], section: Section, material: Material) -> list[Check]:
    """Checks of flexural strength, with R_h on each capacity."""
    if not section.steels or np.all((terms := _terms(section, material))["ratio"]["ρ_h"] >= 1 - 1e-12):
        return checks
    return [
        replace(
            check,
            clause=_clause(check.clause),
            capacity=terms["ratio"]["R_h"] * check.capacity,
            terms=with_terms(
                with_terms(check.terms, **terms),
                **{check.clause.dimension: {check.clause.criterion[1]: check.capacity}},
            ),
        )
        for check in checks
    ]
