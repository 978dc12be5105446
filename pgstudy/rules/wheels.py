"""How a wheel's load spreads into the web, and the fatigue there, by EN 1993-6 5.7 and EN 1993-1-9.

Every rule set takes these, since neither Basler nor AISC 360 has a rule for that stress.
"""

from functools import cache

import numpy as np

from pgstudy.arrays import Real
from pgstudy.mechanics.loads import Axles, Rail
from pgstudy.mechanics.section import Section
from pgstudy.rules.base import Check, Clause
from pgstudy.rules.welds import THROATS, Weld
from pgstudy.units import KSI

_FILLETS, _FULL_PENETRATION = 36, 71  # MPa at two million cycles
REFERENCE_CYCLES, KNEE = 2e6, 5e6


def flange_inertia(section: Section, rail: Rail) -> Real:
    """Of the width of top flange that bends with the rail, about its own axis."""
    flange = section.top
    return np.minimum(rail.foot + rail.height + flange.thickness, flange.width) * flange.thickness**3 / 12


def effective_length(section: Section, wheels: Axles) -> Real:
    """l_eff at the top of the web: under a rail that is not rigidly joined, or else at 45° through the flange."""
    if wheels.rail is None:
        return wheels.bearing_length + 2 * section.top.thickness
    return 3.25 * np.cbrt((wheels.rail.inertia + flange_inertia(section, wheels.rail)) / section.thickness)


def bearing_length(section: Section, wheels: Axles) -> Real:
    """On top of the flange: as given, or else at 45° through the rail, as far as its stiffness allows."""
    if wheels.bearing_length is not None or wheels.rail is None:
        return wheels.bearing_length
    return np.clip(effective_length(section, wheels) - 2 * section.top.thickness, 0.0, 2 * wheels.rail.height)


def cycles_per_crossing(wheels: Axles) -> float:
    """Of the heaviest wheel. A lighter one counts by the cube of its weight."""
    weights = [np.array(train.weights) for train in wheels.trains]
    heaviest = max(map(np.max, weights))
    return float(max(((train / heaviest) ** 3).sum() for train in weights)) if heaviest else 1.0


def resistance(category: Real, cycles: Real) -> Real:
    """Δσ_R of a detail category, down to its limit at constant amplitude."""
    return category * np.cbrt(REFERENCE_CYCLES / np.minimum(cycles, KNEE))


@cache
def _clause(full_penetration: bool) -> Clause:
    detail = f"{_FULL_PENETRATION}, full penetration" if full_penetration else f"{_FILLETS}, fillet welds"
    working = (
        "Δσ_z = {F_z}/({l_eff}·{t}) | t is the web's thickness, or the fillets' throats if they are less",
        "N = {n}·{N_0} | n cycles in each crossing",
        "Δσ_R = {Δσ_C}·(2000000/min({N}, 5000000))^⅓",
    )
    return Clause(
        "wheel_fatigue", f"EN 1993-6 5.7 and EN 1993-1-9, category {detail}", "stress", ("Δσ_z", "Δσ_R"), working
    )


def wheel_fatigue(
    section: Section, weld: Weld, leg: Real, force: Real, length: Real, crossings: float, per_crossing: float
) -> Check:
    """The range of the local stress under a wheel of this `force`, spread over an effective `length`."""
    category = (_FULL_PENETRATION if weld.full_penetration else _FILLETS) / KSI
    thickness = section.thickness if weld.full_penetration else np.minimum(section.thickness, THROATS * leg)
    cycles = crossings * per_crossing
    terms = {
        "force": {"F_z": force},
        "length": {"l_eff": length, "t": thickness},
        "stress": {"Δσ_C": category},
        "ratio": {"n": per_crossing, "N_0": crossings, "N": cycles},
    }
    return Check(
        _clause(weld.full_penetration), force / (length * thickness), resistance(category, cycles), terms=terms
    )
