"""6.10.4.2 and 6.10.1.7: permanent deformation under Service II, and the bars that control the deck's cracks."""

import numpy as np

from pgstudy.arrays import Real
from pgstudy.mechanics.bent import Bent
from pgstudy.mechanics.composite import Slab
from pgstudy.rules.aashto import formulas
from pgstudy.rules.aashto.flange import Flanges, stress_working
from pgstudy.rules.aashto.strength import deck_stress
from pgstudy.rules.base import Check

_LEAST_BARS = 0.01


def has_least_bars(slab: Slab) -> bool:
    """With room for a bar area that was rounded."""
    return slab.bar_area >= 0.9995 * _LEAST_BARS * slab.area


def _cracking(bent: Bent) -> Real:
    """The hogging moment on the deck beyond that up to which the slab counts."""
    if not (slab := bent.composite.slab):
        return 0.0
    strength = 2 * formulas.rupture_modulus(slab.strength) if has_least_bars(slab) else 0.0
    return -bent.on_deck - strength * bent.composite.deck_modulus


def jumps(bent: Bent) -> list[Real]:
    """In composite hogging: where the deck's cracks end, and where D_c passes D, so that k falls from 9 to 7.2."""
    if bent.sags or not bent.composite.slab:
        return []
    section, cracking = bent.composite.section, _cracking(bent)
    f_c, f_t = (bent.stress(top, cracking > 0).value for top in (False, True))
    return [cracking, section.top.thickness * f_c - (section.depth + section.bottom.thickness) * f_t]


def checks(flanges: Flanges) -> list[Check]:
    bent, slab, found = flanges.bent, flanges.bent.composite.slab, []
    cracked = _cracking(bent) > 0
    if slab and not (bent.sags or has_least_bars(slab)):
        deck, limit = deck_stress(flanges).given(stress={"1 ksi": 1.0}), 0.9 * formulas.rupture_modulus(slab.strength)
        deck = deck.then("F_deck = 0.9·0.24·√({f′c}·{1 ksi}) | more needs 1% of bars", limit, "stress")
        found.append(flanges.check(deck, "deck_reinforcement", "6.10.1.7", "the deck's tension", "f_deck", "F_deck"))
    stresses = [
        stress_working(symbol, bent.stress(compressed == bent.sags, cracked), symbol[-1])
        for symbol, compressed in (("f_c", True), ("f_t", False))
    ]
    for working, symbol in zip(stresses, ("f_c", "f_t"), strict=True):
        working = working + flanges.yielding("F_f", symbol == "f_c", 0.95 if slab else 0.8)
        found.append(flanges.check(working, "service", "6.10.4.2.2", flanges.side(symbol == "f_c"), symbol, "F_f"))
    if not (slab and bent.sags):
        known = (stresses[0] + stresses[1]).given(length={"d": flanges.section.overall_depth})
        depth = formulas.compressed_depth(known["f_c"], known["f_t"], known["d"], flanges.compressed.thickness)
        line = "D_c = max({d}·{f_c}/({f_c} + {f_t}) − {t_fc}, 0) | D6.3.1"
        if np.any(cracked):
            known = known.given(length={"D_s": cracked * flanges.web["D_c"]})
            line = line.replace(", 0)", ", {D_s})") + "; D_s is that of steel and bars under a cracked deck, or else 0"
            depth = np.maximum(depth, known["D_s"])
        working = flanges.bend_buckling(known.then(line, depth, "length"))
        found.append(flanges.check(working, "service", "6.10.4.2.2", "bend-buckling of the web", "f_c", "F_crw"))
    return found
