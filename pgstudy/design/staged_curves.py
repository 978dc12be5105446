"""A staged girder's flanges are checked at spots. These are the curves through them."""

import numpy as np

from pgstudy.design.diagrams import Stations
from pgstudy.design.member import worst
from pgstudy.design.staged import StagedMember
from pgstudy.mechanics.actions import highest
from pgstudy.mechanics.bent import Bent, Spots
from pgstudy.rules.base import Check

_BESIDE = 1e-8  # in, to tell the two sides of a place apart
_HUGE = 1e12


def through(spots: Spots, values: np.ndarray, stations: Stations) -> np.ndarray:
    """From values at the spots, along straight lines. What is infinite is only huge here."""
    x = stations.x + 2 * _BESIDE * stations.side
    return np.interp(x, spots.places + _BESIDE * spots.sides, np.minimum(values, _HUGE))


def _at_spots(member: StagedMember, checks: list[Check], name: str) -> np.ndarray:
    """A check between two spots counts at the second."""
    places, found = member.spots.places, 0 * member.spots.places
    for check in (check for check in checks if check.name == name):
        if np.shape(check.position) in ((), places.shape):
            found = np.maximum(found, check.utilization)
        else:
            np.maximum.at(found, np.searchsorted(places, check.position), check.utilization)
    return found


def in_flexure(member: StagedMember, bent: Bent, name: str) -> np.ndarray:
    """The utilisation at each spot. That in lateral buckling is the segment's, in proportion to the spot's stress."""
    found = _at_spots(member, member.local_checks(bent), name)
    if lateral := member.lateral_checks(bent):
        with np.errstate(all="ignore"):
            share = bent.compression.value / bent.largest_compression
            found = np.fmax(found, share * bent.spots.over_segment(worst(lateral, 1)))
    return found


def flange_curves(member: StagedMember) -> dict[str, np.ndarray]:
    """The utilisation at each spot, by the check's name. Studs have one only at a given pitch."""
    found = {
        name: highest([in_flexure(member, bent, name) for bent in member.bents(cases)])
        for name, cases in (("bending", member.strength), ("construction", member.construction))
    }
    deck = member.problem.deck
    others = member.serviceability() + member.peak_detail_fatigue()
    others += member.studs() if deck and deck.studs.pitch else []
    return found | {name: _at_spots(member, others, name) for name in dict.fromkeys(check.name for check in others)}
