"""6.10.7 and 6.10.8: flexure at the strength limit state, with φ_f = 1."""

import numpy as np

from pgstudy.arrays import Real
from pgstudy.mechanics.composite import Composite
from pgstudy.mechanics.piers import is_continuous
from pgstudy.rules import american
from pgstudy.rules.aashto import formulas
from pgstudy.rules.aashto.flange import Flanges
from pgstudy.rules.base import Check, at_most, only_where
from pgstudy.rules.working import Working

_NAME = "bending"


def checks(flanges: Flanges) -> list[Check]:
    """All but lateral-torsional buckling."""
    bent = flanges.bent
    if bent.sags and bent.composite.slab:
        return _composite_sagging(flanges)
    if bent.unbraced is None:
        return [_yielding(flanges, True, "6.10.8.1.3"), _yielding(flanges, False, "6.10.8.1.2")]
    working = flanges.compression + flanges.local_buckling
    buckling = flanges.check(working, _NAME, "6.10.8.2.2", "local buckling of the flange", "f_bu", "F_nc")
    return [buckling, _yielding(flanges, False, "6.10.8.1.3" if bent.composite.slab else "6.10.8.1.2")]


def lateral(flanges: Flanges) -> Check:
    """Against the largest stress between the braces."""
    working = flanges.lateral_buckling.given(stress={"f_bu": flanges.bent.largest_compression})
    return flanges.check(working, _NAME, "6.10.8.2.3", "lateral-torsional buckling", "f_bu", "F_nc")


def _yielding(flanges: Flanges, compressed: bool, number: str) -> Check:
    working = (flanges.compression if compressed else flanges.tension) + flanges.yielding("F_n", compressed)
    return flanges.check(working, _NAME, number, f"yielding of the {flanges.side(compressed)}", "f_bu", "F_n")


def plastic_working(composite: Composite) -> Working:
    """M_p, with D_p and D_t."""
    plastic, slab = composite.plastic, composite.slab
    assert slab is not None
    forces, arms = (
        {f"{letter}_{part}": value for part, value in zip("scwt", values, strict=True)}
        for letter, values in (("C", plastic.forces), ("y", plastic.arms))
    )
    given = Working.of(
        force={**forces, "P": plastic.tension},
        stress={"f′c": slab.strength},
        length={**arms, "y_P": plastic.tension_arm, "b_s": slab.width, "t_s": slab.thickness},
    )
    return (
        given.given(length={"D_p": plastic.depth, "D_t": composite.total_depth})
        .then("C_s = min(0.85·{f′c}·{b_s}·{t_s}, {P}) | P is the yield force of all the steel", forces["C_s"], "force")
        .then(
            "M_p = {C_s}·{y_s} + 2·({C_c}·{y_c} + {C_w}·{y_w} + {C_t}·{y_t}) − {P}·{y_P} | D6.1: (P − C_s)/2 "
            "compresses the plates from the top down, and each y is a force's height above the steel's underside",
            plastic.moment,
            "moment",
        )
    )


def yield_working(composite: Composite, lasting: list[Real]) -> Working:
    """M_y in sagging, after these factored moments on the bare steel and on the long-term section."""
    steels = composite.steels
    working = Working.of(moment={"M_D1": lasting[0], "M_D2": lasting[1]})
    for flange, top, stress in (("c", True, steels.top), ("t", False, steels.bottom)):
        moduli = [stage.flange_modulus(top) for stage in composite.stages]
        first, second, third = (f"{{S_{flange}{stage}}}" for stage in (1, 2, 3))
        line = f"({{F_y{flange}}} − {{M_D1}}/{first} − {{M_D2}}/{second})·{third}"
        line = (
            f"M_ADc = ({line} if {third} ≥ 0, else ∞) | the further moment that yields the top flange"
            if top
            else (f"M_ADt = {line} | and the bottom one")
        )
        working = working.given(
            stress={f"F_y{flange}": stress},
            modulus={f"S_{flange}{i}": value for i, value in enumerate(moduli, start=1)},
        ).then(line, formulas.added_moment(stress, lasting, moduli), "moment")
    moment = lasting[0] + lasting[1] + np.minimum(working["M_ADc"], working["M_ADt"])
    return working.then("M_y = {M_D1} + {M_D2} + min({M_ADc}, {M_ADt}) | D6.2.2", moment, "moment")


def is_compact(composite: Composite, modulus: float) -> Real:
    """6.10.6.2.2."""
    section, steels = composite.section, composite.steels
    web = at_most(2 * composite.plastic.web_depth / section.thickness, american.compact_web_limit(modulus / steels.top))
    steel = np.maximum(steels.top, steels.bottom) <= formulas.COMPACT_STEEL_LIMIT
    return web & steel & at_most(section.slenderness, formulas.WEB_LIMIT)


def _composite_sagging(flanges: Flanges) -> list[Check]:
    bent, composite = flanges.bent, flanges.bent.composite
    plastic, sags, compact = plastic_working(composite), bent.moment > 0, is_compact(composite, flanges.modulus)
    depths = Working.of(length={symbol: plastic[symbol] for symbol in ("D_p", "D_t")})
    ductility = depths.then(
        "D_max = 0.42·{D_t} | D_p and D_t reach down from the slab's top", 0.42 * plastic["D_t"], "length"
    )
    found = only_where(
        sags, flanges.check(ductility, "ductility", "6.10.7.3", "depth of the plastic axis", "D_p", "D_max")
    )
    if np.any(compact):
        found += only_where(sags & compact, _compact(flanges, plastic))
    if not np.all(compact):
        found += [one for check in _noncompact(flanges) for one in only_where(~compact, check)]
    return found


def _compact(flanges: Flanges, plastic: Working) -> Check:
    bent = flanges.bent
    moments = Working.of(moment=dict(zip(("M_D1", "M_D2", "M_L"), bent.moments, strict=True)))
    line = "M_u = {M_D1} + {M_D2} + {M_L} | on the bare steel, the long-term section and the short-term one"
    working = moments.then(line, bent.moment, "moment") + plastic
    nominal = formulas.compact_moment(plastic["M_p"], plastic["D_p"] / plastic["D_t"])
    line = "{M_p}·min(1.07 − 0.7·{D_p}/{D_t}, 1)"
    if is_continuous(bent.spots.loading):
        working = working + yield_working(bent.composite, bent.moments[:2]) + flanges.hybrid
        line = f"min({line}, 1.3·{{R_h}}·{{M_y}}) | in a continuous span"
        nominal = np.minimum(nominal, 1.3 * working["R_h"] * working["M_y"])
    working = working.then(f"M_n = {line}", nominal, "moment")
    return flanges.check(working, _NAME, "6.10.7.1", "compact composite section", "M_u", "M_n")


def deck_stress(flanges: Flanges) -> Working:
    """f_deck, at the slab's top: compression in sagging, and tension in hogging."""
    bent = flanges.bent
    assert bent.composite.slab is not None
    given = Working.of(
        moment={"M_D2": bent.moments[1], "M_L": bent.moments[2]},
        modulus={"S_deck": bent.composite.deck_modulus},
        stress={"f′c": bent.composite.slab.strength},
    )
    line = "f_deck = ({M_D2} + {M_L})/{S_deck} | S_deck is n times the short-term modulus to the slab's top"
    return given.then(line, bent.sign * bent.on_deck / bent.composite.deck_modulus, "stress")


def _noncompact(flanges: Flanges) -> list[Check]:
    """R_b is 1, since a web that is slender enough to lower it fails 6.10.2.1."""
    deck = deck_stress(flanges)
    deck = deck.then("F_deck = 0.6·{f′c}", 0.6 * deck["f′c"], "stress")
    return [
        *(_yielding(flanges, compressed, "6.10.7.2") for compressed in (True, False)),
        flanges.check(deck, _NAME, "6.10.7.2", "the deck of a noncompact section", "f_deck", "F_deck"),
    ]
