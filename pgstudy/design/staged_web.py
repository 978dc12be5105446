"""The stresses in a staged girder's web, as cycles for the plate solver."""

from collections.abc import Sequence

import numpy as np

from pgstudy.arrays import Real
from pgstudy.mechanics.composite import Composite
from pgstudy.mechanics.staged import StagedForces
from pgstudy.rules.fatigue import WebCycle, least_shear

_LEAST_PSI = -6.0
"""With more tension than this beside it, a compressed edge is taken to have the less relief."""


def _compressions(composite: Composite, moments: list[Real]) -> np.ndarray:
    """At the web's top edge and at its bottom one. The deck takes no tension."""
    cracked, found = moments[1] + moments[2] < 0, []
    for level in (composite.section.depth / 2, -composite.section.depth / 2):
        moduli = [stage.modulus(level) for stage in composite.stages]
        moduli[1:] = (np.where(cracked, composite.cracked.modulus(level), modulus) for modulus in moduli[1:])
        found.append(sum(moment / modulus for moment, modulus in zip(moments, moduli, strict=True)))
    return np.array(found)


def _nearness(edge: Real, psi: Real) -> Real:
    """To buckling, under this stress at one edge: the greatest compression, times (D_c/D)² as in bend-buckling."""
    most, least = np.maximum(edge, psi * edge), np.minimum(edge, psi * edge)
    return np.where(most > 0, most**3 / (most - np.minimum(least, 0.0)) ** 2, 0.0)


def _shared_psi(high: Real, other: Real, low: Real, its_other: Real) -> Real:
    """One ψ for the states (`high`, `other`) and (`low`, `its_other`), between which the axis moves.

    It is that of the state with more of the web compressed. Where the moment reverses, either state's ψ overstates the
    other state, and one that is barely compressed would do so many times over. Then it is the ψ that overstates less.
    """
    with np.errstate(all="ignore"):
        second = its_other / low
        first = np.fmax(np.where(high > 0, other / high, -1.0), np.where(low > high / 2, second, -np.inf))
        first = np.clip(first, _LEAST_PSI, 1.0)
        near = [np.maximum(_nearness(np.maximum(high, 0.0), psi), _nearness(low, psi)) for psi in (first, second)]
        return np.where((low < 0) & (first < second) & (second < 0) & (near[1] < near[0]), second, first)


def cycle(composite: Composite, forces: StagedForces, length: Real, lesser: Real) -> WebCycle:
    """As `WebCycle.of`, with the stresses of each stage on its own section."""
    section = composite.section
    most, least = np.broadcast_arrays(
        *(_compressions(composite, forces.by_stage(greatest)) for greatest in (True, False))
    )
    sagging = (most[0] >= least[1]) ^ lesser
    (high, other), (low, its_other) = np.where(sagging, most, least[::-1]), np.where(sagging, least, most[::-1])
    psi = _shared_psi(high, other, low, its_other)
    shear = least_shear(forces)
    stresses = np.maximum(high, 0.0), forces.shear / section.web_area, np.minimum(low, high), shear / section.web_area
    return WebCycle(*np.broadcast_arrays(section.depth, length, section.thickness, *stresses, psi))


def joined(cycles: Sequence[WebCycle]) -> WebCycle:
    return WebCycle(*map(np.concatenate, zip(*(vars(one).values() for one in cycles), strict=True)))


def most_strained(cycles: Sequence[WebCycle]) -> WebCycle:
    """For each panel, the cycle with the greatest stresses. Shear counts double, as it buckles a web sooner.

    Another may have the greater range. So this one can rule a section out, but only all of them can pass it.
    """
    values = np.array([np.broadcast_arrays(*vars(one).values()) for one in cycles])
    which = np.array([np.hypot(one.sigma_max, 2 * one.tau_max) for one in cycles]).argmax(axis=0)
    return WebCycle(*np.choose(which, values))
