"""6.10.4.2 and 6.10.1.7: permanent deformation under Service II, and the bars that control the deck's cracks."""

import numpy as np

from pgstudy.mechanics.composite import Slab
from pgstudy.rules.aashto import formulas
from pgstudy.rules.aashto.flange import Flanges, stress_working
from pgstudy.rules.aashto.strength import deck_stress
from pgstudy.rules.base import Check

_LEAST_BARS = 0.01


def has_least_bars(slab: Slab) -> bool:
    """With room for a bar area that was rounded."""
    return slab.bar_area >= 0.9995 * _LEAST_BARS * slab.area


def checks(flanges: Flanges) -> list[Check]:
    bent, slab, found = flanges.bent, flanges.bent.composite.slab, []
    cracked = False
    if slab:
        rupture, hogs = formulas.rupture_modulus(slab.strength), bent.on_deck < 0
        cracked = -bent.on_deck >= 2 * rupture * bent.composite.deck_modulus if has_least_bars(slab) else hogs
        if not (bent.sags or has_least_bars(slab)):
            deck = deck_stress(flanges).given(stress={"1 ksi": 1.0})
            deck = deck.then("F_deck = 0.9·0.24·√({f′c}·{1 ksi}) | more needs 1% of bars", 0.9 * rupture, "stress")
            found.append(
                flanges.check(deck, "deck_reinforcement", "6.10.1.7", "the deck's tension", "f_deck", "F_deck")
            )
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
