"""The geometry of bearing stiffeners, which every rule set shares."""

import numpy as np

from pgstudy.arrays import Real
from pgstudy.mechanics.section import Plate, Section
from pgstudy.rules.base import Check, Clause

CORNER_CLIP = 1.0
"""Inches of a bearing stiffener's width that are cut away to clear the web-to-flange weld."""

CONTACT_WORKING = "A_pb = 2·(max({b_s}, {c}) − {c})·{t_s} | c is the corner clip"
CONTACT_ASSUMPTION = (
    "Stiffeners are pairs. Bearing stiffeners are fitted to the flange, and each plate loses 1 in (25.4 mm) of its "
    "contact to the corner clip."
)

_FIT = Clause(
    "bearing_stiffener",
    "Geometry: the pair is no wider than the flanges",
    "length",
    ("b_pair", "b_f"),
    ("b_pair = 2·{b_s} + {t}",),
)


def contact_area(plate: Plate, clip: float = CORNER_CLIP) -> Real:
    """Of a pair that bears on the flange."""
    return 2 * np.maximum(plate.width - clip, 0.0) * plate.thickness


def fits_flange(section: Section, plate: Plate) -> Check:
    """A pass or a fail, with no demand while the pair fits: a full-width stiffener is not a strained one."""
    width, flange = 2 * plate.width + section.thickness, np.minimum(section.top.width, section.bottom.width)
    terms = {"length": {"b_s": plate.width, "t": section.thickness}}
    return Check(_FIT, np.where(width <= flange, 0.0, width), flange, terms=terms)
